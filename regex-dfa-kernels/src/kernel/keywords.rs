//! Telling a keyword from a name, once a lexer's code has found where that ends.

use regex_dfa_format::kernels::Keywords;
use regex_dfa_format::wire::chunk_at;

use super::Token;

/// The token from `start` to `end`, which is of the rule `host` unless it is a keyword. It is `None` if the
/// lexer's table must tell.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn name_or_keyword(
    keywords: &Keywords,
    input: &[u8],
    start: usize,
    end: usize,
    host: usize,
) -> Option<Token> {
    let len = end.wrapping_sub(start);
    let head = chunk_at(input, start)
        .map_or_else(|| last_bytes(input, start), |head| u128::from_le_bytes(*head));
    Some(Some((keywords.rule(&head.to_le_bytes(), len, host)?, end)))
}

/// The bytes from `start`, which are too few to load at once.
#[cold]
#[inline(never)]
fn last_bytes(input: &[u8], start: usize) -> u128 {
    let rest = input.get(start..).unwrap_or_default();
    match input.last_chunk() {
        Some(last) => u128::from_le_bytes(*last)
            .wrapping_shr(Keywords::HEAD.wrapping_sub(rest.len()).wrapping_mul(8) as u32),
        None => rest.iter().rfold(0, |all, &byte| all << 8 | u128::from(byte)),
    }
}
