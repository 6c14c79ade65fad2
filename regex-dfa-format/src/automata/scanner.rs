//! A DFA that reports where matches end.

use super::{Automaton, MatchDelay, State};
use crate::kernels::ByteSet;
use crate::wire::{Cells, Numbers, Reader, Section, array_at};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

layout! {
    /// A DFA in the general layouts with a label on each state. Its special states loop, and vectors pass their runs.
    pub struct Scanner<'a> {
        /// The transitions.
        pub automaton: Automaton<'a> as Automaton,
        /// When a state reports a match.
        pub delay: MatchDelay as MatchDelay,
        /// For each special state, the [`ByteSet`] on which it loops.
        pub skips: &'a [u8] as Section,
        /// The [`Label`](super::Label) of each state.
        pub labels: Cells<'a> as Numbers,
    }
}

impl<'a> Scanner<'a> {
    /// A view of `table`.
    #[inline]
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// The bytes on which a special state loops.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn skip(&self, state: State) -> ByteSet<'a> {
        let number = self.automaton.rows.index(state - self.automaton.first_special);
        ByteSet(array_at(self.skips, number.wrapping_mul(ByteSet::SIZE)))
    }
}

#[cfg(feature = "validate")]
impl Scanner<'_> {
    /// Checks every offset and state number, given the symbols of its alphabet.
    pub fn check(&self, symbols: &[super::Symbol], rules: usize) -> Result<(), Invalid> {
        let Automaton { rows, first_special, first_plain, .. } = self.automaton;
        let states = self.automaton.check(symbols)?;
        ensure(states.iter().all(|&state| state < self.labels.len()), "each state has a label")?;
        ensure(self.labels.iter().all(|label| label <= rules), "each label is a rule")?;
        ensure(
            self.skips.len() == ByteSet::SIZE * rows.index(first_plain - first_special),
            "each special state has a set",
        )
    }

    #[cfg(test)]
    pub(crate) fn sample() -> Scanner<'static> {
        let labels = Cells { bytes: &[0, 1, 0], width: 1 };
        Scanner { automaton: Automaton::sample(), delay: MatchDelay::None, skips: &[], labels }
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    let scanner = Scanner::sample();
    assert_eq!(Scanner::new(&crate::wire::bytes(|out| scanner.write(out))), scanner);
    assert_eq!(
        [1, 0].map(|rules| scanner.check(&[0, 1], rules)),
        [Ok(()), Err(Invalid("each label is a rule"))]
    );
}
