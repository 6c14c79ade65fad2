//! A list of words in a perfect hash table, for a lexer's keywords and for a `dfa!` such as `GET|PUT|POST`.
//!
//! The method is hash-and-displace. The top bits of a word's hash pick a bucket, and the next bits a home slot.
//! Each bucket has a displacement, chosen so that XOR with it moves all the bucket's words to free slots. So the
//! table is little larger than the list, however long that is.
//!
//! If `if` and `fn` both have home slot 2, in buckets 0 and 1, then displacements of 0 and 1 put them in slots
//! 2 and 3. A lookup reads one displacement and one slot, and compares the word with what the slot holds.

use crate::wire::{Flag, Number, Reader, Section, Take, array_at, byte_at};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

/// A word as three numbers, which differ for any two words of up to [`WordHash::HEAD`] bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct WordKey {
    /// Up to sixteen of its bytes.
    pub halves: [u64; 2],
    /// A number that includes its length, and so is never zero.
    pub tag: u64,
}

layout! {
    /// A perfect hash table from words to numbers.
    pub struct WordHash<'a> {
        /// An odd multiplier for each half of a key.
        pub multipliers: &'a [u8] as Take(16),
        /// Whether ASCII letters count the same in both cases.
        pub ignores_case: bool as Flag,
        /// The length of the longest word.
        pub longest: usize as Number(1),
        /// There are two to the power of this many slots, and half as many buckets.
        pub bits: usize as Number(1),
        /// Two bytes for each bucket.
        pub displacements: &'a [u8] as Section,
        /// [`WordHash::SLOT`] bytes for each slot.
        pub slots: &'a [u8] as Section,
    }
}

/// Turns each of eight bytes that is an ASCII capital into lower case.
#[inline(always)]
fn lowercase(bytes: u64) -> u64 {
    const ONES: u64 = u64::MAX / 0xFF;
    let at_least = |least: u8| (bytes & (ONES * 0x7F)).wrapping_add(ONES * u64::from(0x80 - least));
    bytes | (at_least(b'A') & !at_least(b'Z' + 1) & !bytes & (ONES * 0x80)) >> 2
}

impl<'a> WordHash<'a> {
    /// How many bytes of a word the table keeps.
    pub const HEAD: usize = 16;
    /// The size of a slot: the halves of a key, then its tag and its value in four bytes each. A free slot is zeros.
    pub const SLOT: usize = Self::HEAD + 8;
    /// The value of a word that is longer than [`Self::HEAD`], which the table cannot recognise by itself.
    pub const UNSURE: u32 = u32::MAX;

    /// A view of `table`.
    #[inline]
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// The key of a lexer's name, which is the first `len` bytes of `head`. The bytes after it are masked off.
    #[inline(always)]
    pub fn key_of_prefix(&self, head: &[u8; WordHash::HEAD], len: usize) -> WordKey {
        const WINDOW: [[u8; WordHash::HEAD]; 2] = [[0xFF; WordHash::HEAD], [0; WordHash::HEAD]];
        let mask =
            array_at::<{ WordHash::HEAD }>(WINDOW.as_flattened(), Self::HEAD.saturating_sub(len));
        let half = |at| {
            let bytes =
                u64::from_le_bytes(*array_at(head, at)) & u64::from_le_bytes(*array_at(mask, at));
            if self.ignores_case { lowercase(bytes) } else { bytes }
        };
        WordKey { halves: [half(0), if self.longest > 8 { half(8) } else { 0 }], tag: len as u64 }
    }

    /// The key of a `dfa!`'s whole input, past which nothing may be read. So it is made of loads that overlap: `fours`
    /// and `eights` are the first and the last so many bytes of `word`, or zeros if it is shorter. Shifting those
    /// into the form of [`Self::key_of_prefix`] made lookups take 1.1 to 1.4 times as long.
    #[inline(always)]
    pub fn key_of_whole(
        &self,
        word: &[u8],
        fours: [&[u8; 4]; 2],
        eights: [&[u8; 8]; 2],
    ) -> WordKey {
        let pair = |low: &[u8; 4], high: &[u8; 4]| {
            u64::from(u32::from_le_bytes(*low)) | u64::from(u32::from_le_bytes(*high)) << 32
        };
        let (len, middle) = (word.len(), pair(array_at(eights[0], 4), array_at(eights[1], 0)));
        let few = [
            len as u8,
            byte_at(word, 0),
            byte_at(word, len / 2),
            byte_at(word, len.wrapping_sub(1)),
        ];
        WordKey {
            halves: [
                if self.longest > 3 { pair(fours[0], fours[1]) } else { 0 },
                if self.longest > 8 { middle } else { 0 },
            ],
            tag: u32::from_le_bytes(few).into(),
        }
    }

    /// The bucket and the home slot of a word.
    #[inline(always)]
    pub fn hash(&self, WordKey { halves, tag }: WordKey) -> (usize, usize) {
        let times =
            |at, half: u64| half.wrapping_mul(u64::from_le_bytes(*array_at(self.multipliers, at)));
        let hash = times(0, halves[0]).wrapping_add(times(8, halves[1].wrapping_add(tag)));
        let bits = self.bits as u32;
        let top = hash.wrapping_shr(65_u32.wrapping_sub(2 * bits)) as usize;
        (top.wrapping_shr(bits), top)
    }

    /// The slot of a word whose bucket has that `displacement`.
    #[inline(always)]
    pub fn displace(&self, home: usize, displacement: usize) -> usize {
        (home ^ displacement) & !usize::MAX.wrapping_shl(self.bits as u32)
    }

    /// Whether the table has `key`, and the value in the slot where it would be.
    #[inline(always)]
    pub fn probe(&self, key: WordKey) -> (bool, u32) {
        let (bucket, home) = self.hash(key);
        let displacement =
            u16::from_le_bytes(*array_at(self.displacements, bucket.wrapping_mul(2)));
        let slot = array_at::<{ WordHash::SLOT }>(
            self.slots,
            self.displace(home, displacement.into()).wrapping_mul(Self::SLOT),
        );
        let wide = |at| u64::from_le_bytes(*array_at(slot, at));
        let narrow = |at| u32::from_le_bytes(*array_at(slot, at));
        let second = if self.longest > 8 { wide(8) ^ key.halves[1] } else { 0 };
        (wide(0) ^ key.halves[0] | second | u64::from(narrow(16)) ^ key.tag == 0, narrow(20))
    }

    /// The value of the word that is the first `len` bytes of `head`, or `absent` if the table lacks that word.
    /// Returns `None` if the answer depends on bytes beyond `head`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, head: &[u8; WordHash::HEAD], len: usize, absent: usize) -> Option<usize> {
        let (is_hit, value) = self.probe(self.key_of_prefix(head, len));
        // Whether a name is a keyword is hard to predict, so this has no branch.
        let hit = u32::from(is_hit).wrapping_neg();
        let value = value & hit | absent as u32 & !hit;
        (self.longest <= Self::HEAD || value != Self::UNSURE).then_some(value as usize)
    }

    /// Checks the sizes of the arrays.
    #[cfg(feature = "validate")]
    pub fn check(&self) -> Result<(), Invalid> {
        ensure(
            self.bits <= 16
                && self.displacements.len() == 1 << self.bits
                && self.slots.len() == Self::SLOT << self.bits,
            "each hash has a bucket and a slot",
        )
    }
}
