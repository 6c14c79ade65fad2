//! Tests that rule out most of the places where a match could be, two vectors at a time.

use regex_dfa_format::kernels::{Buckets, ByteSet, Filter, FilterKind, Masked};
use regex_dfa_format::wire::byte_at;

use super::skip::outsiders;
use super::{Span, hashed};
use crate::simd::{Cpu, Job, Simd, run};

/// Tells while Rust compiles which kernel a filter needs, so that no time goes into building the others.
pub trait Filtering {
    /// The filter's kind and count, or `None` for any.
    const FILTER: Option<(FilterKind, usize)> = None;
}

/// The places from `start` to `end` that passed a filter, a bit each. An iterator keeps them from
/// one search to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Candidates {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) bits: u64,
}

impl Candidates {
    /// The first run of places from `at` that pass, if it is known to end among these.
    #[inline(always)]
    pub(crate) fn run_from(&self, at: usize) -> Option<Span> {
        let bits = self
            .bits
            .checked_shr(at.checked_sub(self.start)?.try_into().ok()?)
            .filter(|&bits| bits != 0)?;
        // Adding the lowest bit carries it to the end of its run.
        let end = at + bits.wrapping_add(bits & bits.wrapping_neg()).trailing_zeros() as usize;
        (end < self.end).then_some(Span { start: at + bits.trailing_zeros() as usize, end })
    }
}

/// The first place from `at` that passes `filter`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn next<F: Filtering>(
    filter: &Filter,
    input: &[u8],
    mut at: usize,
    found: &mut Candidates,
    cpu: Cpu,
) -> Option<usize> {
    if (found.start..found.end).contains(&at) {
        let bits = found.bits.wrapping_shr((at - found.start) as u32);
        if bits != 0 {
            return Some(at + bits.trailing_zeros() as usize);
        }
        at = found.end;
    }
    macro_rules! kinds {
        ($($kind:ident $count:pat => $seek:expr,)*) => {
            match (filter.kind, filter.count) {
                $((FilterKind::$kind, $count) if const { F::FILTER.is_none() || matches!(F::FILTER, Some((FilterKind::$kind, $count))) } => $seek,)*
                _ => return None,
            }
        };
    }
    kinds! {
        Masked 1 => seek::<Masked, 1>(filter, input, at, 1, found, cpu),
        Masked 2 => seek::<Masked, 2>(filter, input, at, 1, found, cpu),
        Masked 3 => seek::<Masked, 3>(filter, input, at, 1, found, cpu),
        Masked 4 => seek::<Masked, 4>(filter, input, at, 1, found, cpu),
        Buckets 1 => seek::<Buckets, 1>(filter, input, at, 1, found, cpu),
        Buckets 2 => seek::<Buckets, 2>(filter, input, at, 1, found, cpu),
        Buckets 3 => seek::<Buckets, 3>(filter, input, at, 1, found, cpu),
        Buckets 4 => seek::<Buckets, 4>(filter, input, at, 1, found, cpu),
        Lows 2 => seek::<Lows, 2>(filter, input, at, 1, found, cpu),
        Lows 3 => seek::<Lows, 3>(filter, input, at, 1, found, cpu),
        Lows 4 => seek::<Lows, 4>(filter, input, at, 1, found, cpu),
        Hashed _ => run(hashed::Seek { filter, input, at, found }, cpu),
        Run 1..=Filter::MAX_RUN => seek::<ByteSet, 1>(filter, input, at, filter.count, found, cpu),
    }
    (found.bits != 0).then(|| found.start + found.bits.trailing_zeros() as usize)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn seek<'a, P: Probe<'a>, const N: usize>(
    filter: &Filter<'a>,
    input: &[u8],
    at: usize,
    len: usize,
    found: &mut Candidates,
    cpu: Cpu,
) {
    let probes: [P; N] = core::array::from_fn(|index| P::read(filter, index));
    let reach = probes.iter().fold(0, |reach, probe| probe.offset().max(reach));
    let places = input.len().saturating_sub(reach);
    let cpu = if input.len() < reach + 32 { cpu.min(Cpu::Narrow) } else { cpu };
    run((Seek { probes, places, len, input, at }, &mut *found), cpu);
    if filter.is_ragged && found.bits == 0 {
        *found = Seek { probes, places: input.len(), len, input, at: at.max(places) }.portable();
    }
}

/// A test of the byte at some offset from a place. The place passes if the results of all the
/// probes have a bit in common.
trait Probe<'a>: Copy {
    /// Whether it may have to pass several times in a row.
    const RUNS: bool = false;
    fn read(filter: &Filter<'a>, index: usize) -> Self;
    fn offset(self) -> usize;
    fn test(self, byte: u8) -> u8;
    #[allow(dead_code, reason = "not every target has vectors")]
    fn vector<S: Simd>(self, simd: S, bytes: S::Vector, is_first: bool) -> S::Vector;
    /// A bit for each byte of a result that is not zero.
    #[inline(always)]
    #[allow(dead_code, reason = "not every target has vectors")]
    fn bits<S: Simd>(simd: S, result: S::Vector) -> u32 {
        simd.bits(result)
    }
}

impl<'a> Probe<'a> for Masked {
    #[inline(always)]
    fn read(filter: &Filter<'a>, index: usize) -> Self {
        filter.masked(index)
    }

    #[inline(always)]
    fn offset(self) -> usize {
        self.offset.into()
    }

    #[inline(always)]
    fn test(self, byte: u8) -> u8 {
        (byte | self.ignored == self.byte).into()
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S, bytes: S::Vector, _: bool) -> S::Vector {
        simd.equal(simd.or(bytes, simd.splat(self.ignored)), simd.splat(self.byte))
    }
}

impl<'a> Probe<'a> for Buckets<'a> {
    #[inline(always)]
    fn read(filter: &Filter<'a>, index: usize) -> Self {
        filter.buckets(index)
    }

    #[inline(always)]
    fn offset(self) -> usize {
        self.offset.into()
    }

    #[inline(always)]
    fn test(self, byte: u8) -> u8 {
        self.by_low[usize::from(byte & 15)] & self.by_high[usize::from(byte >> 4)]
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S, bytes: S::Vector, _: bool) -> S::Vector {
        simd.and(
            simd.look_up(simd.table(self.by_low), simd.and(bytes, simd.splat(15))),
            simd.look_up(simd.table(self.by_high), simd.high_nibbles(bytes)),
        )
    }

    #[inline(always)]
    fn bits<S: Simd>(simd: S, result: S::Vector) -> u32 {
        simd.bits(simd.equal(result, simd.splat(0))) ^ u32::MAX >> (32 - S::WIDTH)
    }
}

/// A probe of [`FilterKind::Lows`].
#[derive(Clone, Copy)]
struct Lows<'a>(Buckets<'a>);

impl<'a> Probe<'a> for Lows<'a> {
    #[inline(always)]
    fn read(filter: &Filter<'a>, index: usize) -> Self {
        Self(filter.buckets(index))
    }

    #[inline(always)]
    fn offset(self) -> usize {
        self.0.offset()
    }

    #[inline(always)]
    fn test(self, byte: u8) -> u8 {
        self.0.test(byte)
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S, bytes: S::Vector, is_first: bool) -> S::Vector {
        let by_low = simd.look_up(simd.table(self.0.by_low), bytes);
        if is_first {
            simd.and(by_low, simd.look_up(simd.table(self.0.by_high), simd.high_nibbles(bytes)))
        } else {
            by_low
        }
    }

    #[inline(always)]
    fn bits<S: Simd>(simd: S, result: S::Vector) -> u32 {
        Buckets::bits(simd, result)
    }
}

impl<'a> Probe<'a> for ByteSet<'a> {
    const RUNS: bool = true;

    #[inline(always)]
    fn read(filter: &Filter<'a>, _: usize) -> Self {
        filter.set()
    }

    #[inline(always)]
    fn offset(self) -> usize {
        0
    }

    #[inline(always)]
    fn test(self, byte: u8) -> u8 {
        self.contains(byte).into()
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S, bytes: S::Vector, _: bool) -> S::Vector {
        simd.xor(outsiders(self, simd, bytes), simd.splat(0xFF))
    }
}

/// Finds the first window from `at` in which some place passes `len` times in a row.
struct Seek<'a, P, const N: usize> {
    probes: [P; N],
    /// The places at which every probe has a byte to test.
    places: usize,
    len: usize,
    input: &'a [u8],
    at: usize,
}

#[allow(dead_code, reason = "not every target has vectors")]
impl<'a, P: Probe<'a>, const N: usize> Seek<'_, P, N> {
    /// Tests a vector of places. Each of `columns` is the input from one probe's offset.
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, columns: [&[u8]; N], at: usize) -> S::Vector {
        let mut result = simd.splat(0xFF);
        for (index, (probe, column)) in self.probes.iter().zip(columns).enumerate() {
            result = simd.and(result, probe.vector(simd, simd.load(column, at), index == 0));
        }
        result
    }

    /// The bits that start a run of `len`.
    #[inline(always)]
    fn runs(&self, mut bits: u64) -> u64 {
        if P::RUNS && self.len > 1 {
            unrolled!(KNOWN in [1, 2, 4, 8] => bits &= bits >> self.len.saturating_sub(KNOWN).min(KNOWN));
        }
        bits
    }

    /// Passes blocks of four vectors in which no place passes. It starts up to a vector before `at`, so that
    /// the first probe's loads are aligned.
    #[inline(always)]
    fn hurry<S: Simd>(&self, simd: S, columns: [&[u8]; N], at: usize) -> usize {
        let misalignment =
            columns.first().map_or(0, |column| column.as_ptr().addr().wrapping_add(at) % S::WIDTH);
        let mut at = at.saturating_sub(misalignment);
        'blocks: loop {
            let mut parts = columns;
            for part in &mut parts {
                let Some(bytes) = part.get(at..at.wrapping_add(4 * S::WIDTH)) else {
                    break 'blocks;
                };
                *part = bytes;
            }
            let mut any = simd.splat(0);
            unrolled!(VECTOR in [0, 1, 2, 3] => any = simd.or(any, self.test(simd, parts, VECTOR * S::WIDTH)));
            if P::bits(simd, any) != 0 {
                break;
            }
            at += 4 * S::WIDTH;
        }
        at
    }

    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S) -> Candidates {
        let Self { places, mut at, .. } = *self;
        let Some(last) = places.checked_sub(S::WIDTH) else { return self.portable() };
        let mut columns = [self.input; N];
        for (column, probe) in columns.iter_mut().zip(self.probes) {
            let Some(bytes) = self.input.get(probe.offset()..).and_then(|rest| rest.get(..places))
            else {
                return Candidates::default();
            };
            *column = bytes;
        }
        let stride = 2 * S::WIDTH - if P::RUNS { self.len - 1 } else { 0 };
        let mut may_hurry = !P::RUNS;
        while at < last && last - at > S::WIDTH {
            // Checked once here, the loads need no checks of their own.
            let mut parts = columns;
            for part in &mut parts {
                let Some(bytes) = part.get(at..at + 2 * S::WIDTH) else {
                    return Candidates::default();
                };
                *part = bytes;
            }
            let (low, high) = (self.test(simd, parts, 0), self.test(simd, parts, S::WIDTH));
            if P::RUNS || P::bits(simd, simd.or(low, high)) != 0 {
                let bits = self.runs(
                    u64::from(P::bits(simd, low)) | u64::from(P::bits(simd, high)) << S::WIDTH,
                );
                if bits != 0 {
                    return Candidates { start: at, end: at + stride, bits };
                }
            }
            at += stride;
            if core::mem::take(&mut may_hurry) {
                at = self.hurry(simd, columns, at);
            }
        }
        // The last two vectors overlap each other, and places that are done.
        let from = at.min(last);
        let (low, high) = (self.test(simd, columns, from), self.test(simd, columns, last));
        let bits = u64::from(P::bits(simd, low)) | u64::from(P::bits(simd, high)) << (last - from);
        Candidates { start: at, end: places, bits: self.runs(bits >> (at.min(places) - from)) }
    }

    #[inline(always)]
    fn portable(&self) -> Candidates {
        let mut run = 0;
        for at in self.at..self.places {
            let tests = self
                .probes
                .iter()
                .map(|probe| probe.test(byte_at(self.input, at + probe.offset())));
            run = if tests.fold(0xFF, |all, one| all & one) == 0 { 0 } else { run + 1 };
            if run == self.len {
                return Candidates { start: at + 1 - run, end: at + 2 - run, bits: 1 };
            }
        }
        Candidates::default()
    }
}

/// The candidates are written in place: a copy would have to wait for their fields to reach memory.
impl<'a, P: Probe<'a>, const N: usize> Job for (Seek<'_, P, N>, &mut Candidates) {
    type Output = ();

    #[inline(always)]
    fn vector<S: Simd>(&mut self, simd: S) {
        *self.1 = self.0.vector(simd);
    }

    fn portable(&mut self) {
        *self.1 = self.0.portable();
    }
}
