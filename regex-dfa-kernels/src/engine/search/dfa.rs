//! Finds a match in one pass of one or two DFAs.

use super::Span;
use crate::kernel::memo::DfaMemo;
use crate::kernel::{Scanning, Until};

/// The match that starts at `start`.
#[inline(always)]
pub fn anchored(
    dfa: &impl Scanning,
    input: &[u8],
    start: usize,
    until: Until,
    memo: DfaMemo,
) -> Option<Span> {
    Some(Span { start, end: memo.scan(dfa, input, start, until).found()? })
}

/// The match from `at` that ends where the input does. `dfa` reads backwards from there.
#[inline(always)]
pub fn reverse(dfa: &impl Scanning, input: &[u8], at: usize) -> Option<Span> {
    Some(Span { start: dfa.backward(input, at, input.len())?, end: input.len() })
}

/// The first match from `at`. `forward` finds where it ends, and `reverse` reads back from there to
/// where it starts. With [`Until::First`] the start is not looked for.
#[inline(always)]
pub fn forward_reverse(
    forward: &impl Scanning,
    reverse: &impl Scanning,
    input: &[u8],
    at: usize,
    until: Until,
    memo: DfaMemo,
) -> Option<Span> {
    let end = memo.scan(forward, input, at, until).found()?;
    Some(Span {
        start: if until == Until::First { end } else { reverse.backward(input, at, end)? },
        end,
    })
}
