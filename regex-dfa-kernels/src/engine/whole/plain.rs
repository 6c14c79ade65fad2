//! The plain engine: a walk through a table in the general layouts, with no other kernel. The header is read at each
//! call, so that one copy of the code serves every table of one form.

use regex_dfa_format::automata::{CharMap, State, Unit};
use regex_dfa_format::tables::Matcher;

use super::feed::{self, Cursor, Status};
use super::walk;
use crate::kernel::SPECIALIZED;
use crate::simd::Cpu;

/// A table whose `MatcherForm` has the code `FORM`. If that is [`SPECIALIZED`], the form is read at run time.
#[derive(Clone, Copy, Debug)]
pub struct PlainDfa<'a, const FORM: u8> {
    form: u8,
    table: &'a [u8],
    /// The table's character map. It is read while Rust compiles, so that only the Unicode sets it uses are linked.
    chars: Option<&'a CharMap<'a>>,
}

impl<'a, const FORM: u8> PlainDfa<'a, FORM> {
    /// A view of `table`, for which [`Self::chars_of`] gives `chars`.
    pub const fn new(form: u8, table: &'a [u8], chars: Option<&'a CharMap<'a>>) -> Self {
        Self { form, table, chars }
    }

    /// A view of the same table whose type does not name the form.
    pub const fn erased(&self) -> PlainDfa<'a, SPECIALIZED> {
        PlainDfa::new(self.form, self.table, self.chars)
    }

    /// The character map within `table`, unless that reads plain bytes.
    pub const fn chars_of(table: &'a [u8]) -> Option<CharMap<'a>> {
        match Matcher::new(FORM, table).alphabet.unit {
            Unit::Byte => None,
            Unit::Char(chars) | Unit::ByteInContext(chars) => Some(chars),
        }
    }

    #[inline(always)]
    const fn view(&self) -> Matcher<'a> {
        let mut table =
            Matcher::new(if FORM == SPECIALIZED { self.form } else { FORM }, self.table);
        table.alphabet.unit = match (table.alphabet.unit, self.chars) {
            (Unit::Char(_), Some(chars)) => Unit::Char(*chars),
            (Unit::ByteInContext(_), Some(chars)) => Unit::ByteInContext(*chars),
            _ => Unit::Byte,
        };
        table
    }

    /// Whether all of `input` matches.
    pub const fn matches(&self, input: &[u8]) -> bool {
        walk::matches(&self.view(), input)
    }

    /// The length of the longest prefix that matches.
    pub fn longest_prefix(&self, input: &[u8]) -> Option<usize> {
        walk::longest_prefix(&self.view(), input, Cpu::Portable)
    }

    /// The status of the empty input.
    pub const fn first_status(&self) -> Status {
        let table = self.view();
        Status::in_state(&table, table.start)
    }

    /// Moves `cursor` over `chunk`.
    pub fn feed(&self, cursor: &mut Cursor, chunk: &[u8]) -> Status {
        feed::general(&self.view(), cursor, chunk, |state, input| self.advance(state, input))
    }

    /// The state after `input`. This reads the header again: a closure that held a view would not know its form,
    /// and would link the code of every form.
    fn advance(&self, state: State, input: &[u8]) -> State {
        walk::advance(&self.view(), state, input)
    }
}
