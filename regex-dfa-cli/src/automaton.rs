//! DFAs and NFAs, in the terms in which they are shown.

use std::collections::HashMap;

use regex_dfa_compiler::alphabet::look::{ANY_KIND, Kind};
use regex_dfa_compiler::alphabet::{Alphabet, Symbol};
use regex_dfa_compiler::dfa::minimize::Minimal;
use regex_dfa_compiler::dfa::thompson::{self, Label, Nfa, Subset};
use regex_dfa_compiler::dfa::{Dfa, StateId};
use regex_dfa_compiler::syntax::tree::Tree;
use serde::Serialize;

use crate::label::{self, Set};

/// A state of a DFA. A list of them opens with the start, and leaves out the dead state.
#[derive(Serialize)]
pub(crate) struct State {
    pub(crate) name: String,
    /// The positions or NFA states that the state stands for. A state of the minimal DFA has `merges` instead.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) set: Option<Set>,
    /// In the minimal DFA, the names of the states that were merged into this one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) merges: Vec<String>,
    /// The number of the pattern that the state accepts, from 1.
    pub(crate) accepts: Option<u32>,
    pub(crate) moves: Vec<Transition>,
}

/// All the transitions from one state to another.
#[derive(Serialize)]
pub(crate) struct Transition {
    pub(crate) on: String,
    pub(crate) to: String,
}

/// A state of an NFA.
#[derive(Serialize)]
pub(crate) struct NfaState {
    /// Whether the state is *important* in the textbook's sense: it has a transition on a symbol, or accepts.
    pub(crate) important: bool,
    pub(crate) accepts: Option<u32>,
    pub(crate) moves: Vec<Transition>,
    /// The state's ε-closure at the start of the input, unless the NFA is too large to keep them all.
    pub(crate) closure: Option<Set>,
}

/// Describes the states of DFAs over one alphabet, with the symbols of each transition written as a class.
pub(crate) struct Describer<'a> {
    alphabet: &'a Alphabet,
    /// The text of each set of symbols that has been written.
    known: HashMap<Vec<Symbol>, String>,
}

impl<'a> Describer<'a> {
    pub(crate) fn new(alphabet: &'a Alphabet) -> Self {
        Self { alphabet, known: HashMap::new() }
    }

    fn class_of(&mut self, symbols: Vec<Symbol>) -> String {
        let label = self.known.entry(symbols).or_insert_with_key(|symbols| {
            let class = self.alphabet.class(|symbol| symbols.contains(&symbol));
            if class.ranges.is_empty() {
                "(a byte above 0x7F, by its context)".to_owned()
            } else {
                label::class(&class)
            }
        });
        label.clone()
    }

    fn states(&mut self, dfa: &Dfa, name: impl Fn(StateId) -> String) -> Vec<State> {
        let describe = |state: StateId| {
            let mut targets: Vec<(StateId, Vec<Symbol>)> = Vec::new();
            for (symbol, &to) in
                (0..).map(Symbol).zip(dfa.row(state)).filter(|step| *step.1 != StateId::DEAD)
            {
                match targets.iter_mut().find(|target| target.0 == to) {
                    Some(target) => target.1.push(symbol),
                    None => targets.push((to, vec![symbol])),
                }
            }
            let moves = targets
                .into_iter()
                .map(|(to, symbols)| Transition { on: self.class_of(symbols), to: name(to) })
                .collect();
            let accepts = dfa.labels[state.index()].map(|rule| rule.0 + 1);
            State { name: name(state), set: None, merges: Vec::new(), accepts, moves }
        };
        dfa.states().skip(1).map(describe).collect()
    }

    /// The states of a DFA from a subset construction, each with the `set` that it stands for.
    pub(crate) fn of_sets(&mut self, dfa: &Dfa, set: impl Fn(StateId) -> Set) -> Vec<State> {
        let states = self.states(dfa, label::state).into_iter().zip(dfa.states().skip(1));
        states.map(|(state, id)| State { set: Some(set(id)), ..state }).collect()
    }

    /// The states of the minimal DFA, each named after the first state that was merged into it.
    pub(crate) fn of_minimal(&mut self, minimal: &Minimal) -> Vec<State> {
        let mut merges = vec![Vec::new(); minimal.dfa.len()];
        for (old, new) in minimal.merged_into.iter().enumerate() {
            merges[new.index()].push(label::state(StateId::new(old)));
        }
        let states = self.states(&minimal.dfa, |state| merges[state.index()][0].clone());
        states
            .into_iter()
            .zip(merges.into_iter().skip(1))
            .map(|(state, merges)| State { merges, ..state })
            .collect()
    }
}

/// A set of NFA states, as it is shown.
pub(crate) fn subset(set: &Subset) -> Set {
    set.iter().map(|&(state, ahead)| (state.0, ahead != ANY_KIND)).collect()
}

/// The states of `nfa`. No more ε-closures are kept once they have `room` members in all.
pub(crate) fn nfa_states(nfa: &Nfa, tree: &Tree, mut room: usize) -> Vec<NfaState> {
    let classes: Vec<String> = tree.classes.iter().map(label::class).collect();
    let describe = |(number, state): (u32, &thompson::State)| {
        let moves = state.moves.iter().map(|&(on, to)| {
            let on = match on {
                Label::Epsilon => "ε".to_owned(),
                Label::Look(look) => format!("ε if {}", label::look(look)),
                Label::Class(class) => classes[class.index()].clone(),
            };
            Transition { on, to: to.0.to_string() }
        });
        let closure =
            (room > 0).then(|| subset(&nfa.closure(&[thompson::NfaState(number)], Kind::Edge)));
        room = room.saturating_sub(closure.as_ref().map_or(0, |set| set.0.len()));
        NfaState {
            important: state.is_important(),
            accepts: state.accepts.map(|rule| rule.0 + 1),
            moves: moves.collect(),
            closure,
        }
    };
    (0..).zip(&nfa.states).map(describe).collect()
}
