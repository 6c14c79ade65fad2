//! Arrays of numbers.

use super::{Byte, Reader, Section, Take, array_at, byte_at};
#[cfg(feature = "write")]
use super::{Bytes, Number, width_for};

/// An array of numbers that are 1, 2 or 4 bytes wide.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "validate", derive(PartialEq))]
pub struct Cells<'a> {
    /// The numbers, end to end.
    pub bytes: &'a [u8],
    /// The bytes in each.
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

#[cfg(feature = "write")]
impl<'a> Cells<'a> {
    /// `values`, each in `width` bytes.
    pub fn pack(values: &[usize], width: usize) -> Bytes {
        let mut out = Bytes::with_capacity(values.len() * width);
        for &value in values {
            Number::write(value, &mut out, width);
        }
        out
    }

    /// `values` in the least width that holds them, kept in `room`.
    pub fn narrowest(values: &[usize], room: &'a mut Bytes) -> Self {
        let width = width_for(values.iter().copied().max().unwrap_or(0));
        *room = Self::pack(values, width);
        Self { bytes: room, width }
    }

    pub(crate) fn len(&self) -> usize {
        self.bytes.len() / self.width.max(1)
    }

    #[cfg(feature = "validate")]
    pub(crate) fn iter(self) -> impl Iterator<Item = usize> + use<'a> {
        (0..self.len()).map(move |index| self.get(index))
    }
}

/// [`Cells`] in a section, after their width.
#[derive(Debug)]
pub enum Numbers {}

impl Numbers {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn read<'a>(table: &mut Reader<'a>) -> Cells<'a> {
        let mut section = Reader(Section::read(table));
        Cells { width: Byte::read(&mut section) as usize, bytes: section.0 }
    }

    #[cfg(feature = "write")]
    pub(crate) fn write(cells: Cells, out: &mut Bytes) {
        Section::write(&[&[cells.width as u8], cells.bytes].concat(), out);
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    for (values, width) in [([0, 255], 1), ([256, 1], 2), ([7, 70_000], 4)] {
        let table =
            super::bytes(|out| Numbers::write(Cells::narrowest(&values, &mut Bytes::new()), out));
        let cells = Numbers::read(&mut Reader(&table));
        assert_eq!(
            (cells.width, [0, 1, 2].map(|at| cells.get(at))),
            (width, [values[0], values[1], 0])
        );
    }
}
