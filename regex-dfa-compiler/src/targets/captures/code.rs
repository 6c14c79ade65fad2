//! A small tagged DFA as [code](crate::targets::code), whose registers and sets of bytes are constants.

use regex_dfa_format::automata::{Label, Move};

use crate::Haystack;
use crate::alphabet::Alphabet;
use crate::dfa::StateId;
use crate::dfa::tagged::Tagged;
use crate::syntax::tree::Rule;
use crate::targets::code::{Code, Input};

/// More blocks or moves than this would cost too much build time.
const MAX_BLOCKS: usize = 80;
const MAX_MOVES: usize = 300;

/// Each action is some moves, at the offset of the unit that led there, and the label if the run ends.
pub type TaggedCode = Code<(Vec<Move>, Label)>;

/// The code for a DFA that has no stop symbol.
pub(super) fn new(
    tagged: &Tagged,
    (alphabet, haystack): (&Alphabet, Haystack),
) -> Option<TaggedCode> {
    let dfa = &tagged.dfa;
    let of_label = |label: Option<Rule>| &tagged.actions[label.map_or(0, Rule::index)];
    let moves = |state: StateId| &of_label(dfa.labels[state.index()]).moves;
    if dfa.states().map(|state| moves(state).len()).sum::<usize>() > MAX_MOVES {
        return None;
    }
    let action = |label| {
        (of_label(label).moves.clone(), of_label(label).result.map_or(0, |rule| rule.index() + 1))
    };
    // Where a state loops, only its last sets count, but every copy does.
    let may_run = |state| moves(state).iter().all(|step| step.from == Move::NOW);
    Code::new(
        (dfa, tagged.looks_behind),
        Input { alphabet, haystack, decodes: false },
        MAX_BLOCKS,
        &action,
        &may_run,
        &|state| dfa.is_last(state) || moves(state).is_empty(),
    )
}
