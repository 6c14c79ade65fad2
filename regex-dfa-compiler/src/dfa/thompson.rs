//! The other classic route: Thompson's NFA, ε-closures and the subset construction.
//!
//! The macros do not take it. It is here to be shown, and as a check on the direct construction.
//! States are numbered as the textbook numbers them, from left to right:
//!
//! ```text
//! r|s:  i ─ε→ [r] ─ε→ f      r*:  i ─ε→ [r] ─ε→ f      rs:  [r][s], sharing a state
//!       └─ε→ [s] ─ε─┘             with ε from i to f, and from the end of r to its start
//! ```
//!
//! `r+` and `r?` each leave out one of the edges of `r*`. A symbol and its own star, `aa*`, are
//! the definition of `a+`, and are built as that.

use std::collections::{BTreeMap, HashMap};

use regex_syntax::hir::Look;

use crate::Error;
use crate::alphabet::look::{ANY_KIND, Guard, Kind, Kinds};
use crate::alphabet::{Alphabet, Symbol};
use crate::dfa::{Dfa, StateId};
use crate::limits::Budget;
use crate::syntax::class::ClassId;
use crate::syntax::tree::{Leaf, Node, NodeId, Repeat, Rule, Tree};

index_type! {
    /// A state of an [`Nfa`]. The start is 0.
    NfaState
}

/// What a move of an NFA needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    /// No input.
    Epsilon,
    /// No input, but an assertion must hold.
    Look(Look),
    /// A unit of this class.
    Class(ClassId),
}

/// A state of an NFA.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// The moves from the state.
    pub moves: Vec<(Label, NfaState)>,
    /// The rule that the state accepts.
    pub accepts: Option<Rule>,
}

impl State {
    /// Whether the state has a move on input, or accepts. The important states are the direct
    /// construction's positions.
    pub fn is_important(&self) -> bool {
        self.accepts.is_some()
            || self.moves.iter().any(|(label, _)| matches!(label, Label::Class(_)))
    }
}

/// Thompson's NFA.
#[derive(Clone, Debug)]
pub struct Nfa {
    /// The states.
    pub states: Vec<State>,
}

/// A set of NFA states, each with the kinds that the assertions on the way to it allow ahead.
pub type Subset = Vec<(NfaState, Kinds)>;

/// The result of the subset construction.
#[derive(Debug)]
pub struct Subsets {
    /// The DFA for the whole input.
    pub dfa: Dfa,
    /// The NFA states that each state of the DFA stands for.
    pub sets: Vec<Subset>,
}

/// What is left to do. Each task starts from the newest state, and ends in a newer one.
enum Task {
    Build(NodeId),
    /// The right side of a `|` that forked at this state.
    Right(NfaState, NodeId),
    /// The end of a `|` whose left side ended in this state.
    Join(NfaState),
    /// The end of a repetition that began in this state.
    Close(NfaState, Repeat),
}

impl Nfa {
    /// Builds the NFA of `tree`. An end marker makes no state, but marks the one before it.
    pub fn new(tree: &Tree) -> Self {
        let mut nfa = Self { states: vec![State::default()] };
        let mut tasks = vec![Task::Build(tree.root())];
        while let Some(task) = tasks.pop() {
            let here = NfaState::new(nfa.states.len() - 1);
            match task {
                Task::Build(node) => nfa.build(tree, node, here, &mut tasks),
                Task::Right(fork, node) => {
                    nfa.add(fork, Label::Epsilon);
                    tasks.extend([Task::Join(here), Task::Build(node)]);
                }
                // Each rule keeps its own end.
                Task::Join(_) if nfa.states[here.index()].accepts.is_some() => {}
                Task::Join(left) => {
                    let end = nfa.add(left, Label::Epsilon);
                    nfa.link(here, end);
                }
                Task::Close(start, kind) => {
                    if kind != Repeat::Optional {
                        nfa.link(here, NfaState(start.0 + 1));
                    }
                    let end = nfa.add(here, Label::Epsilon);
                    if kind != Repeat::Plus {
                        nfa.link(start, end);
                    }
                }
            }
        }
        nfa
    }

    fn build(&mut self, tree: &Tree, id: NodeId, here: NfaState, tasks: &mut Vec<Task>) {
        let label = match tree.nodes[id.index()] {
            Node::Empty => Label::Epsilon,
            Node::Look(look) => Label::Look(look),
            Node::Group(child, _) => return tasks.push(Task::Build(child)),
            Node::Cat(left, right) => return tasks.extend([Task::Build(right), Task::Build(left)]),
            Node::Or(left, right) => {
                tasks.extend([Task::Right(here, right), Task::Build(left)]);
                Label::Epsilon
            }
            Node::Repeat { child, kind, .. } => {
                tasks.extend([Task::Close(here, kind), Task::Build(child)]);
                Label::Epsilon
            }
            Node::Leaf(position) => match tree.leaves[position.index()] {
                Leaf::End(rule) => return self.states[here.index()].accepts = Some(rule),
                leaf if tasks.last().and_then(|next| starred_leaf(tree, next)) == Some(leaf) => {
                    tasks.pop();
                    tasks.extend([Task::Close(here, Repeat::Plus), Task::Build(id)]);
                    Label::Epsilon
                }
                Leaf::Class(class) => Label::Class(class),
            },
        };
        self.add(here, label);
    }

    /// Adds a state, and a move to it.
    fn add(&mut self, from: NfaState, label: Label) -> NfaState {
        let state = NfaState::new(self.states.len());
        self.states.push(State::default());
        self.states[from.index()].moves.push((label, state));
        state
    }

    fn link(&mut self, from: NfaState, to: NfaState) {
        self.states[from.index()].moves.push((Label::Epsilon, to));
    }

    /// The ε-closure of `states`, where a unit of kind `behind` has just been read.
    pub fn closure(&self, states: &[NfaState], behind: Kind) -> Subset {
        let mut reached = BTreeMap::<NfaState, Kinds>::new();
        let mut stack: Subset = states.iter().map(|&state| (state, ANY_KIND)).collect();
        while let Some((state, ahead)) = stack.pop() {
            let known = reached.entry(state).or_default();
            if ahead & !*known == 0 {
                continue;
            }
            *known |= ahead;
            let moves = self.states[state.index()].moves.iter().map(|&(label, to)| match label {
                Label::Epsilon => (to, ahead),
                Label::Look(look) => (to, ahead & Guard::of(look).ahead(behind)),
                Label::Class(_) => (to, 0),
            });
            stack.extend(moves.filter(|step| step.1 != 0));
        }
        reached.into_iter().collect()
    }

    /// The states to which `set` moves on `symbol`.
    fn moves(&self, set: &Subset, alphabet: &Alphabet, symbol: Symbol) -> Vec<NfaState> {
        let allowed =
            set.iter().filter(|member| member.1 & alphabet.sides[symbol.index()].ahead.bit() != 0);
        let moves = allowed.flat_map(|member| &self.states[member.0.index()].moves);
        let takes = |label| matches!(label, Label::Class(class) if alphabet.members[class.index()].contains(&symbol));
        moves.filter(|step| takes(step.0)).map(|step| step.1).collect()
    }

    /// The subset construction.
    pub fn subsets(&self, alphabet: &Alphabet, budget: &mut Budget) -> Result<Subsets, Error> {
        let mut sets = vec![Subset::new(), self.closure(&[NfaState(0)], Kind::Edge)];
        let mut ids: HashMap<Subset, StateId> =
            sets.iter().cloned().zip((0..).map(StateId)).collect();
        let mut dfa = Dfa { start: StateId(1), ..Dfa::new(alphabet.len()) };
        while let Some(set) = sets.get(dfa.len()).cloned() {
            let at_end = set.iter().filter(|member| member.1 & Kind::Edge.bit() != 0);
            dfa.labels
                .push(at_end.filter_map(|member| self.states[member.0.index()].accepts).min());
            for (symbol, sides) in alphabet.sides.iter().enumerate() {
                let target =
                    self.closure(&self.moves(&set, alphabet, Symbol::new(symbol)), sides.behind);
                budget.spend(set.len() + 4 * target.len())?;
                dfa.next.push(*ids.entry(target).or_insert_with_key(|target| {
                    sets.push(target.clone());
                    StateId::new(sets.len() - 1)
                }));
            }
            budget.check_unminimized(sets.len() - 1)?;
        }
        Ok(Subsets { dfa, sets })
    }
}

/// The `a` of a task that builds `a*`.
fn starred_leaf(tree: &Tree, task: &Task) -> Option<Leaf> {
    let Task::Build(node) = task else { return None };
    let Node::Repeat { child, kind: Repeat::Star, .. } = tree.nodes[node.index()] else {
        return None;
    };
    let Node::Leaf(position) = tree.nodes[child.index()] else { return None };
    Some(tree.leaves[position.index()])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stages::{Stages, budget};

    #[test]
    fn the_nfa_and_its_subsets_are_the_textbooks() {
        let stages = Stages::new("(a|b)*abb");
        let nfa = Nfa::new(&stages.tree);
        let subsets = nfa.subsets(&stages.alphabet, &mut budget()).unwrap();
        assert_eq!((nfa.states.len(), subsets.dfa.state_count()), (11, 5));
        assert!(subsets.sets[1].iter().map(|member| member.0.0).eq([0, 1, 2, 4, 7]));
    }
}
