//! Looking a short input up in a list of words: one perfect hash and one comparison.

use regex_dfa_format::kernels::Words;

use super::branchless::Zeros;

/// Whether `input` is one of the words, of which the longest has `most` bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn contains(words: &Words, input: &[u8], most: usize) -> bool {
    if input.is_empty() {
        return false;
    }
    let zeros = Zeros::new();
    let fours = [zeros.first(input), zeros.last(input)];
    let key = Words::key(input, fours, [zeros.first(input), zeros.last(input)], most);
    let known = words.candidate(key);
    let differs =
        |part: usize, least: usize| if most >= least { key[part] ^ known[part] } else { 0 };
    differs(0, 0) | differs(1, 4) | differs(2, 9) == 0
}
