//! Finds the synchronising bytes: those that lead to one state, whatever the state before. After
//! one, the runtime can start on the next part of a long input before it has finished the last.

use regex_dfa_format::tables::Tuning;

use crate::alphabet::{Symbol, distinct};
use crate::dfa::{Dfa, StateId};

/// A symbol of up to this many bytes is taken for a delimiter.
const DELIMITER_BYTES: usize = 2;

/// For each byte, the state that it leads to in the midst of a long input, or else the dead one.
pub(super) fn guesses(dfa: &Dfa, symbols: &[Symbol]) -> Option<Vec<StateId>> {
    let recurrent = recurrent_states(dfa);
    let only_target = |symbol: Symbol, with_loops: bool| {
        let sources = dfa.states().filter(|state| recurrent[state.index()]);
        let moves = sources.map(|state| (state, dfa.next(state, symbol)));
        let mut targets = moves
            .filter(|&(from, to)| recurrent[to.index()] && (with_loops || from != to))
            .map(|(_, to)| to);
        targets.next().filter(|&first| targets.all(|other| other == first))
    };
    // Failing a byte that is certain, a delimiter will do: it is seldom inside quotes.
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

/// Whether each state lies on a cycle or between two: what is left once the states with no way in
/// or no way out have been peeled off.
pub(super) fn recurrent_states(dfa: &Dfa) -> Vec<bool> {
    let mut neighbours = vec![[Vec::new(), Vec::new()]; dfa.len()];
    for from in dfa.states() {
        for to in dfa.row(from).iter().filter(|to| to.0 != 0) {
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

/// A state from which [`Tuning::LOOK_BACK`] bytes mostly lead to the true one, as a walk at random finds.
pub(super) fn anchor(dfa: &Dfa, symbols: &[Symbol]) -> Option<StateId> {
    const TRIALS: usize = 24;
    let (recurrent, symbols) = (recurrent_states(dfa), distinct(symbols.iter().copied()));
    let anchor = dfa.reachable(&[dfa.start]).into_iter().find(|state| recurrent[state.index()])?;
    let (mut state, mut random, mut right) = (anchor, 1_u32, 0);
    for _ in 0..TRIALS {
        let mut guess = anchor;
        for _ in 0..Tuning::LOOK_BACK {
            random = random.wrapping_mul(0x2C92_77B5).wrapping_add(1);
            let from = (random >> 8) as usize % symbols.len();
            let stays = |symbol: &&Symbol| recurrent[dfa.next(state, **symbol).index()];
            let &symbol = symbols[from..].iter().chain(&symbols).find(stays)?;
            state = dfa.next(state, symbol);
            guess = Some(dfa.next(guess, symbol)).filter(|next| next.0 != 0).unwrap_or(anchor);
        }
        right += usize::from(guess == state);
    }
    (8 * right >= 7 * TRIALS).then_some(anchor)
}
