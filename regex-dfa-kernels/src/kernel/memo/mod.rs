//! What keeps a whole iteration linear, though each attempt may read far past its match.
//!
//! An attempt that read far is kept as one state, and is stepped beside later attempts. One that
//! comes to the same state at the same offset would read the same, so it stops there. Every offset is
//! thus read a bounded number of times in each state.
//!
//! The compiler gives a *slack*: the most that an attempt can read in vain without going round a
//! cycle. Where it finds that no such cycle matters, none of this is linked.

mod context;
mod failure;
mod merging;
mod runs;

pub(crate) use context::token_in_context;
pub(crate) use failure::forward;
pub use merging::{Horizon, merging_token};
pub(crate) use runs::Runs;

if_small! {
    {
        /// Holds a state or a position.
        pub(crate) type Cell = u16;
        /// The most states that are kept.
        const CELLS: usize = 12;
    } else {
        /// Holds a state or a position.
        pub(crate) type Cell = u32;
        /// The most states that are kept.
        const CELLS: usize = 256;
    }
}

/// What an iterator knows of its earlier attempts. Each must start no sooner than the match of the
/// one before it ended.
#[derive(Clone, Copy, Debug)]
pub struct Memo {
    /// All that [`merging_token`] needs.
    pub horizon: Horizon,
    /// The bytes that long attempts have read in vain.
    wasted: usize,
    pub(crate) kept: Kept,
}

/// The runs that a memo keeps.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kept {
    Nothing,
    /// States or positions that lead to no match.
    Failures(Runs<Cell, CELLS>),
    /// Those of a lexer that has trailing context.
    Context(Runs<context::Run, { CELLS / 4 }>),
}

impl Default for Memo {
    #[inline(always)]
    fn default() -> Self {
        Self { horizon: Horizon::OPEN, wasted: 0, kept: Kept::Nothing }
    }
}

impl Memo {
    /// A copy that leaves out the room for runs if it is unused, as a parser may look ahead by a clone.
    #[inline(always)]
    pub fn cheap_copy(&self) -> Self {
        if self.is_empty() { Self { kept: Kept::Nothing, ..*self } } else { *self }
    }

    /// Whether to keep an attempt that has read `waste` bytes past its match, which ends at `end`.
    /// Reading again is cheaper, until long attempts have wasted more than there is progress. A
    /// `slack` of one or less, which only tests give, keeps them all.
    #[inline(always)]
    fn is_worth_keeping(&mut self, waste: usize, end: usize, slack: usize) -> bool {
        waste > slack && {
            self.wasted = self.wasted.saturating_add(waste);
            slack <= 1 || self.wasted > end
        }
    }

    /// Whether it keeps no runs.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        matches!(self.kept, Kept::Nothing)
    }
}

impl Kept {
    /// Its failures, which it is made to hold if it does not yet.
    #[inline(always)]
    pub(crate) fn failures(&mut self) -> Option<&mut Runs<Cell, CELLS>> {
        if let Self::Nothing = self {
            *self = Self::Failures(Runs::new());
        }
        if let Self::Failures(runs) = self { Some(runs) } else { None }
    }
}

/// A memo and the slack of its automaton, where there is need of one.
pub type Recall<'a> = Option<(&'a mut Memo, usize)>;
