//! Builds the automata that an engine needs, and writes the table of a search.

use regex_dfa_format::automata::{Alphabet, Positions};
pub use regex_dfa_format::tables::SearchEngineKind as Engine;
use regex_dfa_format::tables::{SearchEngine, Searcher};
use regex_dfa_format::wire::bytes;

use super::dfas::Dfas;
use super::{Anchoring, Prefilter, Search};
use crate::alphabet::look::Kind;
use crate::encode::positions::Simulation;
use crate::encode::{self, Table};
use crate::targets::Program;
use crate::{Error, Haystack, Options};

/// How to search.
#[derive(Clone, Copy, Debug)]
pub struct Plan<'a> {
    /// One of [`Search::engines`].
    pub engine: Engine,
    /// The first of these whose automata are small is used.
    pub prefilters: &'a [Prefilter],
    /// How many steps a prefilter may waste for each byte, if not the usual.
    pub waste_limit: Option<u8>,
}

/// What finds a match.
#[derive(Clone, Debug)]
pub struct Finder {
    /// The engine, and the table of all that is listed here.
    pub program: Program<Engine>,
    /// What runs in front of the engine.
    pub prefilter: Option<Prefilter>,
}

impl Search {
    /// The engines that give right answers for the pattern, the quickest first.
    pub fn engines(&self) -> [Engine; 2] {
        let by_dfa = match self.anchoring {
            Anchoring::None => Engine::ForwardReverse,
            Anchoring::Start => Engine::Anchored,
            Anchoring::End => Engine::Reverse,
        };
        [by_dfa, Engine::Simulation]
    }

    /// The table for `plan`, unless its automata are too large.
    pub fn finder(&self, plan: Plan, options: &Options) -> Result<Finder, Error> {
        let (mut dfas, budget) = (Dfas::new(self, options), &mut self.budget(options));
        let parts: Vec<Table>;
        let mut words = 0;
        let engine = match plan.engine {
            Engine::Anchored => {
                parts = vec![dfas.anchored(budget)?];
                SearchEngine::Anchored { dfa: parts[0].scanner() }
            }
            Engine::Reverse => {
                parts = vec![dfas.reverse(budget)?];
                SearchEngine::Reverse { dfa: parts[0].scanner() }
            }
            Engine::ForwardReverse => {
                parts = vec![dfas.unanchored(budget)?, dfas.reverse(budget)?];
                SearchEngine::ForwardReverse {
                    forward: parts[0].scanner(),
                    reverse: parts[1].scanner(),
                }
            }
            Engine::Simulation => {
                let simulation = Simulation::new(self.factored(), &self.alphabet, 1)?;
                (parts, words) = (vec![simulation.table], simulation.words);
                let anchored = self.anchoring == Anchoring::Start;
                SearchEngine::Simulation { anchored, positions: Positions::new(&parts[0].bytes) }
            }
        };
        let (prefilter, prefilter_table) = dfas.prefilter(plan).unzip();

        let alphabet = encode::alphabet::best(&self.alphabet, options.goal());
        let searcher = Searcher {
            alphabet: Alphabet::read(&mut alphabet.reader()),
            may_split: self.haystack == Haystack::Str
                && self.followpos.empty_match().holds(Kind::Invalid, Kind::Invalid),
            engine,
            prefilter: prefilter_table
                .as_ref()
                .map(|table| regex_dfa_format::tables::Prefilter::read(&mut table.reader())),
        };
        let parts = Vec::from_iter([&alphabet].into_iter().chain(&parts).chain(&prefilter_table));
        let table = Table::holding(&parts, bytes(|out| searcher.write(out)));
        let size = if plan.engine == Engine::Simulation {
            self.followpos.leaves.len()
        } else {
            dfas.states
        };
        Ok(Finder { program: Program { engine: plan.engine, size, table, words }, prefilter })
    }
}
