//! The table that finds which patterns of a set occur.

#[cfg(any(doc, feature = "validate"))]
use super::SmallSearchTable;
use crate::automata::{Label, Parallel, Scanner};
use crate::wire::{Cells, Numbers, Reader};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure, rewrites};

choice! {
    /// What finds every match, overlapping ones too. It reads the alphabet of the set's [`SmallSearchTable`].
    pub enum Census<'a> tagged CensusKind {
        /// The searcher's own engine.
        Shared,
        /// A DFA whose labels stand for lists of rules.
        Dfa {
            /// The DFA.
            dfa: Scanner<'a> as Scanner,
            /// Where each list starts, and the last ends.
            bounds: Cells<'a> as Numbers,
            /// The lists, end to end.
            lists: Cells<'a> as Numbers,
        },
        /// The position automaton, with a bit for each position.
        Parallel {
            /// The automaton.
            nfa: Parallel<'a> as Parallel,
        },
    }
}

impl<'a> Census<'a> {
    /// A view of `table`.
    #[inline]
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// Gives `each` the rules for which a label of its DFA stands.
    #[inline(always)]
    pub fn each_rule(&self, label: Label, mut each: impl FnMut(usize)) {
        if let Self::Dfa { bounds, lists, .. } = self {
            let end = bounds.get(label).min(lists.bytes.len());
            (bounds.get(label.wrapping_sub(1))..end).for_each(|index| each(lists.get(index)));
        }
    }

    /// Checks every offset and state number of a table for `rules` patterns.
    #[cfg(feature = "validate")]
    pub fn validate(
        table: &[u8],
        searcher: &SmallSearchTable,
        rules: usize,
    ) -> Result<(), Invalid> {
        let (census, symbols) = (Census::new(table), &searcher.alphabet.check()?);
        rewrites(table, |out| census.write(out))?;
        match census {
            Census::Shared => ensure(
                searcher.engine.kind() >= super::SearchEngineKind::Parallel,
                "a shared engine sees every match",
            ),
            Census::Dfa { dfa, bounds, lists } => {
                ensure(
                    bounds.iter().is_sorted() && bounds.iter().last() == Some(lists.len()),
                    "the lists lie end to end",
                )?;
                ensure(lists.iter().all(|rule| rule < rules), "each label is a rule")?;
                dfa.check(symbols, bounds.len() - 1)
            }
            Census::Parallel { nfa } => nfa.check(symbols, rules, 0),
        }
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    let (dfa, cells) = (Scanner::sample(), |bytes| Cells { bytes, width: 1 });
    let (alphabet, engine) = (super::sample_alphabet(), super::SearchEngine::Anchored { dfa });
    let searcher = SmallSearchTable { alphabet, shortest: 0, too_long: 0, last_bytes: &[], engine };
    let census = Census::Dfa { dfa, bounds: cells(&[0, 2]), lists: cells(&[1, 3]) };
    let (table, mut rules) = (crate::wire::bytes(|out| census.write(out)), alloc::vec::Vec::new());
    Census::new(&table).each_rule(1, |rule| rules.push(rule));
    assert_eq!(rules, [1, 3]);
    assert_eq!(
        [4, 3].map(|rules| Census::validate(&table, &searcher, rules)),
        [Ok(()), Err(Invalid("each label is a rule"))]
    );
}
