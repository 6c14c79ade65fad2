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

use std::collections::HashMap;
use std::rc::Rc;

use crate::Error;
use crate::alphabet::Alphabet;
use crate::alphabet::look::{ANY_KIND, Kind, Kinds};
use crate::dfa::{Dfa, StateId};
use crate::lean::{IntoVec, Numbering, PushAll, sort_by_rank};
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
            alphabet,
            question,
            budget,
            keys: Vec::new(),
            ids: HashMap::new(),
            ahead: vec![0; followpos.leaves.len()],
            key: vec![0],
            cut: 0,
            pruner: Pruner::new(&followpos.standings),
            accepted: Vec::new(),
            rule_sets: Vec::new(),
            rule_set_ids: Numbering::default(),
        };
        builder.rule_set_ids.intern(&mut builder.rule_sets, Vec::new());
        builder.finish_state(RuleSet(0))?;
        let mut by_kind = Vec::new();
        for &behind in if question == Question::Whole { &Kind::ALL[..1] } else { &Kind::ALL[..] } {
            builder.add_sets(None, behind)?;
            by_kind.push(builder.finish_state(RuleSet(0))?);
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
            self.dfa.states().map(|state| self.accepted(state).first().copied()).into_vec();
    }

    /// Labels each state with the number of all the rules that it accepts, and returns those sets from
    /// number zero.
    pub(crate) fn label_by_sets(&mut self) -> &[Vec<Rule>] {
        self.dfa.labels = self.accepted.iter().map(|set| set.0.checked_sub(1).map(Rule)).into_vec();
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
        dfa.next.push_all(kinds.map(|kind| by_kind[kind as usize]));
        dfa.labels.push(None);
    }
    looks_behind
}

struct Builder<'a> {
    followpos: &'a Followpos,
    alphabet: &'a Alphabet,
    question: Question,
    budget: &'a mut Budget,
    /// Dstates.
    keys: Vec<Rc<[u32]>>,
    /// It is looked in for each transition, which is too often for a `Numbering`.
    ids: HashMap<Rc<[u32]>, StateId>,
    /// The state being put together.
    key: Vec<u32>,
    /// What each position in `key` allows ahead; zero for the others.
    ahead: Vec<Kinds>,
    /// The kinds before which `key` has a match that outranks whatever is added next.
    cut: Kinds,
    pruner: Pruner<'a>,
    accepted: Vec<RuleSet>,
    rule_sets: Vec<Vec<Rule>>,
    rule_set_ids: Numbering<Vec<Rule>>,
}

impl Builder<'_> {
    fn mark_all(&mut self) -> Result<Dfa, Error> {
        let (followpos, alphabet) = (self.followpos, self.alphabet);
        let delayed = self.question != Question::Whole;
        let symbols = alphabet.len() + usize::from(delayed);
        let mut dfa = Dfa::new(symbols);
        let mut matching = vec![Vec::<u32>::new(); alphabet.len()];

        while let Some(key) = self.keys.get(dfa.len()).cloned() {
            // The dead state and the start states come first.
            let is_left = dfa.len() > Kind::ALL.len() && self.budget.is_half_spent(self.keys.len());
            if self.question == Question::MayEnd && (is_left || key[0] != 0) {
                self.accepted.push(RuleSet(key[0]));
                dfa.labels.push(Some(Rule((key[0] == 0).into())));
                dfa.next.resize(dfa.len() * symbols, StateId::DEAD);
                continue;
            }
            let accepted = self.sort_by_symbol(&key[1..], &mut matching)?;
            let at_end = accepted[Kind::Edge as usize];
            let own = if delayed { RuleSet(key[0]) } else { at_end };
            self.accepted.push(own);
            dfa.labels.push(self.rule_sets[own.index()].first().copied());

            for (symbol, sides) in alphabet.sides.iter().enumerate() {
                let label = if delayed { accepted[sides.ahead as usize] } else { RuleSet(0) };
                if self.question == Question::EveryEndUntilIdle
                    && matching[symbol] == [followpos.leaves.len() as u32 - 1]
                {
                    matching[symbol].clear();
                }
                let positions = &matching[symbol];
                let target = if positions.is_empty() && label.0 == 0 {
                    StateId::DEAD
                } else if symbol > 0
                    && *positions == matching[symbol - 1]
                    && *sides == alphabet.sides[symbol - 1]
                {
                    dfa.next[dfa.next.len() - 1]
                } else {
                    self.add_sets(Some(positions), sides.behind)?;
                    self.finish_state(label)?
                };
                dfa.next.push(target);
            }
            if delayed {
                dfa.next.push(self.finish_state(at_end)?);
            }
        }
        Ok(dfa)
    }

    /// Lists the positions that match each symbol, and returns the rules accepted before each kind.
    fn sort_by_symbol(
        &mut self,
        members: &[u32],
        matching: &mut [Vec<u32>],
    ) -> Result<[RuleSet; 7], Error> {
        let mut markers = Vec::new();
        let mut steps = 3 * matching.len();
        for positions in &mut *matching {
            positions.clear();
        }
        for &member in members {
            let (position, ahead) = unpack(member);
            match self.followpos.leaves[position.index()] {
                Leaf::Class(class) => {
                    let symbols = &self.alphabet.members[class.index()];
                    steps += 1 + symbols.len();
                    for symbol in symbols {
                        if ahead == ANY_KIND
                            || ahead & self.alphabet.sides[symbol.index()].ahead.bit() != 0
                        {
                            matching[symbol.index()].push(position.0);
                        }
                    }
                }
                Leaf::End(rule) => markers.push((rule, ahead)),
            }
        }
        self.budget.spend(steps)?;
        Ok(match markers.iter().all(|marker| marker.1 == ANY_KIND) {
            true => [self.rule_set(&markers, Kind::Edge); 7],
            false => Kind::ALL.map(|kind| self.rule_set(&markers, kind)),
        })
    }

    /// The rules of those `markers` that allow `ahead`.
    fn rule_set(&mut self, markers: &[(Rule, Kinds)], ahead: Kind) -> RuleSet {
        if markers.is_empty() {
            return RuleSet(0);
        }
        let allowed = markers.iter().filter(|marker| marker.1 & ahead.bit() != 0);
        let rules = allowed.map(|marker| marker.0).into_vec();
        RuleSet::new(self.rule_set_ids.intern(&mut self.rule_sets, rules))
    }

    /// Adds followpos of each of `positions`, or else firstpos.
    fn add_sets(&mut self, positions: Option<&[u32]>, behind: Kind) -> Result<(), Error> {
        let followpos = self.followpos;
        if !followpos.conditions.is_empty() {
            let set = |&position: &u32| {
                (Some(Position(position)), &followpos.follow[position as usize][..])
            };
            let sets = positions.map_or_else(
                || vec![(None, &followpos.first[..])],
                |positions| positions.iter().map(set).into_vec(),
            );
            self.budget.spend(50 + 4 * sets.iter().map(|set| 2 + set.1.len()).sum::<usize>())?;
            return followpos
                .narrowed(&sets, behind)
                .iter()
                .try_for_each(|edges| self.add_edges(edges, behind));
        }
        let Some(positions) = positions else { return self.add_edges(&followpos.first, behind) };
        for &position in positions {
            self.add_edges(&followpos.follow[position as usize], behind)?;
        }
        Ok(())
    }

    fn add_edges(&mut self, edges: &[Edge], behind: Kind) -> Result<(), Error> {
        self.budget.spend(2 + edges.len())?;
        let ordered = self.question == Question::FirstEnd;
        for edge in edges {
            let known = &mut self.ahead[edge.to.index()];
            let allowed = edge.guard.ahead(behind) & !(*known | self.cut);
            if allowed == 0 {
                continue;
            }
            if ordered {
                self.key.push(edge.to.0 << 8 | allowed as u32);
                if let Leaf::End(_) = self.followpos.leaves[edge.to.index()] {
                    self.cut |= allowed;
                }
            } else if *known == 0 {
                self.key.push(edge.to.0 << 8);
            }
            *known |= allowed;
        }
        Ok(())
    }

    /// Drops from the state the members that one before them subsumes.
    fn prune(&mut self) {
        let mut len = 1;
        for index in 1..self.key.len() {
            let (position, ahead) = unpack(self.key[index]);
            if self.pruner.keeps(position, ahead.into()) {
                (self.key[len], len) = (self.key[index], len + 1);
            }
        }
        self.key.truncate(len);
        self.pruner.finish();
    }

    /// Finds or adds the state made of the edges added since the last call.
    fn finish_state(&mut self, label: RuleSet) -> Result<StateId, Error> {
        self.budget.spend(40 + if self.pruner.is_idle() { 3 } else { 9 } * self.key.len())?;
        self.key[0] = label.0;
        let ordered = self.question == Question::FirstEnd;
        for member in &mut self.key[1..] {
            let allowed = std::mem::take(&mut self.ahead[(*member >> 8) as usize]);
            if !ordered {
                *member |= allowed as u32;
            }
        }
        if !ordered {
            self.key[1..].sort();
        }
        self.cut = 0;
        if !self.pruner.is_idle() {
            self.prune();
            // With no priorities, a later position may stand for an earlier one too.
            if !ordered {
                self.key[1..].reverse();
                self.prune();
                self.key[1..].reverse();
            }
        }
        let id = match self.ids.get(&self.key[..]) {
            Some(&id) => id,
            None => {
                self.budget.check_unminimized(self.keys.len())?;
                let (id, key) = (StateId::new(self.keys.len()), Rc::<[u32]>::from(&self.key[..]));
                self.keys.push(key.clone());
                self.ids.insert(key, id);
                id
            }
        };
        self.key.truncate(1);
        Ok(id)
    }
}
