//! Looking a short input up in a list of words: one perfect hash and one comparison.

use regex_dfa_format::kernels::Words;
use regex_dfa_macro::specialize;

use super::branchless::Zeros;

/// Whether `input` is one of the words, of which the longest has `most` bytes.
#[specialize]
pub(crate) fn contains(words: &Words, input: &[u8], most: usize) -> bool {
    if input.is_empty() {
        return false;
    }
    let (zeros, has_long) = (Zeros::new(), Words::has_long(most));
    let fours = [zeros.first(input), zeros.last(input)];
    let key = Words::key(input, fours, [zeros.first(input), zeros.last(input)], has_long);
    let known = words.candidate(key);
    (key[0] ^ known[0]) | (key[1] ^ known[1]) | (if has_long { key[2] ^ known[2] } else { 0 }) == 0
}
