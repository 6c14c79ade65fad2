//! A list of short words, such as keywords, in a perfect hash table.

#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};
use crate::wire::{Number, Section, Take, array_at, byte_at};

/// The length and every byte of a word.
type Key = [u64; 3];
const KEY_SIZE: usize = 24;

layout! {
    /// The table. A hash is the top bits of a product.
    pub struct Words<'a> {
        /// The odd factor of the hash.
        pub multiplier: &'a [u8] as Take(8),
        /// How many low bits of the product are dropped.
        pub shift: usize as Number(1),
        /// For each hash, the number of the only key that may have it.
        pub slots: &'a [u8] as Section,
        /// The keys, end to end.
        pub keys: &'a [u8] as Section,
    }
}

impl Words<'_> {
    /// The longest word.
    pub const MAX_LEN: usize = 16;

    /// The key of `word`, given its first and last four bytes and eight, or zeros where it has fewer.
    /// A part that adds nothing in a list whose longest word has `most` bytes is zero.
    #[inline(always)]
    pub fn key(word: &[u8], fours: [&[u8; 4]; 2], eights: [&[u8; 8]; 2], most: usize) -> Key {
        let pair = |low: &[u8; 4], high: &[u8; 4]| {
            u64::from(u32::from_le_bytes(*low)) | u64::from(u32::from_le_bytes(*high)) << 32
        };
        let len = word.len();
        let few = [
            len as u8,
            byte_at(word, 0),
            byte_at(word, len / 2),
            byte_at(word, len.wrapping_sub(1)),
        ];
        let middle = pair(array_at(eights[0], 4), array_at(eights[1], 0));
        [
            u32::from_le_bytes(few).into(),
            if most > 3 { pair(fours[0], fours[1]) } else { 0 },
            if most > 8 { middle } else { 0 },
        ]
    }

    /// The slot of `key`.
    #[inline(always)]
    pub fn hash(key: Key, multiplier: u64, shift: usize) -> usize {
        let mixed = key[0] ^ key[1].rotate_left(19) ^ key[2].rotate_left(41);
        mixed.wrapping_mul(multiplier).wrapping_shr(shift as u32) as usize
    }

    /// The only key of the table that may be equal to `key`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn candidate(&self, key: Key) -> Key {
        let hash = Self::hash(key, u64::from_le_bytes(*array_at(self.multiplier, 0)), self.shift);
        let known =
            array_at::<KEY_SIZE>(self.keys, KEY_SIZE * usize::from(byte_at(self.slots, hash)));
        let part = |at| u64::from_le_bytes(*array_at(known, at));
        [part(0), part(8), part(16)]
    }
}

#[cfg(feature = "validate")]
impl Words<'_> {
    /// Checks that each hash leads to a key.
    pub fn check(&self) -> Result<(), Invalid> {
        ensure(
            (52..64).contains(&self.shift) && self.slots.len() == 1 << (64 - self.shift),
            "each hash has a slot",
        )?;
        ensure(
            self.slots.iter().all(|&number| usize::from(number) < self.keys.len() / KEY_SIZE),
            "each slot has a key",
        )
    }
}
