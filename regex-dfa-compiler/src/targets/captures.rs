//! Picks the engine that finds the groups of a match: a tagged DFA, or else a simulation.

use crate::alphabet::Alphabet;
use crate::dfa::tagged::{Prefer, Tagged};
use crate::encode::Table;
use crate::encode::simulation::Simulation;
use crate::limits::{Budget, MAX_SIMULATED};
use crate::positions::followpos::Followpos;
use crate::{Error, Optimize, Options};

/// The most states that a tagged DFA may have where a simulation could do instead.
const TAGGED_STATES: usize = 3000;
/// The most states that it may have for the sake of making no copies.
const COPY_FREE_STATES: usize = 1000;
/// Under `optimize = size`, the bytes that a simulation must save to pay for its code.
const SIMULATION_CODE: usize = 1024;

/// What runs a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Tables with one step per symbol.
    Dfa {
        /// The states of all of them together.
        states: usize,
    },
    /// The position automaton, with up to one step per edge and symbol.
    Simulation {
        /// Its positions.
        positions: usize,
    },
}

/// An engine and its table.
#[derive(Clone, Debug)]
pub struct Program {
    /// The engine.
    pub engine: Engine,
    /// The static data.
    pub table: Table,
    /// The words of stack that it needs for its own work.
    pub words: usize,
}

impl Program {
    /// This DFA, or `simulated` if the goal is size and that is much the smaller, stack included.
    pub(crate) fn or_smaller(
        self,
        options: &Options,
        simulated: impl FnOnce() -> Result<Self, Error>,
    ) -> Self {
        let memory = |program: &Self| program.table.bytes.len() + 4 * program.words;
        if options.goal() == Optimize::Speed
            || options.max_states.is_some()
            || memory(&self) <= SIMULATION_CODE
        {
            return self;
        }
        simulated()
            .ok()
            .filter(|other| memory(other) + SIMULATION_CODE < memory(&self))
            .unwrap_or(self)
    }
}

/// Writes the runtime's `Capturer` for the groups of a pattern.
pub(crate) struct Capturer<'a> {
    pub(crate) followpos: &'a Followpos,
    pub(crate) alphabet: &'a Alphabet,
    /// The number of groups, the whole match not counted.
    pub(crate) groups: usize,
}

impl Capturer<'_> {
    pub(crate) fn best(&self, options: &Options) -> Result<Program, Error> {
        let can_simulate = self.followpos.leaves.len() <= MAX_SIMULATED;
        let mut budget =
            if can_simulate { Budget::trial(TAGGED_STATES) } else { Budget::new(options) };
        match self.tagged(options, &mut budget) {
            Ok(program) => Ok(program.or_smaller(options, || self.simulated())),
            Err(_) => self.simulated(),
        }
    }

    fn slots(&self) -> usize {
        2 * (self.groups + 1)
    }

    pub(crate) fn tagged(&self, options: &Options, budget: &mut Budget) -> Result<Program, Error> {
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
        let mut table = Table::from_iter([1]);
        table.append(tagged.write(self.alphabet, options).named("tagged DFA"));
        Ok(Program {
            engine: Engine::Dfa { states: tagged.dfa.state_count() },
            table,
            words: tagged.registers.next_power_of_two(),
        })
    }

    pub(crate) fn simulated(&self) -> Result<Program, Error> {
        let simulation = Simulation::new(self.followpos, self.alphabet, self.slots())?;
        let mut table = Table::from_iter([2]);
        table.append(simulation.table);
        let engine = Engine::Simulation { positions: self.followpos.leaves.len() };
        Ok(Program { engine, table, words: simulation.words })
    }
}
