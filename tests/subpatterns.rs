//! `subpattern`, in each macro.

use regex_dfa_runtime::{FromMatch, Lex, bytes, compat, dfa, regex, regex_set};

#[test]
fn a_part_is_one_group_and_may_use_later_ones() {
    let address = dfa!(
        r"(?&octet)(\.(?&octet)){3}",
        subpattern octet = "25[0-5]|2[0-4](?&d)|1(?&d){2}|[1-9]?(?&d)",
        subpattern d = "[0-9]",
    );
    assert!(
        address.matches("10.0.255.1") && !address.matches("10.0.256.1") && !address.matches("25")
    );
    let twice = dfa!("(?&x){2}", subpattern x = "a|b", not = "(?&x)a");
    assert!(twice.matches("ab") && !twice.matches("ba"));
}

#[test]
fn flags_reach_into_a_part_but_not_out_of_it() {
    assert!(dfa!("(?i)(?&x)", subpattern x = "a").matches("A"));
    assert!(!dfa!("(?&x)b", subpattern x = "(?i)a").matches("AB"));
    assert!(dfa!("(?&x) b", subpattern x = "(?x) a # a comment").matches("a b"));
    assert!(dfa!("(?&x)b", subpattern x = "a#").matches("a#b"));
    let mixed = dfa!(r"(?&raw)\w", subpattern raw = b"\xFF");
    assert!(mixed.matches(b"\xFF\xC3\xA9") && !mixed.matches("ÿé"));
}

#[test]
fn a_name_in_a_class_or_after_a_backslash_is_no_use() {
    assert!(dfa!("[(?&x)]+", subpattern x = "a").matches("&x?"));
    assert!(dfa!(r"\(?&x\)").matches("(&x)"));
}

#[test]
fn searches_count_the_groups_of_parts() {
    let pair = regex!("(?&word)=(?&word)", subpattern word = "([a-z]+)");
    assert_eq!(pair.captures("1 a=bc").unwrap().extract(), ("a=bc", ["a", "bc"]));
    assert_eq!(pair.as_str(), "(?&word)=(?&word)");
    assert!(bytes::regex!("(?&x)+!", subpattern x = "a|b").is_match(b"\xFFab!"));
    assert!(compat::regex!("^(?&x)$", subpattern x = "a|b").is_match("b"));
    let set = regex_set!(["<(?&x)", "(?&x)>"], subpattern x = "a|b");
    assert!(set.matches("b>").iter().eq([1]));
}

#[test]
fn derives_take_parts() {
    #[derive(Debug, PartialEq, FromMatch)]
    #[pattern("((?&n))x((?&n))", subpattern n = "[0-9]+")]
    struct Size(u8, u8);
    assert_eq!(Size::from_match("3x40"), Ok(Size(3, 40)));

    #[derive(Debug, PartialEq, Lex)]
    #[lex(skip = "(?&blank)+", subpattern blank = r"[ \t]", subpattern digit = "[0-9]")]
    enum Token {
        #[regex("(?&digit)+", followed_by = "(?&blank)")]
        Number(u8),
        #[token("(?&digit)")]
        Text,
    }
    assert!(Token::lexer("12 (?&digit)").eq([Token::Number(12), Token::Text].map(Ok)));
}
