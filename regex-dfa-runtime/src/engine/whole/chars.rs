//! Text in which characters of several lengths mix, with no branch on which comes next.
//!
//! A mask says where each character of a window starts, so that none waits for the one before it.
//! Where some have three bytes, a table by first byte says how to check and decode each.

use regex_dfa_format::automata::CharMap;
use regex_dfa_format::wire::{Cells, array_at, chunk_at};
use regex_dfa_macro::specialize;

use super::{Matcher, Place};

/// How to read a character from the little-endian word that starts with its first byte.
#[derive(Clone, Copy)]
struct Shape {
    /// It is valid if the bits in `checked` are `expected`.
    checked: u32,
    expected: u32,
    /// Its block of 64 is `block` plus the second byte's bits in `middle`.
    block: u16,
    middle: u8,
    /// The offset of its last byte.
    last: u8,
}

static SHAPES: [Shape; 256] = {
    let mut shapes = [Shape { checked: 0, expected: 1, block: 0, middle: 0, last: 0 }; 256];
    let mut lead = 0;
    while lead < 0xF0 {
        let three = (lead & 0xF) << 6;
        let (checked, expected, block, middle, last) = match lead {
            ..0x80 => (0, 0, lead >> 6, 0, 0),
            0x80..0xC2 => (0, 1, 0, 0, 0),
            0xC2..0xE0 => (0xC000, 0x8000, lead & 0x1F, 0, 1),
            // Neither overlong, nor a surrogate.
            0xE0 => (0xC0_E000, 0x80_A000, three, 0x3F, 2),
            0xED => (0xC0_E000, 0x80_8000, three, 0x3F, 2),
            _ => (0xC0_C000, 0x80_8000, three, 0x3F, 2),
        };
        shapes[lead as usize] = Shape { checked, expected, block, middle, last };
        lead += 1;
    }
    shapes
};

/// A bit for each of 64 bytes: the lowest of that byte in what `flags` makes of its word.
#[inline(always)]
fn bits_of(window: &[u8; 68], flags: impl Fn(u64) -> u64) -> u64 {
    let mut bits = 0;
    for at in (0..64).step_by(8) {
        let lowest = flags(u64::from_le_bytes(*array_at(window, at))) & 0x0101_0101_0101_0101;
        bits |= lowest.wrapping_mul(0x0102_0408_1020_4080) >> 56 << at;
    }
    bits
}

impl Matcher<'_> {
    /// Runs to about `until` over characters of one byte or two. For each first byte, `offsets` has the
    /// place in the character map of its symbol, or of its block's.
    #[specialize]
    pub(super) fn run_narrow_chars(
        &self,
        chars: &CharMap,
        offsets: &Cells,
        mut place: Place,
        input: &[u8],
        until: usize,
    ) -> Place {
        while let Some(window) = chunk_at::<68>(input, place.at).filter(|_| place.at < until) {
            let mut starts = !(bits_of(window, |word| word >> 7 & word >> 6) << 1);
            // The window holds at least this many, and a fixed count is never mispredicted.
            for _ in 0..32 {
                let at = (starts | 1 << 63).trailing_zeros() as usize;
                let (first, second) = (window[at], window[at + 1]);
                let within = usize::from((second ^ 0x80) & (first as i8 >> 7) as u8);
                let (Some(&symbol), ..64) =
                    (chars.blocks.get(offsets.get(first.into()) + within), within)
                else {
                    return Place { at: place.at + at, ..place };
                };
                place.state = self.table.rows.next(place.state, symbol.into());
                starts &= starts.wrapping_sub(1);
            }
            place.at += starts.trailing_zeros() as usize;
        }
        place
    }

    /// Runs over up to 64 bytes, stopping early at a character of four or at invalid UTF-8.
    #[specialize]
    pub(super) fn run_chars(&self, chars: &CharMap, place: Place, input: &[u8]) -> Place {
        let Some(window) = chunk_at::<68>(input, place.at) else { return place };
        let mut starts = bits_of(window, |word| !word >> 7 | word >> 6);
        let (mut state, mut end) = (place.state, 0);
        while starts != 0 {
            let at = starts.trailing_zeros() as usize % 64;
            let word = u32::from_le_bytes(*array_at(window, at));
            let shape = &SHAPES[usize::from(window[at])];
            if at != end || word & shape.checked != shape.expected {
                break;
            }
            let block = usize::from(shape.block) | usize::from(window[at + 1] & shape.middle);
            let last = at + usize::from(shape.last % 4);
            state = self.table.rows.next(state, chars.in_block(block, window[last]));
            (end, starts) = (last + 1, starts & (starts - 1));
        }
        Place { state, at: place.at + end }
    }
}
