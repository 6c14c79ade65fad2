//! The one table of a search that has vectors, or of a set: an engine behind a prefilter.

use regex_dfa_format::automata::Parallel;
use regex_dfa_format::kernels::ByteSet;
use regex_dfa_format::tables::SearchEngine;
use regex_dfa_format::wire::bytes;
use regex_dfa_format::{kernels, tables};

use super::automata::{Automata, Role};
use super::{
    Anchoring, Attempts, Confirmer, Engine, Finder, Parsed, Plan, Prefilter, ScanCode, Search,
    Stored, cuts, filter,
};
use crate::Error;
use crate::dfa::dtran::Question;
use crate::encode::positions::Nfa;
use crate::encode::scanner::Scanner;
use crate::encode::{Cost, Style, Table};
use crate::lean::IntoVec;
use crate::limits::Budget;
use crate::positions::followpos::{Edge, Followpos};
use crate::positions::transform;
use crate::syntax::loose::Loose;
use crate::targets::symbols::Maps;

/// The most states for a DFA that checks one side of a cut.
const SIDE_STATES: usize = 500;
/// The same for the side after it, however many entries it has.
const MOST_AFTER_STATES: usize = 4000;
/// The steps that failed attempts may waste for each byte of progress, before the DFAs take over.
const WASTE_BEFORE_DFAS: usize = 2;

/// Writes DFAs, and counts their states.
struct Writer<'a> {
    automata: &'a Automata<'a>,
    style: Style,
    /// If the automata are loose ones, the bounds that they lack.
    bounds: Option<&'a Loose>,
    states: usize,
}

/// The table for `plan`, if its engine has a place in one and is not too large.
pub(super) fn finder(
    automata: &Automata,
    maps: &Maps,
    plan: Plan,
) -> Result<Option<Finder>, Error> {
    let (search, mut writer) =
        (automata.search, Writer { automata, style: maps.style, bounds: None, states: 0 });
    let (positions, mut nfa) = (search.followpos.leaves.len(), None);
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
        Engine::Parallel => {
            parts = vec![nfa.insert(automata.parallel()?).table.clone()];
            SearchEngine::Parallel {
                anchored: search.anchoring == Anchoring::Start,
                nfa: Parallel::new(&parts[0].bytes),
            }
        }
        Engine::Retry | Engine::Trie | Engine::Backtrack | Engine::Simulation => return Ok(None),
    };
    let confirmers = match (plan.confirmer, nfa) {
        (Some(forced), _) => vec![forced, Confirmer::Engine],
        (None, Some(_)) => vec![Confirmer::Dfa, Confirmer::Loose, Confirmer::Engine],
        (None, None) => vec![Confirmer::Dfa],
    };
    // Only the engine can confirm every cut. Without it, the start of a match may have to do.
    let at_start = plan.prefilters.iter().find(|prefilter| !prefilter.is_inner);
    let literal = filter::literal(&search.followpos, &search.parsed.tree.classes);
    let best = plan.prefilters.first().filter(|_| literal.is_none() || at_start.is_none());
    let mut choices = best
        .into_iter()
        .chain(at_start)
        .flat_map(|chosen| confirmers.iter().map(move |&confirmer| (chosen, confirmer)));
    let (prefilter, front) = choices
        .find_map(|(chosen, confirmer)| {
            if confirmer != Confirmer::Loose {
                return Some((
                    chosen.clone(),
                    writer.front(plan, chosen, confirmer, literal.as_deref())?,
                ));
            }
            let automata = automata.loose.as_ref()?;
            let (chosen, bounds) = (
                automata.search.prefilters().into_iter().next()?,
                automata.search.parsed.tree.loose.as_ref(),
            );
            let front =
                Writer { automata, bounds, ..writer }.front(plan, &chosen, confirmer, None)?;
            Some((chosen, front))
        })
        .unzip();
    let (front, attempts) = front.unzip();
    let spans_all = search.anchoring == Anchoring::Start && search.ends_at_the_end();
    let last_bytes = spans_all
        .then(|| super::bytes::last(&search.followpos, &search.parsed.tree.classes).members());
    let table = search.parsed.searcher(
        &maps.alphabet,
        (engine, &parts),
        front.as_ref(),
        last_bytes.as_deref(),
    );
    let (size, set_words, cost) = match nfa {
        Some(nfa) => (positions, Nfa::set_words(positions), nfa.cost),
        None => (writer.states, 0, maps.general_cost(0, parts[0].scanner().automaton.form)),
    };
    Ok(Some(Finder {
        engine: plan.engine,
        size,
        cost: Cost { table: table.bytes.len(), ..cost },
        stored: Stored::Searcher {
            table,
            prefilter,
            attempts: Box::new(attempts.unwrap_or_default()),
            set_words,
        },
    }))
}

impl Writer<'_> {
    fn write(&mut self, name: &str, scanner: &Scanner, is_forward: bool) -> Table {
        let Parsed { alphabet, haystack, .. } = &self.automata.search.parsed;
        self.states += scanner.dfa.state_count();
        Table::named(name, scanner.write(alphabet, is_forward.then_some(*haystack), self.style))
    }

    fn dfa(&mut self, role: Role) -> Result<Table, Error> {
        Ok(self.write(role.name(), self.automata.dfa(role)?, role != Role::Reverse))
    }

    /// The table of `chosen`, with what confirms its candidates, unless that is too large. `literal` is the
    /// pattern, if it is one.
    fn front(
        &mut self,
        plan: Plan,
        chosen: &Prefilter,
        confirmer: Confirmer,
        literal: Option<&[u8]>,
    ) -> Option<(Table, Attempts)> {
        let Search { followpos, parsed, .. } = self.automata.search;
        let (head, by_nfa) = (
            chosen.is_inner.then(|| cuts::head(followpos, &chosen.entries)),
            confirmer == Confirmer::Engine,
        );
        let before = match (&head, by_nfa) {
            (Some(head), false) => Some(self.side(
                &transform::beginnings(followpos, head),
                Question::EveryEnd,
                SIDE_STATES,
            )?),
            _ => None,
        };
        let anchored =
            if by_nfa || literal.is_some() { None } else { Some(self.dfa(Role::Anchored).ok()?) };
        let after = (by_nfa || chosen.is_inner).then(|| {
            let first = if chosen.is_inner {
                chosen.entries.iter().copied().map(Edge::to).into_vec()
            } else {
                followpos.first.clone()
            };
            let states = MOST_AFTER_STATES.min(SIDE_STATES + 20 * chosen.entries.len());
            self.side(&Followpos { first, ..followpos.clone() }, Question::MayEnd, 2 * states)
        });
        let head = head.filter(|_| by_nfa).map(|head| {
            let mut factored = vec![false; head.len()];
            for (heir, _) in
                self.automata.factored_with_heirs().1.iter().zip(head).filter(|found| found.1)
            {
                factored[heir.index()] = true;
            }
            Nfa::set_of(&factored)
        });
        // A step of the position automaton costs more, the more words it has.
        let usual = match plan.engine {
            Engine::Parallel => {
                WASTE_BEFORE_DFAS * (1 + Nfa::set_words(followpos.leaves.len()).min(20))
            }
            _ => WASTE_BEFORE_DFAS,
        };
        let (filter, after_dfa) = (chosen.filter.write(), after.flatten());
        // Only that DFA turns away a candidate that lies inside a character.
        if chosen.is_inner && after_dfa.is_none() {
            return None;
        }
        let after = after_dfa.as_ref().map(|dfa| self.write("DFA after the cut", dfa, true));
        let before = before.map(|dfa| self.write("DFA before the cut", &dfa, false));
        let counted = self.bounds.map(|bounds| {
            ByteSet::encode(&(0..=0xFF).filter(|&byte| bounds.takes[usize::from(byte)]).into_vec())
        });
        let prefilter = tables::Prefilter {
            waste_limit: plan.waste_limit.map_or(usual, usize::from),
            filter: kernels::Filter::read(&mut filter.reader()),
            is_run: confirmer == Confirmer::Dfa
                && !chosen.is_inner
                && chosen.filter.is_run_of(followpos, &parsed.tree.classes),
            literal: literal.filter(|_| !by_nfa).unwrap_or_default(),
            may_leap: anchored.is_some()
                && self.automata.dfa(Role::Anchored).is_ok_and(|scanner| {
                    scanner.dfa.len() <= SIDE_STATES
                        && scanner.dfa.fails_for_all(scanner.looks_behind)
                }),
            rounds: self.bounds.map_or(0, |bounds| bounds.rounds.min(u16::MAX.into())),
            counted: counted.as_ref().map_or(&[], |set| set),
            anchored: anchored.as_ref().map(Table::scanner),
            after: after.as_ref().map(Table::scanner),
            before: before.as_ref().map(Table::scanner),
            head: head.as_deref().unwrap_or_default(),
        };
        let parts = [anchored.as_ref(), Some(&filter), after.as_ref(), before.as_ref()]
            .into_iter()
            .flatten()
            .into_vec();
        let code = |scanner| ScanCode::new(scanner, (&parsed.alphabet, parsed.haystack));
        let attempts = Attempts {
            anchored: anchored.as_ref().and_then(|_| code(self.automata.dfa(Role::Anchored).ok()?)),
            after: after_dfa.as_ref().and_then(code),
        };
        Some((Table::holding(&parts, bytes(|out| prefilter.write(out))), attempts))
    }

    /// The DFA for one side of a cut, if it has no more than `states`.
    fn side(&self, followpos: &Followpos, question: Question, states: usize) -> Option<Scanner> {
        self.automata
            .build(
                followpos,
                &self.automata.search.parsed.alphabet,
                question,
                Budget::trial(states),
            )
            .ok()
    }
}
