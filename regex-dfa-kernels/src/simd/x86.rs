//! SSSE3 and AVX2, chosen at run time.
#![allow(unsafe_code)]

use core::arch::x86_64::*;

use regex_dfa_format::wire::array_at;

use super::{Cpu, Job, Simd, room_at};

cpufeatures::new!(has_ssse3, "ssse3");
cpufeatures::new!(has_avx2, "avx2", "bmi1", "bmi2");

/// Proof that the processor has SSSE3. Only [`with_ssse3`] makes one.
#[derive(Clone, Copy)]
struct Ssse3(());

/// Proof that the processor has AVX2. Only [`with_avx2`] makes one.
#[derive(Clone, Copy)]
struct Avx2(());

/// Runs `job` with the widest vectors that both the processor and `cpu` allow.
#[inline(always)]
pub(crate) fn run<J: Job>(mut job: J, cpu: Cpu) -> J::Output {
    if cpu >= Cpu::Wide && has_avx2::get() {
        // SAFETY: `has_avx2` has just found AVX2, BMI1 and BMI2.
        unsafe { with_avx2(&mut job) }
    } else {
        without_avx2(&mut job, cpu)
    }
}

#[inline(never)]
fn without_avx2<J: Job>(job: &mut J, cpu: Cpu) -> J::Output {
    if cpu >= Cpu::Narrow && has_ssse3::get() {
        // SAFETY: `has_ssse3` has just found SSSE3.
        unsafe { with_ssse3(job) }
    } else {
        job.portable()
    }
}

/// # Safety
/// The processor must have AVX2, BMI1 and BMI2.
#[target_feature(enable = "avx2,bmi1,bmi2")]
unsafe fn with_avx2<J: Job>(job: &mut J) -> J::Output {
    job.vector(Avx2(()))
}

/// # Safety
/// The processor must have SSSE3.
#[target_feature(enable = "ssse3")]
unsafe fn with_ssse3<J: Job>(job: &mut J) -> J::Output {
    job.vector(Ssse3(()))
}

/// A bit for each byte that is in one of `ranges`, each of which is a first byte and a last.
#[inline(always)]
pub(crate) fn in_ranges(bytes: &[u8; 16], mut ranges: &[u8]) -> Option<u16> {
    // SAFETY: this file is compiled only where the processor has SSE2, and the one load reads the 16 bytes of
    // `bytes`, at any alignment.
    unsafe {
        let (bytes, mut inside) = (_mm_loadu_si128(bytes.as_ptr().cast()), _mm_setzero_si128());
        while let &[first, last, ref rest @ ..] = ranges {
            ranges = rest;
            let found = if first == last {
                _mm_cmpeq_epi8(bytes, _mm_set1_epi8(first as i8))
            } else {
                // SSE2 compares only signed bytes. This moves the range to the top of those, so one comparison does.
                let shift = 0x7F_u8.wrapping_sub(last);
                let below = first.wrapping_add(shift).wrapping_sub(1);
                _mm_cmpgt_epi8(
                    _mm_add_epi8(bytes, _mm_set1_epi8(shift as i8)),
                    _mm_set1_epi8(below as i8),
                )
            };
            inside = _mm_or_si128(inside, found);
        }
        Some(_mm_movemask_epi8(inside) as u16)
    }
}

/// The range test of a template, on 16 bytes: a bit for each ASCII byte whose top bit is set by adding the byte of `low`
/// at the same offset, but not by adding the byte of `high`.
#[inline(always)]
pub(crate) fn between(bytes: [u64; 2], low: [u64; 2], high: [u64; 2]) -> Option<u16> {
    // SAFETY: this file is compiled only where the processor has SSE2, and no memory is touched.
    unsafe {
        let [bytes, low, high] =
            [bytes, low, high].map(|[first, last]| _mm_set_epi64x(last as i64, first as i64));
        let outside = _mm_or_si128(bytes, _mm_add_epi8(bytes, high));
        Some(_mm_movemask_epi8(_mm_andnot_si128(outside, _mm_add_epi8(bytes, low))) as u16)
    }
}

impl Simd for Ssse3 {
    type Vector = __m128i;
    const WIDTH: usize = 16;

    #[inline(always)]
    fn load(self, bytes: &[u8], at: usize) -> __m128i {
        let bytes: &[u8; 16] = array_at(bytes, at);
        // SAFETY: this target has SSE2, and the load reads the 16 bytes of `bytes`, at any alignment.
        unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, vector: __m128i, bytes: &mut [u8], at: usize) {
        if let Some(room) = room_at::<16>(bytes, at) {
            // SAFETY: this target has SSE2, and the store writes the 16 bytes of `room`, at any alignment.
            unsafe { _mm_storeu_si128(room.as_mut_ptr().cast(), vector) }
        }
    }

    #[inline(always)]
    fn table(self, table: &[u8; 16]) -> __m128i {
        self.load(table, 0)
    }

    super::register_methods! {
        splat(byte: u8) -> __m128i = _mm_set1_epi8(byte as i8);
        and(a: __m128i, b: __m128i) -> __m128i = _mm_and_si128(a, b);
        or(a: __m128i, b: __m128i) -> __m128i = _mm_or_si128(a, b);
        xor(a: __m128i, b: __m128i) -> __m128i = _mm_xor_si128(a, b);
        equal(a: __m128i, b: __m128i) -> __m128i = _mm_cmpeq_epi8(a, b);
        at_least(a: __m128i, b: __m128i) -> __m128i = _mm_cmpeq_epi8(_mm_max_epu8(a, b), a);
        high_nibbles(a: __m128i) -> __m128i = _mm_and_si128(_mm_srli_epi16::<4>(a), _mm_set1_epi8(0xF));
        look_up(table: __m128i, indices: __m128i) -> __m128i = _mm_shuffle_epi8(table, indices);
        first(a: __m128i) -> u8 = _mm_cvtsi128_si32(a) as u8;
        bits(a: __m128i) -> u32 = _mm_movemask_epi8(a) as u32;
    }
}

impl Simd for Avx2 {
    type Vector = __m256i;
    const WIDTH: usize = 32;

    #[inline(always)]
    fn load(self, bytes: &[u8], at: usize) -> __m256i {
        let bytes: &[u8; 32] = array_at(bytes, at);
        // SAFETY: `self` is proof of AVX2, and the load reads the 32 bytes of `bytes`, at any alignment.
        unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, vector: __m256i, bytes: &mut [u8], at: usize) {
        if let Some(room) = room_at::<32>(bytes, at) {
            // SAFETY: `self` is proof of AVX2, and the store writes the 32 bytes of `room`, at any alignment.
            unsafe { _mm256_storeu_si256(room.as_mut_ptr().cast(), vector) }
        }
    }

    #[inline(always)]
    fn table(self, table: &[u8; 16]) -> __m256i {
        // SAFETY: `self` is proof of AVX2, and the load reads the 16 bytes of `table`, at any alignment.
        unsafe { _mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast())) }
    }

    super::register_methods! {
        splat(byte: u8) -> __m256i = _mm256_set1_epi8(byte as i8);
        and(a: __m256i, b: __m256i) -> __m256i = _mm256_and_si256(a, b);
        or(a: __m256i, b: __m256i) -> __m256i = _mm256_or_si256(a, b);
        xor(a: __m256i, b: __m256i) -> __m256i = _mm256_xor_si256(a, b);
        equal(a: __m256i, b: __m256i) -> __m256i = _mm256_cmpeq_epi8(a, b);
        at_least(a: __m256i, b: __m256i) -> __m256i = _mm256_cmpeq_epi8(_mm256_max_epu8(a, b), a);
        high_nibbles(a: __m256i) -> __m256i = _mm256_and_si256(_mm256_srli_epi16::<4>(a), _mm256_set1_epi8(0xF));
        look_up(table: __m256i, indices: __m256i) -> __m256i = _mm256_shuffle_epi8(table, indices);
        first(a: __m256i) -> u8 = _mm256_cvtsi256_si32(a) as u8;
        bits(a: __m256i) -> u32 = _mm256_movemask_epi8(a) as u32;
    }
}
