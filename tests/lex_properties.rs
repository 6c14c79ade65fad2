//! A lexer's table and code beside a naive lexer, on generated rules.

use proptest::prelude::*;
use proptest::sample::select;
use regex_dfa_compiler::targets::lex::CodeLevel;
use regex_dfa_compiler::{ErrorKind, Haystack, Options};
use regex_dfa_tests::families::language;
use regex_dfa_tests::generate::{self, Sampler, suits};
use regex_dfa_tests::lex::{Forms, Naive, Rule, assert_tokens, compile, greedy};

fn rules(pattern: BoxedStrategy<String>) -> impl Strategy<Value = Vec<Rule>> {
    let pattern = pattern.prop_map(greedy);
    prop::collection::vec((pattern.clone(), prop::option::weighted(0.4, pattern)), 1..6)
}

/// Drops the rules that the compiler refuses, checking that each deserved it, and compares the rest.
fn check(mut rules: Vec<Rule>, haystack: Haystack, seed: u64) {
    let joined = |(head, tail): &Rule| format!("{head}{}", tail.as_deref().unwrap_or_default());
    let mut inputs: Vec<Vec<u8>> =
        rules.iter().flat_map(|rule| Sampler::new(&joined(rule), seed).inputs()).collect();
    inputs.retain(|input| input.len() < 24 && suits(input, haystack));
    inputs.sort();
    inputs.dedup();
    while let Err(error) =
        compile(&rules, haystack, &Options { max_states: Some(2000), ..Options::default() })
    {
        if error.kind == ErrorKind::States {
            return;
        }
        let message = error.to_string();
        let refused = (0..rules.len())
            .find(|rule| message.starts_with(&format!("rule {rule} ")))
            .expect(&message);
        if message.contains("can never win") {
            let naive = Naive::new(&rules).unwrap();
            assert!(
                inputs
                    .iter()
                    .all(|input| naive.token(input, 0).is_none_or(|token| token.0 != refused)),
                "{message}"
            );
        }
        rules.remove(refused);
    }
    assert_tokens(&rules, haystack, &inputs);
}

#[test]
fn keywords_fold_into_the_names() {
    let words = (0..500)
        .map(|number| format!("(?i)s{}k", (number * 7919_u32).to_string().replace('1', "x")));
    let rules = Vec::from_iter(words.chain([r"[a-zA-Z]\w*".to_owned()]).map(|rule| (rule, None)));
    let code =
        compile(&rules, Haystack::Str, &Options::default()).unwrap().code(CodeLevel::Full).unwrap();
    assert_eq!(code.keywords.map(|keywords| keywords.count), Some(500));
    assert!(code.code.blocks.len() < 5);
    assert_tokens(&rules, Haystack::Str, &["S0k ſ0k s0\u{212A}", "s79X9K s79x9kk"]);
}

#[test]
fn names_that_are_left_to_the_table_need_no_keywords() {
    let rules =
        ["if|in|for|else", "[a-z]+", "[a-z]+:[0-9]{320}", ";"].map(|rule| (rule.to_owned(), None));
    let code =
        compile(&rules, Haystack::Str, &Options::default()).unwrap().code(CodeLevel::Full).unwrap();
    assert!(code.keywords.is_none());
}

#[test]
fn a_kind_of_token_that_is_too_large_for_code_leaves_the_others_there() {
    let rules = ["@[ab]{400}", "[0-9]+"].map(|rule| (rule.to_owned(), None));
    let forms =
        Forms::new(&compile(&rules, Haystack::Str, &Options::default()).unwrap(), 2, Haystack::Str);
    for code in &forms.codes {
        assert_eq!([0, 2].map(|at| forms.by_code(code, b"12@a", at)), [Some(Some((1, 2))), None]);
    }
}

proptest! {
    #![proptest_config(generate::config(100))]

    #[test]
    fn a_lexer_of_text_agrees_with_the_naive_one(rules in rules(generate::text_pattern()), seed: u64) {
        check(rules, Haystack::Str, seed);
    }

    #[test]
    fn a_lexer_of_bytes_agrees_with_the_naive_one(rules in rules(generate::pattern()), seed: u64) {
        check(rules, Haystack::Bytes, seed);
    }

    #[test]
    fn keywords_and_blanks_agree_with_the_naive_lexer(rules in language(), is_text: bool, seed: u64) {
        check(rules, if is_text { Haystack::Str } else { Haystack::Bytes }, seed);
    }

    #[test]
    fn lookahead_that_overlaps_its_token_is_split_last(
        rules in rules(generate::pattern_of(select(&["a", "b", "a+", "[ab]"][..]))),
        seed: u64,
    ) {
        check(rules, Haystack::Str, seed);
    }
}
