//! The engine of `dfa!`.
//!
//! This file is the plain table walk, which is all that `optimize = size` links. `optimize = speed`
//! adds kernels for [`short`] inputs and for [`long`] ones.

mod chars;
mod feed;
mod long;
mod short;
mod speculation;
mod steps;

pub use feed::{Cursor, Status};
use regex_dfa_format::automata::{DEAD, State};
use regex_dfa_format::tables::{self, Prefixes};
use regex_dfa_macro::specialize;

use crate::kernel::{Until, scan, unit};
use crate::simd::Cpu;

/// Characters of up to this many bytes in all are not worth the kernels for long inputs.
const FEW_CHARS: usize = 64;

/// The table of a `dfa!`, ready to run.
#[derive(Clone, Copy, Debug)]
pub struct Matcher<'a> {
    table: tables::Matcher<'a>,
    cpu: Cpu,
}

/// A state, and how much of the input led to it.
#[derive(Clone, Copy)]
struct Place {
    state: State,
    at: usize,
}

impl<'a> Matcher<'a> {
    /// Reads the header of `table`.
    #[specialize]
    pub const fn new(form: u8, table: &'a [u8]) -> Self {
        Self { table: tables::Matcher::new(form, table), cpu: Cpu::Wide }
    }

    /// The same matcher with narrower vectors.
    pub const fn limited_to(self, cpu: Cpu) -> Self {
        Self { cpu, ..self }
    }

    /// The same matcher with the tuned kernels out of reach, so that they are not linked.
    #[specialize]
    pub(crate) const fn untuned(self) -> Self {
        Self { table: tables::Matcher { tuning: None, ..self.table }, cpu: Cpu::Portable }
    }

    #[specialize]
    const fn accepts(&self, state: State) -> bool {
        state >= self.table.first_accepting
    }

    #[specialize]
    const fn status(&self, state: State) -> Status {
        match state {
            DEAD => Status::Dead,
            _ if self.accepts(state) => Status::Match,
            _ => Status::Partial,
        }
    }

    /// The status of the empty input.
    #[specialize]
    pub const fn first_status(&self) -> Status {
        self.status(self.table.start)
    }

    /// The state after `input`, one unit at a time.
    #[specialize]
    const fn walk(&self, mut state: State, input: &[u8]) -> State {
        let mut at = 0;
        while let Some(step) = unit::ahead(&self.table.alphabet, input, at) {
            state = self.table.rows.next(state, step.symbol);
            if state == DEAD {
                break;
            }
            at += step.len;
        }
        state
    }

    /// Whether all of `input` matches, by the plain table.
    #[specialize]
    pub const fn plainly_matches(&self, input: &[u8]) -> bool {
        self.accepts(self.walk(self.table.start, input))
    }

    /// The state after `input`, by the quickest kernel for a long one.
    #[specialize]
    pub fn advance(&self, state: State, input: &[u8]) -> State {
        match &self.table.tuning {
            Some(tuning) if self.table.alphabet.is_bytewise() || input.len() > FEW_CHARS => {
                self.run_long(tuning, Place { state, at: 0 }, input).end
            }
            _ => self.walk(state, input),
        }
    }

    /// The length of the longest prefix that matches.
    #[specialize]
    pub fn longest_prefix(&self, input: &[u8]) -> Option<usize> {
        let start = Place { state: self.table.start, at: 0 };
        match (&self.table.prefixes, &self.table.tuning) {
            (Prefixes::Accepted, Some(tuning)) if tuning.hosted => self.tuned_prefix(tuning, input),
            (Prefixes::Accepted, _) => self.last_accepted(start, input, usize::MAX).1,
            (Prefixes::WholeOnly, _) => {
                self.accepts(self.advance(self.table.start, input)).then_some(input.len())
            }
            (Prefixes::Scanned { scanner }, _) => {
                scan::forward(scanner, &self.table.alphabet, input, 0, Until::Last, self.cpu)
                    .found()
            }
        }
    }

    /// Walks from `place` until it passes `until`, dies or runs out of input. Returns where it
    /// stopped, and where it last was in an accepting state.
    #[specialize]
    fn last_accepted(
        &self,
        mut place: Place,
        input: &[u8],
        until: usize,
    ) -> (Place, Option<usize>) {
        let mut found = None;
        while place.state != DEAD {
            if self.accepts(place.state) {
                found = Some(place.at);
            }
            let Some(step) =
                unit::ahead(&self.table.alphabet, input, place.at).filter(|_| place.at < until)
            else {
                break;
            };
            place = Place {
                state: self.table.rows.next(place.state, step.symbol),
                at: place.at + step.len,
            };
        }
        (place, found)
    }
}
