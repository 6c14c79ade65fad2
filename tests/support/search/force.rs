//! Forces each engine and prefilter on a pattern.

use regex_dfa_compiler::encode::Style;
use regex_dfa_compiler::targets::captures::{self, Capturer};
use regex_dfa_compiler::targets::search::{
    Confirmer, Engine, Forced, HostedSearch, Parsed, Prefilter, Search, SearchTables, SmallSearch,
    Usage, WordList,
};
use regex_dfa_compiler::{Optimize, Options};

use super::validate;

/// The options that decide how large a hosted search's DFAs may be: the default, and `optimize = speed`.
pub fn budgets() -> [Options; 2] {
    [None, Some(Optimize::Speed)].map(|optimize| Options { optimize, ..Options::default() })
}

/// Up to `limit` of `prefilters`, evenly spread.
fn some_of(prefilters: &[Prefilter], limit: usize) -> impl Iterator<Item = &Prefilter> {
    prefilters.iter().step_by(prefilters.len().div_ceil(limit).max(1))
}

/// Each engine for a hosted target, with up to `limit` of the prefilters in turn, and each for a small one.
pub fn all_engines(search: &Search, limit: usize) -> Vec<SearchTables> {
    let hosted = all_hosted(search, limit).into_iter().map(SearchTables::from);
    let all = Vec::from_iter(hosted.chain(all_small(search).into_iter().map(SearchTables::from)));
    all.iter().for_each(|compiled| validate(compiled, search.is_set()));
    all
}

/// What the macro picks under each budget, each engine alone, and each behind up to `limit` of the prefilters.
fn all_hosted(search: &Search, limit: usize) -> Vec<HostedSearch> {
    let ([frugal, roomy], mut all) = (&budgets(), Vec::<HostedSearch>::new());
    let mut add = |options, forced| {
        // An engine's DFAs may be too large.
        let new = search.hosted(options, forced).ok().flatten();
        all.extend(new.filter(|new| all.iter().all(|known| known.table.bytes != new.table.bytes)));
    };
    let (engines, prefilters) = (search.hosted_engines(), search.prefilters());
    for options in [frugal, roomy] {
        add(options, Forced::default());
    }
    for &engine in &engines {
        let alone = Forced { engine: Some(engine), prefilters: Some(&[]), ..Forced::default() };
        add(
            roomy,
            Forced { usage: [None, Some(Usage::AlwaysInterlocked)][prefilters.len() % 2], ..alone },
        );
        add(frugal, Forced { by_positions: true, ..alone });
    }
    for (number, prefilter) in some_of(&prefilters, limit).enumerate() {
        // The best prefilter goes before each engine, and the others before one. The turns start at a place
        // that differs between patterns, so that each combination comes up.
        let (turn, count) =
            (number + prefilters.len(), if number == 0 { engines.len() } else { 1 });
        for (index, &engine) in
            engines.iter().cycle().enumerate().skip(turn + number / 3).take(count)
        {
            let confirmer = [Some(Confirmer::Engine), Some(Confirmer::Loose), None][turn / 3 % 3];
            let forced = Forced {
                engine: Some(engine),
                prefilters: Some(std::slice::from_ref(prefilter)),
                waste_limit: [None, Some(u8::MAX), Some(0)][number % 3],
                confirmer: confirmer.filter(|_| engine == Engine::Parallel),
                by_positions: index % 2 == 1,
                usage: [None, Some(Usage::AlwaysInterlocked)][(turn + index / 2) % 2],
            };
            add([frugal, roomy][turn / 2 % 2], forced);
        }
    }
    assert!(!all.is_empty(), "the positions take any pattern");
    all
}

/// Each engine for a small target in each style, with each engine for the groups or the census.
fn all_small(search: &Search) -> Vec<SmallSearch> {
    let (options, mut all) = (Options::default(), Vec::new());
    let builder = search.builder(&options);
    for style in Style::ALL.into_iter().filter(|&style| style != Style::Vectors) {
        for engine in search.engines() {
            // The position automaton has one layout, and differs only in its alphabet.
            if matches!(
                (engine, style),
                (Engine::Backtrack | Engine::Simulation, Style::Bands)
                    | (Engine::Parallel, Style::Bands | Style::Balanced)
            ) {
                continue;
            }
            // One engine is enough to go with each way to find the groups.
            let keeps_all = search.is_set()
                || engine == Engine::Simulation
                || (engine, style) == (Engine::Parallel, Style::Quickest);
            let shares = |small: &SmallSearch| {
                matches!(
                    small.capturer,
                    Some(Capturer { stored: captures::CapturerTables::Finder, .. })
                )
            };
            let forced = builder.forced(style, engine).unwrap_or_default().into_iter().enumerate();
            let kept = forced.filter(|(index, small)| *index == 0 || keeps_all || shares(small));
            all.extend(kept.map(|(_, small)| small));
        }
    }
    all
}

/// The trie of `parsed` for each target, and with up to `limit` of the prefilters in turn; if it is a list.
pub fn all_tries(parsed: &Parsed, limit: usize) -> Vec<SearchTables> {
    let Some(list) = WordList::new(parsed) else { return Vec::new() };
    let mut all = vec![list.hosted(None).into()];
    all.extend([Style::Quickest, Style::Smallest].map(|style| list.small(style).into()));
    all.extend(
        some_of(&list.prefilters(), limit)
            .map(|prefilter| list.hosted(Some(prefilter.clone())).into()),
    );
    all.iter().for_each(|compiled| validate(compiled, parsed.is_set()));
    all
}
