//! Rules a match out in constant time, before any engine runs.
//!
//! `^[0-9]{1,3}%$` cannot match an input of fewer than two bytes or more than four, nor one that
//! does not start with a digit or end with `%`.

use regex_dfa_format::kernels::ByteSet;

/// What the input must be like, from where a search starts, if it has a match.
pub(crate) struct Precheck<'a> {
    /// The fewest bytes.
    pub(crate) shortest: usize,
    /// More bytes than it may have, or zero for no limit.
    pub(crate) too_long: usize,
    /// A [`ByteSet`] that has its first byte, or empty for any byte.
    pub(crate) first_bytes: &'a [u8],
    /// A [`ByteSet`] that has its last byte, or empty for any byte.
    pub(crate) last_bytes: &'a [u8],
}

impl Precheck<'_> {
    /// Returns false only if `input` has no match from `at`.
    #[inline(always)]
    pub(crate) fn allows(&self, input: &[u8], at: usize) -> bool {
        let Some(rest) = input.get(at..) else { return false };
        rest.len() >= self.shortest
            && may_have(self.first_bytes, rest.first())
            && (self.too_long == 0 || rest.len() < self.too_long)
            && may_have(self.last_bytes, rest.last())
    }
}

#[inline(always)]
fn may_have(set: &[u8], byte: Option<&u8>) -> bool {
    set.first_chunk().zip(byte).is_none_or(|(set, &byte)| ByteSet(set).contains(byte))
}
