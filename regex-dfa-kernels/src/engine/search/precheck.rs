//! Rules a match out in constant time, before any engine runs.
//!
//! `^[0-9]{1,3}%$` cannot match an input of more than four bytes, nor one that
//! does not start with a digit or end with `%`.

use regex_dfa_format::kernels::ByteSet;

/// Whether `rest`, the input from where a search starts, may have a match that is anchored there.
///
/// It must have fewer bytes than `too_long`, unless that is zero. Each closure gives a [`ByteSet`]
/// that must have its first or its last byte, or an empty slice for any byte. They are closures
/// because it takes time to find a set in a table, and the second is seldom needed.
#[inline(always)]
pub(crate) fn may_match_anchored<'a>(
    rest: &[u8],
    too_long: usize,
    first_bytes: impl FnOnce() -> &'a [u8],
    last_bytes: impl FnOnce() -> &'a [u8],
) -> bool {
    may_have(first_bytes(), rest.first())
        && (too_long == 0 || rest.len() < too_long)
        && may_have(last_bytes(), rest.last())
}

#[inline(always)]
fn may_have(set: &[u8], byte: Option<&u8>) -> bool {
    set.first_chunk().zip(byte).is_none_or(|(set, &byte)| ByteSet(set).contains(byte))
}
