//! Finds the perfect hash of a [`Words`] table.

use regex_dfa_format::kernels::Words;

use super::numbers::{bytes, encode_words};

/// Tries multipliers, in ever larger tables, until no two of up to 256 `words` share a slot.
pub fn words(words: &[Vec<u8>], most: usize) -> Option<Vec<u8>> {
    let keys: Vec<_> = words.iter().map(|word| key_of(word, most)).collect();
    let mut multiplier = 0x9E37_79B9_7F4A_7C15_u64;
    for bits in (keys.len().checked_ilog2()? as usize + 1..=12).flat_map(|bits| [bits; 60]) {
        multiplier = multiplier.wrapping_mul(0xD134_2543_DE82_EF95).rotate_left(7) | 1;
        let (mut slots, shift) = (vec![None; 1 << bits], 64 - bits);
        let hashes = keys.iter().map(|&key| Words::hash(key, multiplier, shift));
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

fn key_of(word: &[u8], most: usize) -> [u64; 3] {
    let fours = [word.first_chunk(), word.last_chunk()].map(|four| four.unwrap_or(&[0; 4]));
    let eights = [word.first_chunk(), word.last_chunk()].map(|eight| eight.unwrap_or(&[0; 8]));
    Words::key(word, fours, eights, most)
}

#[cfg(test)]
mod tests {
    use regex_dfa_format::wire::Reader;

    use super::*;

    #[test]
    fn round_trip() {
        let table = words(&[b"a".into(), b"GET".into(), b"abcdefghijk".into()], 11).unwrap();
        let words = Words::read(&mut Reader(&table));
        let contains = |word: &str| {
            let key = key_of(word.as_bytes(), 11);
            words.candidate(key) == key
        };
        assert_eq!(
            ["a", "GET", "abcdefghijk", "abcdeXghijk"].map(contains),
            [true, true, true, false]
        );
        assert_eq!(words.check(), Ok(()));
    }
}
