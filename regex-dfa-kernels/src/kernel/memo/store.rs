//! What a memo holds between attempts.

use super::merging::MergingMemo;
use super::runs::Runs;

if_small! {
    {
        /// Holds the number of a state or a position.
        pub(crate) type StateCell = u16;
        /// The most states that are kept. An unclosed string or comment takes one.
        const CAPACITY: usize = 12;
    } else {
        /// Holds the number of a state or a position.
        pub(crate) type StateCell = u32;
        /// The most states that are kept. An unclosed string or comment takes one.
        const CAPACITY: usize = 256;
    }
}

/// States of a DFA, or positions, from which the rest of the input leads to no match.
pub(super) type FailedRuns = Runs<StateCell, CAPACITY>;

/// The runs of a lexer that has trailing context. Each takes up to four cells.
pub(super) type ContextRuns = Runs<ContextRun, { CAPACITY / 4 }>;

/// A run of a lexer's DFA or of one of its splitters, with the result that the run is known to reach.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ContextRun {
    pub(super) state: StateCell,
    /// The label of the rule that the attempt matched.
    pub(super) label: StateCell,
    /// For the DFA, where the match ends. For a splitter, a marker for the register that holds the token's end.
    pub(super) outcome: usize,
}

/// What an iterator knows of its earlier attempts. Each attempt must start no sooner than the match of the one
/// before it ended.
#[derive(Clone, Copy, Debug)]
pub struct Memo {
    /// A small lexer uses this field alone, so the optimiser drops the others.
    pub merging: MergingMemo,
    /// The bytes that attempts longer than the slack have read in vain.
    pub(super) wasted: usize,
    pub(super) kept: KeptRuns,
}

/// The runs that a memo keeps. Their room is only written once there is a run, so a new memo is cheap.
#[derive(Clone, Copy, Debug)]
pub(super) enum KeptRuns {
    None,
    Failed(FailedRuns),
    Context(ContextRuns),
}

impl Default for Memo {
    #[inline(always)]
    fn default() -> Self {
        Self { merging: MergingMemo::EMPTY, wasted: 0, kept: KeptRuns::None }
    }
}

impl Memo {
    /// Copies the memo, but not the room for runs if that is unused. A parser may clone its lexer at each token.
    #[inline(always)]
    pub fn cheap_copy(&self) -> Self {
        if self.is_empty() { Self { kept: KeptRuns::None, ..*self } } else { *self }
    }

    /// Whether the memo keeps no runs, so that an attempt may ignore it.
    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        matches!(self.kept, KeptRuns::None)
    }

    /// Whether to keep an attempt that read `waste` bytes past its match, which ends at `end`.
    ///
    /// One unclosed quote at offset 5,000 of 6,000 wastes 1,000 bytes. To read those again is cheaper than to step
    /// a kept run beside every later token. So attempts are kept only once their waste adds up to more than the
    /// offset reached, which at most doubles the bytes read until then. Tests pass a `slack` of one to skip that wait.
    #[inline(always)]
    pub(super) fn is_worth_keeping(&mut self, waste: usize, end: usize, slack: usize) -> bool {
        waste > slack && {
            self.wasted = self.wasted.saturating_add(waste);
            slack <= 1 || self.wasted > end
        }
    }
}

impl KeptRuns {
    /// The list of failed runs, which is created if nothing is kept yet.
    #[inline(always)]
    pub(super) fn failed_or_new(&mut self) -> Option<&mut FailedRuns> {
        if let Self::None = self {
            *self = Self::Failed(Runs::new());
        }
        if let Self::Failed(runs) = self { Some(runs) } else { None }
    }
}
