//! Looking a word up in a perfect hash table, with no branch on its length or its letters.
//!
//! A DFA tells `if` from `it` by a step or a branch on each letter. Here the word is loaded as a few numbers, such as
//! `0x6669` and the length 2 for `if`, then hashed and compared with the one word that has the same slot.

use regex_dfa_format::kernels::WordHash;
use regex_dfa_format::wire::chunk_at;

use super::Token;
use super::branchless::Zeros;

/// Whether the whole of `input` is one of `words`. It must be no longer than [`WordHash::HEAD`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn contains(words: &WordHash, input: &[u8]) -> bool {
    if input.is_empty() {
        return false;
    }
    let zeros = Zeros::new();
    let (fours, eights) =
        ([zeros.first(input), zeros.last(input)], [zeros.first(input), zeros.last(input)]);
    words.probe(words.key_of_whole(input, fours, eights)).0
}

/// The token from `start` to `end`, which a lexer's code has matched by the rule `host`. If it is one of `keywords`,
/// it gets that keyword's rule instead. Returns `None` if the name is so long that the lexer's table must tell.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn name_or_keyword(
    keywords: &WordHash,
    input: &[u8],
    start: usize,
    end: usize,
    host: usize,
) -> Option<Token> {
    let len = end.wrapping_sub(start);
    let head = chunk_at(input, start)
        .map_or_else(|| last_bytes(input, start), |head| u128::from_le_bytes(*head));
    Some(Some((keywords.get(&head.to_le_bytes(), len, host)?, end)))
}

/// Loads the bytes from `start` to the end of the input, where those are fewer than 16.
#[cold]
#[inline(never)]
fn last_bytes(input: &[u8], start: usize) -> u128 {
    let rest = input.get(start..).unwrap_or_default();
    match input.last_chunk() {
        Some(last) => u128::from_le_bytes(*last)
            .wrapping_shr(WordHash::HEAD.wrapping_sub(rest.len()).wrapping_mul(8) as u32),
        None => rest.iter().rfold(0, |all, &byte| all << 8 | u128::from(byte)),
    }
}
