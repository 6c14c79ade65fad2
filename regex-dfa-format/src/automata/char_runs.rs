//! The symbols of all characters, as runs of code points.

#[cfg(feature = "write")]
use alloc::vec::Vec;

use super::{PerlSet, PerlSets, Symbol};
#[cfg(feature = "write")]
use crate::wire::Bytes;
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};
use crate::wire::{Reader, Rest, array_at, byte_at};

/// A run's first code point, in three bytes, and its symbol.
const PLAIN_SIZE: usize = 4;
/// The same with a symbol for each [`PerlSet`] too.
const SHARING_SIZE: usize = PLAIN_SIZE + 3;

/// A record for each run. With shared sets, one run may span the thousands of ranges of a `\w`.
///
/// They fill the rest of a section. The first run starts below U+0080 whatever its record says, so
/// the first byte of that holds the [`PerlSets`].
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "validate", derive(PartialEq))]
pub struct CharRuns<'a> {
    records: &'a [u8],
    size: usize,
    sets: [PerlSet; 3],
}

impl<'a> CharRuns<'a> {
    pub(super) const fn read(table: &mut Reader<'a>) -> Self {
        let records = Rest::read(table);
        let used = PerlSets(byte_at(records, 0));
        Self {
            records,
            size: if used.0 == 0 { PLAIN_SIZE } else { SHARING_SIZE },
            sets: used.sets(),
        }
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
        let (mut at, mut next) = (0_usize, u32::MAX);
        // A binary search that needs no division: strides halve, from the first past the end.
        let mut stride = self.size;
        while stride != 0 && stride < self.records.len() / 2 + 1 {
            stride = stride.wrapping_mul(2);
        }
        while stride >= self.size {
            let probe = at.wrapping_add(stride);
            if probe < self.records.len() {
                match u32::from_le_bytes(*array_at(self.records, probe)) & 0xFF_FFFF {
                    first if first <= code => at = probe,
                    first => next = first,
                }
            }
            stride /= 2;
        }
        let (mut index, mut column) = (0, PLAIN_SIZE - 1);
        while self.size == SHARING_SIZE && index < self.sets.len() {
            let (is_member, bound) = self.sets[index].locate(code);
            next = if bound < next { bound } else { next };
            if is_member {
                column = PLAIN_SIZE + index;
                break;
            }
            index += 1;
        }
        (byte_at(self.records, at.wrapping_add(column)) as Symbol, next)
    }
}

#[cfg(feature = "write")]
impl CharRuns<'_> {
    pub(super) fn write(self, out: &mut Bytes) {
        Rest::write(self.records, out);
    }

    /// From the first code point and the symbol of each run from U+0000. Of the sets that are
    /// `offered`, it uses those that make it smaller.
    pub(super) fn encode(runs: &[(u32, u8)], offered: PerlSets) -> Bytes {
        let runs = &runs[runs.partition_point(|run| run.0 <= 0x80) - 1..];
        let mut best = Self::encode_with(runs, offered);
        for bit in [4, 1, 2, 7] {
            if best[0] & bit != 0 {
                let without = Self::encode_with(runs, PerlSets(best[0] & !bit));
                best = if without.len() <= best.len() { without } else { best };
            }
        }
        best
    }

    /// Makes each run as long as its characters of one class have one symbol.
    fn encode_with(runs: &[(u32, u8)], used: PerlSets) -> Bytes {
        let (sets, mut code, mut run) = (used.sets(), 0x80, 0);
        let mut records: Vec<(u32, [Option<u8>; 4])> = alloc::vec![(used.0.into(), [None; 4])];
        let mut located = [(false, 0); 3];
        while code <= char::MAX.into() {
            run += runs[run + 1..].iter().take_while(|later| later.0 <= code).count();
            let mut next = runs.get(run + 1).map_or(u32::MAX, |later| later.0);
            for (set, located) in sets.iter().zip(&mut located) {
                if located.1 <= code {
                    *located = set.locate(code);
                }
                next = next.min(located.1);
            }
            let (column, symbol) =
                (located.iter().position(|set| set.0).map_or(0, |set| set + 1), runs[run].1);
            if records[records.len() - 1].1[column].is_some_and(|known| known != symbol) {
                records.push((code, [None; 4]));
            }
            let last = records.len() - 1;
            (records[last].1[column], code) = (Some(symbol), next);
        }
        let size = if used.0 == 0 { PLAIN_SIZE } else { SHARING_SIZE };
        let mut out = Bytes::new();
        for (first, symbols) in records {
            let any = symbols.into_iter().flatten().next().unwrap_or(0);
            out.extend_from_slice(&first.to_le_bytes()[..3]);
            out.extend_from_slice(&symbols.map(|symbol| symbol.unwrap_or(any))[..size - 3]);
        }
        out
    }

    /// Returns the symbols that it gives, with repeats.
    #[cfg(feature = "validate")]
    pub(super) fn check(&self) -> Result<Bytes, Invalid> {
        let records = self.records.chunks(self.size);
        let firsts =
            records.clone().map(|record| u32::from_le_bytes(*array_at(record, 0)) & 0xFF_FFFF);
        ensure(
            self.records.len() % self.size == 0 && !self.records.is_empty() && firsts.is_sorted(),
            "runs rise",
        )?;
        Ok(records.flat_map(|record| &record[3..]).copied().collect())
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    // The ranges of `\d` are symbol 1, and `é` is 2.
    let (digits, mut runs, mut code) =
        (PerlSets::DIGIT.sets()[0], alloc::vec![(0, 0), (0xE9, 2)], 0xEA);
    while code <= char::MAX.into() {
        let (is_digit, next) = digits.locate(code);
        runs.push((code, is_digit.into()));
        code = next;
    }
    for (offered, used) in [(0, 0), (7, 1)] {
        let table = CharRuns::encode(&runs, PerlSets(offered));
        let read = CharRuns::read(&mut Reader(&table));
        assert_eq!(
            ['è', 'é', 'ê', '٣', '𝟘', '😀'].map(|c| read.locate(c.into()).0),
            [0, 2, 0, 1, 1, 0]
        );
        assert_eq!(
            (read.shared(), table.len() < 30, read.locate(0xE9).1),
            (PerlSets(used), used != 0, 0xEA)
        );
    }
}
