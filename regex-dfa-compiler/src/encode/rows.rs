//! The transitions, in each of the forms that the runtime can step through.

use super::{Table, comb, width_for};
use crate::alphabet::Symbol;
use crate::dfa::{Dfa, StateId};
use crate::{Optimize, Options, Target};

/// The bits that one state takes in a word of the shift DFA.
const SHIFT_BITS: usize = 6;

/// How the transitions are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowsForm {
    /// One `u64` for each symbol; a state is a shift count. Up to 10 states.
    Shift,
    /// One byte for each transition, padded so that no state needs a bounds check.
    Padded,
    /// One cell of the narrowest width for each transition.
    Dense,
    /// default/base/next/check: sparse rows laid over each other.
    Comb,
}

impl RowsForm {
    /// Every form.
    pub const ALL: [Self; 4] = [Self::Shift, Self::Padded, Self::Dense, Self::Comb];

    /// The quickest form for `dfa`. A 32-bit core has no quick 64-bit shift.
    pub(crate) fn quickest(dfa: &Dfa, target: Target) -> Self {
        match dfa.len() {
            states if target == Target::Hosted && states * SHIFT_BITS <= 64 => Self::Shift,
            ..=0xFF => Self::Padded,
            _ => Self::Dense,
        }
    }
}

/// Encoded transitions.
#[derive(Clone, Debug)]
pub(crate) struct Rows {
    pub(crate) form: RowsForm,
    /// The bytes in a state number.
    pub(crate) width: usize,
    pub(crate) table: Table,
}

impl Rows {
    /// The transitions on each of `columns`, if they fit `form`.
    pub(crate) fn new(dfa: &Dfa, columns: &[Symbol], form: RowsForm) -> Option<Self> {
        let (mut table, width) = (Table::default(), width_for(dfa.len()));
        let name = match form {
            RowsForm::Shift if dfa.len() * SHIFT_BITS <= 64 => {
                for &symbol in columns {
                    let moves =
                        dfa.states().map(|state| (state.index(), dfa.next(state, symbol).index()));
                    let word = moves.fold(0, |word, (from, to)| {
                        word | ((to * SHIFT_BITS) as u64) << (from * SHIFT_BITS)
                    });
                    table.bytes.extend(word.to_le_bytes());
                }
                // With a word for every symbol, none needs a bounds check.
                table.bytes.resize(table.bytes.len().max(8 * 0x100), 0);
                "shift DFA".to_owned()
            }
            RowsForm::Padded if width == 1 => {
                return Some(Self::padded(dfa, columns, dfa.len(), dfa.len()));
            }
            RowsForm::Dense => {
                table.cell(dfa.len(), width);
                // A lookup past the end gives the dead state, so one last, dead column costs nothing.
                let is_dead = |&symbol: &Symbol| {
                    dfa.states().all(|state| dfa.next(state, symbol) == StateId::DEAD)
                };
                let kept = columns.len() - usize::from(columns.last().is_some_and(is_dead));
                write_columns(&mut table, dfa, &columns[..kept], width, dfa.len());
                format!("dense table of {}-bit states", 8 * width)
            }
            RowsForm::Comb => return comb::pack(dfa, columns),
            _ => return None,
        };
        Some(Self { form, width, table: table.named(name) })
    }

    /// [`RowsForm::Padded`], with columns `pitch` bytes apart and a symbol worth `stride` bytes.
    pub(crate) fn padded(dfa: &Dfa, columns: &[Symbol], pitch: usize, stride: usize) -> Self {
        let mut table = Table::default();
        table.byte(stride);
        write_columns(&mut table, dfa, columns, 1, pitch);
        let last_column =
            if stride == pitch { (columns.len().max(1) - 1) * pitch } else { 0xFF * stride };
        table.bytes.resize(1 + last_column + 0x100, 0);
        Self { form: RowsForm::Padded, width: 1, table: table.named("byte table") }
    }

    /// The transitions on every symbol, in the form that best meets the goal in `options`.
    pub(crate) fn best(dfa: &Dfa, options: &Options) -> Self {
        if options.goal() == Optimize::Size {
            return Self::smallest(dfa);
        }
        match RowsForm::quickest(dfa, options.target) {
            RowsForm::Padded if options.target == Target::Hosted => {
                Self::roomy(dfa, all_columns(dfa))
            }
            form => Self::new(dfa, &all_columns(dfa), form).expect("the form was chosen to fit"),
        }
    }

    /// [`RowsForm::Padded`] in powers of two, so that a mask and a shift find a column. A stride
    /// of 16 also suits a byte shuffle.
    pub(crate) fn roomy(dfa: &Dfa, mut columns: Vec<Symbol>) -> Self {
        columns.resize(columns.len().next_power_of_two(), Symbol(0));
        let stride =
            if dfa.len() <= 0x80 { dfa.len().next_power_of_two().max(16) } else { dfa.len() };
        Self::padded(dfa, &columns, stride, stride)
    }

    /// The form in which the transitions take the least flash.
    pub(crate) fn smallest(dfa: &Dfa) -> Self {
        let columns = all_columns(dfa);
        let forms = [RowsForm::Dense, RowsForm::Comb]
            .into_iter()
            .filter_map(|form| Self::new(dfa, &columns, form));
        forms.min_by_key(Self::flash).expect("every DFA has a dense form")
    }

    /// The table's bytes, and about those of the Thumb code that reads it.
    pub(crate) fn flash(&self) -> usize {
        let code = if self.form == RowsForm::Comb { 60 } else { 12 };
        self.table.bytes.len() + code * self.width.min(2)
    }

    /// Bits 4 to 6 of the runtime's `Form`.
    pub(crate) fn code(&self) -> u8 {
        let wider = self.width.ilog2() as u8;
        let code = match self.form {
            RowsForm::Shift => 0,
            RowsForm::Padded => 1,
            RowsForm::Dense => 2 + wider,
            RowsForm::Comb => 5 + wider,
        };
        code << 4
    }

    /// The number by which the runtime knows the state at `index`.
    pub(crate) fn state(&self, index: usize) -> usize {
        if self.form == RowsForm::Shift { index * SHIFT_BITS } else { index }
    }

    /// Spaces `values`, one for each state, so that the runtime's number for a state indexes them.
    /// The quick forms get an entry for every number that they can give, which spares a check.
    pub(crate) fn by_state<T: Copy + Default>(&self, values: impl Iterator<Item = T>) -> Vec<T> {
        let mut spaced: Vec<T> =
            values.flat_map(|value| std::iter::repeat_n(value, self.state(1))).collect();
        match self.form {
            RowsForm::Shift => spaced.resize(1 << SHIFT_BITS, T::default()),
            RowsForm::Padded => spaced.resize(0x100, T::default()),
            RowsForm::Dense | RowsForm::Comb => {}
        }
        spaced
    }
}

/// Each symbol of `dfa`, in order.
pub(crate) fn all_columns(dfa: &Dfa) -> Vec<Symbol> {
    (0..dfa.symbols).map(Symbol::new).collect()
}

fn write_columns(table: &mut Table, dfa: &Dfa, columns: &[Symbol], width: usize, pitch: usize) {
    let start = table.bytes.len();
    table.bytes.extend(vec![0; columns.len() * pitch * width]);
    for state in dfa.states() {
        let row = dfa.row(state);
        for (column, symbol) in columns.iter().enumerate() {
            let target = row[symbol.index()].0;
            if target != 0 {
                let at = start + (column * pitch + state.index()) * width;
                table.bytes[at..at + width].copy_from_slice(&target.to_le_bytes()[..width]);
            }
        }
    }
}
