//! Kernels that answer for a short input without the table; see the runtime's `Template`,
//! `Run` and `Words`.

use crate::alphabet::{Symbol, distinct};
use crate::dfa::{Dfa, StateId};
use crate::encode::Table;
use crate::sort::sort_by_rank;
use crate::syntax::class::Class;

/// The longest input that a front is given.
const SHORT: usize = 128;
/// What stands for any length above [`SHORT`].
const LONG: usize = 255;
const MAX_RANGES: usize = 6;
const MAX_WORDS: usize = 128;
const MAX_WORD_LEN: usize = 16;

/// What a DFA accepts when it is given a byte at a time.
pub(super) struct Language<'a> {
    pub(super) dfa: &'a Dfa,
    /// The symbol of each byte that is a unit by itself.
    pub(super) symbols: &'a [Symbol],
}

impl Language<'_> {
    /// The bytes that keep `state` alive, and where they lead.
    fn moves(&self, state: StateId) -> impl Iterator<Item = (u8, StateId)> {
        let targets = self.symbols.iter().map(move |&symbol| self.dfa.next(state, symbol));
        (0..=0xFF).zip(targets).filter(|&(_, target)| target != StateId::DEAD)
    }

    /// Bounds on the lengths that match. They are equal only if they are exact.
    pub(super) fn lengths(&self) -> (usize, usize) {
        let symbols = distinct(self.symbols.iter().copied());
        let (mut layer, mut least) = (vec![self.dfa.start], None);
        // The last layer that each state was in.
        let (mut seen, mut work) = (vec![0; self.dfa.len()], 0);
        for len in 0..=SHORT {
            if layer.iter().any(|&state| self.dfa.accepts(state)) {
                least.get_or_insert(len);
            }
            work += layer.len();
            let loops = layer.iter().any(|&state| {
                state != StateId::DEAD && symbols.iter().any(|&s| self.dfa.next(state, s) == state)
            });
            if loops || work > 4 * self.dfa.len() + SHORT {
                break;
            }
            let mut next = Vec::new();
            for (&state, &symbol) in layer.iter().flat_map(|s| symbols.iter().map(move |y| (s, y)))
            {
                let target = self.dfa.next(state, symbol);
                if target.0 != 0 && std::mem::replace(&mut seen[target.index()], len + 1) <= len {
                    next.push(target);
                }
            }
            if next.is_empty() {
                return (least.unwrap_or(0), len);
            }
            layer = next;
        }
        (0, LONG)
    }

    /// A template for each path of `most` steps, if they have few ASCII ranges between them. There
    /// may be several only if no shorter input matches.
    pub(super) fn template(&self, most: usize) -> Option<Table> {
        let mut paths = vec![(self.dfa.start, Vec::new())];
        let mut lengths = vec![self.dfa.accepts(self.dfa.start).into()];
        let mut widest = 1;
        for _ in 0..most {
            for (state, classes) in std::mem::take(&mut paths) {
                let mut moves: Vec<(u8, StateId)> = self.moves(state).collect();
                sort_by_rank(&mut moves, |step| step.1.0.into());
                for edge in moves.chunk_by(|a, b| a.1 == b.1) {
                    let class = Class::of_bytes(edge.iter().map(|step| step.0));
                    paths.push((edge[0].1, [&classes[..], &[class]].concat()));
                }
            }
            widest = paths.len().max(widest);
            if widest > if lengths.contains(&1) { 1 } else { MAX_RANGES } {
                return None;
            }
            let accepts = self.dfa.accepts(paths.first()?.0);
            if paths.iter().any(|path| self.dfa.accepts(path.0) != accepts) {
                return None;
            }
            lengths.push(accepts.into());
        }
        let all = || paths.iter().flat_map(|path| &path.1);
        let ranges = all().map(|class| class.ranges.len()).max()?;
        if paths.len() * ranges > MAX_RANGES || all().any(|class| class.raw) {
            return None;
        }
        let header = [most, paths.len(), ranges].map(|count| count as u8);
        let mut table: Table = header.into_iter().chain(lengths).collect();
        for (_, classes) in &paths {
            for range in 0..ranges {
                let bounds =
                    classes.iter().map(|class| class.ranges[range.min(class.ranges.len() - 1)]);
                table.bytes.extend(bounds.clone().map(|(low, _)| (0x80 - low) as u8));
                table.bytes.extend(bounds.map(|(_, high)| (0x7F - high) as u8));
            }
        }
        Some(table.named("template"))
    }

    /// The table of a run, if every byte after the first is of one class of a few ranges.
    pub(super) fn run(&self) -> Option<Table> {
        let (dfa, mut firsts) = (self.dfa, [0; 0x100]);
        let mut state = self.moves(dfa.start).next()?.1;
        for (byte, target) in self.moves(dfa.start) {
            if dfa.row(target) != dfa.row(state) {
                return None;
            }
            firsts[usize::from(byte)] = 1;
        }
        let class: Vec<u8> = self.moves(state).map(|step| step.0).collect();
        let ranges = Class::of_bytes(class.iter().copied()).ranges;
        if ranges.len() > MAX_RANGES || !(1..0x100).contains(&class.len()) {
            return None;
        }
        // The shortest inputs are left to the table.
        let mut lengths = vec![0; 2];
        let mut checked = None;
        while lengths.len() <= SHORT {
            let next = dfa.next(state, self.symbols[usize::from(class[0])]);
            let expected = class.iter().map(|&byte| (byte, next)).filter(|_| next != StateId::DEAD);
            if checked.replace(state) != Some(state) && !self.moves(state).eq(expected) {
                return None;
            }
            state = next;
            lengths.push(dfa.accepts(state).into());
        }
        let mut table = Table::default();
        table.section(firsts.into_iter().collect());
        table.section(lengths.into_iter().collect());
        table.bytes.extend(ranges.into_iter().flat_map(|(first, last)| [first as u8, last as u8]));
        Some(table.named("run of one class"))
    }

    /// The hash table, if the language is a few words of up to `most` bytes, none of them empty.
    pub(super) fn words(&self, most: usize) -> Option<Table> {
        if most > MAX_WORD_LEN || self.dfa.accepts(self.dfa.start) {
            return None;
        }
        let (mut keys, mut stack) = (Vec::new(), vec![(self.dfa.start, Vec::new())]);
        // Past this many prefixes there are too many words, or dead ends that need other bytes.
        for _ in 0..MAX_WORDS * MAX_WORD_LEN {
            let Some((state, word)) = stack.pop() else { return perfect_hash(&keys) };
            if self.dfa.accepts(state) {
                keys.push(key(&word, most));
            }
            stack.extend(self.moves(state).map(|(byte, to)| (to, [&word[..], &[byte]].concat())));
            if keys.len() + stack.len() > MAX_WORDS {
                break;
            }
        }
        None
    }
}

/// The runtime's packing of a word.
fn key(word: &[u8], most: usize) -> [u64; 3] {
    let len = word.len();
    let quad = |at: usize| {
        let bytes = word.get(at..).and_then(<[u8]>::first_chunk);
        u64::from(bytes.map_or(0, |&bytes| u32::from_le_bytes(bytes)))
    };
    let pair = |from_start, from_end| quad(from_start) | quad(len.wrapping_sub(from_end)) << 32;
    let few = u32::from_le_bytes([len as u8, word[0], word[len / 2], word[len - 1]]);
    [few.into(), pair(0, 4), if most > 8 { pair(4, 8) } else { 0 }]
}

/// Tries multipliers, in ever larger tables, until no two keys share a slot.
fn perfect_hash(keys: &[[u64; 3]]) -> Option<Table> {
    let mixed = keys.iter().map(|key| key[0] ^ key[1].rotate_left(19) ^ key[2].rotate_left(41));
    let mut multiplier = 0x9E37_79B9_7F4A_7C15_u64;
    for bits in (keys.len().checked_ilog2()? + 1..=12).flat_map(|bits| [bits; 60]) {
        multiplier = multiplier.wrapping_mul(0xD134_2543_DE82_EF95).rotate_left(7) | 1;
        let mut slots = vec![None; 1 << bits];
        let hashes = mixed.clone().map(|mixed| mixed.wrapping_mul(multiplier) >> (64 - bits));
        if (0..).zip(hashes).all(|(number, hash)| slots[hash as usize].replace(number).is_none()) {
            let mut table: Table = multiplier.to_le_bytes().into_iter().collect();
            table.byte(64 - bits as usize);
            table.section(slots.into_iter().map(|number| number.unwrap_or(0)).collect());
            table.bytes.extend(keys.as_flattened().iter().flat_map(|part| part.to_le_bytes()));
            return Some(table.named("packed words"));
        }
    }
    None
}
