//! From a character beyond ASCII to its symbol.

use super::{CharRuns, Pages, Symbol};
#[cfg(feature = "validate")]
use crate::wire::Invalid;
use crate::wire::{Byte, Reader, Section};

tags! {
    /// What may start or end with a byte above 0x7F, as a Unicode word boundary sees it.
    pub enum WideKind {
        /// No character.
        Invalid,
        /// A word character.
        Word,
        /// Another character.
        Other,
    }
}

layout! {
    /// The symbol of each character; for bytes in context, its [`WideKind`].
    pub struct CharMap<'a> {
        /// For characters, the symbol of invalid UTF-8. For bytes in context, how many symbols lie
        /// between one context and the next.
        pub special: u8 as Byte,
        /// For each symbol, that of a stray continuation byte after it. Empty unless a Unicode word
        /// boundary could tell.
        pub strays: &'a [u8] as Section,
        /// The quick way to the commoner characters. It may be empty.
        pub pages: Pages<'a> as Pages,
        /// All characters.
        pub runs: CharRuns<'a> as CharRuns,
    }
}

impl<'a> CharMap<'a> {
    /// A view of `table`.
    #[inline]
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// The symbol of a code point beyond ASCII.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn symbol(&self, code: u32) -> Symbol {
        if code < self.pages.end() {
            return self.pages.symbol((code >> 8) as usize, code as u8) as Symbol;
        }
        self.runs.symbol(code)
    }

    /// What to add to the symbol of a byte in context.
    #[inline(always)]
    pub const fn context(&self, ahead: Symbol, behind: Symbol) -> Symbol {
        (WideKind::ALL.len() * ahead + behind).wrapping_mul(self.special as Symbol)
    }
}

#[cfg(feature = "validate")]
impl CharMap<'_> {
    /// Checks its runs and pages, and returns the values that it gives, with repeats.
    pub fn check(&self) -> Result<alloc::vec::Vec<u8>, Invalid> {
        Ok([&self.runs.check()?, &self.pages.check()?, self.strays].concat())
    }
}
