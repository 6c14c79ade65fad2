//! The kernels of `dfa!`.
//!
//! This file is the plain table walk, which is all that `optimize = size` links. [`tuned`] adds
//! the kernels of `optimize = speed` around it.

mod chars;
mod feed;
mod lanes;
mod run;
mod skip;
mod steps;
mod sweep;
mod template;
mod tuned;
mod words;

use regex_dfa_macro::specialize;
use tuned::Tuning;

use crate::Status;
pub(crate) use crate::table::State;
use crate::table::{Alphabet, DEAD, Form, Reader, Rows, Scanner, Until};
use crate::vector::Cpu;

/// The bit of the [`Form`] which says that the table opens with `prefixes` and `tuning`.
const HAS_EXTRAS: u8 = 0x80;

/// Characters of up to this many bytes in all are not worth a sweep.
const FEW_CHARS: usize = 64;

/// A view of the table of a `dfa!`: perhaps `prefixes` and a section of `tuning`, then `alphabet`,
/// `start`, `first_accepting` and `rows`.
#[derive(Clone, Copy, Debug)]
pub struct Matcher<'a> {
    prefixes: Prefixes<'a>,
    tuning: Option<Tuning<'a>>,
    alphabet: Alphabet<'a>,
    start: State,
    /// The accepting states come last.
    first_accepting: State,
    rows: Rows<'a>,
    cpu: Cpu,
}

/// How to tell that a prefix matches. One byte, and for the last kind a section.
#[derive(Clone, Copy, Debug)]
enum Prefixes<'a> {
    /// By an accepting state.
    Accepted,
    /// Only the whole input can, as in `a+$`.
    WholeOnly,
    /// It depends on what follows, as in `a+\b`.
    Scanned(Scanner<'a>),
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
        let (form, mut table) = (Form(form), Reader(table));
        let (mut prefixes, mut tuning) = (Prefixes::Accepted, None);
        if form.0 & HAS_EXTRAS != 0 {
            prefixes = match table.byte() {
                0 => Prefixes::Accepted,
                1 => Prefixes::WholeOnly,
                _ => Prefixes::Scanned(Scanner::new(table.section())),
            };
            tuning = Tuning::new(form, table.section());
        }
        Self {
            prefixes,
            tuning,
            alphabet: Alphabet::read(form, &mut table),
            start: table.cell(form.width()),
            first_accepting: table.cell(form.width()),
            rows: Rows::read(form, table),
            cpu: Cpu::Wide,
        }
    }

    /// The same matcher with narrower vectors.
    pub const fn limited_to(self, cpu: Cpu) -> Self {
        Self { cpu, ..self }
    }

    /// The same matcher with the tuned kernels out of reach, so that they are not linked.
    #[specialize]
    pub(crate) const fn untuned(self) -> Self {
        Self { tuning: None, cpu: Cpu::Portable, ..self }
    }

    #[specialize]
    const fn accepts(&self, state: State) -> bool {
        state >= self.first_accepting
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
        self.status(self.start)
    }

    /// The state after `input`, one unit at a time.
    #[specialize]
    const fn walk(&self, mut state: State, input: &[u8]) -> State {
        let mut at = 0;
        while let Some(step) = self.alphabet.forward(input, at) {
            state = self.rows.next(state, step.symbol);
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
        self.accepts(self.walk(self.start, input))
    }

    /// The state after `input`, by the quickest kernel for a long one.
    #[specialize]
    pub fn advance(&self, state: State, input: &[u8]) -> State {
        match &self.tuning {
            Some(tuning) if self.alphabet.is_bytewise() || input.len() > FEW_CHARS => {
                self.sweep(tuning, Place { state, at: 0 }, input).end
            }
            _ => self.walk(state, input),
        }
    }

    /// The length of the longest prefix that matches.
    #[specialize]
    pub fn longest_prefix(&self, input: &[u8]) -> Option<usize> {
        let start = Place { state: self.start, at: 0 };
        match (&self.prefixes, &self.tuning) {
            (Prefixes::Accepted, Some(tuning)) if tuning.hosted => self.tuned_prefix(tuning, input),
            (Prefixes::Accepted, _) => self.last_accepted(start, input, usize::MAX).1,
            (Prefixes::WholeOnly, _) => {
                self.accepts(self.advance(self.start, input)).then_some(input.len())
            }
            (Prefixes::Scanned(scanner), _) => {
                scanner.forward(&self.alphabet, input, 0, Until::Last, self.cpu).found()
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
            let Some(step) = self.alphabet.forward(input, place.at).filter(|_| place.at < until)
            else {
                break;
            };
            place =
                Place { state: self.rows.next(place.state, step.symbol), at: place.at + step.len };
        }
        (place, found)
    }
}
