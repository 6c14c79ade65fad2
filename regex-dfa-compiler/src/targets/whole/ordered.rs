//! A minimal DFA, made ready for a table: its states are put in order, and it may be made to read bytes.

use std::borrow::Cow;

use regex_dfa_format::automata::PerlSets;

use super::construction::{Prefixes, Whole};
use crate::alphabet::{Alphabet, Unit};
use crate::dfa::Dfa;
use crate::dfa::spell::spell_dfa;

/// Up to this many runs of characters beyond ASCII, a DFA for a small target may read UTF-8 bytes. That takes in `.`,
/// `\s` and a few named letters.
pub(super) const FEW_RUNS: usize = 48;
/// The limit where speed counts most. It takes in a script such as `\p{Greek}`, but not `\w` or `\p{L}`.
pub(super) const MANY_RUNS: usize = 200;
/// The most states of a DFA over UTF-8 bytes. With wider state numbers than a byte, it is quicker to decode.
const MAX_UTF8_STATES: usize = 255;

/// A DFA whose states come in this order: the dead one, those that no accepting state leads to, the others that do not
/// accept, and those that do. So one comparison tells a kernel which kind a state is.
#[derive(Debug)]
pub struct OrderedDfa<'a> {
    pub(super) whole: &'a Whole,
    pub(super) dfa: Dfa,
    pub(super) alphabet: Cow<'a, Alphabet>,
    /// The first state that an accepting state leads to, or that accepts.
    pub(super) first_after_match: usize,
    pub(super) first_accepting: usize,
}

impl<'a> OrderedDfa<'a> {
    /// The minimal DFA as it is. If it reads characters, a kernel must decode them.
    pub fn new(whole: &'a Whole) -> Self {
        Self::sort(whole, whole.dfa(), Cow::Borrowed(whole.alphabet()))
    }

    /// The minimal DFA with each character *spelled out* as states that read its UTF-8 bytes, so that no kernel need
    /// decode.
    ///
    /// Returns `None` if the DFA reads no characters, if those beyond ASCII form more than `max_runs` runs, or if the
    /// result would be too large.
    pub fn spelled_out(whole: &'a Whole, max_runs: usize) -> Option<Self> {
        let alphabet = whole.alphabet();
        // Spelled out, `\d` takes some 17 KB in each pattern, where the pages that all patterns share take none.
        // The price is that text beyond ASCII takes 1.1 to 2.2 times as long.
        let has_digits = alphabet.perl.0 & PerlSets::DIGIT.0 != 0;
        let max_runs = if has_digits { max_runs.min(FEW_RUNS) } else { max_runs };
        if alphabet.unit != Unit::Char
            || has_scanner(whole)
            || runs_beyond_ascii(alphabet) > max_runs
        {
            return None;
        }
        let (dfa, alphabet) = spell_dfa(whole.dfa(), alphabet, MAX_UTF8_STATES)?;
        Some(Self::sort(whole, &dfa, Cow::Owned(alphabet)))
    }

    fn sort(whole: &'a Whole, dfa: &Dfa, alphabet: Cow<'a, Alphabet>) -> Self {
        let mut ranks = vec![0; dfa.len()];
        for state in dfa.reachable(&dfa.accepting()) {
            ranks[state.index()] = 1 + u8::from(dfa.accepts(state));
        }
        let (dfa, ranks) = dfa.sorted(&ranks);
        let first_of = |least| ranks.partition_point(|&rank| rank < least);
        Self { whole, dfa, alphabet, first_after_match: first_of(1), first_accepting: first_of(2) }
    }

    /// Whether the pattern has characters that this DFA reads as bytes.
    pub(super) fn is_spelled_out(&self) -> bool {
        self.alphabet.unit != self.whole.alphabet().unit
    }

    /// Whether a table may have a column for each byte, in place of a map from bytes to symbols. It may not if the DFA
    /// reads characters, or shares its symbols with the DFA that looks ahead for `longest_prefix`.
    pub(super) fn can_index_by_byte(&self) -> bool {
        self.alphabet.unit == Unit::Byte && !has_scanner(self.whole)
    }
}

fn has_scanner(whole: &Whole) -> bool {
    matches!(whole.prefixes, Prefixes::Scanned(_))
}

/// How many runs of characters with one symbol `alphabet` has beyond ASCII.
pub(super) fn runs_beyond_ascii(alphabet: &Alphabet) -> usize {
    alphabet.runs.len() - alphabet.runs.partition_point(|run| run.0 <= 0x7F)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, Pattern};

    fn whole(pattern: &str) -> Whole {
        Whole::new(&Pattern::new(pattern), &Options::default()).unwrap()
    }

    #[test]
    fn states_before_any_match_come_first_and_accepting_ones_last() {
        // Dead; at the start, and after `a`; after a `,`; after a `b` or a `c`.
        let whole = whole("ab(,c)*");
        let ordered = OrderedDfa::new(&whole);
        assert_eq!(
            (ordered.first_after_match, ordered.first_accepting, ordered.dfa.len()),
            (3, 4, 5)
        );
    }

    #[test]
    fn only_small_classes_are_spelled_out() {
        let limits = |pattern| {
            [FEW_RUNS, MANY_RUNS]
                .map(|runs| OrderedDfa::spelled_out(&whole(pattern), runs).is_some())
        };
        assert_eq!(limits("[^,]+"), [true, true]);
        assert_eq!(limits(r"\p{Greek}+"), [false, true]);
        assert_eq!(limits(r"\d+"), [false, false]);
        assert_eq!(limits(r"\w+"), [false, false]);
    }
}
