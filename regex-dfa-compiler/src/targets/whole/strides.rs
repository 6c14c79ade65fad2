//! The table of the strides kernel, which takes two or four bytes in a step.

use std::collections::BTreeSet;

use regex_dfa_format::automata::RowsForm;
use regex_dfa_format::kernels::Strides;

use super::ordered::OrderedDfa;
use crate::alphabet::{Symbol, Unit, distinct};
use crate::dfa::StateId;
use crate::encode::Table;
use crate::write::{self, StridesSource};

/// The table for all units, or else for ASCII alone. It is empty if neither is small enough.
///
/// `rows` is the form of the DFA's main table, whose state numbers the kernel must translate. `max_len` is the longest
/// match of a bounded pattern. If `decodes` is set, the kernel can look characters up in pages.
pub(super) fn table(
    ordered: &OrderedDfa,
    rows: RowsForm,
    max_len: Option<usize>,
    decodes: bool,
) -> Table {
    // The most bytes of columns for a stride of two, and for a stride of four.
    let room = match max_len {
        // A long input may have the first-level cache to itself.
        None => [32 << 10, 16 << 10],
        // Between short inputs, the program has other uses for the cache.
        Some(17..) => [16 << 10, 8 << 10],
        // Even a stride of two takes so few bytes with no branch.
        Some(_) => [4 << 10, 1 << 10],
    };
    let alphabet = &ordered.alphabet;
    let mut symbols = alphabet.byte_symbols();
    let takes_chars = decodes && alphabet.len() <= 0x80;
    if takes_chars {
        symbols.extend((0..alphabet.len()).map(Symbol::new));
    }
    let takes_all = alphabet.unit == Unit::Byte || takes_chars;
    let for_all = if takes_all { table_for(ordered, &symbols, rows, room) } else { None };
    let table = for_all.or_else(|| table_for(ordered, &symbols[..0x80], rows, room));
    table.map(|table| Table::named("strides", table)).unwrap_or_default()
}

/// The table for the bytes whose symbols are `symbols`. It has only the states that those bytes lead from or to.
fn table_for(
    ordered: &OrderedDfa,
    symbols: &[Symbol],
    rows: RowsForm,
    room: [usize; 2],
) -> Option<Vec<u8>> {
    let (dfa, used) = (&ordered.dfa, distinct(symbols.iter().copied()));
    let mut states = BTreeSet::from([StateId::DEAD, dfa.start]);
    for state in dfa.states() {
        for &symbol in &used {
            if dfa.next(state, symbol) != StateId::DEAD {
                states.extend([state, dfa.next(state, symbol)]);
            }
        }
        if states.len() > Strides::MAX_STATES {
            return None;
        }
    }
    let states = Vec::from_iter(states);
    let own_number = |state: StateId| states.partition_point(|&other| other < state);
    let column = |&symbol: &Symbol| -> Vec<u8> {
        states.iter().map(|&state| own_number(dfa.next(state, symbol)) as u8).collect()
    };
    let columns: Vec<_> = used.iter().map(column).collect();
    let column_of =
        |&symbol: &Symbol| columns[used.partition_point(|&other| other < symbol)].clone();
    let source = StridesSource {
        by_byte: &symbols.iter().map(column_of).collect::<Vec<_>>(),
        has_chars: ordered.alphabet.unit == Unit::Char,
        dfa_states: &states.iter().map(|state| rows.state(state.index())).collect::<Vec<_>>(),
        start: own_number(dfa.start),
        first_accepting: own_number(StateId::new(ordered.first_accepting)),
    };
    write::strides(source, room)
}
