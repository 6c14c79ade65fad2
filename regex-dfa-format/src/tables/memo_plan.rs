//! What the compiler tells an iterator's memo about a pattern.

/// Which earlier attempts are worth remembering, so that iteration stays linear. The compiler works the plan
/// out, the kernels' `memo` module follows it, and all code between the two only hands it on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MemoPlan<'a> {
    /// For a DFA: an attempt may be remembered if it reads more than this many bytes past its match. Zero means
    /// that the DFA needs no memo.
    pub slack: usize,
    /// For a position automaton: a bit for each position, which is set if the position leads to a cycle. No bits
    /// mean that the automaton needs no memo.
    pub cyclic: &'a [u8],
}

impl MemoPlan<'_> {
    /// The plan of a pattern that needs no memo.
    pub const NONE: Self = Self { slack: 0, cyclic: &[] };

    /// Whether the pattern needs no memo.
    #[inline(always)]
    pub const fn is_none(&self) -> bool {
        self.slack == 0 && self.cyclic.is_empty()
    }
}
