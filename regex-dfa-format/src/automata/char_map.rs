//! From a character beyond ASCII to its symbol.

#[cfg(feature = "write")]
use super::PerlSets;
use super::{CharRuns, Symbol};
use crate::wire::{Byte, Reader, Section, byte_at};
#[cfg(feature = "write")]
use crate::wire::{Bytes, bytes, distinct_rows, spread};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

/// The characters in a block.
const BLOCK: usize = 64;
/// The blocks below U+10000.
const BLOCKS: usize = 0xFFFF / BLOCK + 1;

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
        /// Empty, or a two-level table below U+10000: the number of each block, and then the
        /// distinct blocks.
        pub blocks: &'a [u8] as Section,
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

    /// Where `blocks` has the symbols of `block`.
    #[inline(always)]
    const fn block_start(&self, block: usize) -> usize {
        BLOCKS + BLOCK * byte_at(self.blocks, block) as usize
    }

    /// The symbol of the character in `block` whose last byte is `last`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn in_block(&self, block: usize, last: u8) -> Symbol {
        byte_at(self.blocks, self.block_start(block) + (last & 0x3F) as usize) as Symbol
    }

    /// The symbol of a code point beyond ASCII.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn symbol(&self, code: u32) -> Symbol {
        if !self.blocks.is_empty() && code < 0x1_0000 {
            return self.in_block((code >> 6) as usize, code as u8);
        }
        self.runs.symbol(code)
    }

    /// What to add to the symbol of a byte in context.
    #[inline(always)]
    pub const fn context(&self, ahead: Symbol, behind: Symbol) -> Symbol {
        (WideKind::ALL.len() * ahead + behind).wrapping_mul(self.special as Symbol)
    }
}

#[cfg(feature = "write")]
impl CharMap<'_> {
    /// From the first code point and the symbol of each run from U+0000. It may use the shared sets
    /// that are `offered`. If `quick`, it gets `blocks`, unless they would number over 256.
    pub fn encode(
        special: u8,
        strays: &[u8],
        runs: &[(u32, u8)],
        offered: PerlSets,
        quick: bool,
    ) -> Bytes {
        let blocks = quick.then(|| Self::two_levels(runs)).flatten().unwrap_or_default();
        let runs = CharRuns::encode(runs, offered);
        let runs = CharRuns::read(&mut Reader(&runs));
        bytes(|out| CharMap { special, strays, blocks: &blocks, runs }.write(out))
    }

    fn two_levels(runs: &[(u32, u8)]) -> Option<Bytes> {
        let (mut index, distinct) = distinct_rows(spread(runs, 0x10000).chunks(BLOCK))?;
        index.extend_from_slice(&distinct);
        Some(index)
    }

    /// Checks its runs and blocks, and returns the values that it gives, with repeats.
    #[cfg(feature = "validate")]
    pub fn check(&self) -> Result<Bytes, Invalid> {
        let has_block = |block| self.block_start(block) + BLOCK <= self.blocks.len();
        ensure(self.blocks.is_empty() || (0..BLOCKS).all(has_block), "each block is there")?;
        let others = self.blocks.iter().skip(BLOCKS).chain(self.strays).copied();
        Ok(self.runs.check()?.into_iter().chain(others).collect())
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    for quick in [false, true] {
        let table = CharMap::encode(
            3,
            &[],
            &[(0, 0), (0xE9, 1), (0x450, 0), (0x1F600, 2)],
            PerlSets(0),
            quick,
        );
        let map = CharMap::new(&table);
        assert_eq!(
            [0xE8, 0xE9, 0x44F, 0x450, 0x1F601].map(|code| map.symbol(code)),
            [0, 1, 1, 0, 2]
        );
        assert_eq!(
            (
                map.special,
                map.check().map(|values| values.into_iter().max()),
                !map.blocks.is_empty()
            ),
            (3, Ok(Some(2)), quick)
        );
    }
}
