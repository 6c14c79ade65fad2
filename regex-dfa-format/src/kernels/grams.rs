//! A hashed set of the beginnings of many literals.

use core::ops::Range;

/// A *gram* is the few bytes from some place. Its hash picks a byte of the table, whose bits tell at which
/// offsets of which literals such a gram stands.
///
/// Literals are in three [`Grams::BUCKETS`] by their length, with a bit for each of their first grams. A
/// place passes if, for one bucket, the gram at each offset has its bit.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "validate", derive(PartialEq))]
pub struct Grams<'a> {
    /// The bytes in a gram.
    pub len: usize,
    /// The bits of each byte that do not count.
    pub ignored: u8,
    /// A byte for each hash. The length is a power of two, up to 65,536.
    pub table: &'a [u8],
}

impl Grams<'_> {
    /// The most bytes in a gram.
    pub const MAX_LEN: usize = 4;
    /// The bits of each bucket, from that of offset zero.
    pub const BUCKETS: [Range<usize>; 3] = [0..1, 1..3, 3..8];

    /// The hash of the gram that `bytes` begin with. It is a sum, so that vectors can find many at once.
    #[inline(always)]
    pub fn hash(&self, bytes: [u8; Grams::MAX_LEN]) -> u16 {
        let term = |index: usize, factor: u16| {
            u16::from(bytes[index] | self.ignored).wrapping_mul(if index < self.len {
                factor
            } else {
                0
            })
        };
        term(0, 1)
            .wrapping_add(term(1, 0x9E5B))
            .wrapping_add(term(2, 0x6A8D))
            .wrapping_add(term(3, 0xC397))
    }

    /// Where a hash lies in a table of `size` bytes.
    #[inline(always)]
    pub const fn index(hash: u16, size: usize) -> usize {
        hash as usize & size.wrapping_sub(1)
    }

    /// Whether a place passes, given the table's bytes for the grams from there.
    #[inline(always)]
    pub const fn passes([a, b, c, d, e]: [u8; 5]) -> bool {
        (a | a >> 1 & b >> 2 | a >> 3 & b >> 4 & c >> 5 & d >> 6 & e >> 7) & 1 != 0
    }
}

#[cfg(test)]
#[test]
fn a_place_passes_by_all_the_bits_of_one_bucket() {
    for bucket in Grams::BUCKETS {
        let mut bytes = [0; 5];
        for (offset, bit) in bucket.enumerate() {
            assert!(!Grams::passes(bytes));
            bytes[offset] = 1 << bit;
        }
        assert!(Grams::passes(bytes));
    }
}
