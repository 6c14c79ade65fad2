//! Patterns with one class for each place, such as dates, UUIDs and hashes: eight bytes at a time.
//!
//! An ASCII byte lies in `low..=high` if adding `0x80 - low` sets its top bit and adding
//! `0x7F - high` does not. Neither sum carries, so one addition serves a whole word.

use regex_dfa_macro::specialize;

use crate::table::{Reader, array_at, byte_at};

const TOPS: u64 = 0x8080_8080_8080_8080;

/// `width`, the number of ranges, a flag for each length up to `width` that says whether it
/// matches, and for each range the two addends of every place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Template<'a> {
    width: usize,
    ranges: usize,
    lengths: &'a [u8],
    addends: &'a [u8],
}

impl<'a> Template<'a> {
    pub(super) const WORD: usize = 8;

    #[specialize]
    pub(super) const fn new(section: &'a [u8]) -> Self {
        let mut table = Reader(section);
        let (width, ranges) = (table.cell(1), table.cell(1));
        Self { width, ranges, lengths: table.take(width + 1), addends: table.0 }
    }

    #[specialize]
    pub(super) fn matches(&self, input: &[u8]) -> bool {
        let last = input.len().saturating_sub(Self::WORD);
        let (mut inside, mut at) = (self.inside(input, last), 0);
        while at < last {
            inside &= self.inside(input, at);
            at += Self::WORD;
        }
        (inside & TOPS == TOPS) & (byte_at(self.lengths, input.len()) != 0)
    }

    /// A top bit for each byte of the word from `at` that is in its place's class.
    #[specialize]
    fn inside(&self, input: &[u8], at: usize) -> u64 {
        let word = |bytes: &[u8], at: usize| match input.len() {
            Self::WORD.. => u64::from_le_bytes(*array_at(bytes, at)),
            len => {
                let half = |at| u64::from(u32::from_le_bytes(*array_at(bytes, at)));
                half(at) << 32 | half((at + len).wrapping_sub(4))
            }
        };
        let (bytes, mut inside) = (word(input, at), 0);
        unrolled!(RANGE in [0, 1, 2, 3, 4, 5] => if RANGE < self.ranges {
            let low = word(self.addends, 2 * RANGE * self.width + at);
            let high = word(self.addends, (2 * RANGE + 1) * self.width + at);
            inside |= bytes.wrapping_add(low) & !bytes.wrapping_add(high);
        });
        inside & !bytes
    }
}
