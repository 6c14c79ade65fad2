//! A list of short words, such as keywords: one perfect hash and one comparison.

use regex_dfa_macro::specialize;

use crate::branchless::Zeros;
use crate::table::{Reader, array_at, byte_at};

/// A `u64` `multiplier`, `shift`, a section of `slots`, and the `keys`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Words<'a> {
    multiplier: u64,
    shift: u32,
    /// For each hash, the number of the only key that may have it.
    slots: &'a [u8],
    keys: &'a [u8],
}

impl<'a> Words<'a> {
    #[specialize]
    pub(super) const fn new(section: &'a [u8]) -> Self {
        let mut table = Reader(section);
        Self {
            multiplier: u64::from_le_bytes(*array_at(table.take(8), 0)),
            shift: table.byte() as u32,
            slots: table.section(),
            keys: table.0,
        }
    }

    /// Whether `input`, of at most `most` bytes, is one of the words.
    #[specialize]
    pub(super) fn contains(&self, input: &[u8], most: usize) -> bool {
        let Some(&first) = input.first() else { return false };
        let (len, zeros) = (input.len(), Zeros::new());
        let pair = |low: &[u8; 4], high: &[u8; 4]| {
            u64::from(u32::from_le_bytes(*low)) | u64::from(u32::from_le_bytes(*high)) << 32
        };
        // Together these hold the length and every byte, for any length up to 16.
        let few = [len as u8, first, byte_at(input, len / 2), byte_at(input, len - 1)];
        let ends = pair(zeros.first(input), zeros.last(input));
        let middle =
            pair(array_at(zeros.first::<8>(input), 4), array_at(zeros.last::<8>(input), 0));
        let key = [u32::from_le_bytes(few).into(), ends, if most > 8 { middle } else { 0 }];
        let mixed = key[0] ^ key[1].rotate_left(19) ^ key[2].rotate_left(41);
        let hash = mixed.wrapping_mul(self.multiplier).wrapping_shr(self.shift);
        let known = array_at::<24>(self.keys, 24 * usize::from(byte_at(self.slots, hash as usize)));
        let differs = |part: usize| key[part] ^ u64::from_le_bytes(*array_at(known, 8 * part));
        differs(0) | differs(1) | (if most > 8 { differs(2) } else { 0 }) == 0
    }
}
