//! The way to the kernels that decode characters. Each is compiled once for a kind of table.

use regex_dfa_format::automata::{Rows, State, Unit};
use regex_dfa_format::tables::{LongKernel, Tuning};
use regex_dfa_format::wire::{array_at, byte_at, chunk_at};
use regex_dfa_macro::specialize;

use super::{Matcher, Place};
use crate::kernel::chars::CharDfa;
use crate::kernel::register_dfa::shift_step;
use crate::kernel::unit;
use crate::simd::Cpu;

/// Up to this many bytes are not worth the vectors for long inputs.
pub(super) const FEW_CHARS: usize = 64;

impl Matcher<'_> {
    /// Runs from `place` to about `until`, where a byte above ASCII is no unit by itself.
    #[specialize]
    pub(super) fn run_chars(
        &self,
        tuning: &Tuning,
        mut place: Place,
        input: &[u8],
        until: usize,
    ) -> Place {
        let (LongKernel::Chars { pages }, Unit::Char(chars)) =
            (tuning.long, &self.table.alphabet.unit)
        else {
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
                    decoding(&CharDfa { pages, chars, next }, place, input, until, self.cpu);
                Place { state: place.state % 64, ..place }
            }
            Rows::Padded { stride, cells, .. } => {
                let next = move |state: State, symbol: u8| {
                    let column = chunk_at::<256>(cells, usize::from(symbol).wrapping_mul(stride));
                    column.map_or(0, |column| column[state % 256].into())
                };
                decoding(&CharDfa { pages, chars, next }, place, input, until, self.cpu)
            }
            rows => {
                let next = move |state, symbol: u8| rows.next(state, symbol.into());
                decoding(&CharDfa { pages, chars, next }, place, input, until, self.cpu)
            }
        }
    }
}

#[inline(never)]
fn decoding(
    dfa: &CharDfa<impl Fn(State, u8) -> State + Copy>,
    place: Place,
    input: &[u8],
    until: usize,
    cpu: Cpu,
) -> Place {
    let is_all = place.at == 0 && until == input.len();
    if let Some(state) = is_all.then(|| dfa.few(place.state, input, cpu)).flatten() {
        return Place { state, at: until };
    }
    let mut place = (place.state, place.at);
    if input.len() < 4 {
        // A character is read four bytes at a time.
        let padded = [0, 1, 2, 3].map(|at| byte_at(input, at));
        return Place { state: dfa.one_by_one(place, &padded, until).0, at: until };
    }
    while place.1 < until {
        if until - place.1 > FEW_CHARS {
            place = dfa.many(place, input, until, cpu);
        }
        place = dfa.one_by_one(place, input, until.min(place.1 + FEW_CHARS));
    }
    Place { state: place.0, at: place.1 }
}
