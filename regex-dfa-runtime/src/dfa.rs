//! The handle that `dfa!` gives.

use core::fmt;
use core::marker::PhantomData;

use regex_dfa_format::automata::CompactForm;
use regex_dfa_kernels::engine::{Compiled, Matcher, PlainDfa, Specialized, Status, Uses};
use regex_dfa_kernels::kernel::{CompactDfa, Masks, SPECIALIZED};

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
    /// What `const_matches` reads, as it can call no function by a pointer.
    table: Table,
    first_status: Status,
    states: usize,
    table_bytes: usize,
    kernels: Kernels,
}

#[derive(Clone, Copy)]
enum Table {
    Compact(CompactDfa<'static, { CompactForm::ANY }>),
    Plain(PlainDfa<'static, SPECIALIZED>),
}

/// What runs each method of a [`Dfa`].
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
    /// A matcher whose kernels are compiled for its own table.
    #[doc(hidden)]
    pub const fn __specialized<P: Compiled, const FORM: u8>(states: usize) -> Self {
        let kernels = Kernels {
            matches: |input| Of::<P, FORM>(PhantomData).matches(input),
            longest_prefix: |input| Of::<P, FORM>(PhantomData).longest_prefix(input),
            feed: |cursor, input| Of::<P, FORM>(PhantomData).feed(cursor, input),
        };
        Self::tuned::<P, FORM>(states, kernels)
    }

    /// A matcher of short inputs alone, which needs fewer kernels of its own.
    #[doc(hidden)]
    pub const fn __bounded<P: Compiled, const FORM: u8>(states: usize) -> Self {
        let kernels = Kernels {
            matches: |input| Of::<P, FORM>(PhantomData).bounded_matches::<FORM>(input),
            longest_prefix: |input| Of::<P, FORM>::MATCHER.bounded_prefix::<FORM>(input),
            feed: |cursor, input| Of::<P, FORM>::MATCHER.bounded_feed::<FORM>(cursor, input),
        };
        Self::tuned::<P, FORM>(states, kernels)
    }

    const fn tuned<P: Compiled, const FORM: u8>(states: usize, kernels: Kernels) -> Self {
        let matcher = Of::<P, FORM>::MATCHER;
        Self {
            table: Table::Plain(PlainDfa::new(FORM, P::TABLE, matcher.chars())),
            first_status: matcher.first_status(),
            states,
            table_bytes: P::TABLE.len() + P::STRIDES.len(),
            kernels,
        }
    }

    /// A matcher with a table in the general layouts.
    #[doc(hidden)]
    pub const fn __plain<const FORM: u8>(
        dfa: &PlainDfa<'static, FORM>,
        states: usize,
        kernels: Kernels,
    ) -> Self {
        let table = Table::Plain(dfa.erased());
        Self {
            table,
            first_status: dfa.first_status(),
            states,
            table_bytes: dfa.table_bytes(),
            kernels,
        }
    }

    /// A matcher with a compact table, and perhaps others.
    #[doc(hidden)]
    pub const fn __compact<const FORM: u8>(
        dfa: &CompactDfa<'static, FORM>,
        states: usize,
        table_bytes: usize,
        kernels: Kernels,
    ) -> Self {
        let table = Table::Compact(dfa.erased());
        Self { table, first_status: dfa.first_status(), states, table_bytes, kernels }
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
        match &self.table {
            Table::Compact(dfa) => dfa.matches(input),
            Table::Plain(dfa) => dfa.matches(input),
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

/// The matcher of `P`.
struct Of<P, const FORM: u8>(PhantomData<P>);

impl<P: Compiled, const FORM: u8> Of<P, FORM> {
    /// The tables' headers are read while Rust compiles, and only here, as that is slow.
    const MATCHER: &'static Matcher<'static> = &Matcher::new(FORM, P::TABLE, P::STRIDES);
}

impl<P, const FORM: u8> Clone for Of<P, FORM> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P, const FORM: u8> Copy for Of<P, FORM> {}

impl<P: Compiled, const FORM: u8> Specialized for Of<P, FORM> {
    const USES: Uses = Uses::of(Self::MATCHER);

    #[inline(always)]
    fn matcher(&self) -> &Matcher<'_> {
        Self::MATCHER
    }

    #[inline(always)]
    fn streams(&self, masks: &impl Masks) -> u64 {
        P::streams(masks)
    }
}
