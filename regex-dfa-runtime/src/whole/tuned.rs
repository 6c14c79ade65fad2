//! The kernels of `optimize = speed`: what the compiler chose, and which input goes to which.

use regex_dfa_macro::specialize;

use super::run::Run;
use super::skip::Skips;
use super::template::Template;
use super::words::Words;
use super::{Matcher, State};
use crate::table::{Cells, Form, Reader, Unit};
use crate::vector::Cpu;

/// Inputs up to this length go through the table with no look at the state.
const SHORT: usize = 128;

/// `hosted`, `first_late`, `lengths`, and then `front`, `blocks` and `skips`: a section each, the
/// first two after a byte that tells their kind.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning<'a> {
    /// Whether the processor is one that predicts branches and overlaps work.
    pub(super) hosted: bool,
    /// The states below this one never come after an accepting state.
    pub(super) first_late: State,
    /// The least and the greatest length that [`Matcher::quickly_matches`] may accept, a byte each.
    lengths: (usize, usize),
    front: Front<'a>,
    pub(super) blocks: Blocks<'a>,
    pub(super) skips: Skips<'a>,
}

/// What answers for a short input.
#[derive(Clone, Copy, Debug)]
enum Front<'a> {
    Table,
    Template(Template<'a>),
    Words(Words<'a>),
    Run(Run<'a>),
}

/// What runs through a block of a long input.
#[derive(Clone, Copy, Debug)]
pub(super) enum Blocks<'a> {
    Table,
    Shift,
    Shuffle,
    /// For each byte, the state that it probably leads to, or the dead one if there is no telling.
    Lanes(Cells<'a>),
    /// What [`Matcher::run_narrow_chars`] needs.
    Chars(Cells<'a>),
}

impl<'a> Tuning<'a> {
    #[specialize]
    pub(super) const fn new(form: Form, section: &'a [u8]) -> Option<Self> {
        if section.is_empty() {
            return None;
        }
        let mut table = Reader(section);
        Some(Self {
            hosted: table.byte() != 0,
            first_late: table.cell(form.width()),
            lengths: (table.cell(1), table.cell(1)),
            front: match (table.byte(), table.section()) {
                (1, section) => Front::Template(Template::new(section)),
                (2, section) => Front::Words(Words::new(section)),
                (3, section) => Front::Run(Run::new(section)),
                _ => Front::Table,
            },
            blocks: match (table.byte(), table.section()) {
                (1, _) => Blocks::Shift,
                (2, _) => Blocks::Shuffle,
                (3, bytes) => Blocks::Lanes(Cells { bytes, width: form.width() }),
                (4, bytes) => Blocks::Chars(Cells { bytes, width: 2 }),
                _ => Blocks::Table,
            },
            skips: Skips::new(table.section()),
        })
    }
}

impl Matcher<'_> {
    /// Whether all of `input` matches. `advance` is [`Matcher::advance`], perhaps out of line.
    #[specialize]
    pub fn matches(&self, input: &[u8], advance: impl Fn(State, &[u8]) -> State) -> bool {
        let Some(tuning) = &self.tuning else { return self.plainly_matches(input) };
        let (least, most) = tuning.lengths;
        match self.alphabet.unit {
            // With the length known, the steps are written out in full.
            Unit::Byte if least == most => {
                return input.len() == most && self.quickly_matches(tuning, input);
            }
            Unit::Byte if most <= SHORT || !tuning.hosted => {
                return (most > SHORT || input.len() <= most)
                    && self.quickly_matches(tuning, input);
            }
            Unit::Byte if input.len() <= SHORT => return self.quickly_matches(tuning, input),
            // The quick path takes any other byte than ASCII for a mismatch.
            Unit::Char(_) if input.len() <= SHORT && input.first().is_none_or(u8::is_ascii) => {
                let fits = if least == most { input.len() == most } else { input.len() <= most };
                if fits && self.quickly_matches(tuning, input) {
                    return true;
                }
                if input.is_ascii() {
                    return false;
                }
            }
            _ => {}
        }
        self.accepts(advance(self.start, input))
    }

    #[specialize]
    fn quickly_matches(&self, tuning: &Tuning, input: &[u8]) -> bool {
        let (least, most) = tuning.lengths;
        match &tuning.front {
            Front::Template(template) => template.matches(input, least, most),
            Front::Words(words) => words.contains(input, most),
            _ if tuning.hosted && least != most => {
                // The table has a branch at this length anyway.
                let by_vectors = match (&tuning.front, &tuning.blocks) {
                    _ if most < 16 || input.len() < 16 => None,
                    (Front::Run(run), _) if self.cpu > Cpu::Portable => run.matches(input),
                    (_, Blocks::Shuffle) => {
                        self.run_small(tuning, self.start, input).map(|state| self.accepts(state))
                    }
                    _ => None,
                };
                match by_vectors {
                    Some(matches) => matches,
                    None => self.accepts(self.run_without_branches(self.start, input, most)),
                }
            }
            _ => self.accepts(self.run_bytes(self.start, input, !tuning.hosted && most > SHORT)),
        }
    }
}
