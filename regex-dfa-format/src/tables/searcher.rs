//! The table with which a `regex!` finds a match where there are vectors. Elsewhere each automaton is
//! a table of its own.

use super::prefilter::{OptionalPrefilter, Prefilter};
use crate::automata::{Alphabet, Positions, Scanner};
use crate::wire::{Flag, Reader};
#[cfg(feature = "write")]
use crate::wire::{Invalid, ensure, rewrites};

choice! {
    /// What finds the leftmost-first match.
    pub enum SearchEngine<'a> tagged SearchEngineKind {
        /// One DFA, as a match can only start where the search does.
        Anchored {
            /// Finds the end of the match.
            dfa: Scanner<'a> as Scanner,
        },
        /// One DFA that reads backwards, as a match can only end where the haystack does.
        Reverse {
            /// Finds the start of the match.
            dfa: Scanner<'a> as Scanner,
        },
        /// A DFA for each end of the match.
        ForwardReverse {
            /// Finds the end of the leftmost match.
            forward: Scanner<'a> as Scanner,
            /// Finds the start of the match with that end.
            reverse: Scanner<'a> as Scanner,
        },
        /// The position automaton, with a thread for each position that is alive.
        Simulation {
            /// Whether a match can only start where the search does.
            anchored: bool as Flag,
            /// The automaton.
            positions: Positions<'a> as Positions,
        },
    }
}

layout! {
    /// An engine, and what goes around it.
    pub struct Searcher<'a> {
        /// The symbols of all its automata.
        pub alphabet: Alphabet<'a> as Alphabet,
        /// What finds a match in linear time.
        pub engine: SearchEngine<'a> as SearchEngine,
        /// What usually finds it sooner.
        pub prefilter: Option<Prefilter<'a>> as OptionalPrefilter,
    }
}

impl<'a> Searcher<'a> {
    /// A view of `table`.
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// Checks every offset and state number of a table.
    #[cfg(feature = "write")]
    pub fn validate(table: &[u8]) -> Result<(), Invalid> {
        let searcher = Searcher::new(table);
        rewrites(table, |out| searcher.write(out))?;
        let symbols = &searcher.alphabet.check()?;
        match searcher.engine {
            SearchEngine::Anchored { dfa } | SearchEngine::Reverse { dfa } => dfa.check(symbols, 1),
            SearchEngine::ForwardReverse { forward, reverse } => {
                forward.check(symbols, 1).and(reverse.check(symbols, 1))
            }
            SearchEngine::Simulation { positions, .. } => positions.check(symbols, 1, 0),
        }?;
        let Some(prefilter) = searcher.prefilter else { return Ok(()) };
        let can_confirm =
            prefilter.anchored.is_some() || searcher.engine.kind() == SearchEngineKind::Simulation;
        ensure(can_confirm, "something confirms a candidate")?;
        prefilter.check(symbols)
    }
}

#[cfg(all(test, feature = "write"))]
#[test]
fn round_trip() {
    let (alphabet, dfa) = (super::sample_alphabet(), Scanner::sample());
    for engine in
        [SearchEngine::Reverse { dfa }, SearchEngine::ForwardReverse { forward: dfa, reverse: dfa }]
    {
        let searcher = Searcher { alphabet, engine, prefilter: None };
        let mut table = crate::wire::bytes(|out| searcher.write(out));
        assert_eq!((Searcher::new(&table), Searcher::validate(&table)), (searcher, Ok(())));
        table.push(0);
        assert!(Searcher::validate(&table).is_err());
    }
}
