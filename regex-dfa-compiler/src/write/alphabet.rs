//! Writes the maps from bytes and characters to symbols.

use regex_dfa_format::automata::{ByteMap, CharMap, CharRuns, Pages, PerlSets};

use super::char_runs::Records;
use super::numbers::bytes;
use super::pages::encode_pages;

/// The list of ranges that gives `symbols`, which has one for each byte from zero. Its bytes are kept in `buffer`.
pub fn byte_ranges<'a>(symbols: &[u8], buffer: &'a mut Vec<u8>) -> ByteMap<'a> {
    let mut end = 0;
    for run in symbols.chunk_by(u8::eq) {
        end += run.len();
        buffer.extend_from_slice(&[(end - 1) as u8, run[0]]);
    }
    ByteMap::Ranges(buffer)
}

/// What a [`CharMap`] is made from.
#[derive(Clone, Copy, Debug, Default)]
pub struct CharMapSource<'a> {
    /// See [`CharMap::special`].
    pub special: u8,
    /// What the pages give for a surrogate.
    pub invalid: u8,
    /// See [`CharMap::strays`].
    pub strays: &'a [u8],
    /// The first code point and the symbol of each run, from U+0000.
    pub runs: &'a [(u32, u8)],
    /// The shared sets that the map may use.
    pub offered: PerlSets,
    /// How many planes of 65,536 code points get pages: 0, 1 or 2. There are no pages if over 256 would differ.
    pub planes: usize,
}

impl CharMapSource<'_> {
    /// The bytes of the [`CharMap`].
    pub fn encode(self) -> Vec<u8> {
        let Self { special, invalid, strays, runs, offered, planes } = self;
        let records = Records::new(runs, offered);
        let pages = (planes > 0).then(|| encode_pages(runs, &records, invalid, planes));
        let (pages, runs) = (pages.flatten().unwrap_or_default(), records.encode());
        let (pages, runs) = (Pages::new(&pages), CharRuns::new(&runs));
        bytes(|out| CharMap { special, strays, pages, runs }.write(out))
    }
}

#[cfg(test)]
mod tests {
    use regex_dfa_format::automata::{Alphabet, Unit};
    use regex_dfa_format::wire::Reader;

    use super::*;

    #[test]
    fn a_character_map_reads_back() {
        for planes in 0..=2 {
            let runs = &[(0, 0), (0xE9, 1), (0x450, 0), (0x1F600, 2)];
            let table = CharMapSource { special: 3, runs, planes, ..Default::default() }.encode();
            let map = CharMap::new(&table);
            let symbols = [0xE8, 0xE9, 0x44F, 0x450, 0x1F601].map(|code| map.symbol(code));
            assert_eq!(symbols, [0, 1, 1, 0, 2]);
            assert_eq!((map.special, map.pages.end() as usize), (3, planes << 16));
            assert_eq!(map.check().map(|values| values.into_iter().max()), Ok(Some(2)));
        }
    }

    #[test]
    fn an_alphabet_reads_back() {
        let chars = CharMapSource { special: 2, runs: &[(0, 1)], ..Default::default() }.encode();
        let chars = CharMap::read(&mut Reader(&chars));
        for unit in [Unit::Byte, Unit::Char(chars), Unit::ByteInContext(chars)] {
            let alphabet = Alphabet { map: ByteMap::window(&[0, 1, 0]), unit };
            assert_eq!(Alphabet::read(&mut Reader(&bytes(|out| alphabet.write(out)))), alphabet);
        }
    }
}
