//! The engines that find a match on a small target. Each gives the leftmost-first match from an
//! offset within the input.

mod census;
mod dfa;
mod memory;
mod nfa;
mod precheck;
mod retry;
mod small;

pub use census::Tally;
pub use dfa::{anchored, forward_reverse, reverse};
pub use memory::Memory;
pub(super) use memory::{Debt, MAX_AHEAD};
pub use nfa::{backtrack, simulate};
pub(super) use precheck::may_match_anchored;
use regex_dfa_format::wire::byte_at;
pub use retry::Retry;
pub use small::SmallSearcher;

use crate::kernel::utf8::is_continuation;
pub use crate::kernel::{Found, Span};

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
