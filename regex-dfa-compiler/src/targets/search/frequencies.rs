//! A guess at how common each byte is in the haystack.

use std::cell::Cell;

use super::bytes::{ByteBits, ClassBytes};
use crate::positions::followpos::Followpos;
use crate::syntax::class::Class;
use crate::syntax::tree::Leaf;

/// The lower-case letters, from the commonest in English text.
const LETTERS: &[u8] = b"etaoinshrdlcumwfgypbvkjxqz";
/// The lower-case letters from the commonest in Russian text. Each is two bytes, of which only the second tells much.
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
            // Few kinds of text have much use for these.
            b'%' | b'$' | b'&' | b'@' | b'^' | b'~' | b'`' => 0.0005,
            b'!'..=b'~' => 0.002,
            0x80..=0xBF => 0.004,
            // Mostly the odd forms that `(?i)` lets in.
            0xE1 => 0.01,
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

/// How often a pattern must have one letter, for the haystack to be taken to have much of it too.
const OFTEN: usize = 5;

/// The most classes of a pattern that has few letters.
const FEW: usize = 16;

/// The frequencies that the bytes of the haystack are taken to have, given the pattern.
pub(super) struct ByteFrequencies {
    shares: [f64; 256],
    /// For each hash, the last set that had it and its share. The same few sets are weighed many times.
    recent: [Cell<(ByteBits, f64)>; 256],
    /// Whether the pattern asks for letters beyond ASCII. If not, those are taken to be rare.
    pub(super) is_foreign: bool,
    /// Whether the pattern has few letters, each many times, as one for DNA does. The haystack is then taken to have those and little else.
    pub(super) has_few_letters: bool,
}

impl ByteFrequencies {
    pub(super) fn new(followpos: &Followpos, classes: &[Class]) -> Self {
        let mut uses = vec![0; classes.len()];
        for leaf in &followpos.leaves {
            if let Leaf::Class(class) = leaf {
                uses[class.index()] += 1;
            }
        }
        // A pattern of few letters, as for DNA, tells of a haystack of few.
        let mut shares = SHARES;
        for (class, &uses) in
            classes.iter().zip(&uses).filter(|found| *found.1 >= OFTEN && classes.len() <= FEW)
        {
            if let [(letter @ ..0x80, last)] = class.ranges[..] {
                let share = &mut shares[letter as usize];
                *share = share.max(if letter == last {
                    0.7 * uses as f64 / followpos.leaves.len() as f64
                } else {
                    0.0
                });
            }
        }
        let excess = || shares.iter().zip(&SHARES).map(|(share, usual)| share - usual).sum::<f64>();
        Self {
            shares,
            recent: [const { Cell::new((ByteBits::NONE, 0.0)) }; 256],
            has_few_letters: shares != SHARES && excess() > 0.25,
            is_foreign: classes.iter().any(|class| class.is_wide() && class.ranges[0].0 >= 0x80),
        }
    }

    /// The chance that a byte is in `set`.
    pub(super) fn share(&self, set: ByteBits) -> f64 {
        let recent = &self.recent[set.hash() as usize];
        let (known, share) = recent.get();
        if known == set {
            return share;
        }
        let counted =
            if set.ascii() == ByteBits::NONE || self.is_foreign { set } else { set.ascii() };
        let uncounted = if counted == set { 0.0 } else { 0.002 };
        let share = counted.add_weights(uncounted, &self.shares).min(1.0);
        recent.set((set, share));
        share
    }

    /// The chance that a member of a class starts at some place.
    pub(super) fn share_of_class(&self, own_bytes: &ClassBytes) -> f64 {
        let rarest =
            |bytes: &Vec<ByteBits>| bytes.iter().map(|&set| self.share(set)).fold(1.0, f64::min);
        own_bytes.lengths().iter().take(if self.is_foreign { 4 } else { 1 }).map(rarest).sum()
    }
}
