//! What the checks share.

use alloc::vec::Vec;

/// A wrong table, and the rule that it breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Invalid(pub &'static str);

pub(crate) fn ensure(holds: bool, rule: &'static str) -> Result<(), Invalid> {
    if holds { Ok(()) } else { Err(Invalid(rule)) }
}

/// Checks that what was read from `table` is written as the same bytes. It is not if a length passes
/// the end, if bytes are left over, or if a tag is unknown.
pub(crate) fn rewrites(table: &[u8], write: impl FnOnce(&mut Vec<u8>)) -> Result<(), Invalid> {
    ensure(bytes(write) == table, "the lengths and tags account for every byte")
}

/// What `write` appends.
pub(crate) fn bytes(write: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut out = Vec::new();
    write(&mut out);
    out
}
