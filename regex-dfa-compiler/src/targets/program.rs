//! An engine with its table.

use crate::encode::Table;
use crate::{Error, Optimize, Options};

/// Under `optimize = size`, the bytes that a simulation must save to pay for its code.
const SIMULATION_CODE: usize = 1024;

/// An engine and its table.
#[derive(Clone, Debug)]
pub struct Program<E> {
    /// The engine.
    pub engine: E,
    /// The states of all its DFAs together, or else its positions.
    pub size: usize,
    /// The static data.
    pub table: Table,
    /// The words of stack that it needs for its own work.
    pub words: usize,
}

impl<E> Program<E> {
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
