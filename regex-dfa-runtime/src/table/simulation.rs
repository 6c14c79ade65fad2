//! The position automaton, run directly, for patterns whose DFA would be too large.
//!
//! A *thread* is a position that has just matched, with the slots of its path. The threads are kept
//! in order of priority, at most one for each position, so a step follows each edge at most once.

use regex_dfa_macro::specialize;

use super::{Alphabet, Cells, Reader, Scan, Step, UNSET, Until, byte_at};

/// The positions for which a word of the scratch has a bit, whatever the width of `usize`.
const BITS: usize = 16;

/// `positions`, `per_pass` and `stride` in two bytes each, a section each of `kinds`, `members` and
/// `guards`, then `leaves`, `sets`, `edges` and `tags`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Simulation<'a> {
    positions: usize,
    /// How many slots a thread carries. More take several passes.
    pub(crate) per_pass: usize,
    stride: usize,
    /// For each symbol, its kind when behind × 16 + its kind when ahead. The edge's kind is zero.
    kinds: &'a [u8],
    /// For each class, `stride` bytes with a bit for each symbol.
    members: &'a [u8],
    /// For each guard, eight bytes: for each kind behind, a bit for each kind ahead.
    guards: &'a [u8],
    /// For each position, twice its class, or twice its rule and one.
    leaves: Cells<'a>,
    /// The first edge and the end of each position's followpos, and then of firstpos.
    sets: Cells<'a>,
    /// A position, a guard and a set of tags for each edge.
    edges: Cells<'a>,
    /// For each set of tags but the empty one, an earlier set and one more slot.
    tags: Cells<'a>,
}

/// What one run is to find.
#[derive(Clone, Copy)]
pub(crate) struct Pass {
    /// Whether the match must start where the run does.
    pub(crate) anchored: bool,
    pub(crate) until: Until,
    /// The first of the slots that it tracks.
    pub(crate) first_slot: usize,
    /// How many slots open the scratch.
    pub(crate) slots: usize,
}

impl<'a> Simulation<'a> {
    pub(crate) const fn new(section: &'a [u8]) -> Self {
        let mut table = Reader(section);
        Self {
            positions: table.cell(2),
            per_pass: table.cell(2),
            stride: table.cell(2),
            kinds: table.section(),
            members: table.section(),
            guards: table.section(),
            leaves: table.numbers(),
            sets: table.numbers(),
            edges: table.numbers(),
            tags: table.numbers(),
        }
    }

    /// Runs from `start`. `scratch` holds the slots of the match, a bit for each position that is
    /// set while it has no thread, and two lists of threads. It must come unset.
    #[specialize]
    pub(crate) fn run(
        &self,
        alphabet: &Alphabet,
        input: &[u8],
        start: usize,
        pass: Pass,
        scratch: &mut [usize],
    ) -> Scan {
        let (mut at, mut scan, size) = (start, Scan::nothing(start), 1 + self.per_pass);
        let (slots, rest) = split(scratch, pass.slots);
        let (vacant, lists) = split(rest, self.positions.div_ceil(BITS));
        let (mut current, mut next) = split(lists, self.positions.wrapping_mul(size));
        let kinds = |step: Option<Step>| step.map_or(0, |step| byte_at(self.kinds, step.symbol));
        let (mut behind, mut len) = (kinds(alphabet.backward(input, at)) >> 4, 0);
        loop {
            let step = alphabet.forward(input, at);
            let (may_start, mut added) = (scan.label == 0 && (!pass.anchored || at == start), 0);
            'threads: for index in 0..len + usize::from(may_start) {
                let thread = current.get(index * size..(index + 1) * size).filter(|_| index < len);
                let (from, inherited) =
                    thread.and_then(<[usize]>::split_first).unwrap_or((&self.positions, &[]));
                for edge in
                    self.sets.get(from.wrapping_mul(2))..self.sets.get(from.wrapping_mul(2) | 1)
                {
                    let [to, guard, tags] = [0, 1, 2]
                        .map(|field| self.edges.get(edge.wrapping_mul(3).wrapping_add(field)));
                    let allowed = byte_at(self.guards, guard.wrapping_mul(8) | usize::from(behind));
                    if allowed >> (kinds(step) & 7) & 1 == 0 {
                        continue;
                    }
                    let leaf = self.leaves.get(to);
                    if leaf & 1 != 0 {
                        let (slots, _) = split(split(slots, pass.first_slot).1, self.per_pass);
                        self.fill(slots, inherited, tags, pass, at);
                        (scan.label, scan.end) = (leaf / 2 + 1, at);
                        break 'threads;
                    }
                    let word =
                        vacant.get_mut(to / BITS).filter(|word| **word >> (to % BITS) & 1 != 0);
                    let room = next.get_mut(added * size..(added + 1) * size);
                    if let (true, Some(word), Some([position, slots @ ..])) =
                        (self.takes(leaf / 2, step), word, room)
                    {
                        (*word, *position, added) = (*word ^ 1 << (to % BITS), to, added + 1);
                        self.fill(slots, inherited, tags, pass, at);
                    }
                }
            }
            for index in 0..added {
                if let Some(word) = next.get(index * size).and_then(|to| vacant.get_mut(to / BITS))
                {
                    *word = UNSET;
                }
            }
            let is_over = if scan.label == 0 {
                added == 0 && pass.anchored
            } else {
                added == 0 || pass.until == Until::First
            };
            let Some(unit) = step.filter(|_| !is_over) else { return Scan { stop: at, ..scan } };
            (current, next, len) = (next, current, added);
            (behind, at) = (kinds(step) >> 4, at + unit.len);
        }
    }

    #[inline(always)]
    fn takes(&self, class: usize, step: Option<Step>) -> bool {
        step.is_some_and(|Step { symbol, .. }| {
            byte_at(self.members, class.wrapping_mul(self.stride).wrapping_add(symbol / 8))
                >> (symbol % 8)
                & 1
                != 0
        })
    }

    /// Gives a thread the slots that it inherits, which are none if it starts here, and its tags.
    #[inline(always)]
    fn fill(
        &self,
        slots: &mut [usize],
        inherited: &[usize],
        mut tags: usize,
        pass: Pass,
        at: usize,
    ) {
        for (index, slot) in slots.iter_mut().enumerate() {
            let fresh = if pass.first_slot + index == 0 { at } else { UNSET };
            *slot = inherited.get(index).copied().unwrap_or(fresh);
        }
        while let Some(link) = tags.checked_sub(1) {
            let [rest, slot] = [0, 1].map(|field| self.tags.get(link.wrapping_mul(2) | field));
            if let Some(slot) = slots.get_mut(slot.wrapping_sub(pass.first_slot)) {
                *slot = at;
            }
            tags = rest.min(link);
        }
    }
}

#[inline(always)]
fn split(words: &mut [usize], at: usize) -> (&mut [usize], &mut [usize]) {
    words.split_at_mut_checked(at.min(words.len())).unwrap_or_default()
}
