//! The table that finds the groups of a match.

use crate::automata::{Alphabet, Backtracker, Parallel, Positions, Tagged};
use crate::wire::Reader;
#[cfg(feature = "validate")]
use crate::wire::{Invalid, rewrites};

choice! {
    /// What finds the groups of a match whose start is known.
    pub enum CaptureEngine<'a> tagged CaptureEngineKind {
        /// A tagged DFA.
        Tagged {
            /// The DFA.
            dfa: Tagged<'a> as Tagged,
        },
        /// The position automaton, one path at a time: a bounded backtracker.
        Backtrack {
            /// The automaton.
            backtracker: Backtracker<'a> as Backtracker,
        },
        /// The position automaton, whose threads carry slots: a Pike VM.
        Simulation {
            /// The automaton.
            positions: Positions<'a> as Positions,
        },
        /// The bit-parallel engine, and then one thread along the path that leads to the end of the
        /// match.
        Walk {
            /// The automaton.
            nfa: Parallel<'a> as Parallel,
        },
    }
}

/// An engine for groups, and the alphabet that it reads. Each is a table of its own, so that the
/// finder can share the alphabet.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "validate", derive(PartialEq))]
pub struct Capturer<'a> {
    /// The symbols.
    pub alphabet: Alphabet<'a>,
    /// The engine.
    pub engine: CaptureEngine<'a>,
}

impl<'a> Capturer<'a> {
    /// A view of the alphabet at the start of one table, and of the engine in another.
    pub const fn new(alphabet: &'a [u8], engine: &'a [u8]) -> Self {
        Self { alphabet: Alphabet::new(alphabet), engine: CaptureEngine::read(&mut Reader(engine)) }
    }

    /// Checks every offset and state number of a table for `rules` patterns, which is run with `words`
    /// of scratch.
    #[cfg(feature = "validate")]
    pub fn validate(
        alphabet: &[u8],
        table: &[u8],
        rules: usize,
        words: usize,
    ) -> Result<(), Invalid> {
        let capturer = Capturer::new(alphabet, table);
        rewrites(table, |out| capturer.engine.write(out))?;
        let symbols = &capturer.alphabet.check()?;
        match capturer.engine {
            CaptureEngine::Tagged { dfa } => dfa.check(symbols, rules, words),
            CaptureEngine::Backtrack { backtracker } => {
                backtracker.check(symbols, rules, words.saturating_sub(backtracker.words()))
            }
            CaptureEngine::Simulation { positions } => positions.check(symbols, rules, words),
            CaptureEngine::Walk { nfa } => nfa.check(symbols, rules, words),
        }
    }
}
