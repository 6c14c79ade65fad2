//! The tables that turn input into symbols.

use regex_dfa_format::automata::{self as layout, ByteMap, CharMap, WideKind};
use regex_dfa_format::wire::{Reader, bytes};

use super::Table;
use crate::Optimize;
use crate::alphabet::look::Kind;
use crate::alphabet::{Alphabet, Unit, WIDE_KINDS};
use crate::syntax::class::Class;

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
        let ranges = ByteMap::ranges(&symbols, &mut Vec::new()).size() + Self::Ranges.code_size();
        if window <= ranges { Self::Window } else { Self::Ranges }
    }
}

fn symbol_bytes(alphabet: &Alphabet) -> Vec<u8> {
    alphabet.byte_symbols().into_iter().map(|symbol| symbol.0 as u8).collect()
}

/// The alphabet whose map best meets `goal`.
pub fn best(alphabet: &Alphabet, goal: Optimize) -> Table {
    write(
        alphabet,
        if goal == Optimize::Speed { MapForm::Full } else { MapForm::smallest(alphabet) },
    )
}

/// The alphabet with a map of any form but [`MapForm::Columns`].
pub(crate) fn write(alphabet: &Alphabet, form: MapForm) -> Table {
    let (mut symbols, room) = (symbol_bytes(alphabet), &mut Vec::new());
    if let (MapForm::Full, Some(&invalid)) = (form, alphabet.invalid.first()) {
        symbols.resize(0x100, invalid.0 as u8);
    }
    let map = match form {
        MapForm::Ranges => ByteMap::ranges(&symbols, room),
        MapForm::Window => ByteMap::window(&symbols),
        MapForm::Full | MapForm::Columns => ByteMap::full(&symbols),
    };
    if alphabet.unit == Unit::Byte {
        return of_bytes(map);
    }
    let chars = Table::named("character map", char_map(alphabet, form == MapForm::Full));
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
        parts: Vec::from_iter(name.map(|name| (name.to_owned(), map.size()))),
    }
}

fn char_map(alphabet: &Alphabet, quick: bool) -> Vec<u8> {
    let (word, other) = (WideKind::Word as u8, WideKind::Other as u8);
    if alphabet.unit == Unit::ByteInContext {
        let edges = Class::word()
            .ranges
            .into_iter()
            .flat_map(|(first, last)| [(first, word), (last + 1, other)]);
        let runs = Vec::from_iter([(0, other)].into_iter().chain(edges));
        return CharMap::encode(alphabet.high_symbols() as u8, &[], &runs, 0, quick);
    }
    let trailed = alphabet.sides.iter().filter(|_| alphabet.invalid.len() == WIDE_KINDS.len());
    let strays = Vec::from_iter(trailed.map(|sides| {
        let kind = if matches!(sides.behind, Kind::AsciiWord | Kind::Word) { word } else { other };
        alphabet.invalid[usize::from(kind)].0 as u8
    }));
    let runs = Vec::from_iter(alphabet.runs.iter().map(|&(first, symbol)| (first, symbol.0 as u8)));
    CharMap::encode(alphabet.invalid[0].0 as u8, &strays, &runs, 0x80, quick)
}
