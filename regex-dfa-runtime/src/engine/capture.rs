//! Finding the groups of a match.

use regex_dfa_format::tables::{CaptureEngine, Capturer};
use regex_dfa_macro::specialize;

use super::Span;
use crate::kernel::simulation::{self, Pass};
use crate::kernel::{UNSET, Until, tagged};

/// The groups of a match.
#[derive(Clone, Copy, Debug)]
pub struct Groups<const N: usize> {
    /// Which of several patterns matched.
    pub rule: usize,
    pub(crate) whole: Span,
    pub(crate) inner: [Span; N],
}

impl<const N: usize> Groups<N> {
    /// Group `number`, if it took part.
    #[inline]
    pub(crate) fn get(&self, number: usize) -> Option<Span> {
        match number.checked_sub(1) {
            None => Some(self.whole),
            Some(index) => self.inner.get(index).copied().filter(|span| span.start != UNSET),
        }
    }
}

/// The rule and the span of the match that starts at `start`. Fills `groups`, in which one that took
/// no part starts at `usize::MAX`. `scratch` must come unset.
#[specialize]
pub fn capture(
    Capturer { alphabet, engine }: &Capturer,
    input: &[u8],
    start: usize,
    groups: &mut [Span],
    scratch: &mut [usize],
) -> Option<(usize, Span)> {
    input.get(start..)?;
    let (label, end) = match engine {
        CaptureEngine::Tagged { dfa } => {
            (tagged::run(dfa, alphabet, input, start, scratch), *scratch.get(1)?)
        }
        CaptureEngine::Simulation { positions } => {
            let slots = 2 * groups.len() + 2;
            let mut pass = Pass { anchored: true, until: Until::Last, first_slot: 2, slots };
            loop {
                let scan = simulation::run(positions, alphabet, input, start, pass, scratch);
                pass.first_slot += positions.per_pass.max(1);
                if scan.label == 0 || pass.first_slot >= pass.slots {
                    break (scan.label, scan.end);
                }
            }
        }
    };
    let rule = label.checked_sub(1)?;
    for (number, group) in (1..).zip(groups) {
        *group = Span { start: *scratch.get(2 * number)?, end: *scratch.get(2 * number + 1)? };
    }
    Some((rule, Span { start, end }))
}
