//! The kernels as the macros expand them, against guard pages. `.ci/specialized` runs this with the
//! optimiser on, which inlines and specialises them as in a user's release build.

use regex_dfa_compiler::Haystack;
use regex_dfa_runtime::{Dfa, Status, bytes, dfa};
use regex_dfa_tests::guard::{Guarded, variants};
use regex_dfa_tests::oracle::{Groups, Oracle};

fn each_input(unit: &str, flaw: &[u8], mut check: impl FnMut(&[u8])) {
    let mut memory = Guarded::new();
    for input in variants(unit, flaw, (0..=70).chain(126..=134).chain([600, 4000])) {
        memory.each_side(&input, &mut check);
    }
}

fn check_dfa(dfa: Dfa, pattern: &str, unit: &str, flaw: &[u8]) {
    let oracle = Oracle::longest(pattern).unwrap();
    each_input(unit, flaw, |input| {
        let prefix = oracle.end_from(input, 0);
        assert_eq!(
            (
                [dfa.matches(input), dfa.stream().feed(input) == Status::Match],
                dfa.longest_prefix(input)
            ),
            ([prefix == Some(input.len()); 2], prefix),
            "{pattern} on b\"{}\"",
            input.escape_ascii()
        );
    });
}

fn check_regex<const N: usize>(regex: bytes::Regex<N>, unit: &str, flaw: &[u8]) {
    let oracle = Oracle::first(regex.as_str(), Haystack::Bytes).unwrap();
    each_input(unit, flaw, |input| {
        let groups =
            |found: bytes::Captures<N>| found.iter().map(|group| Some(group?.range())).collect();
        let (found, expected): (Vec<Groups>, _) =
            (regex.captures_iter(input).map(groups).collect(), oracle.all_groups(input));
        let is_match = !expected.is_empty();
        assert_eq!(
            (found, regex.is_match(input)),
            (expected, is_match),
            "{regex} on b\"{}\"",
            input.escape_ascii()
        );
    });
}

#[test]
fn each_kernel_of_dfa_agrees_with_the_oracle() {
    macro_rules! cases {
        ($($pattern:literal, $unit:literal, $flaw:literal;)*) => {$(
            check_dfa(dfa!($pattern), $pattern, $unit, $flaw);
            check_dfa(dfa!($pattern, optimize = size), $pattern, $unit, $flaw);
        )*};
    }
    cases! {
        "([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]", "23:59:09", b"4";
        "[0-9]{5}(-[0-9]{4})?", "12345-6789", b"\xB0";
        "a|ab|abcd|abcdefghi|abcdefghijklmnop|bc", "abcdefghijklmnop", b"b";
        "[#a-z][0-9a-z_]*", "a_0z9", b"#";
        "(a|b)*abb", "abb", b"a";
        "(abcdefghijk?|x)+", "abcdefghijkx", b"x";
        r#"(?-u)((\d{1,20}|"[^"]*");)*"#, "1;\"a;2;\";345;", b"\"";
        r"(\w+\s)+", "яé a 語 ", b"\xD0";
        r"[1-8]\d{2,8}|9\d", "123456789", b"\xD9\xA3";
        r"\d{3}-\d{4}( x\d{1,4})?", "123-4567 x1234", b"\xF0\x9D\x9F\x98";
        r"(\d{1,12};)+", "12;345;", b"\xD9\xA3";
        "([0-9a-f]{3})+", "09af", b"g";
    }
}

#[test]
fn each_engine_and_filter_of_regex_agrees_with_the_oracle() {
    macro_rules! cases {
        ($($pattern:literal, $needle:expr;)*) => {$(
            check_regex(bytes::regex!($pattern), "12 cq", $needle);
            check_regex(bytes::regex!($pattern, optimize = speed), "12 cq", $needle);
            check_regex(bytes::regex!($pattern, optimize = size), "12 cq", $needle);
        )*};
    }
    cases! {
        "(?i)q.{3}(z)", b"Q123z";
        "ab|(c)d|é", b"cd";
        "([0-9]{3})", b"123";
        "([a-z]+);", b";";
        "^([^;]*);", b";";
        "(q+)$", b"qq";
        "(1).{18}(;)", b";";
        r"\b([0-9]+) (c?)(q*)\b", "é".as_bytes();
        "[0-9]+", b"7";
        "(c.{9,30}?)(1.{15};)", b";";
        "(Ab|Cd|Ef|Gh|Ij)[^;]*;?", b"Ij";
        "(a)|(b)|(c)(q)?|(d)|(e)|(f)|(1)2", b"c";
    }
}
