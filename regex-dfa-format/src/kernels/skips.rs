//! The states that loop, through which a vector kernel can skip.

use super::ByteSet;
#[cfg(feature = "write")]
use crate::wire::{Bytes, bytes};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};
use crate::wire::{Section, byte_at, chunk_at};

/// A [`ByteSet`] and a period.
const CYCLE_SIZE: usize = ByteSet::SIZE + 1;

layout! {
    /// The cycles of a DFA. Any `period` bytes of a cycle's set lead from its state back to it.
    pub struct Skips<'a> {
        /// The number of each state's cycle, from 1. It may stop short.
        numbers: &'a [u8] as Section,
        cycles: &'a [u8] as Section,
    }
}

impl<'a> Skips<'a> {
    /// Whether no state has a cycle.
    pub const fn is_empty(&self) -> bool {
        self.numbers.is_empty()
    }

    /// The set and the period of the cycle through the state at `index`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn cycle(&self, index: usize) -> Option<(ByteSet<'a>, usize)> {
        let Some(number) = byte_at(self.numbers, index).checked_sub(1) else { return None };
        match chunk_at::<CYCLE_SIZE>(self.cycles, number as usize * CYCLE_SIZE) {
            Some([set @ .., period]) => Some((ByteSet(set), *period as usize)),
            None => None,
        }
    }
}

#[cfg(feature = "write")]
impl Skips<'_> {
    /// From the number of each state's cycle, or 0, and each cycle's bytes and period.
    pub fn encode(numbers: &[u8], cycles: &[(Bytes, u8)]) -> Bytes {
        let used = numbers.iter().rposition(|&number| number != 0).map_or(0, |last| last + 1);
        let mut records = Bytes::new();
        for (members, period) in cycles {
            records.extend_from_slice(&ByteSet::encode(members));
            records.push(*period);
        }
        bytes(|out| Skips { numbers: &numbers[..used], cycles: &records }.write(out))
    }

    #[cfg(feature = "validate")]
    pub(crate) fn check(&self, states: usize) -> Result<(), Invalid> {
        let has_cycle =
            |(index, &number)| number == 0 || self.cycle(index).is_some_and(|cycle| cycle.1 > 0);
        ensure(
            self.numbers.len() <= states && self.numbers.iter().enumerate().all(has_cycle),
            "each skip has a cycle",
        )
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    let table = Skips::encode(&[0, 1, 0], &[(b"ab".into(), 2)]);
    let skips = Skips::read(&mut crate::wire::Reader(&table));
    let found =
        [0, 1, 2].map(|index| skips.cycle(index).map(|(set, period)| (set.contains(b'b'), period)));
    assert_eq!((found, skips.check(3)), ([None, Some((true, 2)), None], Ok(())));
}
