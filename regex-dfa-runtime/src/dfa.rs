//! The handle that `dfa!` gives.

use core::fmt;

use regex_dfa_format::automata::State;

use crate::engine::{Compiled, Cursor, Matcher, Status};
use crate::stream::{Feed, Stream};

/// A pattern compiled by [`dfa!`](crate::dfa). It means what `\A(?:pattern)\z` means to
/// `regex::bytes`, and does a constant amount of work for each byte.
///
/// ```
/// use regex_dfa_runtime::{Dfa, dfa};
///
/// static ABB: Dfa = dfa!("(a|b)*abb");
///
/// assert!(ABB.matches("aabb"));
/// assert!(!ABB.matches("aabba"));
/// ```
#[derive(Clone, Copy)]
pub struct Dfa {
    table: &'static [u8],
    form: u8,
    states: usize,
    matches: fn(&[u8]) -> bool,
    longest_prefix: fn(&[u8]) -> Option<usize>,
    feed: Feed,
}

impl Dfa {
    /// A matcher whose kernels are compiled for its own table.
    #[doc(hidden)]
    pub const fn __specialized<P: Compiled, const FORM: u8>(states: usize) -> Self {
        Self {
            table: P::TABLE,
            form: FORM,
            states,
            matches: |input| matcher::<P, FORM>().matches(input, advance::<P, FORM>),
            longest_prefix: |input| matcher::<P, FORM>().longest_prefix(input),
            feed: |cursor, input| matcher::<P, FORM>().feed(cursor, input, advance::<P, FORM>),
        }
    }

    /// A matcher that shares its kernels with all others of the same form.
    #[doc(hidden)]
    pub const fn __shared<P: Compiled, const FORM: u8>(states: usize) -> Self {
        Self {
            table: P::TABLE,
            form: FORM,
            states,
            matches: |input| shared::matches::<FORM>(input, P::TABLE),
            longest_prefix: |input| shared::longest_prefix::<FORM>(input, P::TABLE),
            feed: |cursor, input| shared::feed::<FORM>(cursor, input, P::TABLE),
        }
    }

    /// Whether the whole input matches.
    ///
    /// ```
    /// let id = regex_dfa_runtime::dfa!(r"\w+");
    /// assert!(id.matches("größe"));
    /// assert!(!id.matches(b"gr\xF6"));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn matches(&self, input: impl AsRef<[u8]>) -> bool {
        (self.matches)(input.as_ref())
    }

    /// The length in bytes of the longest prefix that matches. Assertions see the rest of the
    /// input.
    ///
    /// ```
    /// use regex_dfa_runtime::dfa;
    ///
    /// assert_eq!(dfa!("[0-9]+").longest_prefix("12 mV"), Some(2));
    /// assert_eq!(dfa!(r"[0-9]+\b").longest_prefix("12mV"), None);
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn longest_prefix(&self, input: impl AsRef<[u8]>) -> Option<usize> {
        (self.longest_prefix)(input.as_ref())
    }

    /// [`matches`](Self::matches) for constants. It is slower at run time. A very long constant
    /// needs `#[allow(long_running_const_eval)]`.
    ///
    /// ```
    /// const VERSION: &str = "1.4.2";
    /// const _: () = assert!(regex_dfa_runtime::dfa!(r"[0-9]+(\.[0-9]+){2}").const_matches(VERSION.as_bytes()));
    /// ```
    #[inline(always)]
    #[must_use]
    pub const fn const_matches(&self, input: &[u8]) -> bool {
        Matcher::new(self.form, self.table).plainly_matches(input)
    }

    /// A [`Stream`] at the start of its input.
    ///
    /// ```
    /// use regex_dfa_runtime::{Status, Stream, dfa};
    ///
    /// const START: Stream = dfa!("[0-9]+").stream();
    /// assert_eq!(START.status(), Status::Partial);
    /// ```
    #[inline(always)]
    #[must_use]
    pub const fn stream(&self) -> Stream {
        Stream::new(self.feed, Matcher::new(self.form, self.table).first_status())
    }

    /// The states of the minimal DFA, the dead one not counted. A character is one step, however
    /// many bytes it has.
    ///
    /// ```
    /// assert_eq!(regex_dfa_runtime::dfa!("(a|b)*abb").state_count(), 4);
    /// ```
    #[must_use]
    pub const fn state_count(&self) -> usize {
        self.states
    }

    /// The size of the static table, which is what `max_bytes` limits. The kernel's code and this
    /// handle, which an optimised build usually folds away, come on top.
    ///
    /// ```
    /// assert!(regex_dfa_runtime::dfa!("(a|b)*abb", optimize = size).table_bytes() < 16);
    /// ```
    #[must_use]
    pub const fn table_bytes(&self) -> usize {
        self.table.len()
    }
}

impl fmt::Debug for Dfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dfa")
            .field("states", &self.states)
            .field("table_bytes", &self.table.len())
            .finish()
    }
}

/// The table's header, read while Rust compiles.
#[inline(always)]
fn matcher<P: Compiled, const FORM: u8>() -> &'static Matcher<'static> {
    const { &Matcher::new(FORM, P::TABLE) }
}

/// Kept out of line, so that the path for short inputs stays small.
#[inline(never)]
fn advance<P: Compiled, const FORM: u8>(state: State, input: &[u8]) -> State {
    matcher::<P, FORM>().advance(state, input)
}

/// Kernels that read the header at run time, and so serve every table of one form.
mod shared {
    use super::{Cursor, Matcher, State, Status};

    pub(super) fn matches<const FORM: u8>(input: &[u8], table: &[u8]) -> bool {
        Matcher::new(FORM, table).plainly_matches(input)
    }

    pub(super) fn longest_prefix<const FORM: u8>(input: &[u8], table: &[u8]) -> Option<usize> {
        Matcher::new(FORM, table).untuned().longest_prefix(input)
    }

    pub(super) fn feed<const FORM: u8>(cursor: &mut Cursor, input: &[u8], table: &[u8]) -> Status {
        let advance = |state, input: &[u8]| advance::<FORM>(state, input, table);
        Matcher::new(FORM, table).untuned().feed(cursor, input, advance)
    }

    /// Reads the header again. A closure that held the matcher would not know its form, and would
    /// link every kernel.
    fn advance<const FORM: u8>(state: State, input: &[u8], table: &[u8]) -> State {
        Matcher::new(FORM, table).untuned().advance(state, input)
    }
}
