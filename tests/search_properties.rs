//! Every engine and prefilter of `regex!` and `FromMatch` beside `regex-automata`.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use regex_dfa_compiler::targets::search::{Search, Stored, StoredDfa};
use regex_dfa_compiler::{ErrorKind, Haystack, Optimize, Options, Pattern, targets::from_match};
use regex_dfa_runtime::__private::{Cpu, Until};
use regex_dfa_tests::generate::{self, Sampler, haystack_and_pattern, suits};
use regex_dfa_tests::oracle::Oracle;
use regex_dfa_tests::search::{all_engines, assert_finds, capture, find, validate_capturer};

fn prepare(pattern: &str, haystack: Haystack, seed: u64) -> (Search, Oracle, Vec<Vec<u8>>) {
    let search = Search::new(&Pattern::new(pattern), haystack, &Options::default()).unwrap();
    let mut inputs = Sampler::new(pattern, seed).inputs();
    inputs.retain(|input| input.len() < 600 && suits(input, haystack));
    (search, Oracle::first(pattern, haystack).unwrap(), inputs)
}

/// Patterns with text in their midst, so that they have cuts.
fn pattern_with_a_cut() -> impl Strategy<Value = String> {
    let middle = select(&["ab", "(?i:xyz)", "[0-9]{3}", "(?:ab|cd|éx)", "€", "q"][..]);
    (generate::text_pattern(), middle, generate::text_pattern()).prop_map(|(a, b, c)| a + b + &c)
}

proptest! {
    #![proptest_config(generate::config(250))]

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
        for_size: bool,
        seed: u64,
    ) {
        let patterns: Vec<Pattern> = texts.iter().map(|text| Pattern::new(text)).collect();
        let compiled = match from_match::compile(&patterns, &texts, &Options { optimize: for_size.then_some(Optimize::Size), ..Options::default() }) {
            Err(error) if matches!(error.kind, ErrorKind::Rule | ErrorKind::States) => return Ok(()),
            compiled => compiled.unwrap(),
        };
        let alphabet = &compiled.symbols.alphabet.bytes;
        validate_capturer(&compiled.capturer, alphabet, texts.len());
        let whole = |text| Oracle::first(&format!(r"\A(?:{text})\z"), Haystack::Bytes).unwrap();
        let oracles: Vec<Oracle> = texts.iter().map(whole).collect();
        for input in texts.iter().flat_map(|text| Sampler::new(text, seed).inputs()) {
            let expected = oracles.iter().enumerate().find_map(|(rule, oracle)| {
                let mut groups = oracle.groups_from(&input, 0)?;
                groups.resize(compiled.groups + 1, None);
                Some((rule, groups))
            });
            prop_assert_eq!(capture(&compiled.symbols, alphabet, &compiled.capturer, compiled.groups, &input, (0, None)), expected);
        }
    }

    #[test]
    fn a_wrong_table_stays_within_the_input(pattern in pattern_with_a_cut(), edits: [(Index, u8); 3], seed: u64) {
        let (search, _, inputs) = prepare(&pattern, Haystack::Bytes, seed);
        for mut compiled in all_engines(&search, 2) {
            let table = match &mut compiled.finder.stored {
                Stored::Searcher { table, .. } | Stored::Nfa { table, .. } => table,
                Stored::Retry { dfa, .. } => &mut dfa.table,
                Stored::Dfas(dfas) => match &mut dfas[0] {
                    StoredDfa::Compact(dfa) => &mut dfa.table,
                    StoredDfa::General { table, .. } => table,
                },
            };
            edits.iter().for_each(|(at, byte)| *at.get_mut(&mut table.bytes) = *byte);
            for input in inputs.iter().filter(|input| input.len() < 100) {
                let found = find(&compiled, Cpu::Wide, input, 0, Until::Last, None);
                prop_assert!(found.is_none_or(|span| span.end <= input.len()));
            }
        }
    }
}
