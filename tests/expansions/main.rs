//! Generated calls of each macro, built by rustc and run beside the oracle.
//!
//! Each test writes a program that opens with `answers.rs`, and prints one line for each call and input.

use std::fmt::Debug;
use std::path::Path;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use regex_dfa_compiler::targets::{from_match, search, whole};
use regex_dfa_compiler::{Haystack, Optimize, Options, Pattern, Target};
use regex_dfa_tests::generate::{self, Sampler, suits};
use regex_dfa_tests::oracle::{Oracle, Variants};
use regex_dfa_tests::{families, lex, scratch};

/// The calls of each macro, unless `PROPTEST_CASES` says otherwise.
const CALLS: u32 = 200;
/// Larger tables take the unoptimised macro long to build.
const MAX_TABLE: usize = 12_000;

/// One call of a macro, as it is being drawn.
struct Call<'a> {
    runner: &'a mut TestRunner,
    options: Options,
    haystack: Haystack,
}

/// A block that prints the answers of one call, and each input with the line that is right for it.
struct Case {
    code: String,
    lines: Vec<(Vec<u8>, String)>,
}

impl<'a> Call<'a> {
    /// The `number`th call. The target, the options and the haystack repeat with periods of 5, 7 and 3.
    fn new(runner: &'a mut TestRunner, number: usize) -> Self {
        let target = if number % 5 == 4 { Target::BareMetal64 } else { Target::Hosted };
        let usual = Options { target, ..Options::default() };
        let options = match number % 7 {
            0 | 1 => usual,
            2 | 3 => Options { optimize: Some(Optimize::Speed), ..usual },
            4 => Options { optimize: Some(Optimize::Size), ..usual },
            5 => Options { max_states: Some(300), ..usual },
            _ => Options { max_bytes: Some(600), ..usual },
        };
        let haystack = if number % 3 == 2 { Haystack::Bytes } else { Haystack::Str };
        Self { runner, options, haystack }
    }

    fn draw<S: Strategy>(&mut self, strategy: S) -> S::Value {
        strategy.new_tree(self.runner).unwrap().current()
    }

    /// A pattern that suits the haystack.
    fn pattern(&mut self) -> String {
        let any = match self.haystack {
            Haystack::Str => generate::text_pattern(),
            Haystack::Bytes => generate::pattern(),
        };
        let list = (families::words(), families::frame())
            .prop_map(|(words, (before, after))| format!("{before}({}){after}", words.join("|")));
        self.draw(prop_oneof![
            8 => any,
            4 => families::pattern_with_a_cut(),
            2 => families::records(),
            1 => families::fixed_shape(),
            1 => list,
        ])
    }

    /// From one to three patterns.
    fn patterns(&mut self) -> Vec<String> {
        (0..self.draw(1..4)).map(|_| self.pattern()).collect()
    }

    /// Inputs in and near the languages of `texts`, each shorter than `len`.
    fn inputs<'t>(
        &mut self,
        texts: impl IntoIterator<Item = &'t String>,
        len: usize,
    ) -> Vec<Vec<u8>> {
        let any = Vec::from_iter(texts.into_iter().map(|text| format!("(?:{text})"))).join("|");
        let mut inputs = Sampler::new(&any, self.draw(0..u64::MAX)).inputs();
        inputs.retain(|input| input.len() < len && suits(input, self.haystack));
        inputs.push(inputs.join(&b' ').into_iter().take(len).collect());
        inputs.retain(|input| suits(input, self.haystack));
        inputs
    }

    /// The options as a user writes them, each with a comma after it.
    fn written_options(&self) -> String {
        match self.options {
            Options { optimize: Some(Optimize::Speed), .. } => "optimize = speed,".to_owned(),
            Options { optimize: Some(Optimize::Size), .. } => "optimize = size,".to_owned(),
            Options { max_states: Some(most), .. } => format!("max_states = {most},"),
            Options { max_bytes: Some(most), .. } => format!("max_bytes = {most},"),
            _ => String::new(),
        }
    }

    /// A call of the macro at `path` in the runtime. For a small target, which this one is not, it calls the
    /// procedural macro behind that.
    fn invocation(&self, path: &str, patterns: impl Debug) -> String {
        let arguments = format!("{patterns:?}, {}", self.written_options());
        match self.options.target {
            Target::Hosted => format!("regex_dfa_runtime::{path}!({arguments})"),
            _ => {
                let name = path.replace("::", "_");
                format!("regex_dfa_macro::bare_metal_64!({name} [::regex_dfa_runtime] {arguments})")
            }
        }
    }

    /// The attribute that derives `name`.
    fn derive(&self, name: &str) -> String {
        match self.options.target {
            Target::Hosted => format!("#[derive(regex_dfa_runtime::{name})]"),
            _ => format!("#[derive(regex_dfa_macro::BareMetal64{name})]"),
        }
    }

    /// `for_bytes` if the haystack is bytes, and else nothing.
    fn if_bytes(&self, for_bytes: &'static str) -> &'static str {
        if self.haystack == Haystack::Bytes { for_bytes } else { "" }
    }

    /// An array of `inputs`, as literals of the haystack's type.
    fn array(&self, inputs: &[Vec<u8>]) -> String {
        let literals = inputs.iter().map(|input| match self.haystack {
            Haystack::Str => format!("{:?}", String::from_utf8_lossy(input)),
            Haystack::Bytes => format!("b\"{}\" as &[u8]", input.escape_ascii()),
        });
        format!("[{}]", Vec::from_iter(literals).join(", "))
    }
}

impl Case {
    fn new<T: Debug>(code: String, inputs: Vec<Vec<u8>>, answer: impl Fn(&[u8]) -> T) -> Self {
        let line = |input: Vec<u8>| {
            let line = format!("{:?}", answer(&input));
            (input, line)
        };
        Self { code, lines: inputs.into_iter().map(line).collect() }
    }
}

/// Builds and runs the program `name`, of the cases that `draw` gives. That may refuse a call and draw again.
fn check(name: &str, draw: fn(&mut Call) -> Option<Case>) {
    let config = generate::config(CALLS);
    let (count, runner) = (config.cases as usize, &mut TestRunner::new(config));
    let cases = Vec::from_iter((0..count).map(|number| {
        let call = &mut Call::new(runner, number);
        (0..1000).find_map(|_| draw(call)).expect("the compiler takes some pattern")
    }));

    let mut source = format!("#![allow(unused)]\n{}", include_str!("answers.rs"));
    for (number, case) in cases.iter().enumerate() {
        source += &format!("fn case_{number}() {{ {} }}\n", case.code);
    }
    let calls = String::from_iter((0..count).map(|number| format!("case_{number}(); ")));
    source += &format!("fn main() {{ {calls}}}\n");
    let output = scratch::cargo(
        &Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("expansions-of-{name}")),
        ("main.rs", &source),
        (&["regex-dfa-runtime", "regex-dfa-macro", "regex-dfa-logos"], ""),
        &["run", "--features=regex-dfa-runtime/alloc"],
    );

    let (printed, errors) =
        (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    let mut printed = printed.lines();
    for Case { code, lines } in &cases {
        for (input, line) in lines {
            let input = input.escape_ascii();
            assert_eq!(printed.next(), Some(&**line), "on b\"{input}\" in {code}\n{errors}");
        }
    }
    assert!(output.status.success() && printed.next().is_none(), "{errors}");
}

fn parsed(texts: &[String]) -> Vec<Pattern> {
    texts.iter().map(|text| Pattern::new(text)).collect()
}

#[test]
fn dfa_and_its_stream() {
    check("dfa", |call| {
        call.haystack = Haystack::Bytes;
        let text = call.pattern();
        let compiled = whole::compile(&Pattern::new(&text), &call.options).ok();
        compiled.filter(|compiled| compiled.cost.table <= MAX_TABLE)?;
        let (oracle, inputs) = (Oracle::longest(&text)?, call.inputs([&text], 400));
        let code = format!("dfa({}, &{});", call.invocation("dfa", &text), call.array(&inputs));
        Some(Case::new(code, inputs, |input| {
            let prefix = oracle.end_from(input, 0);
            (prefix == Some(input.len()), prefix == Some(input.len()), prefix)
        }))
    });
}

/// A call of the `regex!` in `module`, whose answers `function` prints.
fn search_case(call: &mut Call, module: &str, function: &str) -> Option<Case> {
    let text = call.pattern();
    let compiled = search::compile(&Pattern::new(&text), call.haystack, &call.options).ok();
    compiled.filter(|compiled| compiled.cost().table <= MAX_TABLE)?;
    let (oracle, inputs) = (Oracle::first(&text, call.haystack)?, call.inputs([&text], 400));
    let regex = call.invocation(&format!("{module}{}regex", call.if_bytes("bytes::")), &text);
    Some(Case::new(format!("{function}({regex}, &{});", call.array(&inputs)), inputs, |input| {
        let groups = oracle.all_groups(input);
        let spans = Vec::from_iter(groups.iter().filter_map(|groups| groups[0].clone()));
        (!spans.is_empty(), spans.first().cloned(), spans, groups)
    }))
}

#[test]
fn regex() {
    check("regex", |call| search_case(call, "", "regex"));
}

#[test]
fn compat() {
    check("compat", |call| search_case(call, "compat::", "compat"));
}

#[test]
fn regex_set() {
    check("regex-set", |call| {
        let (texts, haystack) = (call.patterns(), call.haystack);
        let compiled = search::compile_set(&parsed(&texts), haystack, &call.options).ok();
        compiled.filter(|compiled| compiled.cost().table <= MAX_TABLE)?;
        let each: Vec<_> =
            texts.iter().map(|text| Oracle::first(text, haystack)).collect::<Option<_>>()?;
        let (joined, inputs) = (Oracle::first_of(&texts, haystack)?, call.inputs(&texts, 200));
        let set = call.invocation(&format!("{}regex_set", call.if_bytes("bytes::")), &texts);
        Some(Case::new(format!("set({set}, &{});", call.array(&inputs)), inputs, |input| {
            let occurring =
                Vec::from_iter((0..each.len()).filter(|&rule| each[rule].occurs(input)));
            let spans = Vec::from_iter(
                joined.all_groups(input).iter().filter_map(|groups| groups[0].clone()),
            );
            let rule = spans.first().and_then(|first| {
                each.iter().position(|oracle| oracle.end_from(input, first.start).is_some())
            });
            (!spans.is_empty(), occurring, rule, spans)
        }))
    });
}

#[test]
fn from_match() {
    check("from-match", |call| {
        call.haystack = Haystack::Bytes;
        let mut texts = call.patterns();
        // A variant with a field gives the enum's lifetime a use.
        texts[0] = format!("({})", texts[0]);
        let patterns = parsed(&texts);
        let compiled = from_match::compile(&patterns, &texts, &call.options).ok();
        compiled.filter(|compiled| compiled.cost.table <= MAX_TABLE)?;
        let counts = Vec::from_iter(patterns.iter().map(|pattern| pattern.groups().unwrap().len()));
        let (mut variants, mut arms) = (String::new(), String::new());
        for (rule, (text, &count)) in texts.iter().zip(&counts).enumerate() {
            let fields = String::from_iter((0..count).map(|group| format!("group_{group}, ")));
            variants +=
                &format!("#[pattern({text:?})] V{rule}({}), ", "Option<&'a [u8]>, ".repeat(count));
            arms += &format!("Value::V{rule}({fields}) => ({rule}, vec![{fields}]), ");
        }
        let options = call.written_options();
        let attribute = if options.is_empty() { options } else { format!("#[pattern({options})]") };
        let (oracle, inputs) = (Variants::new(&texts)?, call.inputs(&texts, 400));
        let code = format!(
            "{} {attribute} enum Value<'a> {{ {variants} }} from_match(|value| match value {{ {arms} }}, &{});",
            call.derive("FromMatch"),
            call.array(&inputs)
        );
        Some(Case::new(code, inputs, |input| {
            let (rule, groups) = oracle.first(input, *counts.iter().max()?)?;
            Some((rule, groups[1..=counts[rule]].to_vec()))
        }))
    });
}

#[test]
fn lex() {
    check("lex", |call| {
        let rule = || generate::text_pattern().prop_map(lex::greedy);
        let others = prop::collection::vec((rule(), prop::option::weighted(0.2, rule())), 1..3);
        let rules = call.draw(prop_oneof![
            3 => (rule(), others).prop_map(|(skipped, others)| [vec![(skipped, None)], others].concat()),
            1 => families::language(),
        ]);
        let haystack = call.haystack;
        let compiled = lex::compile_as_derived(&rules, haystack, &call.options).ok();
        compiled.filter(|compiled| compiled.cost.table <= MAX_TABLE)?;
        let variants =
            String::from_iter(rules.iter().enumerate().skip(1).map(|(rule, (head, tail))| {
                let tail = tail
                    .as_ref()
                    .map(|tail| format!(", followed_by = {tail:?}"))
                    .unwrap_or_default();
                format!("#[regex({head:?}{tail})] V{rule} = {rule}, ")
            }));
        let texts = Vec::from_iter(
            rules.iter().map(|(head, tail)| head.clone() + tail.as_deref().unwrap_or("")),
        );
        let (naive, inputs) = (lex::Naive::new(&rules)?, call.inputs(&texts, 80));
        let code = format!(
            "{} #[lex(skip = {:?}, {}{})] enum Token {{ {variants} }} tokens!(Token, {});",
            call.derive("Lex"),
            rules[0].0,
            call.if_bytes("bytes, "),
            call.written_options(),
            call.array(&inputs)
        );
        Some(Case::new(code, inputs, |input| {
            let attempts =
                lex::run(haystack, input, &|at| at, &mut |at| Some(naive.token(input, at)));
            let ends = attempts.iter().skip(1).map(|next| next.0).chain([input.len()]);
            let tokens = attempts
                .iter()
                .zip(ends)
                .map(|(&(start, token), end)| (token.map(|token| token.0), start..end));
            Vec::from_iter(tokens.filter(|token| token.0 != Some(0)))
        }))
    });
}
