//! Lays out a [`Compact`](regex_dfa_format::automata::Compact) DFA.

use std::ops::Range;

use regex_dfa_format::automata::{CompactForm, Label, Lookup, MatchDelay, State, Symbol};

use super::numbers::push_number;

/// What a compact DFA is written from: a plain table, whose state 0 is dead.
#[derive(Clone, Copy, Debug)]
pub struct CompactSource<'a> {
    /// The targets, row by row. If the DFA delays its matches or looks behind, the last column is the edge's.
    pub targets: &'a [u32],
    /// The label of each state.
    pub labels: &'a [Label],
    /// Whether to keep the labels, rather than only which states have one.
    pub keeps_labels: bool,
    /// The start state.
    pub start: usize,
    /// The column of each code that can occur.
    pub columns: &'a [Symbol],
    /// As in [`CompactForm`].
    pub looks_behind: bool,
    /// As in [`CompactForm`].
    pub delay: MatchDelay,
    /// As in [`CompactForm`].
    pub has_chars: bool,
}

/// A map that would start below this starts at zero, which spares each step a subtraction.
const NEAR_ZERO: usize = 12;

/// The codes that a row or a map tells apart from the last.
fn band<T: PartialEq>(codes: &[T]) -> Range<usize> {
    let differs = |value: &T| *value != codes[codes.len() - 1];
    codes.iter().position(differs).unwrap_or(0)
        ..codes.iter().rposition(differs).map_or(0, |last| last + 1)
}

/// The cells of one row, as columns of the source, and for a band its first code.
type Cells = (Option<u8>, Vec<Symbol>);

impl CompactSource<'_> {
    fn row(&self, state: usize) -> &[u32] {
        let symbols = self.targets.len() / self.labels.len();
        &self.targets[state * symbols..][..symbols]
    }

    fn has_row(&self, state: usize) -> bool {
        self.row(state).iter().any(|&target| target != 0)
    }

    /// The table as bands, in the narrowest form that holds it, and the code of that.
    pub fn bands(&self) -> Option<(u8, Vec<u8>)> {
        // Runs of codes with one column spare a look at each code for each state.
        let runs: Vec<_> = self.columns.chunk_by(Symbol::eq).map(<[Symbol]>::len).collect();
        let starts: Vec<_> = [0]
            .into_iter()
            .chain(runs.iter().scan(0, |end, len| {
                *end += len;
                Some(*end)
            }))
            .collect();
        let rows: Vec<_> = (0..self.labels.len())
            .map(|state| {
                let row = self.row(state);
                let band = band(
                    &starts[..runs.len()]
                        .iter()
                        .map(|&code| row[self.columns[code]])
                        .collect::<Vec<_>>(),
                );
                let codes = starts[band.start]..starts[band.end];
                (
                    Some(codes.start as u8),
                    [&self.columns[codes], &self.columns[self.columns.len() - 1..]].concat(),
                )
            })
            .collect();
        self.narrowest(Lookup::Bands, &|_| Some(Vec::new()), &|state| &rows[state])
    }

    /// The table as a grid, likewise. If `is_full`, its map has every code, which spares a test.
    pub fn grid(&self, is_full: bool) -> Option<(u8, Vec<u8>)> {
        let by_symbol: Vec<_> = (0..self.row(0).len())
            .map(|symbol| {
                (0..self.labels.len()).map(|state| self.row(state)[symbol]).collect::<Vec<_>>()
            })
            .collect();
        let (mut symbols, mut known) = (Vec::new(), vec![None; by_symbol.len()]);
        // Each code's column of the grid, or `None` if it is dead.
        let mut map: Vec<_> = self
            .columns
            .iter()
            .map(|&symbol| {
                *known[symbol].get_or_insert_with(|| {
                    let twin = symbols
                        .iter()
                        .position(|&other: &Symbol| by_symbol[other] == by_symbol[symbol]);
                    by_symbol[symbol].iter().any(|&target| target != 0).then(|| {
                        twin.unwrap_or_else(|| {
                            symbols.push(symbol);
                            symbols.len() - 1
                        })
                    })
                })
            })
            .collect();
        map.resize(0x100, map[map.len() - 1]);
        let (mut window, is_open) = (band(&map), map[0xFF].is_some());
        if window.start < NEAR_ZERO && !window.is_empty() {
            window.start = 0;
        }
        let (lookup, codes) = match is_open {
            _ if is_full => (Lookup::ClosedGrid, 0..0x100),
            true => (Lookup::OpenGrid, window.start..window.end + 1),
            false => (Lookup::ClosedGrid, window.start..window.end.max(1)),
        };
        let dead = codes
            .clone()
            .find(|&code| map[code].is_none())
            .map(|code| self.columns[code.min(self.columns.len() - 1)]);
        let header = |form: CompactForm, dead_column: usize| {
            let offset = |column: &Option<usize>| {
                column.map_or(dead_column, |column| form.edge_size() + column * form.width)
            };
            let entries = map[codes.clone()].iter().map(|column| u8::try_from(offset(column)).ok());
            Some(
                [
                    &[codes.start as u8, (codes.len() - 1) as u8],
                    &entries.collect::<Option<Vec<_>>>()?[..],
                ]
                .concat(),
            )
        };
        // In a small table, an offset past its end does the work of a dead column.
        let (cells, header_len) = ((None, symbols.clone()), 4 + codes.len());
        let small = self.narrowest(lookup, &|form| header(form, 0xFF), &|_| &cells);
        if dead.is_none()
            || small.as_ref().is_some_and(|(_, table)| table.len() - header_len <= 0xFF)
        {
            return small;
        }
        let cells = (None, symbols.iter().copied().chain(dead).collect());
        self.narrowest(
            lookup,
            &|form| header(form, form.edge_size() + symbols.len() * form.width),
            &|_| &cells,
        )
    }

    fn narrowest<'c>(
        &self,
        lookup: Lookup,
        header: &dyn Fn(CompactForm) -> Option<Vec<u8>>,
        cells: &dyn Fn(usize) -> &'c Cells,
    ) -> Option<(u8, Vec<u8>)> {
        let Self { looks_behind, delay, has_chars, .. } = *self;
        let rows = (0..self.labels.len()).filter(|&state| self.has_row(state));
        let (mut order, labelled): (Vec<_>, Vec<_>) =
            rows.partition(|&state| self.labels[state] == 0);
        order.extend(labelled);
        let mut best: Option<(u8, Vec<u8>)> = None;
        for (width, shift) in [(1, 0), (1, 2), (1, 4), (2, 0), (2, 2), (2, 4)] {
            let form = CompactForm { lookup, width, shift, looks_behind, delay, has_chars };
            let Some(table) =
                header(form).and_then(|header| self.write(form, &order, &header, cells))
            else {
                continue;
            };
            if best.as_ref().is_none_or(|best| table.len() < best.1.len()) {
                best = Some((form.code(), table));
            }
            // Only rows that are padded to sixteen may be larger than those of wider cells.
            if shift < 4 {
                break;
            }
        }
        best
    }

    fn write<'c>(
        &self,
        form: CompactForm,
        order: &[usize],
        header: &[u8],
        cells: &dyn Fn(usize) -> &'c Cells,
    ) -> Option<Vec<u8>> {
        let label = |state: usize| {
            if self.keeps_labels { self.labels[state] } else { self.labels[state].min(1) }
        };
        let label_size =
            |state| if self.keeps_labels && label(state) != 0 { form.width } else { 0 };
        let mut ids: Vec<State> = (0..self.labels.len())
            .map(|state| form.dead().checked_sub(label(state)))
            .collect::<Option<Vec<_>>>()?;
        let lowest_last =
            (0..ids.len()).filter(|&state| !self.has_row(state)).map(|state| ids[state]).min()?;
        let mut end = 0;
        for &state in order {
            let (first, columns) = cells(state);
            ids[state] = (end + label_size(state)).div_ceil(1 << form.shift);
            end = (ids[state] << form.shift)
                + form.edge_size()
                + 2 * usize::from(first.is_some())
                + columns.len() * form.width;
            if end > lowest_last << form.shift {
                return None;
            }
        }
        let mut rows = Vec::with_capacity(end);
        for &state in order {
            let ((first, columns), row) = (cells(state), self.row(state));
            rows.resize((ids[state] << form.shift) - label_size(state), 0);
            if label_size(state) > 0 {
                push_number(&mut rows, label(state), form.width);
            }
            if form.edge_size() > 0 {
                push_number(&mut rows, ids[row[row.len() - 1] as usize], form.width);
            }
            rows.extend(first.iter().flat_map(|&first| [first, (columns.len() - 1) as u8]));
            for &column in columns {
                push_number(&mut rows, ids[row[column] as usize], form.width);
            }
        }
        rows.resize(end.next_multiple_of(1 << form.shift), 0);
        let first_accepting =
            order.iter().find(|&&state| label(state) != 0).map_or(lowest_last, |&state| ids[state]);
        let mut table = Vec::new();
        push_number(&mut table, ids[self.start], form.width);
        push_number(&mut table, first_accepting, form.width);
        Some([&table, header, &rows].concat())
    }
}

#[cfg(test)]
mod tests {
    use regex_dfa_format::automata::Compact;

    use super::*;

    #[test]
    fn round_trip() {
        // `a` is rule 1, and `ac` rule 2.
        let columns: [Symbol; 256] = std::array::from_fn(|code| {
            b"ac".iter().position(|&byte| usize::from(byte) == code).unwrap_or(2)
        });
        let source = CompactSource {
            targets: &[0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0, 0],
            labels: &[0, 0, 1, 2],
            keeps_labels: true,
            start: 1,
            columns: &columns,
            looks_behind: false,
            delay: MatchDelay::None,
            has_chars: false,
        };
        for (form, table) in
            [source.bands(), source.grid(false), source.grid(true)].map(Option::unwrap)
        {
            let dfa = Compact::whole(form, &table);
            let label = |input: &[u8]| {
                let state =
                    input.iter().try_fold(dfa.start(), |state, &code| dfa.next(state, code));
                state.filter(|&state| dfa.accepts(state)).map(|state| dfa.label(state))
            };
            assert_eq!(
                ["", "a", "ac", "ab", "acc"].map(|input| label(input.as_bytes())),
                [None, Some(1), Some(2), None, None]
            );
            assert_eq!(
                [2, 1].map(|rules| Compact::validate(form, &table, Some(rules)).is_ok()),
                [true, false]
            );
        }
    }
}
