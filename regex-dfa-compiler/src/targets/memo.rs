//! What an iterator must remember, so as not to read the same bytes again and again.

use regex_dfa_format::tables::MemoPlan;

/// The memo that a search or a lexer needs. docs/linear-time.md has the method.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MemoKind {
    /// No memo, because only a bounded number of attempts read each byte.
    None,
    /// The state of each run of a DFA that reads more than this many bytes past its match.
    Slack(usize),
    /// The threads that outlive a match at a position that leads to a cycle. Each such position has its bit set.
    Cyclic(Vec<u8>),
}

impl MemoKind {
    /// The plan that the kernels follow for this kind of memo.
    pub fn plan(&self) -> MemoPlan<'_> {
        match self {
            Self::None => MemoPlan::NONE,
            Self::Slack(slack) => MemoPlan { slack: *slack, ..MemoPlan::NONE },
            Self::Cyclic(cyclic) => MemoPlan { cyclic, ..MemoPlan::NONE },
        }
    }
}
