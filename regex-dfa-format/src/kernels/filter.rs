//! Tests that rule out most of the places where a match could be.

use super::{ByteSet, Grams};
use crate::wire::{Flag, Number, Rest, array_at};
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
        /// Teddy for ASCII alone. Each probe after the first looks only at low nibbles, which takes one shuffle, not two.
        LowNibbles,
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
        pub may_overrun: bool as Flag,
        /// The probes, end to end.
        pub probes: &'a [u8] as Rest,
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
    /// For each high nibble, a bit for each bucket that allows it.
    pub by_high: &'a [u8; 16],
}

impl<'a> Filter<'a> {
    /// The most probes of one filter.
    pub const MAX_PROBES: usize = 4;
    /// The longest run.
    pub const MAX_RUN: usize = 16;
    /// The bytes that come before the probes.
    pub const HEADER: usize = 3;
    /// The bytes of a [`Masked`] probe.
    pub const MASKED_SIZE: usize = 3;
    /// The bytes of a [`Buckets`] probe.
    pub const BUCKETS_SIZE: usize = 33;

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

#[cfg(feature = "validate")]
impl Filter<'_> {
    /// Checks that the probes are as many and as large as the kind says.
    pub fn check(&self) -> Result<(), Invalid> {
        let (most, size) = match self.kind {
            FilterKind::Masked => (Self::MAX_PROBES, self.count * Self::MASKED_SIZE),
            FilterKind::Buckets | FilterKind::LowNibbles => {
                (Self::MAX_PROBES, self.count * Self::BUCKETS_SIZE)
            }
            FilterKind::Run => (Self::MAX_RUN, ByteSet::SIZE),
            FilterKind::Hashed => {
                (Grams::MAX_LEN, 1 + self.probes.len().saturating_sub(1).next_power_of_two())
            }
        };
        ensure(
            (1 + usize::from(self.kind == FilterKind::LowNibbles)..=most).contains(&self.count)
                && self.probes.len() == size,
            "a filter has its probes",
        )
    }
}
