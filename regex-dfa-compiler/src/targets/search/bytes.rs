//! Sets of bytes, how common they are, and which of them a match has at each offset.

use regex_syntax::utf8::Utf8Sequences;

use crate::positions::followpos::Followpos;
use crate::syntax::class::Class;
use crate::syntax::tree::{Leaf, Position};

/// A class with more ranges than this is taken to have every character beyond ASCII.
const EXACT_RANGES: usize = 24;
/// The lower-case letters, from the commonest in English text.
const LETTERS: &[u8] = b"etaoinshrdlcumwfgypbvkjxqz";
/// The same in Russian. Each is two bytes, of which only the second tells much.
const CYRILLIC: &[u8] = "оеаитнсрвлмкдупяыьгзбчйжшхюцщэф".as_bytes();

/// A guess at the share of a haystack that each byte makes up.
const SHARES: [f64; 256] = {
    let mut shares = [0.0; 256];
    let mut byte = 0;
    while byte < 256 {
        shares[byte] = match byte as u8 {
            b' ' => 0.15,
            b'\n' | b'\r' | b',' | b'.' | 0 => 0.015,
            b'0'..=b'9' | b'"' | b'\'' | b'-' | b'_' | b'/' | b':' | b'\t' => 0.006,
            b'!'..=b'~' => 0.002,
            0x80..=0xBF => 0.004,
            0xC2..=0xF4 => 0.25,
            _ => 0.0005,
        };
        byte += 1;
    }
    let (mut rank, mut share) = (0, 0.09);
    while rank < LETTERS.len() {
        shares[LETTERS[rank] as usize] = share;
        shares[LETTERS[rank].to_ascii_uppercase() as usize] = 0.001 + share / 30.0;
        (rank, share) = (rank + 1, share * 0.88);
    }
    (rank, share) = (0, 0.05);
    while rank < CYRILLIC.len() {
        shares[CYRILLIC[rank + 1] as usize] += share;
        (rank, share) = (rank + 2, share * 0.895);
    }
    shares
};

/// A set of bytes, one bit each: those of ASCII, and the others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Bytes([u128; 2]);

impl Bytes {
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

    /// A guess at the chance that a byte of the haystack is a member. Bytes beyond ASCII are taken
    /// to be common only where the pattern asks for nothing else.
    pub(super) fn share(self) -> f64 {
        let [ascii, others] = self.0;
        let counted = if ascii == 0 { self } else { Self([ascii, 0]) };
        let mut share = if others == 0 { 0.0 } else { 0.002 };
        for byte in counted.members() {
            share += SHARES[byte as usize];
        }
        share.min(1.0)
    }
}

impl FromIterator<u8> for Bytes {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::default();
        bytes.into_iter().for_each(|byte| set.0[byte as usize / 128] |= 1 << (byte % 128));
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
            ranges.retain(|range| range.0 < 0x80);
            ranges.push((0x80, char::MAX.into()));
        }
        for (first, last) in ranges {
            match char::from_u32(first).zip(char::from_u32(last)) {
                Some((first, last)) if class.is_wide() => {
                    for sequence in Utf8Sequences::new(first, last) {
                        add(&Vec::from_iter(
                            sequence.as_slice().iter().map(|r| Bytes::range(r.start, r.end)),
                        ));
                    }
                }
                _ => add(&[Bytes::range(first as u8, last as u8)]),
            }
        }
        spelling
    }

    /// A guess at the chance that a member starts at some place.
    pub(super) fn share(&self) -> f64 {
        let rarest = |bytes: &Vec<Bytes>| bytes.iter().map(|set| set.share()).reduce(f64::min);
        // Where ASCII will do, the text is taken to be that.
        rarest(&self.0[0]).unwrap_or_else(|| self.0.iter().filter_map(rarest).sum())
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
    reached[0].extend(entries.iter().map(|entry| entry.0));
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
            for member in spellings[class.index()].0.iter().filter(|member| !member.is_empty()) {
                bytes[offset..]
                    .iter_mut()
                    .zip(member)
                    .for_each(|(known, more)| *known = known.or(*more));
                reached[offset + member.len()].extend(follow.iter().map(|edge| edge.to.0));
                work += follow.len();
            }
        }
    }
    bytes[..depth].to_vec()
}
