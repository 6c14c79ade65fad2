//! The position automaton as sets of bits.

use regex_dfa_format::automata::{self as layout, Bits, Jump, Masks, Parallel, Positions};

use super::positions::{NfaTable, check_size, source};
use super::{Cost, Table};
use crate::alphabet::Alphabet;
use crate::alphabet::look::Guard;
use crate::limits::MAX_PARALLEL;
use crate::numbering::Numbering;
use crate::positions::followpos::Followpos;
use crate::syntax::tree::{Leaf, Rule};
use crate::write::{self, GuardedJump, PositionsSource, encode_words, width_for};
use crate::{Error, Target};

/// Some bits of one word to which a bit jumps, all under one guard.
#[derive(Clone, Copy, Hash)]
struct Landing {
    word: usize,
    bits: u64,
    guard: u64,
}

/// The edges from one bit that are jumps.
type Targets = Vec<Landing>;

fn set_bit(words: &mut [u64], bit: usize) {
    words[bit / 64] |= 1 << (bit % 64);
}

fn add_target(targets: &mut Targets, bit: usize, guard: Guard) {
    let (word, guard) = (bit / 64, if guard == Guard::ALWAYS { u64::MAX } else { guard.0 });
    // A set's edges mostly rise, so only the last few words are worth a look.
    let bits = 1 << (bit % 64);
    match targets.iter_mut().rev().take(4).find(|known| (known.word, known.guard) == (word, guard))
    {
        Some(known) => known.bits |= bits,
        None => targets.push(Landing { word, bits, guard }),
    }
}

/// The jumps of each class, given the targets of each bit.
fn jumps(targets: &[Targets]) -> Vec<GuardedJump> {
    let mut jumps = Vec::new();
    for (word, sixty_four) in targets.chunks(64).enumerate() {
        let (mut numbering, mut classes) = (Numbering::default(), Vec::new());
        for (bit, targets) in sixty_four.iter().enumerate().filter(|found| !found.1.is_empty()) {
            let class = numbering.number(targets);
            if class == classes.len() {
                classes.push((targets, 0));
            }
            classes[class].1 |= 1 << bit;
        }
        for (targets, bits) in classes {
            jumps.extend(targets.iter().enumerate().map(|(index, target)| {
                let (from, to) =
                    (Bits { word, bits }, Bits { word: target.word, bits: target.bits });
                (Jump { from, to, is_last: index + 1 == targets.len() }, target.guard)
            }));
        }
    }
    jumps
}

/// The edges in order of priority, for the walk along a match.
fn in_order(followpos: &Followpos, alphabet: &Alphabet, has_tags: bool) -> PositionsSource {
    let mut source = source(followpos, alphabet, has_tags);
    // The masks say which symbols a position takes, so one empty class does for all.
    source.classes = vec![Vec::new()];
    for leaf in &mut source.leaves {
        if let layout::Leaf::Class(class) = leaf {
            *class = 0;
        }
    }

    // Each copy of `x` in `x{1,100}y` leads to the next copy and to `y`. With one number for "the next", they
    // all share one set. That number must not make every edge wider.
    let next = source.leaves.len();
    if width_for(next) > width_for(next.saturating_sub(1)) {
        return source;
    }
    let (mut numbering, mut owners) = (Numbering::default(), Vec::new());
    for (position, set) in source.sets.iter().enumerate() {
        match numbering.number(set) {
            fresh if fresh == owners.len() => owners.push(Some(position)),
            shared => owners[shared] = None,
        }
    }
    for position in owners.into_iter().flatten().filter(|&position| position < next) {
        for edge in source.sets[position].iter_mut().filter(|edge| edge.to == position + 1) {
            edge.to = next;
        }
    }
    source
}

impl NfaTable {
    /// The words in a set of bits for so many `positions`.
    pub(crate) fn set_words(positions: usize) -> usize {
        (positions + 1).div_ceil(64)
    }

    /// The words of stack that a search takes whose sets have `words`.
    pub(crate) fn stack_words(words: usize, target: Target) -> usize {
        Parallel::stack_bytes(words, target.word_bytes()) / target.word_bytes()
    }

    /// A bit for each position that leads to a cycle, up to the last of them.
    pub(crate) fn cyclic_bits(followpos: &Followpos) -> Vec<u8> {
        let byte = |eight: &[bool]| eight.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit));
        let mut bits: Vec<u8> = followpos.cyclic().chunks(8).map(byte).collect();
        bits.truncate(bits.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1));
        bits
    }

    /// The set of the positions that are marked, as it is stored.
    pub(crate) fn set_of(marks: &[bool]) -> Vec<u8> {
        let mut words = vec![0; Self::set_words(marks.len())];
        (0..marks.len())
            .filter(|&position| marks[position])
            .for_each(|position| set_bit(&mut words, position + 1));
        encode_words(&words)
    }

    /// The bit-parallel automaton, which fills `slots` slots. Every match has `units` units, if that is known.
    pub(crate) fn parallel(
        followpos: &Followpos,
        alphabet: &Alphabet,
        units: Option<usize>,
        slots: usize,
        target: Target,
    ) -> Result<Self, Error> {
        let positions = followpos.leaves.len();
        check_size(positions, MAX_PARALLEL)?;
        let words = Self::set_words(positions);
        let (mut steps, mut loops, mut stops) = (vec![0; words], vec![0; words], vec![0; words]);
        let mut takes = vec![vec![0; words]; alphabet.len()];
        set_bit(&mut stops, 0);
        for (bit, leaf) in (1..).zip(&followpos.leaves) {
            match leaf {
                Leaf::Class(class) => alphabet.members[class.index()]
                    .iter()
                    .for_each(|symbol| set_bit(&mut takes[symbol.index()], bit)),
                Leaf::End(_) => set_bit(&mut stops, bit),
            }
        }
        let (mut forward, mut backward) =
            (vec![Vec::new(); positions + 1], vec![Vec::new(); positions + 1]);
        for (from, edge) in followpos.edges() {
            let (from, to) = (from.map_or(0, |from| from.index() + 1), edge.to.index() + 1);
            if edge.guard == Guard::ALWAYS && (to == from || to == from + 1) {
                set_bit(if to == from { &mut loops } else { &mut steps }, from);
            } else {
                add_target(&mut forward[from], to, edge.guard);
                add_target(&mut backward[to], from, edge.guard);
            }
        }
        let in_order = write::positions(&in_order(followpos, alphabet, slots > 0), 1);
        let mut in_order = Positions::new(&in_order);
        if !followpos.leaves.iter().any(|leaf| matches!(leaf, Leaf::End(Rule(1..)))) {
            in_order.leaves.bytes = &[];
        }
        let masks: Vec<Masks> = (0..words)
            .map(|word| Masks { steps: steps[word], loops: loops[word], stops: stops[word] })
            .collect();
        let table =
            write::parallel(&masks, &takes, [&jumps(&forward), &jumps(&backward)], units, in_order);
        let stack = Self::stack_words(words, target);
        let cost = Cost { table: table.len(), code: 6000, work: 90, words: slots + stack };
        Ok(Self { table: Table::named("position automaton as bits", table), cost })
    }
}
