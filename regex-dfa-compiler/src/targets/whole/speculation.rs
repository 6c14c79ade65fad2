//! Finds what speculative execution needs to guess a DFA's state in the midst of a long input.
//!
//! The best guess comes from a *synchronising* byte: one that leads to the same state whatever the state before, as `;`
//! does in `([a-z]+=[0-9]+;)*`. Failing that, a few bytes in a row may tell the state, as the last seven do in
//! `[ab]*a[ab]{6}`. The kernel then runs the bytes before a cut from a state that is called the *anchor*.

use regex_dfa_format::tables::Plan;

use crate::alphabet::{Symbol, distinct};
use crate::dfa::{Dfa, StateId};
use crate::encode::Table;
use crate::write::{self, width_for};

/// A symbol of up to this many bytes is taken for a delimiter.
const DELIMITER_BYTES: usize = 2;

/// The table of each byte's guess, and the anchor. Either may hold the dead state, for "no guess". Returns `None` if
/// there is no way to guess at all.
///
/// `symbols` has the symbol of each byte, and `recurrent` is what [`recurrent_states`] gives.
pub(super) fn guesses(
    dfa: &Dfa,
    symbols: &[Symbol],
    recurrent: &[bool],
) -> Option<(Table, StateId)> {
    let anchor = anchor(dfa, symbols, recurrent);
    let by_byte = synchronising_bytes(dfa, symbols, recurrent).or(anchor.map(|_| Vec::new()))?;
    let mut guesses: Vec<_> = by_byte.iter().map(|state| state.index()).collect();
    guesses.resize(0x100, StateId::DEAD.index());
    let table =
        Table::named("guesses for speculation", write::pack(&guesses, width_for(dfa.len())));
    Some((table, anchor.unwrap_or(StateId::DEAD)))
}

/// For each byte, the only recurrent state that it leads to, or else the dead one. Returns `None` if no byte has one.
fn synchronising_bytes(dfa: &Dfa, symbols: &[Symbol], recurrent: &[bool]) -> Option<Vec<StateId>> {
    let only_target = |symbol: Symbol, with_loops: bool| {
        let sources = dfa.states().filter(|state| recurrent[state.index()]);
        let moves = sources.map(|state| (state, dfa.next(state, symbol)));
        let mut targets = moves
            .filter(|&(from, to)| recurrent[to.index()] && (with_loops || from != to))
            .map(|(_, to)| to);
        targets.next().filter(|&first| targets.all(|other| other == first))
    };
    // If no byte is certain, states that loop on a delimiter are ignored: a comma is seldom inside quotes.
    let is_delimiter = |symbol| symbols.iter().filter(|&&s| s == symbol).count() <= DELIMITER_BYTES;
    [true, false].into_iter().find_map(|certain| {
        let by_symbol: Vec<Option<StateId>> = (0..dfa.symbols)
            .map(Symbol::new)
            .map(|symbol| only_target(symbol, certain).filter(|_| certain || is_delimiter(symbol)))
            .collect();
        let by_byte = symbols.iter().map(|symbol| by_symbol[symbol.index()]);
        by_byte.clone().flatten().next()?;
        Some(by_byte.map(Option::unwrap_or_default).collect())
    })
}

/// Whether each state is *recurrent*: on a cycle, or on a path between two. Only these occur in the midst of a long
/// input. They are what is left when states with no way in or no way out are removed, again and again.
pub(super) fn recurrent_states(dfa: &Dfa) -> Vec<bool> {
    // The successors and the predecessors of each state.
    let mut neighbours = vec![[Vec::new(), Vec::new()]; dfa.len()];
    for from in dfa.states() {
        for to in dfa.row(from).iter().filter(|to| **to != StateId::DEAD) {
            neighbours[from.index()][0].push(to.index());
            neighbours[to.index()][1].push(from.index());
        }
    }
    let mut left: Vec<[usize; 2]> = neighbours.iter().map(|[a, b]| [a.len(), b.len()]).collect();
    let mut recurrent: Vec<bool> = left.iter().map(|counts| !counts.contains(&0)).collect();
    let mut peeled: Vec<usize> = (0..dfa.len()).filter(|&state| !recurrent[state]).collect();
    while let Some(state) = peeled.pop() {
        for (side, others) in neighbours[state].iter().enumerate() {
            for &other in others {
                left[other][1 - side] -= 1;
                if left[other][1 - side] == 0 && std::mem::take(&mut recurrent[other]) {
                    peeled.push(other);
                }
            }
        }
    }
    recurrent
}

/// A state from which [`Plan::LOOK_BACK`] bytes lead to the true state, in seven of eight random walks through the DFA.
fn anchor(dfa: &Dfa, symbols: &[Symbol], recurrent: &[bool]) -> Option<StateId> {
    const TRIALS: usize = 24;
    let symbols = distinct(symbols.iter().copied());
    let anchor = dfa.reachable(&[dfa.start]).into_iter().find(|state| recurrent[state.index()])?;
    let (mut state, mut random, mut right) = (anchor, 1_u32, 0);
    for _ in 0..TRIALS {
        let mut guess = anchor;
        for _ in 0..Plan::LOOK_BACK {
            random = random.wrapping_mul(0x2C92_77B5).wrapping_add(1);
            let from = (random >> 8) as usize % symbols.len();
            let stays = |symbol: &&Symbol| recurrent[dfa.next(state, **symbol).index()];
            let &symbol = symbols[from..].iter().chain(&symbols).find(stays)?;
            state = dfa.next(state, symbol);
            guess = Some(dfa.next(guess, symbol))
                .filter(|next| *next != StateId::DEAD)
                .unwrap_or(anchor);
        }
        right += usize::from(guess == state);
    }
    (8 * right >= 7 * TRIALS).then_some(anchor)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::targets::whole::construction::Whole;
    use crate::{Options, Pattern};

    /// The bytes that have a guess, and whether there is an anchor.
    fn guessed(pattern: &str) -> Option<(Vec<u8>, bool)> {
        let whole = Whole::new(&Pattern::new(pattern), &Options::default()).unwrap();
        let (dfa, symbols) = (whole.dfa(), whole.alphabet().byte_symbols());
        let (table, anchor) = guesses(dfa, &symbols, &recurrent_states(dfa))?;
        let bytes = (0..=0xFF).filter(|&byte| table.bytes[usize::from(byte)] != 0);
        Some((bytes.collect(), anchor != StateId::DEAD))
    }

    #[test]
    fn delimiters_synchronise_records() {
        assert_eq!(guessed("([a-z]{1,9}=[0-9]{1,9};)*").unwrap().0, b";=");
    }

    #[test]
    fn a_window_has_an_anchor_and_a_counter_has_nothing() {
        assert_eq!(guessed("[ab]*a[ab]{6}"), Some((Vec::new(), true)));
        assert_eq!(guessed("([ab]{23})*"), None);
    }
}
