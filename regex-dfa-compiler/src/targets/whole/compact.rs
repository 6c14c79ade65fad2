//! `dfa!` in the layouts for small processors.

use regex_dfa_format::automata::{ByteTable, MatchDelay};

use super::encode::Source;
use super::{Compiled, Prefixes, Stored, Whole};
use crate::alphabet::Unit;
use crate::dfa::StateId;
use crate::encode::compact::{Codes, CompactDfa, Labelled, SCAN_WORK};
use crate::encode::rows::{all_columns, by_column};
use crate::encode::{Cost, Style, Table};
use crate::syntax::class::Class;
use crate::write;

/// The longest input that is checked by straight-line code.
const MAX_PLACES: usize = 64;
/// From this many comparisons beyond one for each place, a table of classes pays for its 256 bytes.
const COMPARISONS_FOR_TABLE: usize = 12;

/// The compact tables of a `dfa!`.
#[derive(Clone, Debug)]
pub struct Compact {
    /// The characters' map, which is empty if it reads bytes.
    pub chars: Table,
    /// The DFA for the whole input.
    pub dfa: CompactDfa,
    /// What finds the longest prefix.
    pub prefixes: CompactPrefixes,
    /// What tells sooner than `dfa` whether the input matches.
    pub quick: Option<Quick>,
}

/// How `longest_prefix` can tell that a prefix matches.
#[derive(Clone, Debug)]
pub enum CompactPrefixes {
    /// By an accepting state.
    Accepted,
    /// Only the whole input can.
    WholeOnly,
    /// By a second DFA.
    Scanned(CompactDfa),
}

/// The kernels of `optimize = speed` for a processor that has no vectors.
#[derive(Clone, Debug)]
pub enum Quick {
    /// A [`ByteTable`], which also feeds streams.
    ByteTable(Table),
    /// Straight-line code, for a pattern that has one class for each place.
    Places {
        /// The test at each place.
        tests: Vec<Test>,
        /// For each byte, a bit for each class that has it. It is empty if no test reads it.
        classes: Table,
    },
}

/// A test of one byte.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Test {
    /// It is in one of these inclusive ranges.
    Ranges(Vec<[u8; 2]>),
    /// It has this bit in the table of classes.
    Bit(u8),
}

impl Quick {
    /// The header and the rest of a [`Quick::ByteTable`].
    pub fn split(table: &Table) -> [&[u8]; 2] {
        ByteTable::split(&table.bytes)
    }
}

impl Compact {
    /// Its tables.
    pub fn tables(&self) -> Vec<&Table> {
        let mut tables = vec![&self.chars, &self.dfa.table];
        if let CompactPrefixes::Scanned(dfa) = &self.prefixes {
            tables.push(&dfa.table);
        }
        if let Some(Quick::ByteTable(table) | Quick::Places { classes: table, .. }) = &self.quick {
            tables.push(table);
        }
        tables
    }
}

impl Whole {
    /// The compact tables in `style`, unless the DFA is too large for them.
    pub(super) fn compact(&self, source: &Source, style: Style) -> Option<Compiled> {
        let quick = (style == Style::Quickest && source.alphabet.unit == Unit::Byte)
            .then(|| places(source).or_else(|| byte_table(source)))
            .flatten();
        // Beside a quicker kernel, the DFA serves only the rarer methods.
        let style = if quick.is_some() { Style::Balanced } else { style };
        let codes = Codes::new(&source.alphabet, false)?;
        let dfa = codes.write(
            "DFA",
            Labelled {
                dfa: &source.dfa,
                looks_behind: false,
                delay: MatchDelay::None,
                keeps_labels: false,
            },
            style,
            0,
        )?;
        let prefixes = match &self.prefixes {
            Prefixes::Accepted => CompactPrefixes::Accepted,
            Prefixes::WholeOnly => CompactPrefixes::WholeOnly,
            Prefixes::Scanned(scanner) => CompactPrefixes::Scanned(codes.write(
                "look-ahead DFA for longest_prefix",
                scanner.labelled(false),
                style,
                SCAN_WORK,
            )?),
        };
        let cost = codes.cost() + dfa.cost();
        let work = match quick {
            Some(Quick::Places { .. }) => 4,
            Some(Quick::ByteTable(_)) => 5,
            None => cost.work,
        };
        let compact = Compact { chars: codes.chars, dfa, prefixes, quick };
        Some(Compiled {
            unit: source.alphabet.unit,
            spelled: source.spelled,
            states: self.state_count(),
            cost: Cost {
                table: compact.tables().iter().map(|table| table.bytes.len()).sum(),
                work,
                ..cost
            },
            stored: Stored::Compact(compact),
        })
    }
}

fn byte_table(Source { dfa, alphabet, first_accepting, .. }: &Source) -> Option<Quick> {
    let columns: Vec<_> = alphabet.byte_symbols().iter().map(|symbol| symbol.index()).collect();
    let targets = by_column(dfa, &all_columns(dfa));
    let table =
        write::byte_table(&targets, dfa.len(), &columns, [dfa.start.index(), *first_accepting])?;
    Some(Quick::ByteTable(Table::named("byte table", table)))
}

/// The tests of a DFA that is one chain, of which only the end accepts.
fn places(Source { dfa, alphabet, .. }: &Source) -> Option<Quick> {
    let (mut state, mut places) = (dfa.start, Vec::<Class>::new());
    while !dfa.accepts(state) {
        let next = *dfa.row(state).iter().find(|&&next| next != StateId::DEAD)?;
        if places.len() == MAX_PLACES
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
                Some(bit) => Test::Bit(1 << bit),
                None => Test::Ranges(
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
    Some(Quick::Places { tests, classes })
}
