//! Runs a DFA two or four bytes to a step, with AVX-512: a *multi-stride* DFA.
//!
//! A piece of input maps each state to a next state. With up to 64 states that map, a *column*, fits a vector, and a
//! step is one byte permutation. For `(ab)*`, with the states dead, even and odd:
//!
//! | Input | Column |
//! |---|---|
//! | `a` | dead, odd, dead |
//! | `b` | dead, dead, even |
//! | `ab` | dead, even, dead |
//!
//! The table has a column for every two or four symbols in a row. Vectors also work out which columns 64 bytes of
//! input call for, all at once; [`Strides`] shows how.

use regex_dfa_format::automata::{CharMap, DEAD};
use regex_dfa_format::kernels::{High, Strides};
use regex_dfa_format::wire::array_at;

use super::paging;
use crate::simd::{Cpu, Permuting, PermutingJob, run_permuting};

/// The bytes of a short input that one load takes.
const HALF_VECTOR: usize = 32;

/// A table, with the two fields of its header that should be constants wherever the code is inlined.
#[derive(Clone, Copy)]
struct Kernel<'a, P> {
    simd: P,
    table: &'a Strides<'a>,
    width: usize,
    stride: usize,
}

impl<P: Permuting> Kernel<'_, P> {
    /// The offset in the table of the column for each step through `bytes`. A byte whose bit is not in `wanted`
    /// changes no state. Unless `reads_high` is set, all the bytes must be ASCII.
    #[inline(always)]
    fn offsets_of_bytes(self, bytes: P::Vector, wanted: u64, reads_high: bool) -> P::Vector {
        let Self { simd, table, .. } = self;
        let high = if reads_high { simd.high_bits(bytes) } else { 0 };
        let mut symbols = simd.look_up(array_at(table.symbols, 0), bytes, wanted & !high);
        if reads_high {
            symbols = simd.or(symbols, simd.look_up(array_at(table.symbols, 128), bytes, high));
        }
        self.offsets(symbols)
    }

    /// The offset in the table of the column for each step through `symbols`.
    #[inline(always)]
    fn offsets(self, symbols: P::Vector) -> P::Vector {
        let Self { simd, table, width, stride } = self;
        let pairs = simd.join_bytes(symbols, table.symbol_count as u8);
        if stride == 2 {
            simd.scale_words(pairs, width as u16)
        } else {
            let classes = simd.look_up(array_at(table.classes, 0), pairs, u64::MAX / 3);
            simd.join_words(classes, [width as u16, width.wrapping_mul(table.class_count) as u16])
        }
    }

    /// Moves `states` through the steps of `offsets` that cover the range `bytes` of the vector.
    #[inline(always)]
    fn walk(
        self,
        states: P::Vector,
        offsets: P::Vector,
        bytes: core::ops::Range<usize>,
    ) -> P::Vector {
        let stride = if self.stride == 2 { 2 } else { 4 };
        let steps = bytes.start / stride..bytes.end.div_ceil(stride);
        self.simd.walk(states, offsets, steps, self.table.columns, self.width)
    }

    /// Moves `states` through the first [`HALF_VECTOR`] bytes of an `input` of at most `max_len`. Returns `None` if
    /// those bytes are not ASCII, unless `reads_high` is set.
    #[inline(always)]
    fn walk_half_vector(
        self,
        mut states: P::Vector,
        input: &[u8],
        max_len: usize,
        reads_high: bool,
    ) -> Option<P::Vector> {
        let (bytes, wanted) = self.simd.load_few(input, HALF_VECTOR);
        if !reads_high && self.simd.high_bits(bytes) != 0 {
            return None;
        }
        let offsets = self.offsets_of_bytes(bytes, wanted, reads_high);
        // Eight steps are always taken, as they cost less than a mispredicted branch on the length.
        let always = max_len.min(8 * self.stride);
        states = self.walk(states, offsets, 0..always);
        if always < max_len.min(HALF_VECTOR) && input.len() > always {
            states = self.walk(states, offsets, always..max_len.min(HALF_VECTOR));
        }
        Some(states)
    }
}

/// Whether an `input` of at most `max_len` bytes matches. Returns `None` if it has a byte above ASCII that the table
/// cannot judge.
#[inline(always)]
pub(crate) fn matches(
    simd: impl Permuting,
    table: &Strides,
    mut input: &[u8],
    max_len: usize,
) -> Option<bool> {
    let kernel = Kernel { simd, table, width: table.width, stride: table.stride };
    let mut states = simd.splat(table.start as u8);
    loop {
        let Some(after) = kernel.walk_half_vector(states, input, max_len, table.high == High::Read)
        else {
            return (table.high == High::Dead).then_some(false);
        };
        match input.get(HALF_VECTOR..) {
            Some(rest @ [_, ..]) if max_len > HALF_VECTOR => (states, input) = (after, rest),
            _ => return Some(usize::from(simd.first(after)) >= table.first_accepting),
        }
    }
}

/// Takes each whole vector of `input`, up to the first with a byte above ASCII if the table cannot read those. Returns
/// the state then and the number of bytes taken, or `None` without AVX-512 or if the table lacks `state`.
///
/// `WIDTH` and `STRIDE` must be the table's.
#[inline]
pub(crate) fn advance<const WIDTH: usize, const STRIDE: usize>(
    table: &Strides,
    state: usize,
    input: &[u8],
    cpu: Cpu,
) -> Option<(usize, usize)> {
    run_permuting(LongJob::<WIDTH, STRIDE> { table, state, input }, cpu).flatten()
}

/// Takes all of `input` but a last character that is cut short, by a table for [`High::Chars`]. Returns the state then
/// and the number of bytes taken, or `None` if the table lacks `state`.
#[inline(always)]
pub(crate) fn advance_chars(
    simd: impl Permuting,
    table: &Strides,
    chars: &CharMap,
    state: usize,
    input: &[u8],
) -> Option<(usize, usize)> {
    let kernel = Kernel { simd, table, width: table.width, stride: table.stride };
    let (mut states, mut rest) = (simd.splat(table.own_state(state)?), input);
    while !rest.is_empty() {
        let (bytes, loaded) = simd.load_few(rest, 64);
        let high = simd.high_bits(bytes);
        let mut symbols = simd.look_up(array_at(table.symbols, 0), bytes, loaded & !high);
        let (available, mut len) = (rest.len(), rest.len().min(64));
        if high != 0 {
            let Some(wide) = paging::wide(simd, chars, rest, (bytes, loaded)) else {
                return Some((DEAD, input.len()));
            };
            let Some(last) = (loaded & !high | wide.ends).checked_ilog2() else { break };
            symbols = simd
                .or(symbols, simd.look_up(array_at(table.symbols, 128), wide.symbols, wide.ends));
            len = last as usize + 1;
        }
        let offsets = kernel.offsets(symbols);
        states = kernel.walk(states, offsets, 0..HALF_VECTOR);
        if available > HALF_VECTOR {
            states = kernel.walk(states, offsets, HALF_VECTOR..64);
        }
        rest = rest.get(len..).unwrap_or_default();
    }
    Some((table.dfa_state(simd.first(states)), input.len() - rest.len()))
}

struct LongJob<'a, const WIDTH: usize, const STRIDE: usize> {
    table: &'a Strides<'a>,
    state: usize,
    input: &'a [u8],
}

impl<const WIDTH: usize, const STRIDE: usize> PermutingJob for LongJob<'_, WIDTH, STRIDE> {
    type Output = Option<(usize, usize)>;

    #[inline(always)]
    fn run<P: Permuting>(self, simd: P) -> Option<(usize, usize)> {
        let (table, mut input) = (*self.table, self.input);
        let kernel = Kernel { simd, table: &table, width: WIDTH, stride: STRIDE };
        let mut states = simd.splat(table.own_state(self.state)?);
        let reads_high = matches!(table.high, High::Read | High::Dead);
        while let Some((bytes, rest)) = input.split_first_chunk() {
            let bytes = simd.load(bytes);
            if !reads_high && simd.high_bits(bytes) != 0 {
                break;
            }
            states = kernel.walk(states, kernel.offsets_of_bytes(bytes, u64::MAX, true), 0..64);
            input = rest;
        }
        Some((table.dfa_state(simd.first(states)), self.input.len() - input.len()))
    }
}
