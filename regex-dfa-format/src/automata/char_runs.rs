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
    sets: [PerlSet; 3],
}

impl<'a> CharRuns<'a> {
    #[inline(always)]
    pub(super) const fn read(table: &mut Reader<'a>) -> Self {
        let records = Rest::read(table);
        Self { records, sets: PerlSets(byte_at(records, 0)).sets() }
    }

    /// The bytes in a record.
    #[inline(always)]
    const fn record_size(&self) -> usize {
        if byte_at(self.records, 0) == 0 { PLAIN_SIZE } else { SHARING_SIZE }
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
        let (mut index, mut column) = (0, PLAIN_SIZE - 1);
        while size == SHARING_SIZE && index < self.sets.len() {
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

    /// Returns the symbols that it gives, with repeats.
    #[cfg(feature = "validate")]
    pub(super) fn check(&self) -> Result<Bytes, Invalid> {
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

/// What [`CharRuns`] are written from.
#[cfg(feature = "write")]
pub(super) struct Records {
    /// The shared sets that they use.
    pub(super) used: PerlSets,
    records: Vec<Record>,
}

#[cfg(feature = "write")]
struct Record {
    first: u32,
    /// The symbol of its characters that are in no set, and then of those in each, if it has any such.
    symbols: [Option<u8>; 4],
}

#[cfg(feature = "write")]
impl Records {
    /// From the first code point and the symbol of each run from U+0000. Of the sets that are
    /// `offered`, they use those that make them smaller.
    pub(super) fn new(runs: &[(u32, u8)], offered: PerlSets) -> Self {
        let runs = &runs[runs.partition_point(|run| run.0 <= 0x80) - 1..];
        let bounds = offered.sets().map(PerlSet::bounds);
        let using = |used, room| Self::using(runs, &bounds, used, room);
        let mut best = using(offered, usize::MAX).expect("there is room for any number");
        for dropped in [PerlSets::SPACE, PerlSets::DIGIT, PerlSets::WORD, offered] {
            if best.used.0 & dropped.0 != 0 {
                best = using(PerlSets(best.used.0 & !dropped.0), best.size()).unwrap_or(best);
            }
        }
        best
    }

    /// Makes each record as long as its characters of one set have one symbol, unless that takes more bytes than
    /// there is `room` for. `bounds` has the [`PerlSet::bounds`] of each set.
    fn using(
        runs: &[(u32, u8)],
        bounds: &[Vec<u32>; 3],
        used: PerlSets,
        room: usize,
    ) -> Option<Self> {
        let [digits, words, spaces]: [&[u32]; 3] = core::array::from_fn(|set| {
            if used.0 >> set & 1 != 0 { &bounds[set][..] } else { &[u32::MAX] }
        });
        let mut found = Self { used, records: Vec::new() };
        let mut record = Record { first: 0x80, symbols: [None; 4] };
        // How many runs, and how many bounds of each set, have been passed. The loop is written without calls, as
        // it runs unoptimised, 1,600 times for `\w`.
        let (mut code, mut run, mut digit, mut word, mut space) = (0x80, 0, 0, 0, 0);
        while code <= char::MAX as u32 {
            while run + 1 < runs.len() && runs[run + 1].0 <= code {
                run += 1;
            }
            digit += (digits[digit] == code) as usize;
            word += (words[word] == code) as usize;
            space += (spaces[space] == code) as usize;
            let column = match (digit % 2, word % 2, space % 2) {
                (1, _, _) => 1,
                (_, 1, _) => 2,
                (_, _, 1) => 3,
                _ => 0,
            };
            if matches!(record.symbols[column], Some(known) if known != runs[run].1) {
                found.records.push(record);
                if found.size() > room {
                    return None;
                }
                record = Record { first: code, symbols: [None; 4] };
            }
            record.symbols[column] = Some(runs[run].1);
            code = if run + 1 < runs.len() { runs[run + 1].0 } else { u32::MAX };
            code = if digits[digit] < code { digits[digit] } else { code };
            code = if words[word] < code { words[word] } else { code };
            code = if spaces[space] < code { spaces[space] } else { code };
        }
        found.records.push(record);
        (found.size() <= room).then_some(found)
    }

    fn record_size(&self) -> usize {
        if self.used.0 == 0 { PLAIN_SIZE } else { SHARING_SIZE }
    }

    fn size(&self) -> usize {
        self.records.len() * self.record_size()
    }

    /// The table of [`CharRuns`].
    pub(super) fn encode(&self) -> Bytes {
        let mut out = Bytes::new();
        for Record { first, symbols } in &self.records {
            let any = symbols.iter().flatten().next().unwrap_or(&0);
            out.extend_from_slice(&first.to_le_bytes()[..3]);
            out.extend(
                symbols[..self.record_size() - 3].iter().map(|symbol| symbol.unwrap_or(*any)),
            );
        }
        out[0] = self.used.0;
        out
    }

    /// Of the first `count` pages of 256 characters, those on which a record has other symbols than the `usual`.
    pub(super) fn pages_unlike(&self, usual: [u8; 4], count: usize) -> Vec<usize> {
        let mut pages = Vec::new();
        for (at, Record { first, symbols }) in self.records.iter().enumerate() {
            if symbols.iter().zip(usual).any(|(symbol, usual)| symbol.is_some_and(|s| s != usual)) {
                let end = self.records.get(at + 1).map_or(u32::MAX, |next| next.first);
                pages.extend(*first as usize >> 8..count.min(end.div_ceil(256) as usize));
            }
        }
        pages.dedup();
        pages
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
        let table = Records::new(&runs, PerlSets(offered)).encode();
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
