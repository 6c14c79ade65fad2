//! A small tagged DFA as [code](crate::targets::code), whose registers and sets of bytes are constants.

use regex_dfa_format::automata::Move;

use crate::Haystack;
use crate::alphabet::Alphabet;
use crate::dfa::StateId;
use crate::dfa::tagged::Tagged;
use crate::syntax::tree::Rule;
use crate::targets::code::{Block, Jump, blocks, reverse_postorder};

/// More blocks or moves than this would cost too much build time.
const MAX_BLOCKS: usize = 80;
const MAX_MOVES: usize = 300;

/// The code for a tagged DFA that has no stop symbol.
#[derive(Clone, Debug)]
pub struct Code {
    /// The first is the start.
    pub blocks: Vec<Block>,
    /// If the start must be given the byte behind, the block for the start of the input.
    pub at_edge: Option<usize>,
    /// What each block does after its run, at the offset of the byte that it took last.
    pub moves: Vec<Vec<Move>>,
    /// For each [`Jump::Accept`], its moves and its label.
    pub endings: Vec<(Vec<Move>, usize)>,
    /// How many registers they use.
    pub registers: usize,
}

impl Code {
    pub(super) fn new(tagged: &Tagged, alphabet: &Alphabet, haystack: Haystack) -> Option<Self> {
        let (dfa, order) = (&tagged.dfa, reverse_postorder(&tagged.dfa));
        let number = |state: StateId| dfa.labels[state.index()].unwrap_or(Rule(0));
        let moves = |state| &tagged.actions[number(state).index()].moves;
        if order.is_empty()
            || order.len() > MAX_BLOCKS
            || dfa.states().map(|state| moves(state).len()).sum::<usize>() > MAX_MOVES
        {
            return None;
        }
        // Where a state loops, only its last sets count, but every copy does.
        let may_run = |state| {
            moves(state).iter().all(|step| step.from == Move::NOW)
                && !(tagged.looks_behind && state == dfa.start)
        };
        let found = blocks(
            (dfa, &order),
            (alphabet, haystack),
            &|state| Jump::Accept(number(state)),
            &may_run,
            &|state| moves(state).is_empty(),
        );
        let at_edge = match found[0].1.at_end {
            _ if !tagged.looks_behind => None,
            Jump::To(block) => Some(block),
            _ => return None,
        };
        let endings = tagged
            .actions
            .iter()
            .map(|action| (action.moves.clone(), action.result.map_or(0, |rule| rule.index() + 1)));
        Some(Self {
            moves: found.iter().map(|block| moves(block.0).clone()).collect(),
            blocks: found.into_iter().map(|block| block.1).collect(),
            at_edge,
            endings: endings.collect(),
            registers: tagged.registers,
        })
    }
}
