//! What the writers share.

use core::ops::Range;
use core::slice::Chunks;

use crate::lean::Numbering;

/// A table, or part of one.
pub type Bytes = alloc::vec::Vec<u8>;

/// What `write` appends.
pub fn bytes(write: impl FnOnce(&mut Bytes)) -> Bytes {
    let mut out = Bytes::new();
    write(&mut out);
    out
}

/// `words` as they are stored.
pub fn encode_words(words: &[u64]) -> Bytes {
    bytes(|out| words.iter().for_each(|word| out.extend_from_slice(&word.to_le_bytes())))
}

/// The fewest bytes that hold every number up to `max`.
pub fn width_for(max: usize) -> usize {
    match max {
        0..=0xFF => 1,
        0x100..=0xFFFF => 2,
        _ => 4,
    }
}

/// The symbol of each character in `codes`, from the first character of each run and its symbol.
pub(crate) fn spread(runs: &[(u32, u8)], codes: Range<u32>) -> Bytes {
    let mut symbols = Bytes::new();
    let mut run = runs.partition_point(|run| run.0 <= codes.start) - 1;
    while symbols.len() < codes.len() {
        let end = runs.get(run + 1).map_or(codes.end, |next| next.0.min(codes.end));
        let len = (end - codes.start) as usize - symbols.len();
        // Unoptimised, this is far quicker than `resize`.
        symbols.extend_from_slice(&alloc::vec![runs[run].1; len]);
        run += 1;
    }
    symbols
}

/// The number of each of `rows` among the distinct ones, and those end to end, unless they are over 256.
pub(crate) fn distinct_rows(rows: Chunks<u8>) -> Option<(Bytes, Bytes)> {
    let (mut numbering, mut numbers, mut distinct) =
        (Numbering::default(), Bytes::new(), Bytes::new());
    let mut previous: (&[u8], usize) = (&[], 0);
    for row in rows {
        // Most rows repeat the one before, which is quicker to see.
        if row != previous.0 {
            previous = (row, numbering.number(row));
            if previous.1 * row.len() == distinct.len() {
                distinct.extend_from_slice(row);
            }
        }
        numbers.push(previous.1.try_into().ok()?);
    }
    Some((numbers, distinct))
}
