//! Numbers, sections and arrays: the codecs of which every layout is made.

mod cells;
mod sink;
#[cfg(feature = "validate")]
mod validate;

pub use cells::{Cells, Numbers};
pub use sink::ByteSink;
#[cfg(feature = "validate")]
pub use validate::Invalid;
#[cfg(all(test, feature = "validate"))]
pub(crate) use validate::bytes;
#[cfg(feature = "validate")]
pub(crate) use validate::{ensure, rewrites};

/// The part of a table that has not been read yet.
#[derive(Debug)]
pub struct Reader<'a>(pub &'a [u8]);

/// The codec of a `u8`.
#[derive(Debug)]
pub enum Byte {}

impl Byte {
    /// Reads a value from the front of `table`, and moves `table` past it.
    #[inline(always)]
    pub const fn read(table: &mut Reader) -> u8 {
        let [first, rest @ ..] = table.0 else { return 0 };
        table.0 = rest;
        *first
    }

    /// Appends the bytes that `read` expects to `out`.
    pub fn write(byte: u8, out: &mut impl ByteSink) {
        out.push(byte);
    }
}

/// The codec of a `bool`, in one byte.
pub(crate) enum Flag {}

impl Flag {
    #[inline(always)]
    pub(crate) const fn read(table: &mut Reader) -> bool {
        Byte::read(table) != 0
    }

    pub(crate) fn write(flag: bool, out: &mut impl ByteSink) {
        out.push(flag.into());
    }
}

/// The codec of a number that is 1, 2 or 4 bytes wide.
pub(crate) enum Number {}

impl Number {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn read(table: &mut Reader, width: usize) -> usize {
        if width == 1 { Byte::read(table) as usize } else { Cells::read(table, 1, width).get(0) }
    }

    pub(crate) fn write(value: usize, out: &mut impl ByteSink, width: usize) {
        debug_assert!(width == 4 || value >> (8 * width) == 0, "{value} needs over {width} bytes");
        out.extend_from_slice(&(value as u32).to_le_bytes()[..width]);
    }
}

/// The codec of a byte string whose length the reader already knows.
pub(crate) enum Take {}

impl Take {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn read<'a>(table: &mut Reader<'a>, len: usize) -> &'a [u8] {
        let Some((taken, rest)) = table.0.split_at_checked(len) else { return &[] };
        table.0 = rest;
        taken
    }

    pub(crate) fn write(bytes: &[u8], out: &mut impl ByteSink, len: usize) {
        // Always writes `len` bytes. A truncated table then differs from its rewritten copy, which `validate` detects.
        let end = out.as_mut().len() + len;
        out.extend_from_slice(&bytes[..len.min(bytes.len())]);
        out.pad_to(end);
    }
}

/// The codec of a *section*: a length in four bytes, and then that many bytes.
pub(crate) enum Section {}

impl Section {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn read<'a>(table: &mut Reader<'a>) -> &'a [u8] {
        let len = Number::read(table, 4);
        Take::read(table, len)
    }

    pub(crate) fn write(bytes: &[u8], out: &mut impl ByteSink) {
        Self::write_with(out, |out| out.extend_from_slice(bytes));
    }

    /// Appends a section that holds whatever `write` appends.
    pub(crate) fn write_with<S: ByteSink>(out: &mut S, write: impl FnOnce(&mut S)) {
        let start = out.as_mut().len();
        Number::write(0, out, 4);
        write(out);
        let (len, contents) = out.as_mut()[start..].split_at_mut(4);
        len.copy_from_slice(&(contents.len() as u32).to_le_bytes());
    }
}

/// The codec of a byte string that runs to the end of its table or section.
pub(crate) enum Rest {}

impl Rest {
    #[inline(always)]
    pub(crate) const fn read<'a>(table: &mut Reader<'a>) -> &'a [u8] {
        let rest = table.0;
        table.0 = &[];
        rest
    }

    pub(crate) fn write(bytes: &[u8], out: &mut impl ByteSink) {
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
