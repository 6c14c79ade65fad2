//! Skipping through a state that loops.

use regex_dfa_macro::specialize;

use crate::table::{Reader, byte_at, chunk_at};
use crate::vector::{ByteSet, Cpu};

/// A [`ByteSet`] and a period.
const CYCLE_BYTES: usize = 33;

/// A section with the number of each state's cycle, from 1, then the cycles. Any `period` bytes of
/// a cycle's set lead from its state back to that state.
#[derive(Clone, Copy, Debug)]
pub(super) struct Skips<'a> {
    numbers: &'a [u8],
    cycles: &'a [u8],
}

impl<'a> Skips<'a> {
    #[specialize]
    pub(super) const fn new(section: &'a [u8]) -> Self {
        let mut table = Reader(section);
        Self { numbers: table.section(), cycles: table.0 }
    }

    /// How many bytes from `at` leave the state at `index` as it is, and the cycle's period.
    #[specialize]
    pub(super) fn distance(
        &self,
        index: usize,
        input: &[u8],
        at: usize,
        cpu: Cpu,
    ) -> (usize, usize) {
        let Some(number) = byte_at(self.numbers, index).checked_sub(1) else { return (0, 0) };
        let Some([set @ .., period]) =
            chunk_at::<CYCLE_BYTES>(self.cycles, usize::from(number) * CYCLE_BYTES)
        else {
            return (0, 0);
        };
        let (run, period) = (ByteSet(set).span(input, at, cpu) - at, usize::from(*period));
        (if period > 1 { run - run % period } else { run }, period)
    }
}
