//! Taking the upper bound off a long count, so that `[a-z]{1,63}` becomes `[a-z]+`.
//!
//! Such a count is called *loose*. Without the bound the DFA needs no states to count, and may be
//! far smaller. That DFA matches more than the pattern, so a search checks each of its matches: one
//! in which no run of the repeated characters exceeds the bound is a match of the pattern too.

use super::class::Class;

/// The fewest optional rounds in a loose count. A shorter count adds few states, and input would
/// often exceed its bound.
const MIN_OPTIONAL_ROUNDS: usize = 16;

/// What a search must know of a pattern's loose counts to check a match.
#[derive(Clone, Debug)]
pub(crate) struct Loose {
    /// The least of their upper bounds.
    pub(crate) rounds: usize,
    /// For each byte, whether one of the counts may repeat it.
    pub(crate) takes: [bool; 256],
}

impl Loose {
    /// The counts of `earlier` together with one of `min` to `max` rounds over `classes`. Returns
    /// `None` if the new count is unbounded, has few optional rounds, or can repeat a space, in which case
    /// ordinary text would often exceed its bound.
    pub(super) fn with_count<'a>(
        earlier: Option<&Self>,
        (min, max): (usize, Option<usize>),
        classes: impl Iterator<Item = &'a Class>,
    ) -> Option<Self> {
        let max = max.filter(|&max| max >= min + MIN_OPTIONAL_ROUNDS)?;
        let mut loose = earlier.cloned().unwrap_or(Self { rounds: max, takes: [false; 256] });
        loose.rounds = loose.rounds.min(max);
        for (first, last) in classes.flat_map(Class::rough_bytes) {
            loose.takes[first.into()..=last.into()].fill(true);
        }
        (!loose.takes[usize::from(b' ')]).then_some(loose)
    }
}

#[test]
fn only_long_counts_without_spaces_are_loose() {
    let (letters, printable) = (Class::of_bytes(b'a'..=b'z'), Class::of_bytes(b' '..=b'~'));
    let count = |earlier, max, class| Loose::with_count(earlier, (1, max), [class].into_iter());
    let first = count(None, Some(63), &letters).unwrap();
    assert_eq!((first.rounds, first.takes[97], first.takes[48]), (63, true, false));
    assert_eq!(count(Some(&first), Some(20), &letters).unwrap().rounds, 20);
    assert!(count(None, Some(8), &letters).is_none() && count(None, None, &letters).is_none());
    assert!(count(None, Some(63), &printable).is_none());
}
