//! The rule that picks the engine of a hosted search.

use crate::Error;
use crate::targets::search::automata::{Automata, Role};
use crate::targets::search::{Anchoring, Engine, Prefilter};

/// The most attempts that may read one byte in vain. With more, hostile input would make a retry slower
/// than the position automaton.
const MAX_OVERLAP: usize = 16;
/// The share of places that a filter may be expected to pass, if no forward DFA stands behind it. An attempt
/// takes about as long as ten steps of that DFA, so the guess may be fifty times too low.
const RARE: f64 = 0.002;

/// Whether trying the pattern at each place in turn takes linear time.
pub(super) fn may_retry(automata: &Automata) -> bool {
    automata.search.engines().contains(&Engine::Retry)
        && (automata.literal().is_some()
            || automata.overlap().is_some_and(|overlap| overlap <= MAX_OVERLAP))
}

/// The engine, given the best `prefilter`. It builds no DFA but those that the engine would need.
pub(super) fn engine(automata: &Automata, prefilter: Option<&Prefilter>) -> Result<Engine, Error> {
    let is_rare = |prefilter: &Prefilter| {
        automata.literal().is_some() || automata.is_frugal() && prefilter.filter.passes < RARE
    };
    let by_dfa = match automata.search.anchoring {
        // The search itself tells one end of the match.
        Anchoring::Start => automata.dfa(Role::Anchored).map(|_| Engine::Anchored),
        Anchoring::End => automata.dfa(Role::Reverse).map(|_| Engine::Reverse),
        // What confirms the filter's few candidates can find every match, which saves two DFAs.
        Anchoring::None if prefilter.is_some_and(is_rare) && may_retry(automata) => {
            Ok(Engine::Retry)
        }
        Anchoring::None => automata
            .dfa(Role::Forward)
            .and_then(|_| automata.dfa(Role::Reverse))
            .map(|_| Engine::ForwardReverse),
    };
    // The positions take any pattern in a small table, but `max_states` asks for a DFA.
    by_dfa.or_else(|error| match automata.options.max_states {
        None => Ok(Engine::Parallel),
        Some(_) => Err(error),
    })
}
