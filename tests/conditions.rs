//! `and` and `not`, beside the oracle's answers for each part.

use std::cmp::Reverse;
use std::ops::Range;

use proptest::prelude::*;
use proptest::sample::select;
use regex_dfa_compiler::targets::lex::{self, LexerSpec};
use regex_dfa_compiler::targets::whole::Whole;
use regex_dfa_compiler::{ErrorKind, Haystack, Options, Pattern, Role};
use regex_dfa_runtime::{Dfa, Lex, Status, dfa};
use regex_dfa_tests::generate::{self, Sampler};
use regex_dfa_tests::lex::{Forms, greedy};
use regex_dfa_tests::oracle::Oracle;
use regex_dfa_tests::whole::{self, assert_longest};

/// A rule's pattern, and then its others.
type Parts = Vec<(Role, String)>;

fn small_pattern() -> BoxedStrategy<String> {
    generate::pattern_of(select(&["a", "b", "[ab]*", ".", "é", "(?s:.)*", r"\b", "$", "-"][..]))
}

fn parts(pattern: BoxedStrategy<String>, lookahead: f64) -> impl Strategy<Value = Parts> {
    let condition =
        (select(&[Role::And, Role::Not, Role::Not][..]), pattern.clone(), any::<bool>());
    let condition = condition.prop_map(|(role, text, is_anywhere)| {
        (role, if is_anywhere { format!("(?s:.)*(?:{text})(?s:.)*") } else { text })
    });
    let plain = pattern.prop_map(greedy);
    (plain.clone(), (0.0..1.0, plain), prop::collection::vec(condition, 1..3)).prop_map(
        move |(own, (draw, tail), conditions)| {
            let tail = (draw < lookahead).then_some((Role::Lookahead, tail));
            [(Role::Rule, own)].into_iter().chain(tail).chain(conditions).collect()
        },
    )
}

fn patterns(parts: &[(Role, String)]) -> Vec<Pattern> {
    parts.iter().map(|(role, text)| Pattern::new(text).in_role(*role)).collect()
}

fn inputs(parts: &[(Role, String)], seed: u64, longest: usize) -> Vec<Vec<u8>> {
    let all = parts.iter().flat_map(|part| Sampler::new(&part.1, seed).inputs());
    all.filter(|input| input.len() <= longest).collect()
}

/// The oracles of one rule.
struct Combined(Vec<(Role, Oracle)>);

impl Combined {
    fn new(parts: &Parts) -> Self {
        Self(parts.iter().map(|(role, text)| (*role, Oracle::longest(text).unwrap())).collect())
    }

    fn matches(&self, input: &[u8], span: Range<usize>) -> bool {
        let mut parts = self.0.iter().filter(|part| part.0 != Role::Lookahead);
        parts.all(|(role, oracle)| {
            oracle.matches_exactly(input, span.clone()) != (*role == Role::Not)
        })
    }

    /// Where its trailing context ends, if that starts at `split`.
    fn end_from(&self, input: &[u8], split: usize) -> Option<usize> {
        self.0
            .iter()
            .find(|part| part.0 == Role::Lookahead)
            .map_or(Some(split), |tail| tail.1.end_from(input, split))
    }
}

fn check_whole(parts: &Parts, seed: u64) {
    let (options, oracle) =
        (Options { max_states: Some(2000), ..Options::default() }, Combined::new(parts));
    let tables = match Whole::with_conditions(&patterns(parts), &options) {
        Ok(whole) => Some(whole::styled_tables(&whole)),
        Err(error) if error.kind == ErrorKind::Rule => None,
        Err(error) => return assert_eq!(error.kind, ErrorKind::States, "{error}"),
    };
    for input in inputs(parts, seed, 40) {
        let prefix = (0..=input.len()).rfind(|&end| oracle.matches(&input, 0..end));
        match &tables {
            Some(tables) => assert_longest(tables, &input, prefix),
            None => assert_ne!(
                prefix,
                Some(input.len()),
                "refused, but matches b\"{}\"",
                input.escape_ascii()
            ),
        }
    }
}

fn check_lexer(mut rules: Vec<Parts>, seed: u64) {
    let (inputs, options) = (
        inputs(&rules.concat(), seed, 12),
        Options { max_states: Some(2000), ..Options::default() },
    );
    let token = |oracles: &[Combined], input: &[u8], at: usize| {
        let splits = oracles.iter().enumerate().flat_map(|(rule, oracle)| {
            (at + 1..=input.len()).map(move |split| (rule, oracle, split))
        });
        let matches = splits.filter(|(_, oracle, split)| oracle.matches(input, at..*split));
        let (_, rule, split) = matches
            .filter_map(|(rule, oracle, split)| {
                Some((oracle.end_from(input, split)?, Reverse(rule), split))
            })
            .max()?;
        Some((rule.0, split))
    };
    let mut oracles = Vec::from_iter(rules.iter().map(Combined::new));
    let lexer = loop {
        let names = Vec::from_iter((0..rules.len()).map(|rule| format!("rule {rule}")));
        let all = patterns(&rules.concat());
        let spec = LexerSpec::new(&all, &names, Haystack::Bytes);
        let message = match lex::LexerAutomata::new(spec, &options) {
            Ok(lexer) => break lexer,
            Err(error) if error.kind == ErrorKind::States => return,
            Err(error) => error.to_string(),
        };
        let refused =
            names.iter().position(|name| message.starts_with(&format!("{name} "))).expect(&message);
        if !message.contains("empty") {
            assert!(
                inputs
                    .iter()
                    .all(|input| token(&oracles, input, 0).is_none_or(|token| token.0 != refused)),
                "{message}"
            );
        }
        rules.remove(refused);
        oracles.remove(refused);
    };
    let forms = Forms::new(&lexer, rules.len(), Haystack::Bytes);
    for input in &inputs {
        forms.assert_tokens(input, &|at| token(&oracles, input, at));
    }
}

proptest! {
    #![proptest_config(generate::config(80))]

    #[test]
    fn a_product_agrees_with_its_parts(parts in parts(generate::pattern(), 0.0), seed: u64) {
        check_whole(&parts, seed);
    }

    #[test]
    fn so_does_one_whose_parts_overlap(parts in parts(small_pattern(), 0.0), seed: u64) {
        check_whole(&parts, seed);
    }

    #[test]
    fn a_lexer_of_products_does_too(rules in prop::collection::vec(parts(small_pattern(), 0.3), 1..4), seed: u64) {
        check_lexer(rules, seed);
    }
}

#[test]
fn a_product_is_an_ordinary_minimal_dfa() {
    const CODE: Dfa = dfa!("[a-z0-9]{3}", and = ".*[0-9].*", not = "x.*", max_bytes = 400);
    const { assert!(CODE.const_matches(b"a1b") && !CODE.const_matches(b"abc")) };
    assert_eq!(CODE.state_count(), 6);
    assert_eq!(CODE.stream().feed("x"), Status::Dead);
    assert_eq!(dfa!("(a|b)*", not = ".*abb.*", optimize = size).longest_prefix("babba"), Some(3));
}

#[test]
fn not_lets_in_no_invalid_utf8() {
    let text = dfa!("(?s).*", not = "a");
    assert!(text.matches("é") && !text.matches(b"\xFF") && !text.matches(b"\xC3"));
    let text = dfa!("(?s).*", not = br"\xFF");
    assert!(text.matches("é") && !text.matches(b"\xFE"));
}

#[test]
fn a_comment_ends_at_its_first_close() {
    #[derive(Debug, PartialEq, Lex)]
    enum Token<'a> {
        #[regex(r"(?s)/\*.*\*/", not = r"(?s)/\*.*\*/.+")]
        Comment(&'a str),
        #[regex("[a-z]+", not = "x+", followed_by = "/")]
        Name(&'a str),
    }
    let tokens = [Token::Comment("/* é */"), Token::Name("xy"), Token::Comment("/**/")];
    assert!(Token::lexer("/* é */xy/**/").eq(tokens.map(Ok)));
    assert!(Token::lexer("xx/**/").next().unwrap().is_err());
}
