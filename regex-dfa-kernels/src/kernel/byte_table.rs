//! The textbook's loop, `state = table[state][class[byte]]`, over a [`ByteTable`].
//!
//! The loop is unrolled by hand, since firmware is built with unrolling off. An input of 13 bytes takes one round
//! of 8 steps, and then runs of 4 and 1.

use regex_dfa_format::automata::ByteTable;

/// The state after `input`. It reads at most eight bytes once the DFA is dead.
#[inline(always)]
pub(crate) fn walk(dfa: &ByteTable, mut state: u8, mut input: &[u8]) -> u8 {
    while let Some((eight, rest)) = input.split_first_chunk::<8>() {
        unrolled!(AT in [0, 1, 2, 3, 4, 5, 6, 7] => state = dfa.next(state, eight[AT]));
        if state == 0 {
            return 0;
        }
        input = rest;
    }
    unrolled!(N in [4, 2, 1] => if let Some((few, rest)) = input.split_first_chunk::<N>() {
        unrolled!(AT in [0, 1, 2, 3] => if let Some(&byte) = few.get(AT) {
            state = dfa.next(state, byte);
        });
        input = rest;
    });
    // The last round of `unrolled!` assigns `input` in vain.
    let _ = input;
    state
}
