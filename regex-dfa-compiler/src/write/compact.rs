//! Lays out a [`Compact`](regex_dfa_format::automata::Compact) DFA.

use std::ops::Range;

use regex_dfa_format::automata::{CompactForm, Label, Lookup, MatchDelay, State, Symbol};

use super::numbers::{pack, push_number};

/// What a compact DFA is written from: a plain table, whose state 0 is dead.
#[derive(Clone, Copy, Debug)]
pub struct CompactSource<'a> {
    /// The targets, row by row. If the DFA delays its matches or looks behind, the last column is the edge's.
    pub targets: &'a [u32],
    /// The label of each state.
    pub labels: &'a [Label],
    /// Whether to store each label, rather than only which states have one.
    pub keeps_labels: bool,
    /// The start state.
    pub start: usize,
    /// The column of each byte that can occur. Later bytes act like the last.
    pub columns: &'a [Symbol],
    /// See [`CompactForm::looks_behind`].
    pub looks_behind: bool,
    /// See [`CompactForm::delay`].
    pub delay: MatchDelay,
    /// See [`CompactForm::has_chars`].
    pub has_chars: bool,
}

/// A map that would start below this starts at zero, which spares each step a subtraction. It covers the maps that
/// start at a tab or a newline: a JSON lexer on a Cortex-M0 takes 39.5 instructions a byte, not 40.6, for 4 more bytes.
const NEAR_ZERO: usize = 12;

/// The entry of a grid's map for a dead byte, in a table so small that this offset lies past its end.
const PAST_THE_END: usize = 0xFF;

/// The narrowest range outside which all `values` equal the last.
fn band<T: PartialEq>(values: &[T]) -> Range<usize> {
    let differs = |value: &T| *value != values[values.len() - 1];
    values.iter().position(differs).unwrap_or(0)
        ..values.iter().rposition(differs).map_or(0, |last| last + 1)
}

/// Which cells each row has, before their width is known. A cell is named by its column in the source.
enum Shape<'a> {
    /// For each state, the first byte of its band, and the cells: one for each byte of the band, and one for all others.
    Bands(Vec<(u8, Vec<Symbol>)>),
    Grid {
        lookup: Lookup,
        /// The byte of the first entry of `map`.
        first: u8,
        /// For each byte, the index of its cell, or `None` if it is to get [`PAST_THE_END`].
        map: &'a [Option<usize>],
        /// The cells of every row.
        cells: &'a [Symbol],
    },
}

impl Shape<'_> {
    fn lookup(&self) -> Lookup {
        match *self {
            Self::Bands(_) => Lookup::Bands,
            Self::Grid { lookup, .. } => lookup,
        }
    }

    /// What follows the two state numbers in the header, unless an offset in the map would not fit a byte.
    fn header(&self, form: CompactForm) -> Option<Vec<u8>> {
        let Self::Grid { first, map, .. } = *self else { return Some(Vec::new()) };
        let mut header = vec![first, (map.len() - 1) as u8];
        for cell in map {
            let offset = cell.map_or(PAST_THE_END, |cell| form.edge_size() + cell * form.width);
            header.push(offset.try_into().ok()?);
        }
        Some(header)
    }

    /// The first byte of the band of `state`, if it has one, and the cells of its row.
    fn row(&self, state: usize) -> (Option<u8>, &[Symbol]) {
        match self {
            Self::Bands(bands) => (Some(bands[state].0), &bands[state].1),
            Self::Grid { cells, .. } => (None, cells),
        }
    }
}

impl CompactSource<'_> {
    fn row(&self, state: usize) -> &[u32] {
        let symbols = self.targets.len() / self.labels.len();
        &self.targets[state * symbols..][..symbols]
    }

    fn has_row(&self, state: usize) -> bool {
        self.row(state).iter().any(|&target| target != 0)
    }

    /// The code of a form and the table, as bands, unless the DFA is too large.
    pub fn bands(&self) -> Option<(u8, Vec<u8>)> {
        // Bytes in a row with one column act alike, so each state looks only at the first of each such run.
        let mut bounds = vec![0];
        for run in self.columns.chunk_by(Symbol::eq) {
            bounds.push(bounds[bounds.len() - 1] + run.len());
        }
        let others = &self.columns[self.columns.len() - 1..];
        let band_of = |state| {
            let (row, firsts) = (self.row(state), &bounds[..bounds.len() - 1]);
            let runs = band(&Vec::from_iter(firsts.iter().map(|&byte| row[self.columns[byte]])));
            let bytes = bounds[runs.start]..bounds[runs.end];
            (bytes.start as u8, [&self.columns[bytes], others].concat())
        };
        self.narrowest(&Shape::Bands((0..self.labels.len()).map(band_of).collect()))
    }

    /// The code of a form and the table, as a grid, unless the DFA is too large. If `is_full`, the map has every
    /// byte, which spares each step a test.
    pub fn grid(&self, is_full: bool) -> Option<(u8, Vec<u8>)> {
        let (mut cells, map) = self.distinct_columns();
        let mut window = band(&map);
        if window.start < NEAR_ZERO && !window.is_empty() {
            window.start = 0;
        }
        let (lookup, bytes) = match map[0xFF] {
            _ if is_full => (Lookup::ClosedGrid, 0..0x100),
            Some(_) => (Lookup::OpenGrid, window.start..window.end + 1),
            None => (Lookup::ClosedGrid, window.start..window.end.max(1)),
        };
        let (first, map) = (bytes.start as u8, &map[bytes]);
        let live_only = self.narrowest(&Shape::Grid { lookup, first, map, cells: &cells });

        // Unless the rows end before `PAST_THE_END`, dead bytes need a cell of their own.
        let is_small = |(_, table): &(u8, Vec<u8>)| table.len() - (4 + map.len()) <= PAST_THE_END;
        let Some(dead) = map.iter().position(Option::is_none) else { return live_only };
        if live_only.as_ref().is_some_and(is_small) {
            return live_only;
        }
        let map = &Vec::from_iter(map.iter().map(|cell| cell.or(Some(cells.len()))));
        cells.push(self.columns[(usize::from(first) + dead).min(self.columns.len() - 1)]);
        self.narrowest(&Shape::Grid { lookup, first, map, cells: &cells })
    }

    /// One column of the source for each distinct live one, and for each of the 256 bytes the index of its column among
    /// those, or `None` if it is dead.
    fn distinct_columns(&self) -> (Vec<Symbol>, Vec<Option<usize>>) {
        let column =
            |symbol| Vec::from_iter((0..self.labels.len()).map(|state| self.row(state)[symbol]));
        let columns = Vec::from_iter((0..self.row(0).len()).map(column));
        let (mut distinct, mut known) = (Vec::new(), vec![None; columns.len()]);
        let mut index_of = |symbol: Symbol| {
            columns[symbol].iter().find(|&&target| target != 0)?;
            let twin =
                distinct.iter().position(|&other: &Symbol| columns[other] == columns[symbol]);
            twin.or_else(|| {
                distinct.push(symbol);
                Some(distinct.len() - 1)
            })
        };
        let mut map = Vec::new();
        for &symbol in self.columns {
            map.push(*known[symbol].get_or_insert_with(|| index_of(symbol)));
        }
        map.resize(0x100, map[map.len() - 1]);
        (distinct, map)
    }

    /// The table in the narrowest cells and with the least scaling that hold it, and the code of that form.
    fn narrowest(&self, shape: &Shape) -> Option<(u8, Vec<u8>)> {
        let Self { looks_behind, delay, has_chars, .. } = *self;
        let with_rows = (0..self.labels.len()).filter(|&state| self.has_row(state));
        let (mut order, accepting): (Vec<_>, Vec<_>) =
            with_rows.partition(|&state| self.labels[state] == 0);
        order.extend(accepting);
        let mut best: Option<(u8, Vec<u8>)> = None;
        for (width, shift) in [(1, 0), (1, 2), (1, 4), (2, 0), (2, 2), (2, 4)] {
            let form = CompactForm {
                lookup: shape.lookup(),
                width,
                shift,
                looks_behind,
                delay,
                has_chars,
            };
            let Some(table) = self.write(form, &order, shape) else { continue };
            if best.as_ref().is_none_or(|best| table.len() < best.1.len()) {
                best = Some((form.code(), table));
            }
            // Only rows that are padded to 16 bytes can take more room than wider cells would.
            if shift < 4 {
                break;
            }
        }
        best
    }

    /// The table in `form`, if its state numbers fit a cell. `order` has the states that have a row.
    fn write(&self, form: CompactForm, order: &[usize], shape: &Shape) -> Option<Vec<u8>> {
        let header = shape.header(form)?;
        let label = |state: usize| {
            if self.keeps_labels { self.labels[state] } else { self.labels[state].min(1) }
        };
        let label_size =
            |state| if self.keeps_labels && label(state) != 0 { form.width } else { 0 };

        // A state with no row is numbered down from the dead one by its label, and the others by their rows' offsets.
        let by_label = (0..self.labels.len()).map(|state| form.dead().checked_sub(label(state)));
        let mut numbers: Vec<State> = by_label.collect::<Option<_>>()?;
        let rowless = (0..numbers.len()).filter(|&state| !self.has_row(state));
        let lowest_rowless = rowless.map(|state| numbers[state]).min()?;
        let mut end = 0;
        for &state in order {
            let (first, cells) = shape.row(state);
            let size =
                form.edge_size() + 2 * usize::from(first.is_some()) + cells.len() * form.width;
            numbers[state] = (end + label_size(state)).div_ceil(1 << form.shift);
            end = (numbers[state] << form.shift) + size;
            if end > lowest_rowless << form.shift {
                return None;
            }
        }

        let mut rows = Vec::with_capacity(end);
        for &state in order {
            let ((first, cells), targets) = (shape.row(state), self.row(state));
            rows.resize((numbers[state] << form.shift) - label_size(state), 0);
            if label_size(state) > 0 {
                push_number(&mut rows, label(state), form.width);
            }
            if form.edge_size() > 0 {
                push_number(&mut rows, numbers[targets[targets.len() - 1] as usize], form.width);
            }
            if let Some(first) = first {
                rows.extend([first, (cells.len() - 1) as u8]);
            }
            for &column in cells {
                push_number(&mut rows, numbers[targets[column] as usize], form.width);
            }
        }
        rows.resize(end.next_multiple_of(1 << form.shift), 0);
        let accepting = order.iter().find(|&&state| label(state) != 0);
        let first_accepting = accepting.map_or(lowest_rowless, |&state| numbers[state]);
        Some([pack(&[numbers[self.start], first_accepting], form.width), header, rows].concat())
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
