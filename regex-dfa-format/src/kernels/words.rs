//! A list of short words, such as keywords, in a perfect hash table.

#[cfg(feature = "write")]
use alloc::vec::Vec;

#[cfg(feature = "write")]
use crate::wire::{Bytes, bytes, encode_words};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};
use crate::wire::{Number, Section, Take, array_at, byte_at};

/// The length and every byte of a word.
type Key = [u64; 3];
const KEY_SIZE: usize = 24;

layout! {
    /// The table. A hash is the top bits of a product.
    pub struct Words<'a> {
        multiplier: &'a [u8] as Take(8),
        shift: usize as Number(1),
        /// For each hash, the number of the only key that may have it.
        slots: &'a [u8] as Section,
        keys: &'a [u8] as Section,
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

    #[inline(always)]
    fn hash(key: Key, multiplier: u64, shift: usize) -> usize {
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

#[cfg(feature = "write")]
impl Words<'_> {
    fn key_of(word: &[u8], most: usize) -> Key {
        let fours = [word.first_chunk(), word.last_chunk()].map(|four| four.unwrap_or(&[0; 4]));
        let eights = [word.first_chunk(), word.last_chunk()].map(|eight| eight.unwrap_or(&[0; 8]));
        Self::key(word, fours, eights, most)
    }

    /// Tries multipliers, in ever larger tables, until no two of up to 256 `words` share a slot.
    pub fn encode(words: &[Bytes], most: usize) -> Option<Bytes> {
        let keys: Vec<_> = words.iter().map(|word| Self::key_of(word, most)).collect();
        let mut multiplier = 0x9E37_79B9_7F4A_7C15_u64;
        for bits in (keys.len().checked_ilog2()? as usize + 1..=12).flat_map(|bits| [bits; 60]) {
            multiplier = multiplier.wrapping_mul(0xD134_2543_DE82_EF95).rotate_left(7) | 1;
            let (mut slots, shift) = (alloc::vec![None; 1 << bits], 64 - bits);
            let hashes = keys.iter().map(|&key| Self::hash(key, multiplier, shift));
            if (0..=0xFF).zip(hashes).all(|(number, hash)| slots[hash].replace(number).is_none()) {
                let words = Words {
                    multiplier: &multiplier.to_le_bytes(),
                    shift,
                    slots: &slots.into_iter().map(|number| number.unwrap_or(0)).collect::<Vec<_>>(),
                    keys: &encode_words(keys.as_flattened()),
                };
                return Some(bytes(|out| words.write(out)));
            }
        }
        None
    }

    #[cfg(feature = "validate")]
    pub(crate) fn check(&self) -> Result<(), Invalid> {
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

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    let table = Words::encode(&[b"a".into(), b"GET".into(), b"abcdefghijk".into()], 11).unwrap();
    let words = Words::read(&mut crate::wire::Reader(&table));
    let contains = |word: &str| {
        let key = Words::key_of(word.as_bytes(), 11);
        words.candidate(key) == key
    };
    assert_eq!(["a", "GET", "abcdefghijk", "abcdeXghijk"].map(contains), [true, true, true, false]);
    assert_eq!(words.check(), Ok(()));
}
