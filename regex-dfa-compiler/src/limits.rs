//! The limits that keep a compilation quick, even though macros run unoptimised.

use crate::{Error, ErrorKind, Options};

/// The default for `max_states`.
pub const DEFAULT_MAX_STATES: usize = 65_535;
/// The largest value that `max_states` may have.
pub const MAX_STATES: usize = 1 << 22;
/// The most positions in a syntax tree, once counted repetitions are written out.
pub const MAX_POSITIONS: usize = 200_000;
/// The most nodes of any kind in a syntax tree, for each position that it may have.
pub const NODES_PER_POSITION: usize = 4;
/// The most entries in all followpos sets together.
pub const MAX_EDGES: usize = 2_000_000;
/// The deepest nesting of groups, repetitions and classes; the `regex` crate's limit.
pub const MAX_NESTING: u32 = 250;
/// The longest pattern, in bytes.
pub const MAX_PATTERN_BYTES: usize = 400_000;
/// The same in a search, where it may be a list of words.
pub const MAX_LIST_BYTES: usize = 2_000_000;
/// The most states that are tried before a search falls back on the position automaton.
pub const TRIAL_STATES: usize = 10_000;
/// The most positions that are simulated. Each takes four words of stack.
pub const MAX_SIMULATED: usize = 16_384;
/// The most positions that are run as bits.
pub const MAX_PARALLEL: usize = 65_000;
/// The steps that a construction may take for each state that it is allowed.
const STEPS_PER_STATE: usize = 1500;

/// Counts the work of a construction. A count, unlike a clock, refuses the same patterns on every
/// machine.
#[derive(Clone, Debug)]
pub struct Budget {
    /// The most states in a minimal DFA.
    limit: usize,
    /// The most states before minimisation, which may be many more than after.
    ceiling: usize,
    steps: usize,
}

impl Budget {
    /// The budget that `max_states` buys.
    pub fn new(options: &Options) -> Self {
        let limit = options.max_states.unwrap_or(DEFAULT_MAX_STATES);
        let ceiling = limit.max(DEFAULT_MAX_STATES);
        Self { limit, ceiling, steps: ceiling.saturating_mul(STEPS_PER_STATE) }
    }

    /// A budget of `states` for an automaton that can be done without.
    pub fn trial(states: usize) -> Self {
        Self { limit: states, ceiling: states, steps: states * STEPS_PER_STATE }
    }

    /// Takes `steps` from the budget.
    pub fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.steps = self.steps.checked_sub(steps).ok_or_else(|| {
            let limit = self.limit;
            too_large(format!("the DFA takes more work to build than max_states = {limit} allows"))
        })?;
        Ok(())
    }

    /// Whether a DFA under construction has taken half of its states or of its steps.
    pub fn is_half_spent(&self, states: usize) -> bool {
        2 * states > self.ceiling || self.steps < self.ceiling * (STEPS_PER_STATE / 2)
    }

    /// Checks the size of a DFA under construction.
    pub fn check_unminimized(&self, states: usize) -> Result<(), Error> {
        if states > self.ceiling {
            let limit = self.limit;
            return Err(too_large(format!("the DFA needs more than max_states = {limit} states")));
        }
        Ok(())
    }

    /// Checks the size of a minimal DFA.
    pub fn check_minimal(&self, states: usize) -> Result<(), Error> {
        if states > self.limit {
            return Err(Error::new(
                ErrorKind::States,
                format!("the DFA has {states} states, more than max_states = {}", self.limit),
                format!("set `max_states = {states}`, or lower the counts in the pattern"),
            ));
        }
        Ok(())
    }
}

fn too_large(message: String) -> Error {
    Error::new(ErrorKind::States, message, "simplify the pattern, or raise `max_states`")
}

/// The error for followpos sets that outgrow [`MAX_EDGES`].
pub(crate) fn too_many_edges() -> Error {
    Error::new(
        ErrorKind::Positions,
        format!(
            "the pattern has more than {MAX_EDGES} pairs of positions that may follow each other"
        ),
        "avoid a large count on something optional, as in `(a??){5000}`, and repeating a very long list",
    )
}
