//! Passing a run of bytes in generated code.
//!
//! Such runs are a few bytes long, too short to pay for choosing instructions at run time. So this
//! uses only what every processor of the target has, and compares with constant ranges.

use regex_dfa_format::kernels::ByteSet;
use regex_dfa_format::wire::{byte_at, chunk_at};

use super::skip;
use crate::simd::{Cpu, in_ranges};

/// The first place from `at` whose byte is in none of `ranges`, or if `negated` is in one. No
/// range may have all 256 bytes. Only one vector is in line: `rest` does the same for longer runs, and
/// near the end.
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
    fn apart(rest: impl Fn(&[u8], usize) -> usize, input: &[u8], at: usize) -> usize {
        rest(input, at)
    }
    let chunk = input.get(at..at.wrapping_add(16)).and_then(|chunk| chunk.first_chunk());
    let Some(inside) = chunk.and_then(|chunk| in_ranges(chunk, ranges.as_flattened())) else {
        return apart(rest, input, at);
    };
    match if negated { inside } else { !inside } {
        0 => apart(rest, input, at + 16),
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

/// The bytes of a run after which the widest vectors are worth a call.
const LONG: usize = 64;

/// [`pass_run`] for runs and inputs of any length. It takes their last bytes as a vector too, and hands a
/// long run to wider vectors if it is given the [`ByteSet`] of the bytes to pass.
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

/// Passes some bytes from `at` that are in `ranges`. `is_blank` has them too, as a byte for each.
///
/// Most tokens have a few blanks before them, in a pattern that a processor learns. So those are passed by
/// branches, on which no later load must wait as it would for a vector.
#[inline(always)]
pub fn pass_blanks(input: &[u8], at: usize, ranges: &[[u8; 2]], is_blank: &[u8; 256]) -> usize {
    let Some(few) = input.get(at..at.wrapping_add(4)) else { return at };
    unrolled!(N in [0, 1, 2, 3] => if is_blank[usize::from(byte_at(few, N))] == 0 { return at + N });
    pass_run(input, at + 4, ranges, false, |_, at| at)
}
