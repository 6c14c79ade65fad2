//! What the writers share.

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
