//! AVX-512 with byte permutations, chosen at run time.
#![allow(unsafe_code)]

use core::arch::x86_64::*;
use core::ops::Range;

use regex_dfa_format::wire::array_at;

use super::{Permuting, PermutingJob};

pub(super) const IS_BUILT: bool = true;

cpufeatures::new!(
    has_avx512,
    "avx512f",
    "avx512bw",
    "avx512vl",
    "avx512vbmi",
    "bmi1",
    "bmi2",
    "popcnt"
);

/// Proof that the processor has each feature that `has_avx512` asks for. One is made only within [`with_avx512`].
#[derive(Clone, Copy)]
struct Avx512(());

/// Runs `job`, or returns `None` if the processor lacks a feature that it needs.
#[inline(always)]
pub(super) fn run<J: PermutingJob>(job: J) -> Option<J::Output> {
    // SAFETY: `has_avx512` has just found each feature that the function enables.
    if has_avx512::get() { Some(unsafe { with_avx512(job) }) } else { None }
}

/// # Safety
/// The processor must have each feature that this function enables.
#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,bmi1,bmi2,popcnt")]
unsafe fn with_avx512<J: PermutingJob>(job: J) -> J::Output {
    job.run(Avx512(()))
}

impl Permuting for Avx512 {
    type Vector = __m512i;

    #[inline(always)]
    fn load(self, bytes: &[u8; 64]) -> __m512i {
        // SAFETY: `self` is proof of AVX-512, and the load reads the 64 bytes of `bytes`, at any alignment.
        unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn load_few(self, bytes: &[u8], most: usize) -> (__m512i, u64) {
        let (start, len) = (bytes.as_ptr().cast(), bytes.len().min(most).min(64));
        // SAFETY: `self` is proof of AVX-512 and BMI2. The mask has bits only for the first `len` bytes, all of which lie
        // in `bytes`, and a masked load neither reads nor faults on any other.
        unsafe {
            let mask = _bzhi_u64(u64::MAX, len as u32);
            if most <= 32 {
                (_mm512_zextsi256_si512(_mm256_maskz_loadu_epi8(mask as u32, start)), mask)
            } else {
                (_mm512_maskz_loadu_epi8(mask, start), mask)
            }
        }
    }

    #[inline(always)]
    fn store(self, vector: __m512i, bytes: &mut [u8; 64]) {
        // SAFETY: `self` is proof of AVX-512, and the store writes the 64 bytes of `bytes`, at any alignment.
        unsafe { _mm512_storeu_si512(bytes.as_mut_ptr().cast(), vector) }
    }

    #[inline(always)]
    fn walk(
        self,
        mut states: __m512i,
        offsets: __m512i,
        steps: Range<usize>,
        columns: &[u8],
        width: usize,
    ) -> __m512i {
        // All the offsets are clamped at once. With a bounds check of each, this was half as fast.
        let Some(last) = columns.len().checked_sub(width.max(16)) else { return states };
        // SAFETY: `self` is proof of AVX-512. The vector and the array have the same size, and any bits are a `u64`.
        let fours: [u64; 8] = unsafe {
            core::mem::transmute(_mm512_min_epu16(
                offsets,
                _mm512_set1_epi16(last.min(0x7FFF) as i16),
            ))
        };
        for number in steps.start / 4..steps.end.div_ceil(4) {
            // The assembly keeps the optimiser from extracting each offset from the vector by itself.
            let mut four = fours[number % 8];
            // SAFETY: the assembly is only a comment, so it touches nothing and leaves `four` as it is.
            unsafe {
                core::arch::asm!("/* {} */", inout(reg) four, options(pure, nomem, nostack, preserves_flags));
            }
            let offset = |step: usize| usize::from((four >> (16 * step)) as u16);
            // SAFETY: no offset is above `last`, so `columns` has `width.max(16)` bytes from each.
            let [a, b, c, d] = unsafe {
                [
                    self.column(columns, offset(0), width),
                    self.column(columns, offset(1), width),
                    self.column(columns, offset(2), width),
                    self.column(columns, offset(3), width),
                ]
            };
            // Columns compose, so only one permutation in four needs to wait for the states.
            let (front, back) = (self.follow(a, b, width), self.follow(c, d, width));
            states = self.follow(states, self.follow(front, back, width), width);
        }
        states
    }

    super::register_methods! {
        rotate(bytes: __m512i, places: u8) -> __m512i = {
            let sources = Avx512(()).load(&core::array::from_fn(|at| (at as u8).wrapping_sub(places)));
            _mm512_permutexvar_epi8(sources, bytes)
        };
        splice(high: __m512i, low: __m512i, by: u32, from: u32) -> __m512i = {
            let (high, low) = (_mm512_sll_epi16(high, _mm_cvtsi32_si128(by as i32)), _mm512_srl_epi16(low, _mm_cvtsi32_si128(from as i32)));
            // 0xCA takes the second operand where the first has a one, and else the third.
            _mm512_ternarylogic_epi32::<0xCA>(_mm512_set1_epi8(-1 << by), high, low)
        };
        blend(wanted: u64, new: __m512i, old: __m512i) -> __m512i = _mm512_mask_blend_epi8(wanted, old, new);
        high_bits(bytes: __m512i) -> u64 = _mm512_movepi8_mask(bytes);
        look_up(table: &[u8; 128], indices: __m512i, wanted: u64) -> __m512i = {
            let half = |at| Avx512(()).load(array_at(table, at));
            _mm512_maskz_permutex2var_epi8(wanted, half(0), indices, half(64))
        };
        or(a: __m512i, b: __m512i) -> __m512i = _mm512_or_si512(a, b);
        join_bytes(bytes: __m512i, weight: u8) -> __m512i = _mm512_maddubs_epi16(bytes, _mm512_set1_epi16(i16::from_le_bytes([1, weight])));
        join_words(words: __m512i, weights: [u16; 2]) -> __m512i = {
            let sums = _mm512_madd_epi16(words, _mm512_set1_epi32(i32::from(weights[0]) | i32::from(weights[1]) << 16));
            _mm512_zextsi256_si512(_mm512_cvtepi32_epi16(sums))
        };
        scale_words(words: __m512i, factor: u16) -> __m512i = _mm512_mullo_epi16(words, _mm512_set1_epi16(factor as i16));
        splat(byte: u8) -> __m512i = _mm512_set1_epi8(byte as i8);
        first(bytes: __m512i) -> u8 = _mm512_cvtsi512_si32(bytes) as u8;
        having(bytes: __m512i, bits: u8) -> u64 = _mm512_test_epi8_mask(bytes, _mm512_set1_epi8(bits as i8));
        equal(bytes: __m512i, byte: u8) -> u64 = _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(byte as i8));
        at_least(bytes: __m512i, byte: u8) -> u64 = _mm512_cmpge_epu8_mask(bytes, _mm512_set1_epi8(byte as i8));
    }
}

impl Avx512 {
    /// Loads the column of `width` bytes at `offset`.
    ///
    /// # Safety
    /// `columns` must have `width.max(16)` bytes from `offset`.
    #[inline(always)]
    unsafe fn column(self, columns: &[u8], offset: usize, width: usize) -> __m512i {
        // SAFETY: `self` is proof of AVX-512, and no arm reads more than the bytes that the caller vouches for.
        unsafe {
            let start = columns.as_ptr().add(offset);
            match width {
                64 => _mm512_loadu_si512(start.cast()),
                32 => _mm512_castsi256_si512(_mm256_loadu_si256(start.cast())),
                _ => _mm512_castsi128_si512(_mm_loadu_si128(start.cast())),
            }
        }
    }

    super::register_methods! {
        // The entry of `column` for each of the first `width` of `states`.
        follow(states: __m512i, column: __m512i, width: usize) -> __m512i = match width {
            64 => _mm512_permutexvar_epi8(states, column),
            32 => _mm512_castsi256_si512(_mm256_permutexvar_epi8(_mm512_castsi512_si256(states), _mm512_castsi512_si256(column))),
            _ => _mm512_castsi128_si512(_mm_shuffle_epi8(_mm512_castsi512_si128(column), _mm512_castsi512_si128(states))),
        };
    }
}
