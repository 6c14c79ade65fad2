//! The kernels that *bounded* patterns share: those that match only short inputs, such as a date.
//!
//! Such a pattern has code of its own to tell whether an input matches, and only for ASCII if its unit is a
//! character. Its other questions come here, to functions that are compiled once for each `FORM` of table. None of
//! them reads far, as the DFA dies within [`Tuning::SHORT`] units.

use regex_dfa_format::automata::{DEAD, State};
use regex_dfa_format::tables::{MatcherForm, Tuning};

use super::{Cursor, Matcher, Status};
use crate::kernel::SPECIALIZED;

/// The most bytes in a character.
const LONGEST_CHAR: usize = 4;

impl Matcher<'_> {
    /// Whether its table has `FORM`, or that is [`SPECIALIZED`]. Past this test, the optimiser drops the code of all
    /// other forms.
    #[inline(always)]
    fn has_form<const FORM: u8>(&self) -> bool {
        FORM == SPECIALIZED
            || MatcherForm::from_code(FORM).fits(&self.table.alphabet, Some(&self.table.rows))
    }

    /// Whether `input` has a byte above ASCII, and all of it matches.
    #[inline(never)]
    pub(super) fn matches_beyond_ascii<const FORM: u8>(&self, input: &[u8]) -> bool {
        if !self.has_form::<FORM>()
            || input.len() > LONGEST_CHAR * Tuning::SHORT
            || input.is_ascii()
        {
            return false;
        }
        let start = self.table.start;
        let end = self.run_few_chars(start, input);
        self.accepts(end.unwrap_or_else(|| self.shared_walk::<FORM>(start, input)))
    }

    /// The length of the longest prefix that matches.
    #[inline(never)]
    pub fn bounded_prefix<const FORM: u8>(&self, input: &[u8]) -> Option<usize> {
        if self.has_form::<FORM>() { self.plain_prefix(input) } else { None }
    }

    /// Moves `cursor` over `chunk`. The step for a single byte is in line.
    #[inline(always)]
    pub fn bounded_feed<const FORM: u8>(&self, cursor: &mut Cursor, chunk: &[u8]) -> Status {
        match self.feed_byte(cursor, chunk) {
            Some(status) => status,
            None => self.shared_feed::<FORM>(cursor, chunk),
        }
    }

    #[inline(never)]
    fn shared_feed<const FORM: u8>(&self, cursor: &mut Cursor, chunk: &[u8]) -> Status {
        if !self.has_form::<FORM>() {
            return Status::Dead;
        }
        self.feed(cursor, chunk, |state, input| self.shared_walk::<FORM>(state, input))
    }

    #[inline(never)]
    fn shared_walk<const FORM: u8>(&self, state: State, input: &[u8]) -> State {
        if self.has_form::<FORM>() { self.walk(state, input) } else { DEAD }
    }
}
