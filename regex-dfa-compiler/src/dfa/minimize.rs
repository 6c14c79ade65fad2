//! Hopcroft's minimisation.
//!
//! Start with one block of states for each label. Take a block from the work list; for each
//! symbol, the states that move into it split every block that they fill only in part. The smaller
//! half of each split joins the list, so each transition is looked at O(log n) times.
//!
//! Most transitions lead to the dead state. Leaving those out is sound as long as every first
//! block starts on the list.

use std::ops::Range;

use crate::dfa::{Dfa, StateId};
use crate::lean::{IntoVec, sort_by_rank};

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
    let mut incoming = vec![Vec::new(); dfa.len()];
    for source in dfa.states() {
        for (symbol, target) in dfa.row(source).iter().enumerate() {
            if target.0 != 0 {
                incoming[target.index()].push((symbol as u32, source));
            }
        }
    }
    let mut partition = Partition::by_label(dfa, live_states(dfa, &incoming));
    let mut work: Vec<usize> = (0..partition.blocks.len()).into_vec();
    let (mut sources, mut symbols) = (vec![Vec::new(); dfa.symbols], Vec::new());
    while let Some(splitter) = work.pop() {
        for target in &partition.states[partition.blocks[splitter].clone()] {
            for &(symbol, source) in &incoming[target.index()] {
                if sources[symbol as usize].is_empty() {
                    symbols.push(symbol as usize);
                }
                sources[symbol as usize].push(source);
            }
        }
        while let Some(symbol) = symbols.pop() {
            partition.split(&sources[symbol], &mut work);
            sources[symbol].clear();
        }
    }
    partition.quotient(dfa)
}

/// The states from which some input is accepted.
fn live_states(dfa: &Dfa, incoming: &[Vec<(u32, StateId)>]) -> Vec<StateId> {
    let mut is_live: Vec<bool> = dfa.labels.iter().map(Option::is_some).into_vec();
    let mut stack: Vec<StateId> = dfa.accepting();
    while let Some(state) = stack.pop() {
        for &(_, source) in &incoming[state.index()] {
            if !std::mem::replace(&mut is_live[source.index()], true) {
                stack.push(source);
            }
        }
    }
    dfa.states_where(&|state| is_live[state.index()])
}

struct Partition {
    /// The live states, block by block.
    states: Vec<StateId>,
    blocks: Vec<Range<usize>>,
    /// For each block, how many states at its front the current split has picked.
    picked: Vec<usize>,
    /// For each live state, its index in `states` and its block.
    place: Vec<usize>,
    block_of: Vec<usize>,
}

impl Partition {
    fn by_label(dfa: &Dfa, mut states: Vec<StateId>) -> Self {
        let label = |state: &StateId| dfa.labels[state.index()];
        sort_by_rank(&mut states, |state| label(state).map_or(0, |rule| u64::from(rule.0) + 1));
        let (mut place, mut block_of) = (vec![0; dfa.len()], vec![0; dfa.len()]);
        let (mut blocks, mut end) = (Vec::new(), 0);
        for block in states.chunk_by(|a, b| label(a) == label(b)) {
            for state in block {
                (place[state.index()], block_of[state.index()]) = (end, blocks.len());
                end += 1;
            }
            blocks.push(end - block.len()..end);
        }
        Self { states, picked: vec![0; blocks.len()], blocks, place, block_of }
    }

    /// Parts `sources` from the other states of their blocks, and puts each new block on `work`.
    fn split(&mut self, sources: &[StateId], work: &mut Vec<usize>) {
        for source in sources {
            let block = self.block_of[source.index()];
            let (from, to) =
                (self.place[source.index()], self.blocks[block].start + self.picked[block]);
            self.place[self.states[to].index()] = from;
            self.place[source.index()] = to;
            self.states.swap(from, to);
            self.picked[block] += 1;
        }
        for source in sources {
            let block = self.block_of[source.index()];
            let Range { start, end } = self.blocks[block];
            let middle = start + std::mem::take(&mut self.picked[block]);
            if middle == start || middle == end {
                continue;
            }
            let (front, back) = (start..middle, middle..end);
            let (smaller, larger) =
                if front.len() <= back.len() { (front, back) } else { (back, front) };
            for state in &self.states[smaller.clone()] {
                self.block_of[state.index()] = self.blocks.len();
            }
            work.push(self.blocks.len());
            self.blocks[block] = larger;
            self.blocks.push(smaller);
            self.picked.push(0);
        }
    }

    /// The DFA with one state for each block.
    fn quotient(&self, dfa: &Dfa) -> Minimal {
        // Breadth-first order on the old states meets the blocks in breadth-first order too.
        let mut is_live = vec![false; dfa.len()];
        self.states.iter().for_each(|state| is_live[state.index()] = true);
        let mut kept = vec![StateId::DEAD];
        let mut numbers = vec![None; self.blocks.len()];
        let mut merged_into = vec![StateId::DEAD; dfa.len()];
        for state in dfa.reachable(&[dfa.start]) {
            if is_live[state.index()] {
                merged_into[state.index()] = *numbers[self.block_of[state.index()]]
                    .get_or_insert_with(|| {
                        kept.push(state);
                        StateId::new(kept.len() - 1)
                    });
            }
        }
        Minimal { dfa: dfa.rebuilt(&kept, &merged_into), merged_into }
    }
}
