//! The first few bytes of each of many literals, for a hashed filter.

use std::ops::Range;

use regex_dfa_format::kernels::Grams;

use super::bytes::ByteBits;
use super::frequencies::ByteFrequencies;
use crate::positions::followpos::Followpos;
use crate::syntax::class::Class;
use crate::syntax::tree::{Leaf, Position};
use crate::write;

/// The most bytes in a key.
const LONGEST: usize = 8;
/// The most keys into which the classes on one path may turn it.
const MOST_VARIANTS: usize = 40;
/// With fewer strings than this, vectors are quicker.
const FEWEST: usize = 10;
/// The most prefixes that may be shorter than a gram.
const MOST_SHORT: usize = 24;
/// ByteFrequencies is likelier to go on as a word of the pattern does than its letters' shares suggest.
const DEPENDENCE: f64 = 1.7;
/// The bit that tells the cases of ASCII letters apart, in every byte.
const CASE_BITS: u64 = 0x2020_2020_2020_2020;

/// Up to eight bytes, the first lowest.
#[derive(Clone, Copy)]
struct Key {
    bytes: u64,
    len: usize,
}

/// The beginnings of many literals, one of which each match starts with.
#[derive(Clone, Debug)]
pub(super) struct GramTable {
    /// The bytes in a gram.
    pub(super) len: usize,
    /// How many beginnings there are.
    pub(super) count: usize,
    ignored: u8,
    table: Vec<u8>,
}

impl Key {
    fn then(self, next: Self) -> Self {
        Self {
            bytes: self.bytes | next.bytes << (8 * self.len),
            len: LONGEST.min(self.len + next.len),
        }
    }
}

/// The distinct members of `class` without the `ignored` bits, if they are few.
fn variants(class: &Class, ignored: u64) -> Option<Vec<Key>> {
    let mut found = Vec::<Key>::new();
    for unit in class
        .ranges
        .iter()
        .flat_map(|&(first, last)| first..=last)
        .filter(|unit| !(0xD800..=0xDFFF).contains(unit))
    {
        let mut bytes = [unit as u8, 0, 0, 0];
        let len =
            if class.is_wide() { char::from_u32(unit)?.encode_utf8(&mut bytes).len() } else { 1 };
        let bytes = u64::from(u32::from_le_bytes(bytes)) & !ignored;
        if found.len() > MOST_VARIANTS {
            return None;
        } else if found.iter().all(|known| known.bytes != bytes) {
            found.push(Key { bytes, len });
        }
    }
    Some(found)
}

/// What a match may have from one of `entries`, as far as that is known and up to `longest` bytes. It fails
/// if there are too many ways.
fn prefixes(
    followpos: &Followpos,
    variants: &[Option<Vec<Key>>],
    entries: &[Position],
    longest: usize,
) -> Option<Vec<Key>> {
    let variants_at = |position: Position| match followpos.leaves[position.index()] {
        Leaf::Class(class) => variants[class.index()].as_deref(),
        Leaf::End(_) => None,
    };
    let (mut found, mut room) = (Vec::new(), 20_000 + 8 * followpos.leaves.len());
    let mut stack: Vec<_> =
        entries.iter().map(|&entry| (entry, Key { bytes: 0, len: 0 }, 1)).collect();
    while let Some((position, prefix, ways)) = stack.pop() {
        let (own, follow) = (variants_at(position)?, &followpos.follow[position.index()]);
        let ways = ways * own.len();
        let goes_on = follow.iter().all(|edge| {
            variants_at(edge.to).is_some_and(|next| ways * next.len() <= MOST_VARIANTS)
        });
        room = room.checked_sub(own.len() * follow.len())?;
        for &variant in own {
            let prefix = prefix.then(variant);
            if goes_on && prefix.len < longest {
                for edge in follow {
                    stack.push((edge.to, prefix, ways));
                }
            } else {
                found.push(prefix);
            }
        }
    }
    Some(found)
}

impl GramTable {
    /// The keys from `entries`, and a guess at the share of places that pass.
    pub(super) fn new(
        followpos: &Followpos,
        classes: &[Class],
        entries: &[Position],
        text: &ByteFrequencies,
    ) -> Option<(Self, f64)> {
        let has_both_cases = |class: &Class| {
            class.ranges.len() <= 3
                && (0x41..=0x5A)
                    .any(|letter| class.contains(letter) && class.contains(letter | 0x20))
        };
        let ignored = if classes.iter().any(has_both_cases) { CASE_BITS } else { 0 };
        let variants: Vec<_> = classes.iter().map(|class| variants(class, ignored)).collect();
        let prefixes = [LONGEST, 4, 2]
            .into_iter()
            .find_map(|longest| prefixes(followpos, &variants, entries, longest));
        let prefixes = prefixes.filter(|prefixes| prefixes.len() >= FEWEST)?;

        // A prefix that is one byte short of a gram stands for all that begin with it.
        let shortest = prefixes.iter().map(|prefix| prefix.len).min()?;
        let short = prefixes.iter().filter(|prefix| prefix.len == shortest).count();
        let len = Grams::MAX_LEN.min(shortest + usize::from(short <= MOST_SHORT));
        let size = (64 * (prefixes.len() + 100 * short * usize::from(shortest < len)))
            .next_power_of_two()
            .clamp(1 << 12, 1 << if prefixes.len() > 5000 { 16 } else { 15 });
        let (grams, mut table) = (Grams { len, ignored: ignored as u8, table: &[] }, vec![0; size]);
        let of_byte: Vec<_> = (0..=0xFF)
            .map(|byte| DEPENDENCE * text.share(ByteBits::from_iter([byte, byte | ignored as u8])))
            .collect();
        let (mut passes, mut seen) = (0.0, 0);
        for prefix in &prefixes {
            let fits = |bucket: &Range<usize>| {
                bucket.start == 0 || bucket.end - bucket.start + len - 1 <= prefix.len
            };
            let (bucket, mut is_new) = (Grams::BUCKETS.into_iter().rfind(fits)?, false);
            let known = prefix.len.min(bucket.len() + len - 1);
            for (offset, bit) in bucket.enumerate() {
                let mut bytes = ((prefix.bytes >> (8 * offset)) as u32).to_le_bytes();
                for last in
                    if prefix.len < len { 0..=0xFF } else { bytes[len - 1]..=bytes[len - 1] }
                {
                    bytes[len - 1] = last;
                    let place = &mut table[Grams::index(grams.hash(bytes), size)];
                    (is_new, *place) = (is_new | (*place >> bit & 1 == 0), *place | 1 << bit);
                }
            }
            if is_new {
                seen += 1;
                passes += prefix.bytes.to_le_bytes()[..known]
                    .iter()
                    .fold(1.0 / DEPENDENCE, |share, &byte| {
                        share * of_byte[usize::from(byte)].min(1.0)
                    });
            }
        }
        let mut filled = [0.0; 8];
        for &byte in table.iter().filter(|&&byte| byte != 0) {
            (0..8).for_each(|bit| filled[bit] += f64::from(byte >> bit & 1) / size as f64);
        }
        passes += Grams::BUCKETS
            .into_iter()
            .map(|bucket| filled[bucket].iter().product::<f64>())
            .sum::<f64>();
        Some((Self { len, count: seen, ignored: ignored as u8, table }, passes.min(1.0)))
    }

    pub(super) fn write(&self) -> Vec<u8> {
        write::hashed_filter(Grams { len: self.len, ignored: self.ignored, table: &self.table })
    }
}
