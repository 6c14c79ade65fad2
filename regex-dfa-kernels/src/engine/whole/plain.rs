//! `dfa!` by a table in the general layouts, with no kernel around it. The header is read at each
//! call, so that the code serves every table of one form.

use regex_dfa_format::automata::{CharMap, State, Unit};
use regex_dfa_format::tables;

use super::{Cursor, Matcher, Status};
use crate::kernel::SPECIALIZED;
use crate::simd::Cpu;

/// A table whose form has the code `FORM`, or any if that is [`SPECIALIZED`].
#[derive(Clone, Copy, Debug)]
pub struct PlainDfa<'a, const FORM: u8> {
    form: u8,
    table: &'a [u8],
    /// The table's own, read while Rust compiles, so that only the Unicode sets it uses are linked.
    chars: Option<&'a CharMap<'a>>,
}

impl<'a, const FORM: u8> PlainDfa<'a, FORM> {
    /// `chars` is what [`Self::chars_of`] gives.
    pub const fn new(form: u8, table: &'a [u8], chars: Option<&'a CharMap<'a>>) -> Self {
        Self { form, table, chars }
    }

    /// The same with its form left out of the type.
    pub const fn erased(&self) -> PlainDfa<'a, SPECIALIZED> {
        PlainDfa::new(self.form, self.table, self.chars)
    }

    /// The size of the table.
    pub const fn table_bytes(&self) -> usize {
        self.table.len()
    }

    /// The characters' map within `table`.
    pub const fn chars_of(table: &'a [u8]) -> Option<CharMap<'a>> {
        match tables::Matcher::new(FORM, table).alphabet.unit {
            Unit::Byte => None,
            Unit::Char(chars) | Unit::ByteInContext(chars) => Some(chars),
        }
    }

    #[inline(always)]
    const fn view(&self) -> Matcher<'a> {
        let mut table =
            tables::Matcher::new(if FORM == SPECIALIZED { self.form } else { FORM }, self.table);
        table.tuning = None;
        table.alphabet.unit = match (table.alphabet.unit, self.chars) {
            (Unit::Char(_), Some(chars)) => Unit::Char(*chars),
            (Unit::ByteInContext(_), Some(chars)) => Unit::ByteInContext(*chars),
            _ => Unit::Byte,
        };
        Matcher { table, strides: None, cpu: Cpu::Portable }
    }

    /// Whether all of `input` matches.
    pub const fn matches(&self, input: &[u8]) -> bool {
        self.view().plainly_matches(input)
    }

    /// The length of the longest prefix that matches.
    pub fn longest_prefix(&self, input: &[u8]) -> Option<usize> {
        self.view().plain_prefix(input)
    }

    /// The status of the empty input.
    pub const fn first_status(&self) -> Status {
        self.view().first_status()
    }

    /// Moves `cursor` over `chunk`.
    pub fn feed(&self, cursor: &mut Cursor, chunk: &[u8]) -> Status {
        self.view().feed(cursor, chunk, |state, input| self.advance(state, input))
    }

    /// Reads the header again. A closure that held the view would not know its form, and would link
    /// the code of all.
    fn advance(&self, state: State, input: &[u8]) -> State {
        self.view().walk(state, input)
    }
}
