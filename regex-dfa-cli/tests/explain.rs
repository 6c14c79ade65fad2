//! The tool's output. `INSTA_UPDATE=always` rewrites the snapshots.

use std::process::{Command, Stdio};

use insta::assert_snapshot;
use serde_json::{Value, json};

const ABB: &str = "(a|b)*abb";
/// A quote, a backslash, an escape character, and what HTML or Markdown would read.
const AWKWARD: &str = "\"\\\\\x1B&lt;[<`|\\]]";

fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_regex-dfa"));
    command.arg("explain").args(args);
    command
}

fn explain(args: &[&str]) -> String {
    let output = command(args).output().unwrap();
    assert!(output.status.success(), "{}", output.stderr.escape_ascii());
    String::from_utf8(output.stdout).unwrap()
}

fn refusal(args: &[&str]) -> String {
    let output = command(args).output().unwrap();
    assert!(!output.status.success() && output.stdout.is_empty());
    String::from_utf8(output.stderr).unwrap()
}

fn json(args: &[&str]) -> Value {
    serde_json::from_str(&explain(&[args, &["--format", "json"]].concat())).unwrap()
}

#[test]
fn text_shows_each_step() {
    assert_snapshot!("direct", explain(&[ABB, "--trace", "abbx"]));
    assert_snapshot!("thompson", explain(&[ABB, "--via", "thompson", "--trace", "ab"]));
    assert_snapshot!("assertions", explain(&[r"-?\d+\b", "--trace", "-٣"]));
    assert_snapshot!("no_match", explain(&["a^b", "--trace", "a"]));
    assert_snapshot!("lexer", explain(&["if", "[a-z]+", "--trace", "if"]));
    assert_snapshot!("search", explain(&["([a-z]+)ing", "--search", "--trace", "a thing"]));
}

#[test]
fn each_picture_is_drawn() {
    for graph in ["tree", "followpos", "nfa", "dfa", "minimal"] {
        let both = ["dot", "mermaid"]
            .map(|format| explain(&["[0-9a-f]*a", "--graph", graph, "--format", format]));
        assert_snapshot!(graph, both.join("\n"));
    }
}

#[test]
fn json_has_followpos_and_the_counts() {
    let report = json(&[ABB]);
    assert_eq!(
        report["followpos"],
        json!({"1": [1, 2, 3], "2": [1, 2, 3], "3": [4], "4": [5], "5": [6], "6": []})
    );
    assert_eq!(report["states"], json!({"direct": 4, "subset": 5, "minimal": 4}));
    assert_eq!(json(&[ABB, "--via", "thompson"])["minimal"][0]["merges"], json!(["A", "C"]));
    assert_eq!(
        json(&[ABB, "--trace", "ax"])["trace"]["outcome"],
        json!({"dead": {"start": 1, "end": 2}})
    );
}

#[test]
fn the_sizes_are_the_macros() {
    let tables = &json(&[r"\w+=[0-9]+"])["tables"];
    assert_eq!(
        tables["size"]["bytes"],
        regex_dfa_runtime::dfa!(r"\w+=[0-9]+", optimize = size).table_bytes()
    );
    assert_eq!(tables["speed"]["bytes"], regex_dfa_runtime::dfa!(r"\w+=[0-9]+").table_bytes());
}

#[test]
fn a_search_names_its_engine() {
    let engine = |pattern: &str| json(&[pattern, "--search"])["tables"]["speed"]["engine"].clone();
    assert_eq!(
        [engine("a.b"), engine("a.{20}b"), engine("[ab]*a[ab]{30}")],
        ["dfa", "parallel", "parallel"]
    );
    assert_eq!(
        engine(&Vec::from_iter((0..1000).map(|number| format!("w{number}"))).join("|")),
        "trie"
    );
}

#[test]
fn the_sizes_of_a_search_are_the_macros() {
    use regex_dfa_runtime::regex;
    let tables = &json(&["[ab]*a[ab]{8}", "--search"])["tables"];
    let by_macro = [
        ("size", regex!("[ab]*a[ab]{8}", optimize = size).table_bytes()),
        ("balanced", regex!("[ab]*a[ab]{8}").table_bytes()),
        ("speed", regex!("[ab]*a[ab]{8}", optimize = speed).table_bytes()),
    ];
    for (goal, bytes) in by_macro {
        assert_eq!(tables[goal]["bytes"], bytes, "{goal}");
    }
    assert_eq!([&tables["balanced"]["engine"], &tables["speed"]["engine"]], ["parallel", "dfa"]);
}

#[test]
fn only_a_hosted_search_has_a_balanced_default() {
    let has_balanced = |args: &[&str]| json(args)["tables"].get("balanced").is_some();
    assert!(has_balanced(&["a+", "--search"]) && has_balanced(&["a+", "b", "--set"]));
    assert!(has_balanced(&["a+", "--search", "--optimize", "size"]));
    assert!(!has_balanced(&["a+", "--search", "--bare-metal"]));
    assert!(!has_balanced(&["a+"]) && !has_balanced(&["a+", "b"]));
}

#[test]
fn a_budget_applies_to_the_goal_in_force() {
    let fits = |more: &[&str]| {
        let report = json(&[&["[a-z]+ing", "--search", "--max-bytes", "300"], more].concat());
        ["balanced", "speed"].map(|goal| report["tables"][goal]["bytes"].as_u64().unwrap() <= 300)
    };
    assert_eq!(fits(&[]), [true, true]);
    assert_eq!(fits(&["--optimize", "speed"]), [false, true]);
    assert_eq!(fits(&["--optimize", "size"]), [false, false]);
}

#[test]
fn each_engine_of_the_default_is_described() {
    let words = Vec::from_iter((0..1000).map(|number| format!("w{number}"))).join("|");
    for (args, line) in [
        (&["Sherlock"][..], "find: a comparison with the literal"),
        (&["Sherlock"], "candidates: compared with the literal"),
        (&["Sherlock [A-Z]"], "find: an anchored DFA, tried at each byte"),
        (&["^a+"], "find: one DFA"),
        (&["a+$"], "find: a reverse DFA"),
        (&["[a-z]+ing"], "find: a forward DFA"),
        (&["[a-z]+ing"], "candidates: confirmed by an anchored DFA"),
        (&["[0-9]+"], "candidates: a match is a run"),
        (&["id=[0-9]{1,1000}"], "without the bounds of long counts"),
        (&["[ab]*a[ab]{30}"], "positions as bits"),
        (&[&words], "find: a trie"),
        (&[&words], "candidates: confirmed by the engine itself"),
        (&["(a+)"], "captures: each group is the whole match"),
        (&["(a+)b"], "captures: a tagged DFA"),
        (&["([ab]*)a[ab]{30}"], "captures: one path through"),
        (&["[ab]*a[ab]{30}", "c"], "matches: the same engine"),
    ] {
        let report = json(&[args, &["--search"]].concat());
        let kernels = report["tables"]["balanced"]["kernels"].to_string();
        assert!(kernels.contains(line), "{kernels} lacks `{line}`");
    }
}

#[test]
fn a_traced_search_finds_no_match_inside_a_character() {
    let report = json(&[r"(?-u:\B)", "--search", "--trace", "aé"]);
    assert_eq!(report["trace"]["outcome"], json!({"found": {"start": 3, "end": 3}}));
}

#[test]
fn a_set_shows_both_its_engines() {
    assert_snapshot!("set", explain(&["--set", "[0-9]+px", "[a-z]+", "--trace", "- em"]));
}

#[test]
fn awkward_characters_stay_text() {
    assert_eq!(json(&[AWKWARD])["patterns"][0], AWKWARD);
    let all = ["text", "dot", "mermaid"].map(|format| explain(&[AWKWARD, "--format", format]));
    assert!(!all.concat().contains('\x1B'));
    assert_snapshot!("awkward", all[1..].join("\n"));
}

#[test]
fn large_automata_are_summarised_unless_asked_for() {
    let lines = |args: &[&str]| explain(args).lines().count();
    assert!(lines(&["a{1000}"]) < 200 && lines(&["a{1000}", "--full"]) > 4000);
    assert!(refusal(&["a{1000}", "--graph", "dfa"]).contains("--full"));
}

#[test]
fn mistakes_are_refused() {
    let messages = [
        &["(a|b*abb"][..],
        &[r"\d+", "--max-bytes", "20", "--bare-metal"],
        &["a.{20}b", "--search", "--max-states", "100"],
        &["[a-z]+", "if"],
        &["--serach", "a"],
        &["a", "--graph", "tree", "--format", "json"],
    ];
    assert_snapshot!("mistakes", messages.map(refusal).join("\n"));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    for format in ["text", "json"] {
        let mut child = command(&["a{5000}", "--full", "--format", format])
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty());
    }
}

#[test]
fn the_walk_through_quotes_the_tool() {
    let output = explain(&[ABB, "--trace", "abbx"]) + &explain(&[ABB, "--via", "thompson"]);
    let blocks =
        Vec::from_iter(include_str!("../../docs/how-it-works.md").split("```text\n").skip(1));
    assert_eq!(blocks.len(), 9);
    for (block, _) in blocks.iter().filter_map(|block| block.split_once("```")) {
        assert!(output.contains(block), "the page has an outdated block:\n{block}");
    }
}

#[test]
fn a_picture_with_more_edges_than_mermaid_draws_points_to_dot() {
    let warning = |pattern| command(&[pattern, "--format", "mermaid"]).output().unwrap().stderr;
    assert!(String::from_utf8(warning("[ab]*a[ab]{7}")).unwrap().contains("--format dot"));
    assert_eq!(warning("[ab]*a[ab]{6}"), b"");
}

#[test]
fn conditions_show_the_product() {
    let args = ["(a|b)*", "--and", ".*a", "--not", ".*bb.*"];
    assert_snapshot!("product", explain(&[&args[..], &["--trace", "abba"]].concat()));
    let report = json(&args);
    assert_eq!(report["states"]["minimal"], 3);
    assert_eq!(
        report["conditions"][1],
        json!({"role": "not", "marker": "#2", "pattern": ".*bb.*"})
    );
    assert!(refusal(&["a", "--not", "a"]).contains("nothing matches"));
    assert!(refusal(&["a", "--not", "b", "--via", "thompson"]).contains("leave out"));
    assert!(refusal(&["a", "--and", "a", "--search"]).contains("cannot be used with"));
}

#[test]
fn subpatterns_are_written_out_and_each_fault_is_told() {
    let named = json(&["(?&x)*abb", "--subpattern", "x=a|b"]);
    assert_eq!(named["followpos"], json(&[ABB])["followpos"]);
    assert_eq!(named["patterns"], json!(["(?&x)*abb"]));
    let faults = refusal(&["(?&wrd)", "--subpattern", "word=a", "--subpattern", "open=("]);
    assert!(
        faults.contains("did you mean `word`?") && faults.contains("unclosed group"),
        "{faults}"
    );
    assert!(refusal(&["a", "--subpattern", "[0-9]"]).contains("write a name"));
}
