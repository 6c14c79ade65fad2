//! The one table of a search that has vectors: an engine behind a prefilter.

use regex_dfa_format::automata::{Alphabet, Positions};
use regex_dfa_format::tables::{SearchEngine, Searcher};
use regex_dfa_format::wire::bytes;
use regex_dfa_format::{kernels, tables};

use super::automata::{Automata, Role};
use super::{Anchoring, Engine, Finder, Plan, Prefilter, Search, Stored};
use crate::Error;
use crate::dfa::dtran::Question;
use crate::encode::positions::Nfa;
use crate::encode::scanner::Scanner;
use crate::encode::{Cost, Style, Table};
use crate::limits::Budget;
use crate::positions::followpos::{Edge, Followpos};
use crate::positions::transform;
use crate::targets::symbols::Maps;

/// The most states for each of the two DFAs that check the sides of a cut.
const SIDE_STATES: usize = 500;
/// The steps that failed attempts may waste for each byte of progress, before the DFAs take over.
const WASTE_BEFORE_DFAS: u8 = 3;
/// The same before the much slower simulation does.
const WASTE_BEFORE_SIMULATION: u8 = 40;

/// Writes DFAs, and counts their states.
struct Writer<'a> {
    automata: &'a Automata<'a>,
    states: usize,
}

/// The table for `plan`, if its engine has a place in one and is not too large.
pub(super) fn finder(
    automata: &Automata,
    maps: &Maps,
    plan: Plan,
) -> Result<Option<Finder>, Error> {
    let (search, mut writer) = (automata.search, Writer { automata, states: 0 });
    let mut cost = Cost { work: 1, ..Cost::default() };
    let parts: Vec<Table>;
    let engine = match plan.engine {
        Engine::Anchored => {
            parts = vec![writer.dfa(Role::Anchored)?];
            SearchEngine::Anchored { dfa: parts[0].scanner() }
        }
        Engine::Reverse => {
            parts = vec![writer.dfa(Role::Reverse)?];
            SearchEngine::Reverse { dfa: parts[0].scanner() }
        }
        Engine::ForwardReverse => {
            parts = vec![writer.dfa(Role::Forward)?, writer.dfa(Role::Reverse)?];
            SearchEngine::ForwardReverse {
                forward: parts[0].scanner(),
                reverse: parts[1].scanner(),
            }
        }
        Engine::Simulation => {
            let nfa = Nfa::simulation(automata.factored(), &search.alphabet, 1, 0)?;
            (parts, cost) = (vec![nfa.table], nfa.cost);
            let anchored = search.anchoring == Anchoring::Start;
            SearchEngine::Simulation { anchored, positions: Positions::new(&parts[0].bytes) }
        }
        Engine::Retry | Engine::Backtrack => return Ok(None),
    };
    let (prefilter, prefilter_table) = writer.prefilter(plan).unzip();
    let searcher = Searcher {
        alphabet: Alphabet::new(&maps.alphabet.bytes),
        engine,
        prefilter: prefilter_table
            .as_ref()
            .map(|table| tables::Prefilter::read(&mut table.reader())),
    };
    let parts = Vec::from_iter([&maps.alphabet].into_iter().chain(&parts).chain(&prefilter_table));
    let table = Table::holding(&parts, bytes(|out| searcher.write(out)));
    Ok(Some(Finder {
        engine: plan.engine,
        size: if plan.engine == Engine::Simulation {
            search.followpos.leaves.len()
        } else {
            writer.states
        },
        cost: Cost { table: table.bytes.len(), ..cost },
        stored: Stored::Searcher { table, prefilter },
    }))
}

impl Writer<'_> {
    fn write(&mut self, name: &str, scanner: &Scanner, is_forward: bool) -> Table {
        let Search { alphabet, haystack, .. } = self.automata.search;
        self.states += scanner.dfa.state_count();
        Table::named(name, scanner.write(alphabet, is_forward.then_some(*haystack), Style::Vectors))
    }

    fn dfa(&mut self, role: Role) -> Result<Table, Error> {
        Ok(self.write(role.name(), self.automata.dfa(role)?, role != Role::Reverse))
    }

    /// The plan's best prefilter if its sides are small, or else the best that has none.
    fn prefilter(&mut self, plan: Plan) -> Option<(Prefilter, Table)> {
        let inner = plan.prefilters.first().filter(|best| best.cut.0 > 0);
        let (chosen, sides) = match inner.and_then(|best| Some((best, self.sides(best).ok()?))) {
            Some((best, sides)) => (best, Some(sides)),
            None => (plan.prefilters.iter().find(|prefilter| prefilter.cut.0 == 0)?, None),
        };
        let anchored = self.dfa(Role::Anchored).ok();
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
        let Search { followpos, alphabet, .. } = self.automata.search;
        let first = prefilter.entries.iter().copied().map(Edge::to).collect();
        let after = Followpos { first, ..followpos.clone() };
        let before = transform::beginnings(followpos, prefilter.cut);
        let build = |followpos, question| {
            self.automata.build(followpos, alphabet, question, Budget::trial(SIDE_STATES))
        };
        let (after, before) =
            (build(&after, Question::FirstEnd)?, build(&before, Question::EveryEnd)?);
        Ok((
            self.write("DFA after the cut", &after, true),
            self.write("DFA before the cut", &before, false),
        ))
    }
}
