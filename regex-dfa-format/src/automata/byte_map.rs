//! From a byte to its symbol.

use super::Symbol;
use crate::wire::{Byte, ByteSink, Reader, Take};

tags! {
    /// Which variant a [`ByteMap`] is.
    pub enum MapKind {
        /// [`ByteMap::Columns`].
        Columns,
        /// [`ByteMap::Window`].
        Window,
        /// [`ByteMap::Ranges`].
        Ranges,
    }
}

/// The symbol of each byte. The [`MapKind`] is stored with the form of the alphabet, not here.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "validate", derive(PartialEq))]
pub enum ByteMap<'a> {
    /// No map: a byte's symbol is its distance from `first`, so each byte has a column of its own.
    Columns {
        /// The byte of the first column.
        first: u8,
    },
    /// An array of symbols for one range of bytes.
    Window {
        /// The first byte of the range.
        first: u8,
        /// The symbol of each byte in the range.
        symbols: &'a [u8],
        /// The symbol of all other bytes.
        outside: u8,
    },
    /// A list of ranges, searched in turn: the last byte of each, and its symbol. For `[a-z]+` it is
    /// `[0x60, 1, b'z', 0, 0xFF, 1]`, where a window takes 26 bytes.
    Ranges(&'a [u8]),
}

impl<'a> ByteMap<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn read(table: &mut Reader<'a>, kind: MapKind) -> Self {
        match kind {
            MapKind::Columns => Self::Columns { first: Byte::read(table) },
            MapKind::Window => {
                let (first, last, outside) =
                    (Byte::read(table), Byte::read(table), Byte::read(table));
                Self::Window { first, symbols: Take::read(table, last as usize + 1), outside }
            }
            MapKind::Ranges => {
                let count = Byte::read(table) as usize + 1;
                Self::Ranges(Take::read(table, 2 * count))
            }
        }
    }

    pub(super) fn write(self, out: &mut impl ByteSink) {
        match self {
            Self::Columns { first } => out.push(first),
            Self::Window { first, symbols, outside } => {
                out.extend_from_slice(&[first, symbols.len().wrapping_sub(1) as u8, outside]);
                out.extend_from_slice(symbols);
            }
            Self::Ranges(ranges) => {
                out.push((ranges.len() / 2).wrapping_sub(1) as u8);
                out.extend_from_slice(ranges);
            }
        }
    }

    /// Which variant the map is.
    #[inline(always)]
    pub const fn kind(&self) -> MapKind {
        match self {
            Self::Columns { .. } => MapKind::Columns,
            Self::Window { .. } => MapKind::Window,
            Self::Ranges(_) => MapKind::Ranges,
        }
    }

    /// The symbol of `byte`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn symbol(&self, byte: u8) -> Symbol {
        match *self {
            Self::Columns { first } => byte.wrapping_sub(first) as Symbol,
            Self::Window { first, symbols, outside } => {
                let at = (byte as usize).wrapping_sub(first as usize);
                (if at < symbols.len() { symbols[at] } else { outside }) as Symbol
            }
            Self::Ranges(mut ranges) => {
                while let [last, symbol, rest @ ..] = ranges {
                    if byte <= *last {
                        return *symbol as Symbol;
                    }
                    ranges = rest;
                }
                0
            }
        }
    }
}

impl<'a> ByteMap<'a> {
    /// The window of all of `symbols`, which has one for each byte from zero.
    pub fn full(symbols: &'a [u8]) -> Self {
        Self::Window { first: 0, symbols, outside: symbols[symbols.len() - 1] }
    }

    /// The bytes that the map takes in a table.
    pub fn size(self) -> usize {
        match self {
            Self::Columns { .. } => 1,
            Self::Window { symbols, .. } => 3 + symbols.len(),
            Self::Ranges(ranges) => 1 + ranges.len(),
        }
    }

    /// The narrowest window that gives `symbols`, which has one for each byte from zero.
    pub fn window(symbols: &'a [u8]) -> Self {
        let outside = symbols[symbols.len() - 1];
        let first = symbols.iter().position(|&symbol| symbol != outside).unwrap_or(0);
        let last = symbols.iter().rposition(|&symbol| symbol != outside).unwrap_or(0);
        Self::Window { first: first as u8, symbols: &symbols[first..=last], outside }
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    let (symbols, ranges) = ([2, 2, 0, 1, 1, 2], ByteMap::Ranges(&[1, 2, 2, 0, 4, 1, 5, 2]));
    for map in [ByteMap::full(&symbols), ByteMap::window(&symbols), ranges] {
        let table = crate::wire::bytes(|out| map.write(out));
        assert_eq!(table.len(), map.size());
        let read = ByteMap::read(&mut Reader(&table), map.kind());
        assert_eq!([0, 1, 2, 3, 4, 5].map(|byte| read.symbol(byte) as u8), symbols);
    }
}
