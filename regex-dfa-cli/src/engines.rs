//! A line of text on each engine of a search.

use regex_dfa_compiler::targets::MemoKind;
use regex_dfa_compiler::targets::captures;
use regex_dfa_compiler::targets::search::{
    CensusKind, Engine, GroupsEngine, HostedSearch, Prefilter, SearchCode, SmallSearch,
};
use regex_dfa_format::tables::{Part, SearchTable};

use crate::label::count;

/// The lines on a search for a hosted target.
pub(crate) fn of_hosted(search: &HostedSearch, is_set: bool) -> Vec<String> {
    let table = SearchTable::new(&search.table.bytes);
    let mut lines = vec![match search.engine {
        Engine::Retry if table.has(Part::Literal) => {
            "find: a comparison with the literal, tried at each place that may start it".to_owned()
        }
        engine => find(engine, search.size),
    }];
    if let Some(prefilter) = &search.prefilter {
        lines.push(filter(prefilter));
        lines.push(format!("candidates: {}", confirmer(&table)));
    }
    lines.extend(memo(&search.memo));
    lines.extend(search.groups.map(|groups| {
        let engine = match groups.engine {
            GroupsEngine::Whole => captures::CapturerKind::Whole,
            GroupsEngine::Tagged => captures::CapturerKind::Tagged,
            GroupsEngine::Walk => captures::CapturerKind::Walk,
        };
        capture(engine, groups.size, groups.alternatives)
    }));
    lines.extend(is_set.then(|| match (search.census_states, search.engine) {
        (Some(states), _) => census(CensusKind::Dfa, states),
        (None, Engine::Parallel | Engine::Trie) => census(CensusKind::Shared, 0),
        (None, _) => "matches: the positions as bits".to_owned(),
    }));
    let SearchCode { anchored, after, tagged } = &search.code;
    let as_code = [
        after.as_ref().map(|_| "the DFA after the cut"),
        anchored.as_ref().map(|_| "the anchored DFA"),
        tagged.as_ref().map(|_| "the tagged DFA"),
    ];
    let as_code: Vec<&str> = as_code.into_iter().flatten().collect();
    lines.extend((!as_code.is_empty()).then(|| format!("also as code: {}", as_code.join(", "))));
    lines
}

/// The lines on a search in the layouts for small processors.
pub(crate) fn of_small(search: &SmallSearch) -> Vec<String> {
    let mut lines = vec![find(search.finder.engine, search.finder.size)];
    lines.extend(memo(&search.memo));
    lines.extend(search.capturer.iter().map(|capturer| {
        capture(capturer.engine, capturer.size, capturer.alternatives.len().saturating_sub(1))
    }));
    lines.extend(search.census.iter().map(|chosen| census(chosen.engine, chosen.size)));
    lines
}

fn find(engine: Engine, size: usize) -> String {
    let engine = match engine {
        Engine::Anchored => dfa("one DFA, as a match can only start where the search does", size),
        Engine::Reverse => {
            dfa("a reverse DFA, as a match can only end where the haystack does", size)
        }
        Engine::Retry => dfa("an anchored DFA, tried at each byte that may start a match", size),
        Engine::ForwardReverse => {
            dfa("a forward DFA for the end, a reverse DFA for the start", size)
        }
        Engine::Trie => dfa("a trie of words, tried at each place", size),
        Engine::Parallel => parallel(size),
        Engine::Backtrack => backtracking(size),
        Engine::Simulation => simulation(size),
    };
    format!("find: {engine}")
}

fn filter(prefilter: &Prefilter) -> String {
    let place = match &prefilter.entries[..] {
        _ if !prefilter.is_inner => "the start of a match".to_owned(),
        [only] => format!("position {}", only.0 + 1),
        entries => format!("a cut of {}", count(entries.len(), "position")),
    };
    format!("filter from {place}: {}", prefilter.filter)
}

/// Says how a place that passes the filter is confirmed to be part of a match.
fn confirmer(table: &SearchTable) -> &'static str {
    if table.settings().longest_run > 0 {
        "a match is a run of places that pass the filter"
    } else if table.has(Part::Literal) {
        "compared with the literal"
    } else if table.has(Part::Counted) {
        "confirmed by an anchored DFA without the bounds of long counts, which are checked after it"
    } else if table.has(Part::Anchored) {
        "confirmed by an anchored DFA"
    } else {
        "confirmed by the engine itself"
    }
}

fn memo(memo: &MemoKind) -> Option<String> {
    match memo {
        MemoKind::None => None,
        MemoKind::Slack(slack) => {
            Some(format!("memo: searches that read over {slack} bytes past their match"))
        }
        MemoKind::Cyclic(_) => Some("memo: threads that outlive a match".to_owned()),
    }
}

fn capture(engine: captures::CapturerKind, size: usize, alternatives: usize) -> String {
    let engine = match engine {
        captures::CapturerKind::Whole => "each group is the whole match".to_owned(),
        captures::CapturerKind::Walk => format!("one path through {}", parallel(size)),
        captures::CapturerKind::Tagged => dfa("a tagged DFA", size),
        captures::CapturerKind::Backtrack => backtracking(size),
        captures::CapturerKind::Simulation => simulation(size),
    };
    match alternatives {
        0 => format!("captures: {engine}"),
        _ => format!("captures: {engine}; {alternatives} alternatives share their slots"),
    }
}

fn census(engine: CensusKind, size: usize) -> String {
    let engine = match engine {
        CensusKind::Shared => "the same engine".to_owned(),
        CensusKind::Dfa => dfa("a DFA that sees every match", size),
        CensusKind::Parallel => parallel(size),
    };
    format!("matches: {engine}")
}

fn dfa(name: &str, states: usize) -> String {
    format!("{name}; {}", count(states, "state"))
}

fn parallel(positions: usize) -> String {
    format!("{} as bits", count(positions, "position"))
}

fn backtracking(positions: usize) -> String {
    format!("backtracking through {}; linear, but slow", count(positions, "position"))
}

fn simulation(positions: usize) -> String {
    format!("simulation of {}; linear, but slow", count(positions, "position"))
}
