//! The table of a pattern that has one class for each offset, such as a date, a UUID or a hash.
//!
//! Such a list of classes is a *template*. A pattern may need a few: a time of day, whose hour is `[01][0-9]` or
//! `2[0-3]`, has two. Each range `low..=high` of a class is stored as the two *addends* `0x80 - low` and `0x7F - high`,
//! with which the kernel tests many bytes at once.

#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};
use crate::wire::{Number, Take};

layout! {
    /// One or more templates of the same width.
    pub struct Template<'a> {
        /// The number of offsets in each template, which is the length of the longest match.
        pub width: usize as Number(1),
        /// The number of templates.
        pub templates: usize as Number(1),
        /// The number of ranges in each class. A class that has fewer repeats its last.
        pub ranges: usize as Number(1),
        /// For each length up to `width`, 1 if an input of that length can match.
        pub lengths: &'a [u8] as Take(width + 1),
        /// A row of `width` addends for each end of each range of each template.
        pub addends: &'a [u8] as Take(2usize.wrapping_mul(width).wrapping_mul(ranges).wrapping_mul(templates)),
    }
}

impl Template<'_> {
    /// The most ranges in all the templates together. The kernel's loops are unrolled this far.
    pub const MAX_RANGES: usize = 6;
    /// The shortest input that the kernel can read.
    pub const MIN_LEN: usize = 4;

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
