//! `max_bytes` and `max_stack` steer the choice of tables, and small targets get their own.

use regex_dfa_compiler::targets::search;
use regex_dfa_compiler::{ErrorKind, Haystack, Options, Pattern, Target};
use regex_dfa_runtime::{Dfa, Regex, dfa, regex};

/// The macro as a 64-bit target with no operating system expands it.
macro_rules! small {
    ($name:ident!($($arguments:tt)*)) => {
        regex_dfa_macro::bare_metal_64!($name [::regex_dfa_runtime] $($arguments)*)
    };
}

#[test]
fn a_smaller_budget_gets_a_smaller_form_with_the_same_answers() {
    macro_rules! within {
        ($($most:literal),*) => { [$(($most, dfa!("[a-z]+@[a-z]+\\.(com|org)", max_bytes = $most))),*] };
    }
    let forms: [(usize, Dfa); 3] = within!(100_000, 500, 120);
    for (most, dfa) in forms {
        assert!(dfa.table_bytes() <= most && dfa.matches("a@b.org") && !dfa.matches("a@b.net"));
    }
    assert!(forms.is_sorted_by(|larger, smaller| larger.1.table_bytes() > smaller.1.table_bytes()));
}

#[test]
fn a_stack_budget_picks_another_engine() {
    let roomy: Regex = regex!("ERR[ -~]{0,255}\n");
    let tight: Regex = regex!("ERR[ -~]{0,255}\n", max_stack = 0);
    assert!(roomy.stack_bytes() > 0 && tight.stack_bytes() == 0);
    assert_eq!(
        [roomy, tight].map(|regex| regex.find("ok ERR ERR 1\n").unwrap().range()),
        [3..13, 3..13]
    );
}

#[test]
fn the_least_that_an_error_gives_is_enough() {
    for target in [Target::Hosted, Target::BareMetal] {
        let compile = |max_bytes, max_stack| {
            let options = Options { target, max_bytes, max_stack, ..Options::default() };
            search::compile(
                &Pattern::new("([ -~]{1,9}),([ -~]{1,9}),(.*)"),
                Haystack::Str,
                &options,
            )
        };
        let least = |error: regex_dfa_compiler::Error| {
            (
                error.kind,
                regex!("at least ([0-9]+)").captures(&error.to_string()).unwrap()[1]
                    .parse::<usize>()
                    .unwrap(),
            )
        };
        let (bytes, stack) = (
            least(compile(Some(1), None).unwrap_err()),
            least(compile(None, Some(1)).unwrap_err()),
        );
        assert_eq!([bytes.0, stack.0], [ErrorKind::Bytes, ErrorKind::Stack]);
        assert_eq!([0, 1].map(|less| compile(Some(bytes.1 - less), None).is_ok()), [true, false]);
        assert_eq!([0, 1].map(|less| compile(None, Some(stack.1 - less)).is_ok()), [true, false]);
    }
}

#[test]
fn the_expansions_for_a_small_target_give_the_same_answers() {
    macro_rules! agree {
        ($($pattern:literal: $sample:literal;)*) => {$(
            let inputs = (0..=$sample.len()).filter_map(|len| $sample.get(..len));
            for input in inputs.flat_map(|input| [input.to_owned(), format!("{input}x"), format!("x{input}")]) {
                let whole = |dfa: Dfa| (dfa.matches(&input), dfa.longest_prefix(&input), dfa.stream().feed(&input));
                assert_eq!([whole(small!(dfa!($pattern))), whole(small!(dfa!($pattern, optimize = speed)))], [whole(dfa!($pattern)); 2]);
                let found = [regex!($pattern), small!(regex!($pattern)), small!(regex!($pattern, optimize = speed))];
                let found = found.map(|regex| format!("{:?}", Vec::from_iter(regex.captures_iter(&input))));
                assert_eq!(found[1..], [found[0].as_str(); 2]);
            }
        )*};
    }
    agree! {
        "([0-9]{4})-[0-9]{2}": "2026-12";
        "(a|b)*abb": "abaabbbaababb";
        r"(\w+)=\d": "größe=٣";
        "([ -~]{1,9}),([ -~]{1,9}),([ -~]{1,9})": "a,b,cc,d";
    }
}
