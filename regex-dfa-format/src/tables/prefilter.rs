//! A filter in front of a search, and the DFAs that confirm what it finds.

use crate::automata::{OptionalScanner, Scanner};
use crate::kernels::Filter;
use crate::wire::{Flag, Number, Section};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

layout! {
    /// The filter looks for what follows a *cut*, a set of positions of which every match passes one.
    /// They may be the first, or lie inside the pattern, as `i` does in `[a-z]+ing`.
    pub struct Prefilter<'a> {
        /// The steps that failed attempts may take for each byte of progress.
        pub waste_limit: usize as Number(1),
        /// The test.
        pub filter: Filter<'a> as Filter,
        /// Whether a match is just as many places in a row as pass.
        pub is_run: bool as Flag,
        /// If the pattern is a literal, its bytes with the ignored bits set, and then those bits.
        pub literal: &'a [u8] as Section,
        /// Or else, what finds the end of the match that starts at a given place. Without either, the
        /// engine does.
        pub anchored: Option<Scanner<'a>> as OptionalScanner,
        /// Whether, when that fails, it would also from each unit that it read but the last.
        pub may_leap: bool as Flag,
        /// If that DFA lacks the bounds of some counts, a [`ByteSet`](crate::kernels::ByteSet) of what they take.
        pub counted: &'a [u8] as Section,
        /// Its match is then right if it has no more of those in a row than this.
        pub rounds: usize as Number(2),
        /// Checks that the rest of the pattern fits from the cut: label 1 says so, and label 2 that it may.
        pub after: Option<Scanner<'a>> as OptionalScanner,
        /// For a cut inside the pattern, finds how far back a match could start.
        pub before: Option<Scanner<'a>> as OptionalScanner,
        /// In its place, the positions before the cut, as a set of a [`Parallel`](crate::automata::Parallel).
        pub head: &'a [u8] as Section,
    }
}

optional!(OptionalPrefilter of Prefilter);

impl Prefilter<'_> {
    /// Whether what comes after the cut is the whole pattern.
    #[inline(always)]
    pub const fn is_all_after(&self) -> bool {
        self.before.is_none() && self.head.is_empty()
    }
}

#[cfg(feature = "validate")]
impl Prefilter<'_> {
    pub(super) fn check(&self, symbols: &[usize], rules: usize) -> Result<(), Invalid> {
        self.filter.check()?;
        ensure(
            self.head.is_empty() || self.anchored.is_none(),
            "the engine that has a head confirms",
        )?;
        [self.anchored, self.after, self.before]
            .iter()
            .flatten()
            .try_for_each(|dfa| dfa.check(symbols, rules.max(2)))
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    use crate::wire::{Reader, bytes};
    let filter = Filter::encode_run(b"a", 1);
    let (filter, anchored) = (Filter::read(&mut Reader(&filter)), Some(Scanner::sample()));
    let prefilter = Prefilter {
        waste_limit: 3,
        filter,
        is_run: false,
        may_leap: false,
        literal: &[],
        counted: &[],
        rounds: 0,
        anchored,
        after: None,
        before: None,
        head: &[],
    };
    assert_eq!(Prefilter::read(&mut Reader(&bytes(|out| prefilter.write(out)))), prefilter);
    assert_eq!(prefilter.check(&[0, 1], 1), Ok(()));
    assert!(Prefilter { head: &[2], ..prefilter }.check(&[0, 1], 1).is_err());
}
