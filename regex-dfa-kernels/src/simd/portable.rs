//! Targets without vectors.

use super::{Cpu, Job};

#[inline(always)]
pub(crate) fn run<J: Job>(mut job: J, _: Cpu) -> J::Output {
    job.portable()
}

/// `None`, which leaves the work to a loop over the bytes.
#[inline(always)]
pub(crate) fn in_ranges(_: &[u8; 16], _: &[u8]) -> Option<u16> {
    None
}

/// `None`, which leaves the work to SWAR.
#[inline(always)]
pub(crate) fn between(_: [u64; 2], _: [u64; 2], _: [u64; 2]) -> Option<u16> {
    None
}
