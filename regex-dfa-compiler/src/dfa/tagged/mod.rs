//! The tagged DFA, which finds the groups of a match in one pass.
//!
//! A state is Dtran's ordered set of positions, each of which now has a value for every slot. The
//! values live in registers, and the state only knows which positions share one. A tag waits on its
//! position until the next symbol shows that the position survives, so most symbols write nothing.
//!
//! What to write belongs to the state that is entered, not to the transition. That makes this an
//! ordinary DFA with labels, which the same minimiser shrinks and the same tables hold.

mod registers;

use std::hash::Hash;
use std::rc::Rc;

use regex_dfa_format::automata::Move;
use registers::{NOW, Registers, Row};

use crate::Error;
use crate::alphabet::look::{Kind, Kinds};
use crate::alphabet::{Alphabet, Symbol};
use crate::dfa::dtran::set_start;
use crate::dfa::minimize::minimize;
use crate::dfa::{Dfa, StateId};
use crate::lean::{IntoVec, Numbering, sort_by_rank};
use crate::limits::Budget;
use crate::positions::followpos::{Edge, Following, Followpos};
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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    position: Position,
    ahead: Kinds,
    /// The slots that are to be set if it survives.
    waiting: Tags,
    /// Its index in [`Threads::rows`].
    row: u32,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Threads {
    /// The best match so far. The first row is its own.
    matched: Option<Rule>,
    live: Vec<Thread>,
    rows: Vec<Row>,
}

/// Distinct values, in the order in which they came.
struct Distinct<T> {
    values: Vec<T>,
    numbers: Numbering<T>,
}

impl<T: Default + Hash> Distinct<T> {
    /// The default value is number zero.
    fn new() -> Self {
        let mut distinct = Self { values: Vec::new(), numbers: Numbering::default() };
        distinct.number(T::default());
        distinct
    }

    fn number(&mut self, value: T) -> usize {
        self.numbers.intern(&mut self.values, value)
    }
}

struct Builder<'a> {
    followpos: &'a Followpos,
    alphabet: &'a Alphabet,
    prefer: Prefer<'a>,
    budget: &'a mut Budget,
    registers: Registers,
    sets: Distinct<Rc<Threads>>,
    actions: Distinct<Action>,
    /// A state is a set and an action.
    states: Distinct<(usize, usize)>,
    /// What each position of the set under construction allows ahead.
    allowed: Vec<Kinds>,
    pruner: Pruner<'a>,
    can_stop: bool,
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
        let mut builder = Builder {
            followpos,
            alphabet,
            prefer,
            budget,
            registers: Registers::new(slots)?,
            sets: Distinct::new(),
            actions: Distinct::new(),
            states: Distinct::new(),
            allowed: vec![0; followpos.leaves.len()],
            pruner: Pruner::new(&followpos.standings),
            can_stop,
        };
        let mut by_kind = Vec::new();
        for behind in Kind::ALL {
            by_kind.push(builder.state(None, vec![((None, root), vec![0; slots])], behind)?);
        }
        let mut dfa = builder.mark_all()?;
        let looks_behind = set_start(&mut dfa, alphabet, &by_kind);

        Ok(Self {
            dfa: minimize(&dfa).dfa,
            looks_behind,
            actions: builder.actions.values,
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
        let mut dfa = Dfa::new(self.alphabet.len() + 1 + usize::from(self.can_stop));
        let mut first_with_set = Vec::new();
        while let Some(&(set, action)) = self.states.values.get(dfa.len()) {
            self.budget.check_unminimized(dfa.len())?;
            first_with_set.resize(self.sets.values.len(), usize::MAX);
            first_with_set[set] = first_with_set[set].min(dfa.len());
            let (threads, twin) = (self.sets.values[set].clone(), first_with_set[set]);
            if threads.live.is_empty() {
                dfa.next.resize(dfa.next.len() + dfa.symbols, StateId::DEAD);
            } else if twin < dfa.len() {
                dfa.next.extend_from_within(twin * dfa.symbols..(twin + 1) * dfa.symbols);
            } else {
                self.add_row(&threads, &mut dfa.next)?;
            }
            dfa.labels.push((action != 0).then_some(Rule::new(action)));
        }
        Ok(dfa)
    }

    /// Appends the transitions from `threads` to `next`.
    fn add_row(&mut self, threads: &Threads, next: &mut Vec<StateId>) -> Result<(), Error> {
        let (alphabet, followpos) = (self.alphabet, self.followpos);
        // The threads that take each symbol, where an end marker takes any that it allows ahead.
        let mut taking = vec![Vec::new(); alphabet.len() + 1];
        let every: Vec<Symbol> = (0..taking.len()).map(Symbol::new).into_vec();
        let ahead = |symbol: &Symbol| {
            alphabet.sides.get(symbol.index()).map_or(Kind::Edge, |sides| sides.ahead)
        };
        for thread in &threads.live {
            let symbols = match followpos.leaves[thread.position.index()] {
                Leaf::Class(class) => &alphabet.members[class.index()],
                Leaf::End(_) => &every,
            };
            self.budget.spend(3 * symbols.len())?;
            for symbol in symbols.iter().filter(|symbol| thread.ahead & ahead(symbol).bit() != 0) {
                taking[symbol.index()].push(*thread);
            }
        }
        let (mut known, mut targets) = (Numbering::default(), Vec::new());
        for (symbol, taking) in taking.iter().enumerate() {
            let behind = alphabet.sides.get(symbol).map_or(Kind::Edge, |sides| sides.behind);
            self.budget.spend(40 + 20 * taking.len())?;
            let number = known.number(&(taking, (!taking.is_empty()).then_some(behind)));
            if number == targets.len() {
                targets.push(self.step(threads, taking, behind)?);
            }
            if self.can_stop && symbol == alphabet.len() {
                next.push(self.step(threads, &[], behind)?);
            }
            next.push(targets[number]);
        }
        Ok(())
    }

    /// The state after a symbol of kind `behind`, which `taking` take.
    fn step(
        &mut self,
        threads: &Threads,
        taking: &[Thread],
        behind: Kind,
    ) -> Result<StateId, Error> {
        let followpos = self.followpos;
        let (mut matched, mut survivors) = (None, Vec::new());
        for thread in taking {
            let mut row = threads.rows[thread.row as usize].clone();
            followpos.tags.slots(thread.waiting).for_each(|slot| row[slot.index()] = NOW);
            match followpos.leaves[thread.position.index()] {
                Leaf::Class(_) => survivors.push((
                    (Some(thread.position), &followpos.follow[thread.position.index()][..]),
                    row,
                )),
                Leaf::End(rule) => {
                    row[Slot::END.index()] = NOW;
                    matched.get_or_insert((rule, row));
                }
            }
        }
        let earlier = || Some((threads.matched?, threads.rows[0].clone()));
        self.state(matched.or_else(earlier), survivors, behind)
    }

    /// Finds or adds the state in which each of `survivors` has followed its edges.
    fn state(
        &mut self,
        matched: Option<(Rule, Row)>,
        survivors: Vec<(Following, Row)>,
        behind: Kind,
    ) -> Result<StateId, Error> {
        let (matched, row) = matched.unzip();
        let (mut threads, mut cut) =
            (Threads { matched, live: Vec::new(), rows: row.into_vec() }, 0);
        let narrowed = (!self.followpos.conditions.is_empty()).then(|| {
            self.followpos.narrowed(&survivors.iter().map(|survivor| survivor.0).into_vec(), behind)
        });
        for (index, ((_, edges), values)) in survivors.into_iter().enumerate() {
            let edges = narrowed.as_ref().map_or(edges, |narrowed| &narrowed[index]);
            self.budget.spend(100 + 20 * (edges.len() + values.len()) + threads.rows.len())?;
            let row =
                threads.rows.iter().position(|row| *row == values).unwrap_or(threads.rows.len());
            let before = threads.live.len();
            for edge in edges {
                let ahead = edge.guard.ahead(behind) & !(self.allowed[edge.to.index()] | cut);
                if ahead != 0 && self.pruner.keeps(edge.to, ahead.into()) {
                    self.allowed[edge.to.index()] |= ahead;
                    threads.live.push(Thread {
                        position: edge.to,
                        ahead,
                        waiting: edge.tags,
                        row: row as u32,
                    });
                    if !matches!(self.prefer, Prefer::LongestHead(_)) && self.followpos.ends(edge) {
                        cut |= ahead;
                    }
                }
            }
            if row == threads.rows.len() && threads.live.len() > before {
                threads.rows.push(values);
            }
        }
        threads.live.iter().for_each(|thread| self.allowed[thread.position.index()] = 0);
        self.pruner.finish();
        if let Prefer::LongestHead(is_head) = self.prefer {
            // Those still in the head will leave it later than any that has, so they outrank them.
            sort_by_rank(&mut threads.live, |thread| (!is_head[thread.position.index()]).into());
        }
        self.budget.spend(200)?;
        let moves = match self.prefer {
            Prefer::FirstWithoutCopies if !threads.live.is_empty() => {
                self.registers.place(&mut threads.rows)?
            }
            _ => self.registers.settle(&mut threads.rows)?,
        };
        let action = self
            .actions
            .number(Action { moves, result: matched.filter(|_| threads.live.is_empty()) });
        let set = self.sets.number(Rc::new(threads));
        Ok(StateId::new(self.states.number((set, action))))
    }
}
