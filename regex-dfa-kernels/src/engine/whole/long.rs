//! Long inputs.
//!
//! They are run in blocks. Before each block the state gets a chance to skip. Blocks start small,
//! so that an input which fails early is rejected early, and they stay small while skipping pays;
//! otherwise they double.

use regex_dfa_format::automata::{DEAD, Rows, State};
use regex_dfa_format::tables::{LongKernel, Tuning};
use regex_dfa_format::wire::array_at;

use super::{Matcher, Place};
use crate::kernel::{register_dfa, skip};

const MIN_BLOCK: usize = 16;
const MAX_BLOCK: usize = 32 << 10;
/// A skip of this many bytes pays for the branches that it mispredicts.
const GOOD_SKIP: usize = 96;
/// So many bytes by strides pay for going back to them.
const GOOD_STRETCH: usize = 192;

/// Where a run through a long input ended.
pub(super) struct LongRun {
    pub(super) end: State,
    /// Where the last block began.
    pub(super) last_block: Place,
}

/// The length of the ASCII that opens `block`. Unless that is all of it, this is rounded down to a multiple of 32.
#[inline]
fn ascii_len(block: &[u8]) -> usize {
    let chunks = block.chunks_exact(32);
    let len = 32
        * chunks
            .clone()
            .take_while(|chunk| chunk.iter().fold(0, |all, byte| all | byte) < 0x80)
            .count();
    if block.len() - len < 32 && chunks.remainder().is_ascii() { block.len() } else { len }
}

impl Matcher<'_> {
    /// `by_strides` may take some of a block. `run` takes a place to about an offset, by the other kernels.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run_long(
        &self,
        tuning: &Tuning,
        mut place: Place,
        input: &[u8],
        by_strides: impl Fn(State, &[u8]) -> Option<(State, usize)>,
        run: impl Fn(Place, usize) -> Place,
    ) -> LongRun {
        let (mut block, mut last_block) = (MIN_BLOCK, place);
        while place.at < input.len() && place.state != DEAD {
            let (skipped, period) = self.skip(tuning, place, input);
            block = if skipped >= GOOD_SKIP { MIN_BLOCK } else { MAX_BLOCK.min(2 * block) };
            // A cycle may pass through an accepting state, so its last round counts as unskipped.
            last_block = Place { at: place.at + skipped.saturating_sub(period), ..place };
            place.at += skipped;
            let mut until = input.len().min(place.at + block);
            if let Some((state, len)) = input
                .get(place.at..until)
                .filter(|block| block.len() >= 64)
                .and_then(|block| by_strides(place.state, block))
            {
                place = Place { state, at: place.at + len };
                // After a good stretch of ASCII, another is likely to follow the character that ended it.
                until = if len >= GOOD_STRETCH { until.min(place.at + 64) } else { until };
            }
            place = run(place, until);
        }
        LongRun { end: place.state, last_block }
    }

    /// How many bytes from `place` leave its state as it is, and the period of that cycle.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip(&self, tuning: &Tuning, place: Place, input: &[u8]) -> (usize, usize) {
        let Some((set, period)) = tuning.skips.cycle(self.table.rows.index(place.state)) else {
            return (0, 0);
        };
        let run = skip::span(set, input, place.at, self.cpu) - place.at;
        (if period > 1 { run - run % period } else { run }, period)
    }

    /// Runs over bytes from `place` until it reaches `until` or has died.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run_block(
        &self,
        tuning: &Tuning,
        place: Place,
        input: &[u8],
        until: usize,
    ) -> Place {
        let block = input.get(place.at..until).unwrap_or_default();
        let state = match (self.run_in_register(tuning, place.state, block), &tuning.long) {
            (Some(state), _) => state,
            (_, LongKernel::Speculation { guesses, anchor }) => {
                self.speculate(guesses, *anchor, place.state, block)
            }
            _ => self.run_bytes(place.state, block, true),
        };
        Place { state, at: until }
    }

    /// The state after `input`, if the DFA is one whose columns fit a register.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run_in_register(
        &self,
        tuning: &Tuning,
        state: State,
        input: &[u8],
    ) -> Option<State> {
        match (&tuning.long, &self.table.rows) {
            (LongKernel::Shift, Rows::Shift(words)) => {
                Some(register_dfa::shift(array_at(words, 0), state, input, self.cpu))
            }
            (LongKernel::Shuffle, Rows::Padded { cells, .. }) => {
                Some(register_dfa::shuffle(array_at(cells, 0), state, input, self.cpu))
            }
            _ => None,
        }
    }

    /// [`Self::run_block`] where a byte above ASCII is no unit by itself.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run_units(
        &self,
        tuning: &Tuning,
        mut place: Place,
        input: &[u8],
        until: usize,
    ) -> Place {
        while place.at < until && place.state != DEAD {
            let ascii = ascii_len(input.get(place.at..until).unwrap_or_default());
            if ascii > 0 {
                place = self.run_block(tuning, place, input, place.at + ascii);
                continue;
            }
            // The stretch is bounded, so that a run of ASCII soon gets its own path again.
            place = self.run_chars(place, input, until.min(place.at + 1024));
        }
        place
    }

    /// Runs to where the DFA dies, then looks for the last accepting state in the last block,
    /// and only if that has none in what came before.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn tuned_prefix(
        &self,
        tuning: &Tuning,
        input: &[u8],
        run_long: impl FnOnce(Place) -> LongRun,
    ) -> Option<usize> {
        let (place, early) =
            self.last_accepted(Place { state: self.table.start, at: 0 }, input, 2 * MIN_BLOCK);
        if place.state == DEAD || place.at == input.len() {
            return early;
        }
        let LongRun { end, last_block } = run_long(place);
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
