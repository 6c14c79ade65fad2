//! Prefilters: vector tests that rule out most of the offsets at which a match could lie.
//!
//! A filter has up to four *probes*. Each tests the byte at some distance from an offset, and an offset that passes
//! them all is a *candidate*. For `Holmes`, the compiler picks the two rarest letters:
//!
//! | Input | `H` | `e` | ` ` | `H` | `o` | `l` | `m` |
//! |---|---|---|---|---|---|---|---|
//! | `H` at +0 | 1 | | | 1 | | | |
//! | `m` at +3 | | | | 1 | | | |
//!
//! That is the packed-pair search of `memchr`'s `memmem`, with more probes. For several literals, a probe gives a bit
//! for each of eight *buckets* of them, by looking up each nibble with a shuffle. That is Hyperscan's Teddy. The kernel
//! tests two vectors of offsets at a time, and returns the first such window that has a candidate.

use core::marker::PhantomData;

use regex_dfa_format::kernels::{Buckets, ByteSet, Filter, FilterKind, Masked};
use regex_dfa_format::wire::{Reader, byte_at};

use super::skip::outsiders;
use super::{Candidates, hashed};
use crate::simd::{Cpu, Job, Simd, run};

/// Finds the first window that has a candidate. It takes the filter's table, the input and the offset to start from.
pub(crate) type Kernel = fn(&[u8], &[u8], usize, &mut Candidates, Cpu);

/// The kernel that runs `filter`, if there is one.
#[inline]
pub(crate) const fn kernel(filter: Option<Filter>) -> Option<Kernel> {
    let Some(filter) = filter else { return None };
    unrolled!(N in [1, 2, 3, 4] => match filter.kind {
        FilterKind::Masked if filter.count == N => return Some(masked::<N>),
        FilterKind::Buckets if filter.count == N => return Some(buckets::<N>),
        FilterKind::LowNibbles if filter.count == N => return Some(lows::<N>),
        _ => {}
    });
    match (filter.kind, filter.count) {
        (FilterKind::Run, 1..=Filter::MAX_RUN) => Some(runs),
        (FilterKind::Hashed, _) => Some(hashed),
        _ => None,
    }
}

fn masked<const N: usize>(table: &[u8], input: &[u8], at: usize, found: &mut Candidates, cpu: Cpu) {
    seek::<Masked, N>(table, input, at, found, cpu);
}

fn buckets<const N: usize>(
    table: &[u8],
    input: &[u8],
    at: usize,
    found: &mut Candidates,
    cpu: Cpu,
) {
    seek::<Buckets, N>(table, input, at, found, cpu);
}

fn lows<const N: usize>(table: &[u8], input: &[u8], at: usize, found: &mut Candidates, cpu: Cpu) {
    seek::<LowNibbles, N>(table, input, at, found, cpu);
}

#[inline]
fn runs(table: &[u8], input: &[u8], at: usize, found: &mut Candidates, cpu: Cpu) {
    seek::<ByteSet, 1>(table, input, at, found, cpu);
}

#[inline]
fn hashed(table: &[u8], input: &[u8], at: usize, found: &mut Candidates, cpu: Cpu) {
    run(hashed::Seek { filter: &Filter::read(&mut Reader(table)), input, at, found }, cpu);
}

#[inline(always)]
fn seek<'a, P: Probe<'a>, const N: usize>(
    table: &'a [u8],
    input: &[u8],
    at: usize,
    found: &mut Candidates,
    cpu: Cpu,
) {
    run(Refill::<P, N> { table, input, at, found, probe: PhantomData }, cpu);
}

/// The work of a [`Kernel`]. It reads the table itself, so that the probes go straight to registers, and
/// writes the candidates in place, since a copy would have to wait for their fields to reach memory.
struct Refill<'j, 'a, P, const N: usize> {
    table: &'a [u8],
    input: &'j [u8],
    at: usize,
    found: &'j mut Candidates,
    probe: PhantomData<P>,
}

impl<'j, 'a, P: Probe<'a>, const N: usize> Refill<'j, 'a, P, N> {
    /// The search that the table describes, and whether its filter [may overrun](Filter::may_overrun).
    #[inline(always)]
    fn seek(&self) -> Option<(Seek<'j, P, N>, bool)> {
        // Checked once here, the probes need no checks of their own.
        let filter = &Filter::read(&mut Reader(self.table.get(..Filter::HEADER + N * P::SIZE)?));
        let probes: [P; N] = core::array::from_fn(|index| P::read(filter, index));
        let reach = probes.iter().fold(0, |reach, probe| probe.offset().max(reach));
        let (len, &Self { input, at, .. }) = (if P::RUNS { filter.count } else { 1 }, self);
        let offsets = input.len().saturating_sub(reach);
        Some((Seek { probes, offsets, len, input, at }, filter.may_overrun))
    }
}

impl<'a, P: Probe<'a>, const N: usize> Job for Refill<'_, 'a, P, N> {
    type Output = ();

    #[inline(always)]
    fn vector<S: Simd>(&mut self, simd: S) {
        let Some((seek, may_overrun)) = self.seek().filter(|(seek, _)| seek.offsets >= S::WIDTH)
        else {
            let narrower = if S::WIDTH > 16 { Cpu::Narrow } else { Cpu::Portable };
            return run(Refill::<P, N> { found: self.found, ..*self }, narrower);
        };
        *self.found = seek.vector(simd);
        // At the last few offsets, some probe has no byte to test.
        if may_overrun && self.found.bits == 0 {
            self.at = self.at.max(seek.offsets);
            self.portable();
        }
    }

    #[inline(never)]
    fn portable(&mut self) {
        *self.found = match self.seek() {
            Some((seek, true)) => Seek { offsets: self.input.len(), ..seek }.portable(),
            Some((seek, false)) => seek.portable(),
            None => Candidates::default(),
        };
    }
}

/// A test of the byte at some distance from an offset. The offset is a candidate if the results of all the probes
/// have a bit in common.
trait Probe<'a>: Copy {
    /// Whether the filter counts consecutive bytes that pass this probe.
    const RUNS: bool = false;
    /// The probe's size in the table.
    const SIZE: usize;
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
    const SIZE: usize = Filter::MASKED_SIZE;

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
    const SIZE: usize = Filter::BUCKETS_SIZE;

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

/// A probe of [`FilterKind::LowNibbles`].
#[derive(Clone, Copy)]
struct LowNibbles<'a>(Buckets<'a>);

impl<'a> Probe<'a> for LowNibbles<'a> {
    const SIZE: usize = Filter::BUCKETS_SIZE;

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
    const SIZE: usize = ByteSet::SIZE;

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

/// Finds the first window from `at` that has a candidate. For a run, that is the first of `len` offsets that pass.
struct Seek<'a, P, const N: usize> {
    probes: [P; N],
    /// The offsets at which every probe has a byte to test.
    offsets: usize,
    len: usize,
    input: &'a [u8],
    at: usize,
}

#[allow(dead_code, reason = "not every target has vectors")]
impl<'a, P: Probe<'a>, const N: usize> Seek<'_, P, N> {
    /// Tests a vector of offsets. Each of `columns` is the input from one probe's offset.
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, columns: [&[u8]; N], at: usize) -> S::Vector {
        let mut result = simd.splat(0xFF);
        for (index, (probe, column)) in self.probes.iter().zip(columns).enumerate() {
            result = simd.and(result, probe.vector(simd, simd.load(column, at), index == 0));
        }
        result
    }

    /// Keeps those of `bits` that start a run of `len` set bits. Each shift doubles the length that is known.
    #[inline(always)]
    fn runs(&self, mut bits: u64) -> u64 {
        if P::RUNS && self.len > 1 {
            unrolled!(KNOWN in [1, 2, 4, 8] => bits &= bits >> self.len.saturating_sub(KNOWN).min(KNOWN));
        }
        bits
    }

    /// Passes blocks of four vectors in which no offset passes. It starts up to a vector before `at`, so that
    /// the first probe's loads are aligned.
    #[inline(always)]
    fn pass_empty_blocks<S: Simd>(&self, simd: S, columns: [&[u8]; N], at: usize) -> usize {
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
        let Self { offsets, mut at, .. } = *self;
        let Some(last) = offsets.checked_sub(S::WIDTH) else { return Candidates::default() };
        let mut columns = [self.input; N];
        for (column, probe) in columns.iter_mut().zip(self.probes) {
            let Some(bytes) = self.input.get(probe.offset()..).and_then(|rest| rest.get(..offsets))
            else {
                return Candidates::default();
            };
            *column = bytes;
        }
        let stride = 2 * S::WIDTH - if P::RUNS { self.len - 1 } else { 0 };
        let mut is_first_window = !P::RUNS;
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
                    return Candidates::new(at..at + stride, bits);
                }
            }
            at += stride;
            if core::mem::take(&mut is_first_window) {
                at = self.pass_empty_blocks(simd, columns, at);
            }
        }
        // The last two vectors overlap each other, and offsets that are done.
        let from = at.min(last);
        let (low, high) = (self.test(simd, columns, from), self.test(simd, columns, last));
        let bits = u64::from(P::bits(simd, low)) | u64::from(P::bits(simd, high)) << (last - from);
        Candidates::new(at..offsets, self.runs(bits >> (at.min(offsets) - from)))
    }

    #[inline(always)]
    fn portable(&self) -> Candidates {
        let mut run = 0;
        for at in self.at..self.offsets {
            let tests = self
                .probes
                .iter()
                .map(|probe| probe.test(byte_at(self.input, at + probe.offset())));
            run = if tests.fold(0xFF, |all, one| all & one) == 0 { 0 } else { run + 1 };
            if run == self.len {
                return Candidates::new(at + 1 - run..at + 2 - run, 1);
            }
        }
        Candidates::default()
    }
}
