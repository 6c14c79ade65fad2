//! How far a run can read without finding a match.

use super::{Dfa, StateId};
use crate::alphabet::Symbol;

/// The strongly connected components of a graph, each after all that it leads to. `edges` gives the
/// successors of a node, and only what `roots` reach is looked at. This is Tarjan's algorithm.
pub(crate) fn components(
    nodes: usize,
    roots: &[usize],
    edges: &dyn Fn(usize) -> Vec<usize>,
) -> Vec<Vec<usize>> {
    const DONE: usize = usize::MAX;
    // Each node's lowest known place on `open`, from 1.
    let (mut low, mut open, mut found) = (vec![0; nodes], Vec::new(), Vec::new());
    let mut path: Vec<(usize, usize, Vec<usize>)> = Vec::new();
    for &root in roots {
        let mut next = Some(root).filter(|&root| low[root] == 0);
        loop {
            if let Some(node) = next.take() {
                open.push(node);
                low[node] = open.len();
                path.push((node, open.len(), edges(node)));
            }
            let Some((node, place, successors)) = path.last_mut() else { break };
            match successors.last() {
                Some(&to) if low[to] == 0 => next = Some(to),
                Some(&to) => {
                    low[*node] = low[*node].min(low[to]);
                    successors.pop();
                }
                None => {
                    if low[*node] == *place {
                        let component = open.split_off(*place - 1);
                        component.iter().for_each(|&member| low[member] = DONE);
                        found.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    found
}

/// What a run can do from some states, while it meets no label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stretch {
    /// The most states that it can pass. A longer run has gone round a cycle.
    pub(crate) states: usize,
    /// The most symbols on the way that may start another attempt, if there is a most.
    pub(crate) restarts: Option<usize>,
}

impl Dfa {
    /// The longest stretch without a label after one of `roots`. `starts` tells the symbols with
    /// which another attempt may start.
    pub(crate) fn stretch(&self, roots: &[StateId], starts: &dyn Fn(Symbol) -> bool) -> Stretch {
        let starts = Vec::from_iter((0..self.symbols).map(|symbol| starts(Symbol::new(symbol))));
        let moves = |state: usize| {
            let row = self.row(StateId::new(state)).iter().zip(&starts);
            row.filter(|(to, _)| to.0 != 0 && !self.accepts(**to))
                .map(|(to, &starts)| (to.index(), starts))
        };
        let successors = |state| {
            let mut targets = Vec::from_iter(moves(state).map(|step| step.0));
            targets.dedup();
            targets
        };
        let roots = Vec::from_iter(roots.iter().map(|root| root.index()));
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
