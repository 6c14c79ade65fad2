//! A lexer's keywords, in a perfect hash table that is asked once a name has been scanned.
//!
//! The top bits of a hash pick a bucket. Each bucket has a displacement, which moves all its words to
//! free slots. So the table is little larger than the list, however long that is.

#[cfg(feature = "write")]
use alloc::vec::Vec;

#[cfg(feature = "write")]
use crate::lean::{Numbering, sort_by_rank};
#[cfg(feature = "write")]
use crate::wire::{Bytes, bytes};
use crate::wire::{Flag, Number, Reader, Section, Take, array_at};

/// The first bytes of a word, then its length and its rule.
const SLOT: usize = Keywords::HEAD + 8;

layout! {
    /// The table.
    pub struct Keywords<'a> {
        multipliers: &'a [u8] as Take(16),
        /// Whether ASCII letters count the same in both cases.
        folds: bool as Flag,
        /// The length of the longest word.
        longest: usize as Number(1),
        /// There are two to the power of this many slots, and half as many buckets.
        bits: usize as Number(1),
        displacements: &'a [u8] as Section,
        slots: &'a [u8] as Section,
    }
}

/// Each byte of a word that is an ASCII capital, in lower case.
#[inline(always)]
fn lowered(word: u64) -> u64 {
    const ONES: u64 = u64::MAX / 0xFF;
    let at_least = |least: u8| (word & (ONES * 0x7F)).wrapping_add(ONES * u64::from(0x80 - least));
    word | (at_least(b'A') & !at_least(b'Z' + 1) & !word & (ONES * 0x80)) >> 2
}

impl<'a> Keywords<'a> {
    /// How many bytes of a word are kept.
    pub const HEAD: usize = 16;
    /// In place of the rule of a longer word.
    const UNSURE: u32 = u32::MAX;

    /// A view of `table`.
    #[inline]
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// The first `len` bytes of `head`, as a slot has them.
    #[inline(always)]
    fn key(&self, head: &[u8; Keywords::HEAD], len: usize) -> [u64; 2] {
        const WINDOW: [[u8; Keywords::HEAD]; 2] = [[0xFF; Keywords::HEAD], [0; Keywords::HEAD]];
        let mask =
            array_at::<{ Keywords::HEAD }>(WINDOW.as_flattened(), Self::HEAD.saturating_sub(len));
        let part = |at| {
            let word =
                u64::from_le_bytes(*array_at(head, at)) & u64::from_le_bytes(*array_at(mask, at));
            if self.folds { lowered(word) } else { word }
        };
        [part(0), if self.longest > 8 { part(8) } else { 0 }]
    }

    /// The bucket of a word, and its slot before that is displaced.
    #[inline(always)]
    fn hash(&self, key: [u64; 2], len: usize) -> (usize, usize) {
        let times =
            |at, part: u64| part.wrapping_mul(u64::from_le_bytes(*array_at(self.multipliers, at)));
        let hash = times(0, key[0]).wrapping_add(times(8, key[1].wrapping_add(len as u64)));
        let bits = self.bits as u32;
        let top = hash.wrapping_shr(65_u32.wrapping_sub(2 * bits)) as usize;
        (top.wrapping_shr(bits), top)
    }

    #[inline(always)]
    fn slot(&self, home: usize, displacement: usize) -> usize {
        (home ^ displacement) & !usize::MAX.wrapping_shl(self.bits as u32)
    }

    /// The rule of the word of `len` bytes that starts `head`, or else `other`. It is `None` if that
    /// hangs on bytes beyond the head.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rule(&self, head: &[u8; Keywords::HEAD], len: usize, other: usize) -> Option<usize> {
        let key = self.key(head, len);
        let (bucket, home) = self.hash(key, len);
        let displacement =
            u16::from_le_bytes(*array_at(self.displacements, bucket.wrapping_mul(2)));
        let slot =
            array_at::<SLOT>(self.slots, self.slot(home, displacement.into()).wrapping_mul(SLOT));
        let wide = |at| u64::from_le_bytes(*array_at(slot, at));
        let narrow = |at| u32::from_le_bytes(*array_at(slot, at));
        let second = if self.longest > 8 { wide(8) ^ key[1] } else { 0 };
        let differences = wide(0) ^ key[0] | second | u64::from(narrow(16)) ^ len as u64;
        // Whether a name is a keyword is hard to predict, so this has no branch.
        let hit = u32::from(differences == 0).wrapping_neg();
        let rule = narrow(20) & hit | other as u32 & !hit;
        (self.longest <= Self::HEAD || rule != Self::UNSURE).then_some(rule as usize)
    }
}

#[cfg(feature = "write")]
impl Keywords<'_> {
    /// The most words.
    pub const MAX_WORDS: usize = 50_000;

    /// The table of `words`, each with its rule, unless no multipliers that it tries will do.
    pub fn encode(words: &[(Bytes, usize)], folds: bool) -> Option<Bytes> {
        let longest = words
            .iter()
            .map(|word| word.0.len().min(0xFF))
            .max()
            .filter(|_| words.len() <= Self::MAX_WORDS)?;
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
            let head = core::array::from_fn(|at| crate::wire::byte_at(word, at));
            let rule = if word.len() > Self::HEAD { Self::UNSURE } else { *rule as u32 };
            numbering.intern(&mut entries, (blank.key(&head, word.len()), word.len(), rule));
        }
        let mut seed = 0x243F_6A88_85A3_08D3_1319_8A2E_0370_7345_u128;
        (0..40).find_map(|_| {
            seed = seed.wrapping_mul(seed | 1).rotate_left(61);
            Keywords { multipliers: &(seed | 1 << 64 | 1).to_le_bytes(), ..blank }.placed(&entries)
        })
    }

    /// Places the largest buckets first, while there is most room.
    fn placed(&self, entries: &[([u64; 2], usize, u32)]) -> Option<Bytes> {
        let count = 1 << self.bits;
        let mut buckets = alloc::vec![Vec::new(); count / 2];
        for entry in entries {
            let (bucket, home) = self.hash(entry.0, entry.1);
            buckets[bucket].push((home, entry));
        }
        let mut order: Vec<_> = (0..buckets.len()).collect();
        sort_by_rank(&mut order, |&number| !(buckets[number].len() as u64));
        let (mut slots, mut displacements) =
            (alloc::vec![[0; SLOT]; count], alloc::vec![[0; 2]; count / 2]);
        for number in order {
            let members = &buckets[number];
            let is_free = |slots: &[[u8; SLOT]], slot: usize| slots[slot] == [0; SLOT];
            let fits =
                |&by: &usize| members.iter().all(|member| is_free(&slots, self.slot(member.0, by)));
            let by = (0..count).find(fits)?;
            displacements[number] = (by as u16).to_le_bytes();
            for &(home, &(key, len, rule)) in members {
                let slot = Some(self.slot(home, by)).filter(|&slot| is_free(&slots, slot))?;
                let parts =
                    [key[0], key[1], len as u64 | u64::from(rule) << 32].map(u64::to_le_bytes);
                slots[slot].copy_from_slice(parts.as_flattened());
            }
        }
        let table = Keywords {
            displacements: displacements.as_flattened(),
            slots: slots.as_flattened(),
            ..*self
        };
        Some(bytes(|out| table.write(out)))
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    let words =
        ["if", "a_b", "synchronized", "current_timestamp"].into_iter().map(Bytes::from).zip(0..);
    let table = Keywords::encode(&Vec::from_iter(words), true).unwrap();
    let rule = |word: &str| {
        let head = core::array::from_fn(|at| *word.as_bytes().get(at).unwrap_or(&b'x'));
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
