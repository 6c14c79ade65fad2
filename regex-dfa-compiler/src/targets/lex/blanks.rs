//! Blanks: the bytes of which any run is skipped, so that they can be passed before a token is begun.

use crate::alphabet::Alphabet;
use crate::dfa::{Dfa, StateId};
use crate::targets::code::{Ranges, ranges_of};

/// The most states that a skip of blanks may have.
const MAX_STATES: usize = 16;

/// The blanks of a `dfa` whose labels come late, and whose attempts begin in one of `starts`.
pub(super) fn blanks(
    dfa: &Dfa,
    starts: &[StateId],
    alphabet: &Alphabet,
    is_skipped: &dyn Fn(StateId) -> bool,
) -> Ranges {
    // For each symbol, those that a token which starts with it may hold, if that is always skipped.
    let held_after = |symbol: usize| {
        let mut states: Vec<_> = starts.iter().map(|&start| dfa.row(start)[symbol]).collect();
        states.sort_by_key(|state| state.0);
        states.dedup();
        let (mut held, mut done) = (Vec::new(), 0);
        while let Some(&state) = states.get(done) {
            for (symbol, &to) in dfa.row(state).iter().enumerate() {
                if !is_skipped(to) || states.len() > MAX_STATES {
                    return None;
                } else if !dfa.is_last(to) {
                    held.push(symbol);
                    states.extend(Some(to).filter(|to| !states.contains(to)));
                }
            }
            done += 1;
        }
        Some(held)
    };
    let mut blanks: Vec<_> = (0..alphabet.len()).map(held_after).collect();
    let holds_another = |blanks: &[Option<Vec<usize>>], held: &Option<Vec<usize>>| {
        held.iter().flatten().any(|&symbol| blanks[symbol].is_none())
    };
    while let Some(symbol) = blanks.iter().position(|held| holds_another(&blanks, held)) {
        blanks[symbol] = None;
    }
    let bytes = (0..0x80).filter(|&byte| blanks[alphabet.symbol(byte.into()).index()].is_some());
    ranges_of(bytes)
}
