//! Works out the records of [`CharRuns`].

use regex_dfa_format::automata::{CharRuns, PerlSet, PerlSets};

/// What [`CharRuns`] are written from.
pub(super) struct Records {
    /// The shared sets that the records use.
    pub(super) used: PerlSets,
    records: Vec<Record>,
}

struct Record {
    /// The first code point of the run.
    first: u32,
    /// The symbol of the run's characters that are in no set, and then of those in each set. It is `None` where the run
    /// has no such character.
    symbols: [Option<u8>; 4],
}

impl Records {
    /// The records for `runs`: the first code point and the symbol of each, from U+0000. Each set that is `offered` is
    /// used unless the records are as small without it.
    pub(super) fn new(runs: &[(u32, u8)], offered: PerlSets) -> Self {
        let runs = &runs[runs.partition_point(|run| run.0 <= 0x80) - 1..];
        let bounds = offered.sets().map(bounds);
        let using = |used, room| Self::using(runs, &bounds, used, room);
        let mut best = using(offered, usize::MAX).expect("there is room for any number");
        for dropped in [PerlSets::SPACE, PerlSets::DIGIT, PerlSets::WORD, offered] {
            if best.used.0 & dropped.0 != 0 {
                best = using(PerlSets(best.used.0 & !dropped.0), best.size()).unwrap_or(best);
            }
        }
        best
    }

    /// The records that rely on the `used` sets, unless they take more than `room` bytes. A record goes on for as long
    /// as all its characters of each set have one symbol.
    ///
    /// `bounds` has the [`bounds`] of each set.
    fn using(
        runs: &[(u32, u8)],
        bounds: &[Vec<u32>; 3],
        used: PerlSets,
        room: usize,
    ) -> Option<Self> {
        let [digits, words, spaces]: [&[u32]; 3] = std::array::from_fn(|set| {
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
        if self.used.0 == 0 { CharRuns::PLAIN_SIZE } else { CharRuns::SHARING_SIZE }
    }

    fn size(&self) -> usize {
        self.records.len() * self.record_size()
    }

    /// The table of [`CharRuns`].
    pub(super) fn encode(&self) -> Vec<u8> {
        let mut out = Vec::new();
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

/// Each code point at which membership of `set` flips, and then `u32::MAX`.
fn bounds(set: PerlSet) -> Vec<u32> {
    let mut bounds = Vec::with_capacity(set.0.len() + 1);
    for (plane, ends) in (0..).zip(set.0.windows(2).take(PerlSet::PLANES)) {
        for &low in &set.0[ends[0].into()..ends[1].into()] {
            bounds.push(plane << 16 | low as u32);
        }
    }
    bounds.push(u32::MAX);
    bounds
}

#[cfg(test)]
mod tests {

    use super::*;

    #[test]
    fn round_trip() {
        // The ranges of `\d` are symbol 1, and `é` is 2.
        let (digits, mut runs, mut code) =
            (PerlSets::DIGIT.sets()[0], vec![(0, 0), (0xE9, 2)], 0xEA);
        while code <= char::MAX.into() {
            let (is_digit, next) = digits.locate(code);
            runs.push((code, is_digit.into()));
            code = next;
        }
        for (offered, used) in [(0, 0), (7, 1)] {
            let table = Records::new(&runs, PerlSets(offered)).encode();
            let read = CharRuns::new(&table);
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
}
