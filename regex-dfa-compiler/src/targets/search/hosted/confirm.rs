//! The prefilter of a hosted search, and what confirms its candidates.

use regex_dfa_format::kernels::ByteSet;
use regex_dfa_format::tables::{GroupsEngine, Part};

use super::{Forced, TableBuilder, code};
use crate::Optimize;
use crate::dfa::dtran::Question;
use crate::encode::Table;
use crate::encode::positions::NfaTable;
use crate::encode::scanner::ScanDfa;
use crate::limits::Budget;
use crate::positions::followpos::{Edge, Followpos};
use crate::positions::transform;
use crate::targets::search::automata::{Automata, Role};
use crate::targets::search::{Engine, Prefilter, Search, cuts, prefilter};

/// The most states for a DFA that checks one side of a cut.
const SIDE_STATES: usize = 500;
/// The states that the DFA after a cut may have for each position of the cut. That reaches well past what the
/// filter saw.
const STATES_PER_ENTRY: usize = 20;
/// The states that it has by default if the cut is one position, as in most patterns. That takes about 400 bytes.
const DEFAULT_AFTER_STATES: usize = 12;
/// The most states that the DFA after a cut may have, however many positions the cut has.
const MOST_AFTER_STATES: usize = 4000;
/// The steps that failed attempts may waste for each byte of progress, before the DFAs take over.
const WASTE_BEFORE_DFAS: usize = 2;

/// What confirms a prefilter's candidates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Confirmer {
    /// The pattern's anchored DFA, or a comparison if it is a literal.
    Dfa,
    /// The DFA of the pattern without the bounds of its long counts.
    Loose,
    /// The engine itself.
    Engine,
}

/// Adds the first of `prefilters` whose automata are small, if there is one.
pub(super) fn add(
    builder: &mut TableBuilder,
    automata: &Automata,
    prefilters: &[Prefilter],
    forced: Forced,
) {
    let confirmers = match (forced.confirmer, builder.search.engine) {
        (Some(forced), _) => vec![forced, Confirmer::Engine],
        (None, Engine::Parallel) => vec![Confirmer::Dfa, Confirmer::Loose, Confirmer::Engine],
        (None, _) => vec![Confirmer::Dfa],
    };
    // The DFAs that confirm an inner cut may be too large. The best filter at the start of a match is tried next,
    // since it needs fewer.
    let at_start = prefilters.iter().find(|prefilter| !prefilter.is_inner);
    let best = prefilters.first().filter(|_| automata.literal().is_none() || at_start.is_none());
    for chosen in best.into_iter().chain(at_start) {
        for &confirmer in &confirmers {
            let added = match confirmer {
                Confirmer::Loose => add_loose(builder, automata),
                _ => add_confirmed(builder, automata, chosen, confirmer),
            };
            if let Some(chosen) = added {
                let waste_limit = forced.waste_limit.unwrap_or(waste_limit(builder, &chosen));
                return builder.add_filter(chosen, waste_limit);
            }
        }
    }
}

/// Adds a second filter, for a rare literal far from the prefilter's cut. It spares the position automaton
/// `Mozilla.{1,200}Firefox` on the many lines that have only the first word.
pub(super) fn add_required(builder: &mut TableBuilder, search: &Search) {
    let taken =
        builder.search.prefilter.as_ref().and_then(|chosen| chosen.entries.first().copied());
    if let Some(filter) = prefilter::required(&search.parsed.tree, &search.followpos, taken) {
        builder.add(Part::Required, Table::named("required literal", filter.write().bytes));
    }
}

/// The steps that failed attempts may take for each byte of progress, before the engine takes over.
fn waste_limit(builder: &TableBuilder, prefilter: &Prefilter) -> u8 {
    match builder.search.engine {
        // The engine would make the same attempts, and more.
        Engine::Retry if !prefilter.is_inner => u8::MAX,
        // These two engines are slower than a DFA, so more waste is allowed. `Retry` starts an attempt at each
        // offset, and a step of `Parallel` grows with the machine words in its set of positions.
        Engine::Retry => 8 * WASTE_BEFORE_DFAS as u8,
        Engine::Parallel => (WASTE_BEFORE_DFAS * (1 + builder.settings.set_words.min(20))) as u8,
        _ => WASTE_BEFORE_DFAS as u8,
    }
}

/// Takes the bounds off the pattern's long counts, and adds the DFAs that confirm the looser pattern's best
/// prefilter. Returns that prefilter.
fn add_loose(builder: &mut TableBuilder, automata: &Automata) -> Option<Prefilter> {
    let search = automata.search.loose(automata.options)?;
    let (loose, bounds) =
        (Automata::for_hosted(&search, automata.options), search.parsed.tree.loose.as_ref()?);
    loose.dfa(Role::Anchored).ok()?;
    let chosen = add_confirmed(builder, &loose, search.prefilters().first()?, Confirmer::Loose)?;
    let counted: Vec<u8> = (0..=0xFF).filter(|&byte| bounds.takes[usize::from(byte)]).collect();
    builder.add(Part::Counted, Table::named("counted bytes", ByteSet::encode(&counted).into()));
    builder.settings.rounds = bounds.rounds.min(u16::MAX.into());
    Some(chosen)
}

/// Adds what confirms the candidates of `chosen`, and returns `chosen`. Returns `None`, and adds nothing, if
/// some DFA is too large.
fn add_confirmed(
    builder: &mut TableBuilder,
    automata: &Automata,
    chosen: &Prefilter,
    confirmer: Confirmer,
) -> Option<Prefilter> {
    let Search { followpos, parsed, .. } = automata.search;
    let by_engine = confirmer == Confirmer::Engine;
    let literal = automata.literal().filter(|_| !by_engine);
    let anchored = match by_engine || literal.is_some() {
        true => None,
        false => Some(automata.dfa(Role::Anchored).ok()?),
    };
    let head = chosen.is_inner.then(|| cuts::head(followpos, &chosen.entries));
    let before = match &head {
        Some(head) if !by_engine => {
            let beginnings = transform::beginnings(followpos, head);
            Some(side(automata, &beginnings, Question::EveryEnd, SIDE_STATES)?)
        }
        _ => None,
    };
    let after = (by_engine || chosen.is_inner).then(|| after_cut(automata, chosen)).flatten();
    // Only that DFA turns away a candidate that lies inside a character.
    if chosen.is_inner && after.is_none() {
        return None;
    }

    let wants_code = automata.options.optimize == Some(Optimize::Speed);
    let code = |dfa| wants_code.then(|| code::scan(dfa, &parsed.alphabet, parsed.haystack))?;
    if let Some(dfa) = &after {
        builder.search.code.after = code(dfa);
        builder.add_dfa(Part::After, "DFA after the cut", dfa, parsed);
    }
    if let Some(dfa) = &before {
        builder.add_dfa(Part::Before, "DFA before the cut", dfa, parsed);
    } else if let Some(head) = head {
        let is_factored = builder.settings.groups != GroupsEngine::Walk;
        let head = if is_factored { automata.factored_set(&head) } else { head };
        builder.add(Part::Head, Table::named("positions before the cut", NfaTable::set_of(&head)));
    }
    if let Some(literal) = literal.filter(|_| !builder.has(Part::Literal)) {
        builder.add(Part::Literal, Table::named("literal", literal.to_vec()));
    }
    if let Some(scanner) = anchored {
        builder.search.code.anchored = code(scanner);
        builder.add_dfa(Part::Anchored, Role::Anchored.name(), scanner, parsed);
        // Leaping saves attempts only where many fail side by side, and the test takes quadratic time.
        let may_matter = builder.search.engine != Engine::Retry && scanner.dfa.len() <= SIDE_STATES;
        builder.settings.may_leap = may_matter && scanner.dfa.fails_for_all(scanner.looks_behind);
    }
    builder.settings.is_direct = confirmer == Confirmer::Dfa && !chosen.is_inner;
    if builder.settings.is_direct {
        let longest = chosen.filter.longest_run(followpos, &parsed.tree.classes);
        builder.settings.longest_run =
            longest.map_or(0, |longest| longest.min(u8::MAX.into()) as u8);
    }
    Some(chosen.clone())
}

/// As much as fits of the DFA for the rest of the pattern from the cut of `chosen`.
fn after_cut(automata: &Automata, chosen: &Prefilter) -> Option<ScanDfa> {
    let followpos = &automata.search.followpos;
    let first = match chosen.is_inner {
        true => chosen.entries.iter().copied().map(Edge::to).collect(),
        false => followpos.first.clone(),
    };
    let least = if automata.wants_small_tables() { DEFAULT_AFTER_STATES } else { SIDE_STATES };
    let states =
        MOST_AFTER_STATES.min(least + STATES_PER_ENTRY * chosen.entries.len().saturating_sub(1));
    side(automata, &Followpos { first, ..followpos.clone() }, Question::MayEnd, 2 * states)
}

/// The DFA for one side of a cut, if it has no more than `states`.
fn side(
    automata: &Automata,
    followpos: &Followpos,
    question: Question,
    states: usize,
) -> Option<ScanDfa> {
    automata
        .build(followpos, &automata.search.parsed.alphabet, question, Budget::trial(states))
        .ok()
}
