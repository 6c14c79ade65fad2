//! Finds the states in which a vector kernel can skip ahead.

use super::Table;
use super::comb::commonest;
use crate::alphabet::{Alphabet, Symbol, Unit, distinct};
use crate::dfa::{Dfa, StateId};
use crate::write;

/// The longest cycle that is skipped.
const MAX_PERIOD: usize = 8;

/// The bytes whose symbol is `wanted`, given the symbol of each.
pub(crate) fn bytes_where(symbols: &[Symbol], wanted: &dyn Fn(Symbol) -> bool) -> Vec<u8> {
    (0..=0xFF).zip(symbols).filter(|&(_, &symbol)| wanted(symbol)).map(|(byte, _)| byte).collect()
}

/// The bytes on which `state` loops, if it does. If it `takes_chars`, and loops on all the characters beyond
/// ASCII, their bytes are among them.
pub(crate) fn looping_bytes(
    dfa: &Dfa,
    state: StateId,
    alphabet: &Alphabet,
    takes_chars: bool,
) -> Option<Vec<u8>> {
    let row = dfa.row(state);
    if state == StateId::DEAD || alphabet.unit == Unit::ByteInContext || !row.contains(&state) {
        return None;
    }
    let loops = |symbol: Symbol| row[symbol.index()] == state;
    let mut bytes = bytes_where(&alphabet.byte_symbols(), &loops);
    if alphabet.unit == Unit::Char && takes_chars && alphabet.wide_symbols().into_iter().all(loops)
    {
        bytes.extend(0x80..=0xFF);
    }
    Some(bytes)
}

/// Symbols of which any `period` in a row lead from `state` back to it: a loop such as `[a-z]*`,
/// or a short cycle such as `([0-9a-f]{2})*`.
fn cycle(dfa: &Dfa, state: StateId, mut symbols: Vec<Symbol>) -> Option<(Vec<Symbol>, usize)> {
    let mut at = state;
    for period in 1..=MAX_PERIOD {
        let targets = symbols.iter().map(|&symbol| dfa.next(at, symbol));
        let closes = targets.clone().any(|target| target == state);
        let target = if closes {
            state
        } else {
            commonest(targets.filter(|&target| target != StateId::DEAD))?
        };
        symbols.retain(|&symbol| dfa.next(at, symbol) == target);
        if closes {
            return Some((symbols, period));
        }
        at = target;
    }
    None
}

/// The [`Skips`] for the states of `dfa`, given the symbol of each byte that may be
/// skipped. It has no parts if no state loops.
pub(crate) fn write(dfa: &Dfa, byte_symbols: &[Symbol]) -> Table {
    let symbols = distinct(byte_symbols.iter().copied());
    let (mut cycles, mut index) = (Vec::new(), vec![0]);
    for state in dfa.states().skip(1) {
        // In a large automaton, looking for longer cycles would slow the build for little gain.
        let worth_a_look = dfa.len() <= 256 || dfa.row(state).contains(&state);
        let number =
            worth_a_look.then(|| cycle(dfa, state, symbols.clone())).flatten().and_then(|found| {
                let known = cycles.iter().position(|known| *known == found);
                if known.is_none() && cycles.len() < 0xFF {
                    cycles.push(found);
                    return Some(cycles.len());
                }
                known.map(|at| at + 1)
            });
        index.push(number.unwrap_or(0) as u8);
    }
    let cycles = cycles
        .iter()
        .map(|(symbols, period)| {
            (bytes_where(byte_symbols, &|symbol| symbols.contains(&symbol)), *period as u8)
        })
        .collect::<Vec<_>>();
    let mut table = Table::named("vector skip in looping states", write::skips(&index, &cycles));
    table.parts.retain(|_| !cycles.is_empty());
    table
}
