//! The shared walk of a *bounded* pattern that reads characters.
//!
//! `\d{3}-\d{4}` matches only short inputs, and nearly all that it meets are ASCII, which its short kernel takes.
//! The rare input with other digits comes here, as do `longest_prefix` and streams. These functions are not generic
//! and never inlined, so a program with thousands of such patterns compiles and links one UTF-8 decoder.

use regex_dfa_format::automata::State;
use regex_dfa_format::tables::{Matcher, Plan};

use super::feed::{self, Cursor, Status};
use super::{chars, walk};
use crate::kernel::branchless;
use crate::simd::Cpu;

/// The most bytes in a character.
const MAX_CHAR_LEN: usize = 4;

/// Whether all of `input` matches, given that the short kernels have ruled out an ASCII match.
#[inline(never)]
pub(super) fn matches_beyond_ascii(table: &Matcher, input: &[u8]) -> bool {
    if input.len() > MAX_CHAR_LEN * Plan::MAX_SHORT_LEN || branchless::is_ascii(input, usize::MAX) {
        return false;
    }
    let end = chars::advance_short(table, table.start, input);
    table.accepts(end.unwrap_or_else(|| advance(table, table.start, input)))
}

/// The length of the longest prefix of `input` that matches.
#[inline(never)]
pub(super) fn longest_prefix(table: &Matcher, input: &[u8], cpu: Cpu) -> Option<usize> {
    walk::longest_prefix(table, input, cpu)
}

/// Moves `cursor` over `chunk`.
#[inline(never)]
pub(super) fn feed(table: &Matcher, cursor: &mut Cursor, chunk: &[u8]) -> Status {
    feed::general(table, cursor, chunk, |state, input| advance(table, state, input))
}

#[inline(never)]
fn advance(table: &Matcher, state: State, input: &[u8]) -> State {
    walk::advance(table, state, input)
}
