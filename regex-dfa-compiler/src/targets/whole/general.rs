//! Writes the transitions of a `dfa!` in the general layouts, for the fast engine or the plain one.

use regex_dfa_format::automata::{self as layout, ByteMap, RowsForm};
use regex_dfa_format::tables::{self, Matcher};

use super::construction::Prefixes;
use super::ordered::OrderedDfa;
use crate::Haystack;
use crate::alphabet::{Symbol, Unit};
use crate::dfa::StateId;
use crate::encode::rows::{EncodedRows, all_columns, quickest_kind};
use crate::encode::{Cost, MapChoice, RowsKind, Style, Table, alphabet};
use crate::write::bytes;

/// A DFA in the general layouts.
#[derive(Clone, Debug)]
pub struct GeneralTable {
    /// The code of the table's `MatcherForm`.
    pub form: u8,
    /// A [`Matcher`].
    pub table: Table,
    /// The cost of the plain engine with this table.
    pub cost: Cost,
}

impl GeneralTable {
    /// `style` is for the DFA that looks ahead for `longest_prefix`, if the pattern needs one.
    fn new(ordered: &OrderedDfa, map: &Table, rows: &EncodedRows, style: Style) -> Self {
        let mut scanner = Table::default();
        let prefixes = match &ordered.whole.prefixes {
            Prefixes::Accepted => tables::Prefixes::Accepted,
            Prefixes::WholeOnly => tables::Prefixes::WholeOnly,
            Prefixes::Scanned(dfa) => {
                let table = dfa.write(&ordered.alphabet, Some(Haystack::Bytes), style);
                scanner = Table::named("look-ahead DFA for longest_prefix", table);
                tables::Prefixes::Scanned { scanner: scanner.scanner() }
            }
        };
        let matcher = Matcher {
            prefixes,
            alphabet: layout::Alphabet::read(&mut map.reader()),
            start: rows.form.state(ordered.dfa.start.index()),
            first_accepting: rows.form.state(ordered.first_accepting),
            rows: rows.view(),
        };
        let table = Table::holding(&[&scanner, map, &rows.table], bytes(|out| matcher.write(out)));
        let cost = Cost { table: table.bytes.len(), ..alphabet::cost(map) + rows.cost() };
        Self { form: matcher.form().code(), table, cost }
    }

    /// The table in which a step is quickest.
    ///
    /// With `by_byte`, each byte has a column of its own. Otherwise a map gives its symbol, and has the pages for two
    /// planes of Unicode that the fast engine's decoders need.
    pub(super) fn quickest(ordered: &OrderedDfa, by_byte: bool) -> Self {
        let OrderedDfa { dfa, alphabet, .. } = ordered;
        let (map, mut columns) = if by_byte {
            (alphabet::of_bytes(ByteMap::Columns { first: 0 }), alphabet.byte_symbols())
        } else {
            // A full map sends each byte above ASCII to the symbol for invalid UTF-8, and so the DFA dies if a kernel
            // for bytes meets a character.
            (alphabet::write(alphabet, MapChoice::Full, 2), all_columns(dfa))
        };
        let kind = quickest_kind(dfa);
        if kind == RowsKind::Shift && alphabet.unit == Unit::Char {
            // The vector decoder does not check a symbol before it looks up the word for it.
            columns.resize(0x100, alphabet.invalid[0]);
        }
        let rows = match kind {
            RowsKind::Padded => EncodedRows::roomy(dfa, columns),
            _ => EncodedRows::new(dfa, &columns, kind).expect("the kind was chosen to fit"),
        };
        Self::new(ordered, &map, &rows, Style::Vectors)
    }

    /// A view of the table.
    pub fn view(&self) -> Matcher<'_> {
        Matcher::new(self.form, &self.table.bytes)
    }

    pub(super) fn rows_form(&self) -> RowsForm {
        self.view().rows.form()
    }

    /// Whether characters are looked up in pages, as the vector decoders need.
    pub fn has_pages(&self) -> bool {
        matches!(self.view().alphabet.unit, layout::Unit::Char(chars) if !chars.pages.is_empty())
    }
}

/// The tables for the plain engine that may be best in `style`.
pub fn plain_tables(ordered: &OrderedDfa, style: Style) -> Vec<GeneralTable> {
    let table =
        |map: &Table, rows: &EncodedRows| GeneralTable::new(ordered, map, rows, Style::Smallest);
    let map = |form| alphabet::write(&ordered.alphabet, form, 0);
    let rows = EncodedRows::in_style(&ordered.dfa, style);
    let mut tables = vec![table(&map(MapChoice::Window), &rows)];
    if style == Style::Smallest {
        tables.push(table(&map(MapChoice::Ranges), &rows));
        tables.extend(columns_by_byte(ordered).map(|(map, rows)| table(&map, &rows)));
    }
    tables
}

/// A dense table with no map: it has a column for each byte, from the first that the pattern uses to the last.
fn columns_by_byte(ordered: &OrderedDfa) -> Option<(Table, EncodedRows)> {
    let (dfa, symbols) = (&ordered.dfa, ordered.alphabet.byte_symbols());
    if !ordered.can_index_by_byte() || dfa.len() > 0xFF {
        return None;
    }
    let is_live = |symbol| dfa.states().any(|state| dfa.next(state, symbol) != StateId::DEAD);
    let live: Vec<bool> = all_columns(dfa).into_iter().map(is_live).collect();
    let is_used = |symbol: &Symbol| live[symbol.index()];
    let first = symbols.iter().position(is_used).unwrap_or(0);
    let last = symbols.iter().rposition(is_used).unwrap_or(0);
    let rows = EncodedRows::new(dfa, &symbols[first..=last], RowsKind::Dense)?;
    Some((alphabet::of_bytes(ByteMap::Columns { first: first as u8 }), rows))
}
