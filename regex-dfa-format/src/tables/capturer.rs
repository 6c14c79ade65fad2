//! The table that finds the groups of a match.

use crate::automata::{Alphabet, Positions, Tagged};
use crate::wire::Reader;
#[cfg(feature = "write")]
use crate::wire::{Invalid, rewrites};

choice! {
    /// What finds the groups of a match whose start is known. A `regex!` stores it alone, and reads
    /// it with its searcher's alphabet.
    pub enum CaptureEngine<'a> tagged CaptureEngineKind {
        /// A tagged DFA.
        Tagged {
            /// The DFA.
            dfa: Tagged<'a> as Tagged,
        },
        /// The position automaton, whose threads carry slots.
        Simulation {
            /// The automaton.
            positions: Positions<'a> as Positions,
        },
    }
}

layout! {
    /// The table of a `FromMatch`.
    pub struct Capturer<'a> {
        /// The symbols.
        pub alphabet: Alphabet<'a> as Alphabet,
        /// The engine for all its patterns.
        pub engine: CaptureEngine<'a> as CaptureEngine,
    }
}

impl<'a> Capturer<'a> {
    /// A view of `table`.
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// The capturer of a `regex!`, from its searcher's table and its engine's.
    pub const fn beside(searcher: &'a [u8], engine: &'a [u8]) -> Self {
        Self {
            alphabet: Alphabet::read(&mut Reader(searcher)),
            engine: CaptureEngine::read(&mut Reader(engine)),
        }
    }

    /// Checks every offset and state number of a table for `rules` patterns, which is run with `words`
    /// of scratch.
    #[cfg(feature = "write")]
    pub fn validate(table: &[u8], rules: usize, words: usize) -> Result<(), Invalid> {
        let capturer = Capturer::new(table);
        rewrites(table, |out| capturer.write(out))?;
        let symbols = &capturer.alphabet.check()?;
        match capturer.engine {
            CaptureEngine::Tagged { dfa } => dfa.check(symbols, rules, words),
            CaptureEngine::Simulation { positions } => positions.check(symbols, rules, words),
        }
    }
}

#[cfg(all(test, feature = "write"))]
#[test]
fn round_trip() {
    let (tagged, positions) = (Tagged::sample(), Positions::sample());
    for engine in [
        CaptureEngine::Tagged { dfa: Tagged::new(&tagged) },
        CaptureEngine::Simulation { positions: Positions::new(&positions) },
    ] {
        let capturer = Capturer { alphabet: super::sample_alphabet(), engine };
        let table = crate::wire::bytes(|out| capturer.write(out));
        assert_eq!((Capturer::new(&table), Capturer::validate(&table, 1, 4)), (capturer, Ok(())));
        assert!(Capturer::validate(&table, 0, 4).is_err());
    }
}
