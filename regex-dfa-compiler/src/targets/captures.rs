//! Picks the engine that finds the groups of a match: a tagged DFA, or else a simulation.

use regex_dfa_format::automata::{self as layout, Positions};
use regex_dfa_format::tables::CaptureEngine;
pub use regex_dfa_format::tables::CaptureEngineKind as Engine;
use regex_dfa_format::wire::bytes;

use super::Program;
use crate::alphabet::Alphabet;
use crate::dfa::tagged::{Prefer, Tagged};
use crate::encode::Table;
use crate::encode::positions::Simulation;
use crate::limits::{Budget, MAX_SIMULATED};
use crate::positions::followpos::Followpos;
use crate::{Error, Options};

/// The most states that a tagged DFA may have where a simulation could do instead.
const TAGGED_STATES: usize = 3000;
/// The most states that it may have for the sake of making no copies.
const COPY_FREE_STATES: usize = 1000;

/// Builds the engines for the groups of a pattern.
pub(crate) struct Capturer<'a> {
    pub(crate) followpos: &'a Followpos,
    pub(crate) alphabet: &'a Alphabet,
    /// The number of groups, the whole match not counted.
    pub(crate) groups: usize,
}

impl Capturer<'_> {
    pub(crate) fn best(&self, options: &Options) -> Result<Program<Engine>, Error> {
        let can_simulate = self.followpos.leaves.len() <= MAX_SIMULATED;
        let mut budget =
            if can_simulate { Budget::trial(TAGGED_STATES) } else { Budget::new(options) };
        match self.build(Engine::Tagged, options, &mut budget) {
            Ok(program) => Ok(program.or_smaller(options, || self.simulated())),
            Err(_) => self.simulated(),
        }
    }

    /// The table for `engine`, unless it is too large.
    pub(crate) fn build(
        &self,
        engine: Engine,
        options: &Options,
        budget: &mut Budget,
    ) -> Result<Program<Engine>, Error> {
        match engine {
            Engine::Tagged => self.tagged(options, budget),
            Engine::Simulation => self.simulated(),
        }
    }

    fn slots(&self) -> usize {
        2 * (self.groups + 1)
    }

    fn tagged(&self, options: &Options, budget: &mut Budget) -> Result<Program<Engine>, Error> {
        let root = &self.followpos.first;
        let build = |prefer, budget: &mut Budget| {
            let tagged =
                Tagged::new(self.followpos, root, self.slots(), self.alphabet, prefer, budget)?;
            Budget::new(options).check_minimal(tagged.dfa.state_count()).map(|()| tagged)
        };
        let mut tagged = build(Prefer::First, budget)?;
        if options.has_vectors() && tagged.has_copies() && 2 * tagged.dfa.len() < COPY_FREE_STATES {
            tagged = build(Prefer::FirstWithoutCopies, &mut Budget::trial(COPY_FREE_STATES))
                .unwrap_or(tagged);
        }
        let dfa = Table::named("tagged DFA", tagged.write(self.alphabet, options));
        let engine = CaptureEngine::Tagged { dfa: layout::Tagged::new(&dfa.bytes) };
        Ok(program(engine, &dfa, tagged.dfa.state_count(), tagged.registers.next_power_of_two()))
    }

    fn simulated(&self) -> Result<Program<Engine>, Error> {
        let Simulation { table, words } =
            Simulation::new(self.followpos, self.alphabet, self.slots())?;
        let engine = CaptureEngine::Simulation { positions: Positions::new(&table.bytes) };
        Ok(program(engine, &table, self.followpos.leaves.len(), words))
    }
}

fn program(engine: CaptureEngine, part: &Table, size: usize, words: usize) -> Program<Engine> {
    Program {
        engine: engine.kind(),
        size,
        table: Table::holding(&[part], bytes(|out| engine.write(out))),
        words,
    }
}
