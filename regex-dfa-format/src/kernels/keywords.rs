//! A lexer's keywords, in a perfect hash table that is asked once a name has been scanned.
//!
//! The top bits of a hash pick a bucket. Each bucket has a displacement, which moves all its words to
//! free slots. So the table is little larger than the list, however long that is.

use crate::wire::{Flag, Number, Reader, Section, Take, array_at};

layout! {
    /// The table.
    pub struct Keywords<'a> {
        /// The two odd factors of the hash.
        pub multipliers: &'a [u8] as Take(16),
        /// Whether ASCII letters count the same in both cases.
        pub folds: bool as Flag,
        /// The length of the longest word.
        pub longest: usize as Number(1),
        /// There are two to the power of this many slots, and half as many buckets.
        pub bits: usize as Number(1),
        /// For each bucket, two bytes.
        pub displacements: &'a [u8] as Section,
        /// Each takes [`Keywords::SLOT`] bytes.
        pub slots: &'a [u8] as Section,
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
    /// The most words.
    pub const MAX_WORDS: usize = 50_000;
    /// How many bytes of a word are kept.
    pub const HEAD: usize = 16;
    /// The bytes in a slot: the first bytes of a word, then its length and its rule.
    pub const SLOT: usize = Self::HEAD + 8;
    /// In place of the rule of a longer word.
    pub const UNSURE: u32 = u32::MAX;

    /// A view of `table`.
    #[inline]
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// The first `len` bytes of `head`, as a slot has them.
    #[inline(always)]
    pub fn key(&self, head: &[u8; Keywords::HEAD], len: usize) -> [u64; 2] {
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
    pub fn hash(&self, key: [u64; 2], len: usize) -> (usize, usize) {
        let times =
            |at, part: u64| part.wrapping_mul(u64::from_le_bytes(*array_at(self.multipliers, at)));
        let hash = times(0, key[0]).wrapping_add(times(8, key[1].wrapping_add(len as u64)));
        let bits = self.bits as u32;
        let top = hash.wrapping_shr(65_u32.wrapping_sub(2 * bits)) as usize;
        (top.wrapping_shr(bits), top)
    }

    /// The slot of a word whose bucket has that `displacement`.
    #[inline(always)]
    pub fn slot(&self, home: usize, displacement: usize) -> usize {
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
        let slot = array_at::<{ Keywords::SLOT }>(
            self.slots,
            self.slot(home, displacement.into()).wrapping_mul(Self::SLOT),
        );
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
