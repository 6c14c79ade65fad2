//! The tables that turn input into symbols.

use regex_dfa_format::automata::{self as layout, ByteMap, CharMap, WideKind};
use regex_dfa_format::wire::Reader;

use super::{Cost, Style, Table};
use crate::alphabet::look::Kind;
use crate::alphabet::{Alphabet, Symbol, Unit, WIDE_KINDS};
use crate::syntax::class::Class;
use crate::write::{self, CharMapSource, bytes};

/// A rough count of the bytes of Thumb code that decode UTF-8 and look a character up.
pub(crate) const DECODER_CODE: usize = 400;
/// A rough count of the bytes of Thumb code by which the search of a list of ranges exceeds a lookup in a window.
const RANGES_CODE: usize = 6;

/// Which [`ByteMap`] to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MapChoice {
    /// One entry for every byte.
    Full,
    /// One entry for each byte of the range that is used.
    Window,
    /// A list of ranges, searched in turn.
    Ranges,
}

impl MapChoice {
    /// A window or a list of ranges, whichever takes less flash for `alphabet`.
    fn smallest(alphabet: &Alphabet) -> Self {
        let symbols = symbol_bytes(alphabet);
        let window = ByteMap::window(&symbols).size();
        let ranges = write::byte_ranges(&symbols, &mut Vec::new()).size() + RANGES_CODE;
        if window <= ranges { Self::Window } else { Self::Ranges }
    }
}

fn symbol_bytes(alphabet: &Alphabet) -> Vec<u8> {
    alphabet.byte_symbols().into_iter().map(|symbol| symbol.0 as u8).collect()
}

/// The alphabet with the map that suits `style`.
pub fn in_style(alphabet: &Alphabet, style: Style) -> Table {
    match style {
        // Pages of its own for the second plane would double the size of `\p{L}`, for characters that are rare.
        Style::Vectors => write(alphabet, MapChoice::Full, 1),
        Style::Quickest => write(alphabet, MapChoice::Full, 0),
        Style::Smallest => write(alphabet, MapChoice::smallest(alphabet), 0),
        Style::Balanced | Style::Bands => write(alphabet, MapChoice::Window, 0),
    }
}

/// The cost of an encoded alphabet, and of finding one symbol in it.
pub(crate) fn cost(table: &Table) -> Cost {
    let alphabet = layout::Alphabet::new(&table.bytes);
    let work = if let ByteMap::Ranges(ranges) = alphabet.map { 5 + 2 * ranges.len() } else { 6 };
    let code = if alphabet.is_bytewise() { 100 } else { 100 + DECODER_CODE };
    Cost { table: table.bytes.len(), code, work, words: 0 }
}

/// The alphabet with a map of the given `form`, and with pages for the first `planes` planes of Unicode.
pub(crate) fn write(alphabet: &Alphabet, form: MapChoice, planes: usize) -> Table {
    let (mut symbols, buffer) = (symbol_bytes(alphabet), &mut Vec::new());
    if let (MapChoice::Full, Some(&invalid)) = (form, alphabet.invalid.first()) {
        symbols.resize(0x100, invalid.0 as u8);
    }
    let map = match form {
        MapChoice::Ranges => write::byte_ranges(&symbols, buffer),
        MapChoice::Window => ByteMap::window(&symbols),
        MapChoice::Full => ByteMap::full(&symbols),
    };
    with_map(alphabet, map, planes)
}

/// The alphabet of a hosted search, whose map has only the bytes that are units by themselves.
pub(crate) fn for_hosted_search(alphabet: &Alphabet) -> Table {
    with_map(alphabet, ByteMap::full(&symbol_bytes(alphabet)), 1)
}

fn with_map(alphabet: &Alphabet, map: ByteMap, planes: usize) -> Table {
    if alphabet.unit == Unit::Byte {
        return of_bytes(map);
    }
    let chars = Table::named("character map", char_map(alphabet, planes));
    let unit =
        if alphabet.unit == Unit::Char { layout::Unit::Char } else { layout::Unit::ByteInContext };
    let unit = unit(CharMap::read(&mut Reader(&chars.bytes)));
    Table::holding(
        &[&of_bytes(map), &chars],
        bytes(|out| layout::Alphabet { map, unit }.write(out)),
    )
}

/// The alphabet whose unit is a byte, and which has only `map`.
pub(crate) fn of_bytes(map: ByteMap) -> Table {
    let name = match map {
        ByteMap::Columns { .. } => None,
        ByteMap::Window { .. } => Some("class map"),
        ByteMap::Ranges(_) => Some("byte ranges"),
    };
    Table {
        bytes: bytes(|out| layout::Alphabet { map, unit: layout::Unit::Byte }.write(out)),
        parts: name.map(|name| (name.to_owned(), map.size())).into_iter().collect(),
    }
}

fn char_map(alphabet: &Alphabet, planes: usize) -> Vec<u8> {
    let (word, other) = (WideKind::Word as u8, WideKind::Other as u8);
    if alphabet.unit == Unit::ByteInContext {
        let runs = Class::word().runs(word, other);
        let (special, invalid) = (alphabet.high_symbols() as u8, WideKind::Invalid as u8);
        let offered = alphabet.perl;
        return CharMapSource { special, invalid, strays: &[], runs: &runs, offered, planes }
            .encode();
    }
    let symbols: Vec<_> = (0..alphabet.len()).map(Symbol::new).collect();
    map_of_chars(alphabet, &symbols, &|symbol| symbol.0 as u8, planes)
}

/// The [`CharMap`] that gives each character the `value` of its symbol. `symbols` is the inverse of `value`: entry `n` is
/// the symbol whose value is `n`.
pub(super) fn map_of_chars(
    alphabet: &Alphabet,
    symbols: &[Symbol],
    value: &dyn Fn(Symbol) -> u8,
    planes: usize,
) -> Vec<u8> {
    // Invalid bytes have several symbols only if a word boundary can tell which character they trail.
    let trailed = symbols.iter().filter(|_| alphabet.invalid.len() == WIDE_KINDS.len());
    let strays = trailed
        .map(|symbol| {
            let is_word =
                matches!(alphabet.sides[symbol.index()].behind, Kind::AsciiWord | Kind::Word);
            value(alphabet.invalid[if is_word { WideKind::Word } else { WideKind::Other } as usize])
        })
        .collect::<Vec<_>>();
    let runs: Vec<_> =
        alphabet.runs.iter().map(|&(first, symbol)| (first, value(symbol))).collect();
    let (invalid, offered) = (value(alphabet.invalid[0]), alphabet.perl);
    CharMapSource { special: invalid, invalid, strays: &strays, runs: &runs, offered, planes }
        .encode()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::encode::samples::minimal_dfa;

    #[test]
    fn each_style_gives_each_character_its_symbol() {
        let (_, alphabet) = minimal_dfa(r"[a-f]\d[é-ü]😀");
        for style in Style::ALL {
            let table = in_style(&alphabet, style);
            let read = layout::Alphabet::new(&table.bytes);
            let layout::Unit::Char(chars) = read.unit else { panic!("{style:?} reads bytes") };
            for c in "\0`afg09\x7F\u{80}èéüý٣😀😁\u{10FFFF}".chars() {
                let symbol =
                    if c.is_ascii() { read.map.symbol(c as u8) } else { chars.symbol(c.into()) };
                assert_eq!(symbol, alphabet.symbol(c.into()).index(), "{c:?} in {style:?}");
            }
        }
    }

    #[test]
    fn the_smallest_map_lists_ranges_only_if_they_are_wide() {
        let smallest = |pattern| MapChoice::smallest(&minimal_dfa(pattern).1);
        assert_eq!(["abc", "[0-9a-z]"].map(smallest), [MapChoice::Window, MapChoice::Ranges]);
    }
}
