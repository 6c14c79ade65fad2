//! Builds the automata that a plan needs, and writes their table; see the runtime's `Searcher`.

use super::{Anchoring, Search, Shortcut};
use crate::alphabet::Alphabet;
use crate::alphabet::look::Kind;
use crate::dfa::dtran::{Dtran, Question};
use crate::encode::scanner::Scanner;
use crate::encode::simulation::Simulation;
use crate::encode::{Table, map};
use crate::limits::{Budget, TRIAL_STATES};
use crate::positions::followpos::{Edge, Followpos};
use crate::positions::transform;
use crate::targets::captures::{Engine, Program};
use crate::{Error, Haystack, Options};

/// The most states for each of the two DFAs that check the sides of a cut.
const SIDE_STATES: usize = 500;
/// The steps that failed attempts may waste for each byte of progress, before the DFAs take over,
/// or before the much slower simulation does.
const PATIENCE: (u8, u8) = (3, 40);

/// How to search.
#[derive(Clone, Copy, Debug)]
pub struct Plan<'a> {
    /// Whether to simulate the position automaton.
    pub simulate: bool,
    /// The first of these whose automata are small is used.
    pub shortcuts: &'a [Shortcut],
    /// How much work a shortcut may waste for each byte, if not the usual.
    pub patience: Option<u8>,
}

/// What finds a match.
#[derive(Clone, Debug)]
pub struct Finder {
    /// The engine, and the table of all that is listed here.
    pub program: Program,
    /// Where a match can lie.
    pub anchoring: Anchoring,
    /// What runs in front of the engine.
    pub shortcut: Option<Shortcut>,
}

/// The sections of the table. Those that a plan does not need stay empty.
#[derive(Default)]
struct Sections {
    anchored: Table,
    unanchored: Table,
    reverse: Table,
    simulation: Table,
    shortcut: Table,
}

impl Sections {
    fn write(
        self,
        alphabet: &Alphabet,
        anchoring: Anchoring,
        may_split: bool,
        options: &Options,
    ) -> Table {
        let mut table = map::write_best(alphabet, options.goal());
        table.bytes.extend([anchoring as u8, may_split.into()]);
        for section in
            [self.anchored, self.unanchored, self.reverse, self.simulation, self.shortcut]
        {
            table.section(section);
        }
        table
    }
}

/// The table of a searcher that only lends its alphabet to an anchored capturer.
pub fn without_engines(alphabet: &Alphabet, options: &Options) -> Table {
    Sections::default().write(alphabet, Anchoring::Start, false, options)
}

/// Builds DFAs, and counts their states.
struct Builder<'a> {
    search: &'a Search,
    options: &'a Options,
    states: usize,
}

impl Search {
    /// The table for `plan`, unless its automata are too large.
    pub fn finder(&self, plan: Plan, options: &Options) -> Result<Finder, Error> {
        let (followpos, alphabet) = (&self.followpos, &self.alphabet);
        let mut builder = Builder { search: self, options, states: 0 };
        let (mut sections, mut words) = (Sections::default(), 0);
        let budget = &mut self.budget(options);
        if plan.simulate {
            Simulation { table: sections.simulation, words } =
                Simulation::new(&self.factored, alphabet, 1)?;
        } else if self.anchoring == Anchoring::Start {
            sections.anchored = builder.anchored(budget)?;
        } else {
            if self.anchoring == Anchoring::None {
                let (followpos, alphabet) = transform::unanchored(&self.factored, alphabet);
                sections.unanchored = builder
                    .dfa(&followpos, &alphabet, Question::FirstEnd, budget)?
                    .named("forward DFA");
            }
            let (followpos, alphabet) = transform::reversed(followpos, alphabet);
            sections.reverse = builder
                .dfa(&followpos, &alphabet, Question::EveryEnd, budget)?
                .named("reverse DFA");
        }

        let mut shortcut = None;
        if let Some((chosen, sides)) = builder.first_shortcut(plan.shortcuts) {
            sections.anchored =
                builder.anchored(&mut Budget::trial(TRIAL_STATES)).unwrap_or_default();
            let has_dfa = !sections.anchored.bytes.is_empty();
            if has_dfa || plan.simulate {
                let usual = if has_dfa && plan.simulate { PATIENCE.1 } else { PATIENCE.0 };
                sections.shortcut.byte(plan.patience.unwrap_or(usual).into());
                chosen.filter.write(&mut sections.shortcut);
                sides.into_iter().for_each(|side| sections.shortcut.section(side));
                shortcut = Some(chosen.clone());
            }
        }

        let engine = match plan.simulate {
            true => Engine::Simulation { positions: followpos.leaves.len() },
            false => Engine::Dfa { states: builder.states },
        };
        let may_split = self.haystack == Haystack::Str
            && followpos.empty_match().holds(Kind::Invalid, Kind::Invalid);
        let table = sections.write(alphabet, self.anchoring, may_split, options);
        Ok(Finder {
            program: Program { engine, table, words },
            anchoring: self.anchoring,
            shortcut,
        })
    }
}

impl Builder<'_> {
    /// A [`Question::FirstEnd`] is asked forwards, and any other backwards.
    fn dfa(
        &mut self,
        followpos: &Followpos,
        alphabet: &Alphabet,
        question: Question,
        budget: &mut Budget,
    ) -> Result<Table, Error> {
        let scanner = Scanner::new(&Dtran::new(followpos, alphabet, question, budget)?);
        budget.check_minimal(scanner.dfa.state_count())?;
        Budget::new(self.options).check_minimal(scanner.dfa.state_count())?;
        self.states += scanner.dfa.state_count();
        let forward = (question == Question::FirstEnd).then_some(self.search.haystack);
        Ok(scanner.write(alphabet, forward, self.options))
    }

    fn anchored(&mut self, budget: &mut Budget) -> Result<Table, Error> {
        let Search { factored, alphabet, .. } = self.search;
        Ok(self.dfa(factored, alphabet, Question::FirstEnd, budget)?.named("anchored DFA"))
    }

    /// The best shortcut if its sides are small, or else the best that has none.
    fn first_shortcut<'s>(
        &mut self,
        shortcuts: &'s [Shortcut],
    ) -> Option<(&'s Shortcut, [Table; 2])> {
        let best = shortcuts.first().filter(|best| best.cut.0 > 0);
        let inner = best.and_then(|best| Some((best, self.sides(best).ok()?)));
        inner.or_else(|| {
            Some((shortcuts.iter().find(|shortcut| shortcut.cut.0 == 0)?, Default::default()))
        })
    }

    /// The DFAs for what comes after the cut, and before it.
    fn sides(&mut self, shortcut: &Shortcut) -> Result<[Table; 2], Error> {
        let Search { followpos, alphabet, .. } = self.search;
        let first = shortcut.entries.iter().copied().map(Edge::to).collect();
        let (after, before) = (
            Followpos { first, ..followpos.clone() },
            transform::beginnings(followpos, shortcut.cut),
        );
        let budget = || Budget::trial(SIDE_STATES);
        Ok([
            self.dfa(&after, alphabet, Question::FirstEnd, &mut budget())?
                .named("DFA after the cut"),
            self.dfa(&before, alphabet, Question::EveryEnd, &mut budget())?
                .named("DFA before the cut"),
        ])
    }
}
