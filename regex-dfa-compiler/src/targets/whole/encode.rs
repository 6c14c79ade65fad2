//! Writes the table of a `dfa!` in a given layout; see the runtime's `Matcher`.

use std::borrow::Cow;

use super::short::Language;
use super::{Compiled, Kernel, Layout, Prefixes, Tuning, Whole, choose};
use crate::alphabet::{Alphabet, Symbol, Unit};
use crate::dfa::spell::spell_dfa;
use crate::dfa::{Dfa, StateId};
use crate::encode::rows::{Rows, all_columns};
use crate::encode::{MapForm, RowsForm, Table, map, skip};
use crate::{Haystack, Optimize, Options, Target};

/// Characters are spelled out only if they form few runs, and the states still fit a byte.
const SPELLED_RUNS: usize = 48;
const SPELLED_STATES: usize = 255;
/// The bit of the runtime's `Form` which says that the table opens with extras.
const HAS_EXTRAS: u8 = 0x80;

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
            Some(rows) => (map::write(&source.alphabet, layout.map), rows),
            None => source.map_and_rows(layout)?,
        };
        let mut form = layout.map.code(source.alphabet.unit) | rows.code();
        let tuning = layout.tuning.map(|tuning| source.write_tuning(layout, tuning, &rows));
        let (mut table, (tuning, kernels)) = (Table::default(), tuning.unwrap_or_default());
        if layout.tuning.is_some() || !matches!(self.prefixes, Prefixes::Accepted) {
            form |= HAS_EXTRAS;
            self.write_prefixes(&mut table, layout);
            table.section(tuning);
        }
        table.append(map);
        table.cell(rows.state(source.dfa.start.index()), rows.width);
        table.cell(rows.state(source.first_accepting), rows.width);
        table.append(rows.table);
        Some(Compiled {
            layout,
            unit: source.alphabet.unit,
            kernels,
            form,
            table,
            states: self.state_count(),
        })
    }

    fn write_prefixes(&self, table: &mut Table, layout: Layout) {
        match &self.prefixes {
            Prefixes::Accepted => table.byte(0),
            Prefixes::WholeOnly => table.byte(1),
            Prefixes::Scanned(scanner) => {
                let options = match layout.tuning {
                    Some(Tuning { target, .. }) => {
                        Options { target, optimize: Some(Optimize::Speed), ..Options::default() }
                    }
                    None => Options::default().for_size(),
                };
                table.byte(2);
                table.section(
                    scanner
                        .write(&self.alphabet, Some(Haystack::Bytes), &options)
                        .named("look-ahead DFA for longest_prefix"),
                );
            }
        }
    }
}

impl Source<'_> {
    fn map_and_rows(&self, layout: Layout) -> Option<(Table, Rows)> {
        let (dfa, symbols) = (&self.dfa, map::byte_symbols(&self.alphabet));
        if layout.tuning.is_some()
            && self.alphabet.unit == Unit::Char
            && layout.map != MapForm::Full
        {
            // The quick path needs the full map's dead symbol for bytes above ASCII.
            return None;
        }
        let bare_metal = layout.tuning.is_some_and(|tuning| tuning.target == Target::BareMetal);
        match (layout.map, layout.rows) {
            (MapForm::Columns, _) if !self.owns_bytes || dfa.len() > 0xFF => None,
            // Padded rows may mask a symbol, so they cannot leave any byte out.
            (MapForm::Columns, RowsForm::Padded) if layout.tuning.is_none() => None,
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
                    RowsForm::Padded => Rows::roomy(dfa, columns.to_vec()),
                    _ => Rows::new(dfa, columns, rows)?,
                };
                Some(([first as u8].into_iter().collect(), rows))
            }
            (MapForm::Full, RowsForm::Padded)
                if bare_metal && self.owns_bytes && dfa.len() <= 0xFF =>
            {
                // The map holds each column's offset, scaled to fit a byte, so a step needs no
                // multiplication and, with the padding, no bounds check.
                let fits = |stride: &usize| (dfa.symbols - 1) * dfa.len().div_ceil(*stride) <= 0xFF;
                let stride = (0..8).map(|bits| 1 << bits).find(fits).unwrap_or(dfa.len());
                let step = dfa.len().div_ceil(stride);
                let offsets: Vec<Symbol> =
                    symbols.iter().map(|symbol| Symbol::new(symbol.index() * step)).collect();
                Some((
                    map::byte_map(&offsets, MapForm::Full),
                    Rows::padded(dfa, &all_columns(dfa), step * stride, stride),
                ))
            }
            (form, RowsForm::Padded)
                if layout.tuning.is_some() && !bare_metal && dfa.len() <= 0xFF =>
            {
                Some((map::write(&self.alphabet, form), Rows::roomy(dfa, all_columns(dfa))))
            }
            (form, rows) => {
                Some((map::write(&self.alphabet, form), Rows::new(dfa, &all_columns(dfa), rows)?))
            }
        }
    }

    /// The runtime's `Tuning`, and the kernels that it names.
    fn write_tuning(&self, layout: Layout, tuning: Tuning, rows: &Rows) -> (Table, Vec<Kernel>) {
        let mut symbols = map::byte_symbols(&self.alphabet);
        if self.alphabet.unit != Unit::Byte {
            symbols.truncate(0x80);
        }
        let language = Language { dfa: &self.dfa, symbols: &symbols };
        let lengths = language.lengths();
        let front = tuning.front.then(|| choose::front(&language, lengths)).flatten();
        let blocks = tuning.blocks.then(|| choose::blocks(self, layout, &symbols)).flatten();
        let skips = if tuning.skip { skip::write(&self.dfa, &symbols) } else { Table::default() };

        let (mut table, mut kernels) = (Table::default(), Vec::new());
        table.byte((tuning.target == Target::Hosted).into());
        table.cell(rows.state(self.first_late), rows.width);
        table.bytes.extend([lengths.0 as u8, lengths.1 as u8]);
        for chosen in [front, blocks] {
            let (kernel, section) = chosen.unzip();
            table.byte(kernel.map_or(0, Kernel::code));
            table.section(section.unwrap_or_default());
            kernels.extend(kernel);
        }
        kernels.extend((!skips.bytes.is_empty()).then_some(Kernel::Skip));
        table.section(skips);
        (table, kernels)
    }
}
