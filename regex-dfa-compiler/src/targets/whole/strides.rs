//! The table for two or four bytes to a step.

use regex_dfa_format::automata::RowsForm;
use regex_dfa_format::kernels::Strides;

use super::encode::Source;
use crate::alphabet::{Symbol, Unit, distinct};
use crate::dfa::StateId;
use crate::encode::Table;
use crate::lean::sort_by_rank;
use crate::write::{self, StridesSource};

/// The most bytes of columns for a stride of two, and of four, where inputs may be long.
const ROOM: [usize; 2] = [32 << 10, 16 << 10];
/// The same where they are short, and the program has more to keep in its cache.
const SMALL_ROOM: [usize; 2] = [16 << 10, 8 << 10];
/// The same where they have up to [`FEW_BYTES`], which even a stride of two takes with no branch.
const LEAST_ROOM: [usize; 2] = [4 << 10, 1 << 10];
const FEW_BYTES: usize = 16;

impl Source<'_> {
    /// The strides for all units, or else for ASCII, if either is small enough. The DFA's own table has
    /// `form`, and no match has more than `most` bytes. Characters can be taken only if it `has_pages`.
    pub(super) fn strides(&self, form: RowsForm, most: usize, has_pages: bool) -> Option<Table> {
        let mut symbols = self.alphabet.byte_symbols();
        let room = match most {
            _ if !self.is_bounded => ROOM,
            ..=FEW_BYTES => LEAST_ROOM,
            _ => SMALL_ROOM,
        };
        let takes_chars = has_pages && self.alphabet.len() <= 0x80;
        if takes_chars {
            symbols.extend((0..self.alphabet.len()).map(Symbol::new));
        }
        let whole = (self.alphabet.unit == Unit::Byte || takes_chars)
            .then(|| self.strides_of(&symbols, form, room))
            .flatten();
        let table = whole.or_else(|| self.strides_of(&symbols[..0x80], form, room))?;
        Some(Table::named("strides", table))
    }

    /// Those for the bytes that have `symbols`, and the states that these lead from or to.
    fn strides_of(&self, symbols: &[Symbol], form: RowsForm, room: [usize; 2]) -> Option<Vec<u8>> {
        let (dfa, used) = (&self.dfa, distinct(symbols.iter().copied()));
        let mut states = vec![StateId::DEAD, dfa.start];
        for state in dfa.states() {
            for target in
                used.iter().map(|&symbol| dfa.next(state, symbol)).filter(|target| target.0 != 0)
            {
                states.extend_from_slice(&[state, target]);
            }
            if states.len() > 8 * Strides::MAX_STATES || state.index() + 1 == dfa.len() {
                sort_by_rank(&mut states, |state| state.0.into());
                states.dedup();
                (states.len() <= Strides::MAX_STATES).then_some(())?;
            }
        }
        let place = |state: StateId| states.partition_point(|&other| other < state);
        let column = |&symbol: &Symbol| {
            states.iter().map(|&state| place(dfa.next(state, symbol)) as u8).collect::<Vec<_>>()
        };
        let columns: Vec<_> = used.iter().map(column).collect();
        let by_byte = symbols
            .iter()
            .map(|&symbol| columns[used.partition_point(|&other| other < symbol)].clone());
        let source = StridesSource {
            by_byte: &by_byte.collect::<Vec<_>>(),
            has_chars: self.alphabet.unit == Unit::Char,
            names: &states.iter().map(|state| form.state(state.index())).collect::<Vec<_>>(),
            start: place(dfa.start),
            first_accepting: place(StateId::new(self.first_accepting)),
        };
        write::strides(source, room)
    }
}
