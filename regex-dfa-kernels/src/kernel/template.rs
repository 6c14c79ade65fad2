//! Checks a short input against *templates*, which have one class for each offset.
//!
//! There is no DFA: all the bytes are tested at once, 16 by SSE2 vectors or else 8 by SWAR (SIMD within a register).
//! An ASCII byte lies in `low..=high` if adding `0x80 - low` sets its top bit and adding `0x7F - high` does not.
//! Neither sum carries into the next byte, so one addition serves a whole word. For `[0-9]-` on `7-`:
//!
//! | | Offset 0 | Offset 1 | |
//! |---|---|---|---|
//! | The input | `37` | `2D` | |
//! | Plus `0x80 - low` | `87` | `80` | Both top bits are set |
//! | Plus `0x7F - high` | `7D` | `7F` | Neither is, so the input matches |
//!
//! Reads overlap rather than pass the end of the input, so their number does not depend on its length.

use regex_dfa_format::kernels::Template;
use regex_dfa_format::wire::{array_at, byte_at};

use crate::simd::{Cpu, between};

const TOP_BITS: u64 = 0x8080_8080_8080_8080;

/// Whether `input` matches, given that no input shorter than `min_len` does.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn matches(table: &Template, input: &[u8], min_len: usize, cpu: Cpu) -> bool {
    if input.len() < min_len.max(Template::MIN_LEN) {
        return false;
    }
    let mut fits_any = false;
    unrolled!(NUMBER in [0, 1, 2, 3, 4, 5] => if NUMBER < table.templates {
        let by_vectors = if cpu > Cpu::Portable { fits_by_vectors(table, NUMBER, input, min_len) } else { None };
        fits_any |= if let Some(fits) = by_vectors { fits } else { fits_by_swar(table, NUMBER, input, min_len) };
    });
    fits_any & (byte_at(table.lengths, input.len()) != 0)
}

/// Whether each byte of `input` is in the class that template `number` has for its offset.
#[cfg_attr(not(debug_assertions), inline(always))]
fn fits_by_swar(table: &Template, number: usize, input: &[u8], min_len: usize) -> bool {
    let mut all = TOP_BITS;
    if min_len >= 8 {
        let last = input.len() - 8;
        for word in 0..table.width.div_ceil(8) {
            let at = last.min(8 * word);
            all &= in_class(table, number, input, |bytes, row| {
                u64::from_le_bytes(*array_at(bytes, row + at))
            });
        }
    } else {
        // The input may be shorter than a word, so each word is put together from two reads of four bytes.
        let last = input.len() - 4;
        for word in 0..table.width.div_ceil(8) {
            let halves = [last.min(8 * word), last.min(8 * word + 4)];
            all &= in_class(table, number, input, |bytes, row| {
                let half = |at| u64::from(u32::from_le_bytes(*array_at(bytes, row + at)));
                half(halves[0]) | half(halves[1]) << 32
            });
        }
    }
    all == TOP_BITS
}

/// A word in which each byte has its top bit set if the input's byte there is in its class.
///
/// `read(bytes, row)` gives eight bytes of the row that starts at `row`. It picks the same offsets from the input as
/// from each row of addends.
#[cfg_attr(not(debug_assertions), inline(always))]
fn in_class(
    table: &Template,
    number: usize,
    input: &[u8],
    read: impl Fn(&[u8], usize) -> u64,
) -> u64 {
    let (bytes, mut inside) = (read(input, 0), 0);
    unrolled!(RANGE in [0, 1, 2, 3, 4, 5] => if RANGE < table.ranges {
        let (low, high) = table.rows(number, RANGE);
        inside |= bytes.wrapping_add(read(table.addends, low)) & !bytes.wrapping_add(read(table.addends, high));
    });
    inside & !bytes
}

/// What [`fits_by_swar`] tells, 16 bytes at a time. Returns `None` if a match may have fewer than 8 bytes, or if the
/// target has no suitable vectors.
#[cfg_attr(not(debug_assertions), inline(always))]
fn fits_by_vectors(table: &Template, number: usize, input: &[u8], min_len: usize) -> Option<bool> {
    let (last, mut all) = (input.len().checked_sub(8).filter(|_| min_len >= 8)?, u16::MAX);
    for vector in 0..table.width.div_ceil(16) {
        // A vector is two reads of eight bytes. Where they are known to be adjacent, the optimiser makes them one.
        let second = last.min(16 * vector + 8);
        let first = if min_len >= 16 { second.wrapping_sub(8) } else { last.min(16 * vector) };
        let (halves, mut inside) = ([first, second], 0);
        unrolled!(RANGE in [0, 1, 2, 3, 4, 5] => if RANGE < table.ranges {
            let (low, high) = table.rows(number, RANGE);
            let (low, high) = (read_halves(table.addends, low, halves), read_halves(table.addends, high, halves));
            inside |= between(read_halves(input, 0, halves), low, high)?;
        });
        all &= inside;
    }
    Some(all == u16::MAX)
}

/// Eight `bytes` from each of two offsets into the row that starts at `row`.
#[inline(always)]
fn read_halves(bytes: &[u8], row: usize, [first, second]: [usize; 2]) -> [u64; 2] {
    [
        u64::from_le_bytes(*array_at(bytes, row + first)),
        u64::from_le_bytes(*array_at(bytes, row + second)),
    ]
}
