//! From a character beyond ASCII to its symbol.

use super::{CharRuns, Pages, Symbol};
#[cfg(feature = "write")]
use super::{PerlSets, char_runs::Records};
#[cfg(feature = "validate")]
use crate::wire::Invalid;
use crate::wire::{Byte, Reader, Section};
#[cfg(feature = "write")]
use crate::wire::{Bytes, bytes};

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

/// What a [`CharMap`] is made from.
#[cfg(feature = "write")]
#[derive(Clone, Copy, Debug, Default)]
pub struct CharMapSource<'a> {
    /// See [`CharMap::special`].
    pub special: u8,
    /// What the pages give for a surrogate.
    pub invalid: u8,
    /// See [`CharMap::strays`].
    pub strays: &'a [u8],
    /// The first code point and the symbol of each run, from U+0000.
    pub runs: &'a [(u32, u8)],
    /// The shared sets that it may use.
    pub offered: PerlSets,
    /// How many planes of 65,536 code points get pages: 0, 1 or 2. None does if there would be too many.
    pub planes: usize,
}

#[cfg(feature = "write")]
impl CharMapSource<'_> {
    /// The table.
    pub fn encode(self) -> Bytes {
        let Self { special, invalid, strays, runs, offered, planes } = self;
        let records = Records::new(runs, offered);
        let pages = (planes > 0).then(|| Pages::encode(runs, &records, invalid, planes));
        let (pages, runs) = (pages.flatten().unwrap_or_default(), records.encode());
        let (pages, runs) = (Pages::new(&pages), CharRuns::read(&mut Reader(&runs)));
        bytes(|out| CharMap { special, strays, pages, runs }.write(out))
    }
}

#[cfg(feature = "validate")]
impl CharMap<'_> {
    /// Checks its runs and pages, and returns the values that it gives, with repeats.
    pub fn check(&self) -> Result<Bytes, Invalid> {
        Ok([&self.runs.check()?, &self.pages.check()?, self.strays].concat())
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    for planes in 0..=2 {
        let runs = &[(0, 0), (0xE9, 1), (0x450, 0), (0x1F600, 2)];
        let table = CharMapSource { special: 3, runs, planes, ..Default::default() }.encode();
        let map = CharMap::new(&table);
        let symbols = [0xE8, 0xE9, 0x44F, 0x450, 0x1F601].map(|code| map.symbol(code));
        assert_eq!(symbols, [0, 1, 1, 0, 2]);
        assert_eq!((map.special, map.pages.end() as usize), (3, planes << 16));
        assert_eq!(map.check().map(|values| values.into_iter().max()), Ok(Some(2)));
    }
}
