//! The tables that turn input into symbols.

use regex_dfa_format::automata::{self as layout, ByteMap, CharMap, WideKind};
use regex_dfa_format::wire::Reader;

use super::{Cost, Style, Table};
use crate::alphabet::look::Kind;
use crate::alphabet::{Alphabet, Symbol, Unit, WIDE_KINDS};
use crate::syntax::class::Class;
use crate::write::{self, CharMapSource, bytes};

/// About how many bytes of Thumb code decode UTF-8 and look a character up.
pub(crate) const DECODER_CODE: usize = 400;

/// How a byte finds its symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MapForm {
    /// No map: each byte has a column of its own, from the first byte that is used.
    Columns,
    /// One entry for every byte.
    Full,
    /// One entry for each byte of the range that is used.
    Window,
    /// A list of ranges, searched in turn.
    Ranges,
}

impl MapForm {
    /// Every form.
    pub const ALL: [Self; 4] = [Self::Columns, Self::Full, Self::Window, Self::Ranges];

    /// About how many bytes of Thumb code the lookup takes.
    pub(crate) fn code_size(self) -> usize {
        match self {
            Self::Columns => 4,
            Self::Full | Self::Window => 18,
            Self::Ranges => 24,
        }
    }

    /// The form in which `alphabet` takes the least flash, of those that keep its symbols.
    pub(crate) fn smallest(alphabet: &Alphabet) -> Self {
        let symbols = symbol_bytes(alphabet);
        let window = ByteMap::window(&symbols).size() + Self::Window.code_size();
        let ranges =
            write::byte_ranges(&symbols, &mut Vec::new()).size() + Self::Ranges.code_size();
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
        Style::Vectors => write(alphabet, MapForm::Full, 1),
        Style::Quickest => write(alphabet, MapForm::Full, 0),
        Style::Smallest => write(alphabet, MapForm::smallest(alphabet), 0),
        Style::Grid | Style::Balanced | Style::Bands => write(alphabet, MapForm::Window, 0),
    }
}

/// The cost of an encoded alphabet, and of finding one symbol in it.
pub(crate) fn cost(table: &Table) -> Cost {
    let alphabet = layout::Alphabet::new(&table.bytes);
    let work = if let ByteMap::Ranges(ranges) = alphabet.map { 5 + 2 * ranges.len() } else { 6 };
    let code = if alphabet.is_bytewise() { 100 } else { 100 + DECODER_CODE };
    Cost { table: table.bytes.len(), code, work, words: 0 }
}

/// The alphabet with a map of any form but [`MapForm::Columns`], and pages for so many `planes` of characters.
pub(crate) fn write(alphabet: &Alphabet, form: MapForm, planes: usize) -> Table {
    let (mut symbols, room) = (symbol_bytes(alphabet), &mut Vec::new());
    if let (MapForm::Full, Some(&invalid)) = (form, alphabet.invalid.first()) {
        symbols.resize(0x100, invalid.0 as u8);
    }
    let map = match form {
        MapForm::Ranges => write::byte_ranges(&symbols, room),
        MapForm::Window => ByteMap::window(&symbols),
        MapForm::Full | MapForm::Columns => ByteMap::full(&symbols),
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

/// An alphabet of bytes.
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

/// The map that gives each character the `value` of its symbol. Value `n` stands for `symbols[n]`.
pub(super) fn map_of_chars(
    alphabet: &Alphabet,
    symbols: &[Symbol],
    value: &dyn Fn(Symbol) -> u8,
    planes: usize,
) -> Vec<u8> {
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
