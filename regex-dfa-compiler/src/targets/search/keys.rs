//! The first few bytes of each of many literals, for a hashed filter.

use regex_dfa_format::kernels::Filter;

use super::bytes::Bytes;
use super::text::Text;
use crate::positions::followpos::Followpos;
use crate::syntax::class::Class;
use crate::syntax::tree::{Leaf, Position};

/// The most bytes in a key.
const LONGEST: usize = 8;
/// The most keys into which the classes on one path may turn it.
const MOST_VARIANTS: usize = 40;
/// With fewer strings than this, vectors are quicker.
const FEWEST: usize = 10;
/// How many strings are looked at to guess what passes.
const SAMPLE: usize = 1000;
/// Text is likelier to go on as a word of the pattern does than its letters' shares suggest.
const DEPENDENCE: f64 = 1.7;
/// The bit that tells the cases of ASCII letters apart, in every byte.
const CASE_BITS: u64 = 0x2020_2020_2020_2020;

/// Up to eight bytes, the first lowest.
#[derive(Clone, Copy)]
struct Prefix {
    bytes: u64,
    len: usize,
}

/// A set of keys, one of which each match starts with.
#[derive(Clone, Debug)]
pub(super) struct Keys {
    /// The lengths that a key may have.
    pub(super) lengths: Vec<usize>,
    /// The bits of each byte that do not count.
    ignored: u64,
    keys: Vec<u64>,
}

impl Prefix {
    fn then(self, next: Self) -> Self {
        Self {
            bytes: self.bytes | next.bytes << (8 * self.len),
            len: LONGEST.min(self.len + next.len),
        }
    }
}

/// The distinct members of `class` without the `ignored` bits, if they are few.
fn variants(class: &Class, ignored: u64) -> Option<Vec<Prefix>> {
    let mut found = Vec::<Prefix>::new();
    for unit in class.ranges.iter().flat_map(|&(first, last)| first..=last) {
        let mut bytes = [unit as u8, 0, 0, 0];
        let len =
            if class.is_wide() { char::from_u32(unit)?.encode_utf8(&mut bytes).len() } else { 1 };
        let bytes = u64::from(u32::from_le_bytes(bytes)) & !ignored;
        if found.len() > MOST_VARIANTS {
            return None;
        } else if found.iter().all(|known| known.bytes != bytes) {
            found.push(Prefix { bytes, len });
        }
    }
    Some(found)
}

/// What a match may have from one of `entries`, as far as that is known and up to `longest` bytes. It fails
/// if there are too many ways.
fn prefixes(
    followpos: &Followpos,
    variants: &[Option<Vec<Prefix>>],
    entries: &[Position],
    longest: usize,
) -> Option<Vec<Prefix>> {
    let variants_at = |position: Position| match followpos.leaves[position.index()] {
        Leaf::Class(class) => variants[class.index()].as_deref(),
        Leaf::End(_) => None,
    };
    let (mut found, mut room) = (Vec::new(), 20_000 + 8 * followpos.leaves.len());
    let mut stack =
        Vec::from_iter(entries.iter().map(|&entry| (entry, Prefix { bytes: 0, len: 0 }, 1)));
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

impl Keys {
    /// The best keys in one length, in two and so on, each with a guess at the share of places that pass.
    pub(super) fn all(
        followpos: &Followpos,
        classes: &[Class],
        entries: &[Position],
        text: &Text,
    ) -> Vec<(Self, f64)> {
        let has_both_cases = |class: &Class| {
            class.ranges.len() <= 3
                && (0x41..=0x5A)
                    .any(|letter| class.contains(letter) && class.contains(letter | 0x20))
        };
        let ignored = if classes.iter().any(has_both_cases) { CASE_BITS } else { 0 };
        let variants = Vec::from_iter(classes.iter().map(|class| variants(class, ignored)));
        let prefixes = [LONGEST, 4, 2]
            .into_iter()
            .find_map(|longest| prefixes(followpos, &variants, entries, longest));
        let Some(prefixes) = prefixes.filter(|prefixes| prefixes.len() >= FEWEST) else {
            return Vec::new();
        };

        // For each length of prefix and each length of its key, the share of places that pass.
        let (mut shares, step) =
            ([[0.0; LONGEST + 1]; LONGEST + 1], prefixes.len().div_ceil(SAMPLE));
        let of_byte = Vec::from_iter(
            (0..=0xFF).map(|byte| text.share(Bytes::from_iter([byte, byte | ignored as u8]))),
        );
        for prefix in prefixes.iter().step_by(step) {
            let mut share = step as f64 / DEPENDENCE;
            for len in 1..=prefix.len {
                share *= (DEPENDENCE * of_byte[usize::from(prefix.bytes.to_le_bytes()[len - 1])])
                    .min(1.0);
                shares[prefix.len][len] += share;
            }
        }
        let shortest = prefixes.iter().map(|prefix| prefix.len).min().unwrap_or(1);
        let key_length = |lengths: &[usize], len| {
            lengths.iter().copied().filter(|&key| key <= len).max().unwrap_or(0)
        };
        let passes = |lengths: &[usize]| {
            (shortest..=LONGEST).map(|len| shares[len][key_length(lengths, len)]).sum::<f64>()
        };
        let (mut lengths, mut all) = (vec![shortest], Vec::new());
        while lengths.len() <= Filter::MAX_LENGTHS {
            let masks = Vec::from_iter((0..=LONGEST).map(|len| mask(key_length(&lengths, len), 0)));
            let keys = Self {
                lengths: lengths.clone(),
                ignored,
                keys: prefixes.iter().map(|prefix| prefix.bytes & masks[prefix.len]).collect(),
            };
            let collisions = (lengths.len() * prefixes.len()) as f64 / (8 * keys.size()) as f64;
            all.push((keys, (passes(&lengths) + collisions).min(1.0)));
            let with = |len| [&lengths[..], &[len]].concat();
            let more = (shortest..=LONGEST).filter(|len| !lengths.contains(len)).map(with);
            let Some(best) = more.min_by(|a, b| passes(a).total_cmp(&passes(b))) else { break };
            lengths = best;
        }
        all
    }

    /// How many there are, repeats included.
    pub(super) fn count(&self) -> usize {
        self.keys.len()
    }

    /// The bytes of bits. They stay within a first-level cache until that would be too full.
    fn size(&self) -> usize {
        let (roomy, enough) =
            ((64 * self.keys.len()).min(16 << 10), (4 * self.keys.len()).min(256 << 10));
        roomy.max(enough).next_power_of_two()
    }

    pub(super) fn write(&self) -> Vec<u8> {
        let masks = Vec::from_iter(self.lengths.iter().map(|&len| mask(len, self.ignored)));
        Filter::encode_hashed(&masks, &self.keys, self.size())
    }
}

/// The bits of `len` bytes that count.
fn mask(len: usize, ignored: u64) -> u64 {
    u64::MAX.checked_shr(64 - 8 * len as u32).unwrap_or(0) & !ignored
}
