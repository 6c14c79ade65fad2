//! The symbols of all characters, as runs of code points.

use super::{PerlSet, PerlSets, Symbol};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};
use crate::wire::{Reader, Rest, Sink, array_at, byte_at};

/// A record for each run. With shared sets, one run may span the thousands of ranges of a `\w`.
///
/// They fill the rest of a section. The first run starts below U+0080 whatever its record says, so
/// the first byte of that holds the [`PerlSets`].
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "validate", derive(PartialEq))]
pub struct CharRuns<'a> {
    records: &'a [u8],
    sets: [PerlSet; 3],
}

impl<'a> CharRuns<'a> {
    /// The bytes in a record without shared sets: three for the run's first code point, and its symbol.
    pub const PLAIN_SIZE: usize = 4;
    /// The bytes in a record that also has a symbol for each [`PerlSet`].
    pub const SHARING_SIZE: usize = Self::PLAIN_SIZE + 3;

    #[inline(always)]
    pub(super) const fn read(table: &mut Reader<'a>) -> Self {
        Self::new(Rest::read(table))
    }

    /// A view of `records`.
    #[inline(always)]
    pub const fn new(records: &'a [u8]) -> Self {
        Self { records, sets: PerlSets(byte_at(records, 0)).sets() }
    }

    /// The bytes in a record.
    #[inline(always)]
    const fn record_size(&self) -> usize {
        if byte_at(self.records, 0) == 0 { Self::PLAIN_SIZE } else { Self::SHARING_SIZE }
    }

    /// The shared sets that it uses.
    pub const fn shared(&self) -> PerlSets {
        PerlSets(byte_at(self.records, 0))
    }

    /// The symbol of `code`.
    pub const fn symbol(&self, code: u32) -> Symbol {
        self.locate(code).0
    }

    /// The symbol of `code`, and a later code point up to which that stays the same.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn locate(&self, code: u32) -> (Symbol, u32) {
        let (size, mut at, mut next) = (self.record_size(), 0_usize, u32::MAX);
        // A binary search that needs no division: strides halve, from the first past the end.
        let mut stride = size;
        while stride != 0 && stride < self.records.len() / 2 + 1 {
            stride = stride.wrapping_mul(2);
        }
        while stride >= size {
            let probe = at.wrapping_add(stride);
            if probe < self.records.len() {
                match u32::from_le_bytes(*array_at(self.records, probe)) & 0xFF_FFFF {
                    first if first <= code => at = probe,
                    first => next = first,
                }
            }
            stride /= 2;
        }
        let (mut index, mut column) = (0, Self::PLAIN_SIZE - 1);
        while size == Self::SHARING_SIZE && index < self.sets.len() {
            let (is_member, bound) = self.sets[index].locate(code);
            next = if bound < next { bound } else { next };
            if is_member {
                column = Self::PLAIN_SIZE + index;
                break;
            }
            index += 1;
        }
        (byte_at(self.records, at.wrapping_add(column)) as Symbol, next)
    }
}

impl CharRuns<'_> {
    pub(super) fn write(self, out: &mut impl Sink) {
        Rest::write(self.records, out);
    }

    /// Returns the symbols that it gives, with repeats.
    #[cfg(feature = "validate")]
    pub(super) fn check(&self) -> Result<alloc::vec::Vec<u8>, Invalid> {
        let records = self.records.chunks(self.record_size());
        let firsts =
            records.clone().map(|record| u32::from_le_bytes(*array_at(record, 0)) & 0xFF_FFFF);
        ensure(
            self.records.len() % self.record_size() == 0
                && !self.records.is_empty()
                && firsts.is_sorted(),
            "runs rise",
        )?;
        Ok(records.flat_map(|record| &record[3..]).copied().collect())
    }
}
