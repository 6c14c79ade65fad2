//! The table with which a small target searches for a set, for a list of words, or by the
//! bit-parallel engine. Its other searches need no header, and have a table for each automaton.

use crate::automata::{Alphabet, Parallel, Scanner, Trie};
use crate::wire::{Flag, Number, Reader, Section};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, rewrites};

choice! {
    /// What finds the leftmost-first match.
    pub enum SearchEngine<'a> tagged SearchEngineKind {
        /// One DFA, as a match can only start where the search does.
        Anchored {
            /// Finds the end of the match.
            dfa: Scanner<'a> as Scanner,
        },
        /// A DFA for each end of the match.
        ForwardReverse {
            /// Finds the end of the leftmost match.
            forward: Scanner<'a> as Scanner,
            /// Finds the start of the match with that end.
            reverse: Scanner<'a> as Scanner,
        },
        /// The position automaton, with a bit for each position.
        Parallel {
            /// Whether a match can only start where the search does.
            anchored: bool as Flag,
            /// The automaton.
            nfa: Parallel<'a> as Parallel,
        },
        /// A list of words, tried at each place.
        Trie {
            /// The words.
            trie: Trie<'a> as Trie,
        },
    }
}

layout! {
    /// An engine, its alphabet, and what rules a match out before the engine runs.
    pub struct SmallSearchTable<'a> {
        /// The symbols of all the engine's automata.
        pub alphabet: Alphabet<'a> as Alphabet,
        /// No match has fewer bytes than this.
        pub shortest: usize as Number(2),
        /// If a match must span all the input: a length that no match reaches. Otherwise zero.
        pub too_long: usize as Number(2),
        /// If a match must span all the input and is never empty: a
        /// [`ByteSet`](crate::kernels::ByteSet) of the bytes that it may end with. Otherwise empty.
        pub last_bytes: &'a [u8] as Section,
        /// What finds a match in linear time.
        pub engine: SearchEngine<'a> as SearchEngine,
        }
}

impl<'a> SmallSearchTable<'a> {
    /// A view of `table`.
    #[inline]
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// Checks every offset and state number of a table for `rules` patterns.
    #[cfg(feature = "validate")]
    pub fn validate(table: &[u8], rules: usize) -> Result<(), Invalid> {
        let searcher = SmallSearchTable::new(table);
        rewrites(table, |out| searcher.write(out))?;
        let symbols = &searcher.alphabet.check()?;
        match searcher.engine {
            SearchEngine::Anchored { dfa } => dfa.check(symbols, rules),
            SearchEngine::ForwardReverse { forward, reverse } => {
                forward.check(symbols, rules).and(reverse.check(symbols, 1))
            }
            SearchEngine::Parallel { nfa, .. } => nfa.check(symbols, rules, 0),
            SearchEngine::Trie { trie } => trie.check(symbols, rules),
        }
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    let (alphabet, dfa) = (super::sample_alphabet(), Scanner::sample());
    for engine in [
        SearchEngine::Anchored { dfa },
        SearchEngine::ForwardReverse { forward: dfa, reverse: dfa },
    ] {
        let searcher =
            SmallSearchTable { alphabet, shortest: 1, too_long: 0, last_bytes: &[], engine };
        let mut table = crate::wire::bytes(|out| searcher.write(out));
        assert_eq!(
            (SmallSearchTable::new(&table), SmallSearchTable::validate(&table, 1)),
            (searcher, Ok(()))
        );
        table.push(0);
        assert!(SmallSearchTable::validate(&table, 1).is_err());
    }
}
