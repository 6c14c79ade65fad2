//! The compact engine: `dfa!` by the tables for small processors.

use regex_dfa_format::automata::{ByteTable, Compact, CompactForm, DEAD, State};

use super::feed::{Cursor, Status, feed};
use crate::kernel::{CompactDfa, Scanning, Until, byte_table};

impl<const FORM: u8> CompactDfa<'_, FORM> {
    /// Whether all of `input` matches.
    pub const fn matches(&self, input: &[u8]) -> bool {
        matches!(self.walk(self.table.start(), input), Some(state) if self.table.accepts(state))
    }

    /// The length of the longest prefix that matches.
    #[inline(always)]
    pub fn longest_prefix(&self, input: &[u8]) -> Option<usize> {
        self.forward(input, 0, Until::Last).found()
    }

    /// The status of the empty input.
    pub const fn first_status(&self) -> Status {
        status(&self.table, self.table.start())
    }

    /// Moves `cursor` over `chunk`.
    pub fn feed(&self, cursor: &mut Cursor, chunk: &[u8]) -> Status {
        let dfa = &self.table;
        let advance = |state, input: &[u8]| self.walk(state, input).unwrap_or(dfa.form().dead());
        if const { !CompactForm::from_code(FORM).has_chars } {
            let state = advance(cursor.state ^ dfa.start(), chunk);
            cursor.state = state ^ dfa.start();
            return status(dfa, state);
        }
        feed(
            cursor,
            chunk,
            (dfa.start(), self.chars.is_none(), self.chars.map(|chars| &chars.runs)),
            advance,
            |state, code| dfa.next(state, code as u8).unwrap_or(dfa.form().dead()),
            |state| status(dfa, state),
        )
    }
}

#[inline(always)]
const fn status<const FORM: u8>(dfa: &Compact<FORM>, state: State) -> Status {
    Status::of(state == dfa.form().dead(), state >= dfa.first_accepting())
}

/// Whether all of `input` matches. This is inlined, and so compiled for the one table.
#[inline(always)]
pub fn byte_table_matches(dfa: &ByteTable, input: &[u8]) -> bool {
    State::from(byte_table::walk(dfa, dfa.start as u8, input)) >= dfa.first_accepting
}

/// Moves `cursor` over `chunk`. This is inlined, and so compiled for the one table.
#[inline(always)]
pub fn byte_table_feed(dfa: &ByteTable, cursor: &mut Cursor, chunk: &[u8]) -> Status {
    let state = State::from(byte_table::walk(dfa, (cursor.state ^ dfa.start) as u8, chunk));
    cursor.state = state ^ dfa.start;
    Status::of(state == DEAD, state >= dfa.first_accepting)
}

/// Lays `rows` end to end while Rust compiles, so that an expansion can show a table row by row at no cost in flash.
pub const fn join_rows<const N: usize>(mut rows: &[&[u8]]) -> [u8; N] {
    let (mut table, mut at) = ([0; N], 0);
    while let [row, later_rows @ ..] = rows {
        let mut cells = *row;
        while let ([cell, later_cells @ ..], true) = (cells, at < N) {
            table[at] = *cell;
            (cells, at) = (later_cells, at + 1);
        }
        rows = later_rows;
    }
    table
}
