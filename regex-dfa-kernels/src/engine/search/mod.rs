//! The engines that find a match on a small target. Each gives the leftmost-first match from an
//! offset within the input.

mod census;
mod dfa;
mod nfa;
mod retry;
mod small;

pub use census::Tally;
pub use dfa::{anchored, forward_reverse, reverse};
pub use nfa::{backtrack, simulate};
use regex_dfa_format::wire::byte_at;
pub use retry::Retry;
pub use small::SmallSearcher;

use super::hosted::Ahead;
use crate::kernel::Candidates;
use crate::kernel::memo::Memo;
use crate::kernel::utf8::is_continuation;
pub use crate::kernel::{Found, Span};

if_small! {
    {
        /// A small target has no prefilters, and no stack to spare.
        pub(super) type Debt = usize;
    } else {
        /// Holds many steps for each byte of any haystack.
        pub(super) type Debt = u64;
    }
}

/// What an iterator keeps from one search to the next.
#[derive(Clone, Copy, Debug, Default)]
pub struct Memory {
    pub(super) candidates: Candidates,
    /// What the prefilter's attempts have wasted.
    pub(super) debt: Debt,
    pub(super) memo: Memo,
    pub(super) ahead: Ahead,
}

impl Memory {
    /// The memo of the iterator, if the search is part of one.
    #[inline(always)]
    pub fn memo(memory: Option<&mut Self>) -> Option<&mut Memo> {
        Some(&mut memory?.memo)
    }
}

/// The first match from `at` that does not end inside a character. `find` gives the first match of
/// any kind from an offset.
#[inline(always)]
pub fn whole_chars(
    input: &[u8],
    mut at: usize,
    mut find: impl FnMut(usize) -> Option<Span>,
) -> Option<Span> {
    while at <= input.len() {
        let span = find(at)?;
        if !is_continuation(byte_at(input, span.end)) {
            return Some(span);
        }
        at = span.end + 1;
    }
    None
}
