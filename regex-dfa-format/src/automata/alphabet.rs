//! From input to symbols, the columns of a transition table.
//!
//! Bytes or characters that a pattern cannot tell apart share a symbol; they are often called equivalence classes.
//! `[a-z]+=[0-9]` has four symbols: the letters, `=`, the digits, and all else.

use super::{ByteMap, CharMap, MapKind};
#[cfg(feature = "validate")]
use super::{Symbol, WideKind};
use crate::wire::{Byte, ByteSink, Reader, Section};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

tags! {
    /// What an automaton reads in one step.
    pub enum UnitKind {
        /// A byte.
        Byte,
        /// A character, or one byte of invalid UTF-8.
        Char,
        /// A byte, whose symbol also tells whether a word character starts with it and whether one ends with it.
        /// Only a pattern that has both raw bytes and a Unicode word boundary needs this, as `(?-u:\xFF)\b` does.
        ByteInContext,
    }
}

/// A [`UnitKind`], with the map that it needs beyond ASCII.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "validate", derive(PartialEq))]
pub enum Unit<'a> {
    /// [`UnitKind::Byte`].
    Byte,
    /// [`UnitKind::Char`].
    Char(CharMap<'a>),
    /// [`UnitKind::ByteInContext`].
    ByteInContext(CharMap<'a>),
}

/// The variants of which an [`Alphabet`] is made, in four bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AlphabetForm {
    /// The variant of the byte map.
    pub map: MapKind,
    /// What is read in one step.
    pub unit: UnitKind,
}

impl AlphabetForm {
    /// The form in the low four bits of `code`.
    #[inline(always)]
    pub const fn from_code(code: u8) -> Self {
        Self { map: MapKind::from_code(code & 3), unit: UnitKind::from_code(code >> 2 & 3) }
    }

    /// Packs the form into four bits.
    pub const fn code(self) -> u8 {
        self.map as u8 | (self.unit as u8) << 2
    }
}

/// The maps from input to symbols.
///
/// It is stored as its form, a byte map and, unless the unit is a byte, a section with a [`CharMap`].
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "validate", derive(PartialEq))]
pub struct Alphabet<'a> {
    /// The symbols of ASCII, and of all bytes unless the unit is a character.
    pub map: ByteMap<'a>,
    /// What is read in one step.
    pub unit: Unit<'a>,
}

impl<'a> Alphabet<'a> {
    /// A view of the alphabet that opens `table`.
    #[inline]
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// Reads a value from the front of `table`, and moves `table` past it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn read(table: &mut Reader<'a>) -> Self {
        let form = AlphabetForm::from_code(Byte::read(table));
        Self::read_bare(table, form)
    }

    /// Reads an alphabet that is stored without its `form`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn read_bare(table: &mut Reader<'a>, form: AlphabetForm) -> Self {
        let map = ByteMap::read(table, form.map);
        let unit = match form.unit {
            UnitKind::Byte => Unit::Byte,
            UnitKind::Char => Unit::Char(CharMap::read(&mut Reader(Section::read(table)))),
            UnitKind::ByteInContext => {
                Unit::ByteInContext(CharMap::read(&mut Reader(Section::read(table))))
            }
        };
        Self { map, unit }
    }

    /// The variants of which the alphabet is made.
    #[inline(always)]
    pub const fn form(&self) -> AlphabetForm {
        let unit = match self.unit {
            Unit::Byte => UnitKind::Byte,
            Unit::Char(_) => UnitKind::Char,
            Unit::ByteInContext(_) => UnitKind::ByteInContext,
        };
        AlphabetForm { map: self.map.kind(), unit }
    }

    /// Whether every byte has one symbol, whatever surrounds it.
    #[inline(always)]
    pub const fn is_bytewise(&self) -> bool {
        matches!(self.unit, Unit::Byte)
    }
}

impl Alphabet<'_> {
    /// Appends the bytes that `read` expects to `out`.
    pub fn write(self, out: &mut impl ByteSink) {
        out.push(self.form().code());
        self.write_bare(out);
    }

    pub(crate) fn write_bare(self, out: &mut impl ByteSink) {
        self.map.write(out);
        if let Unit::Char(chars) | Unit::ByteInContext(chars) = self.unit {
            Section::write_with(out, |out| chars.write(out));
        }
    }

    /// Checks the maps, and returns the symbols that they can give.
    #[cfg(feature = "validate")]
    pub fn check(&self) -> Result<alloc::vec::Vec<Symbol>, Invalid> {
        let last = if let Unit::Char(_) = self.unit { 0x7F } else { 0xFF };
        if let ByteMap::Ranges(ranges) = self.map {
            let lasts = ranges.iter().step_by(2);
            ensure(
                lasts.clone().is_sorted() && lasts.max() >= Some(&last),
                "ranges rise to the last byte",
            )?;
        }
        let mut symbols = alloc::vec::Vec::from_iter((0..=last).map(|byte| self.map.symbol(byte)));
        match self.unit {
            Unit::Byte => {}
            Unit::Char(chars) => {
                symbols.extend(chars.check()?.into_iter().chain([chars.special]).map(Symbol::from))
            }
            Unit::ByteInContext(chars) => {
                let kinds = WideKind::ALL.len();
                ensure(
                    chars.check()?.iter().all(|&kind| usize::from(kind) < kinds),
                    "a context is a kind",
                )?;
                for context in
                    (1..kinds * kinds).map(|both| chars.context(both / kinds, both % kinds))
                {
                    symbols.extend((0x80..=0xFF).map(|byte| self.map.symbol(byte) + context));
                }
            }
        }
        symbols.sort_unstable();
        symbols.dedup();
        Ok(symbols)
    }
}
