//! DFAs in the layouts for small processors.

use regex_dfa_format::automata::{Compact, CompactForm, Lookup, MatchDelay};

use super::alphabet::{DECODER_CODE, map_of_chars};
use super::{Cost, Style, Table};
use crate::alphabet::{Alphabet, Symbol, Unit};
use crate::dfa::Dfa;
use crate::write::CompactSource;

/// The most transitions for which a grid is tried. No larger one could be held.
const MAX_GRID: usize = 1 << 19;

/// About how many instructions a byte takes beside the step, to note where matches end.
pub(crate) const SCAN_WORK: usize = 5;

/// What the compact DFAs of one alphabet read.
#[derive(Clone, Debug)]
pub(crate) struct Codes {
    /// The symbol of each code.
    symbols: Vec<Symbol>,
    /// The map from characters to codes. It is empty if the unit is a byte.
    pub(crate) chars: Table,
}

/// A compact DFA.
#[derive(Clone, Debug)]
pub struct CompactDfa {
    /// The code of its form.
    pub form: u8,
    /// Its table.
    pub table: Table,
    /// Whether it is a grid whose map has every code.
    is_full: bool,
}

/// A DFA, and what its states tell.
#[derive(Clone, Copy)]
pub(crate) struct Labelled<'a> {
    pub(crate) dfa: &'a Dfa,
    pub(crate) looks_behind: bool,
    pub(crate) delay: MatchDelay,
    /// Whether it matters which label a state has.
    pub(crate) keeps_labels: bool,
}

impl Codes {
    /// `None` if the symbols need more than a byte. If the input `is_valid` UTF-8 from where each run
    /// starts, invalid bytes get no code of their own.
    pub(crate) fn new(alphabet: &Alphabet, is_valid: bool) -> Option<Self> {
        let mut symbols = alphabet.byte_symbols();
        if alphabet.unit != Unit::Char {
            return (alphabet.unit == Unit::Byte)
                .then(|| Self { symbols, chars: Table::default() });
        }
        let invalid = alphabet.invalid.iter().filter(|_| !is_valid).copied();
        for symbol in alphabet.wide_symbols().into_iter().chain(invalid) {
            if !symbols.contains(&symbol) {
                symbols.push(symbol);
            }
        }
        let mut codes = vec![0; alphabet.len()];
        for (code, symbol) in symbols.iter().enumerate() {
            codes[symbol.index()] = u8::try_from(code).ok()?;
        }
        let chars = map_of_chars(alphabet, &symbols, &|symbol| codes[symbol.index()], 0);
        Some(Self { symbols, chars: Table::named("character map", chars) })
    }

    /// The number of codes.
    pub(crate) fn count(&self) -> usize {
        self.symbols.len()
    }

    /// The cost of the map, and of telling that a byte is ASCII.
    pub(crate) fn cost(&self) -> Cost {
        match self.chars.bytes.len() {
            0 => Cost::default(),
            table => Cost { table, code: DECODER_CODE, work: 3, words: 0 },
        }
    }

    /// The DFA in `style`, unless it is too large. `name` is what a report calls it, and
    /// `other_work` what its kernel does for each byte beside the step.
    pub(crate) fn write(
        &self,
        name: &str,
        Labelled { dfa, looks_behind, delay, keeps_labels }: Labelled,
        style: Style,
        other_work: usize,
    ) -> Option<CompactDfa> {
        let source = CompactSource {
            targets: &dfa.next.iter().map(|target| target.0).collect::<Vec<_>>(),
            labels: &dfa
                .labels
                .iter()
                .map(|label| label.map_or(0, |rule| rule.index() + 1))
                .collect::<Vec<_>>(),
            keeps_labels,
            start: dfa.start.index(),
            columns: &self.symbols.iter().map(|symbol| symbol.index()).collect::<Vec<_>>(),
            looks_behind,
            delay,
            has_chars: !self.chars.bytes.is_empty(),
        };
        let named = |(form, bytes)| {
            let is_grid = CompactForm::from_code(form).lookup != Lookup::Bands;
            let table = Table::named(
                format!("{name}, as {}", if is_grid { "a grid" } else { "bands" }),
                bytes,
            );
            CompactDfa { form, table, is_full: is_grid && style == Style::Quickest }
        };
        let grid = || {
            (dfa.next.len() <= MAX_GRID).then(|| source.grid(style == Style::Quickest))?.map(named)
        };
        let bands = || source.bands().map(named);
        match style {
            Style::Vectors | Style::Smallest => None,
            Style::Quickest | Style::Grid => grid().or_else(bands),
            Style::Balanced => grid().into_iter().chain(bands()).min_by_key(|dfa| {
                (dfa.cost() + Cost { work: other_work, ..Cost::default() }).weight()
            }),
            Style::Bands => bands(),
        }
    }
}

impl CompactDfa {
    /// Its header, its map and its rows.
    pub fn parts(&self) -> [&[u8]; 3] {
        Compact::<{ CompactForm::ANY }>::split(self.form, &self.table.bytes)
    }

    /// Its cost, but for that of the characters' map.
    pub(crate) fn cost(&self) -> Cost {
        let form = CompactForm::from_code(self.form);
        let lookup = if self.is_full {
            10
        } else if form.lookup == Lookup::Bands {
            17
        } else {
            12
        };
        let work = lookup + usize::from(form.shift > 0) + 4 * (form.width - 1);
        Cost { table: self.table.bytes.len(), code: 100, work, words: 0 }
    }
}
