//! The kernels of `regex!`.

mod capturer;
mod linked;
mod shortcut;

pub use capturer::Capturer;
pub use linked::{Groups, Linked};
use regex_dfa_macro::specialize;
use shortcut::{Outcome, Shortcut};

use crate::table::{Alphabet, Pass, Reader, Scan, Scanner, Simulation, Until, byte_at};
use crate::utf8::is_continuation;
use crate::vector::{Cpu, Window};

/// Part of a haystack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// Its first byte.
    pub start: usize,
    /// The byte after its last.
    pub end: usize,
}

/// A view of the table of a `regex!`: `alphabet`, `anchoring`, `may_split`, and a section for each
/// of the engines, which is empty if that is not used.
#[derive(Clone, Copy, Debug)]
pub struct Searcher<'a> {
    alphabet: Alphabet<'a>,
    anchoring: Anchoring,
    /// Whether the engines may find an empty match inside a character, which must not count.
    may_split: bool,
    /// Finds the end of the match that starts at a given place.
    anchored: Option<Scanner<'a>>,
    /// Finds the end of the leftmost match.
    unanchored: Option<Scanner<'a>>,
    /// Finds the start of the match with a given end.
    reverse: Option<Scanner<'a>>,
    /// Stands in for any of those.
    simulation: Option<Simulation<'a>>,
    shortcut: Option<Shortcut<'a>>,
    cpu: Cpu,
}

/// Where a match can lie.
#[derive(Clone, Copy, Debug)]
enum Anchoring {
    None,
    Start,
    End,
}

impl<'a> Searcher<'a> {
    /// Reads the header of `table`.
    pub const fn new(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self {
            alphabet: Alphabet::with_form(&mut table),
            anchoring: match table.byte() {
                0 => Anchoring::None,
                1 => Anchoring::Start,
                _ => Anchoring::End,
            },
            may_split: table.byte() != 0,
            anchored: Scanner::optional(table.section()),
            unanchored: Scanner::optional(table.section()),
            reverse: Scanner::optional(table.section()),
            simulation: match table.section() {
                [] => None,
                section => Some(Simulation::new(section)),
            },
            shortcut: Shortcut::optional(table.section()),
            cpu: Cpu::Wide,
        }
    }

    /// The same searcher with narrower vectors.
    pub const fn limited_to(self, cpu: Cpu) -> Self {
        Self { cpu, ..self }
    }

    /// The symbol and the length of the unit that starts at `at`.
    pub fn unit(&self, input: &[u8], at: usize) -> Option<(usize, usize)> {
        self.alphabet.forward(input, at).map(|step| (step.symbol, step.len))
    }

    /// The leftmost-first match from `at`. With [`Until::First`] the span means nothing.
    /// `scratch` must come unset.
    #[specialize]
    pub fn find(
        &self,
        input: &[u8],
        mut at: usize,
        until: Until,
        window: &mut Window,
        scratch: &mut [usize],
    ) -> Option<Span> {
        let until = if self.may_split { Until::Last } else { until };
        while at <= input.len() {
            let span = self.find_bytewise(input, at, until, window, scratch)?;
            if !(self.may_split && is_continuation(byte_at(input, span.end))) {
                return Some(span);
            }
            at = span.end + 1;
        }
        None
    }

    #[specialize]
    fn find_bytewise(
        &self,
        input: &[u8],
        mut at: usize,
        until: Until,
        window: &mut Window,
        scratch: &mut [usize],
    ) -> Option<Span> {
        if let Some(shortcut) = &self.shortcut {
            match self.take_shortcut(shortcut, input, at, until, window, scratch) {
                Outcome::Answered(span) => return span,
                Outcome::GaveUp { from } => at = from,
            }
        }
        let end = match (self.anchoring, &self.simulation, &self.unanchored) {
            (Anchoring::Start, ..) => {
                return Some(Span {
                    start: at,
                    end: self.attempt(input, at, until, scratch).found()?,
                });
            }
            (_, Some(simulation), _) => {
                let pass = Pass { anchored: false, until, first_slot: 0, slots: 1 };
                let end = simulation.run(&self.alphabet, input, at, pass, scratch).found()?;
                return Some(Span { start: *scratch.first()?, end });
            }
            (.., Some(forward)) => {
                match forward.forward(&self.alphabet, input, at, until, self.cpu).found()? {
                    end if until == Until::First => return Some(Span { start: end, end }),
                    end => end,
                }
            }
            _ => input.len(),
        };
        Some(Span { start: self.reverse.as_ref()?.backward(&self.alphabet, input, at, end)?, end })
    }

    /// Looks for a match that starts at `at`.
    #[specialize]
    fn attempt(&self, input: &[u8], at: usize, until: Until, scratch: &mut [usize]) -> Scan {
        match (&self.anchored, &self.simulation) {
            (Some(dfa), _) => dfa.forward(&self.alphabet, input, at, until, self.cpu),
            (_, Some(simulation)) => {
                let pass = Pass { anchored: true, until, first_slot: 0, slots: 1 };
                simulation.run(&self.alphabet, input, at, pass, scratch)
            }
            _ => Scan::nothing(at),
        }
    }
}
