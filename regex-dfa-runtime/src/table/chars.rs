//! The symbols of characters beyond ASCII.

use regex_dfa_macro::specialize;

use super::{Reader, Step, Symbol, array_at, byte_at, chunk_at};
use crate::utf8::{self, is_continuation};

/// The number of 64-character blocks below U+10000.
const BLOCKS: usize = 1024;

/// One byte (see `special`), a section of `strays`, a section of `blocks`, and `runs`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CharMap<'a> {
    /// For characters, the symbol of invalid UTF-8. For bytes in context, how many symbols lie
    /// between one context and the next.
    special: u8,
    /// For each symbol, that of a stray continuation byte after it. Empty unless a Unicode word
    /// boundary could tell.
    pub(super) strays: &'a [u8],
    /// Empty, or the number of each block and then the distinct blocks, a symbol per character.
    pub(crate) blocks: &'a [u8],
    /// A `u32` for each run of characters with one symbol: its first code point × 256 + the symbol.
    runs: &'a [u8],
}

impl<'a> CharMap<'a> {
    #[specialize]
    pub(super) const fn new(section: &'a [u8]) -> Self {
        let mut table = Reader(section);
        Self {
            special: table.byte(),
            strays: table.section(),
            blocks: table.section(),
            runs: table.0,
        }
    }

    #[specialize]
    pub(super) const fn invalid(&self) -> Symbol {
        self.special as Symbol
    }

    /// The character of several bytes that starts at `at`, if a valid one does.
    #[specialize]
    pub(super) const fn read(&self, input: &[u8], at: usize) -> Option<Step> {
        if !self.blocks.is_empty() {
            if let Some(&[lead @ 0xC2..=0xDF, last]) = chunk_at(input, at) {
                if is_continuation(last) {
                    return Some(Step {
                        symbol: self.in_block((lead & 0x1F) as usize, last),
                        len: 2,
                    });
                }
            }
            if let Some(&[lead @ 0xE0..=0xEF, middle, last]) = chunk_at(input, at) {
                let block = ((lead & 0xF) as usize) << 6 | (middle & 0x3F) as usize;
                // Blocks below 0x20 would be overlong, and 0x360 to 0x37F surrogates.
                if is_continuation(middle)
                    && is_continuation(last)
                    && !matches!(block >> 5, 0 | 0x1B)
                {
                    return Some(Step { symbol: self.in_block(block, last), len: 3 });
                }
            }
        }
        decode_and_search(self.runs, input, at)
    }

    /// The symbol of the character in `block` whose last byte is `last`.
    #[specialize]
    pub(crate) const fn in_block(&self, block: usize, last: u8) -> Symbol {
        let start = BLOCKS + 64 * byte_at(self.blocks, block) as usize;
        byte_at(self.blocks, start + (last & 0x3F) as usize) as Symbol
    }

    #[specialize]
    pub(super) const fn symbol(&self, code: u32) -> Symbol {
        if !self.blocks.is_empty() && code < 0x1_0000 {
            return self.in_block((code >> 6) as usize, code as u8);
        }
        run(self.runs, run_of(self.runs, code)) as u8 as Symbol
    }

    /// What to add to the symbol of the byte at `at`. The map gives 1 for a word character and 2
    /// for another; 0 stands for none.
    #[inline]
    pub(super) const fn context(&self, input: &[u8], at: usize) -> Symbol {
        let ahead = match utf8::decode(input, at) {
            Some(decoded) => self.symbol(decoded.code),
            None => 0,
        };
        let behind = match utf8::decode_before(input, at + 1) {
            Some((decoded, _)) => self.symbol(decoded.code),
            None => 0,
        };
        (3 * ahead + behind).wrapping_mul(self.special as Symbol)
    }

    /// The symbols of the characters from `first` to `last`, perhaps with repeats.
    #[inline]
    pub(crate) fn symbols_between(&self, first: u32, last: u32) -> impl Iterator<Item = Symbol> {
        let runs = self.runs;
        (run_of(runs, first)..run_of(runs, last) + 1)
            .map(move |index| run(runs, index) as u8 as Symbol)
    }
}

#[inline]
const fn decode_and_search(runs: &[u8], input: &[u8], at: usize) -> Option<Step> {
    let Some(decoded) = utf8::decode(input, at) else { return None };
    Some(Step { symbol: run(runs, run_of(runs, decoded.code)) as u8 as Symbol, len: decoded.len })
}

#[inline(always)]
const fn run(runs: &[u8], index: usize) -> u32 {
    u32::from_le_bytes(*array_at(runs, 4 * index))
}

/// The index of the run that holds `code`, by binary search.
#[inline]
const fn run_of(runs: &[u8], code: u32) -> usize {
    let (mut low, mut count) = (0, runs.len() / 4);
    while count > 1 {
        let half = count / 2;
        if run(runs, low + half) >> 8 <= code {
            low += half;
        }
        count -= half;
    }
    low
}
