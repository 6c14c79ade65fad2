//! Turns cases.toml into Rust, because most of the engines need their patterns as literals.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Case {
    name: String,
    pattern: String,
    input: String,
    head: String,
    tail: String,
    stretch: Option<usize>,
    copies: Option<usize>,
    words: usize,
    tokens: String,
    regexes: Vec<String>,
    without: Vec<String>,
}

/// An engine's name, what it sets up, and its answer for `input`.
type Engine = (&'static str, TokenStream, TokenStream);

fn whole(pattern: &str) -> Vec<Engine> {
    let (anchored, grouped) = (format!("^(?:{pattern})$"), format!("^({pattern})$"));
    let groups = regex_syntax::parse(&grouped).unwrap().properties().explicit_captures_len() + 1;
    let count = |test| quote!(input.iter().filter(|text| #test).count());
    vec![
        (
            "ours",
            quote!(
                static DFA: Dfa = dfa!(#pattern);
            ),
            count(quote!(DFA.matches(text))),
        ),
        (
            "regex",
            quote!(let peer = regex::Regex::new(#anchored).unwrap();),
            count(quote!(peer.is_match(text))),
        ),
        (
            "regex-automata",
            quote!(let peer = Dense::new(#pattern);),
            count(quote!(peer.matches(text))),
        ),
        (
            "logos",
            quote!(
                #[derive(Logos)]
                enum Token {
                    #[regex(#pattern, allow_greedy = true)]
                    All,
                }
            ),
            count(quote!(is_one_token(Token::lexer(text)))),
        ),
        (
            "proc-macro-regex",
            quote!(proc_macro_regex::regex!(peer #anchored);),
            count(quote!(peer(text))),
        ),
        (
            "ere",
            quote!(#[allow(clippy::all)] const PEER: ere::Regex<#groups> = ere::compile_regex!(#grouped);),
            count(quote!(PEER.test(text))),
        ),
    ]
}

fn search(pattern: &str) -> Vec<Engine> {
    let ends = quote!(engine.find_iter(&input[0]).map(|found| found.start() + found.end()).sum());
    vec![
        ("ours", quote!(let engine = regex!(#pattern);), ends.clone()),
        (
            "ours with `speed`",
            quote!(let engine = regex!(#pattern, optimize = speed);),
            ends.clone(),
        ),
        ("regex", quote!(let engine = regex::Regex::new(#pattern).unwrap();), ends),
        (
            "resharp",
            quote!(let peer = resharp_like_regex(#pattern);),
            quote!(
                peer.find_all(input[0].as_bytes())
                    .unwrap()
                    .iter()
                    .map(|found| found.start + found.end)
                    .sum()
            ),
        ),
    ]
}

fn captures(pattern: &str) -> Vec<Engine> {
    let per_line = |ends| quote!(input[0].lines().filter_map(|line| #ends).sum());
    let ends = per_line(quote!(Some(
        engine.captures(line)?.iter().flatten().map(|group| group.end()).sum::<usize>()
    )));
    vec![
        ("ours", quote!(let engine = regex!(#pattern);), ends.clone()),
        ("ours with `speed`", quote!(let engine = regex!(#pattern, optimize = speed);), ends),
        (
            "regex",
            quote!(let peer = regex::Regex::new(#pattern).unwrap(); let mut groups = peer.capture_locations();),
            per_line(quote!({
                peer.captures_read(&mut groups, line)?;
                Some((0..groups.len()).filter_map(|at| Some(groups.get(at)?.1)).sum::<usize>())
            })),
        ),
    ]
}

fn set(patterns: &[String]) -> Vec<Engine> {
    let numbers = quote!(
        input[0]
            .lines()
            .map(|line| set.matches(line).iter().map(|number| number + 1).sum::<usize>())
            .sum()
    );
    vec![
        ("ours", quote!(let set = regex_set!([#(#patterns),*]);), numbers.clone()),
        ("regex", quote!(let set = regex::RegexSet::new([#(#patterns),*]).unwrap();), numbers),
    ]
}

/// Words of three to five syllables.
fn words(count: usize) -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut word = || {
        let letters = [&b"bcdfghklmnprstvw"[..], b"aeiou"].repeat(rng.usize(3..6));
        letters.into_iter().map(|letters| char::from(letters[rng.usize(..letters.len())])).collect()
    };
    (0..count).map(|_| word()).collect()
}

fn lexer(case: &Case) -> Vec<Engine> {
    let (skip, name) = (&case.pattern, |number: usize| format_ident!("Kind{number}"));
    let variants = |options: TokenStream| {
        let common = include_str!("src/words.txt")
            .split_whitespace()
            .filter(|word| case.words > 0 && word.len() > 1);
        let keywords =
            BTreeSet::from_iter(words(case.words).into_iter().chain(common.map(str::to_owned)));
        let tokens = case
            .tokens
            .split(' ')
            .chain(keywords.iter().map(String::as_str))
            .map(|text| quote!(#[token(#text)]));
        let rules =
            tokens.chain(case.regexes.iter().map(|pattern| quote!(#[regex(#pattern #options)])));
        let names = (0..).map(name);
        quote!(enum Token { #(#rules #names),* })
    };
    let (ours, theirs) = (variants(quote!()), variants(quote!(, allow_greedy = true)));
    let kinds = |derive| quote!(<Token as #derive>::lexer(&input[0]).map(|token| token.map_or(0, |kind| kind as usize + 1)).sum());
    vec![
        ("ours", quote!(#[derive(Lex)] #[lex(skip = #skip)] #ours), kinds(quote!(Lex))),
        ("logos", quote!(#[derive(Logos)] #[logos(skip #skip)] #theirs), kinds(quote!(Logos))),
        (
            "ours as logos",
            quote!(#[derive(regex_dfa_logos::Logos)] #[logos(crate = regex_dfa_logos, skip #skip)] #theirs),
            kinds(quote!(regex_dfa_logos::Logos)),
        ),
    ]
}

fn race(kind: &str, case: &Case) -> TokenStream {
    let Case { name, pattern, input, head, tail, .. } = case;
    let pattern =
        &[vec![pattern.repeat(case.copies.unwrap_or(1))], words(case.words)].concat().join("|");
    let stretch = case.stretch.unwrap_or(8);
    let (input, engines) = match kind {
        "short" => {
            let language = if input.is_empty() { pattern } else { input };
            (quote!(inputs::short(#language, #stretch)), whole(pattern))
        }
        "long" => (quote!([[#head, &inputs::repeated(#input), #tail].concat()]), whole(pattern)),
        _ => {
            let engines = match kind {
                "search" => search(pattern),
                "captures" => captures(pattern),
                "set" => set(&[case.regexes.clone(), words(case.words)].concat()),
                _ => lexer(case),
            };
            let text = format_ident!("{input}");
            (quote!([inputs::#text()]), engines)
        }
    };
    let engines =
        engines.into_iter().filter(|engine| !case.without.iter().any(|name| name == engine.0));
    let engines = engines
        .map(|(name, set_up, answer)| quote!((#name, { #set_up Box::new(move |input| #answer) })));
    quote!(races.run(#kind, #name, &#input, vec![#(#engines),*]);)
}

fn main() {
    println!("cargo:rerun-if-changed=cases.toml");
    let cases: HashMap<String, Vec<Case>> = toml::from_str(include_str!("cases.toml")).unwrap();
    let kinds = ["short", "long", "search", "captures", "set", "lexer"];
    let races =
        kinds.into_iter().flat_map(|kind| cases[kind].iter().map(move |case| race(kind, case)));
    let path = Path::new(&std::env::var_os("OUT_DIR").unwrap()).join("cases.rs");
    std::fs::write(path, quote!(fn run_cases(races: &mut Races) { #(#races)* }).to_string())
        .unwrap();
}
