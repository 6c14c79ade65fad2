//! What the writers and the checks share.

/// A table, or part of one.
pub type Bytes = alloc::vec::Vec<u8>;

/// What `write` appends.
pub fn bytes(write: impl FnOnce(&mut Bytes)) -> Bytes {
    let mut out = Bytes::new();
    write(&mut out);
    out
}

/// The fewest bytes that hold every number up to `max`.
pub fn width_for(max: usize) -> usize {
    match max {
        0..=0xFF => 1,
        0x100..=0xFFFF => 2,
        _ => 4,
    }
}

/// A wrong table, and the rule that it breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Invalid(pub &'static str);

pub(crate) fn ensure(holds: bool, rule: &'static str) -> Result<(), Invalid> {
    if holds { Ok(()) } else { Err(Invalid(rule)) }
}

/// Checks that what was read from `table` is written as the same bytes. It is not if a length passes
/// the end, if bytes are left over, or if a tag is unknown.
pub(crate) fn rewrites(table: &[u8], write: impl FnOnce(&mut Bytes)) -> Result<(), Invalid> {
    ensure(bytes(write) == table, "the lengths and tags account for every byte")
}
