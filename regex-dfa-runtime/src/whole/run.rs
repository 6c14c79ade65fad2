//! A first byte and then a run of one class, such as a name or a hash of any length.

use regex_dfa_macro::specialize;

use crate::table::{Reader, byte_at};
use crate::vector::in_ranges;

/// A section of `firsts`, a section of `lengths`, and the class as `ranges`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run<'a> {
    /// For each byte, whether it may come first.
    firsts: &'a [u8],
    /// For each length of input, whether it may match.
    lengths: &'a [u8],
    ranges: &'a [u8],
}

impl<'a> Run<'a> {
    #[specialize]
    pub(super) const fn new(section: &'a [u8]) -> Self {
        let mut table = Reader(section);
        Self { firsts: table.section(), lengths: table.section(), ranges: table.0 }
    }

    /// Whether `input` matches, or `None` if it does not fill a vector, or there are no vectors.
    #[specialize]
    pub(super) fn matches(&self, input: &[u8]) -> Option<bool> {
        // The ends overlap the middle, so that up to 32 bytes take no loop.
        let mut inside = (in_ranges(input.first_chunk()?, self.ranges)? | 1)
            & (in_ranges(input.last_chunk()?, self.ranges)? | u16::from(input.len() == 16));
        let mut middle = input.get(16..)?;
        while let (Some((sixteen, rest)), 17..) = (middle.split_first_chunk(), middle.len()) {
            (inside, middle) = (inside & in_ranges(sixteen, self.ranges)?, rest);
        }
        let allowed =
            byte_at(self.firsts, (*input.first()?).into()) & byte_at(self.lengths, input.len());
        Some((inside == u16::MAX) & (allowed != 0))
    }
}
