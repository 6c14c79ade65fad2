//! Races each case of cases.toml against the peers, and prints a Markdown table for each kind.
//!
//! `cargo bench -- long` runs the cases whose `kind/name` has that in it.

mod inputs;
mod race;

use logos::Logos;
use race::Races;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, Input, MatchKind};
use regex_dfa_runtime::{Dfa, Lex, dfa, regex, regex_set};

include!(concat!(env!("OUT_DIR"), "/cases.rs"));

/// The quickest way that `regex-automata` has to match a whole input.
struct Dense(dense::DFA<Vec<u32>>);

impl Dense {
    fn new(pattern: &str) -> Self {
        let config = dense::Config::new()
            .minimize(true)
            .match_kind(MatchKind::All)
            .start_kind(StartKind::Anchored);
        Self(dense::Builder::new().configure(config).build(&format!("(?:{pattern})$")).unwrap())
    }

    #[inline]
    fn matches(&self, text: &str) -> bool {
        matches!(self.0.try_search_fwd(&Input::new(text).anchored(Anchored::Yes)), Ok(Some(_)))
    }
}

#[inline]
fn is_one_token<'s, T: Logos<'s, Source = str>>(mut lexer: logos::Lexer<'s, T>) -> bool {
    lexer.next().is_some_and(|token| token.is_ok()) && lexer.remainder().is_empty()
}

fn resharp_like_regex(pattern: &str) -> resharp::Regex {
    let options =
        resharp::RegexOptions::default().multiline(false).unicode(resharp::UnicodeMode::Full);
    resharp::Regex::with_options(pattern, options).unwrap()
}

/// Whether there is no NUL, by the quickest search at hand: what it takes just to read the input.
fn read(text: &str) -> usize {
    memchr::memchr(0, text.as_bytes()).is_none().into()
}

/// The three methods of a `dfa!`, on inputs of growing length.
fn run_scale(races: &mut Races) {
    static RECORDS: Dfa = dfa!(r"([0-9A-F]{4,5};[^;\n]+;[A-Z][a-z];[0-9]+;[^;\n]*\n)+");
    for megabytes in [1, 10, 100] {
        let input = [inputs::records().repeat(megabytes)];
        let by_stream = |input: &[String]| {
            let mut stream = RECORDS.stream();
            input[0].as_bytes().chunks(64 << 10).for_each(|chunk| _ = stream.feed(chunk));
            stream.is_match().into()
        };
        races.run(
            "scale",
            &format!("{megabytes} MB"),
            &input,
            vec![
                ("matches", Box::new(|input| RECORDS.matches(&input[0]).into())),
                (
                    "longest_prefix",
                    Box::new(|input| {
                        (RECORDS.longest_prefix(&input[0]) == Some(input[0].len())).into()
                    }),
                ),
                ("feed", Box::new(by_stream)),
                ("just reading", Box::new(|input| read(&input[0]))),
            ],
        );
    }
}

fn main() {
    let mut races = Races::default();
    // A busy spell on the machine can outlast all the samples of one engine.
    for _ in 0..4 {
        races.start_round();
        run_cases(&mut races);
        run_scale(&mut races);
    }
    races.print();
}
