//! Hopcroft's minimisation.
//!
//! Start with one block of states for each label. Take a block from the work list; for each
//! symbol, the states that move into it split every block that they fill only in part. The smaller
//! half of each split joins the list, so each transition is looked at O(log n) times.
//!
//! Most transitions lead to the dead state. Leaving those out is sound as long as every first
//! block starts on the list.
//!
//! The loops over transitions are plain ones over boxed slices, which are quick unoptimised.

use crate::alphabet::Symbol;
use crate::dfa::{Dfa, StateId};

/// A minimal DFA, numbered breadth-first so that equal languages give equal tables.
#[derive(Debug)]
pub struct Minimal {
    /// The DFA.
    pub dfa: Dfa,
    /// The state that each old state became.
    pub merged_into: Vec<StateId>,
}

/// Merges the states that no input tells apart.
pub fn minimize(dfa: &Dfa) -> Minimal {
    let incoming = Incoming::new(dfa);
    let mut partition = Partition::by_label(dfa, live_states(dfa, &incoming));
    let mut work: Vec<usize> = (0..partition.count).collect();
    // For each symbol, the states that move into the splitter.
    let sources = &mut vec![Vec::new(); dfa.symbols][..];
    let mut symbols = Vec::new();
    while let Some(splitter) = work.pop() {
        if partition.count == partition.states.len() {
            break;
        }
        let Block { mut start, end, .. } = partition.blocks[splitter];
        while start < end {
            let mut transitions = incoming.of(partition.states[start]);
            while let [(symbol, source), rest @ ..] = transitions {
                if !partition.is_alone(*source) {
                    if sources[symbol.index()].is_empty() {
                        symbols.push(*symbol);
                    }
                    sources[symbol.index()].push(*source);
                }
                transitions = rest;
            }
            start += 1;
        }
        while let Some(symbol) = symbols.pop() {
            partition.split(sources[symbol.index()].as_slice(), &mut work);
            sources[symbol.index()].clear();
        }
    }
    partition.quotient(dfa)
}

/// The transitions that do not lead to the dead state, sorted by their targets.
struct Incoming {
    /// The symbol and the source state of each transition.
    transitions: Box<[(Symbol, StateId)]>,
    /// Where the transitions into each state start, and then where the last ones end.
    starts: Box<[usize]>,
}

impl Incoming {
    /// Sorts the transitions of `dfa` by a counting sort.
    fn new(dfa: &Dfa) -> Self {
        let mut starts: Box<[usize]> = vec![0; dfa.len() + 1].into();
        let mut targets = dfa.next.as_slice();
        while let [target, rest @ ..] = targets {
            if target.0 != 0 {
                starts[target.index()] += 1;
            }
            targets = rest;
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut transitions: Box<[_]> = [(Symbol(0), StateId::DEAD)].repeat(total).into();
        let (next, mut index) = (dfa.next.as_slice(), 0);
        while index < next.len() {
            let target = next[index].0 as usize;
            if target != 0 {
                starts[target] -= 1;
                transitions[starts[target]] =
                    (Symbol::new(index % dfa.symbols), StateId::new(index / dfa.symbols));
            }
            index += 1;
        }
        Self { transitions, starts }
    }

    fn of(&self, target: StateId) -> &[(Symbol, StateId)] {
        &self.transitions[self.starts[target.index()]..self.starts[target.index() + 1]]
    }
}

/// The states from which some input is accepted.
fn live_states(dfa: &Dfa, incoming: &Incoming) -> Vec<StateId> {
    let is_live = &mut vec![false; dfa.len()][..];
    let mut live = dfa.accepting();
    live.iter().for_each(|state| is_live[state.index()] = true);
    let mut done = 0;
    while done < live.len() {
        let mut transitions = incoming.of(live[done]);
        while let [(_, source), rest @ ..] = transitions {
            if !is_live[source.index()] {
                is_live[source.index()] = true;
                live.push(*source);
            }
            transitions = rest;
        }
        done += 1;
    }
    live
}

/// A range of [`Partition::states`].
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    /// How many states the current split has moved to the front of the block.
    picked: usize,
}

/// The live states, split into blocks of states that nothing has told apart yet.
struct Partition {
    /// The live states, block by block.
    states: Box<[StateId]>,
    /// `blocks[..count]` are the blocks. There is room for one for each state.
    blocks: Box<[Block]>,
    count: usize,
    /// For each live state, its index in `states`.
    place: Box<[usize]>,
    /// The block of each state, or [`NO_BLOCK`].
    block_of: Box<[usize]>,
}

/// In place of the block of a state that is not live.
const NO_BLOCK: usize = usize::MAX;

impl Partition {
    fn by_label(dfa: &Dfa, mut states: Vec<StateId>) -> Self {
        let labels = dfa.labels.as_slice();
        let rank = |state: &StateId| match labels[state.index()] {
            Some(rule) => rule.0 as u64,
            None => u64::MAX,
        };
        states.sort_by_key(rank);
        let mut partition = Self {
            blocks: [Block { start: 0, end: 0, picked: 0 }].repeat(states.len()).into(),
            states: states.into(),
            count: 0,
            place: vec![0; dfa.len()].into(),
            block_of: [NO_BLOCK].repeat(dfa.len()).into(),
        };
        let mut start = 0;
        for end in 1..partition.states.len() + 1 {
            let states = &partition.states;
            partition.place[states[end - 1].index()] = end - 1;
            if end == states.len() || rank(&states[end]) != rank(&states[start]) {
                partition.add_block(start, end);
                start = end;
            }
        }
        partition
    }

    /// Makes a new block of the states from `start` to `end`.
    fn add_block(&mut self, mut start: usize, end: usize) {
        self.blocks[self.count] = Block { start, end, picked: 0 };
        while start < end {
            self.block_of[self.states[start].index()] = self.count;
            start += 1;
        }
        self.count += 1;
    }

    /// Whether the live `state` has a block to itself, which nothing can split.
    #[inline(always)]
    fn is_alone(&self, state: StateId) -> bool {
        let block = &self.blocks[self.block_of[state.index()]];
        block.end - block.start == 1
    }

    /// Splits each block into its states among `sources` and the others, and puts each new block on
    /// `work`.
    fn split(&mut self, sources: &[StateId], work: &mut Vec<usize>) {
        let mut unpicked = sources;
        while let [source, rest @ ..] = unpicked {
            let block = &mut self.blocks[self.block_of[source.index()]];
            let (from, to) = (self.place[source.index()], block.start + block.picked);
            let displaced = self.states[to];
            (self.states[from], self.place[displaced.index()]) = (displaced, from);
            (self.states[to], self.place[source.index()]) = (*source, to);
            block.picked += 1;
            unpicked = rest;
        }
        let mut picked = sources;
        while let [source, rest @ ..] = picked {
            picked = rest;
            let block = &mut self.blocks[self.block_of[source.index()]];
            let (start, middle, end) = (block.start, block.start + block.picked, block.end);
            block.picked = 0;
            if middle == start || middle == end {
                continue;
            }
            // The smaller half becomes the new block.
            work.push(self.count);
            if middle - start <= end - middle {
                block.start = middle;
                self.add_block(start, middle);
            } else {
                block.end = middle;
                self.add_block(middle, end);
            }
        }
    }

    /// The DFA with one state for each block.
    fn quotient(&self, dfa: &Dfa) -> Minimal {
        // Breadth-first order on the old states meets the blocks in breadth-first order too.
        let mut kept = vec![StateId::DEAD];
        let numbers = &mut [StateId::DEAD].repeat(self.count)[..];
        let mut merged_into = [StateId::DEAD].repeat(dfa.len());
        for &state in &dfa.reachable(&[dfa.start]) {
            let block = self.block_of[state.index()];
            if block == NO_BLOCK {
                continue;
            }
            if numbers[block].0 == 0 {
                numbers[block] = StateId::new(kept.len());
                kept.push(state);
            }
            merged_into[state.index()] = numbers[block];
        }
        Minimal { dfa: dfa.rebuilt(&kept, &merged_into), merged_into }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::tree::Rule;

    #[test]
    fn the_textbooks_states_a_and_c_are_merged() {
        // The subset construction's DFA for `(a|b)*abb`: the dead state, and then A to E.
        let mut dfa = Dfa { start: StateId(1), ..Dfa::new(2) };
        for row in [[0, 0], [2, 3], [2, 4], [2, 3], [2, 5], [2, 3]] {
            dfa.push(&row.map(StateId), (dfa.len() == 5).then_some(Rule(0)));
        }
        let minimal = minimize(&dfa);
        assert_eq!(minimal.merged_into, [0, 1, 2, 1, 3, 4].map(StateId));
        assert_eq!(minimal.dfa.next, [0, 0, 2, 1, 2, 3, 2, 4, 2, 1].map(StateId));
    }

    #[test]
    fn rules_stay_apart_and_a_state_that_cannot_accept_is_dead() {
        let mut dfa = Dfa { start: StateId(1), ..Dfa::new(3) };
        dfa.push_last(None);
        dfa.push(&[2, 3, 4].map(StateId), None);
        [Some(Rule(0)), Some(Rule(1)), None].into_iter().for_each(|label| dfa.push_last(label));
        assert_eq!(minimize(&dfa).merged_into, [0, 1, 2, 3, 0].map(StateId));
    }
}
