//! Tests that rule out most of the places where a match could be.

#[cfg(feature = "write")]
use alloc::vec::Vec;

use super::{ByteSet, Grams};
#[cfg(feature = "write")]
use crate::wire::{Bytes, bytes};
use crate::wire::{Flag, Number, Section, array_at};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

tags! {
    /// What the probes of a [`Filter`] are.
    pub enum FilterKind {
        /// Each offset holds a given byte, some bits aside. Suits `Holmes` and `(?i)holmes`.
        Masked,
        /// For one of eight buckets, each offset holds one of its bytes, as in Teddy. Suits
        /// `Holmes|Watson`.
        Buckets,
        /// The same for ASCII, with one shuffle for each probe but the first, as those see only low nibbles.
        Lows,
        /// Some number of bytes in a row are in one [`ByteSet`]. Suits `[0-9]{4}`.
        Run,
        /// The first few [`Grams`] are those of some literal. Suits hundreds of literals.
        Hashed,
    }
}

layout! {
    /// A test of the bytes from some place in the haystack.
    pub struct Filter<'a> {
        /// What its probes are.
        pub kind: FilterKind as FilterKind,
        /// The number of probes, or the length of a run or of a gram.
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
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "validate", derive(PartialEq))]
pub struct Buckets<'a> {
    /// Where it looks.
    pub offset: u8,
    /// For each low nibble, a bit for each bucket that allows it.
    pub by_low: &'a [u8; 16],
    /// The same for each high nibble.
    pub by_high: &'a [u8; 16],
}

impl<'a> Filter<'a> {
    /// The most probes of one filter.
    pub const MAX_PROBES: usize = 4;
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

    /// The grams of a [`FilterKind::Hashed`].
    #[inline(always)]
    pub fn grams(&self) -> Option<Grams<'a>> {
        let (&ignored, table) = self.probes.split_first().filter(|parts| !parts.1.is_empty())?;
        Some(Grams { len: self.count, ignored, table })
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
        Self::encode(FilterKind::Masked, list.len(), &probes.collect::<Vec<_>>())
    }

    /// A filter of a `kind` that has buckets, from each offset and the bytes of each bucket there.
    pub fn encode_buckets(
        kind: FilterKind,
        is_ragged: bool,
        list: &[(u8, alloc::vec::Vec<Bytes>)],
    ) -> Bytes {
        let mut probes = Bytes::new();
        for (offset, buckets) in list {
            let (mut by_low, mut by_high) = ([0; 16], [0; 16]);
            for (bucket, members) in buckets.iter().enumerate() {
                for &byte in members {
                    by_low[usize::from(byte & 15)] |= 1 << bucket;
                    by_high[usize::from(byte >> 4)] |= 1 << bucket;
                }
            }
            probes.extend_from_slice(&[&[*offset][..], &by_low, &by_high].concat());
        }
        bytes(|out| Filter { kind, count: list.len(), is_ragged, probes: &probes }.write(out))
    }

    /// A filter of [`FilterKind::Run`].
    pub fn encode_run(members: &[u8], len: usize) -> Bytes {
        Self::encode(FilterKind::Run, len, &ByteSet::encode(members))
    }

    /// A filter of [`FilterKind::Hashed`].
    pub fn encode_hashed(Grams { len, ignored, table }: Grams) -> Bytes {
        Self::encode(FilterKind::Hashed, len, &[&[ignored], table].concat())
    }

    #[cfg(feature = "validate")]
    pub(crate) fn check(&self) -> Result<(), Invalid> {
        let (most, size) = match self.kind {
            FilterKind::Masked => (Self::MAX_PROBES, self.count * Self::MASKED_SIZE),
            FilterKind::Buckets | FilterKind::Lows => {
                (Self::MAX_PROBES, self.count * Self::BUCKETS_SIZE)
            }
            FilterKind::Run => (Self::MAX_RUN, ByteSet::SIZE),
            FilterKind::Hashed => {
                (Grams::MAX_LEN, 1 + self.probes.len().saturating_sub(1).next_power_of_two())
            }
        };
        ensure(
            (1 + usize::from(self.kind == FilterKind::Lows)..=most).contains(&self.count)
                && self.probes.len() == size,
            "a filter has its probes",
        )
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    let probe = Masked { offset: 2, ignored: 0x20, byte: b'h' };
    const GRAMS: Grams = Grams { len: 3, ignored: 0x20, table: &[1, 2] };
    let tables = [
        Filter::encode_masked(&[probe]),
        Filter::encode_buckets(
            FilterKind::Buckets,
            true,
            &[(5, [b"a".into(), b"q".into()].into())],
        ),
        Filter::encode_run(b"01", 4),
        Filter::encode_hashed(GRAMS),
    ];
    let [masked, buckets, run, hashed] =
        tables.each_ref().map(|table| Filter::read(&mut crate::wire::Reader(table)));
    assert_eq!([masked, buckets, run, hashed].map(|filter| filter.check()), [Ok(()); 4]);
    assert_eq!(hashed.grams(), Some(GRAMS));
    assert_eq!(masked.masked(0), probe);
    let Buckets { offset, by_low, by_high } = buckets.buckets(0);
    assert_eq!((offset, by_low[1], by_high[6], by_high[7]), (5, 0b11, 0b01, 0b10));
    assert!(run.count == 4 && run.set().contains(b'1') && !run.set().contains(b'2'));
}
