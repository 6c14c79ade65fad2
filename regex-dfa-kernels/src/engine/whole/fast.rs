//! The three methods of a `dfa!` on the fast engine, which is the default on a hosted target. Each goes where the pattern's plan says.

use regex_dfa_format::tables::Fallback::{ByteBlocks, CharBlocks, Reject, SharedWalk, Walk};
use regex_dfa_format::tables::Prefixes;

use super::feed::{self, Cursor, Status};
use super::matcher::{FastMatcher, planned};
use super::{bounded, long, short, walk};

/// Whether all of `input` matches.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fast_matches<M: FastMatcher>(matcher: M, input: &[u8]) -> bool {
    let dfa = matcher.dfa();
    if dfa.plan.is_short(input.len()) {
        if let Some(answer) = short::matches(matcher, input) {
            return answer;
        }
    }
    if planned!(M, matcher, fallback: ByteBlocks | CharBlocks) {
        dfa.table.accepts(long::advance(matcher, dfa.table.start, input))
    } else if planned!(M, matcher, fallback: Walk) {
        walk::matches(&dfa.table, input)
    } else {
        dfa.plan.fallback == SharedWalk && bounded::matches_beyond_ascii(&dfa.table, input)
    }
}

/// The length of the longest prefix of `input` that matches.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fast_longest_prefix<M: FastMatcher>(matcher: M, input: &[u8]) -> Option<usize> {
    let (table, cpu) = (&matcher.dfa().table, matcher.dfa().cpu);
    if planned!(M, matcher, fallback: ByteBlocks | CharBlocks) {
        match table.prefixes {
            Prefixes::Accepted => long::longest_prefix(matcher, input),
            Prefixes::WholeOnly => {
                table.accepts(long::advance(matcher, table.start, input)).then_some(input.len())
            }
            Prefixes::Scanned { .. } => walk::longest_prefix(table, input, cpu),
        }
    } else if planned!(M, matcher, fallback: Reject | Walk) {
        walk::longest_prefix(table, input, cpu)
    } else {
        bounded::longest_prefix(table, input, cpu)
    }
}

/// Moves `cursor` over `chunk`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fast_feed<M: FastMatcher>(matcher: M, cursor: &mut Cursor, chunk: &[u8]) -> Status {
    let table = &matcher.dfa().table;
    if let Some(status) = feed::one_byte(table, cursor, chunk) {
        status
    } else if planned!(M, matcher, fallback: ByteBlocks | CharBlocks) {
        feed::general(table, cursor, chunk, move |state, input| {
            long::advance(matcher, state, input)
        })
    } else if planned!(M, matcher, fallback: Reject | Walk) {
        feed::general(
            table,
            cursor,
            chunk,
            #[inline(always)]
            |state, input| walk::advance(table, state, input),
        )
    } else {
        bounded::feed(table, cursor, chunk)
    }
}
