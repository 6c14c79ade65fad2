//! Patterns with one class for each place, such as dates, UUIDs and hashes: eight bytes at a time.
//! A time of day, whose hour is `[01][0-9]` or `2[0-3]`, is two such templates.
//!
//! An ASCII byte lies in `low..=high` if adding `0x80 - low` sets its top bit and adding
//! `0x7F - high` does not. Neither sum carries, so one addition serves a whole word.

use regex_dfa_macro::specialize;

use crate::table::{Reader, array_at, byte_at};

const TOPS: u64 = 0x8080_8080_8080_8080;

/// `width`, the numbers of templates and of ranges, a flag for each length up to `width` that says
/// whether it matches, and for each range of each template the two addends of every place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Template<'a> {
    width: usize,
    templates: usize,
    ranges: usize,
    lengths: &'a [u8],
    addends: &'a [u8],
}

impl<'a> Template<'a> {
    #[specialize]
    pub(super) const fn new(section: &'a [u8]) -> Self {
        let mut table = Reader(section);
        let (width, templates, ranges) = (table.cell(1), table.cell(1), table.cell(1));
        Self { width, templates, ranges, lengths: table.take(width + 1), addends: table.0 }
    }

    /// Whether `input` matches, given that only lengths from `least`, at least 4, to `most` do.
    /// Reads overlap rather than pass the end, so that their number can be fixed.
    #[specialize]
    pub(super) fn matches(&self, input: &[u8], least: usize, most: usize) -> bool {
        if input.len() < least.max(4) {
            return false;
        }
        let mut fits = false;
        unrolled!(NUMBER in [0, 1, 2, 3, 4, 5] => if NUMBER < self.templates {
            let addends = self.addends.get(NUMBER * 2 * self.ranges * self.width..);
            fits |= Self { addends: addends.unwrap_or_default(), ..*self }.fits(input, least, most);
        });
        fits & (byte_at(self.lengths, input.len()) != 0)
    }

    /// Whether each byte is in the first template's class for its place.
    #[specialize]
    fn fits(&self, input: &[u8], least: usize, most: usize) -> bool {
        let mut inside = TOPS;
        if least >= 8 {
            let last = input.len() - 8;
            for word in 0..most.div_ceil(8) {
                let at = last.min(8 * word);
                inside &= self
                    .inside(input, |bytes, from| u64::from_le_bytes(*array_at(bytes, from + at)));
            }
        } else {
            let last = input.len() - 4;
            for word in 0..most.div_ceil(8) {
                let halves = [last.min(8 * word), last.min(8 * word + 4)];
                inside &= self.inside(input, |bytes, from| {
                    let half = |at| u64::from(u32::from_le_bytes(*array_at(bytes, from + at)));
                    half(halves[0]) | half(halves[1]) << 32
                });
            }
        }
        inside == TOPS
    }

    /// A top bit for each byte that is in its place's class. `word` picks the same eight places
    /// from the input and from each row of addends.
    #[specialize]
    fn inside(&self, input: &[u8], word: impl Fn(&[u8], usize) -> u64) -> u64 {
        let (bytes, mut inside) = (word(input, 0), 0);
        unrolled!(RANGE in [0, 1, 2, 3, 4, 5] => if RANGE < self.ranges {
            let low = word(self.addends, 2 * RANGE * self.width);
            let high = word(self.addends, (2 * RANGE + 1) * self.width);
            inside |= bytes.wrapping_add(low) & !bytes.wrapping_add(high);
        });
        inside & !bytes
    }
}
