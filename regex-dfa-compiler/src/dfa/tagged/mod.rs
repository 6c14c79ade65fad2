//! The tagged DFA (Laurikari's TDFA), which finds the groups of a match in one pass.
//!
//! A state is Dtran's ordered set of positions, each of which is now a *thread* with a value for
//! every slot. The values live in registers, and the state only knows which threads share one. A
//! tag waits on its thread until the next symbol shows that the thread survives, so most symbols
//! write nothing. For `(a+)b` on `aab`, where group 1 has the slots 2 and 3:
//!
//! | Offset | Symbol | Threads before it, with the slots that wait | The state entered writes |
//! |---|---|---|---|
//! | 0 | `a` | `a` {2} | slot 2 = 0 |
//! | 1 | `a` | `a`, `b` {3} | |
//! | 2 | `b` | `a`, `b` {3} | slot 3 = 2 |
//! | 3 | end | `#` | slot 1 = 3, and the run ends with a match |
//!
//! What to write belongs to the state that is entered, not to the transition. That makes this an
//! ordinary DFA with labels, which the same minimiser shrinks and the same tables hold.

mod registers;
mod threads;

use std::hash::Hash;
use std::rc::Rc;

use regex_dfa_format::automata::Move;
use registers::Registers;
use threads::{NextThreads, Thread, Threads};

use super::matching::{Matching, alike_behind};
use super::minimize::minimize;
use super::{Dfa, StateId};
use crate::Error;
use crate::alphabet::look::{ByKind, Kind, Kinds};
use crate::alphabet::{Alphabet, Symbol};
use crate::limits::Budget;
use crate::numbering::Numbering;
use crate::positions::followpos::{Edge, Followpos};
use crate::syntax::tree::{Leaf, Rule};

/// Which match is wanted.
#[derive(Clone, Copy)]
pub(crate) enum Prefer<'a> {
    /// The leftmost-first match.
    First,
    /// The longest match, by the path that stays longest among the positions marked here. This
    /// splits a lexer's `r₁/r₂`.
    LongestHead(&'a [bool]),
}

/// What entering a state does.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Action {
    /// The writes to registers, in order.
    pub(crate) moves: Vec<Move>,
    /// If the run ends here, the rule that matched. Its slots are then in the first registers.
    pub(crate) result: Option<Rule>,
}

/// A minimal tagged DFA.
#[derive(Debug)]
pub(crate) struct Tagged {
    /// The transitions. The last symbol is the end of the input, and a label is not a rule but an
    /// index into `actions`.
    pub(crate) dfa: Dfa,
    /// Whether the start state must first be given the symbol before the starting point.
    pub(crate) looks_behind: bool,
    pub(crate) actions: Vec<Action>,
    /// How many registers a run needs.
    pub(crate) registers: usize,
}

impl Tagged {
    /// The automaton that starts from the edges `root` and fills `slots` slots. If it `can_stop`,
    /// it has a *stop* symbol before the last, which ends the run with the best match so far.
    pub(crate) fn new(
        followpos: &Followpos,
        root: &[Edge],
        slots: usize,
        alphabet: &Alphabet,
        prefer: Prefer,
        can_stop: bool,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let ahead = alphabet.sides.iter().map(|sides| sides.ahead).chain([Kind::Edge]);
        let mut builder = Builder {
            followpos,
            leaves: &followpos.leaves,
            alphabet,
            prefer,
            can_stop,
            budget,
            alike: alike_behind(followpos),
            registers: Registers::new(slots)?,
            sets: Distinct::new(),
            actions: Distinct::new(),
            states: Vec::new(),
            state_numbers: Numbering::default(),
            first_with_set: Vec::new(),
            matching: Matching::new(ahead),
            known: vec![Transitions::NONE; alphabet.len() + 1].into(),
            next: NextThreads::new(followpos, slots, !matches!(prefer, Prefer::LongestHead(_))),
            action: Action::default(),
        };
        builder.number_state(State::DEAD);
        let starts = Kind::ALL.iter().map(|&behind| builder.start_state(root, behind));
        let starts: Vec<_> = starts.collect::<Result<_, _>>()?;
        let mut dfa = builder.mark_all()?;
        let looks_behind = dfa.set_start(alphabet, &starts);
        Ok(Self {
            dfa: minimize(&dfa).dfa,
            looks_behind,
            actions: builder.actions.values.into_iter().map(Rc::unwrap_or_clone).collect(),
            registers: builder.registers.len(),
        })
    }
}

/// Distinct values, numbered in the order in which they came. The default value is number zero.
struct Distinct<T> {
    values: Vec<Rc<T>>,
    numbers: Numbering<T>,
}

impl<T: Clone + Default + Hash> Distinct<T> {
    fn new() -> Self {
        let mut distinct = Self { values: Vec::new(), numbers: Numbering::default() };
        distinct.number(&T::default());
        distinct
    }

    /// The number of `value`, which is cloned only if it is new.
    fn number(&mut self, value: &T) -> usize {
        let number = self.numbers.number(value);
        if number == self.values.len() {
            self.values.push(Rc::new(value.clone()));
        }
        number
    }
}

/// The number of a set of threads, and the number of the action on entering it.
#[derive(Clone, Copy, Hash)]
struct State {
    set: usize,
    action: usize,
}

impl State {
    const DEAD: Self = Self { set: 0, action: 0 };
}

/// The transitions from one state on the symbols that the same threads survive.
#[derive(Clone, Copy)]
struct Transitions {
    /// For each kind behind, once it is worked out: the target, and the steps that it took.
    by_kind: ByKind<Option<(StateId, usize)>>,
    /// The kinds behind for which those steps have been counted. Each counts once, even where it
    /// shares its transition with a kind that is alike.
    counted: Kinds,
}

impl Transitions {
    const NONE: Self = Self { by_kind: [None; Kind::COUNT], counted: 0 };
}

/// The construction under way, which has the same steps as [Dtran's](super::dtran). Its loops run
/// for every transition, so they are plain ones over slices, which are quick unoptimised.
struct Builder<'a> {
    followpos: &'a Followpos,
    leaves: &'a [Leaf],
    alphabet: &'a Alphabet,
    prefer: Prefer<'a>,
    can_stop: bool,
    budget: &'a mut Budget,
    /// See [`alike_behind`].
    alike: ByKind<usize>,

    registers: Registers,
    sets: Distinct<Threads>,
    actions: Distinct<Action>,
    states: Vec<State>,
    state_numbers: Numbering<State>,
    /// For each set, the first state that has it. The others have the same row.
    first_with_set: Vec<StateId>,

    /// For each symbol, the threads of the state being marked that survive it.
    matching: Matching,
    /// The transitions from the state being marked so far, by the symbol's representative.
    known: Box<[Transitions]>,
    /// The target of the transition being worked out, and the action on entering it.
    next: NextThreads<'a>,
    action: Action,
}

impl Builder<'_> {
    /// The state of the edges `root`, where a symbol of kind `behind` lies before the start.
    fn start_state(&mut self, root: &[Edge], behind: Kind) -> Result<StateId, Error> {
        if self.followpos.conditions.is_empty() {
            self.add_edges(root, behind)?;
        } else {
            self.add_edges(&self.followpos.narrowed(&[(None, root)], behind)[0], behind)?;
        }
        self.add_state()
    }

    /// Gives each state its row, in the order in which the states were found.
    fn mark_all(&mut self) -> Result<Dfa, Error> {
        let symbols = self.alphabet.len() + 1 + usize::from(self.can_stop);
        let mut dfa = Dfa::new(symbols);
        let all_symbols: Vec<Symbol> = (0..=self.alphabet.len()).map(Symbol::new).collect();
        let (row, buffer) = (&mut vec![StateId::DEAD; symbols][..], &mut Box::default());
        while let Some(&State { set, action }) = self.states.get(dfa.len()) {
            self.budget.check_unminimized(dfa.len())?;
            let (threads, first) = (self.sets.values[set].clone(), self.first_with_set[set]);
            let label = (action != 0).then_some(Rule::new(action));
            if threads.live.is_empty() {
                dfa.push_last(label);
                continue;
            } else if first.index() < dfa.len() {
                row.copy_from_slice(dfa.row(first));
            } else {
                self.sort_by_symbol(&threads.live, &all_symbols);
                self.fill_row(&threads, row, buffer)?;
            }
            dfa.push(row, label);
        }
        Ok(dfa)
    }

    /// Notes which of the `live` threads survive each symbol. A thread at an end marker survives
    /// any of `all_symbols` that it allows ahead.
    fn sort_by_symbol(&mut self, live: &[Thread], all_symbols: &[Symbol]) {
        let symbols_of = self.alphabet.members.as_slice();
        self.matching.clear();
        for (index, thread) in live.iter().enumerate() {
            let symbols = match self.leaves[thread.position.index()] {
                Leaf::Class(class) => symbols_of[class.index()].as_slice(),
                Leaf::End(_) => all_symbols,
            };
            self.budget.count(3 * symbols.len());
            self.matching.add(index as u32, symbols, thread.ahead);
        }
    }

    /// Writes the transitions from `threads` to `row`. `buffer` is room for a list of threads.
    fn fill_row(
        &mut self,
        threads: &Threads,
        row: &mut [StateId],
        buffer: &mut Box<[u32]>,
    ) -> Result<(), Error> {
        let sides = self.alphabet.sides.as_slice();
        let (mut symbol, end_of_input) = (0, sides.len());
        while symbol <= end_of_input {
            let (first, count) = self.matching.representative(symbol);
            if first == symbol {
                self.known[first] = Transitions::NONE;
            }
            // What lies behind is of no account if no thread survives.
            let is_over = symbol == end_of_input || count == 0;
            let behind = if is_over { Kind::Edge } else { sides[symbol].behind };
            let kind = self.alike[behind as usize];
            self.budget.count(40 + 20 * count);
            row[symbol] = match self.known[first].by_kind[kind] {
                Some((target, steps)) => {
                    if self.known[first].counted & behind.bit() == 0 {
                        self.budget.count(steps);
                    }
                    target
                }
                None => {
                    let before = self.budget.spent();
                    let surviving = self.matching.members(symbol, buffer);
                    let target = self.transition(threads, surviving, behind)?;
                    self.known[first].by_kind[kind] = Some((target, self.budget.spent() - before));
                    target
                }
            };
            self.known[first].counted |= behind.bit();
            symbol += 1;
        }
        if self.can_stop {
            // The stop symbol goes before the end of the input, and no thread survives it.
            row[end_of_input + 1] = row[end_of_input];
            row[end_of_input] = self.transition(threads, &[], Kind::Edge)?;
        }
        self.budget.spend(0)
    }

    /// The state after a symbol of kind `behind`, which the threads of `from` at the indices
    /// `surviving` survive.
    fn transition(
        &mut self,
        from: &Threads,
        surviving: &[u32],
        behind: Kind,
    ) -> Result<StateId, Error> {
        let (followpos, live) = (self.followpos, from.live.as_slice());
        let (follow, rows) = (followpos.follow.as_slice(), from.rows.as_slice());
        self.next.keep_best_match(from, surviving);
        let narrowed = (!followpos.conditions.is_empty()).then(|| {
            let positions = surviving.iter().map(|&thread| live[thread as usize].position);
            let sets: Vec<_> = positions.map(|at| (Some(at), &follow[at.index()][..])).collect();
            followpos.narrowed(&sets, behind)
        });
        let mut index = 0;
        while index < surviving.len() {
            let thread = &live[surviving[index] as usize];
            if let Leaf::Class(_) = self.leaves[thread.position.index()] {
                let edges = match &narrowed {
                    Some(narrowed) => &narrowed[index],
                    None => &follow[thread.position.index()],
                };
                self.next.load_row(thread, rows);
                self.add_edges(edges.as_slice(), behind)?;
            }
            index += 1;
        }
        self.add_state()
    }

    #[inline(always)]
    fn add_edges(&mut self, edges: &[Edge], behind: Kind) -> Result<(), Error> {
        self.budget.spend(100 + 20 * (edges.len() + self.next.row.len()) + self.next.row_count)?;
        self.next.add(edges, behind);
        Ok(())
    }

    /// The state that has the next threads, and the moves that put their slots in registers. It is
    /// added if it is new.
    fn add_state(&mut self) -> Result<StateId, Error> {
        self.budget.spend(200)?;
        if self.next.row_count == 0 {
            return Ok(StateId::DEAD);
        }
        let (threads, moves) = (&mut self.next.threads, &mut self.action.moves);
        let is_over = threads.live.is_empty();
        if let Prefer::LongestHead(is_head) = self.prefer {
            // A thread that is still in the head will leave it later than any that has left.
            threads.live.sort_by_key(|thread| !is_head[thread.position.index()]);
        }
        self.registers.renumber(&mut threads.rows, moves)?;
        let does_nothing = !is_over && moves.is_empty();
        self.action.result = if is_over { threads.matched } else { None };
        let action = if does_nothing { 0 } else { self.actions.number(&self.action) };
        let set = self.sets.number(threads);
        self.action.moves.clear();
        self.next.clear();
        Ok(self.number_state(State { set, action }))
    }

    fn number_state(&mut self, state: State) -> StateId {
        let id = StateId::new(self.state_numbers.intern(&mut self.states, state));
        if state.set == self.first_with_set.len() {
            self.first_with_set.push(id);
        }
        id
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stages::{Stages, budget};

    /// The slots from number 1 after a run over `input`.
    fn slots(pattern: &str, input: &str) -> Vec<usize> {
        let stages = Stages::new(pattern);
        let Stages { followpos, alphabet, .. } = &stages;
        let tagged = Tagged::new(
            followpos,
            &followpos.first,
            4,
            alphabet,
            Prefer::First,
            false,
            &mut budget(),
        )
        .unwrap();
        let mut states = stages.run(&tagged.dfa, input);
        states.push(tagged.dfa.next(states[input.len() - 1], Symbol::new(alphabet.len())));
        let mut registers = vec![usize::MAX; tagged.registers];
        for (at, state) in states.into_iter().enumerate() {
            let action = &tagged.actions[tagged.dfa.labels[state.index()].map_or(0, Rule::index)];
            for &Move { to, from } in &action.moves {
                registers[to as usize] =
                    if from == Move::NOW { at } else { registers[from as usize] };
            }
        }
        registers[1..4].to_vec()
    }

    #[test]
    fn a_tag_is_written_once_its_thread_survives() {
        assert_eq!(slots("(a+)b", "aab"), [3, 0, 2]);
    }

    #[test]
    fn copies_keep_the_offsets_of_an_ambiguous_pattern() {
        assert_eq!(slots("a*(aa)", "aaaaa"), [5, 3, 5]);
    }
}
