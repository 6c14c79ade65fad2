//! Views of the byte strings that the compiler writes.
//!
//! Each view documents its layout, in which a *section* is a four-byte length and that many bytes,
//! and numbers are little-endian. Every read is checked and falls back on zero, the dead state, so
//! a wrong table gives wrong answers and nothing worse. Views are built by `const fn`s, which lets
//! a kernel be compiled with its table's header as constants.

mod alphabet;
mod chars;
mod machine;
mod rows;
mod scanner;
mod simulation;
mod tagged;

pub(crate) use alphabet::{Alphabet, Step, Symbol, Unit};
pub(crate) use chars::CharMap;
use regex_dfa_macro::specialize;
pub(crate) use rows::{DEAD, Rows, State};
pub use scanner::Until;
pub(crate) use scanner::{Scan, Scanner};
pub(crate) use simulation::{Pass, Simulation};
pub(crate) use tagged::Tagged;

/// Implemented by each expansion for a type of its own, to name its table.
pub trait Compiled {
    /// The table.
    const TABLE: &'static [u8];
}

/// What a slot or a register holds before it is set.
pub(crate) const UNSET: usize = usize::MAX;

/// Which views a table needs: bits 0 and 1 name the byte map, 2 and 3 the unit, 4 to 6 the rows.
/// Bit 7 is left to the table's owner.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Form(pub(crate) u8);

/// Takes fields off the front of a table.
pub(crate) struct Reader<'a>(pub(crate) &'a [u8]);

impl<'a> Reader<'a> {
    #[specialize]
    pub(crate) const fn byte(&mut self) -> u8 {
        let [first, rest @ ..] = self.0 else { return 0 };
        self.0 = rest;
        *first
    }

    #[specialize]
    pub(crate) const fn take(&mut self, len: usize) -> &'a [u8] {
        let Some((taken, rest)) = self.0.split_at_checked(len) else { return &[] };
        self.0 = rest;
        taken
    }

    /// A number of `width` bytes.
    #[specialize]
    pub(crate) const fn cell(&mut self, width: usize) -> usize {
        if width == 1 { self.byte() as usize } else { self.cells(1, width).get(0) }
    }

    #[specialize]
    pub(crate) const fn cells(&mut self, count: usize, width: usize) -> Cells<'a> {
        Cells { bytes: self.take(count.wrapping_mul(width)), width }
    }

    #[specialize]
    pub(crate) const fn section(&mut self) -> &'a [u8] {
        let len = self.cell(4);
        self.take(len)
    }

    /// A section that holds a width, and then numbers of that width.
    #[specialize]
    pub(crate) const fn numbers(&mut self) -> Cells<'a> {
        let mut section = Reader(self.section());
        Cells { width: section.cell(1), bytes: section.0 }
    }
}

/// An array of numbers that are 1, 2 or 4 bytes wide.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cells<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) width: usize,
}

impl Cells<'_> {
    /// The number at `index`, or zero past the end.
    #[specialize]
    pub(crate) const fn get(&self, index: usize) -> usize {
        match self.width {
            1 => byte_at(self.bytes, index) as usize,
            2 => u16::from_le_bytes(*array_at(self.bytes, index.wrapping_mul(2))) as usize,
            _ => u32::from_le_bytes(*array_at(self.bytes, index.wrapping_mul(4))) as usize,
        }
    }
}

/// The byte at `at`, or zero past the end.
#[inline(always)]
pub(crate) const fn byte_at(bytes: &[u8], at: usize) -> u8 {
    if at < bytes.len() { bytes[at] } else { 0 }
}

/// The `N` bytes from `at`, if there are that many.
#[inline(always)]
pub(crate) const fn chunk_at<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    if bytes.len() < N || at > bytes.len() - N {
        return None;
    }
    match bytes.split_at_checked(at) {
        Some((_, rest)) => rest.first_chunk(),
        None => None,
    }
}

/// The `N` bytes from `at`, or zeros if there are fewer.
#[inline(always)]
pub(crate) const fn array_at<const N: usize>(bytes: &[u8], at: usize) -> &[u8; N] {
    match chunk_at(bytes, at) {
        Some(chunk) => chunk,
        None => const { &[0; N] },
    }
}
