//! A lexer's table and code beside a naive lexer, on generated rules.

use proptest::prelude::*;
use proptest::sample::select;
use regex_dfa_compiler::{ErrorKind, Haystack, Options};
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

/// Blanks, then keywords and near misses, then rules for names.
fn language() -> impl Strategy<Value = Vec<Rule>> {
    let word = prop::collection::vec(
        select(&["a", "b", "s", "K", "_", "é", "[0-2]", "abababab"][..]),
        1..5,
    );
    let shape = select(&["{}", "{}", "{}", "{}", "{} b", r"{}\b", "{}|ba", "(?m)^{}"][..]);
    let names = select(
        &[
            "[a-zA-Z_]+",
            r"\w+",
            "[a-z][a-z0-9]*",
            "[^ ]+",
            r"[a-z]+\b",
            "(?s:.)",
            r"[ab]+(_[ab]+)*",
        ][..],
    );
    let blanks = select(&[" ", " +", r"\s+", r"[ \n]{1,2}", " +a?", "( |\n )+"][..]);
    let words = prop::collection::vec((word, shape, prop::bool::weighted(0.1)), 4..14);
    (blanks, words, any::<bool>(), prop::collection::vec(names, 0..3)).prop_map(
        |(blanks, words, folds, names)| {
            let words = words.into_iter().map(|(word, shape, is_odd)| {
                ["", "(?i)"][usize::from(folds != is_odd)].to_owned()
                    + &shape.replace("{}", &word.concat())
            });
            let names = names.into_iter().map(str::to_owned);
            [blanks.to_owned()]
                .into_iter()
                .chain(words)
                .chain(names)
                .map(|rule| (rule, None))
                .collect()
        },
    )
}

#[test]
fn keywords_fold_into_the_names() {
    let words = (0..500)
        .map(|number| format!("(?i)s{}k", (number * 7919_u32).to_string().replace('1', "x")));
    let rules = Vec::from_iter(words.chain([r"[a-zA-Z]\w*".to_owned()]).map(|rule| (rule, None)));
    let code = compile(&rules, Haystack::Str, &Options::default()).unwrap().code(true).unwrap();
    assert_eq!(code.keywords.map(|keywords| keywords.count), Some(500));
    assert!(code.code.blocks.len() < 5);
    assert_tokens(&rules, Haystack::Str, &["S0k ſ0k s0\u{212A}", "s79X9K s79x9kk"]);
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
