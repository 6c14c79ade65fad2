//! Counted repetitions whose sets of positions would explode, though their DFAs are small.

use proptest::prelude::*;
use proptest::sample::select;
use regex_dfa_compiler::targets::search::Search;
use regex_dfa_compiler::{Haystack, Options, Pattern};
use regex_dfa_runtime::{FromMatch, Lex, dfa, regex};
use regex_dfa_tests::oracle::Oracle;
use regex_dfa_tests::{generate, search};

#[test]
fn each_macro_takes_a_count_on_each_side_of_an_ambiguous_cut() {
    assert_eq!(dfa!("[xy]{0,15}x[xy]{0,15}").state_count(), 152);
    assert!(dfa!("(?:é|y){0,15}é(?:é|y){0,15}").matches("yyéyy"));
    assert_eq!(
        regex!("[xy]{0,15}x[xy]{0,15}", max_states = 9999).find("-yxy-").unwrap().range(),
        1..4
    );

    #[derive(Debug, PartialEq, FromMatch)]
    #[pattern(r"([a-z.]{1,20})\.([a-z.]{1,20})", max_states = 9999)]
    struct Host<'a>(&'a str, &'a str);
    assert_eq!(Host::from_match("mail.example.org"), Ok(Host("mail.example", "org")));

    #[derive(Debug, PartialEq, Lex)]
    enum Token {
        #[regex(r"[a-z.]{1,30}\.[a-z.]{1,30}")]
        Host,
    }
    assert!(Token::lexer("example.org").eq([Ok(Token::Host)]));
}

#[test]
fn a_count_on_something_optional_stays_linear() {
    let digits = dfa!("(?:[0-9]?){1200}");
    assert_eq!([1200, 1201].map(|len| digits.matches("7".repeat(len))), [true, false]);
    let letters = regex!("(a?){900}");
    assert_eq!(letters.captures("aab").unwrap().get(1).unwrap().range(), 2..2);
    assert!(letters.table_bytes() < 100_000);
}

#[test]
fn what_is_repeated_no_times_is_not_written_out() {
    let pattern = "(?:a{190000}){0}".repeat(1000) + "(?:(?:b{9999}){9999}){0}";
    assert!(Search::new(&Pattern::new(&pattern), Haystack::Str, &Options::default()).is_ok());
}

fn counted() -> impl Strategy<Value = String> {
    let leaf = select(&["a", "b", "[ab]", "a?", "b??", "(a|)", r"\b"][..]).prop_map(str::to_owned);
    let counts = select(&["{2}", "{0,3}", "{1,3}?", "{2,4}", "{2,}", "{3,}?", "*", "+?"][..]);
    leaf.prop_recursive(3, 8, 2, move |inner| prop_oneof![
        3 => (inner.clone(), counts.clone()).prop_map(|(body, count)| format!("({body}){count}")),
        2 => (inner.clone(), inner.clone()).prop_map(|(left, right)| left + &right),
        1 => (inner.clone(), inner).prop_map(|(left, right)| format!("(?:{left}|{right})")),
    ])
}

proptest! {
    #![proptest_config(generate::config(150))]

    #[test]
    fn dropping_subsumed_positions_changes_no_match_and_no_group(
        pattern in counted(),
        inputs in prop::collection::vec("[ab]{0,9} ?[ab]{0,3}", 8),
    ) {
        let search = Search::new(&Pattern::new(&pattern), Haystack::Str, &Options::default()).unwrap();
        search::assert_finds(&search::all_engines(&search, 1), &Oracle::first(&pattern, Haystack::Str).unwrap(), &inputs);
    }
}
