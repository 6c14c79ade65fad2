//! A list of words as a double array: one cell for each node, and one load for each step.

use super::{Label, Symbol};
use crate::wire::{Cells, Numbers, Reader, Section, array_at, byte_at};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

layout! {
    /// Words are numbered from 1, the preferred first.
    pub struct Trie<'a> {
        /// The guard before each word and that after it, as in [`Positions`](super::Positions). It is
        /// empty if both always hold.
        pub guards: &'a [u8] as Section,
        /// For each symbol, its kind when behind × 16 + its kind when ahead.
        pub kinds: &'a [u8] as Section,
        /// The root, and then other [`Node`]s and the numbers of words, in four bytes each.
        pub cells: &'a [u8] as Section,
        /// For each word, its rule. It may be empty, if there is one.
        pub rules: Cells<'a> as Numbers,
        /// For each word, the next that is the same. It may stop short.
        pub twins: Cells<'a> as Numbers,
    }
}

/// A node of a [`Trie`]: a *base* in 23 bits, a bit for whether a word ends here, and the symbol that
/// leads to it. No two nodes have one base. The number of the word is in the cell at the base, and the
/// child for symbol `s` in that `s + 1` later.
#[derive(Clone, Copy, Debug)]
pub struct Node(u32);

impl Node {
    /// In place of a symbol, in a cell that is no child.
    pub const NO_SYMBOL: u8 = u8::MAX;
    /// The most cells.
    pub const MAX_CELLS: u32 = 1 << 23;

    /// The cell of a node.
    pub const fn cell(base: usize, has_word: bool, symbol: u8) -> u32 {
        (base as u32) << 9 | (has_word as u32) << 8 | symbol as u32
    }

    /// The cell of a word. With zero, it is an unused one.
    pub const fn word_cell(word: usize) -> u32 {
        (word as u32) << 8 | Self::NO_SYMBOL as u32
    }

    #[inline(always)]
    const fn base(self) -> usize {
        (self.0 >> 9) as usize
    }
}

impl<'a> Trie<'a> {
    /// A view of `table`.
    #[inline]
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    #[inline(always)]
    const fn cell(&self, index: usize) -> u32 {
        u32::from_le_bytes(*array_at(self.cells, index.wrapping_mul(4)))
    }

    /// The node of the empty string.
    #[inline(always)]
    pub const fn root(&self) -> Node {
        Node(self.cell(0))
    }

    /// The node after `symbol`, if there is one.
    #[inline(always)]
    pub const fn child(&self, node: Node, symbol: Symbol) -> Option<Node> {
        let cell = self.cell(node.base().wrapping_add(symbol).wrapping_add(1));
        if cell as u8 as Symbol == symbol { Some(Node(cell)) } else { None }
    }

    /// The first word that ends at `node`, or zero.
    #[inline(always)]
    pub const fn word(&self, node: Node) -> usize {
        if node.0 & 1 << 8 == 0 { 0 } else { (self.cell(node.base()) >> 8) as usize }
    }

    /// The next word that is the same as `word`, or zero.
    #[inline(always)]
    pub const fn twin(&self, word: usize) -> usize {
        let twin = self.twins.get(word);
        if twin > word { twin } else { 0 }
    }

    /// The label of the rule that `word` belongs to.
    #[inline(always)]
    pub const fn label(&self, word: usize) -> Label {
        self.rules.get(word).wrapping_add(1)
    }

    /// Whether there is a condition on what surrounds a word.
    #[inline(always)]
    pub const fn has_guards(&self) -> bool {
        !self.guards.is_empty()
    }

    /// Whether a word may start, or else end, between two symbols. `None` is the edge of the input.
    #[inline(always)]
    pub const fn holds(
        &self,
        is_start: bool,
        behind: Option<Symbol>,
        ahead: Option<Symbol>,
    ) -> bool {
        let behind = if let Some(symbol) = behind { byte_at(self.kinds, symbol) >> 4 } else { 0 };
        let ahead = if let Some(symbol) = ahead { byte_at(self.kinds, symbol) & 7 } else { 0 };
        byte_at(self.guards, if is_start { 0 } else { 8 } | behind as usize) >> ahead & 1 != 0
    }
}

#[cfg(feature = "validate")]
impl Trie<'_> {
    /// Checks every node, given the symbols of its alphabet.
    pub fn check(&self, symbols: &[Symbol], rules: usize) -> Result<(), Invalid> {
        let last = symbols.iter().copied().max().unwrap_or(0);
        ensure(
            last < Node::NO_SYMBOL.into() && (!self.has_guards() || last < self.kinds.len()),
            "each symbol fits a cell",
        )?;
        ensure(self.rules.iter().all(|rule| rule < rules), "each label is a rule")?;
        let (mut is_taken, mut stack) =
            (alloc::vec![false; self.cells.len() / 4], alloc::vec![self.root()]);
        while let Some(node) = stack.pop() {
            ensure(node.base() + last + 1 < is_taken.len(), "each node has room for its children")?;
            ensure(
                !core::mem::replace(&mut is_taken[node.base()], true),
                "no two nodes have one base",
            )?;
            stack.extend(symbols.iter().filter_map(|&symbol| self.child(node, symbol)));
        }
        Ok(())
    }
}
