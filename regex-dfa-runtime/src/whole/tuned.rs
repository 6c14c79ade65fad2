//! The kernels of `optimize = speed`.
//!
//! A long input is swept in blocks. Before each block the state gets a chance to skip. Blocks
//! start small, so that an input which fails early is rejected early, and they stay small while
//! skipping pays; otherwise they double.

use regex_dfa_macro::specialize;

use super::skip::Skips;
use super::{Matcher, Place, State};
use crate::table::{DEAD, Form, Reader, chunk_at};

/// Inputs up to this length go straight through the table.
const SHORT: usize = 96;
const MIN_BLOCK: usize = 16;
const MAX_BLOCK: usize = 16 << 10;
/// A skip of this many bytes pays for the branches that it mispredicts.
const GOOD_SKIP: usize = 96;

/// `hosted`, `first_late`, and a section of `skips`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning<'a> {
    /// Whether the machine gains from sweeping in blocks.
    pub(super) hosted: bool,
    /// The states below this one never come after an accepting state.
    first_late: State,
    skips: Skips<'a>,
}

/// The result of a sweep.
pub(super) struct Sweep {
    pub(super) end: State,
    /// Where the last block began.
    last_block: Place,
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
            skips: Skips::new(table.section()),
        })
    }
}

impl Matcher<'_> {
    /// Whether all of `input` matches. `advance` is [`Matcher::advance`], perhaps out of line.
    #[specialize]
    pub fn matches(&self, input: &[u8], advance: impl Fn(State, &[u8]) -> State) -> bool {
        let Some(tuning) = &self.tuning else { return self.plainly_matches(input) };
        if tuning.hosted && input.len() > SHORT {
            return self.accepts(advance(self.start, input));
        }
        self.accepts(self.run(Place { state: self.start, at: 0 }, input, input.len()).state)
    }

    /// One step on a byte that is a unit by itself.
    #[specialize]
    pub(super) fn step(&self, state: State, byte: u8) -> State {
        self.rows.next(state, self.alphabet.of_byte(byte))
    }

    /// Eight steps, written out because firmware is built with loop unrolling off.
    #[specialize]
    fn eight_steps(&self, state: State, &[a, b, c, d, e, f, g, h]: &[u8; 8]) -> State {
        let state = self.step(self.step(self.step(self.step(state, a), b), c), d);
        self.step(self.step(self.step(self.step(state, e), f), g), h)
    }

    /// Runs the table from `place` until it reaches `until` or has died.
    #[specialize]
    fn run(&self, Place { mut state, mut at }: Place, input: &[u8], until: usize) -> Place {
        let block = input.get(..until).unwrap_or(input);
        if self.alphabet.is_bytewise() {
            let mut rest = block.get(at..).unwrap_or_default();
            while let Some((eight, after)) = rest.split_first_chunk() {
                (state, rest) = (self.eight_steps(state, eight), after);
                if state == DEAD {
                    return Place { state, at };
                }
            }
            for &byte in rest {
                state = self.step(state, byte);
            }
            return Place { state, at: block.len() };
        }
        while at < block.len() && state != DEAD {
            if let Some(eight) = chunk_at(block, at).filter(|eight| eight.is_ascii()) {
                (state, at) = (self.eight_steps(state, eight), at + 8);
                continue;
            }
            let stretch = block.len().min(at + 64);
            while let Some(step) = self.alphabet.forward(input, at).filter(|_| at < stretch) {
                (state, at) = (self.rows.next(state, step.symbol), at + step.len);
            }
        }
        Place { state, at }
    }

    #[specialize]
    pub(super) fn sweep(&self, tuning: &Tuning, mut place: Place, input: &[u8]) -> Sweep {
        if !tuning.hosted {
            return Sweep { end: self.run(place, input, input.len()).state, last_block: place };
        }
        let (mut block, mut last_block) = (MIN_BLOCK, place);
        while place.at < input.len() && place.state != DEAD {
            let (skipped, period) =
                tuning.skips.distance(self.rows.index(place.state), input, place.at, self.cpu);
            block = if skipped >= GOOD_SKIP { MIN_BLOCK } else { MAX_BLOCK.min(2 * block) };
            // A cycle may pass through an accepting state, so its last round counts as unskipped.
            last_block = Place { at: place.at + skipped.saturating_sub(period), ..place };
            place.at += skipped;
            place = self.run(place, input, place.at.saturating_add(block));
        }
        Sweep { end: place.state, last_block }
    }

    /// Sweeps to where the DFA dies, then looks for the last accepting state in the last block,
    /// and only if that has none in what came before.
    #[specialize]
    pub(super) fn tuned_prefix(&self, tuning: &Tuning, input: &[u8]) -> Option<usize> {
        let (place, early) =
            self.last_accepted(Place { state: self.start, at: 0 }, input, 2 * MIN_BLOCK);
        if place.state == DEAD || place.at == input.len() {
            return early;
        }
        let Sweep { end, last_block } = self.sweep(tuning, place, input);
        if self.accepts(end) {
            return Some(input.len());
        }
        match self.last_accepted(last_block, input, usize::MAX).1 {
            None if last_block.state >= tuning.first_late => {
                self.last_accepted(place, input, last_block.at).1.or(early)
            }
            found => found,
        }
    }
}
