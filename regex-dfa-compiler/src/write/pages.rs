//! Works out a pattern's [`Pages`](regex_dfa_format::automata::Pages).

use std::ops::Range;
use std::slice::Chunks;

use regex_dfa_format::automata::pages::{
    FIRST_SHARED, HAS_SECOND_PLANE, HEADER, OPENS_IN_ORDER, PAGE, PLANE, SHARED_PLANES, USES_SHARED,
};
use regex_dfa_format::automata::{PerlSets, SharedPages};

use super::char_runs::Records;
use crate::numbering::Numbering;

/// The table for one or two `planes`, unless it has too many distinct pages. `runs` has the first character
/// of each run and its symbol, and `records` say the same by way of the shared sets.
pub(super) fn encode_pages(
    runs: &[(u32, u8)],
    records: &Records,
    invalid: u8,
    planes: usize,
) -> Option<Vec<u8>> {
    let source = Source { runs, records, invalid, planes };
    source.with_shared_pages().or_else(|| source.with_own_pages())
}

/// The arguments of [`encode_pages`].
struct Source<'a> {
    runs: &'a [(u32, u8)],
    records: &'a Records,
    invalid: u8,
    planes: usize,
}

impl Source<'_> {
    /// The table that uses the shared pages, and has a page of its own only where a character's kind does not give its
    /// symbol. Returns `None` if it needs such a page and uses no shared set: sharing would save it next to nothing.
    fn with_shared_pages(&self) -> Option<Vec<u8>> {
        let usual = self.usual_symbols();
        let mut header = self.header(usual);
        let mut numbers = SharedPages::ALL.numbers[..self.planes * PLANE].to_vec();
        let mut own: Vec<Vec<u8>> = Vec::new();
        for page in self.records.pages_unlike(usual, numbers.len()) {
            let symbols = self.symbols(page..page + 1);
            let entries =
                &SharedPages::ALL.entries[(usize::from(numbers[page]) - FIRST_SHARED) * PAGE..];
            let follows_kind = |(&symbol, &entry): (&u8, &u8)| {
                entry >= 0x80 || symbol == header[usize::from(entry) % HEADER]
            };
            if symbols.iter().zip(entries).all(follows_kind) {
                continue;
            }
            let nth = own.iter().position(|known| *known == symbols).unwrap_or_else(|| {
                own.push(symbols);
                own.len() - 1
            });
            if self.records.used == PerlSets(0) || self.planes + nth >= FIRST_SHARED {
                return None;
            }
            numbers[page] = (self.planes + nth) as u8;
        }
        header[HEADER - 1] = USES_SHARED | self.plane_flag();
        if own.is_empty() {
            return Some(header.to_vec());
        }
        Some([&header[..], &numbers, &own.concat()].concat())
    }

    /// The table that has all its pages itself, unless too many of them differ.
    fn with_own_pages(&self) -> Option<Vec<u8>> {
        let (numbers, distinct) = distinct_rows(self.symbols(0..self.planes * PLANE).chunks(PAGE))?;
        let mut table = vec![0; HEADER];
        let order_flag = if numbers.iter().copied().take(8).eq(0..8) { OPENS_IN_ORDER } else { 0 };
        table[HEADER - 1] = self.plane_flag() | order_flag;
        for number in numbers {
            table.push(number.checked_add(self.planes as u8)?);
        }
        table.extend_from_slice(&distinct);
        Some(table)
    }

    fn plane_flag(&self) -> u8 {
        if self.planes == SHARED_PLANES { HAS_SECOND_PLANE } else { 0 }
    }

    /// The symbols of a typical character outside the Perl classes, of `\d`, of `\w` and of `\s`. Each is taken from a
    /// character that few patterns name. A poor sample costs pages, but never a wrong answer.
    fn usual_symbols(&self) -> [u8; 4] {
        [char::MAX, '\u{1FBF9}', '\u{A000}', '\u{1680}'].map(|sample| self.symbol(sample))
    }

    /// The symbol of each kind. If the pattern does not use a kind's set, the kind takes the symbol of a wider one:
    /// without `\d`, a digit is just a word character.
    fn header(&self, [other, digit, word, space]: [u8; 4]) -> [u8; HEADER] {
        let if_used = |set: PerlSets, symbol, wider| {
            if self.records.used.0 & set.0 != 0 { symbol } else { wider }
        };
        let word = if_used(PerlSets::WORD, word, other);
        let digit = if_used(PerlSets::DIGIT, digit, word);
        let space = if_used(PerlSets::SPACE, space, other);
        let (long_s, kelvin) = (self.symbol('ſ'), self.symbol('\u{212A}'));
        [other, digit, word, space, long_s, kelvin, self.invalid, 0]
    }

    fn symbol(&self, of: char) -> u8 {
        self.runs[self.runs.partition_point(|run| run.0 <= of.into()) - 1].1
    }

    /// The symbols on some `pages`, end to end.
    fn symbols(&self, pages: Range<usize>) -> Vec<u8> {
        let codes = pages.start * PAGE..pages.end * PAGE;
        let mut symbols = spread(self.runs, codes.start as u32..codes.end as u32);
        for code in codes.start.max(0xD800)..codes.end.min(0xE000) {
            symbols[code - codes.start] = self.invalid;
        }
        symbols
    }
}

/// The symbol of each character in `codes`, from the first character of each run and its symbol.
fn spread(runs: &[(u32, u8)], codes: Range<u32>) -> Vec<u8> {
    let mut symbols = Vec::new();
    let mut run = runs.partition_point(|run| run.0 <= codes.start) - 1;
    while symbols.len() < codes.len() {
        let end = runs.get(run + 1).map_or(codes.end, |next| next.0.min(codes.end));
        let len = (end - codes.start) as usize - symbols.len();
        // Unoptimised, this is far quicker than `resize`.
        symbols.extend_from_slice(&vec![runs[run].1; len]);
        run += 1;
    }
    symbols
}

/// The number of each of `rows` among the distinct ones, and the distinct ones end to end. Returns `None` if over 256
/// differ.
fn distinct_rows(rows: Chunks<u8>) -> Option<(Vec<u8>, Vec<u8>)> {
    let (mut numbering, mut numbers, mut distinct) = (Numbering::default(), Vec::new(), Vec::new());
    let mut previous: (&[u8], usize) = (&[], 0);
    for row in rows {
        // Most rows repeat the one before, which is quicker to see.
        if row != previous.0 {
            previous = (row, numbering.number(row));
            if previous.1 * row.len() == distinct.len() {
                distinct.extend_from_slice(row);
            }
        }
        numbers.push(previous.1.try_into().ok()?);
    }
    Some((numbers, distinct))
}
