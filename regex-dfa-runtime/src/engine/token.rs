//! The engine of a lexer.

use regex_dfa_format::tables::Tokenizer;
use regex_dfa_macro::specialize;

use crate::kernel::{GeneralDfa, SPECIALIZED, Scanning, Until, tagged};

/// A rule, and where its token ends.
pub type Token = Option<(usize, usize)>;

/// The token that starts at `at`.
#[inline(always)]
pub fn token(dfa: &impl Scanning, input: &[u8], at: usize) -> Token {
    let scan = dfa.forward(input, at, Until::Last);
    Some((scan.label.checked_sub(1)?, scan.end))
}

/// The same where a rule may have trailing context. `scratch` must come unset.
#[specialize]
pub fn token_in_context<const FORM: u8>(
    table: &Tokenizer,
    input: &[u8],
    at: usize,
    scratch: &mut [usize],
) -> Token {
    let (rule, end) = token(&GeneralDfa::<FORM>::new(&table.alphabet, &table.scanner), input, at)?;
    if const { FORM == SPECIALIZED } {
        split(table, rule, input, at..end, scratch)
    } else {
        split_shared(table, rule, input, at..end, scratch)
    }
}

fn split_shared(
    table: &Tokenizer,
    rule: usize,
    input: &[u8],
    span: core::ops::Range<usize>,
    scratch: &mut [usize],
) -> Token {
    split(table, rule, input, span, scratch)
}

/// The token of a `rule` that matches `span`, trailing context included.
#[specialize]
fn split(
    table: &Tokenizer,
    rule: usize,
    input: &[u8],
    span: core::ops::Range<usize>,
    scratch: &mut [usize],
) -> Token {
    let Some(splitter) = table.splitter(rule) else { return Some((rule, span.end)) };
    tagged::run(&splitter, &table.alphabet, input, span.start, scratch);
    Some((rule, *scratch.get(Tokenizer::HEAD_END)?))
}
