//! When a DFA reports a match: on its last unit, or one unit later.
//!
//! Whether `a\b` matches after `a` depends on what comes next, so its DFA cannot say until it has read that.
//! regex-automata calls this a *delayed match*, and delays every one. Here a DFA is delayed only if it must be,
//! since the states that do nothing but report take room.
//!
//! | Pattern | Delay | After `a` | After `a;` | The match ends |
//! |---|---|---|---|---|
//! | `a` | None | Reports the match | Dead | After the last unit that was read |
//! | `a\b` | One unit | Reports nothing | Reports the match | Before the last unit that was read |
//!
//! A kernel asks [`MatchDelay`] for what follows from this. Where the delay is a constant, each answer is one too.

use super::State;

tags! {
    /// How long after the end of a match a DFA enters the state that reports it.
    #[derive(Default)]
    pub enum MatchDelay {
        /// A state reports a match that ends with the unit which led to the state.
        #[default]
        None,
        /// A state reports a match that ended just before the unit which led to the state.
        OneUnit,
    }
}

impl MatchDelay {
    /// Where the match that a state reports ends, given the offsets `before` and `after` the unit that led to it.
    #[inline(always)]
    pub fn match_end<T>(self, before: T, after: T) -> T {
        match self {
            Self::None => after,
            Self::OneUnit => before,
        }
    }

    /// Of the `source` and the `target` of a step, the state that reports a match which ends where the step starts.
    #[inline(always)]
    pub const fn reporter(self, source: State, target: State) -> State {
        match self {
            Self::None => source,
            Self::OneUnit => target,
        }
    }

    /// Whether the state that a run is in reports a match which ends where the run is. A kernel must then look at the
    /// start state for an empty match, and look again after it skips a loop.
    #[inline(always)]
    pub const fn reports_in_place(self) -> bool {
        matches!(self, Self::None)
    }

    /// Whether it takes a last step, on the edge of the input, to find a match that ends there.
    #[inline(always)]
    pub const fn needs_edge_step(self) -> bool {
        matches!(self, Self::OneUnit)
    }

    /// Whether no match can include the unit that led to a state, given whether that state `is_dead`, and whether it
    /// `is_last`: all its transitions are dead.
    #[inline(always)]
    pub fn rejects_unit(self, is_dead: bool, is_last: impl FnOnce() -> bool) -> bool {
        match self {
            Self::None => is_dead,
            Self::OneUnit => is_last(),
        }
    }
}
