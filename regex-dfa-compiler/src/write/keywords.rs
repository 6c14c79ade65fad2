//! Finds the perfect hash of a [`Keywords`] table.

use regex_dfa_format::kernels::Keywords;
use regex_dfa_format::wire::byte_at;

use super::numbers::bytes;
use crate::lean::{Numbering, sort_by_rank};

/// The table of `words`, each with its rule, unless no multipliers that it tries will do.
pub fn keywords(words: &[(Vec<u8>, usize)], folds: bool) -> Option<Vec<u8>> {
    let longest = words
        .iter()
        .map(|word| word.0.len().min(0xFF))
        .max()
        .filter(|_| words.len() <= Keywords::MAX_WORDS)?;
    let bits = (words.len() * 5 / 4).ilog2() as usize + 1;
    let blank = Keywords {
        multipliers: &[],
        folds,
        longest,
        bits: bits.max(2),
        displacements: &[],
        slots: &[],
    };
    let (mut entries, mut numbering) = (Vec::new(), Numbering::default());
    for (word, rule) in words {
        let head = std::array::from_fn(|at| byte_at(word, at));
        let rule = if word.len() > Keywords::HEAD { Keywords::UNSURE } else { *rule as u32 };
        numbering.intern(&mut entries, (blank.key(&head, word.len()), word.len(), rule));
    }
    let mut seed = 0x243F_6A88_85A3_08D3_1319_8A2E_0370_7345_u128;
    (0..40).find_map(|_| {
        seed = seed.wrapping_mul(seed | 1).rotate_left(61);
        placed(Keywords { multipliers: &(seed | 1 << 64 | 1).to_le_bytes(), ..blank }, &entries)
    })
}

/// Places the largest buckets first, while there is most room.
fn placed(table: Keywords, entries: &[([u64; 2], usize, u32)]) -> Option<Vec<u8>> {
    let count = 1 << table.bits;
    let mut buckets = vec![Vec::new(); count / 2];
    for entry in entries {
        let (bucket, home) = table.hash(entry.0, entry.1);
        buckets[bucket].push((home, entry));
    }
    let mut order: Vec<_> = (0..buckets.len()).collect();
    sort_by_rank(&mut order, |&number| !(buckets[number].len() as u64));
    let (mut slots, mut displacements) =
        (vec![[0; Keywords::SLOT]; count], vec![[0; 2]; count / 2]);
    for number in order {
        let members = &buckets[number];
        let is_free =
            |slots: &[[u8; Keywords::SLOT]], slot: usize| slots[slot] == [0; Keywords::SLOT];
        let fits =
            |&by: &usize| members.iter().all(|member| is_free(&slots, table.slot(member.0, by)));
        let by = (0..count).find(fits)?;
        displacements[number] = (by as u16).to_le_bytes();
        for &(home, &(key, len, rule)) in members {
            let slot = Some(table.slot(home, by)).filter(|&slot| is_free(&slots, slot))?;
            let parts = [key[0], key[1], len as u64 | u64::from(rule) << 32].map(u64::to_le_bytes);
            slots[slot].copy_from_slice(parts.as_flattened());
        }
    }
    let table = Keywords {
        displacements: displacements.as_flattened(),
        slots: slots.as_flattened(),
        ..table
    };
    Some(bytes(|out| table.write(out)))
}

#[cfg(test)]
mod tests {

    use super::*;

    #[test]
    fn round_trip() {
        let words =
            ["if", "a_b", "synchronized", "current_timestamp"].into_iter().map(Vec::from).zip(0..);
        let table = keywords(&Vec::from_iter(words), true).unwrap();
        let rule = |word: &str| {
            let head = std::array::from_fn(|at| *word.as_bytes().get(at).unwrap_or(&b'x'));
            Keywords::new(&table).rule(&head, word.len(), 9)
        };
        assert_eq!(
            ["IF", "a_B", "synchronized", "current_timestamp"].map(rule),
            [Some(0), Some(1), Some(2), None]
        );
        assert_eq!(
            ["i", "if\0", "a\x7Fb", "synchronizer", "current_timestamps"].map(rule),
            [Some(9); 5]
        );
    }
}
