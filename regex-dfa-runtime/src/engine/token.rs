//! The engine of a lexer.

use regex_dfa_format::tables::Tokenizer;
use regex_dfa_macro::specialize;

use crate::kernel::{Until, scan, tagged};
use crate::simd::Cpu;

/// A rule, and where its token ends.
pub type Token = Option<(usize, usize)>;

/// The token that starts at `at`. `scratch` must come unset.
#[specialize]
pub fn token(table: &Tokenizer, input: &[u8], at: usize, scratch: &mut [usize]) -> Token {
    let scan = scan::forward(&table.scanner, &table.alphabet, input, at, Until::Last, Cpu::Wide);
    let rule = scan.label.checked_sub(1)?;
    let Some(splitter) = table.splitter(rule) else { return Some((rule, scan.end)) };
    tagged::run(&splitter, &table.alphabet, input, at, scratch);
    Some((rule, *scratch.get(Tokenizer::HEAD_END)?))
}
