//! Whole iterations on hostile input: the answers are right, and the steps grow with the input.

use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;

use proptest::prelude::*;
use proptest::sample::select;
use regex_dfa_compiler::targets::search::Search;
use regex_dfa_compiler::{Haystack, Options, Pattern};
use regex_dfa_runtime::__private::{Cpu, STEPS};
use regex_dfa_runtime::{Lex, regex};
use regex_dfa_tests::oracle::Oracle;
use regex_dfa_tests::{generate, lex, search};

/// The counter is shared, so one test runs at a time.
static TURN: Mutex<()> = Mutex::new(());

fn steps<T>(work: impl Fn() -> T) -> usize {
    let before = STEPS.load(Relaxed);
    work();
    STEPS.load(Relaxed) - before
}

/// Panics unless eight times as many `unit` take at most twenty times the steps. Quadratic work takes 64.
/// The shorter input counts as at least four steps a byte, as it may happen to match in one pass.
fn assert_linear<T>(what: &str, unit: &str, tail: &str, work: impl Fn(&str) -> T) {
    let [small, large] =
        [400, 3200].map(|len| steps(|| work(&(unit.repeat(len / unit.len()) + tail))));
    assert!(
        large <= 20 * small.max(1600),
        "{what} on {unit:?} and {tail:?}: {small}, then {large} steps"
    );
}

#[test]
fn the_counter_sees_quadratic_work() {
    let _turn = TURN.lock();
    let restart =
        |text: &str| (0..text.len()).filter_map(|at| regex!(".*z|a").find_at(text, at)).count();
    assert!(std::panic::catch_unwind(|| assert_linear("restarting", "a", "", restart)).is_err());
}

#[test]
fn each_iterator_of_regex_is_linear() {
    let _turn = TURN.lock();
    macro_rules! cases {
        ($($pattern:literal, $unit:literal;)*) => {$(
            let (oracle, sample) = (Oracle::first($pattern, Haystack::Str).unwrap(), $unit.repeat(90));
            for regex in [regex!($pattern), regex!($pattern, optimize = speed), regex!($pattern, optimize = size)] {
                let found = regex.captures_iter(&sample).map(|groups| Vec::from_iter(groups.iter().map(|group| Some(group?.range()))));
                assert_eq!(Vec::from_iter(found), oracle.all_groups(sample.as_bytes()), "{regex}");
                assert_linear($pattern, $unit, "", |text| regex.captures_iter(text).count());
                assert_linear($pattern, $unit, "", |text| regex.split(text).count());
                assert_linear($pattern, $unit, "", |text| regex.replace_all(text, "$0").to_string());
            }
        )*};
    }
    cases! {
        r"\w+=(?:\d+|\[[^\]]*\])", " =[ a=1";
        ".*z|a", "a";
        "q[a-z]*!|q", "q";
        r"(a+$\n)|(a)", "a";
        r"(a+$)|(a)\B", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab";
        r"(.*z)?", "é";
        r"(?-u:\B)|.*z", "é";
        "(x{40})+y|x", "x";
        "(.*a.{20}z)|(a)", "ab";
        "ab.*a.{20}z|a", "ab";
        "(?:.*a.{20}z)?", "€";
    }
    let (regex, unit) = (regex!("x.*a.{20}z|x|b{9}c"), "b".repeat(390) + "x");
    assert_eq!(regex.find_iter(&unit.repeat(9)).count(), 9);
    let [small, large] =
        [8, 64].map(|count| steps(|| regex.find_iter(&unit.repeat(count)).count()));
    assert!(large < 12 * small, "past a filter that gives up: {small}, then {large} steps");
}

#[test]
fn a_lexer_is_linear() {
    let _turn = TURN.lock();
    macro_rules! lexers {
        ($($goal:ident)*) => {$({
            #[derive(Lex)]
            #[lex(skip = " ", optimize = $goal)]
            enum Token {
                #[regex(r#""([^"\\]|\\.)*""#)]
                #[regex(r"/\*([^*]|\*+[^*/])*\*+/")]
                #[regex("(xx)+y")]
                Long,
                #[regex("[x/*]")]
                Short,
            }
            for (unit, count) in [(r#"\""#, 200), ("/* ", 200), ("x", 100), (r#"/* \""#, 400)] {
                assert_eq!(Token::lexer(&unit.repeat(100)).count(), count);
                assert_linear("tokens", unit, "", |text| Token::lexer(text).count());
                // A line feed after a backslash ends a string, but no comment.
                assert_linear("partial", unit, "\\\n\\\n", |text| Token::lexer(text).partial().count());
            }

            #[derive(Lex)]
            #[lex(optimize = $goal)]
            enum Quoted {
                #[regex(r#""([^"\\]|\\.)*""#)]
                #[regex("é+")]
                Text,
            }
            let unit = r#"\""#.to_owned() + &"é".repeat(70);
            assert!(Quoted::lexer(&unit.repeat(9)).spanned().map(|token| token.1.len()).eq([1, 1, 140].repeat(9)));
            assert_linear("one kind of string", r#"\"é"#, "", |text| Quoted::lexer(text).count());

            #[derive(Lex)]
            #[lex(optimize = $goal)]
            enum Ahead {
                #[regex("a|aa", followed_by = "(aa)*b")]
                #[regex("c+d|c", followed_by = "c*e")]
                Head,
            }
            assert!(Ahead::lexer(&("a".repeat(99) + "b")).spanned().map(|token| token.1.len()).eq([1].into_iter().chain([2; 49]).chain([1])));
            for (unit, tail) in [("a", "b"), ("a", "ab"), ("a", ""), ("c", "e")] {
                assert_linear("trailing context", unit, tail, |text| Ahead::lexer(text).count());
            }
        })*};
    }
    lexers!(size speed);
}

/// Patterns over few letters, so that repeating a short unit keeps attempts alive.
fn pattern() -> BoxedStrategy<String> {
    generate::pattern_of(select(&["a", "€", "[a€]", "[a€]*z", "(?:a€)+", ".", r"\b", "a+"][..]))
}

fn hostile() -> impl Strategy<Value = (String, String)> {
    ("[a€]{1,3}|[a€ ]{2,4}", "z?")
}

proptest! {
    #![proptest_config(generate::config(40))]

    #[test]
    fn every_engine_is_linear(before in 0..3_usize, far in pattern(), near in pattern(), (unit, tail) in hostile()) {
        let (_turn, pattern) = (TURN.lock(), format!("{}(?:{far})+z|{near}", &unit.repeat(2)[..before * unit.len()]));
        let search = Search::new(&Pattern::new(&pattern), Haystack::Str, &Options::default()).unwrap();
        let (oracle, sample) = (Oracle::first(&pattern, Haystack::Str).unwrap(), unit.repeat(40) + &tail);
        for compiled in search::all_engines(&search, 1) {
            let (what, run) = (search::describe(&compiled), |text: &str| search::captures_iter(&compiled, Cpu::Wide, text.as_bytes()));
            assert_eq!(run(&sample), oracle.all_groups(sample.as_bytes()), "{what}");
            assert_linear(&what, &unit, &tail, run);
        }
    }

    #[test]
    fn every_lexer_is_linear(far in pattern(), context in prop::option::of(pattern()), (unit, tail) in hostile()) {
        let _turn = TURN.lock();
        let rules = [(format!("[a€](?:{})+z", lex::greedy(far)), None), ("[a€]{1,2}".to_owned(), context.map(lex::greedy))];
        let Ok(lexer) = lex::compile(&rules, Haystack::Str, &Options::default()) else { return Ok(()) };
        let sample = unit.repeat(40) + &tail;
        for table in lex::all_tables(&lexer, rules.len()) {
            lex::assert_memo_changes_nothing(&table, Haystack::Str, sample.as_bytes());
            assert_linear("partial", &unit, &tail, |text| lex::partial_tokens(&table, Haystack::Str, format!("{text}!").as_bytes(), &|_| None));
            assert_linear("tokens", &unit, &tail, |text| lex::tokens(&table, Haystack::Str, text.as_bytes()));
        }
    }
}
