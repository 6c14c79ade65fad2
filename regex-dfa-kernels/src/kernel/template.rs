//! Checking a short input against templates: sixteen bytes at once by vectors, or eight by SWAR.

use regex_dfa_format::kernels::Template;
use regex_dfa_format::wire::{array_at, byte_at};

use crate::simd::{Cpu, between};

const TOPS: u64 = 0x8080_8080_8080_8080;

/// Whether `input` matches a table that has few lengths. Each gets code of its own, which reads no more than
/// it has.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn matches_by_length(table: &Template, input: &[u8], cpu: Cpu) -> bool {
    unrolled!(NUMBER in [0, 1, 2] => {
        let len = usize::from(byte_at(table.few, NUMBER));
        if len >= 4 && input.len() == len {
            return any_fits(table, input, (len, len), cpu);
        }
    });
    false
}

/// Whether `input` matches, given that no length below `least`, at least 4, does. Reads overlap
/// rather than pass the end, so that their number can be fixed.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn matches(table: &Template, input: &[u8], least: usize, cpu: Cpu) -> bool {
    input.len() >= least.max(4)
        && any_fits(table, input, (least, table.width), cpu)
            & (byte_at(table.lengths, input.len()) != 0)
}

/// Whether an input that has one of some `lengths` fits any template.
#[cfg_attr(not(debug_assertions), inline(always))]
fn any_fits(table: &Template, input: &[u8], lengths: (usize, usize), cpu: Cpu) -> bool {
    let mut any = false;
    unrolled!(NUMBER in [0, 1, 2, 3, 4, 5] => if NUMBER < table.templates {
        let wide = if cpu > Cpu::Portable { fits_by_vectors(table, NUMBER, input, lengths) } else { None };
        any |= if let Some(fits) = wide { fits } else { fits(table, NUMBER, input, lengths) };
    });
    any
}

/// Whether each byte is in the class that template `number` has for its place.
#[cfg_attr(not(debug_assertions), inline(always))]
fn fits(table: &Template, number: usize, input: &[u8], (least, most): (usize, usize)) -> bool {
    let mut all = TOPS;
    if least >= 8 {
        let last = input.len() - 8;
        for word in 0..most.div_ceil(8) {
            let at = last.min(8 * word);
            all &= inside(table, number, input, |bytes, from| {
                u64::from_le_bytes(*array_at(bytes, from + at))
            });
        }
    } else {
        let last = input.len() - 4;
        for word in 0..most.div_ceil(8) {
            let halves = [last.min(8 * word), last.min(8 * word + 4)];
            all &= inside(table, number, input, |bytes, from| {
                let half = |at| u64::from(u32::from_le_bytes(*array_at(bytes, from + at)));
                half(halves[0]) | half(halves[1]) << 32
            });
        }
    }
    all == TOPS
}

/// The same, unless the input may be too short or there are no vectors.
#[cfg_attr(not(debug_assertions), inline(always))]
fn fits_by_vectors(
    table: &Template,
    number: usize,
    input: &[u8],
    (least, most): (usize, usize),
) -> Option<bool> {
    let (last, mut all) = (input.len().checked_sub(8).filter(|_| least >= 8)?, u16::MAX);
    for vector in 0..most.div_ceil(16) {
        let second = last.min(16 * vector + 8);
        let places =
            [if least >= 16 { second.wrapping_sub(8) } else { last.min(16 * vector) }, second];
        let mut inside = 0;
        unrolled!(RANGE in [0, 1, 2, 3, 4, 5] => if RANGE < table.ranges {
            let (low, high) = table.rows(number, RANGE);
            inside |= between(words(input, 0, places), words(table.addends, low, places), words(table.addends, high, places))?;
        });
        all &= inside;
    }
    Some(all == u16::MAX)
}

/// The eight `bytes` at each of two `places` of the row that starts `from` there.
#[inline(always)]
fn words(bytes: &[u8], from: usize, [first, second]: [usize; 2]) -> [u64; 2] {
    [
        u64::from_le_bytes(*array_at(bytes, from + first)),
        u64::from_le_bytes(*array_at(bytes, from + second)),
    ]
}

/// A top bit for each byte that is in its place's class. `word` picks the same eight places from the
/// input and from each row of addends.
#[cfg_attr(not(debug_assertions), inline(always))]
fn inside(
    table: &Template,
    number: usize,
    input: &[u8],
    word: impl Fn(&[u8], usize) -> u64,
) -> u64 {
    let (bytes, mut inside) = (word(input, 0), 0);
    unrolled!(RANGE in [0, 1, 2, 3, 4, 5] => if RANGE < table.ranges {
        let (low, high) = table.rows(number, RANGE);
        inside |= bytes.wrapping_add(word(table.addends, low)) & !bytes.wrapping_add(word(table.addends, high));
    });
    inside & !bytes
}
