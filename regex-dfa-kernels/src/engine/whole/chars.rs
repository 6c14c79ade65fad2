//! The way to the kernels that decode characters.

use regex_dfa_format::automata::{ByteMap, CharMap, DEAD, Rows, State, Unit};
use regex_dfa_format::kernels::High;
use regex_dfa_format::wire::{array_at, chunk_at};

use super::specialized::Specialized;
use super::{Matcher, Place};
use crate::kernel::chars::{CharDfa, one_by_one};
use crate::kernel::register_dfa::shift_step;
use crate::kernel::{strides, unit};
use crate::simd::{Cpu, Permuting, PermutingJob, run_permuting};

/// Up to this many bytes are quicker with no vectors.
const FEW_BYTES: usize = 12;
/// The same for a pattern of one class, whose input is mostly one word: its characters are all as long.
const FEW_IN_WORD: usize = 24;
/// Up to this many are not worth the vectors for long inputs.
const FEW_CHARS: usize = 64;
/// Up to this many are not worth blocks and skips, where strides take characters.
const FEW_VECTORS: usize = 256;

/// The state after `input`, unless that is long.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn advance_short<S: Specialized>(this: S, state: State, input: &[u8]) -> Option<State> {
    let matcher = this.matcher();
    // One symbol does nothing, and one is dead.
    let is_word = matcher.strides.as_ref().is_some_and(|table| table.symbol_count <= 3);
    let few = if is_word { FEW_IN_WORD } else { FEW_BYTES };
    if const { S::USES.char_strides } && (few + 1..=FEW_VECTORS).contains(&input.len()) {
        if let Some((state, len)) = by_char_strides(this, state, input) {
            return Some(if len == input.len() { state } else { DEAD });
        }
    }
    if input.len() > FEW_CHARS {
        return None;
    }
    match matcher.run_few_chars(state, input) {
        None => Some(matcher.run_chars(Place { state, at: 0 }, input, input.len()).state),
        end => end,
    }
}

/// The state after all whole characters of `input`, and their length, if there are strides that take them.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn by_char_strides(
    this: impl Specialized,
    state: State,
    input: &[u8],
) -> Option<(State, usize)> {
    this.matcher().strides.as_ref().filter(|table| table.high == High::Chars)?;
    run_permuting(CharStrides { this, state, input }, this.matcher().cpu).flatten()
}

struct CharStrides<'a, S> {
    this: S,
    state: State,
    input: &'a [u8],
}

impl<S: Specialized> PermutingJob for CharStrides<'_, S> {
    type Output = Option<(State, usize)>;

    #[inline(always)]
    fn run<P: Permuting>(self, simd: P) -> Self::Output {
        let matcher = self.this.matcher();
        strides::advance_chars(
            simd,
            matcher.strides.as_ref()?,
            matcher.paged()?.1,
            self.state,
            self.input,
        )
    }
}

impl Matcher<'_> {
    /// The symbols of ASCII and of the other characters, if they suit the kernels that decode.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn paged(&self) -> Option<(&[u8; 0x80], &CharMap<'_>)> {
        match (&self.table.alphabet.map, &self.table.alphabet.unit) {
            (ByteMap::Window { symbols, .. }, Unit::Char(chars)) if !chars.pages.is_empty() => {
                Some((array_at(symbols, 0), chars))
            }
            _ => None,
        }
    }

    /// The state after a short `input`, if it has pages.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run_few_chars(&self, state: State, input: &[u8]) -> Option<State> {
        let (maps, place, until) = (self.paged()?, (state, 0), input.len());
        let end = if let Rows::Shift(words) = self.table.rows {
            let words = array_at(words, 0);
            one_by_one(maps, place, input, until, |state, symbol| shift_step(words, state, symbol))
                .map(|end| end.0 % 64)
        } else {
            one_by_one(
                maps,
                place,
                input,
                until,
                #[inline(always)]
                |state, symbol| self.table.rows.next(state, symbol.into()),
            )
            .map(|end| end.0)
        };
        Some(end.unwrap_or(DEAD))
    }

    /// Runs from `place` to about `until`, where a byte above ASCII is no unit by itself.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run_chars(&self, mut place: Place, input: &[u8], until: usize) -> Place {
        let Some((ascii, chars)) = self.paged() else {
            while let Some(step) =
                unit::ahead(&self.table.alphabet, input, place.at).filter(|_| place.at < until)
            {
                place = Place {
                    state: self.table.rows.next(place.state, step.symbol),
                    at: place.at + step.len,
                };
            }
            return place;
        };
        match self.table.rows {
            Rows::Shift(words) => {
                let words = array_at(words, 0);
                let next = move |state, symbol| shift_step(words, state, symbol);
                let place =
                    decoding(&CharDfa { ascii, chars, next }, place, input, until, self.cpu);
                Place { state: place.state % 64, ..place }
            }
            Rows::Padded { stride, cells, .. } => {
                let next = move |state: State, symbol: u8| {
                    let column = chunk_at::<256>(cells, usize::from(symbol).wrapping_mul(stride));
                    column.map_or(0, |column| column[state % 256].into())
                };
                decoding(&CharDfa { ascii, chars, next }, place, input, until, self.cpu)
            }
            rows => {
                let next = move |state, symbol: u8| rows.next(state, symbol.into());
                decoding(&CharDfa { ascii, chars, next }, place, input, until, self.cpu)
            }
        }
    }
}

/// It is compiled once for each kind of table.
#[inline(never)]
fn decoding(
    dfa: &CharDfa<impl Fn(State, u8) -> State + Copy>,
    place: Place,
    input: &[u8],
    until: usize,
    cpu: Cpu,
) -> Place {
    let mut place = (place.state, place.at);
    while place.1 < until {
        if until - place.1 > FEW_CHARS {
            place = dfa.many(place, input, until, cpu);
        }
        let stop = until.min(place.1 + FEW_CHARS);
        place = one_by_one((dfa.ascii, dfa.chars), place, input, stop, dfa.next)
            .unwrap_or((DEAD, until));
    }
    Place { state: place.0, at: place.1 }
}
