//! Writes automata as byte strings, in the layouts that the runtime's `table` module documents.
//!
//! Numbers are little-endian and of fixed width, so the bytes depend on neither host nor target.

mod comb;
pub(crate) mod map;
pub(crate) mod rows;
pub(crate) mod scanner;
pub(crate) mod simulation;
pub(crate) mod skip;
pub(crate) mod tagged;

pub use map::MapForm;
pub use rows::RowsForm;

use crate::alphabet::Unit;
use crate::syntax::blame_bytes;
use crate::{Error, ErrorKind, Options, Pattern};

/// A byte string, and what its bytes are spent on.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// The bytes.
    pub bytes: Vec<u8>,
    /// The parts worth reporting, with their sizes. Headers make up the rest.
    pub parts: Vec<(String, usize)>,
}

impl Table {
    /// Appends `value` as `width` bytes.
    #[inline(always)]
    pub(crate) fn cell(&mut self, value: usize, width: usize) {
        debug_assert!(
            width == 4 || value >> (8 * width) == 0,
            "{value} does not fit {width} bytes"
        );
        match width {
            1 => self.bytes.push(value as u8),
            _ => self.bytes.extend_from_slice(&(value as u32).to_le_bytes()[..width]),
        }
    }

    pub(crate) fn byte(&mut self, value: usize) {
        self.cell(value, 1);
    }

    pub(crate) fn number(&mut self, value: usize) {
        self.cell(value, 4);
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.bytes.extend(other.bytes);
        self.parts.extend(other.parts);
    }

    /// Appends `other` after its length.
    pub(crate) fn section(&mut self, other: Self) {
        self.number(other.bytes.len());
        self.append(other);
    }

    /// Appends a section that holds the least width for `values`, and then them.
    pub(crate) fn numbers(&mut self, values: impl IntoIterator<Item = usize>) {
        let values = Vec::from_iter(values);
        let width = width_for(values.iter().copied().max().unwrap_or(0));
        self.number(1 + width * values.len());
        self.byte(width);
        values.into_iter().for_each(|value| self.cell(value, width));
    }

    /// Reports the whole table as one part.
    pub(crate) fn named(mut self, name: impl Into<String>) -> Self {
        self.parts =
            if self.bytes.is_empty() { Vec::new() } else { vec![(name.into(), self.bytes.len())] };
        self
    }
}

impl FromIterator<u8> for Table {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        Self { bytes: bytes.into_iter().collect(), parts: Vec::new() }
    }
}

/// The fewest bytes that hold every number up to `max`.
pub(crate) fn width_for(max: usize) -> usize {
    match max {
        0..=0xFF => 1,
        0x100..=0xFFFF => 2,
        _ => 4,
    }
}

/// Enforces `max_bytes` on tables of `size` bytes. `smallest` gives their size under
/// `optimize = size`.
pub(crate) fn check_size(
    size: usize,
    smallest: impl FnOnce() -> Option<usize>,
    unit: Unit,
    patterns: &[Pattern],
    options: &Options,
) -> Result<(), Error> {
    let Some(limit) = options.max_bytes.filter(|&limit| size > limit) else { return Ok(()) };
    let help = match smallest().filter(|&smallest| smallest < size) {
        Some(smallest) => format!("`optimize = size` brings them down to {smallest} bytes"),
        None => format!(
            "lower the counts or shorten the lists in the pattern, or set `max_bytes = {size}`"
        ),
    };
    let message = format!("the tables take {size} bytes, more than max_bytes = {limit}");
    Err(blame_bytes(patterns, unit != Unit::Byte, Error::new(ErrorKind::Bytes, message, help)))
}
