//! From a character beyond ASCII to its symbol.
//!
//! Every map has [`CharRuns`], which are small and are searched by bisection. A map for a hosted target also has
//! [`Pages`], which are larger and take a few loads.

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
        /// If the unit is a character, the symbol of a byte of invalid UTF-8. If it is a byte in context, how many
        /// symbols lie between one context and the next.
        pub special: u8 as Byte,
        /// For the symbol of each character, the symbol of a stray continuation byte that trails the character. It is
        /// empty unless the pattern has a Unicode word boundary, which looks back past such bytes.
        pub strays: &'a [u8] as Section,
        /// The symbols of the first plane or two, by direct lookup. It may be empty.
        pub pages: Pages<'a> as Pages,
        /// The symbols of all characters, by bisection.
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

    /// What to add to the symbol of a byte in context, given the [`WideKind`]s of the characters that start with it
    /// (`ahead`) and end with it (`behind`).
    #[inline(always)]
    pub const fn context(&self, ahead: Symbol, behind: Symbol) -> Symbol {
        (WideKind::ALL.len() * ahead + behind).wrapping_mul(self.special as Symbol)
    }
}

#[cfg(feature = "validate")]
impl CharMap<'_> {
    /// Checks the runs and the pages, and returns the symbols that the map can give, with repeats.
    pub fn check(&self) -> Result<alloc::vec::Vec<u8>, Invalid> {
        Ok([&self.runs.check()?, &self.pages.check()?, self.strays].concat())
    }
}
