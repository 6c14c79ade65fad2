//! Targets without vectors.

use super::{Cpu, Job};

#[inline(always)]
pub(crate) fn run<J: Job>(job: J, _: Cpu) -> J::Output {
    job.portable()
}
