//! The compact engine: `dfa!` in the layouts for small processors.

use regex_dfa_format::automata::{ByteTable, CompactForm, Lookup, MatchDelay};

use super::construction::{Prefixes, Whole};
use super::ordered::OrderedDfa;
use crate::alphabet::Unit;
use crate::dfa::{Dfa, StateId};
use crate::encode::compact::{CompactAlphabet, EncodedCompact, Labelled, SCAN_WORK};
use crate::encode::rows::{all_columns, by_column};
use crate::encode::{Cost, Style, Table};
use crate::syntax::class::Class;
use crate::write;

/// The longest input that is checked by straight-line code. It is that of a SHA-256 hash in hex.
const MAX_UNROLLED_LEN: usize = 64;
/// From this many comparisons beyond one for each byte, a table of classes pays for its 256 bytes.
const COMPARISONS_FOR_TABLE: usize = 12;
/// The most bytes of a table that an expansion shows row by row. A larger one is a byte string, which is one token.
const MAX_READABLE_BYTES: usize = 512;

/// The compact tables of a `dfa!`.
#[derive(Clone, Debug)]
pub struct CompactEngine {
    /// The DFA for the whole input.
    pub table: CompactTable,
    /// What finds the longest prefix.
    pub prefixes: CompactPrefixes,
    /// A quicker way than `table` to tell whether the input matches.
    pub shortcut: Option<Shortcut>,
    pub(super) cost: Cost,
}

/// A DFA for the whole input, in a compact layout.
#[derive(Clone, Debug)]
pub struct CompactTable {
    /// The character map, which is empty if the DFA reads bytes.
    pub chars: Table,
    /// The transitions.
    pub dfa: EncodedCompact,
    /// The number of states that have a row: those that lead somewhere.
    row_count: usize,
}

/// How `longest_prefix` can tell that a prefix matches.
#[derive(Clone, Debug)]
pub enum CompactPrefixes {
    /// The DFA is in an accepting state after it.
    Accepted,
    /// Only the whole input can match.
    WholeOnly,
    /// This second DFA looks ahead.
    Scanned(EncodedCompact),
}

/// What `optimize = speed` adds for a processor that has no vectors.
#[derive(Clone, Debug)]
pub enum Shortcut {
    /// A [`ByteTable`], which also feeds streams.
    ByteTable(Table),
    /// Straight-line code, for a pattern that has one length, and one class for each offset.
    Unrolled {
        /// The test at each offset.
        tests: Vec<ByteTest>,
        /// For each byte, a bit for each class that has it. The table is empty if no test reads it.
        classes: Table,
    },
}

/// A test of one byte.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ByteTest {
    /// The byte is in one of these inclusive ranges.
    Ranges(Vec<[u8; 2]>),
    /// The byte has this bit in the table of classes.
    Bit(u8),
}

impl Shortcut {
    /// The header and the rest of the table of a [`Shortcut::ByteTable`].
    pub fn split(table: &Table) -> [&[u8]; 2] {
        ByteTable::split(&table.bytes)
    }
}

impl CompactTable {
    fn new(name: &str, dfa: &Dfa, codes: &CompactAlphabet, style: Style) -> Option<Self> {
        let labelled =
            Labelled { dfa, looks_behind: false, delay: MatchDelay::None, keeps_labels: false };
        let row_count = dfa.states().filter(|&state| !dfa.is_last(state)).count();
        Some(Self {
            chars: codes.chars.clone(),
            dfa: codes.write(name, labelled, style, 0)?,
            row_count,
        })
    }

    /// The table of the minimal DFA as `optimize = size` lays it out, if it is small enough for a person to read.
    pub fn readable(whole: &Whole) -> Option<Self> {
        // Beyond this many cells, a state is no longer the plain offset of its row.
        if whole.state_count() * whole.dfa().symbols > 0xFF {
            return None;
        }
        let codes = CompactAlphabet::new(whole.alphabet(), false)?;
        Self::new("Dtran for const_matches", whole.dfa(), &codes, Style::Balanced)
            .filter(|table| table.size() <= MAX_READABLE_BYTES)
    }

    pub(super) fn size(&self) -> usize {
        self.chars.bytes.len() + self.dfa.table.bytes.len()
    }

    /// The transitions, cut into the row of each state. Returns `None` if they are too many to read, or if a cell has
    /// more than one byte.
    pub fn rows(&self) -> Option<Vec<&[u8]>> {
        let (form, [.., mut rest]) = (CompactForm::from_code(self.dfa.form), self.dfa.parts());
        if form.width > 1 || rest.len() > MAX_READABLE_BYTES {
            return None;
        }
        let rows = (1..=self.row_count).rev().map(|rows_left| {
            let len = match form.lookup {
                // A band has its first code, its length, that many cells, and one cell for all other codes.
                Lookup::Bands => (usize::from(rest[1]) + 3).next_multiple_of(1 << form.shift),
                _ => rest.len() / rows_left,
            };
            let row;
            (row, rest) = rest.split_at(len);
            row
        });
        Some(rows.collect())
    }
}

impl CompactEngine {
    /// The engine in `style`, unless the DFA is too large for the compact layouts.
    pub(super) fn new(ordered: &OrderedDfa, style: Style) -> Option<Self> {
        let wants_shortcut = style == Style::Quickest && ordered.alphabet.unit == Unit::Byte;
        let shortcut =
            if wants_shortcut { unrolled(ordered).or_else(|| byte_table(ordered)) } else { None };
        // Beside a shortcut, the DFA serves only the rarer methods, so it may as well be small.
        let style = if shortcut.is_some() { Style::Balanced } else { style };
        let codes = CompactAlphabet::new(&ordered.alphabet, false)?;
        let table = CompactTable::new("DFA", &ordered.dfa, &codes, style)?;
        let prefixes = match &ordered.whole.prefixes {
            Prefixes::Accepted => CompactPrefixes::Accepted,
            Prefixes::WholeOnly => CompactPrefixes::WholeOnly,
            Prefixes::Scanned(scanner) => CompactPrefixes::Scanned(codes.write(
                "look-ahead DFA for longest_prefix",
                scanner.labelled(false),
                style,
                SCAN_WORK,
            )?),
        };
        let cost = codes.cost() + table.dfa.cost();
        let work = match shortcut {
            Some(Shortcut::Unrolled { .. }) => 4,
            Some(Shortcut::ByteTable(_)) => 5,
            None => cost.work,
        };
        let engine = Self { table, prefixes, shortcut, cost };
        let table = engine.tables().iter().map(|table| table.bytes.len()).sum();
        Some(Self { cost: Cost { table, work, ..cost }, ..engine })
    }

    /// Every static table. Some may be empty.
    pub fn tables(&self) -> Vec<&Table> {
        let mut tables = vec![&self.table.chars, &self.table.dfa.table];
        if let CompactPrefixes::Scanned(dfa) = &self.prefixes {
            tables.push(&dfa.table);
        }
        if let Some(Shortcut::ByteTable(table) | Shortcut::Unrolled { classes: table, .. }) =
            &self.shortcut
        {
            tables.push(table);
        }
        tables
    }
}

fn byte_table(OrderedDfa { dfa, alphabet, first_accepting, .. }: &OrderedDfa) -> Option<Shortcut> {
    let columns: Vec<_> = alphabet.byte_symbols().iter().map(|symbol| symbol.index()).collect();
    let targets = by_column(dfa, &all_columns(dfa));
    let table =
        write::byte_table(&targets, dfa.len(), &columns, [dfa.start.index(), *first_accepting])?;
    Some(Shortcut::ByteTable(Table::named("byte table", table)))
}

/// Straight-line code, if the DFA is one chain of states of which only the last accepts.
fn unrolled(OrderedDfa { dfa, alphabet, .. }: &OrderedDfa) -> Option<Shortcut> {
    let (mut state, mut places) = (dfa.start, Vec::<Class>::new());
    while !dfa.accepts(state) {
        let next = *dfa.row(state).iter().find(|&&next| next != StateId::DEAD)?;
        if places.len() == MAX_UNROLLED_LEN
            || dfa.row(state).iter().any(|&other| other != next && other != StateId::DEAD)
        {
            return None;
        }
        places.push(alphabet.class(|symbol| dfa.next(state, symbol) == next));
        state = next;
    }
    if !dfa.is_last(state) {
        return None;
    }
    let has_table =
        places.iter().map(|class| class.ranges.len() - 1).sum::<usize>() >= COMPARISONS_FOR_TABLE;
    let mut tabled: Vec<&Class> = Vec::new();
    let tests = places
        .iter()
        .map(|class| {
            let is_one_byte = matches!(class.ranges[..], [(first, last)] if first == last);
            if has_table && !is_one_byte && tabled.len() < 8 && !tabled.contains(&class) {
                tabled.push(class);
            }
            match tabled.iter().position(|&known| known == class) {
                Some(bit) => ByteTest::Bit(1 << bit),
                None => ByteTest::Ranges(
                    class.ranges.iter().map(|&(first, last)| [first as u8, last as u8]).collect(),
                ),
            }
        })
        .collect();
    let bits =
        |byte| tabled.iter().rfold(0, |bits, class| bits << 1 | u8::from(class.contains(byte)));
    let classes = if has_table {
        Table::named("classes", (0..0x100).map(bits).collect())
    } else {
        Table::default()
    };
    Some(Shortcut::Unrolled { tests, classes })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, Pattern};

    fn engine(pattern: &str, style: Style) -> CompactEngine {
        let whole = Whole::new(&Pattern::new(pattern), &Options::default()).unwrap();
        CompactEngine::new(&OrderedDfa::new(&whole), style).unwrap()
    }

    #[test]
    fn a_table_is_cut_into_one_row_for_each_state_that_leads_somewhere() {
        let grid = engine("(a|b)*abb", Style::Balanced).table;
        assert_eq!(grid.rows().unwrap(), [[2, 0], [2, 4], [2, 6], [2, 0]]);
        let bands = engine("a[b-c]", Style::Bands).table;
        assert_eq!(bands.rows().unwrap(), [&[b'a', 1, 4, 255][..], &[b'b', 2, 254, 254, 255]]);
        // These rows are padded, as their offsets pass 255.
        for style in [Style::Quickest, Style::Bands] {
            let padded = engine("(abc){30}", style).table;
            assert_eq!(padded.rows().unwrap().concat(), padded.dfa.parts()[2]);
        }
    }

    #[test]
    fn one_chain_is_unrolled_and_any_other_dfa_gets_a_byte_table() {
        let shortcut = |pattern| engine(pattern, Style::Quickest).shortcut;
        assert!(matches!(shortcut("[0-9]{2}:[0-9]{2}"), Some(Shortcut::Unrolled { .. })));
        assert!(matches!(shortcut("[0-9]+"), Some(Shortcut::ByteTable(_))));
    }
}
