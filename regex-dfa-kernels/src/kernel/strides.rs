//! Running a DFA two or four bytes to a step, by its [`Strides`].

use regex_dfa_format::automata::{CharMap, DEAD};
use regex_dfa_format::kernels::{High, Strides};
use regex_dfa_format::wire::array_at;

use super::paging;
use crate::simd::{Cpu, Permuting, PermutingJob, run_permuting};

/// The most bytes that one load takes of a short input.
const FEW: usize = 32;

/// A table, with the parts of its header that shape a kernel.
#[derive(Clone, Copy)]
struct Kernel<'a, P> {
    simd: P,
    table: &'a Strides<'a>,
    width: usize,
    stride: usize,
}

impl<P: Permuting> Kernel<'_, P> {
    /// The offsets of the columns for the `wanted` of `bytes`. Unless it `reads_high` bytes, it has none of those.
    #[inline(always)]
    fn find(self, bytes: P::Vector, wanted: u64, reads_high: bool) -> P::Vector {
        let Self { simd, table, .. } = self;
        let high = if reads_high { simd.high_bits(bytes) } else { 0 };
        let mut symbols = simd.look_up(array_at(table.symbols, 0), bytes, wanted & !high);
        if reads_high {
            symbols = simd.or(symbols, simd.look_up(array_at(table.symbols, 128), bytes, high));
        }
        self.offsets(symbols)
    }

    /// The offsets of the columns for `symbols`.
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

    /// `states` after those steps of `offsets` that are for a range of `bytes`.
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

    /// `states` after up to [`FEW`] of `input`, which has no more than `most`. It is `None` at a byte above
    /// ASCII, unless it `reads_high` ones.
    #[inline(always)]
    fn few(
        self,
        mut states: P::Vector,
        input: &[u8],
        most: usize,
        reads_high: bool,
    ) -> Option<P::Vector> {
        let (bytes, wanted) = self.simd.load_few(input, FEW);
        if !reads_high && self.simd.high_bits(bytes) != 0 {
            return None;
        }
        let offsets = self.find(bytes, wanted, reads_high);
        // Eight steps take less time than a branch on the length that is guessed wrong.
        let sure = most.min(8 * self.stride);
        states = self.walk(states, offsets, 0..sure);
        if sure < most.min(FEW) && input.len() > sure {
            states = self.walk(states, offsets, sure..most.min(FEW));
        }
        Some(states)
    }
}

/// Whether `input` matches, if it can tell. It has no more than `most` bytes.
#[inline(always)]
pub(crate) fn matches(
    simd: impl Permuting,
    table: &Strides,
    mut input: &[u8],
    most: usize,
) -> Option<bool> {
    let kernel = Kernel { simd, table, width: table.width, stride: table.stride };
    let mut states = simd.splat(table.start as u8);
    loop {
        let Some(after) = kernel.few(states, input, most, table.high == High::Read) else {
            return (table.high == High::Dead).then_some(false);
        };
        match input.get(FEW..) {
            Some(rest @ [_, ..]) if most > FEW => (states, input) = (after, rest),
            _ => return Some(usize::from(simd.first(after)) >= table.first_accepting),
        }
    }
}

/// The state after some of `input`, and how many bytes that is: each whole vector, unless the table stops at
/// a byte above ASCII. `WIDTH` and `STRIDE` are those of the table.
#[inline]
pub(crate) fn advance<const WIDTH: usize, const STRIDE: usize>(
    table: &Strides,
    state: usize,
    input: &[u8],
    cpu: Cpu,
) -> Option<(usize, usize)> {
    run_permuting(Long::<WIDTH, STRIDE> { table, state, input }, cpu).flatten()
}

/// The state after `input`, by a table for [`High::Chars`], and how many bytes that is: all but those of a last
/// character that is cut short.
#[inline(always)]
pub(crate) fn advance_chars(
    simd: impl Permuting,
    table: &Strides,
    chars: &CharMap,
    state: usize,
    input: &[u8],
) -> Option<(usize, usize)> {
    let kernel = Kernel { simd, table, width: table.width, stride: table.stride };
    let (mut states, mut rest) = (simd.splat(table.state(state)?), input);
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
        states = kernel.walk(states, offsets, 0..FEW);
        if available > FEW {
            states = kernel.walk(states, offsets, FEW..64);
        }
        rest = rest.get(len..).unwrap_or_default();
    }
    Some((table.name(simd.first(states)), input.len() - rest.len()))
}

struct Long<'a, const WIDTH: usize, const STRIDE: usize> {
    table: &'a Strides<'a>,
    state: usize,
    input: &'a [u8],
}

impl<const WIDTH: usize, const STRIDE: usize> PermutingJob for Long<'_, WIDTH, STRIDE> {
    type Output = Option<(usize, usize)>;

    #[inline(always)]
    fn run<P: Permuting>(self, simd: P) -> Option<(usize, usize)> {
        let (table, mut input) = (*self.table, self.input);
        let kernel = Kernel { simd, table: &table, width: WIDTH, stride: STRIDE };
        let mut states = simd.splat(table.state(self.state)?);
        let reads_high = matches!(table.high, High::Read | High::Dead);
        while let Some((bytes, rest)) = input.split_first_chunk() {
            let bytes = simd.load(bytes);
            if !reads_high && simd.high_bits(bytes) != 0 {
                break;
            }
            states = kernel.walk(states, kernel.find(bytes, u64::MAX, true), 0..64);
            input = rest;
        }
        Some((table.name(simd.first(states)), self.input.len() - input.len()))
    }
}
