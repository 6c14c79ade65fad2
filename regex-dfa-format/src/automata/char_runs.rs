//! The symbols of all characters, as a sorted list of runs of code points.
//!
//! A run's record holds its first code point and its symbol. `\w` alone would take some 1,600 such records, so a record
//! may instead hold four symbols: one for its characters that are in no shared [`PerlSet`], and one for those in
//! each set. `\w+` then takes one record, and the ranges of `\w` are linked once for all patterns.

use super::{PerlSet, PerlSets, Symbol};
use crate::wire::{ByteSink, Reader, Rest, array_at, byte_at};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

/// The records of the runs, which fill the rest of a section.
///
/// The first run always starts at U+0080, so its record needs no code point. Its first byte holds the [`PerlSets`]
/// that are used.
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

    /// The shared sets that the records use.
    pub const fn shared(&self) -> PerlSets {
        PerlSets(byte_at(self.records, 0))
    }

    /// The symbol of `code`.
    pub const fn symbol(&self, code: u32) -> Symbol {
        self.locate(code).0
    }

    /// The symbol of `code`, and a later code point before which every character has that symbol too.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn locate(&self, code: u32) -> (Symbol, u32) {
        let (size, mut at, mut next) = (self.record_size(), 0_usize, u32::MAX);
        // A binary search by strides that halve, each a multiple of `size`. It needs no division, which a Cortex-M0 lacks.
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
    pub(super) fn write(self, out: &mut impl ByteSink) {
        Rest::write(self.records, out);
    }

    /// Checks that the runs are in order, and returns their symbols, with repeats.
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
