//! Dtran: the DFA whose states are sets of positions.
//!
//! ```text
//! Dstates = { firstpos(root) }                                      start_states
//! while some state S in Dstates is unmarked:                        mark_all
//!     mark S
//!     for each symbol a:                                            fill_row
//!         U = the union of followpos(p), for p in S that match a    transition
//!         add U to Dstates if it is new;  Dtran[S, a] = U           add_state
//! ```
//!
//! The names on the right are the methods of `Builder` that do each line.
//!
//! A state accepts the *set* of rules whose end markers it holds. The first of them is its label.
//!
//! The symbol just read settles the half of a guard that looks behind. The half that looks ahead
//! stays with the position in the set until the next symbol is read.
//!
//! Symbols that the same positions of S match have the same U, which is worked out only once.

use std::cmp::Reverse;
use std::rc::Rc;

use super::matching::{Matching, alike_behind};
use super::next_set::{NextSet, unpack};
use super::{Dfa, StateId};
use crate::Error;
use crate::alphabet::look::{ANY_KIND, ByKind, Kind, Kinds};
use crate::alphabet::{Alphabet, Sides};
use crate::limits::Budget;
use crate::numbering::Numbering;
use crate::positions::followpos::{Edge, Followpos};
use crate::syntax::tree::{Leaf, Position, Rule};

/// What a DFA is asked about its input.
///
/// For all questions but [`Self::Whole`], a match is delayed by one symbol: a state accepts if a
/// rule matched *before* the symbol that led to it, so that assertions have seen that symbol. An
/// extra, last symbol stands for the end of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// Does all of the input match? A state accepts if a rule would match were the input to end there.
    Whole,
    /// Where do matches end?
    EveryEnd,
    /// Where does the leftmost-first match end? The sets are kept in order of priority, and a match
    /// drops the positions that come after it.
    FirstEnd,
    /// [`Self::EveryEnd`] for an unanchored automaton, whose last position matches the text between
    /// matches. The DFA dies when no other position is left, so that a prefilter can take over.
    EveryEndUntilIdle,
    /// May there be a match? States are marked only until half the budget is spent. A state that
    /// reports a match gets rule 0, for "yes", and one that was left unmarked gets rule 1, for
    /// "maybe". A run ends in either.
    MayEnd,
}

index_type! {
    /// The number of a set of rules, in which the preferred rule is first.
    RuleSet
}

impl RuleSet {
    const EMPTY: Self = Self(0);
}

/// The result of the construction.
#[derive(Debug)]
pub struct Dtran {
    /// The transitions. Each state is labelled with the first rule that it accepts.
    pub dfa: Dfa,
    /// Whether the start state must first be given the symbol before the starting point.
    pub looks_behind: bool,
    /// Dstates: the key of each state, as [`NextSet`] makes it.
    keys: Vec<Rc<[u32]>>,
    /// What each state accepts.
    accepted: Vec<RuleSet>,
    /// The members of each [`RuleSet`].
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
        let mut builder = Builder::new(followpos, alphabet, question, budget)?;
        let starts = builder.start_states()?;
        let mut dfa = builder.mark_all()?;
        let looks_behind = dfa.set_start(alphabet, &starts);
        let Builder { keys, mut accepted, rule_sets, .. } = builder;
        accepted.resize(dfa.len(), RuleSet::EMPTY);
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

    /// Makes the rule with the highest of `priorities` win in each state, rather than the earliest.
    pub(crate) fn prefer(&mut self, priorities: &[usize]) {
        for rules in &mut self.rule_sets {
            rules.sort_by_key(|rule| Reverse(priorities[rule.index()]));
        }
        self.dfa.labels =
            self.dfa.states().map(|state| self.accepted(state).first().copied()).collect();
    }

    /// Labels each state with the set of all the rules that it accepts. A label is then an index
    /// into the returned sets.
    pub(crate) fn label_by_sets(&mut self) -> &[Vec<Rule>] {
        self.dfa.labels = self.accepted.iter().map(|set| set.0.checked_sub(1).map(Rule)).collect();
        &self.rule_sets[1..]
    }

    /// The positions of a state, each with the kinds that it allows ahead.
    pub fn positions(&self, state: StateId) -> impl DoubleEndedIterator<Item = (Position, Kinds)> {
        self.keys[state.index()][1..].iter().map(|&member| unpack(member))
    }
}

/// A transition that has been worked out, and may serve other symbols of its row.
#[derive(Clone, Copy)]
struct Transition {
    /// The rules that its target reports.
    reports: RuleSet,
    target: StateId,
    /// The steps that it took. They are counted again at each use, so that the budget measures the
    /// automaton and not how much of it was shared.
    steps: usize,
}

/// The construction under way. Its loops run for every transition, so they are plain ones over
/// slices, which are quick unoptimised.
struct Builder<'a> {
    followpos: &'a Followpos,
    /// Two fields of `followpos` as slices, which unoptimised are quicker to index than vectors.
    leaves: &'a [Leaf],
    follow: &'a [Vec<Edge>],
    alphabet: &'a Alphabet,
    question: Question,
    budget: &'a mut Budget,
    /// See [`alike_behind`].
    alike: ByKind<usize>,

    /// Dstates: the key of each state, and the number of each key.
    keys: Vec<Rc<[u32]>>,
    key_numbers: Numbering<[u32]>,
    /// What each marked state accepts.
    accepted: Vec<RuleSet>,
    rule_sets: Vec<Vec<Rule>>,
    rule_set_numbers: Numbering<Vec<Rule>>,

    /// For each symbol, the positions of S that match it.
    matching: Matching,
    /// The transitions from S so far, by the symbol's representative and then by its kind behind.
    known: Box<[ByKind<Option<Transition>>]>,
    /// U.
    next: NextSet<'a>,
}

impl<'a> Builder<'a> {
    /// A builder whose only state is the dead one.
    fn new(
        followpos: &'a Followpos,
        alphabet: &'a Alphabet,
        question: Question,
        budget: &'a mut Budget,
    ) -> Result<Self, Error> {
        let mut builder = Self {
            followpos,
            leaves: &followpos.leaves,
            follow: &followpos.follow,
            alphabet,
            question,
            budget,
            alike: alike_behind(followpos),
            keys: Vec::new(),
            key_numbers: Numbering::default(),
            accepted: Vec::new(),
            rule_sets: Vec::new(),
            rule_set_numbers: Numbering::default(),
            matching: Matching::new(alphabet.sides.iter().map(|sides| sides.ahead)),
            known: vec![[None; Kind::COUNT]; alphabet.len()].into(),
            next: NextSet::new(followpos, question == Question::FirstEnd),
        };
        builder.rule_set(&[], Kind::Edge);
        builder.add_state(RuleSet::EMPTY)?;
        Ok(builder)
    }

    /// The state of firstpos(root) for each kind that may lie behind the starting point.
    fn start_states(&mut self) -> Result<Vec<StateId>, Error> {
        let kinds = if self.question == Question::Whole { &[Kind::Edge] } else { &Kind::ALL[..] };
        let mut known = [None; Kind::COUNT];
        let start = |&behind: &Kind| match &mut known[self.alike[behind as usize]] {
            Some(transition) => Ok(self.reuse(*transition)),
            unknown => Ok(unknown.insert(self.transition(None, behind, RuleSet::EMPTY)?).target),
        };
        kinds.iter().map(start).collect()
    }

    /// Gives each state its row, in the order in which the states were found.
    fn mark_all(&mut self) -> Result<Dfa, Error> {
        let is_delayed = self.question != Question::Whole;
        let symbols = self.alphabet.len() + usize::from(is_delayed);
        let mut dfa = Dfa::new(symbols);
        let (row, buffer) = (&mut vec![StateId::DEAD; symbols][..], &mut Box::default());
        while let Some(key) = self.keys.get(dfa.len()).cloned() {
            let (reports, members) = (RuleSet(key[0]), &key[1..]);
            if let Some(answer) = self.early_answer(dfa.len(), reports) {
                self.accepted.push(reports);
                dfa.push_last(Some(answer));
                continue;
            }
            let matched = self.sort_by_symbol(members);
            let at_end = matched[Kind::Edge as usize];
            let accepted = if is_delayed {
                self.fill_row(row, matched, buffer)?;
                row[symbols - 1] = self.add_state(at_end)?;
                reports
            } else {
                self.fill_row(row, [RuleSet::EMPTY; Kind::COUNT], buffer)?;
                at_end
            };
            self.budget.spend(0)?;
            self.accepted.push(accepted);
            dfa.push(row, self.rule_sets[accepted.index()].first().copied());
        }
        Ok(dfa)
    }

    /// For [`Question::MayEnd`], the "yes" or "maybe" with which a run ends in `state`, if it does.
    fn early_answer(&self, state: usize, reports: RuleSet) -> Option<Rule> {
        if !matches!(self.question, Question::MayEnd) {
            return None;
        } else if reports != RuleSet::EMPTY {
            return Some(Rule(0));
        }
        // The dead state and the start states come first, and are always marked.
        (state > Kind::COUNT && self.budget.is_half_spent(self.keys.len())).then_some(Rule(1))
    }

    /// Notes which of the `members` of S match each symbol. Returns, for each kind ahead, the rules
    /// whose end markers are members.
    fn sort_by_symbol(&mut self, mut members: &[u32]) -> ByKind<RuleSet> {
        let (symbols_of, mut markers) = (self.alphabet.members.as_slice(), Vec::new());
        self.budget.count(3 * self.alphabet.len());
        self.matching.clear();
        while let [member, rest @ ..] = members {
            let (position, ahead) = unpack(*member);
            match self.leaves[position.index()] {
                Leaf::Class(class) => {
                    let symbols = symbols_of[class.index()].as_slice();
                    self.budget.count(1 + symbols.len());
                    self.matching.add(position.0, symbols, ahead);
                }
                Leaf::End(rule) => markers.push((rule, ahead)),
            }
            members = rest;
        }
        if markers.is_empty() {
            [RuleSet::EMPTY; Kind::COUNT]
        } else if markers.iter().all(|marker| marker.1 == ANY_KIND) {
            [self.rule_set(&markers, Kind::Edge); Kind::COUNT]
        } else {
            Kind::ALL.map(|kind| self.rule_set(&markers, kind))
        }
    }

    /// The set of those rules whose end `markers` allow `ahead`.
    fn rule_set(&mut self, markers: &[(Rule, Kinds)], ahead: Kind) -> RuleSet {
        let allowed = markers.iter().filter(|marker| marker.1 & ahead.bit() != 0);
        let rules = allowed.map(|marker| marker.0).collect();
        RuleSet::new(self.rule_set_numbers.intern(&mut self.rule_sets, rules))
    }

    /// Sets `row[a]` to Dtran[S, a] for each symbol of the alphabet. Each target reports the rules
    /// that `matched` has for the kind of its symbol. `buffer` is room for a list of positions.
    fn fill_row(
        &mut self,
        row: &mut [StateId],
        matched: ByKind<RuleSet>,
        buffer: &mut Box<[u32]>,
    ) -> Result<(), Error> {
        let sides = self.alphabet.sides.as_slice();
        let dies_when_idle = matches!(self.question, Question::EveryEndUntilIdle);
        let (mut symbol, mut previous) = (0, (usize::MAX, 0, 0));
        while symbol < sides.len() {
            let Sides { ahead, behind } = sides[symbol];
            let reports = matched[ahead as usize];
            let (first, count) = self.matching.representative(symbol);
            if first == symbol {
                self.known[first] = [None; Kind::COUNT];
            }
            let is_idle = dies_when_idle
                && count == 1
                && self.matching.members(symbol, buffer)[0] as usize == self.leaves.len() - 1;
            row[symbol] = if (count == 0 || is_idle) && reports.0 == 0 {
                StateId::DEAD
            } else if first == previous.0 && ahead as u8 == previous.1 && behind as u8 == previous.2
            {
                // A symbol that is just like the one before it costs no steps.
                row[symbol - 1]
            } else {
                let kind = self.alike[behind as usize];
                match &self.known[first][kind] {
                    Some(known) if known.reports.0 == reports.0 => self.reuse(*known),
                    _ => {
                        let from =
                            if is_idle { &[] } else { self.matching.members(symbol, buffer) };
                        let new = self.transition(Some(from), behind, reports)?;
                        self.known[first][kind] = Some(new);
                        new.target
                    }
                }
            };
            previous = (first, ahead as u8, behind as u8);
            symbol += 1;
        }
        Ok(())
    }

    /// The target of a transition that was worked out for another symbol.
    #[inline(always)]
    fn reuse(&mut self, known: Transition) -> StateId {
        self.budget.count(known.steps);
        known.target
    }

    /// The transition on a symbol of kind `behind` to the union of followpos of the positions
    /// `from`, or with `None` to firstpos(root). Its target `reports` those rules.
    fn transition(
        &mut self,
        from: Option<&[u32]>,
        behind: Kind,
        reports: RuleSet,
    ) -> Result<Transition, Error> {
        let (before, followpos, follow) = (self.budget.spent(), self.followpos, self.follow);
        match from {
            _ if !followpos.conditions.is_empty() => self.add_narrowed(from, behind),
            None => self.add_edges(&followpos.first, behind),
            Some(mut positions) => {
                while let [position, rest @ ..] = positions {
                    self.add_edges(follow[*position as usize].as_slice(), behind);
                    positions = rest;
                }
            }
        }
        let target = self.add_state(reports)?;
        Ok(Transition { reports, target, steps: self.budget.spent() - before })
    }

    #[inline(always)]
    fn add_edges(&mut self, edges: &[Edge], behind: Kind) {
        self.budget.count(2 + edges.len());
        self.next.add(edges, behind);
    }

    /// Adds to U what `and` and `not` leave of the sets that [`Self::transition`] would add.
    fn add_narrowed(&mut self, from: Option<&[u32]>, behind: Kind) {
        let (followpos, follow) = (self.followpos, self.follow);
        let set = |&position: &u32| (Some(Position(position)), &follow[position as usize][..]);
        let sets = match from {
            Some(positions) => positions.iter().map(set).collect(),
            None => vec![(None, &followpos.first[..])],
        };
        self.budget.count(50 + 4 * sets.iter().map(|set| 2 + set.1.len()).sum::<usize>());
        for edges in followpos.narrowed(&sets, behind) {
            self.add_edges(&edges, behind);
        }
    }

    /// The state that has U and `reports` those rules. It is added to Dstates if it is new.
    fn add_state(&mut self, reports: RuleSet) -> Result<StateId, Error> {
        self.budget.spend(self.next.steps())?;
        // Most transitions are dead, and need no look-up once the dead state is there.
        if self.next.is_empty() && reports.0 == 0 && !self.keys.is_empty() {
            return Ok(StateId::DEAD);
        }
        let key = self.next.take_key(reports.0);
        let number = self.key_numbers.number(key);
        if number == self.keys.len() {
            self.budget.check_unminimized(number)?;
            self.keys.push(key.into());
        }
        Ok(StateId::new(number))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stages::Stages;

    #[test]
    fn the_states_and_their_rows_are_the_textbooks() {
        let stages = Stages::new("(a|b)*abb");
        let dtran = stages.dtran(Question::Whole);
        let positions = |state| dtran.positions(state).map(|(at, _)| at.0 + 1).collect::<Vec<_>>();
        let sets: Vec<_> = dtran.dfa.states().skip(1).map(positions).collect();
        assert_eq!(sets, [&[1, 2, 3][..], &[1, 2, 3, 4], &[1, 2, 3, 5], &[1, 2, 3, 6]]);
        let row = |state| {
            b"ab".map(|c| dtran.dfa.next(StateId(state), stages.alphabet.symbol(c.into())).0)
        };
        assert_eq!([1, 2, 3, 4].map(row), [[2, 1], [2, 3], [2, 4], [2, 1]]);
        assert_eq!(dtran.dfa.accepting(), [StateId(4)]);
    }

    #[test]
    fn a_search_reports_a_match_one_symbol_late() {
        let stages = Stages::new("a|ab");
        let accepts = |question| {
            let dfa = stages.dtran(question).dfa;
            Vec::from_iter(stages.run(&dfa, "ab-").into_iter().map(|state| dfa.accepts(state)))
        };
        assert_eq!(accepts(Question::Whole), [true, true, false]);
        assert_eq!(accepts(Question::EveryEnd), [false, true, true]);
        assert_eq!(accepts(Question::FirstEnd), [false, true, false]);
    }

    #[test]
    fn only_an_assertion_at_the_start_makes_a_search_look_behind() {
        let looks_behind = |pattern| Stages::new(pattern).dtran(Question::FirstEnd).looks_behind;
        assert_eq!([r"\ba", r"a\b"].map(looks_behind), [true, false]);
    }
}
