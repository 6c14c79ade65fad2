//! Short inputs, and the way to the kernels for long ones.

use regex_dfa_format::automata::{State, Unit};
use regex_dfa_format::tables::{LongKernel, ShortKernel, Tuning};
use regex_dfa_macro::specialize;

use super::Matcher;
use crate::kernel::streams::{self, Loaded, Overlapping};
use crate::kernel::{Masks, strides, template, words};
use crate::simd::{Cpu, Permuting, PermutingJob, run_permuting};

const SHORT: usize = Tuning::SHORT;

/// What has a [`Matcher`]. For an expansion it is a type with no fields, so that even a function which is
/// not inlined is compiled for the one table.
pub trait Specialized: Copy {
    /// The matcher.
    fn matcher(&self) -> &Matcher<'_>;

    /// [`Matcher::advance`], perhaps out of line.
    fn advance(&self, state: State, input: &[u8]) -> State;

    /// The code of [`ShortKernel::Streams`]. It gives a bit for the length of each prefix that matches.
    fn streams(&self, masks: &impl Masks) -> u64;

    /// Whether all of `input` matches.
    #[specialize]
    fn matches(self, input: &[u8]) -> bool {
        let matcher = self.matcher();
        let Some(tuning) = &matcher.table.tuning else { return matcher.plainly_matches(input) };
        let Tuning { least, most, is_ascii, .. } = *tuning;
        // With the length known, the steps are written out in full.
        let fits = if least == most { input.len() == most } else { input.len() <= most.min(SHORT) };
        if fits && (!is_ascii || input.first().is_none_or(u8::is_ascii)) {
            // Only an input that is not all ASCII is left.
            let is_final = |&matches: &bool| matches || !is_ascii || input.is_ascii();
            let answer = match by_permuting(self, tuning, input) {
                Some(None) if is_ascii => None,
                Some(Some(matches)) => Some(matches),
                _ => by_any_processor(self, tuning, input).filter(is_final),
            };
            if let Some(matches) = answer {
                return matches;
            }
        } else if !is_ascii && most <= SHORT {
            return false;
        }
        let start = matcher.table.start;
        matcher.accepts(match matcher.table.alphabet.unit {
            Unit::Byte if is_ascii && input.len() <= SHORT => {
                matcher.run_without_branches(start, input, SHORT)
            }
            _ => self.advance(start, input),
        })
    }
}

/// What AVX-512 says of a short `input`, if it is asked. It may decline one that is not all ASCII.
#[specialize]
fn by_permuting(this: impl Specialized, tuning: &Tuning, input: &[u8]) -> Option<Option<bool>> {
    let lengths = match (tuning.short, this.matcher().strides, tuning.long) {
        (ShortKernel::Streams { .. }, ..) => 1..streams::MOST + 1,
        // The steps of a shift DFA are so quick that strides gain nothing on fewer bytes.
        (ShortKernel::Table, Some(_), LongKernel::Shift) => 16..SHORT + 1,
        (ShortKernel::Table, Some(_), _) => 1..SHORT + 1,
        _ => return None,
    };
    // An empty slice may point nowhere, and even a load of none of that is slow.
    if lengths.contains(&input.len()) {
        run_permuting(Permuted { this, input }, this.matcher().cpu)
    } else {
        None
    }
}

struct Permuted<'a, S> {
    this: S,
    input: &'a [u8],
}

impl<S: Specialized> PermutingJob for Permuted<'_, S> {
    type Output = Option<bool>;

    #[inline(always)]
    fn run<P: Permuting>(self, simd: P) -> Option<bool> {
        let Self { this, input } = self;
        let tuning = this.matcher().table.tuning.as_ref()?;
        match tuning.short {
            ShortKernel::Streams { .. } => {
                Some(by_streams(this, &Loaded::new(simd, input, tuning.most)?, input))
            }
            _ => strides::matches(simd, this.matcher().strides.as_ref()?, input, tuning.most),
        }
    }
}

#[inline(always)]
fn by_streams(this: impl Specialized, masks: &impl Masks, input: &[u8]) -> bool {
    this.streams(masks).wrapping_shr(input.len() as u32) & 1 != 0
}

/// Whether a short `input` matches. Where the kernels are for ASCII, any other byte may make this false. It is
/// `None` if they would be no quicker than what such an input takes.
#[specialize]
fn by_any_processor(this: impl Specialized, tuning: &Tuning, input: &[u8]) -> Option<bool> {
    let (matcher, Tuning { least, most, .. }) = (this.matcher(), *tuning);
    match &tuning.short {
        ShortKernel::Template { template } => {
            return Some(template::matches(template, input, least));
        }
        ShortKernel::Words { words } => return Some(words::contains(words, input, most)),
        // The table has a branch at 16 bytes anyway.
        ShortKernel::Streams { is_cheap: true }
            if most >= 16 && input.len() <= streams::MOST && matcher.cpu > Cpu::Portable =>
        {
            if let Some(masks) = Overlapping::new(input, most) {
                return Some(by_streams(this, &masks, input));
            }
        }
        _ => {}
    }
    let start = matcher.table.start;
    let state = match (matcher.table.alphabet.unit, tuning.long) {
        (Unit::ByteInContext(_), _) => return None,
        (Unit::Byte, _) if tuning.is_ascii => return None,
        _ if least == most => matcher.run_bytes(start, input, false),
        (_, LongKernel::Shuffle) if most >= 16 && input.len() >= 16 => {
            matcher.run_in_register(tuning, start, input)?
        }
        _ => matcher.run_without_branches(start, input, most),
    };
    Some(matcher.accepts(state))
}
