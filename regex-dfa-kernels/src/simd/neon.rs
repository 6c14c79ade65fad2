//! NEON, which this target always has.
#![allow(unsafe_code)]

use core::arch::aarch64::*;

use regex_dfa_format::wire::array_at;

use super::{Cpu, Job, Simd, room_at};

/// Proof that the processor has NEON, as this file is compiled only for targets that do.
#[derive(Clone, Copy)]
struct Neon;

/// Runs `job` with NEON, unless `cpu` rules that out.
#[inline(always)]
pub(crate) fn run<J: Job>(mut job: J, cpu: Cpu) -> J::Output {
    if cpu >= Cpu::Narrow { job.vector(Neon) } else { job.portable() }
}

/// A bit for each byte that is in one of `ranges`, each of which is a first byte and a last.
#[inline(always)]
pub(crate) fn in_ranges(bytes: &[u8; 16], mut ranges: &[u8]) -> Option<u16> {
    let (bytes, mut inside) = (Neon.table(bytes), Neon.splat(0));
    while let &[first, last, ref rest @ ..] = ranges {
        ranges = rest;
        let (first, len) = (Neon.splat(first), Neon.splat(last.wrapping_sub(first)));
        // SAFETY: this file is compiled only where the processor has NEON, and no memory is touched.
        inside = Neon.or(inside, unsafe { vcleq_u8(vsubq_u8(bytes, first), len) });
    }
    Some(Neon.bits(inside) as u16)
}

/// Returns `None`, which leaves a template's range test to SWAR: NEON takes many instructions to gather a bit from each byte.
#[inline(always)]
pub(crate) fn between(_: [u64; 2], _: [u64; 2], _: [u64; 2]) -> Option<u16> {
    None
}

impl Simd for Neon {
    type Vector = uint8x16_t;
    const WIDTH: usize = 16;

    #[inline(always)]
    fn load(self, bytes: &[u8], at: usize) -> uint8x16_t {
        let bytes: &[u8; 16] = array_at(bytes, at);
        // SAFETY: this target has NEON, and the load reads the 16 bytes of `bytes`, at any alignment.
        unsafe { vld1q_u8(bytes.as_ptr()) }
    }

    #[inline(always)]
    fn store(self, vector: uint8x16_t, bytes: &mut [u8], at: usize) {
        if let Some(room) = room_at::<16>(bytes, at) {
            // SAFETY: this target has NEON, and the store writes the 16 bytes of `room`, at any alignment.
            unsafe { vst1q_u8(room.as_mut_ptr(), vector) }
        }
    }

    #[inline(always)]
    fn table(self, table: &[u8; 16]) -> uint8x16_t {
        self.load(table, 0)
    }

    super::register_methods! {
        splat(byte: u8) -> uint8x16_t = vdupq_n_u8(byte);
        and(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vandq_u8(a, b);
        or(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vorrq_u8(a, b);
        xor(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = veorq_u8(a, b);
        equal(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vceqq_u8(a, b);
        at_least(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vcgeq_u8(a, b);
        high_nibbles(a: uint8x16_t) -> uint8x16_t = vshrq_n_u8::<4>(a);
        look_up(table: uint8x16_t, indices: uint8x16_t) -> uint8x16_t = vqtbl1q_u8(table, vandq_u8(indices, vdupq_n_u8(0x8F)));
        first(a: uint8x16_t) -> u8 = vgetq_lane_u8::<0>(a);
        bits(a: uint8x16_t) -> u32 = {
            let weighted = vandq_u8(a, vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201)));
            u32::from(vaddv_u8(vget_low_u8(weighted))) | u32::from(vaddv_u8(vget_high_u8(weighted))) << 8
        };
    }
}
