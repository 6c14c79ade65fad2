//! The handle that `dfa!` gives.

use core::fmt;

use regex_dfa_format::automata::CompactForm;
use regex_dfa_kernels::engine::{
    PlainDfa, StaticDfa, StaticMatcher, Status, fast_feed, fast_longest_prefix, fast_matches,
};
use regex_dfa_kernels::kernel::{CompactDfa, SPECIALIZED};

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
    const_table: ConstTable,
    first_status: Status,
    states: usize,
    table_bytes: usize,
    kernels: Kernels,
}

/// The table that `const_matches` walks. A `const fn` cannot call the function pointers in [`Kernels`].
#[derive(Clone, Copy)]
enum ConstTable {
    Compact(CompactDfa<'static, { CompactForm::ANY }>),
    Plain(PlainDfa<'static, SPECIALIZED>),
}

/// The function that runs each method of a [`Dfa`].
#[derive(Clone, Copy, Debug)]
pub struct Kernels {
    /// [`Dfa::matches`].
    pub matches: fn(&[u8]) -> bool,
    /// [`Dfa::longest_prefix`].
    pub longest_prefix: fn(&[u8]) -> Option<usize>,
    /// [`Stream::feed`].
    pub feed: Feed,
}

impl Dfa {
    /// The handle of the fast engine, whose kernels are compiled for the pattern `P`.
    #[doc(hidden)]
    pub const fn __fast<P: StaticDfa>(states: usize, table_bytes: usize) -> Self {
        let kernels = Kernels {
            matches: |input| fast_matches(StaticMatcher::<P>::NEW, input),
            longest_prefix: |input| fast_longest_prefix(StaticMatcher::<P>::NEW, input),
            feed: |cursor, chunk| fast_feed(StaticMatcher::<P>::NEW, cursor, chunk),
        };
        let const_table = ConstTable::Plain(P::DFA.plain());
        Self { const_table, first_status: P::DFA.first_status(), states, table_bytes, kernels }
    }

    /// Has `const_matches` walk `dtran`, the readable table that a small pattern gets beside the fast engine's.
    #[doc(hidden)]
    pub const fn __with_dtran<const FORM: u8>(self, dtran: &CompactDfa<'static, FORM>) -> Self {
        Self { const_table: ConstTable::Compact(dtran.erased()), ..self }
    }

    /// The handle of the plain engine.
    #[doc(hidden)]
    pub const fn __plain<const FORM: u8>(
        dfa: &PlainDfa<'static, FORM>,
        states: usize,
        table_bytes: usize,
        kernels: Kernels,
    ) -> Self {
        let const_table = ConstTable::Plain(dfa.erased());
        Self { const_table, first_status: dfa.first_status(), states, table_bytes, kernels }
    }

    /// The handle of the compact engine.
    #[doc(hidden)]
    pub const fn __compact<const FORM: u8>(
        dfa: &CompactDfa<'static, FORM>,
        states: usize,
        table_bytes: usize,
        kernels: Kernels,
    ) -> Self {
        let const_table = ConstTable::Compact(dfa.erased());
        Self { const_table, first_status: dfa.first_status(), states, table_bytes, kernels }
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
        (self.kernels.matches)(input.as_ref())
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
        (self.kernels.longest_prefix)(input.as_ref())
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
        match &self.const_table {
            ConstTable::Compact(dfa) => dfa.matches(input),
            ConstTable::Plain(dfa) => dfa.matches(input),
        }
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
        Stream::new(self.kernels.feed, self.first_status)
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

    /// The size of the static tables, which is what `max_bytes` limits. The kernel's code, the
    /// Unicode sets that all patterns share, and this handle, which an optimised build usually folds
    /// away, come on top.
    ///
    /// ```
    /// assert!(regex_dfa_runtime::dfa!("(a|b)*abb", optimize = size).table_bytes() < 16);
    /// ```
    #[must_use]
    pub const fn table_bytes(&self) -> usize {
        self.table_bytes
    }
}

impl fmt::Debug for Dfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dfa")
            .field("states", &self.states)
            .field("table_bytes", &self.table_bytes)
            .finish()
    }
}
