//! The tagged DFA, which finds the groups of a match in one pass.
//!
//! A state is Dtran's ordered set of positions, each of which now has a value for every slot. The
//! values live in registers, and the state only knows which positions share one. A tag waits on its
//! position until the next symbol shows that the position survives, so most symbols write nothing.
//!
//! What to write belongs to the state that is entered, not to the transition. That makes this an
//! ordinary DFA with labels, which the same minimiser shrinks and the same tables hold.

mod registers;

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use regex_dfa_format::automata::Move;
use registers::{NOW, Registers};

use crate::Error;
use crate::alphabet::look::{Kind, Kinds};
use crate::alphabet::{Alphabet, Symbol};
use crate::dfa::dtran::set_start;
use crate::dfa::matching::{Matching, alike_behind};
use crate::dfa::minimize::minimize;
use crate::dfa::{Dfa, StateId};
use crate::lean::{Numbering, sort_by_rank};
use crate::limits::Budget;
use crate::positions::followpos::{Edge, Followpos};
use crate::positions::tags::{Slot, Tags};
use crate::syntax::copies::Pruner;
use crate::syntax::tree::{Leaf, Position, Rule};

/// Which match is wanted.
#[derive(Clone, Copy)]
pub(crate) enum Prefer<'a> {
    /// The leftmost-first one.
    First,
    /// The same, by an automaton that copies no register until it ends. It has more states.
    FirstWithoutCopies,
    /// The longest, and of those the one that stays longest among the positions marked here.
    LongestHead(&'a [bool]),
}

/// What entering a state does.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Action {
    pub(crate) moves: Vec<Move>,
    /// If the run ends here, the rule that matched. Its slots are in the first registers.
    pub(crate) result: Option<Rule>,
}

/// A minimal tagged DFA. Its last symbol is the end of the input, and its labels number `actions`.
#[derive(Debug)]
pub(crate) struct Tagged {
    pub(crate) dfa: Dfa,
    pub(crate) looks_behind: bool,
    pub(crate) actions: Vec<Action>,
    pub(crate) registers: usize,
}

#[derive(Clone, Copy)]
struct Thread {
    position: Position,
    ahead: Kinds,
    /// The slots that are to be set if it survives.
    waiting: Tags,
    /// Which of [`Threads::rows`] is its own.
    row: u32,
}

#[derive(Clone, Default)]
struct Threads {
    /// The best match so far. The first row is its own.
    matched: Option<Rule>,
    live: Vec<Thread>,
    /// The version of each slot, row after row.
    rows: Vec<u8>,
}

/// A set is looked up for each transition, and unoptimised the derived code is several times as slow.
impl Hash for Threads {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut live = self.live.as_slice();
        let matched = match self.matched {
            Some(rule) => rule.0 + 1,
            None => 0,
        };
        state.write_u64((live.len() as u64) << 32 | matched as u64);
        while let [Thread { position, ahead, waiting, row }, rest @ ..] = live {
            state.write_u64((position.0 as u64) << 32 | *ahead as u64);
            state.write_u64((waiting.0 as u64) << 32 | *row as u64);
            live = rest;
        }
        state.write(self.rows.as_slice());
    }
}

/// Distinct values, in the order in which they came.
struct Distinct<T> {
    values: Vec<Rc<T>>,
    numbers: Numbering<T>,
}

impl<T: Clone + Default + Hash> Distinct<T> {
    /// The default value is number zero.
    fn new() -> Self {
        let mut distinct = Self { values: Vec::new(), numbers: Numbering::default() };
        distinct.number(&T::default());
        distinct
    }

    fn number(&mut self, value: &T) -> usize {
        let number = self.numbers.number(value);
        if number == self.values.len() {
            self.values.push(Rc::new(value.clone()));
        }
        number
    }
}

/// A set, and the action on entering it.
#[derive(Clone, Copy, Hash)]
struct State {
    set: usize,
    action: usize,
}

/// The transitions from one set on the symbols that the same threads take.
#[derive(Clone, Copy)]
struct Transitions {
    /// By the kind that stands for the one behind: the target, and the steps that it took to find.
    found: [Option<(StateId, usize)>; 7],
    /// The kinds behind for which those steps have been counted.
    counted: Kinds,
}

impl Transitions {
    const NONE: Self = Self { found: [None; 7], counted: 0 };
}

/// The construction under way. Its loops run for every transition, so they are plain ones over slices,
/// which are quick unoptimised.
struct Builder<'a> {
    followpos: &'a Followpos,
    leaves: &'a [Leaf],
    alphabet: &'a Alphabet,
    prefer: Prefer<'a>,
    can_stop: bool,
    budget: &'a mut Budget,
    /// The work so far, and how much of it has been taken from the budget.
    steps: usize,
    paid: usize,
    registers: Registers,
    sets: Distinct<Threads>,
    actions: Distinct<Action>,
    states: Vec<State>,
    state_numbers: Numbering<State>,
    /// For each set, the first state that has it.
    first_with_set: Vec<StateId>,
    /// The threads of the state being marked that take each symbol.
    matching: Matching,
    /// The transitions from that state, by the symbol's twin.
    transitions: Box<[Transitions]>,
    /// The set under construction, how many rows it has, and the action on entering it.
    set: Threads,
    row_count: usize,
    action: Action,
    /// The row of the thread that is being followed.
    row: Box<[u8]>,
    /// What each position of `set` allows ahead.
    allowed: Box<[Kinds]>,
    /// The kinds before which `set` has a match that outranks whatever is added next.
    cut: Kinds,
    pruner: Pruner<'a>,
}

impl Tagged {
    /// The automaton that starts from `root` and fills `slots` slots. If it `can_stop`, it has a
    /// *stop* symbol before that of the end, which ends the run with the best match so far.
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
            steps: 0,
            paid: 0,
            registers: Registers::new(slots)?,
            sets: Distinct::new(),
            actions: Distinct::new(),
            states: Vec::new(),
            state_numbers: Numbering::default(),
            first_with_set: Vec::new(),
            matching: Matching::new(ahead),
            transitions: vec![Transitions::NONE; alphabet.len() + 1].into(),
            set: Threads::default(),
            row_count: 0,
            action: Action::default(),
            row: vec![0; slots].into(),
            allowed: vec![0; followpos.leaves.len()].into(),
            cut: 0,
            pruner: Pruner::new(&followpos.standings),
        };
        builder.number_state(State { set: 0, action: 0 });
        let mut by_kind = Vec::new();
        for behind in Kind::ALL {
            by_kind.push(builder.start(root, behind)?);
        }
        let mut dfa = builder.mark_all()?;
        let looks_behind = set_start(&mut dfa, alphabet, &by_kind);

        Ok(Self {
            dfa: minimize(&dfa).dfa,
            looks_behind,
            actions: builder.actions.values.into_iter().map(Rc::unwrap_or_clone).collect(),
            registers: builder.registers.len(),
        })
    }

    /// Whether some state copies a register before the run ends.
    pub(crate) fn has_copies(&self) -> bool {
        let mut on_the_way = self.actions.iter().filter(|action| action.result.is_none());
        on_the_way.any(|action| action.moves.iter().any(|step| step.from != NOW))
    }
}

impl Builder<'_> {
    fn mark_all(&mut self) -> Result<Dfa, Error> {
        let symbols = self.alphabet.len() + 1 + usize::from(self.can_stop);
        let mut dfa = Dfa::new(symbols);
        let every: Vec<Symbol> = (0..=self.alphabet.len()).map(Symbol::new).collect();
        let alike = alike_behind(self.followpos);
        let (next, mut room) = (&mut vec![StateId::DEAD; symbols][..], Box::default());
        while let Some(&State { set, action }) = self.states.get(dfa.len()) {
            self.budget.check_unminimized(dfa.len())?;
            let (threads, twin) = (self.sets.values[set].clone(), self.first_with_set[set].index());
            if threads.live.is_empty() {
                dfa.next.resize(dfa.next.len() + symbols, StateId::DEAD);
            } else if twin < dfa.len() {
                dfa.next.extend_from_within(twin * symbols..(twin + 1) * symbols);
            } else {
                self.sort_by_symbol(&threads.live, &every);
                self.fill_row(&threads, &alike, &mut room, next)?;
                dfa.next.extend_from_slice(next);
            }
            dfa.labels.push((action != 0).then_some(Rule::new(action)));
        }
        Ok(dfa)
    }

    /// Takes the work that is still unpaid from the budget.
    fn pay(&mut self) -> Result<(), Error> {
        let unpaid = self.steps - self.paid;
        self.paid = self.steps;
        self.budget.spend(unpaid)
    }

    /// Lists the threads that take each symbol. An end marker takes `every` one that it allows ahead.
    fn sort_by_symbol(&mut self, live: &[Thread], every: &[Symbol]) {
        let symbols_of = self.alphabet.members.as_slice();
        self.matching.clear();
        for (index, thread) in live.iter().enumerate() {
            let symbols = match self.leaves[thread.position.index()] {
                Leaf::Class(class) => symbols_of[class.index()].as_slice(),
                Leaf::End(_) => every,
            };
            self.steps += 3 * symbols.len();
            self.matching.add(index as u32, symbols, thread.ahead);
        }
    }

    /// Writes the transitions from `threads` to `next`. `alike` gives the kind that stands for each behind.
    fn fill_row(
        &mut self,
        threads: &Threads,
        alike: &[usize; 7],
        room: &mut Box<[u32]>,
        next: &mut [StateId],
    ) -> Result<(), Error> {
        let sides = self.alphabet.sides.as_slice();
        let mut symbol = 0;
        while symbol <= sides.len() {
            let (twin, count) = self.matching.twin(symbol);
            if twin == symbol {
                self.transitions[twin] = Transitions::NONE;
            }
            // What lies behind is of no account if no thread survives.
            let is_edge = symbol == sides.len() || count == 0;
            let behind = if is_edge { Kind::Edge } else { sides[symbol].behind };
            let kind = alike[behind as usize];
            self.steps += 40 + 20 * count;
            next[symbol] = match self.transitions[twin].found[kind] {
                Some((target, steps)) => {
                    if self.transitions[twin].counted & behind.bit() == 0 {
                        self.steps += steps;
                    }
                    target
                }
                None => {
                    let (before, taking) = (self.steps, self.matching.members(symbol, room));
                    let target = self.step(threads, taking, behind)?;
                    self.transitions[twin].found[kind] = Some((target, self.steps - before));
                    target
                }
            };
            self.transitions[twin].counted |= behind.bit();
            symbol += 1;
        }
        if self.can_stop {
            next[sides.len() + 1] = next[sides.len()];
            next[sides.len()] = self.step(threads, &[], Kind::Edge)?;
        }
        self.pay()
    }

    /// The state that has followed `root`, after a symbol of kind `behind`.
    fn start(&mut self, root: &[Edge], behind: Kind) -> Result<StateId, Error> {
        if self.followpos.conditions.is_empty() {
            self.follow(root, behind)?;
        } else {
            self.follow(&self.followpos.narrowed(&[(None, root)], behind)[0], behind)?;
        }
        self.finish_state()
    }

    /// The state after a symbol of kind `behind`. `taking` are the indices of the threads that take it.
    fn step(&mut self, threads: &Threads, taking: &[u32], behind: Kind) -> Result<StateId, Error> {
        let (followpos, live) = (self.followpos, threads.live.as_slice());
        let (follow, rows) = (followpos.follow.as_slice(), threads.rows.as_slice());
        self.keep_best_match(threads, taking);
        let narrowed = (!followpos.conditions.is_empty()).then(|| {
            let positions = taking.iter().map(|&thread| live[thread as usize].position);
            let sets: Vec<_> = positions.map(|at| (Some(at), &follow[at.index()][..])).collect();
            followpos.narrowed(&sets, behind)
        });
        let mut index = 0;
        while index < taking.len() {
            let thread = &live[taking[index] as usize];
            if let Leaf::Class(_) = self.leaves[thread.position.index()] {
                let edges = match &narrowed {
                    Some(narrowed) => &narrowed[index],
                    None => &follow[thread.position.index()],
                };
                self.load_row(thread, rows);
                self.follow(edges.as_slice(), behind)?;
            }
            index += 1;
        }
        self.finish_state()
    }

    /// Starts the new set with the match of the first of `taking` that has one, or else that of `threads`.
    fn keep_best_match(&mut self, threads: &Threads, mut taking: &[u32]) {
        let live = threads.live.as_slice();
        while let [index, rest @ ..] = taking {
            let thread = &live[*index as usize];
            if let Leaf::End(rule) = self.leaves[thread.position.index()] {
                self.load_row(thread, &threads.rows);
                self.row[Slot::END.index()] = NOW;
                self.set.rows.extend_from_slice(&self.row);
                (self.set.matched, self.row_count) = (Some(rule), 1);
                return;
            }
            taking = rest;
        }
        if let Some(rule) = threads.matched {
            self.set.rows.extend_from_slice(&threads.rows[..self.row.len()]);
            (self.set.matched, self.row_count) = (Some(rule), 1);
        }
    }

    /// Sets `self.row` to the one of `rows` that `thread` has, now that it has survived.
    fn load_row(&mut self, thread: &Thread, rows: &[u8]) {
        let start = thread.row as usize * self.row.len();
        self.row.copy_from_slice(&rows[start..start + self.row.len()]);
        let mut waiting = thread.waiting;
        while waiting.0 != 0 {
            let Some((rest, slot)) = self.followpos.tags.split_last(waiting) else { break };
            (self.row[slot.index()], waiting) = (NOW, rest);
        }
    }

    /// Adds a thread with `self.row` to the new set for each of `edges` that is needed.
    fn follow(&mut self, mut edges: &[Edge], behind: Kind) -> Result<(), Error> {
        self.steps += 100 + 20 * (edges.len() + self.row.len()) + self.row_count;
        self.pay()?;
        let mut row = None;
        while let [edge, rest @ ..] = edges {
            edges = rest;
            let position = edge.to;
            let ahead = edge.guard.ahead(behind) & !(self.allowed[position.index()] | self.cut);
            if ahead == 0 || !self.pruner.keeps(position, ahead as u64) {
                continue;
            }
            self.allowed[position.index()] |= ahead;
            let row = match row {
                Some(row) => row,
                None => *row.insert(self.number_row()),
            };
            self.set.live.push(Thread { position, ahead, waiting: edge.tags, row });
            let ends = matches!(self.leaves[position.index()], Leaf::End(_));
            if ends && !matches!(self.prefer, Prefer::LongestHead(_)) {
                self.cut |= ahead;
            }
        }
        Ok(())
    }

    /// Finds or adds `self.row` among the rows of the new set.
    fn number_row(&mut self) -> u32 {
        let mut rows = self.set.rows.as_slice();
        let mut number = 0;
        while number < self.row_count {
            let (row, rest) = rows.split_at(self.row.len());
            if *row == *self.row {
                return number as u32;
            }
            (rows, number) = (rest, number + 1);
        }
        self.set.rows.extend_from_slice(&self.row);
        self.row_count += 1;
        number as u32
    }

    /// Finds or adds the state that has the new set, and leaves that set empty.
    fn finish_state(&mut self) -> Result<StateId, Error> {
        self.steps += 200;
        self.pay()?;
        if self.row_count == 0 {
            return Ok(StateId::DEAD);
        }
        let mut live = self.set.live.as_slice();
        let is_over = live.is_empty();
        while let [thread, rest @ ..] = live {
            self.allowed[thread.position.index()] = 0;
            live = rest;
        }
        self.pruner.finish();
        if let Prefer::LongestHead(is_head) = self.prefer {
            // Those still in the head will leave it later than any that has, so they outrank them.
            sort_by_rank(&mut self.set.live, |thread| (!is_head[thread.position.index()]).into());
        }
        let (rows, moves) = (self.set.rows.as_mut_slice(), &mut self.action.moves);
        match self.prefer {
            Prefer::FirstWithoutCopies if !is_over => self.registers.place(rows, moves)?,
            _ => self.registers.settle(rows, moves)?,
        }
        self.action.result = if is_over { self.set.matched } else { None };
        let does_nothing = !is_over && self.action.moves.is_empty();
        let action = if does_nothing { 0 } else { self.actions.number(&self.action) };
        let set = self.sets.number(&self.set);

        self.action.moves.clear();
        self.set.live.clear();
        self.set.rows.clear();
        (self.set.matched, self.row_count, self.cut) = (None, 0, 0);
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
