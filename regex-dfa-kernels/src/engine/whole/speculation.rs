//! Speculative execution of a DFA: several parts of a block run side by side, each from a guessed state.
//!
//! A step must wait for the load of the step before, about five cycles in which the processor could take five more.
//! So a block is cut into six parts, and each runs in a lane of its own. A cut goes after a *synchronising* byte:
//! one that leads to the same state whatever the state before. In a file of records, the newline is one:
//!
//! ```text
//! lane 0   41;A⏎42;B⏎   from the true state
//! lane 1   43;C⏎44;D⏎   from the guess "a record starts"
//! lane 2   45;E⏎46;F⏎   from the same guess
//! ```
//!
//! Where no such byte comes soon, the guess is the state to which the bytes before the cut lead from the plan's
//! *anchor*. Afterwards each guess is compared with the state in which the part before ended, and a part whose guess
//! was wrong is run again. So a wrong guess costs time, and never changes the answer.

use regex_dfa_format::automata::{DEAD, State};
use regex_dfa_format::tables::Plan;
use regex_dfa_format::wire::array_at;

use super::matcher::FastDfa;
use super::walk;

/// One lane for each cycle that a step takes.
const LANES: usize = 6;
/// Shorter parts would not repay the search for the cuts. On inputs of 10 to 30 records, any value from 10 to 160 gave
/// the same speed to within a tenth.
const MIN_PART: usize = 40;

/// The state after `block`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn advance(dfa: &FastDfa, anchor: State, mut state: State, block: &[u8]) -> State {
    let (mut parts, mut guesses, mut rest) = ([&[][..]; LANES], [state; LANES], block);
    let share = block.len() / LANES;
    for lane in 1..if share < MIN_PART { 1 } else { LANES } {
        // Each cut is sought from its own share of the block, so that one late cut does not delay the others.
        let from = (lane * share).saturating_sub(block.len() - rest.len());
        let Some((cut, guess)) = find_cut(dfa, anchor, rest, from, share / 2) else { break };
        (parts[lane - 1], rest) = rest.split_at_checked(cut).unwrap_or_default();
        guesses[lane] = guess;
    }
    parts[LANES - 1] = rest;

    let shortest = parts.iter().map(|part| part.len() / 8 * 8).min().unwrap_or(0);
    let mut states = guesses;
    for at in (0..shortest).step_by(8) {
        // With the bytes copied to the stack, no lane needs a register for its address.
        let mut bytes = [[0; 8]; LANES];
        unrolled!(LANE in [0, 1, 2, 3, 4, 5] => bytes[LANE] = *array_at(parts[LANE], at));
        #[expect(clippy::needless_range_loop, reason = "it indexes each lane")]
        for at in 0..8 {
            unrolled!(LANE in [0, 1, 2, 3, 4, 5] => {
                states[LANE] = dfa.table.step(states[LANE], bytes[LANE][at]);
            });
        }
    }

    for ((part, guess), reached) in parts.into_iter().zip(guesses).zip(states) {
        let (from, done) = if state == guess { (reached, shortest) } else { (state, 0) };
        state = walk::advance_bytes(&dfa.table, from, part.get(done..).unwrap_or_default());
    }
    state
}

/// An offset at which to cut `input`, up to `reach` bytes after `from`, and the state that is guessed there.
#[cfg_attr(not(debug_assertions), inline(always))]
fn find_cut(
    dfa: &FastDfa,
    anchor: State,
    input: &[u8],
    from: usize,
    reach: usize,
) -> Option<(usize, State)> {
    let has_anchor = anchor != DEAD;
    let reach = if has_anchor { reach.min(Plan::LOOK_BACK) } else { reach };
    let mut state = anchor;
    for (at, &byte) in (from + 1..).zip(input.get(from..)?.iter().take(reach)) {
        let guess = dfa.guesses.get(byte.into());
        if guess != DEAD {
            return Some((at, guess));
        }
        if has_anchor {
            let next = dfa.table.step(state, byte);
            state = if next == DEAD { anchor } else { next };
        }
    }
    (has_anchor && reach == Plan::LOOK_BACK).then_some((from + reach, state))
}
