//! Writes the table of a `dfa!` in one of the general layouts.

use std::borrow::Cow;

use regex_dfa_format::automata::{self as layout, ByteMap};
use regex_dfa_format::kernels::{Run, Skips, Template, Words};
use regex_dfa_format::tables::{
    self, LongKernel, LongKernelKind, Matcher, ShortKernel, ShortKernelKind,
};
use regex_dfa_format::wire::{Cells, bytes};

use super::short::Language;
use super::{Compiled, Layout, Prefixes, Stored, Tuning, Whole, choose};
use crate::Haystack;
use crate::alphabet::{Alphabet, Symbol, Unit};
use crate::dfa::spell::spell_dfa;
use crate::dfa::{Dfa, StateId};
use crate::encode::rows::{Rows, all_columns};
use crate::encode::{Cost, MapForm, RowsKind, Style, Table, alphabet, skip};

/// Characters are spelled out only if they form few runs, and the states still fit a byte.
const SPELLED_RUNS: usize = 48;
const SPELLED_STATES: usize = 255;

/// A DFA with its states in the runtime's order: dead, early, late, accepting.
pub(super) struct Source<'a> {
    pub(super) dfa: Dfa,
    pub(super) alphabet: Cow<'a, Alphabet>,
    pub(super) spelled: bool,
    /// Whether it reads plain bytes through symbols that no other DFA shares.
    pub(super) owns_bytes: bool,
    /// The first state that can come after an accepting one.
    first_late: usize,
    pub(super) first_accepting: usize,
}

impl Whole {
    /// The tables in `layout`, if it suits this DFA.
    pub fn encode(&self, layout: Layout) -> Option<Compiled> {
        self.encode_from(&self.source(layout.spelled)?, layout, None)
    }

    pub(super) fn source(&self, spelled: bool) -> Option<Source<'_>> {
        let shared = matches!(self.prefixes, Prefixes::Scanned(_));
        let (dfa, alphabet) = if spelled {
            let wide_runs = self.alphabet.runs.iter().filter(|run| run.0 > 0x7F).count();
            if self.alphabet.unit != Unit::Char || shared || wide_runs > SPELLED_RUNS {
                return None;
            }
            let (dfa, alphabet) = spell_dfa(&self.dfa, &self.alphabet, SPELLED_STATES)?;
            (Cow::Owned(dfa), Cow::Owned(alphabet))
        } else {
            (Cow::Borrowed(&self.dfa), Cow::Borrowed(&self.alphabet))
        };
        let mut rank = vec![0; dfa.len()];
        for state in dfa.reachable(dfa.states().filter(|&state| dfa.accepts(state))) {
            rank[state.index()] = 1 + u8::from(dfa.accepts(state));
        }
        let (dfa, ranks) = dfa.sorted(|state| rank[state.index()]);
        let [first_late, first_accepting] =
            [1, 2].map(|least| ranks.partition_point(|&rank| rank < least));
        let owns_bytes = alphabet.unit == Unit::Byte && !shared;
        Some(Source { dfa, alphabet, spelled, owns_bytes, first_late, first_accepting })
    }

    /// `rows`, if given, are the transitions already encoded for `layout`.
    pub(super) fn encode_from(
        &self,
        source: &Source,
        layout: Layout,
        rows: Option<Rows>,
    ) -> Option<Compiled> {
        let (map, rows) = match rows {
            Some(rows) => (alphabet::write(&source.alphabet, layout.map), rows),
            None => source.map_and_rows(layout)?,
        };
        let alphabet = layout::Alphabet::read(&mut map.reader());
        let tuning =
            layout.tuning.map(|tuning| source.write_tuning(layout, tuning, alphabet.unit, &rows));
        let scanner = self.prefix_scanner(layout);
        let matcher = Matcher {
            prefixes: match self.prefixes {
                Prefixes::Accepted => tables::Prefixes::Accepted,
                Prefixes::WholeOnly => tables::Prefixes::WholeOnly,
                Prefixes::Scanned(_) => tables::Prefixes::Scanned { scanner: scanner.scanner() },
            },
            tuning: tuning
                .as_ref()
                .map(|table| tables::Tuning::read(&mut table.reader(), rows.form.width)),
            alphabet,
            start: rows.form.state(source.dfa.start.index()),
            first_accepting: rows.form.state(source.first_accepting),
            rows: rows.view(),
        };
        let parts =
            Vec::from_iter([&scanner].into_iter().chain(&tuning).chain([&map, &rows.table]));
        let table = Table::holding(&parts, bytes(|out| matcher.write(out)));
        let cost = alphabet::cost(&map) + rows.cost();
        Some(Compiled {
            unit: source.alphabet.unit,
            spelled: source.spelled,
            states: self.state_count(),
            cost: Cost {
                table: table.bytes.len(),
                work: if layout.tuning.is_some() { 1 } else { cost.work },
                ..cost
            },
            stored: Stored::General { layout, form: matcher.form().code(), table },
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
            (form, RowsKind::Padded) if layout.tuning.is_some() && dfa.len() <= 0xFF => {
                Some((alphabet::write(&self.alphabet, form), Rows::roomy(dfa, all_columns(dfa))))
            }
            (form, rows) => Some((
                alphabet::write(&self.alphabet, form),
                Rows::new(dfa, &all_columns(dfa), rows)?,
            )),
        }
    }

    /// The kernels of `tuning` that suit the DFA.
    fn write_tuning(
        &self,
        layout: Layout,
        tuning: Tuning,
        unit: layout::Unit,
        rows: &Rows,
    ) -> Table {
        let mut symbols = self.alphabet.byte_symbols();
        if self.alphabet.unit != Unit::Byte {
            symbols.truncate(0x80);
        }
        let language = Language { dfa: &self.dfa, symbols: &symbols };
        let lengths = language.lengths();
        let short = tuning.short.then(|| choose::short(&language, lengths)).flatten();
        let (short, short_table) = short.unwrap_or((ShortKernelKind::Table, Table::default()));
        let long = tuning.long.then(|| choose::long(self, layout, unit, &symbols)).flatten();
        let (long, long_table) = long.unwrap_or((LongKernelKind::Table, Table::default()));
        let skips = skip::write(&self.dfa, if tuning.skip { &symbols } else { &[] });

        let (reader, cells) =
            (&mut short_table.reader(), |width| Cells { bytes: &long_table.bytes, width });
        let tuning = tables::Tuning {
            first_late: rows.form.state(self.first_late),
            least: lengths.0,
            most: lengths.1,
            short: match short {
                ShortKernelKind::Table => ShortKernel::Table,
                ShortKernelKind::Template => {
                    ShortKernel::Template { template: Template::read(reader) }
                }
                ShortKernelKind::Words => ShortKernel::Words { words: Words::read(reader) },
                ShortKernelKind::Run => ShortKernel::Run { run: Run::read(reader) },
            },
            long: match long {
                LongKernelKind::Table => LongKernel::Table,
                LongKernelKind::Shift => LongKernel::Shift,
                LongKernelKind::Shuffle => LongKernel::Shuffle,
                LongKernelKind::Speculation => {
                    LongKernel::Speculation { guesses: cells(long_table.bytes.len() / 0x100) }
                }
                LongKernelKind::Chars => LongKernel::Chars { offsets: cells(2) },
            },
            skips: Skips::read(&mut skips.reader()),
        };
        Table::holding(
            &[&short_table, &long_table, &skips],
            bytes(|out| tuning.write(out, rows.form.width)),
        )
    }
}
