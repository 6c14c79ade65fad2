//! Numbers and arrays of them, as bytes.

use regex_dfa_format::wire::Cells;

/// What `write` appends.
pub fn bytes(write: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut out = Vec::new();
    write(&mut out);
    out
}

/// `words` as they are stored.
pub fn encode_words(words: &[u64]) -> Vec<u8> {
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

/// Appends `value` as a number of 1, 2 or 4 bytes.
#[inline(always)]
pub(super) fn push_number(out: &mut Vec<u8>, value: usize, width: usize) {
    debug_assert!(width == 4 || value >> (8 * width) == 0, "{value} needs over {width} bytes");
    match width {
        1 => out.push(value as u8),
        _ => out.extend_from_slice(&(value as u32).to_le_bytes()[..width]),
    }
}

/// `values`, each in `width` bytes.
pub fn pack(values: &[usize], width: usize) -> Vec<u8> {
    let mut out = Vec::with_capacity(values.len() * width);
    for &value in values {
        push_number(&mut out, value, width);
    }
    out
}

/// `values` in the least width that holds them. The bytes are kept in `buffer`.
pub fn narrowest<'a>(values: &[usize], buffer: &'a mut Vec<u8>) -> Cells<'a> {
    let width = width_for(values.iter().copied().max().unwrap_or(0));
    *buffer = pack(values, width);
    Cells { bytes: buffer, width }
}

#[cfg(test)]
mod tests {

    use super::*;

    #[test]
    fn cells_take_the_least_width_that_holds_them() {
        for (values, width) in [([0, 255], 1), ([256, 1], 2), ([7, 70_000], 4)] {
            let buffer = &mut Vec::new();
            let cells = narrowest(&values, buffer);
            assert_eq!(
                (cells.width, [0, 1, 2].map(|at| cells.get(at))),
                (width, [values[0], values[1], 0])
            );
        }
    }
}
