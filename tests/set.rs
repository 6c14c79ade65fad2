//! `regex_set!` as a user meets it.

use regex_dfa_runtime::{Match, RegexSet, bytes, regex_set};

fn found<'h>(set: &RegexSet, text: &'h str) -> Vec<(usize, &'h str)> {
    set.find_iter(text).map(|found| (found.pattern(), found.as_str())).collect()
}

#[test]
fn matches_may_overlap_under_either_goal() {
    macro_rules! sets {
        ($($goal:ident)*) => {[$(regex_set!([r"\bvalve\b", "[0-9]V", "open$", "(?i)ALARM", "e o", "^$", "a.{20}z"], optimize = $goal)),*]};
    }
    for set in sets!(size speed) {
        let matches = set.matches("alarm: valve open");
        assert_eq!(Vec::from_iter(&matches), [0, 2, 3, 4]);
        assert_eq!(format!("{matches:?}"), "{0, 2, 3, 4}");
        assert!(
            matches.matched_any()
                && !matches.matched_all()
                && !matches.matched(7)
                && !matches.matched(usize::MAX)
        );
        assert!(set.matches("").into_iter().eq([5]) && !set.is_match("valves"));
        assert!(set.matches("a12345678901234567890z").iter().eq([6]));
    }
}

#[test]
fn the_leftmost_match_is_that_of_the_first_pattern() {
    let set = regex_set!(["sam", "samwise", "(a)(m)?", "x*"]);
    assert_eq!(found(&set, "samwise"), [(0, "sam"), (3, ""), (3, ""), (3, ""), (3, "")]);
    assert_eq!(found(&set, "éam"), [(3, ""), (2, "am")]);
    assert_eq!(Match::from(set.find_at("samwise", 1).unwrap()).range(), 1..3);
    assert!(set.find_at("a", 2).is_none());
}

#[test]
fn no_match_of_text_lies_inside_a_character() {
    let set = regex_set!(["z", r"(?-u:\B)"]);
    assert!(!set.is_match("aéa") && !set.matches("aéa").matched_any());
    assert!(bytes::regex_set!(["z", r"(?-u:\B)"]).matches("aéa".as_bytes()).iter().eq([1]));
}

#[test]
fn members_may_be_bytes_or_repeat_each_other() {
    let set = bytes::regex_set!([b"\xFF", concat!("a", "+"), "a+",]);
    assert!(set.matches(b"a\xFF").matched_all());
    assert_eq!(set.patterns(), [r"\xFF", "a+", "a+"]);
    assert_eq!(
        set.find(b"-aa").map(|found| (found.pattern(), found.as_bytes())),
        Some((1, &b"aa"[..]))
    );
}

#[test]
fn an_empty_set_matches_nothing() {
    let (set, text) = (regex_set!([]), "a");
    assert!(
        set.find(text).is_none()
            && !set.matches(text).matched_any()
            && set.matches(text).matched_all()
    );
}

/// Calls `$macro` with the 10,000 strings of `$head` and four digits, in order.
macro_rules! numbered {
    ($macro:ident $head:literal) => { numbered!(@ $macro [[$head]] [1 1 1 1]) };
    (@ $macro:ident [$([$($part:literal),*])*] [1 $($more:tt)*]) => {
        numbered!(@ $macro [$(
            [$($part),*, 0] [$($part),*, 1] [$($part),*, 2] [$($part),*, 3] [$($part),*, 4]
            [$($part),*, 5] [$($part),*, 6] [$($part),*, 7] [$($part),*, 8] [$($part),*, 9]
        )*] [$($more)*])
    };
    (@ $macro:ident [$([$($part:literal),*])*] []) => { $macro!([$(concat!($($part),*)),*]) };
}

#[test]
fn a_set_may_be_larger_than_one_block_of_answers() {
    static CODES: RegexSet = numbered!(regex_set "(?i)code");
    let text = "CODE9999, code0007, Code4096, code4095 and code12";
    let matches = CODES.matches(text);
    assert_eq!(
        [9999, 8, 7, 5000, 4096, 4095].map(|code| matches.matched(code)),
        [true, false, true, false, true, true]
    );
    assert!(matches.iter().eq([7, 4095, 4096, 9999]));
    assert_eq!(found(&CODES, text)[..2], [(9999, "CODE9999"), (7, "code0007")]);
    assert!(CODES.matches("code8192").matched_any() && CODES.table_bytes() < 200_000);
}
