//! A crate of generated lexers, enums and patterns, which must give no warning from rustc or clippy.

use std::fmt::Write;
use std::path::Path;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use regex_dfa_compiler::targets::{from_match, search, whole};
use regex_dfa_compiler::{Haystack, Options, Pattern};
use regex_dfa_tests::{generate, lex, scratch};

/// Shapes that the generator seldom makes: code that leaves everything to the table, or nothing.
const RULES: [&[&str]; 5] = [
    &["if|in|for|while", r"\w+"],
    &["é"],
    &["(?i)select", "[a-zA-Z]+"],
    &[r"\d+\.\d+", "[0-9]+"],
    &["(?s:.)+"],
];

/// Each item is expanded for a hosted target or a small one, and for each goal, in turn.
fn source() -> Result<String, std::fmt::Error> {
    let (runner, strategy) =
        (&mut TestRunner::deterministic(), generate::text_pattern().prop_map(lex::greedy));
    let mut pattern = || strategy.new_tree(runner).unwrap().current();
    let (mut out, options) =
        (String::new(), &Options { max_states: Some(100), ..Options::default() });
    let fixed =
        RULES.map(|rules| Vec::from_iter(rules.iter().map(|&rule| (rule.to_owned(), None))));
    let generated =
        Vec::from_iter((0..400).map(|number| {
            vec![(pattern(), (number % 4 == 0).then(&mut pattern)), (pattern(), None)]
        }));
    let lexers = fixed.iter().flat_map(|rules| [rules; 4]).chain(
        generated.iter().filter(|rules| lex::compile(rules, Haystack::Str, options).is_ok()),
    );
    let kind = |number: usize| (["speed", "size"][number % 2], number % 4 >= 2);
    for (number, rules) in lexers.take(100).enumerate() {
        let (goal, is_small) = kind(number);
        let derive =
            if is_small { "regex_dfa_macro::BareMetal64Lex" } else { "regex_dfa_runtime::Lex" };
        writeln!(
            out,
            "#[derive({derive})] #[lex(optimize = {goal})] pub enum Lexer{number}<'a> {{"
        )?;
        for (index, (head, tail)) in rules.iter().enumerate() {
            let tail =
                tail.as_ref().map(|tail| format!(", followed_by = {tail:?}")).unwrap_or_default();
            writeln!(out, "    #[regex({head:?}{tail})] {},", ["Text(&'a str)", "Plain"][index])?;
        }
        writeln!(out, "}}")?;
        if number % 4 == 0 {
            let (first, callback) =
                (&rules[0].0, ["", ", |lex| lex.span().len() > 1"][number / 4 % 2]);
            writeln!(
                out,
                "#[derive(regex_dfa_logos::Logos)] #[logos(crate = regex_dfa_logos)] pub enum Logos{number} {{ #[regex({first:?}{callback})] One }}"
            )?;
        }
    }
    for number in 0..70 {
        let ((goal, is_small), text) = (kind(number), pattern());
        let (target, parsed) =
            (if is_small { "bare_metal_64" } else { "hosted" }, Pattern::new(&text));
        let arguments = format!("[::regex_dfa_runtime] {text:?}, optimize = {goal}");
        if whole::compile(&parsed, options).is_ok() {
            writeln!(
                out,
                "pub static DFA_{number}: regex_dfa_runtime::Dfa = regex_dfa_macro::{target}!(dfa {arguments});"
            )?;
        }
        if search::compile(&parsed, Haystack::Str, options).is_ok() {
            writeln!(
                out,
                "#[must_use] pub fn search_{number}(text: &str) -> bool {{ regex_dfa_macro::{target}!(regex {arguments}).is_match(text) }}"
            )?;
        }
        let field = format!("(?<field>{text})");
        if from_match::compile(&[Pattern::new(&field)], &[String::new()], options).is_ok() {
            let derive = if is_small {
                "regex_dfa_macro::BareMetal64FromMatch"
            } else {
                "regex_dfa_runtime::FromMatch"
            };
            writeln!(
                out,
                "#[derive({derive})] #[pattern(optimize = {goal})] pub enum Parsed{number} {{ #[pattern({field:?})] One {{ field: u8 }} }}"
            )?;
        }
    }
    Ok(out)
}

#[test]
fn no_expansion_warns() {
    let source = source().unwrap();
    assert!(source.matches("regex_dfa_").count() > 300);
    let output = scratch::cargo(
        &Path::new(env!("CARGO_TARGET_TMPDIR")).join("warnings"),
        ("lib.rs", &source),
        (&["regex-dfa-runtime", "regex-dfa-macro", "regex-dfa-logos"], ""),
        &["clippy", "--", "-Dwarnings", "-Dclippy::pedantic"],
    );
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
