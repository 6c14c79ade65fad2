//! Sends a short input to the kernel that the plan names.

use regex_dfa_format::tables::{AsciiCheck, BitStreamsOn, Plan, ShortKernel, ShortStrides};

use super::matcher::{FastMatcher, planned};
use super::walk;
use crate::kernel::bit_streams::{OneVector, OverlappingVectors};
use crate::kernel::{ByteClasses, branchless, register_dfa, strides, template, words};
use crate::simd::{Cpu, Permuting, PermutingJob, run_permuting};

/// What an AVX-512 kernel says of an input.
enum Reply {
    Answer(bool),
    /// The kernel handles only ASCII, and the input has another byte.
    NotAscii,
}

/// Whether all of a short `input` matches, or `None` if the plan's fallback must tell.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn matches<M: FastMatcher>(matcher: M, input: &[u8]) -> Option<bool> {
    let Plan { ascii_check, max_len, .. } = matcher.dfa().plan;
    if ascii_check == AsciiCheck::OnMismatch && input.first().is_some_and(|byte| !byte.is_ascii()) {
        return None;
    }
    match with_avx512(matcher, input) {
        Some(Reply::Answer(answer)) => return Some(answer),
        Some(Reply::NotAscii) if ascii_check != AsciiCheck::Never => return None,
        _ => {}
    }
    if ascii_check == AsciiCheck::Before && !branchless::is_ascii(input, max_len) {
        return None;
    }
    let answer = on_any_processor(matcher, input)?;
    (answer || ascii_check != AsciiCheck::OnMismatch || input.is_ascii()).then_some(answer)
}

/// Returns `None` if the plan has no AVX-512 kernel for this length, or the processor cannot run it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn with_avx512<M: FastMatcher>(matcher: M, input: &[u8]) -> Option<Reply> {
    let dfa = matcher.dfa();
    // An empty slice may point to no mapped page, and a masked load from there is slow.
    if planned!(M, matcher, bit_streams: BitStreamsOn::Avx512 | BitStreamsOn::AnyVectors)
        && (1..=Plan::MAX_BIT_STREAM_LEN).contains(&input.len())
    {
        return run_permuting(BitStreamsJob { matcher, input }, dfa.cpu);
    }
    if planned!(M, matcher, short_strides: ShortStrides::From(_))
        && matches!(dfa.plan.short_strides, ShortStrides::From(len) if input.len() >= len)
    {
        return run_permuting(StridesJob { matcher, input }, dfa.cpu);
    }
    None
}

/// Returns `None` if the plan has no short kernel.
#[cfg_attr(not(debug_assertions), inline(always))]
fn on_any_processor<M: FastMatcher>(matcher: M, input: &[u8]) -> Option<bool> {
    let dfa = matcher.dfa();
    let (table, Plan { min_len, max_len, .. }) = (&dfa.table, dfa.plan);
    if planned!(M, matcher, bit_streams: BitStreamsOn::AnyVectors) && dfa.cpu > Cpu::Portable {
        if let Some(classes) = OverlappingVectors::new(input, max_len) {
            return Some(by_bit_streams(matcher, &classes, input));
        }
    }
    if planned!(M, matcher, short: ShortKernel::Template) {
        return Some(template::matches(dfa.template.as_ref()?, input, min_len, dfa.cpu));
    }
    if planned!(M, matcher, short: ShortKernel::Words) {
        return Some(words::contains(dfa.words.as_ref()?, input));
    }
    let state = if planned!(M, matcher, short: ShortKernel::Loop) {
        walk::advance_bytes(table, table.start, input)
    } else if planned!(M, matcher, short: ShortKernel::Shuffle) && input.len() >= 16 {
        register_dfa::shuffle(&table.rows, table.start, input, dfa.cpu)
    } else if planned!(M, matcher, short: ShortKernel::Branchless | ShortKernel::Shuffle) {
        branchless::fold(
            table.start,
            input,
            max_len,
            #[inline(always)]
            |state, byte| table.step(state, byte),
            branchless::select,
        )
    } else {
        return None;
    };
    Some(table.accepts(state))
}

#[inline(always)]
fn by_bit_streams(matcher: impl FastMatcher, classes: &impl ByteClasses, input: &[u8]) -> bool {
    matcher.bit_streams(classes).wrapping_shr(input.len() as u32) & 1 != 0
}

struct BitStreamsJob<'a, M> {
    matcher: M,
    input: &'a [u8],
}

impl<M: FastMatcher> PermutingJob for BitStreamsJob<'_, M> {
    type Output = Reply;

    #[inline(always)]
    fn run<P: Permuting>(self, simd: P) -> Reply {
        match OneVector::new(simd, self.input, self.matcher.dfa().plan.max_len) {
            Some(classes) => Reply::Answer(by_bit_streams(self.matcher, &classes, self.input)),
            None => Reply::NotAscii,
        }
    }
}

struct StridesJob<'a, M> {
    matcher: M,
    input: &'a [u8],
}

impl<M: FastMatcher> PermutingJob for StridesJob<'_, M> {
    type Output = Reply;

    #[inline(always)]
    fn run<P: Permuting>(self, simd: P) -> Reply {
        let dfa = self.matcher.dfa();
        let Some(table) = &dfa.strides else { return Reply::NotAscii };
        strides::matches(simd, table, self.input, dfa.plan.max_len)
            .map_or(Reply::NotAscii, Reply::Answer)
    }
}
