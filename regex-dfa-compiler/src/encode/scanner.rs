//! Tables for a DFA that reports where matches end.

use regex_dfa_format::automata::{self as layout, Automaton, MatchDelay};
use regex_dfa_format::kernels::ByteSet;

use super::Style;
use super::compact::Labelled;
use super::rows::EncodedRows;
use super::skip::looping_bytes;
use crate::Haystack;
use crate::alphabet::Alphabet;
use crate::dfa::dtran::Dtran;
use crate::dfa::minimize::{Minimal, minimize};
use crate::dfa::{Dfa, StateId};
use crate::write::{self, bytes};

/// A loop is skipped only if it takes at least this many of the 95 printable ASCII characters;
/// runs of a narrower class are too short to pay for the vector set-up. With no such limit, the longest prefix of English
/// text by `([a-z]+ )+\b` takes 1.5 times as long.
const MIN_SKIPPED: usize = 80;

/// A minimal DFA that reports where matches end.
#[derive(Clone, Debug)]
pub(crate) struct ScanDfa {
    /// The DFA as the subset construction gives it, whose matches are [delayed](MatchDelay) by one unit.
    pub(crate) dfa: Dfa,
    /// Whether a run begins with a step on the unit before its starting point.
    pub(crate) looks_behind: bool,
    /// The DFA with no delay, if no match depends on the unit after it. It is the smaller of the two, as it
    /// needs no states and transitions just to report.
    undelayed: Option<Dfa>,
    /// Whether some positions can be reached that lead to no match, as after `a$b`.
    pub(crate) has_dead_ends: bool,
}

/// The kinds of state, in the order in which they are numbered.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// Nothing more can match.
    Last,
    /// The kernel must leave its quick loop.
    Special,
    /// The kernel only takes the next step.
    Plain,
}

/// A DFA with its states sorted by rank, and its transitions encoded.
pub(super) struct Ranked {
    pub(super) dfa: Dfa,
    pub(super) rows: EncodedRows,
    pub(super) ranks: Vec<Rank>,
    looks_behind: bool,
}

impl Ranked {
    pub(super) fn new(
        dfa: &Dfa,
        looks_behind: bool,
        is_special: &dyn Fn(StateId) -> bool,
        style: Style,
    ) -> Self {
        let ranks = dfa.states().map(|state| match dfa.is_last(state) {
            true => Rank::Last,
            false if is_special(state) => Rank::Special,
            false => Rank::Plain,
        });
        let (dfa, ranks) = dfa.sorted(&ranks.collect::<Vec<_>>());
        Self { rows: EncodedRows::in_style(&dfa, style), dfa, ranks, looks_behind }
    }

    pub(super) fn automaton(&self) -> Automaton<'_> {
        let form = self.rows.form;
        let first_of = |least| form.state(self.ranks.partition_point(|&rank| rank < least));
        Automaton {
            form,
            looks_behind: self.looks_behind,
            edge: self.dfa.symbols - 1,
            start: form.state(self.dfa.start.index()),
            first_special: first_of(Rank::Special),
            first_plain: first_of(Rank::Plain),
            rows: self.rows.view(),
        }
    }
}

impl ScanDfa {
    /// Minimises `dtran`.
    pub(crate) fn new(dtran: &Dtran) -> Self {
        let Minimal { dfa, merged_into } = minimize(&dtran.dfa);
        let has_dead_ends = merged_into[1..].contains(&StateId::DEAD);
        // A state needs no delay if all its targets report the same match.
        let label_after = |state| {
            let mut labels = dfa.row(state).iter().map(|next| dfa.labels[next.index()]);
            labels.next().filter(|&first| labels.all(|label| label == first))
        };
        let labels = dfa.states().map(label_after).collect::<Option<Vec<_>>>();
        let undelayed = labels.map(|labels| minimize(&Dfa { labels, ..dfa.clone() }).dfa);
        Self { dfa, looks_behind: dtran.looks_behind, undelayed, has_dead_ends }
    }

    /// The DFA that goes into a table: the undelayed one, if there is one.
    pub(crate) fn labelled(&self, keeps_labels: bool) -> Labelled<'_> {
        let (dfa, delay) = match &self.undelayed {
            Some(dfa) => (dfa, MatchDelay::None),
            None => (&self.dfa, MatchDelay::OneUnit),
        };
        Labelled { dfa, looks_behind: self.looks_behind, delay, keeps_labels }
    }

    /// Whether a kernel may pass a run on which `state` loops. In a delayed DFA, a match within the run would go
    /// unnoticed, unless whatever comes next reports a later one.
    pub(super) fn may_skip(&self, dfa: &Dfa, state: StateId) -> bool {
        self.undelayed.is_some()
            || !dfa.accepts(state)
            || dfa.row(state).iter().all(|&next| dfa.accepts(next))
    }

    /// The bytes of a [`layout::Scanner`]. `forward` is the kind of haystack, or `None` if the DFA reads backwards and
    /// so cannot skip.
    pub(crate) fn write(
        &self,
        alphabet: &Alphabet,
        forward: Option<Haystack>,
        style: Style,
    ) -> Vec<u8> {
        let Labelled { dfa, delay, .. } = self.labelled(true);
        let skipped = |dfa: &Dfa, state: StateId| {
            let haystack =
                forward.filter(|_| style == Style::Vectors && self.may_skip(dfa, state))?;
            let set = looping_bytes(dfa, state, alphabet, haystack == Haystack::Str)?;
            (set.iter().filter(|byte| (b' '..=b'~').contains(byte)).count() >= MIN_SKIPPED)
                .then_some(set)
        };
        let is_special = |state| skipped(dfa, state).is_some();
        let ranked = Ranked::new(dfa, self.looks_behind, &is_special, style);
        let Ranked { dfa, rows, ranks, .. } = &ranked;
        let mut sets = Vec::new();
        for state in dfa.states_where(&|state| ranks[state.index()] == Rank::Special) {
            if let Some(set) = skipped(dfa, state) {
                sets.extend_from_slice(&ByteSet::encode(&set));
            }
        }
        let labels = dfa.labels.iter().map(|label| label.map_or(0, |rule| rule.index() + 1));
        let buffer = &mut Vec::new();
        let scanner = layout::Scanner {
            automaton: ranked.automaton(),
            delay,
            skips: &sets,
            labels: write::narrowest(&rows.by_state(labels, 0), buffer),
        };
        bytes(|out| scanner.write(out))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dfa::dtran::Question;
    use crate::encode::samples::dtran;

    #[test]
    fn matches_are_delayed_only_if_one_depends_on_what_follows() {
        let delay =
            |pattern| ScanDfa::new(&dtran(pattern, Question::EveryEnd).0).labelled(true).delay;
        assert_eq!(["a+", r"\ba", r"a\b;"].map(delay), [MatchDelay::None; 3]);
        assert_eq!(["a$", r"a+\b"].map(delay), [MatchDelay::OneUnit; 2]);
    }

    #[test]
    fn only_a_wide_loop_that_is_read_forwards_by_vectors_is_skipped() {
        let skips = |pattern, forward, style| {
            let (dtran, alphabet) = dtran(pattern, Question::EveryEnd);
            let table = ScanDfa::new(&dtran).write(&alphabet, forward, style);
            layout::Scanner::new(&table).skips.len() / ByteSet::SIZE
        };
        let forward = Some(Haystack::Str);
        assert_eq!(skips("'[^']*'", forward, Style::Vectors), 1);
        assert_eq!(skips("'[^']*'", None, Style::Vectors), 0);
        assert_eq!(skips("'[^']*'", forward, Style::Quickest), 0);
        assert_eq!(skips("'[a-z]*'", forward, Style::Vectors), 0);
    }
}
