//! A filter in front of a search, and the DFAs that confirm what it finds.

use crate::automata::{OptionalScanner, Scanner};
use crate::kernels::Filter;
use crate::wire::Number;
#[cfg(feature = "write")]
use crate::wire::{Invalid, ensure};

layout! {
    /// The filter looks for what follows a *cut*, a place in the pattern that every match crosses
    /// once. That may be its start, or lie inside it, as before `ing` in `[a-z]+ing`.
    pub struct Prefilter<'a> {
        /// The steps that failed attempts may take for each byte of progress.
        pub waste_limit: usize as Number(1),
        /// The test.
        pub filter: Filter<'a> as Filter,
        /// Finds the end of the match that starts at a given place. Without it, the engine does.
        pub anchored: Option<Scanner<'a>> as OptionalScanner,
        /// For a cut inside the pattern, checks that the rest of the pattern fits there.
        pub after: Option<Scanner<'a>> as OptionalScanner,
        /// For such a cut, finds how far back a match could start.
        pub before: Option<Scanner<'a>> as OptionalScanner,
    }
}

optional!(OptionalPrefilter of Prefilter);

#[cfg(feature = "write")]
impl Prefilter<'_> {
    pub(super) fn check(&self, symbols: &[usize]) -> Result<(), Invalid> {
        self.filter.check()?;
        ensure(self.after.is_some() == self.before.is_some(), "a cut has both its sides")?;
        [self.anchored, self.after, self.before]
            .iter()
            .flatten()
            .try_for_each(|dfa| dfa.check(symbols, 1))
    }
}

#[cfg(all(test, feature = "write"))]
#[test]
fn round_trip() {
    use crate::wire::{Reader, bytes};
    let filter = Filter::encode_run(b"a", 1);
    let (filter, anchored) = (Filter::read(&mut Reader(&filter)), Some(Scanner::sample()));
    let prefilter = Prefilter { waste_limit: 3, filter, anchored, after: None, before: None };
    assert_eq!(Prefilter::read(&mut Reader(&bytes(|out| prefilter.write(out)))), prefilter);
    assert_eq!(prefilter.check(&[0, 1]), Ok(()));
    assert!(Prefilter { after: anchored, ..prefilter }.check(&[0, 1]).is_err());
}
