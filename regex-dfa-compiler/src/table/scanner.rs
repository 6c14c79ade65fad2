//! Tables for a DFA that reports where matches end; see the runtime's `Scanner`.

use super::map::byte_symbols;
use super::rows::{Rows, RowsForm, all_columns};
use super::skip::{ByteSet, bytes_where};
use super::{Table, width_for};
use crate::alphabet::{Alphabet, Symbol, Unit};
use crate::dfa::{Dfa, StateId};
use crate::dtran::Dtran;
use crate::minimize::minimize;
use crate::{Haystack, Optimize, Options, Target};

/// A loop is skipped only if it takes at least this many of the 95 printable ASCII characters;
/// runs of a narrower class are too short to pay for the vector set-up.
const MIN_SKIPPED: usize = 80;

/// A minimal DFA for [`Question::EveryEnd`](crate::dtran::Question::EveryEnd).
#[derive(Clone, Debug)]
pub(crate) struct Scanner {
    /// The DFA.
    pub(crate) dfa: Dfa,
    pub(crate) looks_behind: Vec<bool>,
}

/// The kinds of state, in the order in which they are numbered.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// Nothing more can match.
    Last,
    Skips,
    Plain,
}

impl Scanner {
    /// Minimises `dtran`.
    pub(crate) fn new(dtran: Dtran) -> Self {
        Self { dfa: minimize(&dtran.dfa).dfa, looks_behind: dtran.looks_behind }
    }

    pub(crate) fn write(
        &self,
        alphabet: &Alphabet,
        haystack: Haystack,
        options: &Options,
    ) -> Table {
        let skips = options.goal() == Optimize::Speed && options.target == Target::Hosted;
        let symbols = byte_symbols(alphabet);
        let wide: Vec<Symbol> =
            alphabet.ranges().filter(|range| range.1 > 0x7F).map(|range| range.2).collect();
        let skipped = |dfa: &Dfa, state: StateId| {
            if !skips || alphabet.unit == Unit::ByteInContext || !dfa.row(state).contains(&state) {
                return None;
            }
            let loops = |symbol| dfa.next(state, symbol) == state;
            let mut set: ByteSet = bytes_where(&symbols, loops);
            if alphabet.unit == Unit::Char
                && haystack == Haystack::Str
                && wide.iter().copied().all(loops)
            {
                (0x80..=0xFF).for_each(|byte| set.insert(byte));
            }
            (set.bytes().filter(|byte| (b' '..=b'~').contains(byte)).count() >= MIN_SKIPPED)
                .then_some(set)
        };
        let (dfa, ranks) =
            self.dfa.sorted(|state| match self.dfa.row(state).iter().all(|target| target.0 == 0) {
                true => Rank::Last,
                false if skipped(&self.dfa, state).is_some() => Rank::Skips,
                false => Rank::Plain,
            });
        let rows = match options.goal() {
            Optimize::Size => Rows::smallest(&dfa),
            Optimize::Speed => Rows::new(&dfa, &all_columns(&dfa), RowsForm::quickest_table(&dfa))
                .expect("the form was chosen to fit"),
        };

        let mut table = Table::default();
        table.byte(rows.code().into());
        table.cell(alphabet.len(), 2);
        let first_skip = ranks.partition_point(|&rank| rank < Rank::Skips);
        let first_plain = ranks.partition_point(|&rank| rank < Rank::Plain);
        table.cell(first_skip, rows.width);
        table.cell(first_plain, rows.width);
        table.byte(dfa.starts.len());
        for (start, &looks_behind) in dfa.starts.iter().zip(&self.looks_behind) {
            table.cell(start.index(), rows.width);
            table.byte(looks_behind.into());
        }
        let sets = (first_skip..first_plain).filter_map(|state| skipped(&dfa, StateId::new(state)));
        table.section(sets.flat_map(|set| set.0).collect());
        table.section(labels(&dfa));
        table.append(rows.table);
        table
    }
}

/// For each state, one more than its rule, or zero.
fn labels(dfa: &Dfa) -> Table {
    let numbers = dfa.labels.iter().map(|label| label.map_or(0, |rule| rule.index() + 1));
    let (mut table, width) = (Table::default(), width_for(numbers.clone().max().unwrap_or(0)));
    table.byte(width);
    numbers.for_each(|number| table.cell(number, width));
    table
}
