//! Short inputs, and the way to the kernels for long ones.

use regex_dfa_format::automata::{ByteMap, Unit};
use regex_dfa_format::tables::{LongKernel, ShortKernel, Tuning};

use self::Reply::{Answered, Declined};
use super::specialized::{Specialized, advance};
use crate::kernel::streams::{Loaded, Overlapping};
use crate::kernel::{Masks, branchless, strides, template, words};
use crate::simd::{Cpu, Permuting, PermutingJob, run_permuting};

const SHORT: usize = Tuning::SHORT;

/// Whether all of `input` matches.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn matches<S: Specialized>(this: S, input: &[u8]) -> bool {
    let (matcher, start) = (this.matcher(), this.matcher().table.start);
    let Some(tuning) = &matcher.table.tuning else {
        return matcher.accepts(advance(this, start, input));
    };
    let is_ascii = tuning.is_ascii;
    if fits(tuning, input) && (!is_ascii || input.first().is_none_or(u8::is_ascii)) {
        let is_final = |&matches: &bool| matches || !is_ascii || input.is_ascii();
        let answer = match by_permuting(this, tuning, input) {
            Some(Declined) if is_ascii => None,
            Some(Answered(matches)) => Some(matches),
            _ => by_any_processor(this, tuning, input).filter(is_final),
        };
        if let Some(matches) = answer {
            return matches;
        }
    }
    if const { S::USES.spelled }
        && is_ascii
        && matcher.table.alphabet.is_bytewise()
        && input.len() <= SHORT
    {
        return matcher.accepts(matcher.run_by_fours(start, input));
    }
    matcher.accepts(advance(this, start, input))
}

/// Whether all of `input` matches a bounded pattern.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn bounded_matches<const FORM: u8>(this: impl Specialized, input: &[u8]) -> bool {
    let matcher = this.matcher();
    let Some(tuning) = &matcher.table.tuning else { return false };
    if fits(tuning, input) {
        match by_permuting(this, tuning, input) {
            Some(Answered(matches)) => return matches,
            Some(Declined) if tuning.is_ascii => {}
            // A branch on the answer, rather than on this, would often be guessed wrong.
            _ if !tuning.is_ascii || branchless::is_ascii(input, tuning.most) => {
                return by_any_processor(this, tuning, input).unwrap_or(false);
            }
            _ => {}
        }
    }
    tuning.is_ascii && matcher.matches_beyond_ascii::<FORM>(input)
}

/// Whether `input` has a length for which the kernels of this file can answer.
#[inline(always)]
fn fits(&Tuning { least, most, .. }: &Tuning, input: &[u8]) -> bool {
    // With the length known, the steps are written out in full.
    if least == most { input.len() == most } else { input.len() <= most.min(SHORT) }
}

/// What AVX-512 says of a short `input`, if it is asked.
#[cfg_attr(not(debug_assertions), inline(always))]
fn by_permuting<S: Specialized>(this: S, tuning: &Tuning, input: &[u8]) -> Option<Reply> {
    if const { !S::USES.streams && !S::USES.strides } {
        return None;
    }
    // An empty slice may point nowhere, and even a load of none of that is slow.
    let lengths = match (tuning.short, this.matcher().strides, tuning.long) {
        (ShortKernel::Streams { .. }, None, _) => 1..=Tuning::STREAMED,
        // The steps of a shift DFA are so quick that strides gain nothing on fewer bytes.
        (ShortKernel::Table, Some(_), LongKernel::Shift) => 16..=SHORT,
        (ShortKernel::Table | ShortKernel::Streams { .. }, Some(_), _) => 1..=SHORT,
        _ => return None,
    };
    if lengths.contains(&input.len()) {
        run_permuting(Permuted { this, input }, this.matcher().cpu)
    } else {
        None
    }
}

enum Reply {
    Answered(bool),
    /// The input is not all ASCII.
    Declined,
}

struct Permuted<'a, S> {
    this: S,
    input: &'a [u8],
}

impl<S: Specialized> PermutingJob for Permuted<'_, S> {
    type Output = Reply;

    #[inline(always)]
    fn run<P: Permuting>(self, simd: P) -> Reply {
        self.answer(simd).map_or(Declined, Answered)
    }
}

impl<S: Specialized> Permuted<'_, S> {
    #[inline(always)]
    fn answer(self, simd: impl Permuting) -> Option<bool> {
        let Self { this, input } = self;
        let (matcher, tuning) = (this.matcher(), this.matcher().table.tuning.as_ref()?);
        let has_streams = matches!(tuning.short, ShortKernel::Streams { .. });
        if const { S::USES.streams } && has_streams && input.len() <= Tuning::STREAMED {
            return Some(by_streams(this, &Loaded::new(simd, input, tuning.most)?, input));
        }
        if const { !S::USES.strides } {
            return None;
        }
        let table = matcher.strides.as_ref()?;
        strides::matches(simd, table, input, tuning.most)
    }
}

#[inline(always)]
fn by_streams(this: impl Specialized, masks: &impl Masks, input: &[u8]) -> bool {
    this.streams(masks).wrapping_shr(input.len() as u32) & 1 != 0
}

/// Whether a short `input` matches. Where the kernels are for ASCII, any other byte may make this false. It is
/// `None` if they would be no quicker than what such an input takes.
#[cfg_attr(not(debug_assertions), inline(always))]
fn by_any_processor<S: Specialized>(this: S, tuning: &Tuning, input: &[u8]) -> Option<bool> {
    let (matcher, Tuning { least, most, .. }) = (this.matcher(), *tuning);
    match &tuning.short {
        ShortKernel::Template { template }
            if const { S::USES.few_lengths } && template.has_few_lengths() =>
        {
            return Some(template::matches_by_length(template, input, matcher.cpu));
        }
        ShortKernel::Template { template } if const { S::USES.many_lengths } => {
            return Some(template::matches(template, input, least, matcher.cpu));
        }
        ShortKernel::Words { words } if const { S::USES.words } => {
            return Some(words::contains(words, input));
        }
        // The table has a branch at 16 bytes anyway.
        ShortKernel::Streams { is_cheap: true }
            if const { S::USES.streams } && most >= 16 && matcher.cpu > Cpu::Portable =>
        {
            if let Some(masks) = Overlapping::new(input, most) {
                return Some(by_streams(this, &masks, input));
            }
        }
        _ => {}
    }
    if const { !S::USES.table } {
        return None;
    }
    let start = matcher.table.start;
    let state = match (matcher.table.alphabet.unit, tuning.long) {
        (Unit::ByteInContext(_), _) => return None,
        (Unit::Byte, _) if tuning.is_ascii => return None,
        _ if const { S::USES.one_length } && least == most => {
            matcher.run_bytes(start, input, false)
        }
        (_, LongKernel::Shuffle) if most >= 16 && input.len() >= 16 => {
            matcher.run_in_register(tuning, start, input)?
        }
        _ if most > 16 && !matches!(matcher.table.alphabet.map, ByteMap::Columns { .. }) => {
            matcher.run_by_fours(start, input)
        }
        _ => matcher.run_without_branches(start, input, most),
    };
    Some(matcher.accepts(state))
}
