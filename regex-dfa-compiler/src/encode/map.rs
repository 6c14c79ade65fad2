//! The tables that turn input into symbols.

use std::collections::HashMap;

use super::Table;
use crate::Optimize;
use crate::alphabet::look::Kind;
use crate::alphabet::{Alphabet, Symbol, Unit, WIDE_KINDS};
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

    /// The low four bits of the runtime's `Form`.
    pub(crate) fn code(self, unit: Unit) -> u8 {
        let map = match self {
            Self::Columns => 0,
            Self::Full | Self::Window => 1,
            Self::Ranges => 2,
        };
        map | (unit as u8) << 2
    }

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
        let symbols = byte_symbols(alphabet);
        let flash = |form: &Self| byte_map(&symbols, *form).bytes.len() + form.code_size();
        [Self::Window, Self::Ranges].into_iter().min_by_key(flash).unwrap_or(Self::Window)
    }
}

/// The symbol of each byte that is a unit by itself.
pub(crate) fn byte_symbols(alphabet: &Alphabet) -> Vec<Symbol> {
    let count = if alphabet.unit == Unit::Char { 0x80 } else { 0x100 };
    let ranges = alphabet.ranges().take_while(|range| range.0 < count);
    ranges
        .flat_map(|(first, last, symbol)| (first..=last.min(count - 1)).map(move |_| symbol))
        .collect()
}

/// The map of a form other than [`MapForm::Columns`], and what decodes characters.
pub(crate) fn write(alphabet: &Alphabet, form: MapForm) -> Table {
    let mut symbols = byte_symbols(alphabet);
    if let (MapForm::Full, Some(&invalid)) = (form, alphabet.invalid.first()) {
        symbols.resize(0x100, invalid);
    }
    let mut table = byte_map(&symbols, form);
    if alphabet.unit != Unit::Byte {
        table.section(char_map(alphabet, form == MapForm::Full).named("character map"));
    }
    table
}

/// The map that best meets `goal`, after its part of the runtime's `Form`.
pub(crate) fn write_best(alphabet: &Alphabet, goal: Optimize) -> Table {
    let form = if goal == Optimize::Speed { MapForm::Full } else { MapForm::smallest(alphabet) };
    let mut table = Table::from_iter([form.code(alphabet.unit)]);
    table.append(write(alphabet, form));
    table
}

pub(crate) fn byte_map(symbols: &[Symbol], form: MapForm) -> Table {
    let mut table = Table::default();
    if form == MapForm::Ranges {
        let runs: Vec<&[Symbol]> = symbols.chunk_by(Symbol::eq).collect();
        table.byte(runs.len() - 1);
        let mut end = 0;
        for run in runs {
            end += run.len();
            table.bytes.extend([(end - 1) as u8, run[0].0 as u8]);
        }
        return table.named("byte ranges");
    }
    let outside = symbols[symbols.len() - 1];
    let inside = |symbol: &Symbol| form == MapForm::Full || *symbol != outside;
    let first = symbols.iter().position(inside).unwrap_or(0);
    let last = symbols.iter().rposition(inside).unwrap_or(0);
    table.bytes.extend([first as u8, (last - first) as u8, outside.0 as u8]);
    table.bytes.extend(symbols[first..=last].iter().map(|symbol| symbol.0 as u8));
    table.named("class map")
}

fn char_map(alphabet: &Alphabet, quick: bool) -> Table {
    let mut table = Table::default();
    let wide_kind = |kind| match kind {
        Kind::AsciiWord | Kind::Word => 1,
        _ => 2,
    };
    let runs: Vec<(u32, u8)> = if alphabet.unit == Unit::Char {
        table.byte(alphabet.invalid[0].index());
        let strays = alphabet.sides.iter().filter(|_| alphabet.invalid.len() == WIDE_KINDS.len());
        table.section(
            strays
                .map(|sides| alphabet.invalid[wide_kind(sides.behind) as usize].0 as u8)
                .collect(),
        );
        alphabet.runs.iter().map(|&(first, symbol)| (first, symbol.0 as u8)).collect()
    } else {
        table.byte(alphabet.high_symbols());
        table.section(Table::default());
        let (word, other) = (wide_kind(Kind::Word), wide_kind(Kind::Other));
        let edges = Class::word()
            .ranges
            .into_iter()
            .flat_map(|(first, last)| [(first, word), (last + 1, other)]);
        [(0, other)].into_iter().chain(edges).collect()
    };
    let first_kept = if alphabet.unit == Unit::Char { 0x80 } else { 0 };
    let kept = &runs[runs.partition_point(|run| run.0 <= first_kept) - 1..];
    table.section(quick.then(|| blocks(&runs)).flatten().unwrap_or_default());
    for &(first, symbol) in kept {
        table.number((first as usize) << 8 | usize::from(symbol));
    }
    table
}

/// A two-level table for the characters below U+10000, unless they form over 256 distinct blocks.
fn blocks(runs: &[(u32, u8)]) -> Option<Table> {
    let mut symbols = Vec::new();
    for (at, &(_, symbol)) in runs.iter().enumerate() {
        let end = runs.get(at + 1).map_or(0x10000, |next| next.0.min(0x10000));
        symbols.extend(vec![symbol; end as usize - symbols.len()]);
    }
    let (mut index, mut distinct, mut numbers) = (Vec::new(), Vec::new(), HashMap::new());
    let mut previous: (&[u8], usize) = (&[], 0);
    for block in symbols.chunks_exact(64) {
        if block != previous.0 {
            let number = numbers.entry(block).or_insert_with(|| {
                distinct.extend_from_slice(block);
                distinct.len() / 64 - 1
            });
            previous = (block, *number);
        }
        index.push(u8::try_from(previous.1).ok()?);
    }
    index.extend(distinct);
    Some(Table { bytes: index, parts: Vec::new() })
}

/// For each first byte of a character of one byte or two, where the two-level table has its symbol
/// or its block. Any other byte gets a place beyond the table. `None` if there is no such table.
pub(crate) fn narrow_offsets(alphabet: &Alphabet) -> Option<Table> {
    let runs = alphabet.runs.iter().map(|&(first, symbol)| (first, symbol.0 as u8));
    let index = blocks(&runs.collect::<Vec<_>>())?.bytes;
    let start = |block: usize| 1024 + 64 * usize::from(index[block]);
    let mut table = Table::default();
    for byte in 0..0x100 {
        let offset = match byte {
            ..0x80 => start(byte >> 6) + byte % 64,
            0xC2..0xE0 => start(byte % 32),
            _ => 0xFFFF,
        };
        table.cell(offset, 2);
    }
    Some(table.named("offsets of narrow characters"))
}
