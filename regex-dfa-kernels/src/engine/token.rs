//! A lexer's table.

use regex_dfa_format::tables::Tokenizer;

use crate::kernel::memo::{self, Recall};
use crate::kernel::{Attempt, GeneralDfa, SPECIALIZED, Scan, Scanning, Until, tagged};

/// The token that starts at `at`.
#[inline(always)]
pub fn token(dfa: &impl Scanning, input: &[u8], at: usize, recall: Recall) -> Attempt {
    let scan = memo::forward(dfa, input, at, Until::Last, recall);
    scan.with_token(scan.end)
}

/// The same where a rule may have trailing context. `scratch` must come unset.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn token_in_context<const FORM: u8>(
    table: &Tokenizer,
    dfa: &GeneralDfa<FORM>,
    input: &[u8],
    at: usize,
    recall: Recall,
    scratch: &mut [usize],
) -> Attempt {
    let found = match recall {
        None => attempt(table, dfa, input, at, scratch),
        Some(recall) => memo::token_in_context(
            (table, dfa),
            input,
            at,
            recall,
            scratch,
            #[inline(always)]
            |scratch| attempt(table, dfa, input, at, scratch),
        ),
    };
    let (scan, end) = found.unwrap_or((Scan::nothing(at), at));
    scan.with_token(end)
}

/// The match from `at`, and the end of its token.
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

fn split_shared(
    table: &Tokenizer,
    rule: usize,
    input: &[u8],
    span: core::ops::Range<usize>,
    scratch: &mut [usize],
) -> Option<usize> {
    split(table, rule, input, span, scratch)
}

/// The end of the token of a `rule` that matches `span`, trailing context included.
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
