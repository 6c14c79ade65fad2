//! Finds the states in which a vector kernel can skip ahead.

use super::Table;
use crate::alphabet::{Alphabet, Symbol, Unit, distinct};
use crate::dfa::{Dfa, StateId};
use crate::write;

/// The longest cycle that is looked for. It covers pairs of hex digits and the groups of base64 and base32.
const MAX_PERIOD: usize = 8;
/// In a DFA with more states, only loops of one state are looked for. It bounds build time, and was not tuned.
const MAX_STATES_FOR_CYCLES: usize = 256;

/// The bytes whose symbol is `wanted`, given the symbol of each.
pub(crate) fn bytes_where(symbols: &[Symbol], wanted: &dyn Fn(Symbol) -> bool) -> Vec<u8> {
    (0..=0xFF).zip(symbols).filter(|&(_, &symbol)| wanted(symbol)).map(|(byte, _)| byte).collect()
}

/// The bytes on which `state` loops, or `None` if it has no loop.
///
/// If the input `is_utf8` and the state loops on every character beyond ASCII, the bytes above 0x7F are among them:
/// a kernel can then pass those characters without decoding them.
pub(crate) fn looping_bytes(
    dfa: &Dfa,
    state: StateId,
    alphabet: &Alphabet,
    is_utf8: bool,
) -> Option<Vec<u8>> {
    let row = dfa.row(state);
    if state == StateId::DEAD || alphabet.unit == Unit::ByteInContext || !row.contains(&state) {
        return None;
    }
    let loops = |symbol: Symbol| row[symbol.index()] == state;
    let mut bytes = bytes_where(&alphabet.byte_symbols(), &loops);
    if alphabet.unit == Unit::Char && is_utf8 && alphabet.wide_symbols().into_iter().all(loops) {
        bytes.extend(0x80..=0xFF);
    }
    Some(bytes)
}

/// A subset of `symbols` and a period, such that any `period` of them in a row lead from `state` back to it. It finds
/// a loop such as `[a-z]*`, or a short cycle such as `([0-9a-f]{2})*`, by following the commonest target.
fn cycle(dfa: &Dfa, state: StateId, mut symbols: Vec<Symbol>) -> Option<(Vec<Symbol>, usize)> {
    let mut at = state;
    for period in 1..=MAX_PERIOD {
        let closes = symbols.iter().any(|&symbol| dfa.next(at, symbol) == state);
        let target = if closes { state } else { dfa.commonest_target(at, &symbols)? };
        symbols.retain(|&symbol| dfa.next(at, symbol) == target);
        if closes {
            return Some((symbols, period));
        }
        at = target;
    }
    None
}

/// The [`Skips`](regex_dfa_format::kernels::Skips) for the states of `dfa`, given the symbol of each byte that may be
/// skipped. The table reports no part if no state loops.
pub(crate) fn write(dfa: &Dfa, byte_symbols: &[Symbol]) -> Table {
    let symbols = distinct(byte_symbols.iter().copied());
    let (mut cycles, mut numbers) = (Vec::new(), vec![0; dfa.len()]);
    for state in dfa.states().skip(1) {
        if dfa.len() > MAX_STATES_FOR_CYCLES && !dfa.row(state).contains(&state) {
            continue;
        }
        let Some(found) = cycle(dfa, state, symbols.clone()) else { continue };
        let index = cycles.iter().position(|known| *known == found).unwrap_or(cycles.len());
        // A cycle's number must fit a byte.
        let Ok(number) = u8::try_from(index + 1) else { continue };
        if index == cycles.len() {
            cycles.push(found);
        }
        numbers[state.index()] = number;
    }
    let cycles = cycles
        .iter()
        .map(|(symbols, period)| {
            (bytes_where(byte_symbols, &|symbol| symbols.contains(&symbol)), *period as u8)
        })
        .collect::<Vec<_>>();
    let mut table = Table::named("vector skip in looping states", write::skips(&numbers, &cycles));
    table.parts.retain(|_| !cycles.is_empty());
    table
}

#[cfg(test)]
mod tests {
    use regex_dfa_format::kernels::Skips;

    use super::*;
    use crate::encode::samples::minimal_dfa;

    #[test]
    fn a_cycle_has_the_bytes_that_all_its_steps_take() {
        let of_start = |pattern| {
            let (dfa, alphabet) = minimal_dfa(pattern);
            let table = write(&dfa, &alphabet.byte_symbols());
            let (set, period) = Skips::read(&mut table.reader()).cycle(dfa.start.index())?;
            Some((Vec::from_iter((0..=0xFF).filter(|&byte| set.contains(byte))), period))
        };
        assert_eq!(of_start("[a-c]*;"), Some((b"abc".into(), 1)));
        assert_eq!(of_start("([a-c][b-d])*"), Some((b"bc".into(), 2)));
        assert_eq!(["(ab)*", "(a{9})*", "a+"].map(of_start), [None, None, None]);
    }

    #[test]
    fn a_loop_passes_bytes_beyond_ascii_only_in_valid_text() {
        let count = |pattern, is_utf8| {
            let (dfa, alphabet) = minimal_dfa(pattern);
            looping_bytes(&dfa, dfa.start, &alphabet, is_utf8).map(|bytes| bytes.len())
        };
        assert_eq!([count("[^;]*;", true), count("[^;]*;", false)], [Some(255), Some(127)]);
        assert_eq!([count("[^é]*;", true), count("é;", true)], [Some(127), None]);
    }
}
