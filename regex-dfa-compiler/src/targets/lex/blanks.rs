//! Blanks: bytes of which any run is skipped, so that a lexer can pass them before it begins a token.
//!
//! With the skip `[ \t\n]+`, those three bytes are blanks, unless another rule can start with one of them. Passing them
//! in a loop of their own makes lexers 1.1 to 1.3 times as fast as skipping them as tokens does, on x86-64.

use crate::alphabet::Alphabet;
use crate::dfa::{Dfa, StateId};
use crate::targets::code::{ByteRanges, ranges_of};

/// A skip with more states than this is not searched for blanks. It only bounds the work: `\s+` has one.
const MAX_SKIP_STATES: usize = 16;

/// Finds the blanks of `dfa`, whose attempts begin in one of `starts`. Each state's label must be that of the match
/// which ended before the last symbol, as in Dtran.
pub(super) fn blanks(
    dfa: &Dfa,
    starts: &[StateId],
    alphabet: &Alphabet,
    is_skipped: &dyn Fn(StateId) -> bool,
) -> ByteRanges {
    // The symbols that can follow `symbol` within a token, or `None` unless every token that starts with it is skipped
    // wherever it ends.
    let held_after = |symbol: usize| {
        let mut states: Vec<_> = starts.iter().map(|&start| dfa.row(start)[symbol]).collect();
        states.sort_by_key(|state| state.0);
        states.dedup();
        let (mut held, mut done) = (Vec::new(), 0);
        while let Some(&state) = states.get(done) {
            for (symbol, &to) in dfa.row(state).iter().enumerate() {
                if !is_skipped(to) || states.len() > MAX_SKIP_STATES {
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
    // A symbol is no blank if its token can take in a symbol that is not a blank.
    let holds_another = |blanks: &[Option<Vec<usize>>], held: &Option<Vec<usize>>| {
        held.iter().flatten().any(|&symbol| blanks[symbol].is_none())
    };
    while let Some(symbol) = blanks.iter().position(|held| holds_another(&blanks, held)) {
        blanks[symbol] = None;
    }
    let bytes = (0..0x80).filter(|&byte| blanks[alphabet.symbol(byte.into()).index()].is_some());
    ranges_of(bytes)
}
