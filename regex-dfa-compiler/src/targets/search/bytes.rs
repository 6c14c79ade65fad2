//! Sets of bytes, and which of them a match has at each offset.

use regex_syntax::utf8::Utf8Sequences;

use crate::positions::followpos::{Edge, Followpos};
use crate::syntax::class::Class;
use crate::syntax::tree::{Leaf, Position};

/// A class with more ranges than this is taken to have the gaps between them too, unless those are wide.
const EXACT_RANGES: usize = 24;

/// A set of bytes, one bit each: those of ASCII, and the others.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub(super) struct ByteBits([u128; 2]);

/// The first bit of each *row*, which is the sixteen bytes that have one high nibble.
const ROW_STARTS: u128 = u128::MAX / 0xFFFF;

/// The low nibbles that occur in half a set.
fn low_nibbles(half: u128) -> u128 {
    let four_rows = half | half >> 64;
    let two_rows = four_rows | four_rows >> 32;
    (two_rows | two_rows >> 16) & 0xFFFF
}

/// The first bit of each row of half a set that has a member.
fn occupied_rows(half: u128) -> u128 {
    const LOW_BITS: u128 = 0x7FFF * ROW_STARTS;
    // Any of a row's low bits carries into its top bit.
    (((half & LOW_BITS) + LOW_BITS) | half) >> 15 & ROW_STARTS
}

/// Unoptimised, the derived comparison of arrays is a chain of calls.
impl PartialEq for ByteBits {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.0[0] == other.0[0] && self.0[1] == other.0[1]
    }
}

impl ByteBits {
    pub(super) const NONE: Self = Self([0; 2]);
    pub(super) const ALL: Self = Self([u128::MAX; 2]);

    fn range(first: u8, last: u8) -> Self {
        let below = |end: u32| u128::MAX.checked_shl(end).map_or(u128::MAX, |above| !above);
        let half = |base| {
            below((u32::from(last) + 1).saturating_sub(base))
                & !below(u32::from(first).saturating_sub(base))
        };
        Self([half(0), half(128)])
    }

    #[inline(always)]
    pub(super) fn or(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    pub(super) fn ascii(self) -> Self {
        Self([self.0[0], 0])
    }

    /// The bytes that have a low nibble and a high nibble that some member has.
    pub(super) fn by_nibbles(self) -> Self {
        let lows = low_nibbles(self.0[0] | self.0[1]);
        Self([lows * occupied_rows(self.0[0]), lows * occupied_rows(self.0[1])])
    }

    /// The ASCII bytes that have the low nibble of an ASCII member.
    pub(super) fn by_low_nibbles(self) -> Self {
        Self([low_nibbles(self.0[0]) * ROW_STARTS, 0])
    }

    pub(super) fn count(self) -> u32 {
        self.0[0].count_ones() + self.0[1].count_ones()
    }

    /// A byte that depends on all the members.
    pub(super) fn hash(self) -> u8 {
        const FACTOR: u128 = 0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835;
        ((self.0[0] ^ self.0[1].wrapping_mul(FACTOR)).wrapping_mul(FACTOR) >> 120) as u8
    }

    /// Adds the weight of each member to `sum`, from the lowest.
    pub(super) fn add_weights(self, mut sum: f64, weights: &[f64; 256]) -> f64 {
        let mut quarter = 0;
        while quarter < 4 {
            let mut bits = (self.0[quarter / 2] >> (64 * (quarter % 2))) as u64;
            while bits != 0 {
                sum += weights[64 * quarter + bits.trailing_zeros() as usize];
                bits &= bits - 1;
            }
            quarter += 1;
        }
        sum
    }

    pub(super) fn members(self) -> Vec<u8> {
        let mut members = Vec::new();
        for (base, mut bits) in [(0, self.0[0]), (128, self.0[1])] {
            while bits != 0 {
                members.push(base + bits.trailing_zeros() as u8);
                bits &= bits - 1;
            }
        }
        members
    }
}

impl FromIterator<u8> for ByteBits {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::default();
        for byte in bytes {
            set.0[byte as usize / 128] |= 1 << (byte % 128);
        }
        set
    }
}

/// For each length that a class's members have, from the least, the bytes at each offset of those members.
#[derive(Clone, Debug)]
pub(super) struct ClassBytes(Vec<Vec<ByteBits>>);

impl ClassBytes {
    pub(super) fn new(class: &Class) -> Self {
        let mut own_bytes = Self(vec![Vec::new(); 4]);
        let mut add = |bytes: &[ByteBits]| {
            let known = &mut own_bytes.0[bytes.len() - 1];
            known.resize(bytes.len(), ByteBits::default());
            add_each(known, bytes);
        };
        let is_wide = class.is_wide();
        let is_rough = is_wide && class.ranges.len() > EXACT_RANGES;
        let mut ranges = &class.ranges[..];
        while let [(first, mut last), ref rest @ ..] = *ranges {
            ranges = rest;
            // Across so short a gap, characters have nearly the same first byte.
            while let [next, rest @ ..] = ranges {
                let near = if last < 0x800 { 0x40 } else { 0x1000 };
                if !is_rough || last < 0x80 || next.0 - last >= near {
                    break;
                }
                (last, ranges) = (next.1, rest);
            }
            // The run of a symbol may take in the surrogates.
            let last = if (0xD800..=0xDFFF).contains(&last) { 0xD7FF } else { last };
            match (char::from_u32(first), char::from_u32(last)) {
                (Some(first), Some(last)) if is_wide && !last.is_ascii() => {
                    for sequence in Utf8Sequences::new(first, last) {
                        let bytes = sequence.as_slice().iter();
                        add(&Vec::from_iter(bytes.map(|r| ByteBits::range(r.start, r.end))));
                    }
                }
                _ => add(&[ByteBits::range(first as u8, last as u8)]),
            }
        }
        own_bytes.0.retain(|bytes| !bytes.is_empty());
        own_bytes
    }

    /// The bytes of the members of each length that there is.
    pub(super) fn lengths(&self) -> &[Vec<ByteBits>] {
        &self.0
    }

    pub(super) fn first(&self) -> ByteBits {
        self.0.iter().fold(ByteBits::NONE, |all, bytes| all.or(bytes[0]))
    }
}

/// Adds each set of `more` to the one of `sets` at the same offset.
pub(super) fn add_each(sets: &mut [ByteBits], more: &[ByteBits]) {
    let mut offset = 0;
    while offset < more.len() {
        sets[offset] = sets[offset].or(more[offset]);
        offset += 1;
    }
}

/// The bytes that a match may have at each offset from one of `entries`. It stops at `depth`, or
/// where a match may end. Its inner loop runs for each edge at each offset, and so is a plain one.
pub(super) fn by_offset(
    followpos: &Followpos,
    class_bytes: &[ClassBytes],
    entries: &[Position],
    depth: usize,
) -> Vec<ByteBits> {
    /// Past this many positions, the bytes are hardly worth knowing.
    const MAX_WORK: usize = 400;
    let (leaves, follow) = (&followpos.leaves[..], &followpos.follow[..]);
    let (mut work, most_work) = (0, MAX_WORK * entries.len() + 4 * leaves.len());
    let bytes = &mut vec![ByteBits::NONE; depth + 4][..];
    // For each offset, a bit for each position that may start there.
    let words = leaves.len().div_ceil(64);
    let reached = &mut vec![0_u64; (depth + 4) * words][..];
    for entry in entries {
        reached[entry.index() / 64] |= 1 << (entry.0 % 64);
    }
    // The offset at which the bytes of each class were last added.
    let added_at = &mut vec![usize::MAX; class_bytes.len()][..];
    for index in 0..depth * words {
        let (offset, mut bits) = (index / words, reached[index]);
        while bits != 0 {
            let position = 64 * (index % words) + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            let (Leaf::Class(class), true) = (leaves[position], work < most_work) else {
                return bytes[..offset].to_vec();
            };
            for member in class_bytes[class.index()].lengths() {
                if added_at[class.index()] != offset {
                    add_each(&mut bytes[offset..], member);
                }
                let after = (offset + member.len()) * words;
                let mut edges = follow[position].as_slice();
                work += edges.len();
                while let [Edge { to, .. }, rest @ ..] = edges {
                    reached[after + to.0 as usize / 64] |= 1 << (to.0 % 64);
                    edges = rest;
                }
            }
            added_at[class.index()] = offset;
        }
    }
    bytes[..depth].to_vec()
}

/// The bytes with which a match may start. Those of a character beyond ASCII are not told apart.
pub(super) fn first(followpos: &Followpos, classes: &[Class]) -> ByteBits {
    taken_by(followpos.first.iter().map(|edge| followpos.leaves[edge.to.index()]), classes)
}

/// The bytes with which a match may end. Those of a character beyond ASCII are not told apart.
pub(super) fn last(followpos: &Followpos, classes: &[Class]) -> ByteBits {
    let positions = followpos.leaves.iter().zip(&followpos.follow);
    let last = positions.filter(|(_, follow)| follow.iter().any(|edge| followpos.ends(edge)));
    taken_by(last.map(|(&leaf, _)| leaf), classes)
}

fn taken_by(leaves: impl Iterator<Item = Leaf>, classes: &[Class]) -> ByteBits {
    let mut bytes = ByteBits::NONE;
    for leaf in leaves {
        let Leaf::Class(class) = leaf else { continue };
        for (first, last) in classes[class.index()].rough_bytes() {
            bytes = bytes.or(ByteBits::range(first, last));
        }
    }
    bytes
}

#[test]
fn nibbles_are_those_of_the_members() {
    for members in [&[][..], b"\x00", b"\x0F\xF0", b"az_", b"\x7F\x80\xFF", b"09\xC2"] {
        let set = ByteBits::from_iter(members.iter().copied());
        let shares = |byte: u8, mask: u8| members.iter().any(|member| (member ^ byte) & mask == 0);
        let expected = (0..=0xFF).filter(|&byte| shares(byte, 0x0F) && shares(byte, 0xF0));
        assert_eq!(set.by_nibbles(), expected.collect());
        let expected = (0..0x80).filter(|&byte| shares(byte, 0x8F));
        assert_eq!(set.by_low_nibbles(), expected.collect());
    }
}
