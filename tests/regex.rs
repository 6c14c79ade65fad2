//! `regex!` as a user writes it.

use std::borrow::Cow;
use std::fmt;

use pretty_assertions::assert_eq;
use regex_dfa_compiler::targets::search::{self, Engine, Search};
use regex_dfa_compiler::{Haystack, Options, Pattern};
use regex_dfa_runtime::__private::{Cpu, Until};
use regex_dfa_runtime::{Captures, NoExpand, Regex, bytes, regex};
use regex_dfa_tests::generate::Sampler;
use regex_dfa_tests::oracle::{Groups, Oracle};
use regex_dfa_tests::search::{all_engines, assert_finds, engine, find};

fn spans<const N: usize>(regex: &Regex<N>, haystack: &str) -> Vec<(usize, usize)> {
    regex.find_iter(haystack).map(|found| (found.start(), found.end())).collect()
}

/// Compares `find_iter`, `captures_iter` and `is_match` with the oracle, in each form.
macro_rules! assert_like_the_oracle {
    ($($pattern:literal on $haystack:expr;)*) => {$(
        let haystack: &str = &$haystack;
        let expected = Oracle::first($pattern, Haystack::Str).unwrap().all_groups(haystack.as_bytes());
        for regex in [regex!($pattern), regex!($pattern, optimize = speed), regex!($pattern, optimize = size)] {
            let groups = |found: Captures<_>| found.iter().map(|group| Some(group?.range())).collect();
            assert_eq!(regex.captures_iter(haystack).map(groups).collect::<Vec<Groups>>(), expected, "{regex}");
            assert!(regex.find_iter(haystack).map(|found| Some(found.range())).eq(expected.iter().map(|groups| groups[0].clone())));
            assert_eq!(regex.is_match(haystack), !expected.is_empty());
        }
    )*};
}

#[test]
fn expansions_give_the_oracles_matches() {
    assert_like_the_oracle! {
        r"\b\w+\b" on "один two, 3";
        "(a|ab)(c|bcd)?" on "abcd abc";
        "<(.+?)>|(<)" on "<a><bé> <";
        "(?m)^(.*), (.*?) ([a-z]+)$" on "a, b, c d e\nx, y\n,  z";
        "(a*)*|b" on "aab";
        r"(\s*)$" on "a  b  ";
        "(?i)(?<name>holmes|watson)" on "Mr. HOLMES and Dr. Watſon".repeat(9);
        "(a){0}b" on "ab";
    }
}

/// With 128 groups there are more slots than a move can number, and each alternative sets three at once.
#[test]
fn many_nested_groups_share_their_registers() {
    assert_like_the_oracle! {
        "((aa))|((ab))|((ac))|((ad))|((ae))|((af))|((ag))|((ah))|((ba))|((bb))|((bc))|((bd))|\
        ((be))|((bf))|((bg))|((bh))|((ca))|((cb))|((cc))|((cd))|((ce))|((cf))|((cg))|((ch))|\
        ((da))|((db))|((dc))|((dd))|((de))|((df))|((dg))|((dh))|((ea))|((eb))|((ec))|((ed))|\
        ((ee))|((ef))|((eg))|((eh))|((fa))|((fb))|((fc))|((fd))|((fe))|((ff))|((fg))|((fh))|\
        ((ga))|((gb))|((gc))|((gd))|((ge))|((gf))|((gg))|((gh))|((ha))|((hb))|((hc))|((hd))|\
        ((he))|((hf))|((hg))|((hh))" on "ah, hh and da";
    }
}

#[test]
fn a_search_whose_dfa_would_explode_is_simulated() {
    assert_like_the_oracle! {
        "(a).{20}(b)" on "aab".repeat(40);
        r"[A-Za-z]{10}\s+[\s\S]{0,100}Result" on "Experimental  set-up; Results and a Result".repeat(5);
        "([ab]*)(a[ab]{30})" on "ab".repeat(40);
    }
}

#[test]
fn empty_matches_never_split_a_character() {
    assert_eq!(spans(&regex!(""), "aé€"), [(0, 0), (1, 1), (3, 3), (6, 6)]);
    assert_eq!(spans(&regex!(r"(?-u:\B)"), "aéé"), [(3, 3), (5, 5)]);
    assert_eq!(spans(&regex!("a*"), "baaé"), [(0, 0), (1, 3), (5, 5)]);
    assert_eq!(regex!("").find_at("€", 1).map(|found| found.start()), Some(3));
    assert_eq!(bytes::regex!("").find_iter("é".as_bytes()).count(), 3);
}

#[test]
fn a_search_that_resumes_sees_the_text_before() {
    assert_eq!(spans(&regex!("^a"), "aaa"), [(0, 1)]);
    assert!(!regex!(r"\bb").is_match_at("éb", 2));
    assert!(regex!("(?m)^b").is_match_at("a\nb", 2));
}

#[test]
fn a_search_that_starts_inside_a_character_does_not_skip_its_rest() {
    let search = Search::new(&Pattern::new(r"(?:\w|\b)ab"), Haystack::Str, &Options::default());
    let oracle = Oracle::first(r"(?:\w|\b)ab", Haystack::Str).unwrap();
    assert_finds(&all_engines(&search.unwrap(), 1), &oracle, &["੯ab"]);
}

#[test]
fn nothing_matches_from_past_the_end() {
    for start in [2, usize::MAX] {
        assert!(regex!("()").find_at("a", start).is_none());
        assert!(regex!("^()").captures_at("a", start).is_none());
        assert!(!regex!("$").is_match_at("a", start));
    }
}

/// A quadratic search would take hours on these.
#[test]
fn attempts_that_keep_failing_give_way_to_the_linear_engine() {
    let haystack = "ab".repeat(300_000);
    assert!(regex!("ab[a-z]*[0-9A-Z ]").find(&haystack).is_none());
    assert!(regex!("[a-z]+b[a-z]*[0-9A-Z ]").find(&haystack).is_none());
    assert!(regex!("[0-9]ab[a-z]*$|[a-z]*[A-Z ]").find(&haystack).is_none());
}

#[test]
fn split_keeps_empty_parts_at_both_ends() {
    let parts = |haystack, limit| regex!("X").splitn(haystack, limit).collect::<Vec<_>>();
    assert_eq!(parts("XaXXbX", 9), ["", "a", "", "b", ""]);
    assert_eq!(
        [parts("aXbXc", 0), parts("aXbXc", 1), parts("aXb", 3), parts("", 2)],
        [&[][..], &["aXbXc"], &["a", "b"], &[""]]
    );
    assert!(regex!("").split("é!").eq(["", "é", "!", ""]));
    assert!(bytes::regex!(b"\0").split(b"\xFF\0a").eq([&b"\xFF"[..], b"a"]));
}

#[test]
fn templates_read_as_in_the_regex_crate() {
    static PAIR: Regex<3> = regex!("(?<first>a)(b)(c)?");
    for (template, expected) in [
        ("$2$first$0", "baab"),
        ("${2}x $2x", "bx "),
        ("$$1 $$$1", "$1 $a"),
        ("$3$9${none}${}", ""),
        ("$ ${1 $é$", "$ ${1 $é$"),
    ] {
        assert_eq!(PAIR.replace("ab", template), expected);
    }
}

#[test]
fn every_kind_of_replacer_works() {
    let digit = regex!("([0-9])");
    assert_eq!(digit.replacen("1 2 3", 2, String::from("<$1>")), "<1> <2> 3");
    assert_eq!(digit.replace_all("1 2", NoExpand("$1")), "$1 $1");
    assert_eq!(digit.replace_all("1 2", |found: &Captures<1>| found[1].repeat(2)), "11 22");
    assert!(matches!(digit.replace_all("none", "x"), Cow::Borrowed("none")));
    let raw = bytes::regex!(br"(\xFF)");
    assert_eq!(raw.replace_all(b"a\xFF", b"$1$1"), &b"a\xFF\xFF"[..]);
    assert_eq!(raw.replace(b"a\xFF", |_: &bytes::Captures<1>| [0]), &b"a\0"[..]);
}

#[test]
fn a_full_writer_stops_the_replacement() {
    struct Full;
    impl fmt::Write for Full {
        fn write_str(&mut self, _: &str) -> fmt::Result {
            Err(fmt::Error)
        }
    }
    assert_eq!(regex!("a").replace_all_to("banana", "o", Full), Err(fmt::Error));
    assert_eq!(bytes::regex!("a").replacen_with(b"banana", 0, b"o", |_| Err("full")), Err("full"));
}

#[test]
#[should_panic = "the match has no group 1"]
fn indexing_a_group_that_took_no_part_panics() {
    let _ = &regex!("(a)?").captures("").unwrap()[1];
}

#[test]
fn a_list_past_the_limit_on_positions_gets_a_trie() {
    let mut sampler = Sampler::new("[a-z]{9}", 1);
    let words = Vec::from_iter((0..50_000).map(|_| String::from_utf8(sampler.member(0)).unwrap()));
    let (pattern, options) = (words.join("|"), Options::default());
    let compiled = search::compile(&Pattern::new(&pattern), Haystack::Str, &options).unwrap();
    assert_eq!(engine(&compiled), Engine::Trie);

    let text = format!("-- {} --", words[700]);
    let found = find(&compiled, Cpu::Wide, text.as_bytes(), 0, Until::Last, None);
    assert_eq!(found.map(|span| &text[span]), Some(&*words[700]));
}

#[test]
fn a_tagged_dfa_may_use_nearly_all_its_registers() {
    macro_rules! eight_of_each {
        ($($field:literal)*) => { regex!(concat!("^", $($field, $field, $field, $field, $field, $field, $field, $field),*)) };
    }
    let fields = eight_of_each!("(é)" "(é)" "(é)" "(é)" "(é)" "(é)" "(é)" "(é)" "(é)");
    let text = "é".repeat(72);
    assert_eq!(
        fields.captures(&text).map(|found| (found.get_match().end(), found[72].len())),
        Some((144, 2))
    );
}

#[test]
fn a_long_match_is_walked_in_blocks() {
    let regex = regex!("(?s)(x.*a)(.{20})(b+?)(.*?)z");
    for len in [100, 161, 1000, 100_000] {
        let text = format!("-x{}a{}bbz-z", "abé".repeat(len / 4), "é".repeat(20));
        let (_, [head, middle, first, rest]) = regex.captures(&text).unwrap().extract();
        assert_eq!((head.len(), middle.len(), first, rest), (len / 4 * 4 + 2, 40, "b", "b"));
    }
}
