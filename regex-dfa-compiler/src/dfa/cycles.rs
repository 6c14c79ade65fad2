//! How far a run of a DFA can read without finding a match.
//!
//! A search that fails after a long run, and then starts again one unit later, takes quadratic
//! time: `a*b` on `aaaa…` is the classic case. These questions tell the compiler where that cannot
//! happen, and where an iterator needs a memo.
//!
//! The loops over transitions are plain ones over slices, which are quick unoptimised.

use super::{Dfa, StateId};
use crate::alphabet::{Symbol, Unit};
use crate::graph::components;

/// Bounds on a stretch of a run in which no state accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stretch {
    /// The most distinct states in the stretch. A run that is longer has gone round a cycle.
    pub(crate) states: usize,
    /// The most times that the stretch reads a symbol that could start another attempt. It is `None` if such a
    /// symbol lies on a cycle, so that there is no bound.
    pub(crate) restarts: Option<usize>,
}

impl Stretch {
    /// The least slack. Any value keeps an iteration linear; this one spares the memo the short
    /// runs.
    const LEAST_SLACK: usize = 16;

    /// The *slack*: how many bytes a run may read in vain before the memo keeps it. A run that
    /// reads more has gone round a cycle.
    pub(crate) fn slack(&self, unit: Unit) -> usize {
        ((self.states + 1) * if unit == Unit::Char { 4 } else { 1 }).max(Self::LEAST_SLACK)
    }
}

impl Dfa {
    /// Take an old run that will never accept again, and start a new run beside it from one of
    /// `starts`. Returns the most states that the new run can pass without accepting before both
    /// are in the same state or one dies, or `None` if there is no bound. It is worked out on the
    /// product automaton.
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
        product.stretch(&product.states().collect::<Vec<_>>(), &|_| true).restarts
    }

    /// Whether a run that dies without accepting proves that every run which starts inside it fails
    /// too. A search may then go on from the last unit that the run read. That holds for `[a-z]+;`,
    /// but not for `aab`, where the run on `aaa` dies though a match may start at the second `a`.
    pub(crate) fn fails_for_all(&self, looks_behind: bool) -> bool {
        let (states, symbols) = (self.len(), self.symbols);
        let (next, accepts) = (self.next.as_slice(), self.accepts_each());
        // Pairs of the older run's state and the newer one's, and whether the newer has read nothing.
        let mut pairs = Vec::new();
        let is_tried = &mut vec![false; states * states][..];
        let (start, mut index) = (self.start.index(), 0);
        while index < next.len() {
            let old = next[index].index();
            if old != 0 && !accepts[old] && !(looks_behind && index / symbols == start) {
                let new = if looks_behind {
                    next[start * symbols + index % symbols].index()
                } else {
                    start
                };
                if !is_tried[old * states + new] {
                    is_tried[old * states + new] = true;
                    pairs.push((old, new, true));
                }
            }
            index += 1;
        }
        let seen = &mut vec![false; states * states][..];
        while let Some((from_old, from_new, is_fresh)) = pairs.pop() {
            let mut symbol = 0;
            while symbol < symbols {
                let new = next[from_new * symbols + symbol].index();
                let old = next[from_old * symbols + symbol].index();
                symbol += 1;
                if new == 0 || accepts[old] || old == 0 && is_fresh && !accepts[new] {
                    continue;
                } else if old == 0 || accepts[new] {
                    return false;
                } else if !seen[old * states + new] {
                    seen[old * states + new] = true;
                    pairs.push((old, new, false));
                }
            }
        }
        true
    }

    /// Whether each state accepts.
    fn accepts_each(&self) -> Box<[bool]> {
        self.labels.iter().map(Option::is_some).collect()
    }

    /// Bounds the stretches in which no state accepts, after any of `roots`. `starts` tells the
    /// symbols with which another attempt may start.
    pub(crate) fn stretch(&self, roots: &[StateId], starts: &dyn Fn(Symbol) -> bool) -> Stretch {
        let starts: Box<[bool]> =
            (0..self.symbols).map(|symbol| starts(Symbol::new(symbol))).collect();
        let accepts = self.accepts_each();
        let successors = |state| {
            let (mut row, mut targets, mut last) = (self.row(StateId::new(state)), Vec::new(), 0);
            while let [to, rest @ ..] = row {
                if to.0 != 0 && to.0 != last && !accepts[to.index()] {
                    targets.push(to.index());
                    last = to.0;
                }
                row = rest;
            }
            targets
        };
        let roots: Vec<usize> = roots.iter().map(|root| root.index()).collect();
        // For each state of the components so far, the most states and the most restarts from
        // there.
        let known = &mut vec![None::<(usize, usize)>; self.len()][..];
        let mut longest = Stretch { states: 0, restarts: Some(0) };
        for component in components(self.len(), &roots, &successors) {
            let (mut states, mut restarts) = (0, 0);
            for &state in &component {
                let (row, mut symbol) = (self.row(StateId::new(state)), 0);
                while symbol < row.len() {
                    let to = row[symbol].0 as usize;
                    if to != 0 && !accepts[to] {
                        match known[to] {
                            Some(after) => {
                                states = states.max(after.0);
                                restarts = restarts.max(after.1 + starts[symbol] as usize);
                            }
                            None if starts[symbol] => longest.restarts = None,
                            None => {}
                        }
                    }
                    symbol += 1;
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

#[cfg(test)]
mod tests {
    use crate::dfa::dtran::Question;
    use crate::stages::Stages;

    #[test]
    fn a_loop_over_a_first_symbol_has_no_bound_on_restarts() {
        let restarts = |pattern| {
            let stages = Stages::new(pattern);
            let (dfa, first) =
                (stages.dtran(Question::Whole).dfa, stages.alphabet.symbol('a'.into()));
            dfa.stretch(&[dfa.start], &|symbol| symbol == first).restarts
        };
        assert_eq!(["a*b", "ac*b", "aacb"].map(restarts), [None, Some(1), Some(2)]);
    }

    #[test]
    fn a_failed_run_may_or_may_not_rule_out_those_inside_it() {
        let fails =
            |pattern| Stages::new(pattern).dtran(Question::FirstEnd).dfa.fails_for_all(false);
        assert_eq!(["[a-z]+;", "aab"].map(fails), [true, false]);
    }
}
