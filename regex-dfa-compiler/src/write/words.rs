//! Finds the multipliers and the displacements of a [`WordHash`].

use std::cmp::Reverse;

use regex_dfa_format::kernels::{WordHash, WordKey};
use regex_dfa_format::wire::byte_at;

use super::numbers::bytes;

/// With more words, a displacement would not fit its two bytes.
const MAX_WORDS: usize = 50_000;
/// How many pairs of multipliers are tried. A pair fails mostly when two words of one bucket share a home slot.
const MAX_TRIES: usize = 40;

/// The table of a lexer's keywords, each with its rule. Returns `None` if there are none or too many, or if no
/// perfect hash is found. No word may be empty.
pub fn keyword_hash(words: &[(Vec<u8>, usize)], ignores_case: bool) -> Option<Vec<u8>> {
    let blank = blank(words.iter().map(|(word, _)| word.len()), ignores_case)?;
    let entry = |(word, rule): &(Vec<u8>, usize)| {
        let key = blank.key_of_prefix(&std::array::from_fn(|at| byte_at(word, at)), word.len());
        (key, if word.len() > WordHash::HEAD { WordHash::UNSURE } else { *rule as u32 })
    };
    let mut entries: Vec<_> = words.iter().map(entry).collect();
    // Long words of one length that start alike share a slot.
    entries.sort_unstable();
    entries.dedup();
    search(blank, &entries)
}

/// The table of the words that a `dfa!` matches, if a perfect hash is found. Each has from one to
/// [`WordHash::HEAD`] bytes.
pub fn whole_word_hash(words: &[Vec<u8>]) -> Option<Vec<u8>> {
    let blank = blank(words.iter().map(Vec::len), false)?;
    search(blank, &words.iter().map(|word| (key_of_whole(&blank, word), 0)).collect::<Vec<_>>())
}

fn key_of_whole(table: &WordHash, word: &[u8]) -> WordKey {
    let fours = [word.first_chunk(), word.last_chunk()].map(|four| four.unwrap_or(&[0; 4]));
    let eights = [word.first_chunk(), word.last_chunk()].map(|eight| eight.unwrap_or(&[0; 8]));
    table.key_of_whole(word, fours, eights)
}

/// A table with only its header set, for words of these `lengths`.
fn blank(
    lengths: impl ExactSizeIterator<Item = usize>,
    ignores_case: bool,
) -> Option<WordHash<'static>> {
    let count = Some(lengths.len()).filter(|&count| count <= MAX_WORDS)?;
    Some(WordHash {
        multipliers: &[],
        ignores_case,
        longest: lengths.max()?.min(0xFF),
        // At least a fifth of the slots stay free.
        bits: ((count * 5 / 4).ilog2() as usize + 1).max(2),
        displacements: &[],
        slots: &[],
    })
}

/// Tries multipliers until all the `entries` can be placed in `blank`.
fn search(blank: WordHash, entries: &[(WordKey, u32)]) -> Option<Vec<u8>> {
    // The seed is fixed (the digits of pi), so that an expansion is the same at each build.
    let mut seed = 0x243F_6A88_85A3_08D3_1319_8A2E_0370_7345_u128;
    (0..MAX_TRIES).find_map(|_| {
        seed = seed.wrapping_mul(seed | 1).rotate_left(61);
        place(WordHash { multipliers: &(seed | 1 << 64 | 1).to_le_bytes(), ..blank }, entries)
    })
}

/// Fills `table`, whose multipliers are set. The largest buckets are placed first, while there is most room.
fn place(table: WordHash, entries: &[(WordKey, u32)]) -> Option<Vec<u8>> {
    const FREE: [u8; WordHash::SLOT] = [0; WordHash::SLOT];
    let count = 1 << table.bits;
    let mut buckets = vec![Vec::new(); count / 2];
    for &(key, value) in entries {
        let (bucket, home) = table.hash(key);
        buckets[bucket].push((home, (key, value)));
    }
    let mut buckets: Vec<_> = buckets.into_iter().enumerate().collect();
    buckets.sort_by_key(|(_, members)| Reverse(members.len()));
    let (mut slots, mut displacements) = (vec![FREE; count], vec![[0; 2]; count / 2]);
    for (bucket, members) in buckets {
        let displacement = (0..count)
            .find(|&by| members.iter().all(|&(home, _)| slots[table.displace(home, by)] == FREE))?;
        displacements[bucket] = (displacement as u16).to_le_bytes();
        for (home, (WordKey { halves, tag }, value)) in members {
            let slot = &mut slots[table.displace(home, displacement)];
            if *slot != FREE {
                return None;
            }
            let parts = [halves[0], halves[1], tag | u64::from(value) << 32].map(u64::to_le_bytes);
            slot.copy_from_slice(parts.as_flattened());
        }
    }
    let table = WordHash {
        displacements: displacements.as_flattened(),
        slots: slots.as_flattened(),
        ..table
    };
    Some(bytes(|out| table.write(out)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Looks up a word that is followed by `x`s. An absent word gives 9999.
    fn get(table: &[u8], word: &str) -> Option<usize> {
        let head = std::array::from_fn(|at| *word.as_bytes().get(at).unwrap_or(&b'x'));
        WordHash::new(table).get(&head, word.len(), 9999)
    }

    #[test]
    fn only_letters_lose_their_case_and_long_words_are_unsure() {
        let words = ["if", "a_b", "synchronized", "current_timestamp"].map(Vec::from);
        let table = keyword_hash(&Vec::from_iter(words.into_iter().zip(0..)), true).unwrap();
        assert_eq!(WordHash::new(&table).check(), Ok(()));
        assert_eq!(
            ["IF", "a_B", "synchronized", "current_timestamp"].map(|word| get(&table, word)),
            [Some(0), Some(1), Some(2), None]
        );
        for word in ["i", "if\0", "a\x7Fb", "synchronizer", "current_timestamps"] {
            assert_eq!(get(&table, word), Some(9999), "{word:?}");
        }
    }

    #[test]
    fn lists_of_every_size_get_a_table() {
        let words: Vec<_> =
            (1..130_u64).map(|n| n.pow(n as u32 % 7 + 1).to_string().into_bytes()).collect();
        let words = Vec::from_iter(std::collections::BTreeSet::from_iter(words));
        for count in 1..=words.len() {
            let table = whole_word_hash(&words[..count]).unwrap();
            let table = WordHash::new(&table);
            for (index, word) in words.iter().enumerate() {
                assert_eq!(table.probe(key_of_whole(&table, word)).0, index < count);
            }
        }
    }
}
