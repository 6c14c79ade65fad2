//! A crate of generated lexers, enums and patterns, which must give no warning from rustc or clippy.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use regex_dfa_compiler::targets::{from_match, search, whole};
use regex_dfa_compiler::{Haystack, Options, Pattern};
use regex_dfa_tests::{generate, lex};

/// Shapes that the generator seldom makes: code that leaves everything to the table, or nothing.
const RULES: [&[&str]; 4] =
    [&["é"], &["(?i)select", "[a-zA-Z]+"], &[r"\d+\.\d+", "[0-9]+"], &["(?s:.)+"]];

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
    }
    for number in 0..70 {
        let ((goal, is_small), text) = (kind(number), pattern());
        let (target, parsed) =
            (if is_small { "bare_metal_64" } else { "hosted" }, Pattern::new(&text));
        let arguments = format!("[::regex_dfa_runtime] {target} {text:?}, optimize = {goal}");
        if whole::compile(&parsed, options).is_ok() {
            writeln!(
                out,
                "pub static DFA_{number}: regex_dfa_runtime::Dfa = regex_dfa_macro::dfa!({arguments});"
            )?;
        }
        if search::compile(&parsed, Haystack::Str, options).is_ok() {
            writeln!(
                out,
                "#[must_use] pub fn search_{number}(text: &str) -> bool {{ regex_dfa_macro::regex!({arguments}).is_match(text) }}"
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
    let (root, source) = (env!("CARGO_MANIFEST_DIR"), source().unwrap());
    assert!(source.matches("regex_dfa_").count() > 300);
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("warnings");
    let dependencies = ["runtime", "macro"]
        .map(|name| format!("regex-dfa-{name}.path = '{root}/regex-dfa-{name}'\n"));
    let manifest = "[package]\nname = 'warnings'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n[workspace]\n[dependencies]\n";
    std::fs::create_dir_all(&directory).unwrap();
    std::fs::write(directory.join("Cargo.toml"), manifest.to_owned() + &dependencies.concat())
        .unwrap();
    std::fs::copy(Path::new(root).join("Cargo.lock"), directory.join("Cargo.lock")).unwrap();
    std::fs::write(directory.join("lib.rs"), source).unwrap();
    let output = Command::new(env!("CARGO"))
        .args(["clippy", "--quiet", "--offline", "--", "-Dwarnings", "-Dclippy::pedantic"])
        .current_dir(directory)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
