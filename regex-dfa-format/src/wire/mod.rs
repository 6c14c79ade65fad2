//! Numbers, sections and arrays: the codecs of which every layout is made.

mod cells;
#[cfg(feature = "validate")]
mod validate;
#[cfg(feature = "write")]
mod write;

pub use cells::{Cells, Numbers};
#[cfg(feature = "validate")]
pub use validate::Invalid;
#[cfg(feature = "validate")]
pub(crate) use validate::{ensure, rewrites};
#[cfg(feature = "write")]
pub use write::{Bytes, bytes, encode_words, width_for};
#[cfg(feature = "write")]
pub(crate) use write::{distinct_rows, spread};

/// What is left of a table.
#[derive(Debug)]
pub struct Reader<'a>(pub &'a [u8]);

/// One byte.
#[derive(Debug)]
pub enum Byte {}

impl Byte {
    /// Takes it off the front of `table`.
    #[inline(always)]
    pub const fn read(table: &mut Reader) -> u8 {
        let [first, rest @ ..] = table.0 else { return 0 };
        table.0 = rest;
        *first
    }

    /// Appends it to `out`.
    #[cfg(feature = "write")]
    pub fn write(byte: u8, out: &mut Bytes) {
        out.push(byte);
    }
}

/// A `bool` in one byte.
pub(crate) enum Flag {}

impl Flag {
    #[inline(always)]
    pub(crate) const fn read(table: &mut Reader) -> bool {
        Byte::read(table) != 0
    }

    #[cfg(feature = "write")]
    pub(crate) fn write(flag: bool, out: &mut Bytes) {
        out.push(flag.into());
    }
}

/// A number of 1, 2 or 4 bytes.
pub(crate) enum Number {}

impl Number {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn read(table: &mut Reader, width: usize) -> usize {
        if width == 1 { Byte::read(table) as usize } else { Cells::read(table, 1, width).get(0) }
    }

    #[cfg(feature = "write")]
    #[inline(always)]
    pub(crate) fn write(value: usize, out: &mut Bytes, width: usize) {
        debug_assert!(width == 4 || value >> (8 * width) == 0, "{value} needs over {width} bytes");
        match width {
            1 => out.push(value as u8),
            _ => out.extend_from_slice(&(value as u32).to_le_bytes()[..width]),
        }
    }
}

/// Bytes whose number is known.
pub(crate) enum Take {}

impl Take {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn read<'a>(table: &mut Reader<'a>, len: usize) -> &'a [u8] {
        let Some((taken, rest)) = table.0.split_at_checked(len) else { return &[] };
        table.0 = rest;
        taken
    }

    #[cfg(feature = "write")]
    pub(crate) fn write(bytes: &[u8], out: &mut Bytes, len: usize) {
        // A table that was cut short then differs from its copy, which `validate` looks for.
        let end = out.len() + len;
        out.extend_from_slice(bytes);
        out.resize(end, 0);
    }
}

/// Bytes after their number, which takes four.
pub(crate) enum Section {}

impl Section {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn read<'a>(table: &mut Reader<'a>) -> &'a [u8] {
        let len = Number::read(table, 4);
        Take::read(table, len)
    }

    #[cfg(feature = "write")]
    pub(crate) fn write(bytes: &[u8], out: &mut Bytes) {
        Number::write(bytes.len(), out, 4);
        out.extend_from_slice(bytes);
    }
}

/// All the bytes that are left.
pub(crate) enum Rest {}

impl Rest {
    #[inline(always)]
    pub(crate) const fn read<'a>(table: &mut Reader<'a>) -> &'a [u8] {
        let rest = table.0;
        table.0 = &[];
        rest
    }

    #[cfg(feature = "write")]
    pub(crate) fn write(bytes: &[u8], out: &mut Bytes) {
        out.extend_from_slice(bytes);
    }
}

/// The byte at `at`, or zero past the end.
#[inline(always)]
pub const fn byte_at(bytes: &[u8], at: usize) -> u8 {
    if at < bytes.len() { bytes[at] } else { 0 }
}

/// The `N` bytes from `at`, if there are that many.
#[inline(always)]
pub const fn chunk_at<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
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
pub const fn array_at<const N: usize>(bytes: &[u8], at: usize) -> &[u8; N] {
    match chunk_at(bytes, at) {
        Some(chunk) => chunk,
        None => const { &[0; N] },
    }
}
