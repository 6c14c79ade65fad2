//! DFAs in the [compact](Compact) layouts, for small processors, and the choice between a grid and bands.

use regex_dfa_format::automata::{Compact, CompactForm, Lookup, MatchDelay};

use super::alphabet::{DECODER_CODE, map_of_chars};
use super::{Cost, Style, Table};
use crate::alphabet::{Alphabet, Symbol, Unit};
use crate::dfa::Dfa;
use crate::write::CompactSource;

/// The most transitions for which a grid is tried: 2¹⁶ state numbers address at most 2²⁰ bytes, at two for a cell.
const MAX_GRID: usize = 1 << 19;

/// About how many instructions a byte takes beside the step, to note where matches end. On a Cortex-M0, `find` takes
/// 16 to 24 a byte where `matches` takes 12 to 18.
pub(crate) const SCAN_WORK: usize = 5;

/// The alphabet of compact DFAs. They read bytes, so each symbol beyond ASCII is given a byte as its *proxy*.
#[derive(Clone, Debug)]
pub(crate) struct CompactAlphabet {
    /// The symbol of each byte that a DFA can read, proxies included.
    symbols: Vec<Symbol>,
    /// The map from characters to their proxies. It is empty if the unit is a byte.
    pub(crate) chars: Table,
}

/// The table of a compact DFA.
#[derive(Clone, Debug)]
pub struct EncodedCompact {
    /// The code of its [`CompactForm`].
    pub form: u8,
    /// The header, the map and the rows.
    pub table: Table,
    /// Whether it is a grid whose map has every byte.
    is_full: bool,
}

/// A DFA, with what an encoder must know of its labels.
#[derive(Clone, Copy)]
pub(crate) struct Labelled<'a> {
    pub(crate) dfa: &'a Dfa,
    pub(crate) looks_behind: bool,
    pub(crate) delay: MatchDelay,
    /// Whether the table must say which rule a state accepts, or only whether it accepts.
    pub(crate) keeps_labels: bool,
}

impl CompactAlphabet {
    /// Returns `None` if there are too few spare bytes, or if the alphabet reads bytes in context. If the input
    /// `is_valid` UTF-8 from where each run starts, invalid bytes get no proxy.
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
        let mut proxies = vec![0; alphabet.len()];
        for (byte, symbol) in symbols.iter().enumerate() {
            proxies[symbol.index()] = u8::try_from(byte).ok()?;
        }
        let chars = map_of_chars(alphabet, &symbols, &|symbol| proxies[symbol.index()], 0);
        Some(Self { symbols, chars: Table::named("character map", chars) })
    }

    /// How many different bytes a DFA can read, proxies included.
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

    /// The DFA in `style`, unless it is too large or the style has no compact layout. `name` is what a report calls
    /// it, and `other_work` is the instructions that its kernel takes for each byte beside the step.
    pub(crate) fn write(
        &self,
        name: &str,
        Labelled { dfa, looks_behind, delay, keeps_labels }: Labelled,
        style: Style,
        other_work: usize,
    ) -> Option<EncodedCompact> {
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
            EncodedCompact { form, table, is_full: is_grid && style == Style::Quickest }
        };
        let grid = || {
            (dfa.next.len() <= MAX_GRID).then(|| source.grid(style == Style::Quickest))?.map(named)
        };
        let bands = || source.bands().map(named);
        match style {
            Style::Vectors | Style::Smallest => None,
            Style::Quickest => grid().or_else(bands),
            Style::Balanced => grid().into_iter().chain(bands()).min_by_key(|dfa| {
                (dfa.cost() + Cost { work: other_work, ..Cost::default() }).weight()
            }),
            Style::Bands => bands(),
        }
    }
}

impl EncodedCompact {
    /// The header, the map and the rows, apart.
    pub fn parts(&self) -> [&[u8]; 3] {
        Compact::<{ CompactForm::ANY }>::split(self.form, &self.table.bytes)
    }

    /// The cost of the table and its loop, without the map of characters. The instructions were counted on a
    /// Cortex-M0, where `dfa!` takes 9.3 a byte with a full grid, 12.3 with a grid, and 17.2 with bands.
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

#[cfg(test)]
mod tests {
    use regex_dfa_format::automata::CharMap;

    use super::*;
    use crate::encode::samples::minimal_dfa;

    fn written(pattern: &str, style: Style) -> Option<EncodedCompact> {
        let (dfa, alphabet) = minimal_dfa(pattern);
        let labelled = Labelled {
            dfa: &dfa,
            looks_behind: false,
            delay: MatchDelay::None,
            keeps_labels: false,
        };
        CompactAlphabet::new(&alphabet, false)?.write("DFA", labelled, style, 0)
    }

    #[test]
    fn classes_get_a_grid_and_literals_get_bands() {
        let lookup = |pattern| {
            CompactForm::from_code(written(pattern, Style::Balanced).unwrap().form).lookup
        };
        assert_eq!(
            ["[a-z]+=[0-9]+", "(?-u)'[^']*'", "The quick brown fox jumps over the lazy dog"]
                .map(lookup),
            [Lookup::ClosedGrid, Lookup::OpenGrid, Lookup::Bands]
        );
    }

    #[test]
    fn a_larger_dfa_gets_scaled_states_and_then_wider_cells() {
        let shape = |pattern| {
            let dfa = written(pattern, Style::Quickest).unwrap();
            assert_eq!(Compact::validate(dfa.form, &dfa.table.bytes, None), Ok(()));
            let form = CompactForm::from_code(dfa.form);
            (form.width, form.shift)
        };
        assert_eq!(["(abc){9}", "(abc){50}", "(abc){99}"].map(shape), [(1, 0), (1, 2), (2, 0)]);
    }

    #[test]
    fn a_character_borrows_an_ascii_byte_that_acts_alike_or_else_a_spare_one() {
        let alphabet = CompactAlphabet::new(&minimal_dfa("[eé]ü").1, true).unwrap();
        let chars = CharMap::new(&alphabet.chars.bytes);
        assert_eq!(['é', 'ü'].map(|c| chars.symbol(c.into())), [b'e'.into(), 0x80]);
    }
}
