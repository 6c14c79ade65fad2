//! Tables for the DFAs of a hosted search, whose looping states the kernel passes by vectors.

use regex_dfa_format::automata::{Accelerated, Entry, MatchDelay, Move, Moves, Skip};

use super::comb::{self, Teeth};
use super::compact::Labelled;
use super::rows::{all_columns, by_column};
use super::scanner::ScanDfa;
use super::skip::looping_bytes;
use crate::Haystack;
use crate::alphabet::{Alphabet, Symbol};
use crate::dfa::tagged::Tagged;
use crate::dfa::{Dfa, StateId};
use crate::graph::components;
use crate::write::{AcceleratedSource, width_for};

/// The bytes from which a DFA's rows may be interlocked. A smaller one has little to gain.
const LARGE: usize = 1024;

/// How much of the input a DFA is expected to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// Much, so its table is the quickest.
    Often,
    /// Only the few places that a filter passes, so a large table is interlocked. For a list of words that takes
    /// a fifth of the bytes, but no vector passes its loops.
    Seldom,
    /// For tests: the table is interlocked however small or dense it is.
    AlwaysInterlocked,
}

/// Which loops are worth a vector, by how many of the 95 printable ASCII characters they take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Accelerate {
    /// None, as the kernel that runs this DFA has no vectors.
    Nothing,
    /// Loops that take nearly all. Between the matches of a search, runs of a narrower class end too soon.
    WideLoops,
    /// Loops that take at least as many as there are digits. Within a match, a vector takes about as long
    /// as three steps, and spares the mispredicted branch at the end of the run.
    MostLoops,
}

impl Accelerate {
    fn wants(self, bytes: &[u8]) -> bool {
        let printable = bytes.partition_point(|&byte| byte <= b'~')
            - bytes.partition_point(|&byte| byte < b' ');
        match self {
            Self::Nothing => false,
            Self::WideLoops => printable >= 80,
            Self::MostLoops => printable >= 10,
        }
    }
}

/// The number of `skip` among `skips`, from 1; or zero if there is no room for another.
fn skip_number(skips: &mut Vec<[u8; Skip::SIZE]>, skip: [u8; Skip::SIZE]) -> u8 {
    let index = skips.iter().position(|known| *known == skip).unwrap_or(skips.len());
    if index + 1 == usize::from(Entry::LAST) {
        return 0;
    } else if index == skips.len() {
        skips.push(skip);
    }
    index as u8 + 1
}

impl ScanDfa {
    /// The table for a hosted search.
    pub(crate) fn write_accelerated(
        &self,
        (alphabet, haystack): (&Alphabet, Haystack),
        accelerate: Accelerate,
        usage: Usage,
    ) -> Vec<u8> {
        let Labelled { dfa, looks_behind, delay, .. } = self.labelled(true);
        let mut skips = Vec::new();
        let entry = |state: StateId| {
            let skip = (accelerate != Accelerate::Nothing && self.may_skip(dfa, state))
                .then(|| looping_bytes(dfa, state, alphabet, haystack == Haystack::Str))
                .flatten()
                .filter(|bytes| accelerate.wants(bytes))
                .map_or(0, |bytes| skip_number(&mut skips, Skip::encode(&bytes, true)));
            Entry {
                label: dfa.labels[state.index()].map_or(0, |rule| rule.index() + 1),
                skip: if dfa.is_last(state) { Entry::LAST } else { skip },
            }
        };
        let entries = dfa.states().map(entry).collect();
        let source =
            AcceleratedSource { looks_behind, delay, entries, skips, ..Default::default() };
        write(dfa, alphabet, source, None, usage)
    }
}

impl Tagged {
    /// The table for a hosted search, unless it has more programs than an entry can number.
    pub(crate) fn write_accelerated(
        &self,
        (alphabet, haystack): (&Alphabet, Haystack),
        usage: Usage,
    ) -> Option<Vec<u8>> {
        let dfa = &self.dfa;
        let loops: Vec<Option<StateId>> =
            dfa.states().map(|state| self.loop_after(state)).collect();
        let mut source = AcceleratedSource {
            looks_behind: self.looks_behind,
            delay: MatchDelay::OneUnit,
            ..Default::default()
        };
        let AcceleratedSource { entries, skips, moves: all_moves, programs, .. } = &mut source;
        let (mut program_of, mut skip_of) =
            (vec![0; self.actions.len()], vec![[None; 2]; dfa.len()]);
        for state in dfa.states() {
            let number = dfa.labels[state.index()].map_or(0, |number| number.index());
            let action = &self.actions[number];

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

            let skip = loops[state.index()].map_or(0, |looping| {
                let reenters = looping == state && !action.moves.is_empty();
                *skip_of[looping.index()][usize::from(reenters)].get_or_insert_with(|| {
                    // A loop that sets a register must know where its last unit starts.
                    looping_bytes(dfa, looping, alphabet, haystack == Haystack::Str && !reenters)
                        .filter(|bytes| Accelerate::MostLoops.wants(bytes))
                        .map_or(0, |bytes| skip_number(skips, Skip::encode(&bytes, reenters)))
                })
            });
            entries.push(Entry {
                label: action.result.map_or(0, |rule| rule.index() + 1),
                skip: if dfa.is_last(state) { Entry::LAST } else { skip },
            });
            all_moves.push(Moves { program: program_of[number], sets });
        }
        Some(write(dfa, alphabet, source, Some(&loops), usage))
    }

    /// The state whose loop can be passed on entering `state`. That is itself, unless it copies a register in
    /// each round. Or it is a twin with the same transitions and no moves: a group opens in one state, and
    /// goes on in another.
    fn loop_after(&self, state: StateId) -> Option<StateId> {
        let (dfa, row) = (&self.dfa, self.dfa.row(state));
        let moves = |state: StateId| &self.action(dfa, state).moves;
        if state == StateId::DEAD {
            None
        } else if row.contains(&state) {
            moves(state).iter().all(|step| step.from == Move::NOW).then_some(state)
        } else {
            let is_twin = |to: &StateId| to.0 != 0 && moves(*to).is_empty() && dfa.row(*to) == row;
            row.iter().copied().find(is_twin)
        }
    }
}

/// The table of `dfa`, with its states put in order. `source` has all but the transitions, in the old order.
/// A tagged DFA gives the state whose loop each state passes.
fn write(
    dfa: &Dfa,
    alphabet: &Alphabet,
    source: AcceleratedSource,
    loops: Option<&[Option<StateId>]>,
    usage: Usage,
) -> Vec<u8> {
    let source = AcceleratedSource { edge: dfa.symbols - 1, ..source };
    if let Some(interlocked) = interlocked(dfa, &source, usage) {
        return interlocked.encode();
    }
    let order = likeliest_first(dfa, alphabet, loops.unwrap_or_default());
    let mut renamed = vec![StateId::DEAD; dfa.len()];
    for (new, old) in order.iter().enumerate().skip(Accelerated::FOLLOWING + 1) {
        renamed[old.index()] = StateId::new(new);
    }
    let dfa = dfa.rebuilt(&order, &renamed);
    let (mut targets, states) = (by_column(&dfa, &all_columns(&dfa)), dfa.len());

    // Where loops overlap, a run goes back and forth among them at random, and a branch on its next state
    // would often be mispredicted. A tagged DFA branches on its state in any case.
    if loops.is_some() || !dfa.has_long_cycle() {
        for column in targets.chunks_mut(states) {
            let mut state = 0;
            while state < states {
                if column[state] as usize == state + 1 {
                    column[state] = Accelerated::FOLLOWING as u32;
                }
                state += 1;
            }
        }
    }
    let source = AcceleratedSource {
        start: dfa.start.index(),
        entries: order.iter().map(|state| source.entries[state.index()]).collect(),
        moves: order.iter().filter_map(|state| source.moves.get(state.index()).copied()).collect(),
        targets,
        ..source
    };
    source.encode()
}

/// `source` with the rows of `dfa` interlocked, if it is seldom used and large, and that at least halves it.
fn interlocked<'a>(
    dfa: &Dfa,
    source: &AcceleratedSource<'a>,
    usage: Usage,
) -> Option<AcceleratedSource<'a>> {
    let entry =
        if source.moves.is_empty() { Accelerated::ENTRY } else { Accelerated::TAGGED_ENTRY };
    let by_columns = dfa.len() * (entry + dfa.symbols * width_for(dfa.len()));
    let pays = |slots: usize| match usage {
        Usage::Often => false,
        Usage::Seldom => by_columns >= LARGE.max(2 * slots * (entry + 4)),
        Usage::AlwaysInterlocked => true,
    };
    if !pays(0) || dfa.symbols >= usize::from(u8::MAX) {
        return None;
    }
    let (mut rows, mut teeth) = (Vec::new(), 0);
    for state in dfa.states() {
        let live = dfa.row(state).iter().copied().enumerate().filter(|tooth| tooth.1.0 != 0);
        rows.push(Teeth::from_iter(live));
        teeth += rows[state.index()].len();
        if !pays(teeth) {
            return None;
        }
    }

    // A state's number is its base, after the reserved numbers. One with no transitions takes any that is free.
    const RESERVED: usize = Accelerated::FOLLOWING + 1;
    let (bases, slots) = comb::interlock(&rows);
    let mut is_taken = vec![false; slots.len() + dfa.len()];
    bases.iter().filter(|&&base| base < slots.len()).for_each(|&base| is_taken[base] = true);
    let mut free = (0..is_taken.len()).filter(|&base| !is_taken[base]);
    let mut numbers = vec![0];
    for &base in &bases[1..] {
        numbers.push(RESERVED + if base < slots.len() { base } else { free.next()? });
    }

    let count = numbers.iter().max()? + 1;
    let mut entries = vec![Entry::DEAD; count];
    let mut moves = vec![Moves::default(); if source.moves.is_empty() { 0 } else { count }];
    for (state, &number) in numbers.iter().enumerate() {
        entries[number] = source.entries[state];
        if let Some(&own) = source.moves.get(state) {
            moves[number] = own;
        }
    }
    let cell = |&(symbol, target): &(u8, StateId)| match target {
        StateId::DEAD => 0,
        _ => u32::from(symbol) << Accelerated::TARGET_BITS | numbers[target.index()] as u32,
    };
    let targets = [0; RESERVED].into_iter().chain(slots.iter().map(cell)).collect();
    let start = numbers[dfa.start.index()];
    (pays(slots.len()) && count >> Accelerated::TARGET_BITS == 0).then(|| AcceleratedSource {
        start,
        entries,
        moves,
        is_interlocked: true,
        targets,
        ..source.clone()
    })
}

impl Dfa {
    /// Whether some cycle passes more than one state.
    fn has_long_cycle(&self) -> bool {
        let successors = |state| {
            let mut targets = Vec::new();
            for target in self.row(StateId::new(state)) {
                if target.0 != 0 {
                    targets.push(target.index());
                }
            }
            targets
        };
        components(self.len(), &[self.start.index()], &successors)
            .iter()
            .any(|states| states.len() > 1)
    }
}

/// The dead state, the same in the place of [`Accelerated::FOLLOWING`], and then the others depth first. Each
/// is followed by the target that most printable characters lead to, other than those that its loop passes.
fn likeliest_first(dfa: &Dfa, alphabet: &Alphabet, loops: &[Option<StateId>]) -> Vec<StateId> {
    let mut widths = vec![0; dfa.symbols];
    for symbol in &alphabet.byte_symbols()[usize::from(b' ')..=usize::from(b'~')] {
        widths[symbol.index()] += 1;
    }
    let mut symbols: Vec<Symbol> = all_columns(dfa);
    symbols.sort_by_key(|symbol| widths[symbol.index()]);

    let (mut order, mut is_placed) =
        (vec![StateId::DEAD; Accelerated::FOLLOWING + 1], vec![false; dfa.len()]);
    is_placed[StateId::DEAD.index()] = true;
    let mut stack = vec![dfa.start];
    while let Some(state) = stack.pop() {
        if std::mem::replace(&mut is_placed[state.index()], true) {
            continue;
        }
        order.push(state);
        let (row, looping) = (dfa.row(state), loops.get(state.index()).copied().flatten());
        stack.extend(looping);
        for symbol in &symbols {
            let target = row[symbol.index()];
            if target.0 != 0 && Some(target) != looping {
                stack.push(target);
            }
        }
    }
    order
}
