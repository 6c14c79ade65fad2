//! Tables for a DFA that reports where matches end; see the runtime's `Scanner`.

use super::Table;
use super::map::byte_symbols;
use super::rows::Rows;
use super::skip::{ByteSet, bytes_where};
use crate::alphabet::{Alphabet, Symbol, Unit};
use crate::dfa::dtran::Dtran;
use crate::dfa::minimize::minimize;
use crate::dfa::{Dfa, StateId};
use crate::{Haystack, Options};

/// A loop is skipped only if it takes at least this many of the 95 printable ASCII characters;
/// runs of a narrower class are too short to pay for the vector set-up.
const MIN_SKIPPED: usize = 80;

/// A minimal DFA whose labels come one symbol late.
#[derive(Clone, Debug)]
pub(crate) struct Scanner {
    pub(crate) dfa: Dfa,
    pub(crate) looks_behind: bool,
}

/// The kinds of state, in the order in which they are numbered.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// Nothing more can match.
    Last,
    /// The kernel must leave its quick loop.
    Special,
    Plain,
}

/// The runtime's `Machine`, and the DFA as that numbers it.
pub(super) struct Machine {
    pub(super) dfa: Dfa,
    pub(super) rows: Rows,
    pub(super) ranks: Vec<Rank>,
    pub(super) table: Table,
}

impl Machine {
    pub(super) fn new(
        dfa: &Dfa,
        looks_behind: bool,
        is_special: impl Fn(StateId) -> bool,
        options: &Options,
    ) -> Self {
        let (dfa, ranks) = dfa.sorted(|state| match dfa.is_last(state) {
            true => Rank::Last,
            false if is_special(state) => Rank::Special,
            false => Rank::Plain,
        });
        let (rows, mut table) = (Rows::best(&dfa, options), Table::default());
        table.bytes.extend([rows.code(), looks_behind.into()]);
        table.cell(dfa.symbols - 1, 2);
        let first_of = |least| ranks.partition_point(|&rank| rank < least);
        for state in [dfa.start.index(), first_of(Rank::Special), first_of(Rank::Plain)] {
            table.cell(rows.state(state), rows.width);
        }
        table.section(rows.table.clone());
        Self { dfa, rows, ranks, table }
    }
}

impl Scanner {
    /// Minimises `dtran`.
    pub(crate) fn new(dtran: &Dtran) -> Self {
        Self { dfa: minimize(&dtran.dfa).dfa, looks_behind: dtran.looks_behind }
    }

    /// The DFA whose labels come at once, if no match depends on the symbol after it. It is the
    /// smaller, as it needs no states and transitions just to report.
    fn prompt(&self) -> Option<Dfa> {
        let label_after = |state| {
            let mut labels = self.dfa.row(state).iter().map(|next| self.dfa.labels[next.index()]);
            labels.next().filter(|&first| labels.all(|label| label == first))
        };
        let labels = self.dfa.states().map(label_after).collect::<Option<_>>()?;
        Some(minimize(&Dfa { labels, ..self.dfa.clone() }).dfa)
    }

    /// `forward` is what the DFA reads, or `None` if it reads backwards and so cannot skip.
    pub(crate) fn write(
        &self,
        alphabet: &Alphabet,
        forward: Option<Haystack>,
        options: &Options,
    ) -> Table {
        let prompt = self.prompt();
        let (is_late, dfa) = (prompt.is_none(), prompt.as_ref().unwrap_or(&self.dfa));
        let skips = options.has_vectors() && alphabet.unit != Unit::ByteInContext;
        let symbols = byte_symbols(alphabet);
        let wide = alphabet.wide_symbols();
        let skipped = |dfa: &Dfa, state: StateId| {
            let (haystack, row) = (forward.filter(|_| skips)?, dfa.row(state));
            // A match within the run goes unnoticed, unless whatever comes next reports a later one.
            let loses_matches =
                is_late && dfa.accepts(state) && !row.iter().all(|&next| dfa.accepts(next));
            if !row.contains(&state) || loses_matches {
                return None;
            }
            let loops = |symbol: Symbol| row[symbol.index()] == state;
            let mut set: ByteSet = bytes_where(&symbols, loops);
            if alphabet.unit == Unit::Char
                && haystack == Haystack::Str
                && wide.iter().copied().all(loops)
            {
                (0x80..=0xFF).for_each(|byte| set.insert(byte));
            }
            ((b' '..=b'~').filter(|&byte| set.contains(byte)).count() >= MIN_SKIPPED).then_some(set)
        };
        let is_special = |state| skipped(dfa, state).is_some();
        let Machine { dfa, rows, ranks, mut table } =
            Machine::new(dfa, self.looks_behind, is_special, options);
        table.byte(is_late.into());
        let special = dfa.states().filter(|state| ranks[state.index()] == Rank::Special);
        table.section(
            special.filter_map(|state| skipped(&dfa, state)).flat_map(|set| set.0).collect(),
        );
        table.numbers(
            rows.by_state(dfa.labels.iter().map(|label| label.map_or(0, |rule| rule.index() + 1))),
        );
        table
    }
}
