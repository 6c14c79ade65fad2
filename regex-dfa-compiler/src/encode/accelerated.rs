//! Tables for the DFAs of a hosted search, whose looping states the kernel passes by vectors.

use regex_dfa_format::automata::{AcceleratedSource, Entry, Move};
use regex_dfa_format::kernels::ByteSet;

use super::compact::Labelled;
use super::rows::{all_columns, by_column};
use super::scanner::{Rank, Scanner};
use super::skip::looping_bytes;
use crate::Haystack;
use crate::alphabet::Alphabet;
use crate::dfa::tagged::Tagged;
use crate::dfa::{Dfa, StateId};

/// Which loops are worth a vector, by how many of the 95 printable ASCII characters they take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Accelerate {
    /// None, as the kernel that runs this DFA has no vectors.
    Nothing,
    /// Those that take nearly all. Between the matches of a search, runs of a narrower class end too soon.
    WideLoops,
    /// Those that take at least as many as there are digits. Within a match, a vector takes about as long
    /// as three steps, and spares the mispredicted branch at the end of the run.
    MostLoops,
}

impl Accelerate {
    fn wants(self, bytes: &[u8]) -> bool {
        let printable = bytes.partition_point(|&byte| byte <= b'~') - bytes.partition_point(|&byte| byte < b' ');
        match self {
            Self::Nothing => false,
            Self::WideLoops => printable >= 80,
            Self::MostLoops => printable >= 10,
        }
    }
}

/// The number, from 1, of the set of `bytes` among `skips`; or zero if there is no room for another.
fn skip_number(skips: &mut Vec<[u8; ByteSet::SIZE]>, bytes: &[u8]) -> u8 {
    let set = ByteSet::encode(bytes);
    let index = skips.iter().position(|known| *known == set).unwrap_or(skips.len());
    let Ok(number) = u8::try_from(index + 1) else { return 0 };
    if index == skips.len() {
        skips.push(set);
    }
    number
}

/// Sorts the states of `dfa`, of which each has one of `entries`, and writes them with the rest of `source`.
fn write(dfa: &Dfa, entries: &[Entry], source: AcceleratedSource) -> Vec<u8> {
    let rank = |state: StateId| match dfa.is_last(state) {
        true => Rank::Last,
        false if entries[state.index()] != Entry::default() => Rank::Special,
        false => Rank::Plain,
    };
    let ranks: Vec<Rank> = dfa.states().map(rank).collect();
    let of_rank = |wanted| entries.iter().zip(&ranks).filter(move |state| *state.1 == wanted);
    let (sorted, _) = dfa.sorted(&ranks);
    AcceleratedSource {
        start: sorted.start.index(),
        first_special: of_rank(Rank::Last).count(),
        states: dfa.len(),
        entries: of_rank(Rank::Last).chain(of_rank(Rank::Special)).map(|state| *state.0).collect(),
        targets: by_column(&sorted, &all_columns(&sorted)),
        ..source
    }
    .encode()
}

impl Scanner {
    /// The table for a hosted search.
    pub(crate) fn write_accelerated(
        &self,
        (alphabet, haystack): (&Alphabet, Haystack),
        accelerate: Accelerate,
    ) -> Vec<u8> {
        let Labelled { dfa, looks_behind, is_late, .. } = self.labelled(true);
        let mut skips = Vec::new();
        let entry = |state: StateId| {
            let bytes = (accelerate != Accelerate::Nothing && self.may_skip(dfa, state))
                .then(|| looping_bytes(dfa, state, alphabet, haystack == Haystack::Str))
                .flatten()
                .filter(|bytes| accelerate.wants(bytes));
            Entry {
                label: dfa.labels[state.index()].map_or(0, |rule| rule.index() + 1),
                skip: bytes.map_or(0, |bytes| skip_number(&mut skips, &bytes)),
                ..Entry::default()
            }
        };
        let entries: Vec<Entry> = dfa.states().map(entry).collect();
        write(dfa, &entries, AcceleratedSource { looks_behind, is_late, skips, ..Default::default() })
    }
}

impl Tagged {
    /// The table for a hosted search, unless it has more programs than an entry can number.
    pub(crate) fn write_accelerated(
        &self,
        (alphabet, haystack): (&Alphabet, Haystack),
    ) -> Option<Vec<u8>> {
        let (dfa, mut skips, mut programs) = (&self.dfa, Vec::new(), Vec::new());
        let (mut entries, mut program_of) = (Vec::new(), vec![0; self.actions.len()]);
        for state in dfa.states() {
            let number = dfa.labels[state.index()].map_or(0, |number| number.index());
            let action = &self.actions[number];
            let only_sets = action.moves.iter().all(|step| step.from == Move::NOW);

            // The kernel makes the two sets after the program, so they are the last two moves.
            let (mut moves, mut sets) = (&action.moves[..], [0; 2]);
            for set in &mut sets {
                if let [rest @ .., Move { to, from: Move::NOW }] = moves {
                    (moves, *set) = (rest, *to);
                }
            }
            if !moves.is_empty() && program_of[number] == 0 {
                programs.push(moves);
                program_of[number] = programs.len().try_into().ok()?;
            }

            // Each round of a loop that copies counts. One that sets must know where its last unit starts.
            let takes_chars = haystack == Haystack::Str && action.moves.is_empty();
            let bytes = only_sets
                .then(|| looping_bytes(dfa, state, alphabet, takes_chars))
                .flatten()
                .filter(|bytes| Accelerate::MostLoops.wants(bytes));
            entries.push(Entry {
                label: action.result.map_or(0, |rule| rule.index() + 1),
                skip: bytes.map_or(0, |bytes| skip_number(&mut skips, &bytes)),
                sets,
                program: program_of[number],
            });
        }
        let source = AcceleratedSource {
            looks_behind: self.looks_behind,
            is_late: true,
            skips,
            programs,
            ..Default::default()
        };
        Some(write(dfa, &entries, source))
    }
}
