//! Checking a first byte and then a run of one class, with vectors.

use regex_dfa_format::kernels::Run;
use regex_dfa_format::wire::byte_at;
use regex_dfa_macro::specialize;

use crate::simd::in_ranges;

/// Whether `input` matches, or `None` if it does not fill a vector, or there are no vectors.
#[specialize]
pub(crate) fn matches(run: &Run, input: &[u8]) -> Option<bool> {
    // The ends overlap the middle, so that up to 32 bytes take no loop.
    let mut inside = (in_ranges(input.first_chunk()?, run.ranges)? | 1)
        & (in_ranges(input.last_chunk()?, run.ranges)? | u16::from(input.len() == 16));
    let mut middle = input.get(16..)?;
    while let (Some((sixteen, rest)), 17..) = (middle.split_first_chunk(), middle.len()) {
        (inside, middle) = (inside & in_ranges(sixteen, run.ranges)?, rest);
    }
    let allowed = byte_at(run.firsts, (*input.first()?).into()) & byte_at(run.lengths, input.len());
    Some((inside == u16::MAX) & (allowed != 0))
}
