//! Passing a run of bytes in generated code.
//!
//! Such runs are a few bytes long, too short to pay for choosing instructions at run time. So this
//! uses only what every processor of the target has, and compares with constant ranges.

use regex_dfa_format::kernels::ByteSet;
use regex_dfa_format::wire::chunk_at;

use super::skip;
use crate::simd::{Cpu, in_ranges};

/// The first place from `at` whose byte is in none of `ranges`, or if `negated` is in one. No
/// range may have all 256 bytes.
#[inline(always)]
pub fn pass_run(input: &[u8], mut at: usize, ranges: &[[u8; 2]], negated: bool) -> usize {
    while let Some(inside) =
        chunk_at(input, at).and_then(|chunk| in_ranges(chunk, ranges.as_flattened()))
    {
        let stops = if negated { inside } else { !inside };
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += 16;
    }
    pass_bytes(input, at, ranges, negated)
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
