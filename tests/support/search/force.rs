//! Forces each engine and prefilter on a pattern.

use regex_dfa_compiler::Options;
use regex_dfa_compiler::encode::Style;
use regex_dfa_compiler::targets::captures::{self, Capturer};
use regex_dfa_compiler::targets::search::{
    Compiled, Confirmer, Engine, List, Parsed, Plan, Search,
};

use super::validate;

/// Each engine in each style, with each engine for the groups; and with up to `limit` of the
/// prefilters forced on in turn.
pub fn all_engines(search: &Search, limit: usize) -> Vec<Compiled> {
    let (options, prefilters, engines) =
        (Options::default(), search.prefilters(), search.engines());
    let (builder, mut all) = (search.builder(&options), Vec::new());
    for (style, &engine) in
        Style::ALL.into_iter().flat_map(|style| engines.iter().map(move |engine| (style, engine)))
    {
        // The position automaton has one layout, and differs only in its alphabet.
        if !matches!(
            (engine, style),
            (Engine::Backtrack | Engine::Simulation, Style::Quickest | Style::Grid | Style::Bands)
                | (
                    Engine::Parallel,
                    Style::Quickest | Style::Grid | Style::Bands | Style::Balanced
                )
        ) {
            let forced = builder
                .forced(style, Plan { engine, prefilters: &[], waste_limit: None, confirmer: None })
                .unwrap_or_default();
            // One engine is enough to go with each way to find the groups.
            let has_all = engine == Engine::Simulation
                || (engine, style) == (Engine::Parallel, Style::Vectors)
                || forced.iter().any(|compiled| compiled.census.is_some());
            let count = if has_all { forced.len() } else { 1 };
            let shares = |compiled: &Compiled| {
                matches!(compiled.capturer, Some(Capturer { stored: captures::Stored::Finder, .. }))
            };
            all.extend(
                forced
                    .into_iter()
                    .enumerate()
                    .filter(|(at, compiled)| *at < count || shares(compiled))
                    .map(|found| found.1),
            );
        }
    }
    let picked = prefilters.chunks(1).step_by(prefilters.len().div_ceil(limit).max(1));
    for (number, prefilters) in picked.enumerate() {
        let waste_limit = [None, Some(u8::MAX), Some(0)][number % 3];
        let engine = if number % 2 == 1 { Engine::Parallel } else { Engine::ForwardReverse };
        let plan = Plan {
            engine,
            prefilters,
            waste_limit,
            confirmer: [Some(Confirmer::Engine), Some(Confirmer::Loose), None][number / 2 % 3]
                .filter(|_| engine == Engine::Parallel),
        };
        let forced = builder.forced(Style::Vectors, plan).unwrap_or_default();
        all.extend(
            forced
                .into_iter()
                .enumerate()
                .filter(|(at, compiled)| *at == 0 || compiled.census.is_some())
                .map(|found| found.1),
        );
    }
    all.iter().for_each(validate);
    all
}

/// The trie of `parsed` in each style, and with up to `limit` of the prefilters in turn; if it is a list.
pub fn all_tries(parsed: &Parsed, limit: usize) -> Vec<Compiled> {
    let Some(list) = List::new(parsed) else { return Vec::new() };
    let prefilters = list.prefilters();
    let step = prefilters.len().div_ceil(limit).max(1);
    let filtered = prefilters
        .into_iter()
        .step_by(step)
        .map(|prefilter| list.compile(Style::Vectors, Some(prefilter)));
    let all = Vec::from_iter(
        [Style::Vectors, Style::Smallest]
            .map(|style| list.compile(style, None))
            .into_iter()
            .chain(filtered),
    );
    all.iter().for_each(validate);
    all
}
