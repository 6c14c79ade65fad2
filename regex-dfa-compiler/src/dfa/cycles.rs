//! How far a run can read without finding a match.

use super::{Dfa, StateId};
use crate::alphabet::{Symbol, Unit};
use crate::graph::components;
use crate::lean::{IntoVec, PushAll};

/// What a run can do from some states, while it meets no label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stretch {
    /// The most states that it can pass. A longer run has gone round a cycle.
    pub(crate) states: usize,
    /// The most symbols on the way that may start another attempt, if there is a most.
    pub(crate) restarts: Option<usize>,
}

impl Stretch {
    /// The least slack, below which it is quicker to read again than to remember.
    const LEAST_SLACK: usize = 16;

    /// The bytes that a run can read in vain without going round a cycle.
    pub(crate) fn slack(&self, unit: Unit) -> usize {
        ((self.states + 1) * if unit == Unit::Char { 4 } else { 1 }).max(Self::LEAST_SLACK)
    }
}

impl Dfa {
    /// If a run from one of `starts` begins beside another that meets no more labels, the most states
    /// that it can pass without a label before the two merge; if there is a most.
    pub(crate) fn merges_within(&self, starts: &[StateId]) -> Option<usize> {
        let live = self.states().filter(|&state| state != StateId::DEAD);
        let mut pairs = vec![(StateId::DEAD, StateId::DEAD)];
        let mut ids = vec![StateId::DEAD; self.len() * self.len()];
        let mut number = |pairs: &mut Vec<_>, (old, new): (StateId, StateId)| {
            let id = &mut ids[old.index() * self.len() + new.index()];
            if id.0 == 0 && old.0 != 0 && new.0 != 0 && old != new {
                *id = StateId::new(pairs.len());
                pairs.push((old, new));
            }
            *id
        };
        live.for_each(|old| starts.iter().for_each(|&new| _ = number(&mut pairs, (old, new))));
        let mut product = Dfa::new(self.symbols);
        while let Some(&(old, new)) = pairs.get(product.len()) {
            for (&old, &new) in self.row(old).iter().zip(self.row(new)) {
                let is_over = new.0 == 0 || self.accepts(old);
                product.next.push(if is_over {
                    StateId::DEAD
                } else {
                    number(&mut pairs, (old, new))
                });
            }
            product.labels.push(self.labels[new.index()]);
        }
        product.stretch(&product.states().into_vec(), &|_| true).restarts
    }

    /// Whether a run that dies with no label shows that every run which starts within it does so too.
    /// One that starts with its last unit is not counted.
    pub(crate) fn fails_for_all(&self, looks_behind: bool) -> bool {
        let (mut seen, mut pairs) = (vec![false; self.len() * self.len()], Vec::new());
        for symbol in (0..self.symbols).map(Symbol::new) {
            let new = if looks_behind { self.next(self.start, symbol) } else { self.start };
            let olds = self
                .states()
                .filter(|&old| !looks_behind || old != self.start)
                .map(|old| self.next(old, symbol));
            pairs.push_all(
                olds.filter(|&old| old.0 != 0 && !self.accepts(old)).map(|old| (old, new, true)),
            );
        }
        let mut is_tried = seen.clone();
        pairs.retain(|pair| {
            !std::mem::replace(&mut is_tried[pair.0.index() * self.len() + pair.1.index()], true)
        });
        while let Some((old, new, is_fresh)) = pairs.pop() {
            for (&old, &new) in self.row(old).iter().zip(self.row(new)) {
                if new.0 == 0 || self.accepts(old) || old.0 == 0 && is_fresh && !self.accepts(new) {
                    continue;
                } else if old.0 == 0 || self.accepts(new) {
                    return false;
                } else if !std::mem::replace(
                    &mut seen[old.index() * self.len() + new.index()],
                    true,
                ) {
                    pairs.push((old, new, false));
                }
            }
        }
        true
    }

    /// The longest stretch without a label after one of `roots`. `starts` tells the symbols with
    /// which another attempt may start.
    pub(crate) fn stretch(&self, roots: &[StateId], starts: &dyn Fn(Symbol) -> bool) -> Stretch {
        let starts = (0..self.symbols).map(|symbol| starts(Symbol::new(symbol))).into_vec();
        let moves = |state: usize| {
            let row = self.row(StateId::new(state)).iter().zip(&starts);
            row.filter(|(to, _)| to.0 != 0 && !self.accepts(**to))
                .map(|(to, &starts)| (to.index(), starts))
        };
        let successors = |state| {
            let mut targets = moves(state).map(|step| step.0).into_vec();
            targets.dedup();
            targets
        };
        let roots = roots.iter().map(|root| root.index()).into_vec();
        let mut known: Vec<Option<(usize, usize)>> = vec![None; self.len()];
        let mut longest = Stretch { states: 0, restarts: Some(0) };
        for component in components(self.len(), &roots, &successors) {
            let (mut states, mut restarts) = (0, 0);
            for (to, starts) in component.iter().flat_map(|&state| moves(state)) {
                match known[to] {
                    Some(after) => {
                        (states, restarts) =
                            (after.0.max(states), (after.1 + usize::from(starts)).max(restarts))
                    }
                    None if starts => longest.restarts = None,
                    None => {}
                }
            }
            states += component.len();
            component.iter().for_each(|&state| known[state] = Some((states, restarts)));
            longest = Stretch {
                states: longest.states.max(states),
                restarts: longest.restarts.map(|most| most.max(restarts)),
            };
        }
        longest
    }
}
