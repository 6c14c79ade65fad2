//! Speculative execution: several parts of a block, side by side.
//!
//! A step must wait for the load of the step before, about five cycles in which the processor
//! could do five more. So a block is cut after *synchronising* bytes, which lead to one state
//! whatever the state before, as the newline does in a file of records. Each part then runs in a
//! lane of its own from that guess. Where no such byte comes soon, the guess is the state that the bytes
//! before the cut lead to from an *anchor*. A part whose guess turns out wrong is run again.

use regex_dfa_format::automata::{DEAD, State};
use regex_dfa_format::tables::Tuning;
use regex_dfa_format::wire::{Cells, array_at};

use super::Matcher;

const LANES: usize = 6;
/// Shorter parts would not repay the search for the cuts.
const MIN_LANE: usize = 40;

impl Matcher<'_> {
    /// A place in `input` that is up to `room` bytes after `mark`, and the state that is guessed there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cut(
        &self,
        guesses: &Cells,
        anchor: State,
        input: &[u8],
        mark: usize,
        room: usize,
    ) -> Option<(usize, State)> {
        let room = if anchor == DEAD { room } else { room.min(Tuning::LOOK_BACK) };
        let (window, mut state) = (input.get(mark..)?.iter().take(room), anchor);
        for (at, &byte) in (mark + 1..).zip(window) {
            let guess = guesses.get(byte.into());
            if guess != DEAD {
                return Some((at, guess));
            }
            state = if anchor == DEAD {
                DEAD
            } else {
                Some(self.step(state, byte)).filter(|&next| next != DEAD).unwrap_or(anchor)
            };
        }
        Some((mark + room, state)).filter(|_| anchor != DEAD && room == Tuning::LOOK_BACK)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn speculate(
        &self,
        guesses: &Cells,
        anchor: State,
        mut state: State,
        block: &[u8],
    ) -> State {
        let (mut parts, mut starts, mut rest) = ([&[][..]; LANES], [state; LANES], block);
        let share = block.len() / LANES;
        for lane in 1..LANES {
            // Each cut is sought from its own mark, so that delays do not add up.
            let mark = (lane * share).saturating_sub(block.len() - rest.len());
            let cut = if share < MIN_LANE {
                None
            } else {
                self.cut(guesses, anchor, rest, mark, share / 2)
            };
            let Some((cut, guess)) = cut else { break };
            (parts[lane - 1], rest) = rest.split_at_checked(cut).unwrap_or_default();
            starts[lane] = guess;
        }
        parts[LANES - 1] = rest;

        let common = parts.iter().map(|part| part.len() / 8 * 8).min().unwrap_or(0);
        let mut states = starts;
        for at in (0..common).step_by(8) {
            // A copy on the stack needs no register for each lane's address.
            let mut bytes = [[0; 8]; LANES];
            unrolled!(LANE in [0, 1, 2, 3, 4, 5] => bytes[LANE] = *array_at(parts[LANE], at));
            #[expect(clippy::needless_range_loop, reason = "it indexes each lane")]
            for at in 0..8 {
                unrolled!(LANE in [0, 1, 2, 3, 4, 5] => states[LANE] = self.step(states[LANE], bytes[LANE][at]));
            }
        }
        for ((part, start), reached) in parts.into_iter().zip(starts).zip(states) {
            let (from, done) = if state == start { (reached, common) } else { (state, 0) };
            state = self.run_bytes(from, part.get(done..).unwrap_or_default(), true);
        }
        state
    }
}
