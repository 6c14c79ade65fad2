//! The walk through a byte table, with its loop written out, as firmware is built with unrolling off.

use regex_dfa_format::automata::ByteTable;

/// The state after `input`. It stops within eight bytes of dying.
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
    let _ = input;
    state
}
