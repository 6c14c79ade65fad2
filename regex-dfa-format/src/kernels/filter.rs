//! Tests that rule out most of the places where a match could be.

use super::ByteSet;
#[cfg(feature = "write")]
use crate::wire::{Bytes, Invalid, bytes, ensure};
use crate::wire::{Flag, Number, Section, array_at, chunk_at};

tags! {
    /// What the probes of a [`Filter`] are.
    pub enum FilterKind {
        /// Each offset holds a given byte, some bits aside. Suits `Holmes` and `(?i)holmes`.
        Masked,
        /// For one of eight buckets, each offset holds one of its bytes, as in Teddy. Suits
        /// `Holmes|Watson`.
        Buckets,
        /// Some number of bytes in a row are in one [`ByteSet`]. Suits `[0-9]{4}`.
        Run,
        /// The first bytes, in one of a few lengths, are in a [`Keys`]. Suits hundreds of literals.
        Hashed,
    }
}

layout! {
    /// A test of the bytes from some place in the haystack.
    pub struct Filter<'a> {
        /// What its probes are.
        pub kind: FilterKind as FilterKind,
        /// The number of probes or of lengths, or the length of a run.
        pub count: usize as Number(1),
        /// Whether a probe may look past the end of a match, and so past the haystack's. It then sees zero.
        pub is_ragged: bool as Flag,
        probes: &'a [u8] as Section,
    }
}

/// A probe of [`FilterKind::Masked`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Masked {
    /// Where it looks.
    pub offset: u8,
    /// The bits that may be anything.
    pub ignored: u8,
    /// The byte, with those bits set.
    pub byte: u8,
}

/// A probe of [`FilterKind::Buckets`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Buckets<'a> {
    /// Where it looks.
    pub offset: u8,
    /// For each low nibble, a bit for each bucket that allows it.
    pub by_low: &'a [u8; 16],
    /// The same for each high nibble.
    pub by_high: &'a [u8; 16],
}

/// A set of strings of up to eight bytes, each of which sets one bit by its hash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Keys<'a> {
    /// For each length, the bits of eight bytes that count.
    masks: [u64; Filter::MAX_LENGTHS],
    /// Their number is a power of two.
    bits: &'a [u8],
    shift: u32,
}

impl Keys<'_> {
    /// What leaves of a hash the number of a word of 32 bits, among `size` bytes.
    #[inline(always)]
    const fn shift(size: usize) -> u32 {
        66_u32.wrapping_sub(size.trailing_zeros())
    }

    /// The word of `key`, and a number whose lowest five bits are its bit there.
    #[inline(always)]
    const fn place(key: u64, shift: u32) -> (usize, u32) {
        let hash = key.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (hash.wrapping_shr(shift) as usize, (hash >> 40) as u32)
    }

    /// A number that is odd if `bytes`, in the length at `index`, may be a member.
    #[inline(always)]
    pub const fn test(&self, index: usize, bytes: u64) -> u32 {
        let (word, bit) = Self::place(bytes & self.masks[index % Filter::MAX_LENGTHS], self.shift);
        match chunk_at(self.bits, word.wrapping_mul(4)) {
            Some(&word) => u32::from_le_bytes(word).wrapping_shr(bit),
            None => 0,
        }
    }
}

impl<'a> Filter<'a> {
    /// The most probes of one filter.
    pub const MAX_PROBES: usize = 4;
    /// The most lengths of keys.
    pub const MAX_LENGTHS: usize = 3;
    /// The longest run.
    pub const MAX_RUN: usize = 16;
    const MASKED_SIZE: usize = 3;
    const BUCKETS_SIZE: usize = 33;

    /// A probe of [`FilterKind::Masked`].
    #[inline(always)]
    pub const fn masked(&self, index: usize) -> Masked {
        let [offset, ignored, byte] = *array_at(self.probes, Self::MASKED_SIZE * index);
        Masked { offset, ignored, byte }
    }

    /// A probe of [`FilterKind::Buckets`].
    #[inline(always)]
    pub const fn buckets(&self, index: usize) -> Buckets<'a> {
        let probe = array_at::<{ Filter::BUCKETS_SIZE }>(self.probes, Self::BUCKETS_SIZE * index);
        Buckets { offset: probe[0], by_low: array_at(probe, 1), by_high: array_at(probe, 17) }
    }

    /// The keys of a [`FilterKind::Hashed`].
    #[inline(always)]
    pub fn keys(&self) -> Option<Keys<'a>> {
        let (masks, bits) =
            self.probes.split_at_checked(8 * self.count).filter(|parts| parts.1.len() >= 8)?;
        let masks = core::array::from_fn(|index| u64::from_le_bytes(*array_at(masks, 8 * index)));
        Some(Keys { masks, bits, shift: Keys::shift(bits.len()) })
    }

    /// The set of a [`FilterKind::Run`].
    #[inline(always)]
    pub const fn set(&self) -> ByteSet<'a> {
        ByteSet(array_at(self.probes, 0))
    }
}

#[cfg(feature = "write")]
impl Filter<'_> {
    fn encode(kind: FilterKind, count: usize, probes: &[u8]) -> Bytes {
        bytes(|out| Filter { kind, count, is_ragged: false, probes }.write(out))
    }

    /// A filter of [`FilterKind::Masked`].
    pub fn encode_masked(list: &[Masked]) -> Bytes {
        let probes = list.iter().flat_map(|probe| [probe.offset, probe.ignored, probe.byte]);
        Self::encode(FilterKind::Masked, list.len(), &Bytes::from_iter(probes))
    }

    /// A filter of [`FilterKind::Buckets`], from each offset and the bytes of each bucket there.
    pub fn encode_buckets(is_ragged: bool, list: &[(u8, alloc::vec::Vec<Bytes>)]) -> Bytes {
        let mut probes = Bytes::new();
        for (offset, buckets) in list {
            let (mut by_low, mut by_high) = ([0; 16], [0; 16]);
            for (bucket, members) in buckets.iter().enumerate() {
                for &byte in members {
                    by_low[usize::from(byte & 15)] |= 1 << bucket;
                    by_high[usize::from(byte >> 4)] |= 1 << bucket;
                }
            }
            probes.extend([&[*offset][..], &by_low, &by_high].concat());
        }
        bytes(|out| {
            Filter { kind: FilterKind::Buckets, count: list.len(), is_ragged, probes: &probes }
                .write(out)
        })
    }

    /// A filter of [`FilterKind::Run`].
    pub fn encode_run(members: &[u8], len: usize) -> Bytes {
        Self::encode(FilterKind::Run, len, &ByteSet::encode(members))
    }

    /// A filter of [`FilterKind::Hashed`] with `size` bytes of bits. Each key has been through its mask.
    pub fn encode_hashed(masks: &[u64], keys: &[u64], size: usize) -> Bytes {
        let mut bits = alloc::vec![0; size];
        for &key in keys {
            let (word, bit) = Keys::place(key, Keys::shift(size));
            bits[4 * word + bit as usize / 8 % 4] |= 1 << (bit % 8);
        }
        let probes = Bytes::from_iter(masks.iter().flat_map(|mask| mask.to_le_bytes()));
        Self::encode(FilterKind::Hashed, masks.len(), &[probes, bits].concat())
    }

    pub(crate) fn check(&self) -> Result<(), Invalid> {
        let (most, size) = match self.kind {
            FilterKind::Masked => (Self::MAX_PROBES, self.count * Self::MASKED_SIZE),
            FilterKind::Buckets => (Self::MAX_PROBES, self.count * Self::BUCKETS_SIZE),
            FilterKind::Run => (Self::MAX_RUN, ByteSet::SIZE),
            FilterKind::Hashed => (
                Self::MAX_LENGTHS,
                8 * self.count
                    + self.probes.len().saturating_sub(8 * self.count).next_power_of_two().max(8),
            ),
        };
        ensure(
            (1..=most).contains(&self.count) && self.probes.len() == size,
            "a filter has its probes",
        )
    }
}

#[cfg(all(test, feature = "write"))]
#[test]
fn round_trip() {
    let probe = Masked { offset: 2, ignored: 0x20, byte: b'h' };
    let tables = [
        Filter::encode_masked(&[probe]),
        Filter::encode_buckets(true, &[(5, [b"a".into(), b"q".into()].into())]),
        Filter::encode_run(b"01", 4),
        Filter::encode_hashed(&[0xFF], &[b'x'.into()], 64),
    ];
    let [masked, buckets, run, hashed] =
        tables.each_ref().map(|table| Filter::read(&mut crate::wire::Reader(table)));
    assert_eq!([masked, buckets, run, hashed].map(|filter| filter.check()), [Ok(()); 4]);
    assert_eq!(
        [0x4178, 0x4179].map(|bytes| hashed.keys().map(|keys| keys.test(0, bytes) & 1)),
        [Some(1), Some(0)]
    );
    assert_eq!(masked.masked(0), probe);
    let Buckets { offset, by_low, by_high } = buckets.buckets(0);
    assert_eq!((offset, by_low[1], by_high[6], by_high[7]), (5, 0b11, 0b01, 0b10));
    assert!(run.count == 4 && run.set().contains(b'1') && !run.set().contains(b'2'));
}
