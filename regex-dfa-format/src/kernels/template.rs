//! Patterns with one class for each place, such as dates, UUIDs and hashes. A time of day, whose hour
//! is `[01][0-9]` or `2[0-3]`, is two such templates.
//!
//! They are checked by SWAR: eight bytes at once, in an ordinary register. An ASCII byte lies in
//! `low..=high` if adding `0x80 - low` sets its top bit and adding `0x7F - high` does not. Neither
//! sum carries, so one addition serves a whole word.

#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};
use crate::wire::{Number, Take};

layout! {
    /// One or more templates of the same width.
    pub struct Template<'a> {
        /// The places in each.
        pub width: usize as Number(1),
        /// How many there are.
        pub templates: usize as Number(1),
        /// The ranges in each class.
        pub ranges: usize as Number(1),
        /// The lengths that match, if they are few, and then zeros.
        pub few: &'a [u8] as Take(3),
        /// For each length up to `width`, 1 if it matches.
        pub lengths: &'a [u8] as Take(width + 1),
        /// A row of `width` for each end of each range of each template.
        pub addends: &'a [u8] as Take(2usize.wrapping_mul(width).wrapping_mul(ranges).wrapping_mul(templates)),
    }
}

impl Template<'_> {
    /// The most ranges in all the templates together.
    pub const MAX_RANGES: usize = 6;

    /// Whether [`Self::few`] has all the lengths that match.
    pub const fn has_few_lengths(&self) -> bool {
        matches!(self.few, [1..=0xFF, ..])
    }

    /// Where the addends for the low ends and for the high ends of a range start.
    #[inline(always)]
    pub const fn rows(&self, template: usize, range: usize) -> (usize, usize) {
        let low = 2 * (template * self.ranges + range) * self.width;
        (low, low + self.width)
    }
}

#[cfg(feature = "validate")]
impl Template<'_> {
    /// Checks the number of ranges.
    pub fn check(&self) -> Result<(), Invalid> {
        ensure(
            (1..=Self::MAX_RANGES).contains(&(self.templates * self.ranges)),
            "a template has a few ranges",
        )
    }
}
