//! Sends input that is not ASCII to the kernels that decode characters, or else to the plain walk.

use regex_dfa_format::automata::{ByteMap, CharMap, DEAD, Rows, State, Unit};
use regex_dfa_format::tables::{LongStrides, Matcher};
use regex_dfa_format::wire::{array_at, chunk_at};

use super::matcher::{FastDfa, FastMatcher, planned};
use super::walk::{self, Progress};
use crate::kernel::chars::{CharDfa, WINDOW};
use crate::kernel::register_dfa::shift_step;
use crate::kernel::strides;
use crate::simd::{Permuting, PermutingJob, run_permuting};

/// Up to this many bytes, four AVX-512 vectors, go straight to the strides kernel, with no blocks or skips.
const MAX_UNBLOCKED: usize = 256;

/// The state after `input`, or `None` if that is long enough to be run in blocks.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn advance_if_short<M: FastMatcher>(
    matcher: M,
    state: State,
    input: &[u8],
) -> Option<State> {
    let (dfa, len) = (matcher.dfa(), input.len());
    if planned!(M, matcher, long_strides: LongStrides::Chars { .. })
        && matches!(dfa.plan.long_strides, LongStrides::Chars { min_len } if len >= min_len)
        && len <= MAX_UNBLOCKED
    {
        if let Some((state, taken)) = by_strides(matcher, state, input) {
            // What is left over is a character that is cut short, and so invalid.
            return Some(if taken == len { state } else { DEAD });
        }
    }
    if len > WINDOW {
        return None;
    }
    match advance_short(&dfa.table, state, input) {
        None => Some(walk::advance_until(&dfa.table, Progress { state, at: 0 }, input, len).state),
        end => end,
    }
}

/// The state after a short `input`, or `None` if the character map has no pages.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn advance_short(table: &Matcher, state: State, input: &[u8]) -> Option<State> {
    let (ascii, chars) = paged_maps(table)?;
    let end = if let Rows::Shift(words) = table.rows {
        let words = array_at(words, 0);
        let next = move |state, symbol| shift_step(words, state, symbol);
        CharDfa { ascii, chars, next }.advance_short(state, input).map(|state| state % 64)
    } else {
        let next = {
            #[inline(always)]
            |state, symbol: u8| table.rows.next(state, symbol.into())
        };
        CharDfa { ascii, chars, next }.advance_short(state, input)
    };
    Some(end.unwrap_or(DEAD))
}

/// The state after all the whole characters of `input`, and their length. Returns `None` without AVX-512.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn by_strides(
    matcher: impl FastMatcher,
    state: State,
    input: &[u8],
) -> Option<(State, usize)> {
    run_permuting(StridesJob { matcher, state, input }, matcher.dfa().cpu).flatten()
}

struct StridesJob<'a, M> {
    matcher: M,
    state: State,
    input: &'a [u8],
}

impl<M: FastMatcher> PermutingJob for StridesJob<'_, M> {
    type Output = Option<(State, usize)>;

    #[inline(always)]
    fn run<P: Permuting>(self, simd: P) -> Self::Output {
        let dfa = self.matcher.dfa();
        let (_, chars) = paged_maps(&dfa.table)?;
        strides::advance_chars(simd, dfa.strides.as_ref()?, chars, self.state, self.input)
    }
}

/// The symbols of ASCII and the map of all other characters, if that has the pages which vector kernels need.
#[cfg_attr(not(debug_assertions), inline(always))]
fn paged_maps<'a>(table: &'a Matcher) -> Option<(&'a [u8; 0x80], &'a CharMap<'a>)> {
    match (&table.alphabet.map, &table.alphabet.unit) {
        (ByteMap::Window { symbols, .. }, Unit::Char(chars)) if !chars.pages.is_empty() => {
            Some((array_at(symbols, 0), chars))
        }
        _ => None,
    }
}

/// Runs on through each character that starts before `until`, and perhaps a few more.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn advance_until(
    dfa: &FastDfa,
    mut run: Progress,
    input: &[u8],
    until: usize,
) -> Progress {
    while run.at < until {
        if until - run.at > WINDOW {
            run = by_vectors(dfa, run, input, until);
        }
        // The plain walk gets past whatever stopped the vectors.
        run = walk::advance_until(&dfa.table, run, input, until.min(run.at + WINDOW));
    }
    run
}

/// Runs on towards `until`, as far as the vector decoder can.
///
/// That kernel is not inlined, so it is compiled for each layout of rows. With a test of the layout at each step,
/// Russian text took 1.5 to 2.5 times as long.
#[cfg_attr(not(debug_assertions), inline(always))]
fn by_vectors(dfa: &FastDfa, run: Progress, input: &[u8], until: usize) -> Progress {
    let Some((ascii, chars)) = paged_maps(&dfa.table) else { return run };
    let (from, cpu) = ((run.state, run.at), dfa.cpu);
    let (state, at) = match dfa.table.rows {
        Rows::Shift(words) => {
            let words = array_at(words, 0);
            let next = move |state, symbol| shift_step(words, state, symbol);
            let (state, at) = CharDfa { ascii, chars, next }.advance(from, input, until, cpu);
            (state % 64, at)
        }
        Rows::Padded { stride, cells, .. } => {
            let next = move |state: State, symbol: u8| {
                let column = chunk_at::<256>(cells, usize::from(symbol).wrapping_mul(stride));
                column.map_or(DEAD, |column| column[state % 256].into())
            };
            CharDfa { ascii, chars, next }.advance(from, input, until, cpu)
        }
        rows => {
            let next = move |state, symbol: u8| rows.next(state, symbol.into());
            CharDfa { ascii, chars, next }.advance(from, input, until, cpu)
        }
    };
    Progress { state, at }
}
