//! Arrays of numbers.

use super::{Byte, ByteSink, Reader, Section, Take, array_at, byte_at};

/// An array of numbers that are 1, 2 or 4 bytes wide.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "validate", derive(PartialEq))]
pub struct Cells<'a> {
    /// The numbers, end to end.
    pub bytes: &'a [u8],
    /// The bytes in each number.
    pub width: usize,
}

impl<'a> Cells<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn read(table: &mut Reader<'a>, count: usize, width: usize) -> Self {
        Self { bytes: Take::read(table, count.wrapping_mul(width)), width }
    }

    /// The number at `index`, or zero past the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get(&self, index: usize) -> usize {
        match self.width {
            1 => byte_at(self.bytes, index) as usize,
            2 => u16::from_le_bytes(*array_at(self.bytes, index.wrapping_mul(2))) as usize,
            _ => u32::from_le_bytes(*array_at(self.bytes, index.wrapping_mul(4))) as usize,
        }
    }
}

impl<'a> Cells<'a> {
    pub(crate) fn len(&self) -> usize {
        self.bytes.len() / self.width.max(1)
    }

    #[cfg(feature = "validate")]
    pub(crate) fn iter(self) -> impl Iterator<Item = usize> + use<'a> {
        (0..self.len()).map(move |index| self.get(index))
    }
}

/// The codec of [`Cells`] of any length: a section that holds the width in a byte, and then the numbers.
#[derive(Debug)]
pub enum Numbers {}

impl Numbers {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn read<'a>(table: &mut Reader<'a>) -> Cells<'a> {
        let mut section = Reader(Section::read(table));
        Cells { width: Byte::read(&mut section) as usize, bytes: section.0 }
    }

    pub(crate) fn write(cells: Cells, out: &mut impl ByteSink) {
        Section::write_with(out, |out| {
            out.push(cells.width as u8);
            out.extend_from_slice(cells.bytes);
        });
    }
}
