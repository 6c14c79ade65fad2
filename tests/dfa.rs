//! `dfa!` as users write it.

use regex_dfa_runtime::{Dfa, Status, Stream, dfa};

static ABB: Dfa = dfa!("(a|b)*abb");

#[test]
fn it_can_be_a_static_a_const_or_an_array_element() {
    const SMALL: Dfa = dfa!("(a|b)*abb", optimize = size);
    static BOTH: [Dfa; 2] = [SMALL, dfa!("(a|b)*abb", optimize = speed,)];
    const { assert!(ABB.const_matches(b"abb") && !SMALL.const_matches(b"ab")) };
    for dfa in BOTH {
        assert!(dfa.matches("aabb") && dfa.matches(vec![b'a', b'b', b'b']) && !dfa.matches("abba"));
        assert_eq!(dfa.longest_prefix("abbx"), Some(3));
        assert_eq!(dfa.longest_prefix("abx"), None);
    }
}

#[test]
fn patterns_may_be_concatenated_or_forwarded() {
    macro_rules! forwarded {
        ($literal:literal, $expression:expr) => {
            [dfa!($literal), dfa!($expression), dfa!(concat!($literal, "?", $expression))]
        };
    }
    let [literal, expression, both] = forwarded!("x", concat!('y', "{", 2, "}"));
    assert!(literal.matches("x") && expression.matches("yy") && both.matches("xyy"));
}

#[test]
fn a_byte_string_turns_unicode_off() {
    assert!(dfa!(r"\w").matches("é") && !dfa!(br"\w").matches("é"));
    assert!(dfa!(br"\xFF.").matches(b"\xFF\xFE") && dfa!(b"\xFF+").matches(b"\xFF\xFF"));
    assert!(dfa!(r"\xFF").matches("ÿ") && !dfa!(".").matches(b"\xFF"));
}

#[test]
fn alternation_order_and_laziness_do_not_limit_a_whole_match() {
    assert!(dfa!("a|ab").matches("ab") && dfa!("a*?").matches("aaa"));
    assert_eq!(dfa!("a|ab").longest_prefix("abc"), Some(2));
}

#[test]
fn a_pattern_that_matches_nothing_is_dead_from_the_start() {
    let never = dfa!(r"a\bb");
    assert_eq!((never.state_count(), never.stream().status()), (0, Status::Dead));
    assert!(!never.matches("") && !never.matches("ab"));
}

#[test]
fn a_stream_may_be_cut_inside_a_character() {
    for dfa in [dfa!(r"\w+"), dfa!(r"\w+", optimize = size)] {
        let mut stream = dfa.stream();
        assert_eq!(stream.feed(b"a\xD1"), Status::Partial);
        assert_eq!(stream.push(0x8F), Status::Match);
        // No word character starts with these two bytes.
        assert_eq!(stream.feed(b"\xE2\x94"), Status::Dead);
        stream.reset();
        assert_eq!(stream.push(b'a'), Status::Match);
    }
}

#[test]
fn a_stream_is_a_small_constant_that_copies() {
    const START: Stream = ABB.stream();
    let (mut one, other) = (START, START);
    assert_eq!((one.feed("abb"), other.status()), (Status::Match, Status::Partial));
    assert!(size_of::<Stream>() <= 4 * size_of::<usize>());
}

#[test]
fn a_counted_unicode_class_stays_small() {
    let name = dfa!(r"\w{3,32}", optimize = size, max_bytes = 8192, max_states = 33);
    assert_eq!(name.state_count(), 33);
    assert!(name.matches("имя_1") && !name.matches("я".repeat(33)));
}

#[test]
fn users_names_do_not_clash_with_the_expansion() {
    #[expect(dead_code)]
    struct Pattern;
    const TABLE: Dfa = dfa!("a");
    assert!(TABLE.matches("a"));
}

#[test]
fn an_alternative_that_ends_early_is_not_lost_among_templates() {
    let code = dfa!("[a-f]{4}|[0-9]{4}(-[0-9])?");
    let inputs = ["abcd", "1234", "1234-5", "abcd-5", "ab34"];
    assert_eq!(inputs.map(|input| code.matches(input)), [true, true, true, false, false]);
}
