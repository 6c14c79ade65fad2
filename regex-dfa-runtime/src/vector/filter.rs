//! Tests that rule out most of the places where a match could be, two vectors at a time.
//!
//! | Kind | Passes where | Suits |
//! |---|---|---|
//! | Bytes | up to three offsets each hold a given byte, some bits aside | `Holmes`, `(?i)holmes` |
//! | Buckets | for one of eight buckets, those offsets each hold one of its bytes | `Holmes\|Watson` |
//! | Run | some number of bytes in a row are in one set | `[0-9]{4}` |

use regex_dfa_macro::specialize;

use super::{ByteSet, Cpu, Job, Simd, run};
use crate::table::{Reader, array_at, byte_at};

/// `kind`, `count`, and a section of `probes`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Filter<'a> {
    kind: u8,
    /// The number of probes, or the length of a run.
    count: usize,
    probes: &'a [u8],
}

/// The places from `start` to `end` that passed a filter, a bit each. An iterator keeps it from
/// one search to the next.
#[derive(Clone, Copy, Debug, Default)]
pub struct Window {
    start: usize,
    end: usize,
    bits: u64,
}

impl<'a> Filter<'a> {
    #[specialize]
    pub(crate) const fn read(table: &mut Reader<'a>) -> Self {
        Self { kind: table.byte(), count: table.cell(1), probes: table.section() }
    }

    /// The first place from `at` that passes.
    #[specialize]
    pub(crate) fn next(
        &self,
        input: &[u8],
        mut at: usize,
        window: &mut Window,
        cpu: Cpu,
    ) -> Option<usize> {
        if (window.start..window.end).contains(&at) {
            let bits = window.bits.wrapping_shr((at - window.start) as u32);
            if bits != 0 {
                return Some(at + bits.trailing_zeros() as usize);
            }
            at = window.end;
        }
        match (self.kind, self.count) {
            (0, 1) => self.seek::<Masked, 1>(input, at, 1, window, cpu),
            (0, 2) => self.seek::<Masked, 2>(input, at, 1, window, cpu),
            (0, _) => self.seek::<Masked, 3>(input, at, 1, window, cpu),
            (1, 1) => self.seek::<Buckets, 1>(input, at, 1, window, cpu),
            (1, 2) => self.seek::<Buckets, 2>(input, at, 1, window, cpu),
            (1, _) => self.seek::<Buckets, 3>(input, at, 1, window, cpu),
            (_, run) => self.seek::<ByteSet, 1>(input, at, run.clamp(1, 16), window, cpu),
        }
        (window.bits != 0).then(|| window.start + window.bits.trailing_zeros() as usize)
    }

    #[specialize]
    fn seek<P: Probe<'a>, const N: usize>(
        &self,
        input: &[u8],
        at: usize,
        len: usize,
        window: &mut Window,
        cpu: Cpu,
    ) {
        let probes: [P; N] = core::array::from_fn(|index| P::read(self.probes, index));
        let reach = probes.iter().fold(0, |reach, probe| probe.offset().max(reach));
        let cpu = if input.len() < reach + 32 { cpu.min(Cpu::Narrow) } else { cpu };
        run(
            (Seek { probes, places: input.len().saturating_sub(reach), len, input, at }, window),
            cpu,
        );
    }
}

/// A test of the byte at some offset from a place. The place passes if the results of all the
/// probes have a bit in common.
trait Probe<'a>: Copy {
    /// Whether it may have to pass several times in a row.
    const RUNS: bool = false;
    fn read(probes: &'a [u8], index: usize) -> Self;
    fn offset(self) -> usize;
    fn test(self, byte: u8) -> u8;
    #[allow(dead_code, reason = "not every target has vectors")]
    fn vector<S: Simd>(self, simd: S, bytes: S::Vector) -> S::Vector;
    /// A bit for each byte of a result that is not zero.
    #[inline(always)]
    #[allow(dead_code, reason = "not every target has vectors")]
    fn bits<S: Simd>(simd: S, result: S::Vector) -> u32 {
        simd.bits(result)
    }
}

/// The offset, the bits to ignore, and the byte with those set.
#[derive(Clone, Copy)]
struct Masked<'a>(&'a [u8; 3]);

impl<'a> Probe<'a> for Masked<'a> {
    #[inline(always)]
    fn read(probes: &'a [u8], index: usize) -> Self {
        Self(array_at(probes, 3 * index))
    }

    #[inline(always)]
    fn offset(self) -> usize {
        self.0[0].into()
    }

    #[inline(always)]
    fn test(self, byte: u8) -> u8 {
        (byte | self.0[1] == self.0[2]).into()
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S, bytes: S::Vector) -> S::Vector {
        simd.equal(simd.or(bytes, simd.splat(self.0[1])), simd.splat(self.0[2]))
    }
}

/// The offset, then the buckets that allow each low nibble, and each high one.
#[derive(Clone, Copy)]
struct Buckets<'a>(&'a [u8; 33]);

impl<'a> Probe<'a> for Buckets<'a> {
    #[inline(always)]
    fn read(probes: &'a [u8], index: usize) -> Self {
        Self(array_at(probes, 33 * index))
    }

    #[inline(always)]
    fn offset(self) -> usize {
        self.0[0].into()
    }

    #[inline(always)]
    fn test(self, byte: u8) -> u8 {
        self.0[usize::from(1 + (byte & 15))] & self.0[usize::from(17 + (byte >> 4))]
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S, bytes: S::Vector) -> S::Vector {
        simd.and(
            simd.look_up(simd.table(array_at(self.0, 1)), simd.and(bytes, simd.splat(15))),
            simd.look_up(simd.table(array_at(self.0, 17)), simd.high_nibbles(bytes)),
        )
    }

    #[inline(always)]
    fn bits<S: Simd>(simd: S, result: S::Vector) -> u32 {
        simd.bits(simd.equal(result, simd.splat(0))) ^ u32::MAX >> (32 - S::WIDTH)
    }
}

impl<'a> Probe<'a> for ByteSet<'a> {
    const RUNS: bool = true;

    #[inline(always)]
    fn read(probes: &'a [u8], _: usize) -> Self {
        Self(array_at(probes, 0))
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
    fn vector<S: Simd>(self, simd: S, bytes: S::Vector) -> S::Vector {
        simd.xor(self.outsiders(simd, bytes), simd.splat(0xFF))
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
        for (probe, column) in self.probes.iter().zip(columns) {
            result = simd.and(result, probe.vector(simd, simd.load(column, at)));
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

    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S) -> Window {
        let Self { places, mut at, .. } = *self;
        let Some(last) = places.checked_sub(S::WIDTH) else { return self.portable() };
        let mut columns = [self.input; N];
        for (column, probe) in columns.iter_mut().zip(self.probes) {
            let Some(bytes) = self.input.get(probe.offset()..).and_then(|rest| rest.get(..places))
            else {
                return Window::default();
            };
            *column = bytes;
        }
        let stride = 2 * S::WIDTH - if P::RUNS { self.len - 1 } else { 0 };
        while at < last && last - at > S::WIDTH {
            // Checked once here, the loads need no checks of their own.
            let mut parts = columns;
            for part in &mut parts {
                let Some(bytes) = part.get(at..at + 2 * S::WIDTH) else { return Window::default() };
                *part = bytes;
            }
            let (low, high) = (self.test(simd, parts, 0), self.test(simd, parts, S::WIDTH));
            if P::RUNS || P::bits(simd, simd.or(low, high)) != 0 {
                let bits = self.runs(
                    u64::from(P::bits(simd, low)) | u64::from(P::bits(simd, high)) << S::WIDTH,
                );
                if bits != 0 {
                    return Window { start: at, end: at + stride, bits };
                }
            }
            at += stride;
        }
        // The last two vectors overlap each other, and places that are done.
        let from = at.min(last);
        let (low, high) = (self.test(simd, columns, from), self.test(simd, columns, last));
        let bits = u64::from(P::bits(simd, low)) | u64::from(P::bits(simd, high)) << (last - from);
        Window { start: at, end: places, bits: self.runs(bits >> (at.min(places) - from)) }
    }

    #[inline(always)]
    fn portable(&self) -> Window {
        let mut run = 0;
        for at in self.at..self.places {
            let tests = self
                .probes
                .iter()
                .map(|probe| probe.test(byte_at(self.input, at + probe.offset())));
            run = if tests.fold(0xFF, |all, one| all & one) == 0 { 0 } else { run + 1 };
            if run == self.len {
                return Window { start: at + 1 - run, end: at + 2 - run, bits: 1 };
            }
        }
        Window::default()
    }
}

/// The window is written in place: a copy would have to wait for its fields to reach memory.
impl<'a, P: Probe<'a>, const N: usize> Job for (Seek<'_, P, N>, &mut Window) {
    type Output = ();

    #[inline(always)]
    fn vector<S: Simd>(&mut self, simd: S) {
        *self.1 = self.0.vector(simd);
    }

    fn portable(&mut self) {
        *self.1 = self.0.portable();
    }
}
