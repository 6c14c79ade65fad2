//! The engine of `dfa!`.
//!
//! [`compact`] is what `optimize = size` usually links. This file is the walk through a table in the
//! general layouts, which [`plain`] shares among patterns. Where there are vectors, `optimize = speed`
//! adds kernels for [`short`] inputs and for [`long`] ones. A [`bounded`] pattern needs only the first.

mod bounded;
mod chars;
mod compact;
mod feed;
mod long;
mod plain;
mod short;
mod specialized;
mod speculation;
mod steps;

pub use compact::{byte_table_feed, byte_table_matches};
pub use feed::{Cursor, Status};
pub use plain::PlainDfa;
use regex_dfa_format::automata::{CharMap, DEAD, State, Unit};
use regex_dfa_format::kernels::Strides;
use regex_dfa_format::tables::{self, Prefixes};
pub use specialized::{Specialized, Uses};

use crate::kernel::{GeneralDfa, SPECIALIZED, Scanning, Until, unit};
use crate::simd::{Cpu, MAY_PERMUTE};

/// The table of a `dfa!`, ready to run.
#[derive(Clone, Copy, Debug)]
pub struct Matcher<'a> {
    table: tables::Matcher<'a>,
    strides: Option<Strides<'a>>,
    cpu: Cpu,
}

/// A state, and how much of the input led to it.
#[derive(Clone, Copy)]
struct Place {
    state: State,
    at: usize,
}

impl<'a> Matcher<'a> {
    /// Reads the headers of `table` and of `strides`, which may be empty.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(form: u8, table: &'a [u8], strides: &'a [u8]) -> Self {
        // Where they can never run, they are not linked.
        let strides = if MAY_PERMUTE { Strides::new(strides) } else { None };
        Self { table: tables::Matcher::new(form, table), strides, cpu: Cpu::Widest }
    }

    /// The characters' map, unless it reads plain bytes.
    pub const fn chars(&self) -> Option<&CharMap<'a>> {
        match &self.table.alphabet.unit {
            Unit::Byte => None,
            Unit::Char(chars) | Unit::ByteInContext(chars) => Some(chars),
        }
    }

    /// The same matcher with narrower vectors.
    pub const fn limited_to(self, cpu: Cpu) -> Self {
        Self { cpu, ..self }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn accepts(&self, state: State) -> bool {
        state >= self.table.first_accepting
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn status(&self, state: State) -> Status {
        Status::of(state == DEAD, self.accepts(state))
    }

    /// The status of the empty input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn first_status(&self) -> Status {
        self.status(self.table.start)
    }

    /// The state after `input`, one unit at a time.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn plainly_matches(&self, input: &[u8]) -> bool {
        self.accepts(self.walk(self.table.start, input))
    }

    /// The length of the longest prefix that matches, by the plain table.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_prefix(&self, input: &[u8]) -> Option<usize> {
        match &self.table.prefixes {
            Prefixes::Accepted => {
                self.last_accepted(Place { state: self.table.start, at: 0 }, input, usize::MAX).1
            }
            Prefixes::WholeOnly => self.plainly_matches(input).then_some(input.len()),
            Prefixes::Scanned { scanner } => {
                let dfa = GeneralDfa::<SPECIALIZED> {
                    alphabet: &self.table.alphabet,
                    scanner,
                    cpu: self.cpu,
                };
                dfa.forward(input, 0, Until::Last).found()
            }
        }
    }

    /// Walks from `place` until it passes `until`, dies or runs out of input. Returns where it
    /// stopped, and where it last was in an accepting state.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
