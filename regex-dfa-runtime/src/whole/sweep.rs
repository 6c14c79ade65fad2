//! Long inputs.
//!
//! They are swept in blocks. Before each block the state gets a chance to skip. Blocks start small,
//! so that an input which fails early is rejected early, and they stay small while skipping pays;
//! otherwise they double.

use regex_dfa_macro::specialize;

use super::tuned::{Blocks, Tuning};
use super::{Matcher, Place, State};
use crate::table::{DEAD, Rows, Unit, array_at, chunk_at};
use crate::vector;

const MIN_BLOCK: usize = 16;
const MAX_BLOCK: usize = 32 << 10;
/// A skip of this many bytes pays for the branches that it mispredicts.
const GOOD_SKIP: usize = 96;

/// The result of a sweep.
pub(super) struct Sweep {
    pub(super) end: State,
    /// Where the last block began.
    last_block: Place,
}

impl Matcher<'_> {
    #[specialize]
    pub(super) fn sweep(&self, tuning: &Tuning, mut place: Place, input: &[u8]) -> Sweep {
        if !tuning.hosted {
            let end = self.run_block(tuning, place, input, input.len()).state;
            return Sweep { end, last_block: place };
        }
        let (mut block, mut last_block) = (MIN_BLOCK, place);
        while place.at < input.len() && place.state != DEAD {
            let (skipped, period) =
                tuning.skips.distance(self.rows.index(place.state), input, place.at, self.cpu);
            block = if skipped >= GOOD_SKIP { MIN_BLOCK } else { MAX_BLOCK.min(2 * block) };
            // A cycle may pass through an accepting state, so its last round counts as unskipped.
            last_block = Place { at: place.at + skipped.saturating_sub(period), ..place };
            place.at += skipped;
            place = self.run_block(tuning, place, input, input.len().min(place.at + block));
        }
        Sweep { end: place.state, last_block }
    }

    /// Runs from `place` until it reaches `until` or has died.
    #[specialize]
    fn run_block(&self, tuning: &Tuning, place: Place, input: &[u8], until: usize) -> Place {
        if !self.alphabet.is_bytewise() {
            return self.run_units(tuning, place, input, until);
        }
        let block = input.get(place.at..until).unwrap_or_default();
        let state = match (self.run_small(tuning, place.state, block), &tuning.blocks) {
            (Some(state), _) => state,
            (_, Blocks::Lanes(guesses)) => self.run_lanes(guesses, place.state, block),
            _ => self.run_bytes(place.state, block, true),
        };
        Place { state, at: until }
    }

    /// The state after `input`, if the DFA is one whose columns fit a register.
    #[specialize]
    pub(super) fn run_small(&self, tuning: &Tuning, state: State, input: &[u8]) -> Option<State> {
        match (&tuning.blocks, &self.rows) {
            (Blocks::Shift, Rows::Shift(words)) => {
                Some(vector::shift(array_at(words, 0), state, input, self.cpu))
            }
            (Blocks::Shuffle, Rows::Padded { cells, .. }) => {
                Some(vector::shuffle(array_at(cells, 0), state, input, self.cpu))
            }
            _ => None,
        }
    }

    /// [`Self::run_block`] where a byte above ASCII is no unit by itself.
    #[specialize]
    fn run_units(&self, tuning: &Tuning, mut place: Place, input: &[u8], until: usize) -> Place {
        while place.at < until && place.state != DEAD {
            if let Some(eight) = chunk_at::<8>(input, place.at).filter(|eight| eight.is_ascii()) {
                place = Place { state: self.steps(place.state, eight), at: place.at + 8 };
                continue;
            }
            if let (Blocks::Chars(offsets), Unit::Char(chars)) =
                (&tuning.blocks, &self.alphabet.unit)
            {
                let from = place.at;
                // The stretch is bounded, so that a run of ASCII soon gets its own path again.
                place = self.run_narrow_chars(chars, offsets, place, input, until.min(from + 1024));
                if place.at < until.min(from + 32) {
                    // Where one long character is, more are likely.
                    for _ in 0..4 {
                        place = self.run_chars(chars, place, input);
                    }
                }
                if place.at > from + 8 {
                    continue;
                }
            }
            let stretch = until.min(place.at + 32);
            while let Some(step) = self.alphabet.forward(input, place.at) {
                if place.at >= stretch {
                    break;
                }
                place.state = self.rows.next(place.state, step.symbol);
                place.at += step.len;
            }
        }
        place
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
