//! Sets of bytes, and which of them a match has at each offset.

use regex_syntax::utf8::Utf8Sequences;

use crate::lean::{IntoVec, PushAll};
use crate::positions::followpos::Followpos;
use crate::syntax::class::Class;
use crate::syntax::tree::{Leaf, Position};

/// A class with more ranges than this is taken to have the gaps between them too, unless those are wide.
const EXACT_RANGES: usize = 24;

/// A set of bytes, one bit each: those of ASCII, and the others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Bytes([u128; 2]);

impl Bytes {
    pub(super) const ALL: Self = Self([u128::MAX; 2]);

    fn range(first: u8, last: u8) -> Self {
        let below = |end: u32| u128::MAX.checked_shl(end).map_or(u128::MAX, |above| !above);
        let half = |base| {
            below((u32::from(last) + 1).saturating_sub(base))
                & !below(u32::from(first).saturating_sub(base))
        };
        Self([half(0), half(128)])
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    pub(super) fn ascii(self) -> Self {
        Self([self.0[0], 0])
    }

    /// The bytes that have a low nibble and a high nibble that some member has.
    pub(super) fn by_nibbles(self) -> Self {
        let (mut lows, mut highs) = (0, [0_u128; 2]);
        for row in 0..16 {
            let (half, shift) = (row / 8, 16 * (row % 8));
            let bits = self.0[half] >> shift & 0xFFFF;
            lows |= bits;
            highs[half] |= u128::from(bits != 0) << shift;
        }
        Self([lows * highs[0], lows * highs[1]])
    }

    /// The ASCII bytes that have the low nibble of an ASCII member.
    pub(super) fn by_low_nibbles(self) -> Self {
        let lows = (0..8).fold(0, |lows, row| lows | self.0[0] >> (16 * row) & 0xFFFF);
        Self([lows * (u128::MAX / 0xFFFF), 0])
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

impl FromIterator<u8> for Bytes {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::default();
        for byte in bytes {
            set.0[byte as usize / 128] |= 1 << (byte % 128);
        }
        set
    }
}

/// For each length from one to four, the bytes at each offset of a class's members of that length.
#[derive(Clone, Debug, Default)]
pub(super) struct Spelling([Vec<Bytes>; 4]);

impl Spelling {
    pub(super) fn new(class: &Class) -> Self {
        let mut spelling = Self::default();
        let mut add = |bytes: &[Bytes]| {
            let known = &mut spelling.0[bytes.len() - 1];
            known.resize(bytes.len(), Bytes::default());
            known.iter_mut().zip(bytes).for_each(|(known, more)| *known = known.or(*more));
        };
        let mut ranges = class.ranges.clone();
        if class.is_wide() && ranges.len() > EXACT_RANGES {
            // Across so short a gap, characters have nearly the same first byte.
            ranges.dedup_by(|next, range| {
                let is_near = range.1 >= 0x80
                    && next.0 - range.1 < if range.1 < 0x800 { 0x40 } else { 0x1000 };
                range.1 = if is_near { next.1 } else { range.1 };
                is_near
            });
        }
        for (first, last) in ranges {
            // The run of a symbol may take in the surrogates.
            let last = if (0xD800..=0xDFFF).contains(&last) { 0xD7FF } else { last };
            match char::from_u32(first).zip(char::from_u32(last)) {
                Some((first, last)) if class.is_wide() => {
                    for sequence in Utf8Sequences::new(first, last) {
                        add(&sequence
                            .as_slice()
                            .iter()
                            .map(|r| Bytes::range(r.start, r.end))
                            .into_vec());
                    }
                }
                _ => add(&[Bytes::range(first as u8, last as u8)]),
            }
        }
        spelling
    }

    /// The bytes of the members of each length that there is.
    pub(super) fn lengths(&self) -> impl Iterator<Item = &[Bytes]> {
        self.0.iter().map(Vec::as_slice).filter(|bytes| !bytes.is_empty())
    }

    pub(super) fn first(&self) -> Bytes {
        self.0.iter().filter_map(|bytes| bytes.first()).fold(Bytes::default(), |a, b| a.or(*b))
    }
}

/// The bytes that a match may have at each offset from one of `entries`. It stops at `depth`, or
/// where a match may end.
pub(super) fn by_offset(
    followpos: &Followpos,
    spellings: &[Spelling],
    entries: &[Position],
    depth: usize,
) -> Vec<Bytes> {
    /// Past this many positions, the bytes are hardly worth knowing.
    const MAX_WORK: usize = 400;
    let mut bytes = vec![Bytes::default(); depth + 4];
    let mut reached = vec![Vec::<u32>::new(); depth + 4];
    reached[0].push_all(entries.iter().map(|entry| entry.0));
    let mut work = 0;
    for offset in 0..depth {
        let mut here = std::mem::take(&mut reached[offset]);
        here.sort();
        here.dedup();
        for position in here.into_iter().map(Position) {
            let (Leaf::Class(class), true) = (
                followpos.leaves[position.index()],
                work < MAX_WORK * entries.len() + 4 * followpos.leaves.len(),
            ) else {
                return bytes[..offset].to_vec();
            };
            let follow = &followpos.follow[position.index()];
            for member in spellings[class.index()].lengths() {
                bytes[offset..]
                    .iter_mut()
                    .zip(member)
                    .for_each(|(known, more)| *known = known.or(*more));
                reached[offset + member.len()].push_all(follow.iter().map(|edge| edge.to.0));
                work += follow.len();
            }
        }
    }
    bytes[..depth].to_vec()
}

/// The bytes with which a match may end. Those of a character beyond ASCII are not told apart.
pub(super) fn last(followpos: &Followpos, classes: &[Class]) -> Bytes {
    let mut bytes = Bytes::default();
    for (leaf, follow) in followpos.leaves.iter().zip(&followpos.follow) {
        if let (Leaf::Class(class), true) = (leaf, follow.iter().any(|edge| followpos.ends(edge))) {
            for (first, last) in classes[class.index()].rough_bytes() {
                bytes = bytes.or(Bytes::range(first, last));
            }
        }
    }
    bytes
}
