//! Dtran: the DFA whose states are sets of positions.
//!
//! ```text
//! Dstates = { firstpos(root) }
//! while some state S in Dstates is unmarked:
//!     mark S
//!     for each symbol a:
//!         U = the union of followpos(p), for each p in S that matches a
//!         add U to Dstates if it is new;  Dtran[S, a] = U
//! ```
//!
//! A state accepts the *set* of rules whose end markers it holds. The first of them is its label.
//!
//! The symbol just read settles the half of a guard that looks behind. The half that looks ahead
//! stays with the position in the set until the next symbol is read.
//!
//! Symbols that the same positions match have the same U, which is worked out once for them all.

use std::rc::Rc;

use crate::Error;
use crate::alphabet::look::{ANY_KIND, Kind, Kinds};
use crate::alphabet::{Alphabet, Sides};
use crate::dfa::matching::{Matching, alike_behind};
use crate::dfa::{Dfa, StateId};
use crate::lean::{Numbering, sort_by_rank};
use crate::limits::Budget;
use crate::positions::followpos::{Edge, Followpos};
use crate::syntax::copies::Pruner;
use crate::syntax::tree::{Leaf, Position, Rule};

/// What a DFA is asked about its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// Does all of it match? A state accepts if a rule would match were the input to end there.
    Whole,
    /// Where do matches end? A state accepts if a rule matched *before* the last symbol, so that
    /// assertions have seen that symbol. An extra, last symbol stands for the end of the input.
    EveryEnd,
    /// Where does the leftmost-first match end? Like [`Self::EveryEnd`], but the sets are kept in
    /// order of priority, and a match drops the positions that come after it.
    FirstEnd,
    /// Like [`Self::EveryEnd`], where the last position stands for the text between matches. The DFA dies
    /// when nothing else is alive.
    EveryEndUntilIdle,
    /// May there be a match? It is built only until half the budget is spent. Rule 0 says yes, and rule 1,
    /// on the states that were left unmarked, says maybe. Nothing follows either.
    MayEnd,
}

index_type! {
    /// A set of rules, the preferred first. Number zero is the empty one.
    RuleSet
}

/// The result of the construction.
#[derive(Debug)]
pub struct Dtran {
    /// The transitions. Each state is labelled with the first rule that it accepts.
    pub dfa: Dfa,
    /// Whether the start state must first be given the symbol before the starting point.
    pub looks_behind: bool,
    /// Each state as a [`RuleSet`] that it reports late and then its members, packed for hashing.
    keys: Vec<Rc<[u32]>>,
    /// What each state accepts.
    accepted: Vec<RuleSet>,
    rule_sets: Vec<Vec<Rule>>,
}

impl Dtran {
    /// Builds the DFA that starts from firstpos of the root.
    pub fn new(
        followpos: &Followpos,
        alphabet: &Alphabet,
        question: Question,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let mut builder = Builder {
            followpos,
            leaves: &followpos.leaves,
            follow: &followpos.follow,
            alphabet,
            question,
            budget,
            steps: 0,
            paid: 0,
            keys: Vec::new(),
            ids: Numbering::default(),
            matching: Matching::new(alphabet.sides.iter().map(|sides| sides.ahead)),
            room: Box::default(),
            alike: alike_behind(followpos),
            found: vec![NONE_FOUND; alphabet.len()].into(),
            ahead: vec![0; followpos.leaves.len()].into(),
            // A position may be a member once for each kind ahead.
            key: vec![0; 1 + Kind::ALL.len() * followpos.leaves.len()].into(),
            len: 1,
            cut: 0,
            pruner: Pruner::new(&followpos.standings),
            accepted: Vec::new(),
            rule_sets: Vec::new(),
            rule_set_ids: Numbering::default(),
        };
        builder.rule_set_ids.intern(&mut builder.rule_sets, Vec::new());
        builder.finish_state(RuleSet(0))?;
        let mut by_kind = Vec::new();
        let mut found = NONE_FOUND;
        for &behind in if question == Question::Whole { &Kind::ALL[..1] } else { &Kind::ALL[..] } {
            let start = match &mut found[builder.alike[behind as usize]] {
                Some(known) => builder.again(*known),
                unknown => unknown.insert(builder.transition(None, behind, RuleSet(0))?).target,
            };
            by_kind.push(start);
        }
        let mut dfa = builder.mark_all()?;
        let looks_behind = set_start(&mut dfa, alphabet, &by_kind);
        let Builder { keys, mut accepted, rule_sets, .. } = builder;
        accepted.resize(dfa.len(), RuleSet(0));
        Ok(Self { dfa, looks_behind, keys, accepted, rule_sets })
    }

    /// All the rules that a state accepts, the preferred first.
    pub fn accepted(&self, state: StateId) -> &[Rule] {
        &self.rule_sets[self.accepted[state.index()].index()]
    }

    /// The states in which a run may begin, once it has seen what lies behind.
    pub(crate) fn starts(&self) -> &[StateId] {
        self.dfa.starts(self.looks_behind)
    }

    /// Prefers the rules of the highest `priorities`, rather than the earliest.
    pub(crate) fn prefer(&mut self, priorities: &[usize]) {
        for rules in &mut self.rule_sets {
            sort_by_rank(rules, |rule| !(priorities[rule.index()] as u64));
        }
        self.dfa.labels =
            self.dfa.states().map(|state| self.accepted(state).first().copied()).collect();
    }

    /// Labels each state with the number of all the rules that it accepts, and returns those sets from
    /// number zero.
    pub(crate) fn label_by_sets(&mut self) -> &[Vec<Rule>] {
        self.dfa.labels = self.accepted.iter().map(|set| set.0.checked_sub(1).map(Rule)).collect();
        &self.rule_sets[1..]
    }

    /// The positions of a state, each with the kinds that it allows ahead.
    pub fn positions(&self, state: StateId) -> impl DoubleEndedIterator<Item = (Position, Kinds)> {
        self.keys[state.index()][1..].iter().map(|&member| unpack(member))
    }
}

#[inline(always)]
fn unpack(member: u32) -> (Position, Kinds) {
    (Position(member >> 8), member as Kinds)
}

/// Starts `dfa` in the one state of `by_kind`, or else in a new state that picks among them by the
/// symbol behind. Returns whether it does the latter.
pub(crate) fn set_start(dfa: &mut Dfa, alphabet: &Alphabet, by_kind: &[StateId]) -> bool {
    dfa.start = by_kind[0];
    let looks_behind = by_kind.iter().any(|&state| state != dfa.start);
    if looks_behind {
        let edges = std::iter::repeat_n(Kind::Edge, dfa.symbols - alphabet.len());
        let kinds = alphabet.sides.iter().map(|sides| sides.behind).chain(edges);
        dfa.start = StateId::new(dfa.len());
        dfa.next.extend(kinds.map(|kind| by_kind[kind as usize]));
        dfa.labels.push(None);
    }
    looks_behind
}

/// A transition that has been worked out.
#[derive(Clone, Copy)]
struct Transition {
    label: RuleSet,
    target: StateId,
    /// The steps that it took.
    steps: usize,
}

/// For each kind behind, no transition yet.
const NONE_FOUND: [Option<Transition>; 7] = [None; 7];

/// The construction under way. Its loops run for every transition, so they are plain ones over slices,
/// which are quick unoptimised.
struct Builder<'a> {
    followpos: &'a Followpos,
    leaves: &'a [Leaf],
    follow: &'a [Vec<Edge>],
    alphabet: &'a Alphabet,
    question: Question,
    budget: &'a mut Budget,
    /// The work so far, and how much of it has been taken from the budget.
    steps: usize,
    paid: usize,
    /// Dstates.
    keys: Vec<Rc<[u32]>>,
    ids: Numbering<[u32]>,
    /// The positions of the state being marked that match each symbol, and room to list them.
    matching: Matching,
    room: Box<[u32]>,
    /// For each kind behind, the one that stands for it.
    alike: [usize; 7],
    /// The transitions from the state being marked, by the symbol's twin and the kind behind.
    found: Box<[[Option<Transition>; 7]]>,
    /// The first `len` words are the state being put together.
    key: Box<[u32]>,
    len: usize,
    /// What each position in `key` allows ahead; zero for the others.
    ahead: Box<[Kinds]>,
    /// The kinds before which `key` has a match that outranks whatever is added next.
    cut: Kinds,
    pruner: Pruner<'a>,
    accepted: Vec<RuleSet>,
    rule_sets: Vec<Vec<Rule>>,
    rule_set_ids: Numbering<Vec<Rule>>,
}

impl Builder<'_> {
    fn mark_all(&mut self) -> Result<Dfa, Error> {
        let delayed = self.question != Question::Whole;
        let symbols = self.alphabet.len() + usize::from(delayed);
        let mut dfa = Dfa::new(symbols);
        let row = &mut vec![StateId::DEAD; symbols][..];

        while let Some(key) = self.keys.get(dfa.len()).cloned() {
            let key = &key[..];
            // The dead state and the start states come first.
            let is_left =
                || dfa.len() > Kind::ALL.len() && self.budget.is_half_spent(self.keys.len());
            if self.question == Question::MayEnd && (key[0] != 0 || is_left()) {
                self.accepted.push(RuleSet(key[0]));
                dfa.labels.push(Some(Rule((key[0] == 0).into())));
                dfa.next.resize(dfa.len() * symbols, StateId::DEAD);
                continue;
            }
            let accepted = self.sort_by_symbol(&key[1..]);
            let at_end = accepted[Kind::Edge as usize];
            self.fill_row(row, if delayed { accepted } else { [RuleSet(0); 7] })?;
            if delayed {
                row[symbols - 1] = self.finish_state(at_end)?;
            }
            self.pay()?;
            let own = if delayed { RuleSet(key[0]) } else { at_end };
            self.accepted.push(own);
            dfa.push(row, self.rule_sets[own.index()].first().copied());
        }
        Ok(dfa)
    }

    /// Takes the work that is still unpaid from the budget.
    fn pay(&mut self) -> Result<(), Error> {
        let unpaid = self.steps - self.paid;
        self.paid = self.steps;
        self.budget.spend(unpaid)
    }

    /// Lists the positions that match each symbol, and returns the rules accepted before each kind.
    fn sort_by_symbol(&mut self, mut members: &[u32]) -> [RuleSet; 7] {
        let (symbols_of, mut markers) = (self.alphabet.members.as_slice(), Vec::new());
        self.steps += 3 * self.alphabet.len();
        self.matching.clear();
        while let [member, rest @ ..] = members {
            let (position, ahead) = unpack(*member);
            match self.leaves[position.index()] {
                Leaf::Class(class) => {
                    let symbols = symbols_of[class.index()].as_slice();
                    self.steps += 1 + symbols.len();
                    self.matching.add(position.0, symbols, ahead);
                }
                Leaf::End(rule) => markers.push((rule, ahead)),
            }
            members = rest;
        }
        if markers.is_empty() {
            [RuleSet(0); 7]
        } else if markers.iter().all(|marker| marker.1 == ANY_KIND) {
            [self.rule_set(&markers, Kind::Edge); 7]
        } else {
            Kind::ALL.map(|kind| self.rule_set(&markers, kind))
        }
    }

    /// Finds the target for each symbol of the alphabet. It reports the rules in `labels` for the symbol's kind.
    fn fill_row(&mut self, row: &mut [StateId], labels: [RuleSet; 7]) -> Result<(), Error> {
        let all_sides = self.alphabet.sides.as_slice();
        let mut room = std::mem::take(&mut self.room);
        let may_idle = matches!(self.question, Question::EveryEndUntilIdle);
        let (mut symbol, mut previous) = (0, (usize::MAX, 0, 0));
        while symbol < all_sides.len() {
            let Sides { ahead, behind } = all_sides[symbol];
            let label = labels[ahead as usize];
            let (twin, count) = self.matching.twin(symbol);
            if twin == symbol {
                self.found[twin] = NONE_FOUND;
            }
            let is_idle = may_idle
                && count == 1
                && self.matching.members(symbol, &mut room)[0] as usize == self.leaves.len() - 1;
            row[symbol] = if (count == 0 || is_idle) && label.0 == 0 {
                StateId::DEAD
            } else if twin == previous.0 && ahead as u8 == previous.1 && behind as u8 == previous.2
            {
                // A symbol that is just like the one before it costs no steps.
                row[symbol - 1]
            } else {
                let kind = self.alike[behind as usize];
                match &self.found[twin][kind] {
                    Some(known) if known.label.0 == label.0 => self.again(*known),
                    _ => {
                        let positions =
                            if is_idle { &[] } else { self.matching.members(symbol, &mut room) };
                        let new = self.transition(Some(positions), behind, label)?;
                        self.found[twin][kind] = Some(new);
                        new.target
                    }
                }
            };
            previous = (twin, ahead as u8, behind as u8);
            symbol += 1;
        }
        self.room = room;
        Ok(())
    }

    /// The transition that reports `label` and leads to followpos of each of `positions`, or else to firstpos.
    fn transition(
        &mut self,
        positions: Option<&[u32]>,
        behind: Kind,
        label: RuleSet,
    ) -> Result<Transition, Error> {
        let before = self.steps;
        self.add_sets(positions, behind);
        let target = self.finish_state(label)?;
        Ok(Transition { label, target, steps: self.steps - before })
    }

    /// The target of a `known` transition. It counts as much as when it was worked out.
    #[inline(always)]
    fn again(&mut self, known: Transition) -> StateId {
        self.steps += known.steps;
        known.target
    }

    /// The rules of those `markers` that allow `ahead`.
    fn rule_set(&mut self, markers: &[(Rule, Kinds)], ahead: Kind) -> RuleSet {
        let allowed = markers.iter().filter(|marker| marker.1 & ahead.bit() != 0);
        let rules = allowed.map(|marker| marker.0).collect();
        RuleSet::new(self.rule_set_ids.intern(&mut self.rule_sets, rules))
    }

    /// Adds followpos of each of `positions`, or else firstpos.
    fn add_sets(&mut self, positions: Option<&[u32]>, behind: Kind) {
        let (followpos, follow) = (self.followpos, self.follow);
        if !followpos.conditions.is_empty() {
            let set = |&position: &u32| (Some(Position(position)), &follow[position as usize][..]);
            let sets = positions.map_or_else(
                || vec![(None, &followpos.first[..])],
                |positions| positions.iter().map(set).collect(),
            );
            self.steps += 50 + 4 * sets.iter().map(|set| 2 + set.1.len()).sum::<usize>();
            for edges in followpos.narrowed(&sets, behind) {
                self.add_edges(&edges, behind);
            }
            return;
        }
        let Some(mut positions) = positions else {
            return self.add_edges(&followpos.first, behind);
        };
        while let [position, rest @ ..] = positions {
            self.add_edges(follow[*position as usize].as_slice(), behind);
            positions = rest;
        }
    }

    fn add_edges(&mut self, mut edges: &[Edge], behind: Kind) {
        self.steps += 2 + edges.len();
        let ordered = matches!(self.question, Question::FirstEnd);
        while let [edge, rest @ ..] = edges {
            edges = rest;
            let known = &mut self.ahead[edge.to.index()];
            let allowed = edge.guard.ahead(behind) & !(*known | self.cut);
            if allowed == 0 {
                continue;
            }
            if ordered || *known == 0 {
                self.key[self.len] = edge.to.0 << 8 | allowed as u32;
                self.len += 1;
            }
            if ordered && matches!(self.leaves[edge.to.index()], Leaf::End(_)) {
                self.cut |= allowed;
            }
            *known |= allowed;
        }
    }

    /// Drops from the state the members that one before them subsumes.
    fn prune(&mut self) {
        let (mut index, mut len) = (1, 1);
        while index < self.len {
            let (position, ahead) = unpack(self.key[index]);
            if self.pruner.keeps(position, ahead as u64) {
                (self.key[len], len) = (self.key[index], len + 1);
            }
            index += 1;
        }
        self.len = len;
        self.pruner.finish();
    }

    /// Finds or adds the state made of the edges added since the last call.
    fn finish_state(&mut self, label: RuleSet) -> Result<StateId, Error> {
        self.steps += 40 + if self.pruner.is_idle() { 3 } else { 9 } * self.len;
        self.pay()?;
        if self.len == 1 && label.0 == 0 && !self.keys.is_empty() {
            return Ok(StateId::DEAD);
        }
        self.key[0] = label.0;
        let ordered = matches!(self.question, Question::FirstEnd);
        let mut index = 1;
        while index < self.len {
            let allowed = &mut self.ahead[(self.key[index] >> 8) as usize];
            if !ordered {
                self.key[index] |= *allowed as u32;
            }
            (*allowed, index) = (0, index + 1);
        }
        self.cut = 0;
        let has_several = self.len > 2;
        if has_several && !ordered {
            self.key[1..self.len].sort();
        }
        if has_several && !self.pruner.is_idle() {
            self.prune();
            // With no priorities, a later position may stand for an earlier one too.
            if !ordered {
                self.key[1..self.len].reverse();
                self.prune();
                self.key[1..self.len].reverse();
            }
        }
        let key = &self.key[..self.len];
        let id = self.ids.number(key);
        if id == self.keys.len() {
            self.budget.check_unminimized(id)?;
            self.keys.push(key.into());
        }
        self.len = 1;
        Ok(StateId::new(id))
    }
}
