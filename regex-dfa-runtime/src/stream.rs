//! Matching input that arrives in pieces.

use core::fmt;

use regex_dfa_kernels::engine::{Cursor, Status};

/// Moves a cursor over a chunk.
pub(crate) type Feed = fn(&mut Cursor, &[u8]) -> Status;

/// A [`Dfa`](crate::Dfa) part of the way through its input. It takes four words at most, borrows
/// nothing, and can be made in a `static`.
///
/// ```
/// use regex_dfa_runtime::{Status, dfa};
///
/// let mut stream = dfa!("(a|b)*abb").stream();
/// assert_eq!(stream.push(b'a'), Status::Partial);
/// assert_eq!(stream.feed(b"bb"), Status::Match);
/// assert_eq!(stream.push(b'c'), Status::Dead);
/// stream.reset();
/// assert_eq!(stream.status(), Status::Partial);
/// ```
#[derive(Clone, Copy)]
pub struct Stream {
    feed: Feed,
    cursor: Cursor,
    status: Status,
    first_status: Status,
}

impl Stream {
    #[inline]
    pub(crate) const fn new(feed: Feed, status: Status) -> Self {
        Self { feed, cursor: Cursor::START, status, first_status: status }
    }

    /// Takes one more byte.
    ///
    /// ```
    /// use regex_dfa_runtime::{Status, dfa};
    ///
    /// assert_eq!(dfa!("OK").stream().push(b'O'), Status::Partial);
    /// ```
    #[inline]
    pub fn push(&mut self, byte: u8) -> Status {
        self.feed([byte])
    }

    /// Takes more bytes. A chunk may end inside a UTF-8 character.
    ///
    /// ```
    /// use regex_dfa_runtime::{Status, dfa};
    ///
    /// let mut stream = dfa!("é+").stream();
    /// assert_eq!([stream.feed(b"\xC3"), stream.feed(b"\xA9")], [Status::Partial, Status::Match]);
    /// ```
    #[inline]
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Status {
        self.status = (self.feed)(&mut self.cursor, chunk.as_ref());
        self.status
    }

    /// What the last [`push`](Self::push) or [`feed`](Self::feed) returned, or the status of the
    /// empty input.
    ///
    /// ```
    /// use regex_dfa_runtime::{Status, dfa};
    ///
    /// assert_eq!(dfa!("a*").stream().status(), Status::Match);
    /// ```
    #[inline]
    #[must_use]
    pub const fn status(&self) -> Status {
        self.status
    }

    /// Whether the input so far matches.
    ///
    /// ```
    /// let mut stream = regex_dfa_runtime::dfa!("OK").stream();
    /// stream.feed("OK");
    /// assert!(stream.is_match());
    /// ```
    #[inline]
    #[must_use]
    pub const fn is_match(&self) -> bool {
        matches!(self.status, Status::Match)
    }

    /// Forgets the input so far.
    ///
    /// ```
    /// use regex_dfa_runtime::{Status, dfa};
    ///
    /// let mut stream = dfa!("OK").stream();
    /// stream.feed("noise");
    /// stream.reset();
    /// assert_eq!(stream.feed("OK"), Status::Match);
    /// ```
    #[inline]
    pub const fn reset(&mut self) {
        *self = Self::new(self.feed, self.first_status);
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("status", &self.status).finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Stream {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Stream {{ status: {}, .. }}", self.status);
    }
}
