//! Helpers for the `validate` and `check` functions of the layouts.

use alloc::vec::Vec;

/// The error for a malformed table. It names the invariant that does not hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Invalid(pub &'static str);

pub(crate) fn ensure(holds: bool, rule: &'static str) -> Result<(), Invalid> {
    if holds { Ok(()) } else { Err(Invalid(rule)) }
}

/// Checks that `write`, which writes what was read from `table`, gives `table` again. That fails if a length passes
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
