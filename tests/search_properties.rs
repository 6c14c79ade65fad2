//! Every engine and prefilter of `regex!` and `FromMatch` beside `regex-automata`.

use proptest::prelude::*;
use proptest::sample::select;
use regex_dfa_compiler::encode::Style;
use regex_dfa_compiler::targets::search::{
    Confirmer, Engine, Forced, Parsed, Search, SearchPatterns, SearchTables,
};
use regex_dfa_compiler::write;
use regex_dfa_compiler::{ErrorKind, Haystack, Optimize, Options, Pattern, targets::from_match};
use regex_dfa_format::tables::{Part, SearchTable};
use regex_dfa_runtime::__private::Cpu;
use regex_dfa_tests::families::{frame, pattern_with_a_cut, words};
use regex_dfa_tests::generate::{self, Sampler, haystack_and_pattern, suits};
use regex_dfa_tests::oracle::{Oracle, Variants};
use regex_dfa_tests::search::{
    all_engines, all_tries, assert_finds, budgets, captures, has_prefilter, small,
    validate_capturer, validate_hosted, variant,
};
use regex_dfa_tests::set::assert_set;
use regex_dfa_tests::{CPUS, damage};

fn prepare(pattern: &str, haystack: Haystack, seed: u64) -> (Search, Oracle, Vec<Vec<u8>>) {
    let search = Search::new(&Pattern::new(pattern), haystack, &Options::default()).unwrap();
    let mut inputs = Sampler::new(pattern, seed).inputs();
    inputs.retain(|input| input.len() < 600 && suits(input, haystack));
    (search, Oracle::first(pattern, haystack).unwrap(), inputs)
}

/// Inputs for each of `texts`, and for all in a row.
fn inputs_for(texts: &[String], haystack: Haystack, seed: u64) -> Vec<Vec<u8>> {
    let any = Vec::from_iter(texts.iter().map(|text| format!("(?:{text})"))).join("|");
    let mut inputs = Sampler::new(&any, seed).inputs();
    inputs.retain(|input| input.len() < 200 && suits(input, haystack));
    inputs.push(inputs.join(&b' ').into_iter().take(400).collect());
    inputs.retain(|input| suits(input, haystack));
    inputs
}

proptest! {
    #![proptest_config(generate::config(20))]

    #[test]
    fn a_set_agrees_with_the_oracle_for_each_pattern(
        texts in prop::collection::vec(prop_oneof![generate::text_pattern(), pattern_with_a_cut()], 1..4),
        is_text: bool,
        seed: u64,
    ) {
        let haystack = if is_text { Haystack::Str } else { Haystack::Bytes };
        assert_set(&texts, haystack, 4, &inputs_for(&texts, haystack, seed));
    }

    #[test]
    fn a_set_of_words_does_too(words in words(), (before, after) in frame(), seed: u64) {
        let texts = Vec::from_iter(words.iter().map(|word| format!("{before}{word}{after}")));
        assert_set(&texts, Haystack::Bytes, 4, &inputs_for(&texts, Haystack::Bytes, seed));
    }

    #[test]
    fn matches_that_are_found_ahead_are_the_same(
        texts in prop::collection::vec(select(&["[0-9]+", "[a-z]+", "[a-z0-9]{2,}", "[a-z]{2}", "([a-z])+", r"\w+", r"\b[ab]+\b", "a[a-z ]*9|b", "[a&&b]"][..]), 1..3),
        input in "([ab]{1,3}[ 1]|[0-9]{1,2} ?|z{30,70}|-{60,70}|[é ]|b b b b b b b b ){30,60}",
    ) {
        let texts = Vec::from_iter(texts.into_iter().map(str::to_owned));
        let (search, oracle, _) = prepare(&texts[0], Haystack::Str, 0);
        assert_finds(&all_engines(&search, 3), &oracle, &[&input]);
        assert_set(&texts, Haystack::Str, 3, &[&input]);
    }

    #[test]
    fn a_trie_agrees_with_the_oracle(words in words(), (before, after) in frame(), seed: u64) {
        let text = format!("{before}({}){after}", words.join("|"));
        let parsed = Parsed::new(SearchPatterns::One(&Pattern::new(&text)), Haystack::Str, &Options::default()).unwrap();
        let (tries, oracle) = (all_tries(&parsed, 99), Oracle::first(&text, Haystack::Str).unwrap());
        assert_finds(&tries, &oracle, &inputs_for(&[text], Haystack::Str, seed));
    }

    #[test]
    fn a_cut_through_several_alternatives_changes_no_answer(parts in prop::collection::vec(pattern_with_a_cut(), 2..4), seed: u64) {
        let (search, oracle, inputs) = prepare(&parts.join("|"), Haystack::Str, seed);
        assert_finds(&all_engines(&search, 8), &oracle, &inputs);
    }

    #[test]
    fn alternatives_that_share_slots_keep_their_groups(
        parts in prop::collection::vec(generate::pattern_of(select(&["a", "(a)", "(b)", "(c){0}", "[ab]"][..])), 7..10),
        seed: u64,
    ) {
        let alternatives = Vec::from_iter(parts.iter().map(|part| format!("([a-d])(?:{part})")));
        let (search, oracle, inputs) = prepare(&format!(r"(?:{})\b", alternatives.join("|")), Haystack::Str, seed);
        assert_finds(&all_engines(&search, 1), &oracle, &inputs);
    }

    #[test]
    fn a_dfa_without_its_bounds_changes_no_answer(
        pattern in generate::pattern_of(select(&["a", "b", "-", "[ab]{0,16}", "a{2,18}?", "(?:[ab]{0,16}?)+", "(?:[ab]{0,16})+?", "(?:é-?){1,17}", r"\b"][..])),
        seed: u64,
    ) {
        let (search, oracle, mut inputs) = prepare(&format!("{pattern}b"), Haystack::Str, seed);
        inputs.extend(Sampler::new(&pattern.replace(",1", ",2"), seed).inputs().into_iter().map(|input| [&input[..], b"b"].concat()));
        inputs.retain(|input| input.len() < 200 && suits(input, Haystack::Str));
        let forced = Forced { engine: Some(Engine::Parallel), waste_limit: Some(u8::MAX), confirmer: Some(Confirmer::Loose), ..Forced::default() };
        assert_finds(&budgets().map(|options| search.hosted(&options, forced).unwrap().unwrap().into()), &oracle, &inputs);
    }

    #[test]
    fn positions_may_lie_across_words_of_bits(pattern in generate::text_pattern(), words in select(&[1, 1, 3, 4, 64][..]), short in 1..6_usize, seed: u64) {
        let (_, oracle, inputs) = prepare(&pattern, Haystack::Str, seed);
        let padded = Pattern::new(&format!(r"\x01{{{}}}|{pattern}", 64 * words - short));
        let options = &Options::default();
        let search = Search::new(&padded, Haystack::Str, options).unwrap();
        let mut engines = Vec::from_iter(search.builder(options).forced(Style::Quickest, Engine::Parallel).unwrap().into_iter().map(SearchTables::from));
        for by_positions in [false, true] {
            let forced = Forced { engine: Some(Engine::Parallel), prefilters: Some(&[]), by_positions, ..Forced::default() };
            engines.push(search.hosted(options, forced).unwrap().unwrap().into());
        }
        assert_finds(&engines, &oracle, &inputs);
    }
}

proptest! {
    #![proptest_config(generate::config(80))]

    #[test]
    fn every_engine_agrees_with_the_oracle((haystack, pattern) in haystack_and_pattern(), seed: u64) {
        let (search, oracle, inputs) = prepare(&pattern, haystack, seed);
        assert_finds(&all_engines(&search, 6), &oracle, &inputs);
    }

    #[test]
    fn no_prefilter_changes_an_answer(pattern in pattern_with_a_cut(), is_text: bool, seed: u64) {
        let haystack = if is_text { Haystack::Str } else { Haystack::Bytes };
        let (search, oracle, inputs) = prepare(&pattern, haystack, seed);
        assert_finds(&all_engines(&search, 12), &oracle, &inputs);
    }

    #[test]
    fn alternatives_that_share_letters_keep_their_priority(
        words in prop::collection::vec(generate::pattern_of(select(&["a", "a", "b", "ab", "", "[ab]", r"\B"][..])), 2..8),
        seed: u64,
    ) {
        let (search, oracle, inputs) = prepare(&words.join("|"), Haystack::Str, seed);
        assert_finds(&all_engines(&search, 1), &oracle, &inputs);
    }

    #[test]
    fn groups_in_ambiguous_and_empty_loops_agree_with_the_oracle(
        pattern in generate::pattern_of(select(&["a", "(a)", "(b)", "()", "(a|)", "([ab]*)", "(a*?)", r"\b", "$"][..])),
        seed: u64,
    ) {
        let (search, oracle, inputs) = prepare(&pattern, Haystack::Str, seed);
        assert_finds(&all_engines(&search, 1), &oracle, &inputs);
    }

    #[test]
    fn the_first_variant_that_matches_gives_its_groups(
        texts in prop::collection::vec(generate::pattern(), 1..4),
        optimize in select(&[None, Some(Optimize::Speed), Some(Optimize::Size)][..]),
        seed: u64,
    ) {
        let patterns: Vec<Pattern> = texts.iter().map(|text| Pattern::new(text)).collect();
        let compiled = match from_match::compile(&patterns, &texts, &Options { optimize, ..Options::default() }) {
            Err(error) if matches!(error.kind, ErrorKind::Rule | ErrorKind::States) => return Ok(()),
            compiled => compiled.unwrap(),
        };
        match &compiled.engine {
            from_match::FromMatchEngine::Hosted(search) => validate_hosted(search, texts.len()),
            from_match::FromMatchEngine::Small(capturer, symbols) => validate_capturer(capturer, &symbols.alphabet.bytes, texts.len()),
        }
        let oracle = Variants::new(&texts).unwrap();
        for input in texts.iter().flat_map(|text| Sampler::new(text, seed).inputs()) {
            let expected = oracle.first(&input, compiled.groups);
            for cpu in CPUS {
                prop_assert_eq!(&variant(&compiled, cpu, &input), &expected);
            }
        }
    }

    #[test]
    fn a_wrong_table_stays_within_the_input(pattern in pattern_with_a_cut(), edits: [(usize, u8); 3], seed: u64) {
        let (search, _, mut inputs) = prepare(&pattern, Haystack::Bytes, seed);
        inputs.retain(|input| input.len() < 100);
        for compiled in all_engines(&search, 2) {
            damage::search(compiled, &damage::editor(&edits), &inputs);
        }
    }

    #[test]
    fn a_wrong_table_of_a_set_does_too(pattern in pattern_with_a_cut(), edits: [(usize, u8); 3], seed: u64) {
        let texts = [pattern, "[0-9]+x".to_owned(), "q".to_owned()];
        let mut inputs = inputs_for(&texts, Haystack::Bytes, seed);
        inputs.retain(|input| input.len() < 100);
        for compiled in engines_of_set(&texts) {
            damage::search(compiled, &damage::editor(&edits), &inputs);
        }
    }
}

fn engines_of_set(texts: &[impl AsRef<str>]) -> Vec<SearchTables> {
    let patterns = Vec::from_iter(texts.iter().map(|text| Pattern::new(text.as_ref())));
    let options = &Options::default();
    let parsed = Parsed::new(SearchPatterns::Set(&patterns), Haystack::Bytes, options).unwrap();
    all_engines(&Search::of(parsed, options).unwrap(), 2)
}

/// The first pattern matches nothing, so every match is a run of the filter's bytes, but none is of rule 0.
#[test]
fn a_run_that_is_found_ahead_has_its_own_rule() {
    for texts in [["[a&&b]", "[a-z]+"], ["[a-z]+[a&&b]", "[a-z]{2,}"]] {
        assert_set(&texts.map(str::to_owned), Haystack::Str, 9, &["ab cd ".repeat(20)]);
    }
}

/// Past 255 states, a state's number takes more than a byte, and other loops run.
#[test]
fn a_dfa_may_have_many_states() {
    for text in [
        "([ab]*)a([ab]{8})",
        "^([aé]*)a([aé]{8})c",
        "([ab]{8})a([ab]*)$",
        r"^id=([^;]{1,300});(\w*)",
    ] {
        let (search, oracle, inputs) = prepare(text, Haystack::Str, 1);
        let mut engines = all_engines(&search, 2);
        engines.retain(|compiled| matches!(compiled, SearchTables::Hosted(_)));
        assert!(engines.iter().any(|compiled| matches!(compiled, SearchTables::Hosted(search) if search.engine != Engine::Parallel && search.size > 256)), "{text}");
        assert_finds(&engines, &oracle, &inputs);
    }
}

/// With one automaton in another's place, the search and the census disagree on where matches lie.
#[test]
fn a_census_ends_though_its_search_is_wrong() {
    let mut engines = engines_of_set(&["[0-9]+x", "q"]);
    engines.retain(has_prefilter);
    assert!(!engines.is_empty());
    for compiled in engines {
        for (&place, &other) in
            Part::ALL.iter().flat_map(|place| Part::ALL.iter().map(move |other| (place, other)))
        {
            let edit = |bytes: &mut Vec<u8>| {
                let table = SearchTable::new(bytes);
                *bytes = write::search_table(table.settings(), |part| {
                    table.part(if part == place { other } else { part })
                });
            };
            damage::search(compiled.clone(), &edit, &[b"1x  2x  q".to_vec()]);
        }
    }
}

/// The header says which kernels run and where their tables lie, and a random edit seldom hits it. It is
/// also wrong if the table is cut short.
#[test]
fn a_wrong_header_stays_within_the_input() {
    for (text, input) in [
        ("([a-z]+)ing", "a ring, bring king-sing ing ping"),
        (r"(\w)(\d*)", "é1 b22 c d4 e f"),
        ("[0-9]+", "1 22 3 4 55 6"),
    ] {
        let search = Search::new(&Pattern::new(text), Haystack::Str, &Options::default()).unwrap();
        for compiled in all_engines(&search, 1) {
            let SearchTables::Hosted(hosted) = &compiled else { continue };
            let table = SearchTable::new(&hosted.table.bytes);
            let parts: usize = Part::ALL.iter().map(|&part| table.part(part).len()).sum();
            for len in (0..hosted.table.bytes.len()).step_by(3) {
                damage::search(compiled.clone(), &|table| table.truncate(len), &[input.into()]);
            }
            for at in 0..hosted.table.bytes.len() - parts {
                for byte in [0, 1, 2, 5, 0xFF] {
                    damage::search(
                        compiled.clone(),
                        &damage::editor(&[(at, byte)]),
                        &[input.into()],
                    );
                }
            }
        }
    }
}

/// A wrong table can leave the start of its match unset.
#[test]
fn groups_may_be_sought_from_beyond_the_input() {
    let mut matched = 0;
    for text in ["(a?)(b?)", "(é?)(b*)", "(a?)(a?)b{0,9}c?"] {
        let search =
            Search::new(&Pattern::new(text), Haystack::Bytes, &Options::default()).unwrap();
        for compiled in all_engines(&search, 8) {
            let SearchTables::Small(search) = &compiled else {
                assert_eq!(captures(&compiled, Cpu::Wide, b"ab", usize::MAX, None), None);
                continue;
            };
            let Some(capturer) = search.capturer.as_ref().filter(|_| search.needs_start) else {
                continue;
            };
            let span = (usize::MAX, search.needs_end.then_some(usize::MAX));
            let found = small::capture(
                &search.symbols,
                small::alphabet_of(search),
                capturer,
                2,
                b"ab",
                span,
            );
            matched += usize::from(found.is_some());
            let groups = found.into_iter().flat_map(|found| found.1).flatten();
            assert!(groups.into_iter().all(|group| group.is_empty()), "{text}");
        }
    }
    assert_ne!(matched, 0);
}
