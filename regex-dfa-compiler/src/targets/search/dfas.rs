//! The DFAs of a search, and of its prefilter.

use regex_dfa_format::wire::bytes;
use regex_dfa_format::{kernels, tables};

use super::{Engine, Plan, Prefilter, Search};
use crate::alphabet::Alphabet;
use crate::dfa::dtran::{Dtran, Question};
use crate::encode::Table;
use crate::encode::scanner::Scanner;
use crate::limits::{Budget, TRIAL_STATES};
use crate::positions::followpos::{Edge, Followpos};
use crate::positions::transform;
use crate::{Error, Options};

/// The most states for each of the two DFAs that check the sides of a cut.
const SIDE_STATES: usize = 500;
/// The steps that failed attempts may waste for each byte of progress, before the DFAs take over.
const WASTE_BEFORE_DFAS: u8 = 3;
/// The same before the much slower simulation does.
const WASTE_BEFORE_SIMULATION: u8 = 40;

/// Builds DFAs, and counts their states.
pub(super) struct Dfas<'a> {
    search: &'a Search,
    options: &'a Options,
    pub(super) states: usize,
}

impl<'a> Dfas<'a> {
    pub(super) fn new(search: &'a Search, options: &'a Options) -> Self {
        Self { search, options, states: 0 }
    }

    /// A [`Question::FirstEnd`] is asked forwards, and any other backwards.
    fn build(
        &mut self,
        name: &str,
        (followpos, alphabet): (&Followpos, &Alphabet),
        question: Question,
        budget: &mut Budget,
    ) -> Result<Table, Error> {
        let scanner = Scanner::new(&Dtran::new(followpos, alphabet, question, budget)?);
        budget.check_minimal(scanner.dfa.state_count())?;
        Budget::new(self.options).check_minimal(scanner.dfa.state_count())?;
        self.states += scanner.dfa.state_count();
        let forward = (question == Question::FirstEnd).then_some(self.search.haystack);
        Ok(Table::named(name, scanner.write(alphabet, forward, self.options)))
    }

    pub(super) fn anchored(&mut self, budget: &mut Budget) -> Result<Table, Error> {
        self.build(
            "anchored DFA",
            (self.search.factored(), &self.search.alphabet),
            Question::FirstEnd,
            budget,
        )
    }

    pub(super) fn unanchored(&mut self, budget: &mut Budget) -> Result<Table, Error> {
        let (followpos, alphabet) =
            transform::unanchored(self.search.factored(), &self.search.alphabet);
        self.build("forward DFA", (&followpos, &alphabet), Question::FirstEnd, budget)
    }

    pub(super) fn reverse(&mut self, budget: &mut Budget) -> Result<Table, Error> {
        let (followpos, alphabet) =
            transform::reversed(&self.search.followpos, &self.search.alphabet);
        self.build("reverse DFA", (&followpos, &alphabet), Question::EveryEnd, budget)
    }

    /// The plan's best prefilter if its sides are small, or else the best that has none.
    pub(super) fn prefilter(&mut self, plan: Plan) -> Option<(Prefilter, Table)> {
        let inner = plan.prefilters.first().filter(|best| best.cut.0 > 0);
        let (chosen, sides) = match inner.and_then(|best| Some((best, self.sides(best).ok()?))) {
            Some((best, sides)) => (best, Some(sides)),
            None => (plan.prefilters.iter().find(|prefilter| prefilter.cut.0 == 0)?, None),
        };
        let anchored = self.anchored(&mut Budget::trial(TRIAL_STATES)).ok();
        let usual = match (&anchored, plan.engine) {
            (Some(_), Engine::Simulation) => WASTE_BEFORE_SIMULATION,
            (Some(_), _) | (None, Engine::Simulation) => WASTE_BEFORE_DFAS,
            (None, _) => return None,
        };
        let (filter, (after, before)) = (chosen.filter.write(), sides.unzip());
        let prefilter = tables::Prefilter {
            waste_limit: plan.waste_limit.unwrap_or(usual).into(),
            filter: kernels::Filter::read(&mut filter.reader()),
            anchored: anchored.as_ref().map(Table::scanner),
            after: after.as_ref().map(Table::scanner),
            before: before.as_ref().map(Table::scanner),
        };
        let parts = Vec::from_iter(anchored.iter().chain([&filter]).chain(&after).chain(&before));
        Some((chosen.clone(), Table::holding(&parts, bytes(|out| prefilter.write(out)))))
    }

    /// The DFAs for what comes after the cut, and before it.
    fn sides(&mut self, prefilter: &Prefilter) -> Result<(Table, Table), Error> {
        let Search { followpos, alphabet, .. } = self.search;
        let first = prefilter.entries.iter().copied().map(Edge::to).collect();
        let after = Followpos { first, ..followpos.clone() };
        let before = transform::beginnings(followpos, prefilter.cut);
        let budget = || Budget::trial(SIDE_STATES);
        Ok((
            self.build("DFA after the cut", (&after, alphabet), Question::FirstEnd, &mut budget())?,
            self.build(
                "DFA before the cut",
                (&before, alphabet),
                Question::EveryEnd,
                &mut budget(),
            )?,
        ))
    }
}
