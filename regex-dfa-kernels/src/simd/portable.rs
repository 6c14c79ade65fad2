//! Targets without vectors.

use super::{Cpu, Job};

/// Runs the portable version of `job`.
#[inline(always)]
pub(crate) fn run<J: Job>(mut job: J, _: Cpu) -> J::Output {
    job.portable()
}

/// Returns `None`, so the caller must test the bytes for its ranges one by one.
#[inline(always)]
pub(crate) fn in_ranges(_: &[u8; 16], _: &[u8]) -> Option<u16> {
    None
}

/// Returns `None`, which leaves a template's range test to SWAR.
#[inline(always)]
pub(crate) fn between(_: [u64; 2], _: [u64; 2], _: [u64; 2]) -> Option<u16> {
    None
}
