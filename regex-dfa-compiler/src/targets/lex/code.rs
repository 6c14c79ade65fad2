//! A lexer's DFA as [code](crate::targets::code).
//!
//! The code handles the token that ends where the DFA stops. It hands anything else to the table,
//! which starts the token again: a step back to a shorter match, an error, lookahead, or a
//! character beyond ASCII that matters.

use crate::Haystack;
use crate::alphabet::Alphabet;
use crate::dfa::StateId;
use crate::dfa::minimize::minimize;
use crate::encode::scanner::Scanner;
use crate::syntax::tree::Rule;
use crate::targets::code::{self, Block, Jump, reverse_postorder};

/// More blocks than this would cost too much build time and instruction cache.
const MAX_BLOCKS: usize = 400;

/// The blocks for `scanner`, unless it is too large or depends on what lies behind a token.
pub(super) fn blocks(
    scanner: &Scanner,
    alphabet: &Alphabet,
    haystack: Haystack,
    is_plain: impl Fn(Rule) -> bool,
) -> Option<Vec<Block>> {
    if scanner.looks_behind || scanner.dfa.len() > 4 * MAX_BLOCKS {
        return None;
    }
    let mut dfa = scanner.dfa.clone();
    for state in scanner.dfa.states() {
        dfa.labels[state.index()]
            .take_if(|&mut rule| !scanner.dfa.is_last(state) || !is_plain(rule));
    }
    // A state that has lost all its labels merges with the dead one, and so goes to the table.
    let dfa = minimize(&dfa).dfa;
    let order = reverse_postorder(&dfa);
    if order.len() > MAX_BLOCKS {
        return None;
    }
    let ending = |state: StateId| dfa.labels[state.index()].map_or(Jump::Table, Jump::Accept);
    let blocks = code::blocks((&dfa, &order), (alphabet, haystack), &ending, &|_| true, &|_| true);
    Some(blocks.into_iter().map(|block| block.1).collect())
}
