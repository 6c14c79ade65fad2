//! Builds one program of all of patterns.txt twice, with `regex!` and with the `regex` crate, and prints a
//! Markdown table of what each costs. It fails if their answers differ.
//!
//! `cargo run --bin program` takes the median of three rounds, and an argument gives another number.

mod project;

use std::collections::HashSet;
use std::path::Path;

use project::{Engine, Figures, Project};
use regex_dfa_tests::generate::Sampler;

/// The line on which each pattern gives its first answer.
const FIRST_LINE: &str = r#"203.0.113.7 - - [12/Mar/2024:09:15:02 +0000] "GET /index.html HTTP/1.1" 200 512 "-" "curl/8.5.0""#;

/// The sample lines: strings of each pattern's language, alone, damaged and amid other text.
fn sample_lines(patterns: &[&str]) -> Vec<String> {
    let mut lines = vec![FIRST_LINE.to_owned()];
    for pattern in patterns {
        let mut sampler = Sampler::new(pattern, 1);
        for stretch in [1, 3, 8, 20] {
            let member = sampler.member(stretch);
            let amid = [b"so, ", &member[..], b" and more"].concat();
            let drawn = [sampler.damaged(member.clone()), amid, member];
            let texts = drawn.into_iter().filter_map(|bytes| String::from_utf8(bytes).ok());
            lines.extend(texts.map(|text| text.replace('\n', "\t")));
        }
    }
    lines
}

/// Panics unless both programs gave the same answers, and each pattern matched some line.
fn compare(ours: &str, theirs: &str, patterns: &[&str], lines: &[String]) {
    // An answer starts with the numbers of its pattern and its line.
    let field =
        |answer: &str, index| answer.split(' ').nth(index).unwrap().parse::<usize>().unwrap();
    let [ours, theirs] = [ours, theirs].map(|answers| HashSet::<&str>::from_iter(answers.lines()));
    if let Some(answer) = ours.symmetric_difference(&theirs).min() {
        let (pattern, line) = (patterns[field(answer, 0)], &lines[field(answer, 1)]);
        let engine = if ours.contains(answer) { "`regex!`" } else { "`regex`" };
        panic!("the answers to {pattern} on {line:?} differ: only {engine} gives {answer}");
    }
    let matched = HashSet::<usize>::from_iter(ours.iter().map(|answer| field(answer, 0)));
    for (number, pattern) in patterns.iter().enumerate() {
        assert!(matched.contains(&number), "{pattern} matches no sample line");
    }
}

fn print(patterns: usize, rounds: &[[Figures; 2]]) {
    println!("| {patterns} patterns | Ours | `regex` |\n|---|--:|--:|");
    let row = |name: &str, unit: &str, figure: fn(&Figures) -> f64| {
        let [ours, theirs] = [0, 1].map(|engine| {
            let mut figures = Vec::from_iter(rounds.iter().map(|round| figure(&round[engine])));
            figures.sort_by(f64::total_cmp);
            figures[figures.len() / 2]
        });
        println!("| {name} | {ours:.2} {unit} | {theirs:.2} {unit} |");
    };
    row("`cargo check`", "s", |figures| figures.check.as_secs_f64());
    row("Dev build after an edit", "s", |figures| figures.edit.as_secs_f64());
    row("Release build", "s", |figures| figures.release.as_secs_f64());
    row("Stripped binary", "MB", |figures| figures.bytes as f64 / 1e6);
    row("Until each pattern has answered once", "ms", |figures| figures.start.as_secs_f64() * 1e3);
}

fn main() {
    let rounds = std::env::args().nth(1).map_or(Some(3), |rounds| rounds.parse().ok());
    let rounds: usize = rounds.filter(|&rounds| rounds > 0).expect("give a number of rounds");
    let is_pattern = |line: &&str| !line.is_empty() && !line.starts_with("# ");
    let patterns = Vec::from_iter(include_str!("patterns.txt").lines().filter(is_pattern));

    let benches = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = benches.join("target/program");
    let projects = [Engine::Ours, Engine::Regex]
        .map(|engine| Project::new(engine, &patterns, benches, &folder));
    let (lines, samples) = (sample_lines(&patterns), folder.join("samples.txt"));
    std::fs::write(&samples, lines.join("\n")).unwrap();

    let round = |number| {
        eprintln!("round {number} of {rounds}");
        let [(ours, our_answers), (theirs, their_answers)] =
            projects.each_ref().map(|project| project.measure(&samples));
        compare(&our_answers, &their_answers, &patterns, &lines);
        [ours, theirs]
    };
    print(patterns.len(), &Vec::from_iter((1..=rounds).map(round)));
}
