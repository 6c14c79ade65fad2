//! From input to symbols, the columns of a transition table.

use regex_dfa_macro::specialize;

use super::chars::CharMap;
use super::{Form, Reader, byte_at};
use crate::utf8;

pub(crate) type Symbol = usize;

/// A symbol, and the bytes of input that it stands for.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) symbol: Symbol,
    pub(crate) len: usize,
}

#[derive(Clone, Copy, Debug)]
enum ByteMap<'a> {
    /// `first`. The symbol is the distance from that byte.
    Columns { first: u8 },
    /// `first`, length − 1, `outside`, and a symbol for each byte from `first`.
    Window { first: u8, symbols: &'a [u8], outside: u8 },
    /// Count − 1, and the last byte and the symbol of each range.
    Ranges(&'a [u8]),
}

/// What is read in one step.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Unit<'a> {
    Byte,
    /// A character, or one byte that is part of none. The byte map serves ASCII.
    Char(CharMap<'a>),
    /// A byte. Above ASCII, its symbol also tells whether a word character, another character or
    /// none starts with it, and likewise ends with it.
    ByteInContext(CharMap<'a>),
}

/// A byte map and, unless the unit is a byte, a section with a [`CharMap`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Alphabet<'a> {
    map: ByteMap<'a>,
    pub(crate) unit: Unit<'a>,
}

impl<'a> Alphabet<'a> {
    #[specialize]
    pub(crate) const fn read(form: Form, table: &mut Reader<'a>) -> Self {
        let map = match form.0 & 3 {
            0 => ByteMap::Columns { first: table.byte() },
            1 => {
                let (first, len, outside) = (table.byte(), table.cell(1) + 1, table.byte());
                ByteMap::Window { first, symbols: table.take(len), outside }
            }
            _ => {
                let count = table.cell(1) + 1;
                ByteMap::Ranges(table.take(2 * count))
            }
        };
        let unit = match form.0 >> 2 & 3 {
            0 => Unit::Byte,
            1 => Unit::Char(CharMap::new(table.section())),
            _ => Unit::ByteInContext(CharMap::new(table.section())),
        };
        Self { map, unit }
    }

    /// Reads a [`Form`] and then the alphabet.
    #[specialize]
    pub(crate) const fn with_form(table: &mut Reader<'a>) -> Self {
        Self::read(Form(table.byte()), table)
    }

    /// Whether every byte has one symbol, whatever surrounds it.
    #[specialize]
    pub(crate) const fn is_bytewise(&self) -> bool {
        matches!(self.unit, Unit::Byte)
    }

    /// The symbol of an ASCII byte, or of any byte if [`Self::is_bytewise`].
    #[specialize]
    pub(crate) const fn of_byte(&self, byte: u8) -> Symbol {
        match self.map {
            ByteMap::Columns { first } => byte.wrapping_sub(first) as Symbol,
            ByteMap::Window { first, symbols, outside } => {
                let at = (byte as usize).wrapping_sub(first as usize);
                (if at < symbols.len() { symbols[at] } else { outside }) as Symbol
            }
            ByteMap::Ranges(mut ranges) => {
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

    /// The unit that starts at `at`, or `None` at the end.
    #[specialize]
    pub(crate) const fn forward(&self, input: &[u8], at: usize) -> Option<Step> {
        if at >= input.len() {
            return None;
        }
        let byte = input[at];
        Some(match &self.unit {
            Unit::Char(chars) if byte >= 0x80 => match chars.read(input, at) {
                Some(step) => step,
                None => Step { symbol: self.of_invalid(chars, input, at), len: 1 },
            },
            Unit::ByteInContext(chars) if byte >= 0x80 => {
                Step { symbol: self.of_byte(byte).wrapping_add(chars.context(input, at)), len: 1 }
            }
            _ => Step { symbol: self.of_byte(byte), len: 1 },
        })
    }

    /// The unit that ends at `at`, or `None` at the start.
    #[specialize]
    pub(crate) const fn backward(&self, input: &[u8], at: usize) -> Option<Step> {
        let Some(last) = at.checked_sub(1) else { return None };
        match &self.unit {
            Unit::Char(chars) if byte_at(input, last) >= 0x80 => {
                Some(match utf8::decode_before(input, at) {
                    Some((decoded, len)) if len == decoded.len => {
                        Step { symbol: chars.symbol(decoded.code), len }
                    }
                    _ => Step { symbol: self.of_invalid(chars, input, last), len: 1 },
                })
            }
            _ => self.forward(input, last),
        }
    }

    /// The symbol of the byte at `at`, with which no character starts.
    #[specialize]
    const fn of_invalid(&self, chars: &CharMap, input: &[u8], at: usize) -> Symbol {
        if chars.strays.is_empty() {
            return chars.invalid();
        }
        let trailed = match utf8::decode_before(input, at + 1) {
            Some((decoded, _)) if decoded.len == 1 => self.of_byte(decoded.code as u8),
            Some((decoded, _)) => chars.symbol(decoded.code),
            None => return chars.invalid(),
        };
        byte_at(chars.strays, trailed) as Symbol
    }
}
