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
/// The longest pattern of a search, in bytes. It may be a list of words, which needs no DFA.
pub const MAX_LIST_BYTES: usize = 2_000_000;
/// The most states that are tried before a search falls back on the position automaton.
pub const TRIAL_STATES: usize = 10_000;
/// The most positions that the Pike VM or the backtracker runs. The Pike VM takes four words of
/// stack for each.
pub const MAX_SIMULATED: usize = 16_384;
/// The most positions that the bit-parallel engine runs.
pub const MAX_PARALLEL: usize = 65_000;
/// The steps of work that a construction may take for each state that it is allowed. A step is
/// about one edge of followpos followed.
const STEPS_PER_STATE: usize = 1500;

/// Counts the work of a construction. A count, unlike a clock, refuses the same patterns on every
/// machine.
#[derive(Clone, Debug)]
pub struct Budget {
    /// The most states that the minimal DFA may have.
    limit: usize,
    /// The most states before minimisation, which may be many more than after it.
    ceiling: usize,
    /// The steps of work so far.
    spent: usize,
    max_steps: usize,
}

impl Budget {
    /// The budget that `max_states` buys.
    pub fn new(options: &Options) -> Self {
        let limit = options.max_states.unwrap_or(DEFAULT_MAX_STATES);
        Self { limit, ..Self::trial(limit.max(DEFAULT_MAX_STATES)) }
    }

    /// A budget of `states`, for an automaton that another engine can replace.
    pub fn trial(states: usize) -> Self {
        Self {
            limit: states,
            ceiling: states,
            spent: 0,
            max_steps: states.saturating_mul(STEPS_PER_STATE),
        }
    }

    /// The steps of work so far.
    #[inline(always)]
    pub(crate) fn spent(&self) -> usize {
        self.spent
    }

    /// Counts `steps` of work in a hot loop, and leaves the check to the next [`Self::spend`].
    #[inline(always)]
    pub(crate) fn count(&mut self, steps: usize) {
        self.spent += steps;
    }

    /// Counts `steps` of work, and fails if that makes too many.
    pub fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.spent += steps;
        if self.spent > self.max_steps {
            let limit = self.limit;
            return Err(too_large(format!(
                "the DFA takes more work to build than max_states = {limit} allows"
            )));
        }
        Ok(())
    }

    /// Whether a DFA under construction has taken half of its states or of its steps.
    pub fn is_half_spent(&self, states: usize) -> bool {
        2 * states > self.ceiling || self.spent > self.max_steps / 2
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counted_steps_are_checked_at_the_next_spend() {
        let mut budget = Budget::trial(2);
        budget.count(STEPS_PER_STATE + 1);
        assert!(budget.is_half_spent(0) && budget.spend(STEPS_PER_STATE - 1).is_ok());
        budget.count(1);
        assert_eq!(budget.spend(0).unwrap_err().kind, ErrorKind::States);
    }
}
