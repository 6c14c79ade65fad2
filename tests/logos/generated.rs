//! Generated rule sets, through both derives.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Output;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use regex_dfa_compiler::targets::lex::{LexerAutomata, LexerSpec, RuleOrder};
use regex_dfa_compiler::{Haystack, IgnoreCase, Options, Pattern};
use regex_dfa_tests::generate::{self, Sampler, suits};
use regex_dfa_tests::scratch;

/// No large class, which logos takes seconds over.
#[rustfmt::skip]
const LEAVES: &[&str] = &[
    "a", "a", "b", "b", "c", "ab", " ", "é", "è", "€", "😀", r"\n", ".", "[ab]", "[^a]", "[a-z]", "[а-я]", r"\s",
    "(?i:k)", "a$", r"b(?-u:\b)", "(?m:c$)",
];
const WORDS: &[&str] = &["a", "ab", "abc", "ba", "bb", "k", "cab", "é", "aé€", "a b", "a+"];

#[derive(Clone, Debug)]
struct Rule {
    text: String,
    is_token: bool,
    priority: Option<usize>,
    ignores_case: bool,
    is_skipped: bool,
}

impl Rule {
    fn pattern(&self) -> Pattern {
        let pattern = if self.is_token {
            Pattern::literal(self.text.as_bytes())
        } else {
            Pattern::new(&self.text)
        };
        if self.ignores_case { pattern.ignoring_case(IgnoreCase::All) } else { pattern }
    }

    fn attribute(&self) -> String {
        let (name, text) = (if self.is_token { "token" } else { "regex" }, &self.text);
        let priority =
            self.priority.map(|priority| format!(", priority = {priority}")).unwrap_or_default();
        let skip = if self.is_skipped { ", logos::skip" } else { "" };
        let case = if self.ignores_case { ", ignore(case)" } else { "" };
        format!("#[{name}({text:?}{skip}{priority}, allow_greedy = true{case})]")
    }
}

fn rule_set() -> impl Strategy<Value = Vec<Rule>> {
    let text = prop_oneof![
        select(WORDS).prop_map(|word| (word.to_owned(), true)),
        select(&["[a-z]+", r"\s+"][..]).prop_map(|text| (text.to_owned(), false)),
        (select(LEAVES), generate::pattern_of(select(LEAVES)))
            .prop_map(|(first, rest)| (format!("{first}{rest}"), false)),
    ];
    let flag = || prop::bool::weighted(0.2);
    let rule = (text, prop::option::weighted(0.4, 0..9_usize), flag(), flag()).prop_map(
        |((text, is_token), priority, ignores_case, is_skipped)| Rule {
            text,
            is_token,
            priority,
            ignores_case,
            is_skipped,
        },
    );
    prop::collection::vec(rule, 1..9)
}

/// Whether our compiler finds a tie in `rules`, unless they are too large.
fn has_tie(rules: &[Rule], haystack: Haystack) -> Option<bool> {
    let (patterns, names) =
        (Vec::from_iter(rules.iter().map(Rule::pattern)), vec![String::new(); rules.len()]);
    let priorities = Vec::from_iter(
        rules.iter().map(|rule| rule.priority.or(rule.is_token.then_some(2 * rule.text.len()))),
    );
    let spec = LexerSpec {
        order: RuleOrder::Priority(&priorities),
        ..LexerSpec::new(&patterns, &names, haystack)
    };
    match LexerAutomata::new(spec, &Options { max_states: Some(60), ..Options::default() }) {
        Ok(_) => Some(false),
        Err(error) => error.to_string().contains("same priority").then_some(true),
    }
}

/// The enum, on one line, in a module where `logos` is `krate`.
fn module(name: &str, krate: &str, rules: &[Rule], haystack: Haystack) -> String {
    let variants = String::from_iter(
        rules.iter().zip(0..).map(|(rule, number)| format!("{} V{number}, ", rule.attribute())),
    );
    let is_text = haystack == Haystack::Str;
    format!(
        "mod {name} {{ use ::{krate} as logos; #[derive(Debug, logos::Logos)] #[logos(crate = logos, utf8 = {is_text})] pub enum T {{ {variants} }} }}\n"
    )
}

fn cargo(name: &str, source: &str, arguments: &[&str]) -> Output {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    scratch::cargo(
        &directory,
        ("main.rs", source),
        (&["regex-dfa-logos"], "logos = '0.16'"),
        arguments,
    )
}

#[test]
fn both_give_the_same_tokens_spans_and_ties() {
    let config = generate::config(100);
    let (cases, runner, strategy) = (config.cases, &mut TestRunner::new(config), rule_set());
    let (mut modules, mut checks, mut ties) = (String::new(), String::new(), String::new());
    for number in 0..cases {
        let (rules, haystack) = (
            strategy.new_tree(runner).unwrap().current(),
            [Haystack::Str, Haystack::Bytes][number as usize % 2],
        );
        match has_tie(&rules, haystack) {
            None => continue,
            Some(true) => ties += &module(&format!("tie{number}"), "logos", &rules, haystack),
            Some(false) => {
                modules += &module(&format!("theirs{number}"), "logos", &rules, haystack);
                modules += &module(&format!("ours{number}"), "regex_dfa_logos", &rules, haystack);
                let inputs = rules
                    .iter()
                    .flat_map(|rule| Sampler::new(rule.pattern().text(), number.into()).inputs());
                let mut inputs = Vec::from_iter(
                    inputs.filter(|input| input.len() < 200 && suits(input, haystack)),
                );
                inputs.push(inputs.concat());
                let inputs = String::from_iter(
                    inputs.iter().map(|input| format!("&b\"{}\"[..],", input.escape_ascii())),
                );
                let read = if haystack == Haystack::Str {
                    "str::from_utf8(input).unwrap()"
                } else {
                    "input"
                };
                let run = |krate, module| {
                    format!(
                        "format!(\"{{:?}}\", Vec::from_iter({krate}::Lexer::<{module}{number}::T>::new({read}).spanned()))"
                    )
                };
                let (ours, theirs) = (run("regex_dfa_logos", "ours"), run("logos", "theirs"));
                checks += &format!(
                    "for input in [{inputs}] {{ assert_eq!({ours}, {theirs}, \"set {number} on {{}}\", input.escape_ascii()); }}\n"
                );
            }
        }
    }
    assert!(checks.lines().count() > 30 && ties.lines().count() > 10);
    let output = cargo(
        "logos-tokens",
        &format!("#![allow(warnings)]\n{modules}fn main() {{\n{checks}}}"),
        &["run"],
    );
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let output =
        cargo("logos-ties", &format!("{ties}fn main() {{}}"), &["build", "--message-format=short"]);
    let errors = String::from_utf8_lossy(&output.stderr);
    let lines = errors
        .lines()
        .filter(|line| line.contains("simultaneously"))
        .filter_map(|line| line.split(':').nth(1)?.parse().ok());
    assert_eq!(
        BTreeSet::from_iter(lines),
        BTreeSet::from_iter(1..=ties.lines().count()),
        "{errors}"
    );
}
