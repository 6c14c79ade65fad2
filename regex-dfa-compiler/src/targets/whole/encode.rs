//! Writes the table of a `dfa!` in one of the general layouts.

use std::borrow::Cow;

use regex_dfa_format::automata::{self as layout, ByteMap, PerlSets};
use regex_dfa_format::tables::{self, Matcher};

use super::short::lengths;
use super::tuning::Tuned;
use super::{Compiled, Layout, Prefixes, Stored, Whole};
use crate::Haystack;
use crate::alphabet::{Alphabet, Symbol, Unit};
use crate::dfa::spell::spell_dfa;
use crate::dfa::{Dfa, StateId};
use crate::encode::rows::{Rows, all_columns};
use crate::encode::{Cost, MapForm, RowsKind, Style, Table, alphabet};
use crate::write::bytes;

/// When characters are spelled out.
#[derive(Clone, Copy)]
pub(super) struct Spelling {
    /// The most runs that those beyond ASCII may form.
    runs: usize,
    /// The most states that it may take.
    states: usize,
}

impl Spelling {
    /// Where flash is dear.
    pub(super) const SMALL: Self = Self { runs: 48, states: 255 };
    /// Room for a script such as `\p{Greek}`. With more states than fit a byte, to decode is quicker.
    pub(super) const QUICK: Self = Self { runs: 200, ..Self::SMALL };
}

/// A DFA with its states in the runtime's order: dead, early, late, accepting.
pub(super) struct Source<'a> {
    pub(super) dfa: Dfa,
    pub(super) alphabet: Cow<'a, Alphabet>,
    pub(super) spelled: bool,
    /// Whether it reads plain bytes through symbols that no other DFA shares.
    pub(super) owns_bytes: bool,
    /// Whether it matches only short inputs, and needs no kernel of its own for characters.
    pub(super) is_bounded: bool,
    /// The first state that can come after an accepting one.
    pub(super) first_late: usize,
    pub(super) first_accepting: usize,
}

impl Whole {
    /// The tables in `layout`, if it suits this DFA.
    pub fn encode(&self, layout: Layout) -> Option<Compiled> {
        self.encode_from(&self.source(layout.spelled.then_some(Spelling::QUICK))?, layout, None)
    }

    pub(super) fn source(&self, spelling: Option<Spelling>) -> Option<Source<'_>> {
        let shared = matches!(self.prefixes, Prefixes::Scanned(_));
        let spelled = spelling.is_some();
        let runs = &self.alphabet.runs;
        let wide_runs = runs.len() - runs.partition_point(|run| run.0 <= 0x7F);
        let (dfa, alphabet) = if let Some(most) = spelling {
            if self.alphabet.unit != Unit::Char || shared || wide_runs > most.runs {
                return None;
            }
            // Spelled out, `\d` takes some 17 KB in each pattern, where the shared pages take none.
            if self.alphabet.perl.0 & PerlSets::DIGIT.0 != 0 && wide_runs > Spelling::SMALL.runs {
                return None;
            }
            let (dfa, alphabet) = spell_dfa(&self.dfa, &self.alphabet, most.states)?;
            (Cow::Owned(dfa), Cow::Owned(alphabet))
        } else {
            (Cow::Borrowed(&self.dfa), Cow::Borrowed(&self.alphabet))
        };
        let mut rank = vec![0; dfa.len()];
        for state in dfa.reachable(&dfa.accepting()) {
            rank[state.index()] = 1 + u8::from(dfa.accepts(state));
        }
        let (dfa, ranks) = dfa.sorted(&rank);
        let first_of = |least| ranks.partition_point(|&rank| rank < least);
        let (first_late, first_accepting) = (first_of(1), first_of(2));
        let owns_bytes = alphabet.unit == Unit::Byte && !shared;
        // A class with as many runs as `\w` has letters, so its input is often not ASCII.
        let needs_no_decoder = match alphabet.unit {
            Unit::Byte => true,
            Unit::Char => wide_runs <= Spelling::QUICK.runs,
            Unit::ByteInContext => false,
        };
        let is_bounded =
            needs_no_decoder && lengths(&dfa, &all_columns(&dfa)).1 <= tables::Tuning::SHORT;
        Some(Source { dfa, alphabet, spelled, owns_bytes, is_bounded, first_late, first_accepting })
    }

    /// `rows`, if given, are the transitions already encoded for `layout`.
    pub(super) fn encode_from(
        &self,
        source: &Source,
        layout: Layout,
        rows: Option<Rows>,
    ) -> Option<Compiled> {
        let (map, rows) = match rows {
            Some(rows) => (source.map(layout), rows),
            None => source.map_and_rows(layout)?,
        };
        let alphabet = layout::Alphabet::read(&mut map.reader());
        let Tuned { table: tuning, strides, streams, is_bounded } = layout
            .tuning
            .map(|tuning| source.tuned(layout, tuning, alphabet.unit, &rows))
            .unwrap_or_default();
        let scanner = self.prefix_scanner(layout);
        let matcher = Matcher {
            prefixes: match self.prefixes {
                Prefixes::Accepted => tables::Prefixes::Accepted,
                Prefixes::WholeOnly => tables::Prefixes::WholeOnly,
                Prefixes::Scanned(_) => tables::Prefixes::Scanned { scanner: scanner.scanner() },
            },
            tuning: layout
                .tuning
                .map(|_| tables::Tuning::read(&mut tuning.reader(), rows.form.width)),
            alphabet,
            start: rows.form.state(source.dfa.start.index()),
            first_accepting: rows.form.state(source.first_accepting),
            rows: rows.view(),
        };
        let parts = [&scanner, &tuning, &map, &rows.table];
        let table = Table::holding(&parts, bytes(|out| matcher.write(out)));
        let cost = alphabet::cost(&map) + rows.cost();
        Some(Compiled {
            unit: source.alphabet.unit,
            spelled: source.spelled,
            states: self.state_count(),
            cost: Cost {
                table: table.bytes.len() + strides.bytes.len(),
                work: if layout.tuning.is_some() { 1 } else { cost.work },
                ..cost
            },
            stored: Stored::General {
                layout,
                form: matcher.form().code(),
                table,
                strides,
                streams: streams.map(Box::new),
                is_bounded,
            },
        })
    }

    fn prefix_scanner(&self, layout: Layout) -> Table {
        let Prefixes::Scanned(scanner) = &self.prefixes else { return Table::default() };
        let style = if layout.tuning.is_some() { Style::Vectors } else { Style::Smallest };
        let table = scanner.write(&self.alphabet, Some(Haystack::Bytes), style);
        Table::named("look-ahead DFA for longest_prefix", table)
    }
}

impl Source<'_> {
    /// The alphabet. The kernels that decode characters need pages for two planes.
    fn map(&self, layout: Layout) -> Table {
        let decodes = layout.tuning.is_some_and(|tuning| tuning.long);
        alphabet::write(&self.alphabet, layout.map, if decodes { 2 } else { 0 })
    }

    fn map_and_rows(&self, layout: Layout) -> Option<(Table, Rows)> {
        let (dfa, symbols) = (&self.dfa, self.alphabet.byte_symbols());
        if layout.tuning.is_some()
            && self.alphabet.unit == Unit::Char
            && layout.map != MapForm::Full
        {
            // The quick path needs the full map's dead symbol for bytes above ASCII.
            return None;
        }
        match (layout.map, layout.rows) {
            (MapForm::Columns, _) if !self.owns_bytes || dfa.len() > 0xFF => None,
            // Padded rows may mask a symbol, so they cannot leave any byte out.
            (MapForm::Columns, RowsKind::Padded) if layout.tuning.is_none() => None,
            (MapForm::Columns, rows) => {
                let live: Vec<bool> = all_columns(dfa)
                    .into_iter()
                    .map(|symbol| {
                        dfa.states().any(|state| dfa.next(state, symbol) != StateId::DEAD)
                    })
                    .collect();
                let kept = |symbol: &Symbol| layout.tuning.is_some() || live[symbol.index()];
                let (first, last) = symbols
                    .iter()
                    .position(kept)
                    .zip(symbols.iter().rposition(kept))
                    .unwrap_or_default();
                let columns = &symbols[first..=last];
                let rows = match rows {
                    RowsKind::Padded => Rows::roomy(dfa, columns.to_vec()),
                    _ => Rows::new(dfa, columns, rows)?,
                };
                Some((alphabet::of_bytes(ByteMap::Columns { first: first as u8 }), rows))
            }
            (_, RowsKind::Padded) if layout.tuning.is_some() && dfa.len() <= 0xFF => {
                Some((self.map(layout), Rows::roomy(dfa, all_columns(dfa))))
            }
            // The kernel for characters takes any byte for a symbol.
            (_, RowsKind::Shift) if layout.tuning.is_some() && self.alphabet.unit == Unit::Char => {
                let mut columns = all_columns(dfa);
                columns.resize(0x100, self.alphabet.invalid[0]);
                Some((self.map(layout), Rows::new(dfa, &columns, RowsKind::Shift)?))
            }
            (_, rows) => Some((self.map(layout), Rows::new(dfa, &all_columns(dfa), rows)?)),
        }
    }
}
