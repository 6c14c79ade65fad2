//! The rule that picks the engine of a hosted search.

use crate::Error;
use crate::encode::accelerated::Usage;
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

/// Whether `prefilter` leaves the automata so little to read that their size counts for more than their speed.
fn is_rare(automata: &Automata, prefilter: &Prefilter) -> bool {
    automata.literal().is_some() || automata.wants_small_tables() && prefilter.filter.passes < RARE
}

/// The engine, given the best `prefilter`. It builds no DFA but those that the engine would need.
pub(super) fn engine(automata: &Automata, prefilter: Option<&Prefilter>) -> Result<Engine, Error> {
    let by_dfa = match automata.search.anchoring {
        // The search itself tells one end of the match.
        Anchoring::Start => automata.dfa(Role::Anchored).map(|_| Engine::Anchored),
        Anchoring::End => automata.dfa(Role::Reverse).map(|_| Engine::Reverse),
        // What confirms the filter's few candidates can find every match, which saves two DFAs.
        Anchoring::None
            if prefilter.is_some_and(|best| is_rare(automata, best)) && may_retry(automata) =>
        {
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

/// How much the DFAs of a search will read, given its `engine` and its best `prefilter`.
pub(super) fn usage(automata: &Automata, engine: Engine, prefilter: Option<&Prefilter>) -> Usage {
    // A step of the position automaton takes hundreds of instructions, so the DFAs in front of it can afford
    // interlocked rows.
    let is_seldom = automata.wants_small_tables() && engine == Engine::Parallel
        || prefilter.is_some_and(|best| is_rare(automata, best));
    if is_seldom { Usage::Seldom } else { Usage::Often }
}
