//! Runs the compiler's tables for `regex_set!` beside the oracle's answers for each pattern.

use regex_dfa_compiler::targets::search::{Parsed, Search, SearchPatterns};
use regex_dfa_compiler::{Haystack, Options, Pattern};
use regex_dfa_runtime::__private::{Memory, Until};

use crate::oracle::Oracle;
use crate::search::{all_engines, all_tries, assert_finds, census, cpus, describe, search};

/// Panics unless each engine finds the matches of `texts` joined by `|`, names the first pattern that
/// matches there, and tells which occur. Each has up to `limit` of the prefilters.
pub fn assert_set(texts: &[String], haystack: Haystack, limit: usize, inputs: &[impl AsRef<[u8]>]) {
    let (patterns, options) =
        (Vec::from_iter(texts.iter().map(|text| Pattern::new(text))), &Options::default());
    let parsed = Parsed::new(SearchPatterns::Set(&patterns), haystack, options).unwrap();
    let tries = all_tries(&parsed, limit);
    let engines = [tries, all_engines(&Search::of(parsed, options).unwrap(), limit)].concat();
    let oracles = Vec::from_iter(texts.iter().map(|text| Oracle::first(text, haystack).unwrap()));
    assert_finds(&engines, &Oracle::first_of(texts, haystack).unwrap(), inputs);
    for input in inputs.iter().map(AsRef::as_ref) {
        let occurring =
            Vec::from_iter((0..texts.len()).filter(|&rule| oracles[rule].occurs(input)));
        let rules = Vec::from_iter((0..=input.len()).map(|start| {
            oracles.iter().position(|oracle| oracle.end_from(input, start).is_some())
        }));
        for compiled in &engines {
            for &cpu in cpus(compiled) {
                let shown = || {
                    format!("{} with {cpu:?} on b\"{}\"", describe(compiled), input.escape_ascii())
                };
                assert_eq!(census(compiled, cpu, input, texts.len()), occurring, "{}", shown());
                // An iterator finds some of its matches ahead, and must name their patterns too.
                let (memory, mut at) = (&mut Memory::default(), 0);
                while let Some(found) = search(compiled, cpu, input, at, Until::Last, Some(memory))
                {
                    assert_eq!(Some(found.rule), rules[found.span.start], "from {at}: {}", shown());
                    at = found.span.end.max(found.span.start + 1);
                }
            }
        }
    }
}
