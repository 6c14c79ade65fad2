//! A lexer's table and code beside a naive lexer, on generated rules.

use proptest::prelude::*;
use proptest::sample::select;
use regex_dfa_compiler::{ErrorKind, Haystack, Options};
use regex_dfa_tests::generate::{self, Sampler, suits};
use regex_dfa_tests::lex::{Naive, Rule, assert_tokens, compile, greedy};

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
    fn lookahead_that_overlaps_its_token_is_split_last(
        rules in rules(generate::pattern_of(select(&["a", "b", "a+", "[ab]"][..]))),
        seed: u64,
    ) {
        check(rules, Haystack::Str, seed);
    }
}
