//! Finding the groups of a match.

use regex_dfa_macro::specialize;

use super::{Anchoring, Searcher, Span};
use crate::table::{Pass, Simulation, Tagged, Until};

/// A view of the table that finds groups: a byte that tells the engine, and that engine's table.
#[derive(Clone, Copy, Debug)]
pub struct Capturer<'a>(Engine<'a>);

#[derive(Clone, Copy, Debug)]
enum Engine<'a> {
    Tagged(Tagged<'a>),
    Simulation(Simulation<'a>),
}

impl<'a> Capturer<'a> {
    /// Reads the header of `table`.
    pub const fn new(table: &'a [u8]) -> Self {
        Self(match table {
            [1, rest @ ..] => Engine::Tagged(Tagged::new(rest)),
            [_, rest @ ..] | rest => Engine::Simulation(Simulation::new(rest)),
        })
    }
}

impl Searcher<'_> {
    /// Where to look for groups, given a way to find the match.
    #[specialize]
    pub fn start_of_match(&self, at: usize, find: impl FnOnce() -> Option<Span>) -> Option<usize> {
        match (self.anchoring, self.may_split) {
            (Anchoring::Start, false) => Some(at),
            _ => Some(find()?.start),
        }
    }

    /// The rule and the span of the match that starts at `start`. Fills `groups`, in which one that
    /// took no part starts at `usize::MAX`. `scratch` must come unset.
    #[specialize]
    pub fn capture(
        &self,
        capturer: &Capturer,
        input: &[u8],
        start: usize,
        groups: &mut [Span],
        scratch: &mut [usize],
    ) -> Option<(usize, Span)> {
        input.get(start..)?;
        let (label, end) = match &capturer.0 {
            Engine::Tagged(tagged) => {
                (tagged.run(&self.alphabet, input, start, scratch), *scratch.get(1)?)
            }
            Engine::Simulation(simulation) => {
                let mut pass = Pass {
                    anchored: true,
                    until: Until::Last,
                    first_slot: 2,
                    slots: 2 * groups.len() + 2,
                };
                loop {
                    let scan = simulation.run(&self.alphabet, input, start, pass, scratch);
                    pass.first_slot += simulation.per_pass.max(1);
                    if scan.label == 0 || pass.first_slot >= pass.slots {
                        break (scan.label, scan.end);
                    }
                }
            }
        };
        let rule = label.checked_sub(1)?;
        for (number, group) in (1..).zip(groups) {
            *group = Span { start: *scratch.get(2 * number)?, end: *scratch.get(2 * number + 1)? };
        }
        Some((rule, Span { start, end }))
    }
}
