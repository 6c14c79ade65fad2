//! Passing a run of bytes in generated code, by comparing 16 bytes at once with constant ranges.
//!
//! For `[a-z0-9]*` on `x86_64…`, the comparisons give the bits 1, 1, 1, 0, 1, 1, …, and the first 0 ends the run.
//!
//! Most runs are a few bytes long, too short to pay for choosing instructions at run time. So this
//! uses only those that every processor of the target has.

use regex_dfa_format::kernels::ByteSet;
use regex_dfa_format::wire::{byte_at, chunk_at};

use super::skip;
use crate::simd::{Cpu, in_ranges};

/// The first offset from `at` whose byte is outside `ranges`, or inside them if `negated`. No range may have all 256
/// bytes.
///
/// Only the test of one vector is inlined. `rest` finishes a longer run, or one near the end of the input.
#[inline(always)]
pub fn pass_run(
    input: &[u8],
    at: usize,
    ranges: &[[u8; 2]],
    negated: bool,
    rest: impl Fn(&[u8], usize) -> usize,
) -> usize {
    #[cold]
    #[inline(never)]
    fn out_of_line(rest: impl Fn(&[u8], usize) -> usize, input: &[u8], at: usize) -> usize {
        rest(input, at)
    }
    let chunk = input.get(at..at.wrapping_add(16)).and_then(|chunk| chunk.first_chunk());
    let Some(inside) = chunk.and_then(|chunk| in_ranges(chunk, ranges.as_flattened())) else {
        return out_of_line(rest, input, at);
    };
    match if negated { inside } else { !inside } {
        0 => out_of_line(rest, input, at + 16),
        stops => at + stops.trailing_zeros() as usize,
    }
}

#[inline(never)]
fn pass_long(set: ByteSet, input: &[u8], at: usize) -> usize {
    skip::span(set, input, at, Cpu::Wide)
}

#[inline(always)]
fn pass_bytes(input: &[u8], mut at: usize, ranges: &[[u8; 2]], negated: bool) -> usize {
    let is_inside = |byte: &u8| ranges.iter().any(|&[first, last]| (first..=last).contains(byte));
    while input.get(at).is_some_and(|byte| is_inside(byte) != negated) {
        at += 1;
    }
    at
}

/// The length at which a run is handed to the widest vectors, whose choice at run time costs a call. It must be a
/// multiple of 16. Four vectors is an estimate, not a timing.
const LONG: usize = 64;

/// [`pass_run`] for runs and inputs of any length. The last vector of an input overlaps the one before it. Given the
/// `set` of the bytes to pass, this hands a long run to wider vectors.
#[inline(always)]
pub fn pass_field(
    input: &[u8],
    mut at: usize,
    ranges: &[[u8; 2]],
    negated: bool,
    set: Option<&[u8; ByteSet::SIZE]>,
) -> usize {
    let start = at;
    while let Some(last) = input.len().checked_sub(16) {
        let base = at.min(last);
        let Some(inside) =
            chunk_at(input, base).and_then(|chunk| in_ranges(chunk, ranges.as_flattened()))
        else {
            break;
        };
        let stops =
            u32::from(if negated { inside } else { !inside }) | u32::from(base == last) << 16;
        let stops = stops.wrapping_shr((at - base) as u32);
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += 16;
        if let Some(set) = set.filter(|_| at - start == LONG) {
            return pass_long(ByteSet(set), input, at);
        }
    }
    pass_bytes(input, at, ranges, negated)
}

/// Passes up to 20 bytes from `at` that are in `ranges`. `is_blank` is the same set, with a flag for each byte.
///
/// Most tokens have a few blanks before them, in a pattern that a processor learns. So the first four are passed
/// by branches: later loads need not wait for a predicted branch, as they must for the result of a vector.
#[inline(always)]
pub fn pass_blanks(input: &[u8], at: usize, ranges: &[[u8; 2]], is_blank: &[u8; 256]) -> usize {
    let Some(few) = input.get(at..at.wrapping_add(4)) else { return at };
    unrolled!(N in [0, 1, 2, 3] => if is_blank[usize::from(byte_at(few, N))] == 0 { return at + N });
    pass_run(input, at + 4, ranges, false, |_, at| at)
}
