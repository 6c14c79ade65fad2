//! Deterministic automata as plain tables, and the ways to build and examine them.
//!
//! The loops over all states or transitions are plain ones over slices, which are quick
//! unoptimised.

pub(crate) mod cycles;
pub mod dtran;
mod matching;
pub mod minimize;
mod next_set;
pub(crate) mod spell;
pub(crate) mod tagged;
#[cfg(feature = "thompson")]
pub mod thompson;
pub mod witness;

use std::cmp::Reverse;

use crate::alphabet::look::Kind;
use crate::alphabet::{Alphabet, Symbol};
use crate::numbering::Numbering;
use crate::syntax::tree::Rule;

index_type! {
    /// A row of a transition table.
    StateId
}

impl StateId {
    /// The state that matches nothing more. Every [`Dfa`] has it.
    pub const DEAD: Self = Self(0);
}

/// A DFA whose states may each name a rule that matched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    /// The length of a row.
    pub symbols: usize,
    /// The transitions, row by row.
    pub next: Vec<StateId>,
    /// The rule that each state accepts.
    pub labels: Vec<Option<Rule>>,
    /// The state in which a run starts.
    pub start: StateId,
}

impl Dfa {
    /// A table with no rows yet.
    pub(crate) fn new(symbols: usize) -> Self {
        Self { symbols, next: Vec::new(), labels: Vec::new(), start: StateId::DEAD }
    }

    /// Adds a state.
    pub(crate) fn push(&mut self, row: &[StateId], label: Option<Rule>) -> StateId {
        self.next.extend_from_slice(row);
        self.labels.push(label);
        StateId::new(self.len() - 1)
    }

    /// Adds a state from which every transition is dead.
    pub(crate) fn push_last(&mut self, label: Option<Rule>) {
        self.labels.push(label);
        self.next.resize(self.len() * self.symbols, StateId::DEAD);
    }

    /// Sets the start, given the state to start in for each kind behind. If those differ, it adds
    /// a state that picks among them by the symbol behind, and returns true.
    pub(crate) fn set_start(&mut self, alphabet: &Alphabet, by_kind: &[StateId]) -> bool {
        self.start = by_kind[0];
        let looks_behind = by_kind.iter().any(|&state| state != self.start);
        if looks_behind {
            let edges = std::iter::repeat_n(Kind::Edge, self.symbols - alphabet.len());
            let kinds = alphabet.sides.iter().map(|sides| sides.behind).chain(edges);
            let row: Vec<_> = kinds.map(|kind| by_kind[kind as usize]).collect();
            self.start = self.push(&row, None);
        }
        looks_behind
    }

    /// The number of states, the dead one included.
    #[expect(clippy::len_without_is_empty, reason = "there is always the dead state")]
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    /// The number of states as the textbook counts them, without the dead one.
    pub fn state_count(&self) -> usize {
        self.len() - 1
    }

    /// All states, the dead one first.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + use<> {
        (0..self.len()).map(StateId::new)
    }

    /// The states that are `wanted`, in order.
    pub(crate) fn states_where(&self, wanted: &dyn Fn(StateId) -> bool) -> Vec<StateId> {
        let mut states = Vec::new();
        let (mut state, end) = (StateId::DEAD, StateId::new(self.len()));
        while state.0 < end.0 {
            if wanted(state) {
                states.push(state);
            }
            state.0 += 1;
        }
        states
    }

    /// The states that accept, in order.
    pub(crate) fn accepting(&self) -> Vec<StateId> {
        let labels = self.labels.as_slice();
        self.states_where(&|state| labels[state.index()].is_some())
    }

    /// The transitions from one state.
    #[inline(always)]
    pub fn row(&self, state: StateId) -> &[StateId] {
        let start = state.index() * self.symbols;
        &self.next[start..start + self.symbols]
    }

    /// The states in which a run may begin. If the DFA `looks_behind`, those are the states after
    /// the symbol before the starting point.
    pub(crate) fn starts(&self, looks_behind: bool) -> &[StateId] {
        if looks_behind { self.row(self.start) } else { std::slice::from_ref(&self.start) }
    }

    /// One transition.
    #[inline(always)]
    pub fn next(&self, state: StateId, symbol: Symbol) -> StateId {
        self.next[state.index() * self.symbols + symbol.index()]
    }

    /// Whether `state` accepts some rule.
    pub fn accepts(&self, state: StateId) -> bool {
        self.labels[state.index()].is_some()
    }

    /// Whether every transition from `state` is dead.
    pub fn is_last(&self, state: StateId) -> bool {
        self.row(state).iter().all(|target| target.0 == 0)
    }

    /// The live state to which most of `symbols` lead from `state`; the lowest of several.
    pub(crate) fn commonest_target(&self, state: StateId, symbols: &[Symbol]) -> Option<StateId> {
        let targets = symbols.iter().map(|&symbol| self.next(state, symbol));
        let mut live: Vec<StateId> = targets.filter(|&target| target != StateId::DEAD).collect();
        live.sort();
        live.chunk_by(StateId::eq).min_by_key(|run| Reverse(run.len())).map(|run| run[0])
    }

    /// The states that can be reached from `roots`, in breadth-first order, without the dead one.
    pub fn reachable(&self, roots: &[StateId]) -> Vec<StateId> {
        let seen = &mut vec![false; self.len()][..];
        seen[StateId::DEAD.index()] = true;
        let (mut order, mut done, mut targets) = (Vec::new(), 0, roots);
        loop {
            while let [target, rest @ ..] = targets {
                if !seen[target.index()] {
                    seen[target.index()] = true;
                    order.push(*target);
                }
                targets = rest;
            }
            let Some(&state) = order.get(done) else { return order };
            (targets, done) = (self.row(state), done + 1);
        }
    }

    /// The DFA of the states `kept`, in that order. `renamed` has the new number of each old state.
    pub(crate) fn rebuilt(&self, kept: &[StateId], renamed: &[StateId]) -> Self {
        let mut next = Vec::with_capacity(kept.len() * self.symbols);
        for &state in kept {
            next.extend_from_slice(self.row(state));
        }
        let mut targets = &mut next[..];
        while let [target, rest @ ..] = targets {
            *target = renamed[target.index()];
            targets = rest;
        }
        let labels = kept.iter().map(|state| self.labels[state.index()]).collect();
        Self { symbols: self.symbols, next, labels, start: renamed[self.start.index()] }
    }

    /// Renumbers the states by rising rank, so that a kernel can tell kinds of state apart with
    /// one comparison. The dead state stays first. Also returns the ranks in the new order.
    pub(crate) fn sorted<R: Ord + Copy>(&self, ranks: &[R]) -> (Self, Vec<R>) {
        let mut order: Vec<_> = self.states().collect();
        order[1..].sort_by_key(|state| ranks[state.index()]);
        let ranks = order.iter().map(|state| ranks[state.index()]).collect();
        let mut renamed = vec![StateId::DEAD; self.len()];
        for (new, old) in order.iter().enumerate() {
            renamed[old.index()] = StateId::new(new);
        }
        (self.rebuilt(&order, &renamed), ranks)
    }

    /// Joins the symbols whose columns are equal. A column that is all dead comes last, where a
    /// table can leave it out.
    pub fn merge_symbols(&self, alphabet: &Alphabet) -> (Self, Alphabet) {
        let (states, old_next) = (self.len(), &self.next[..]);
        let (mut columns, mut dead) = (Numbering::<[u32]>::default(), Vec::new());
        let column = &mut vec![0; states][..];
        // The old symbol whose column each new one has.
        let mut kept = Vec::new();
        let mut renamed = vec![Symbol(0); self.symbols];
        for (old, new) in renamed.iter_mut().enumerate() {
            let (mut state, mut is_dead) = (0, true);
            while state < states {
                column[state] = old_next[state * self.symbols + old].0;
                is_dead &= column[state] == 0;
                state += 1;
            }
            if is_dead {
                dead.push(old);
                continue;
            }
            *new = Symbol::new(columns.number(column));
            if new.index() == kept.len() {
                kept.push(old);
            }
        }
        dead.iter().for_each(|&old| renamed[old] = Symbol::new(kept.len()));
        kept.extend(dead.first());
        let symbols = kept.len();
        let mut next = Vec::with_capacity(states * symbols);
        for row in old_next.chunks_exact(self.symbols) {
            for &old in &kept {
                next.push(row[old]);
            }
        }
        let merged = Self { symbols, next, labels: self.labels.clone(), start: self.start };
        (merged, alphabet.renamed(&renamed, symbols))
    }
}
