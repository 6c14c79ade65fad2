//! A DFA's transitions in the general layouts, and the choice among their [kinds](RowsKind).

use regex_dfa_format::automata::{self as layout, RowsForm, RowsKind};
use regex_dfa_format::tables::Plan;

use super::{Cost, Style, Table, comb};
use crate::alphabet::Symbol;
use crate::dfa::Dfa;
use crate::write::{self, width_for};

/// The quickest kind for `dfa`.
pub(crate) fn quickest_kind(dfa: &Dfa) -> RowsKind {
    match dfa.len() {
        ..=layout::Rows::SHIFT_STATES => RowsKind::Shift,
        len if len <= 0xFF => RowsKind::Padded,
        _ => RowsKind::Dense,
    }
}

/// Transitions as the bytes of a [`layout::Rows`], with the form that is needed to read them.
#[derive(Clone, Debug)]
pub(crate) struct EncodedRows {
    pub(crate) form: RowsForm,
    pub(crate) table: Table,
}

impl EncodedRows {
    /// The transitions on each of `columns`, if they fit `kind`.
    pub(crate) fn new(dfa: &Dfa, columns: &[Symbol], kind: RowsKind) -> Option<Self> {
        let (states, width) = (dfa.len(), width_for(dfa.len()));
        let table = match kind {
            RowsKind::Shift if states <= layout::Rows::SHIFT_STATES => {
                Table::named("shift DFA", write::shift_rows(&by_column(dfa, columns), states))
            }
            RowsKind::Padded if width == 1 => {
                return Some(Self::padded(dfa, columns, states));
            }
            RowsKind::Dense => Table::named(
                format!("dense table of {}-bit states", 8 * width),
                write::dense_rows(&by_column(dfa, columns), states),
            ),
            RowsKind::Comb => {
                let (form, bytes) = comb::pack(dfa, columns)?;
                return Some(Self {
                    form,
                    table: Table::named("default/base/next/check table", bytes),
                });
            }
            _ => return None,
        };
        Some(Self { form: RowsForm { kind, width }, table })
    }

    /// [`RowsKind::Padded`], with columns `stride` bytes apart.
    fn padded(dfa: &Dfa, columns: &[Symbol], stride: usize) -> Self {
        let bytes = write::padded_rows(&by_column(dfa, columns), dfa.len(), stride);
        Self {
            form: RowsForm { kind: RowsKind::Padded, width: 1 },
            table: Table::named("byte table", bytes),
        }
    }

    /// The transitions on every symbol, in the form that suits `style`.
    pub(crate) fn in_style(dfa: &Dfa, style: Style) -> Self {
        let columns = all_columns(dfa);
        let small = [RowsKind::Dense, RowsKind::Comb]
            .into_iter()
            .filter_map(|kind| Self::new(dfa, &columns, kind));
        let rows = match (style, quickest_kind(dfa)) {
            (Style::Vectors, RowsKind::Padded) => Some(Self::roomy(dfa, columns.clone())),
            (Style::Vectors, kind) => Self::new(dfa, &columns, kind),
            (Style::Quickest, _) => Self::new(dfa, &columns, RowsKind::Dense),
            (Style::Balanced, _) => small.min_by_key(|rows| rows.cost().weight()),
            (Style::Bands | Style::Smallest, _) => small.min_by_key(|rows| rows.table.bytes.len()),
        };
        rows.expect("the kind was chosen to fit")
    }

    /// [`RowsKind::Padded`] with the columns and the stride rounded up to powers of two, so that a mask and a shift
    /// find a column. A column takes at least 16 bytes, so that a byte shuffle can load it.
    pub(crate) fn roomy(dfa: &Dfa, mut columns: Vec<Symbol>) -> Self {
        columns.resize(columns.len().next_power_of_two(), Symbol(0));
        let stride = match dfa.len() {
            states @ ..=0x80 => states.next_power_of_two().max(Plan::SHUFFLE_STATES),
            states => states,
        };
        Self::padded(dfa, &columns, stride)
    }

    pub(crate) fn cost(&self) -> Cost {
        Cost { table: self.table.bytes.len(), ..step_cost(self.form) }
    }

    pub(crate) fn view(&self) -> layout::Rows<'_> {
        layout::Rows::read(&mut self.table.reader(), self.form)
    }

    /// Lays out `values`, one for each state, so that the table's number for a state indexes them. In a shift DFA
    /// those numbers are six apart.
    ///
    /// For `Shift` and `Padded`, the array is padded with `filler` to cover every number that a step can give, which
    /// spares the kernel a bounds check.
    pub(crate) fn by_state<T: Copy>(&self, values: impl Iterator<Item = T>, filler: T) -> Vec<T> {
        let mut spaced = Vec::new();
        for value in values {
            spaced.resize(spaced.len() + self.form.state(1), value);
        }
        match self.form.kind {
            RowsKind::Shift => spaced.resize(u64::BITS as usize, filler),
            RowsKind::Padded => spaced.resize(0x100, filler),
            RowsKind::Dense | RowsKind::Comb => {}
        }
        spaced
    }
}

/// Each symbol of `dfa`, in order.
pub(crate) fn all_columns(dfa: &Dfa) -> Vec<Symbol> {
    (0..dfa.symbols).map(Symbol::new).collect()
}

/// The target of each state on each of `columns`, column by column.
pub(crate) fn by_column(dfa: &Dfa, columns: &[Symbol]) -> Vec<u32> {
    let (mut targets, states) = (vec![0; columns.len() * dfa.len()], dfa.len());
    for state in dfa.states() {
        let (row, mut at) = (dfa.row(state), state.index());
        for symbol in columns {
            targets[at] = row[symbol.index()].0;
            at += states;
        }
    }
    targets
}

/// The cost of a loop over transitions of `form`, without the table. On a Cortex-M0, `dfa!` takes 22 instructions a
/// byte with a dense table of 8-bit states.
pub(crate) fn step_cost(form: RowsForm) -> Cost {
    let (code, work) = if form.kind == RowsKind::Comb { (200, 40) } else { (150, 20) };
    Cost { code, work: work * form.width.min(2), ..Cost::default() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::encode::samples::minimal_dfa;

    #[test]
    fn each_kind_that_fits_has_every_transition() {
        for (pattern, kinds) in [("(a|b)*abb", 4), ("while;|[a-z]+|[0-9]{9}", 3), ("[ab]{300}c", 2)]
        {
            let (dfa, _) = minimal_dfa(pattern);
            let columns = all_columns(&dfa);
            let all = Vec::from_iter(
                RowsKind::ALL.iter().filter_map(|&kind| EncodedRows::new(&dfa, &columns, kind)),
            );
            assert_eq!((all.len(), all[0].form.kind), (kinds, quickest_kind(&dfa)), "{pattern}");
            for rows in all {
                let (view, number) = (rows.view(), |index| rows.form.state(index));
                for state in dfa.states() {
                    let read =
                        (0..dfa.symbols).map(|symbol| view.next(number(state.index()), symbol));
                    assert!(
                        read.eq(dfa.row(state).iter().map(|target| number(target.index()))),
                        "{pattern} as {:?}",
                        rows.form
                    );
                }
            }
        }
    }

    #[test]
    fn the_smallest_style_packs_only_sparse_rows() {
        let kind =
            |pattern| EncodedRows::in_style(&minimal_dfa(pattern).0, Style::Smallest).form.kind;
        assert_eq!(["(a|b)*abb", "Sherlock Holmes"].map(kind), [RowsKind::Dense, RowsKind::Comb]);
    }
}
