//! One attempt by a lexer's table.

use regex_dfa_format::tables::Tokenizer;

use crate::kernel::memo::DfaMemo;
use crate::kernel::{Attempt, GeneralDfa, SPECIALIZED, Scan, Scanning, Until, tagged};

/// Finds the longest token that starts at `at`.
#[inline(always)]
pub fn longest_token(dfa: &impl Scanning, input: &[u8], at: usize, memo: DfaMemo) -> Attempt {
    let scan = memo.scan(dfa, input, at, Until::Last);
    scan.with_token(scan.end)
}

/// Finds the token that starts at `at`, where a rule may have trailing context. Each word of `scratch` must be
/// `usize::MAX`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn token_in_context<const FORM: u8>(
    table: &Tokenizer,
    dfa: &GeneralDfa<FORM>,
    input: &[u8],
    at: usize,
    memo: DfaMemo,
    scratch: &mut [usize],
) -> Attempt {
    let found = memo.scan_in_context(
        (table, dfa),
        input,
        at,
        scratch,
        #[inline(always)]
        |scratch| attempt(table, dfa, input, at, scratch),
    );
    let (scan, end) = found.unwrap_or((Scan::nothing(at), at));
    scan.with_token(end)
}

/// Finds the match from `at` and the end of its token, with no memo.
#[cfg_attr(not(debug_assertions), inline(always))]
fn attempt<const FORM: u8>(
    table: &Tokenizer,
    dfa: &GeneralDfa<FORM>,
    input: &[u8],
    at: usize,
    scratch: &mut [usize],
) -> Option<(Scan, usize)> {
    let scan = dfa.forward(input, at, Until::Last);
    let end = match scan.label.checked_sub(1) {
        None => at,
        Some(rule) if const { FORM == SPECIALIZED } => {
            split(table, rule, input, at..scan.end, scratch)?
        }
        Some(rule) => split_shared(table, rule, input, at..scan.end, scratch)?,
    };
    Some((scan, end))
}

/// One copy of [`split`] for all the lexers whose code is not specialised.
fn split_shared(
    table: &Tokenizer,
    rule: usize,
    input: &[u8],
    span: core::ops::Range<usize>,
    scratch: &mut [usize],
) -> Option<usize> {
    split(table, rule, input, span, scratch)
}

/// Finds where the token ends, given that `rule` and its trailing context together match `span`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn split(
    table: &Tokenizer,
    rule: usize,
    input: &[u8],
    span: core::ops::Range<usize>,
    scratch: &mut [usize],
) -> Option<usize> {
    let Some(splitter) = table.splitter(rule) else { return Some(span.end) };
    tagged::run(&splitter, &table.alphabet, input, span.start, None, scratch);
    scratch.get(Tokenizer::HEAD_END).copied()
}
