//! *Bounded* patterns: those that match only short inputs, such as a date.
//!
//! Such a pattern has no kernels for long inputs, as its DFA dies within [`Tuning::SHORT`] units. Nor has it code of
//! its own that decodes characters: that is compiled once for each `FORM` of table.

use regex_dfa_format::automata::{DEAD, State, UnitKind};
use regex_dfa_format::tables::{MatcherForm, Tuning};

use super::{Cursor, Matcher, Status};
use crate::kernel::{SPECIALIZED, branchless};

/// The most bytes in a character.
const LONGEST_CHAR: usize = 4;

/// Whether a table of `form` reads plain bytes. Its walk is then a few instructions, and over twice as quick in line.
const fn reads_bytes(form: u8) -> bool {
    form != SPECIALIZED && matches!(MatcherForm::from_code(form).alphabet.unit, UnitKind::Byte)
}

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
            || branchless::is_ascii(input, usize::MAX)
        {
            return false;
        }
        let start = self.table.start;
        let end = self.run_few_chars(start, input);
        self.accepts(end.unwrap_or_else(|| self.shared_walk::<FORM>(start, input)))
    }

    /// The length of the longest prefix that matches.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bounded_prefix<const FORM: u8>(&self, input: &[u8]) -> Option<usize> {
        if const { reads_bytes(FORM) } {
            self.plain_prefix(input)
        } else {
            self.shared_prefix::<FORM>(input)
        }
    }

    /// Moves `cursor` over `chunk`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bounded_feed<const FORM: u8>(&self, cursor: &mut Cursor, chunk: &[u8]) -> Status {
        if const { reads_bytes(FORM) } {
            return self.feed(
                cursor,
                chunk,
                #[inline(always)]
                |state, input| self.walk(state, input),
            );
        }
        match self.feed_byte(cursor, chunk) {
            Some(status) => status,
            None => self.shared_feed::<FORM>(cursor, chunk),
        }
    }

    #[inline(never)]
    fn shared_prefix<const FORM: u8>(&self, input: &[u8]) -> Option<usize> {
        if self.has_form::<FORM>() { self.plain_prefix(input) } else { None }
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
