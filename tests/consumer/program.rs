//! A user's program, with every macro under strict lints. `.ci/install` builds it each way.
#![forbid(unsafe_code)]
#![no_implicit_prelude]
#![deny(warnings, missing_docs, rust_2018_idioms, unused_qualifications, clippy::pedantic)]

#[cfg(feature = "reexported")]
use ::facade::patterns;
#[cfg(feature = "plain")]
use ::regex_dfa_runtime as patterns;
#[cfg(feature = "other-name")]
use ::renamed as patterns;
use ::std::iter::Iterator;
use ::std::{assert, assert_eq};
use patterns::{Dfa, FromMatch, Lex, Regex};

static ABB: Dfa = patterns::dfa!("(a|b)*abb");
static SMALL: Dfa = patterns::dfa!("(a|b)*abb", optimize = size);
static YEAR: Regex<1> = patterns::regex!(r"(?<year>\d{4})-\d\d");
static RAW: patterns::bytes::Regex = patterns::bytes::regex!(br"\xFF+");

static SET: patterns::RegexSet = patterns::regex_set!(["[0-9]+", "a.{20}b"]);

#[derive(FromMatch)]
#[cfg_attr(not(feature = "plain"), pattern(crate = crate::patterns))]
enum Reply<'a> {
    #[pattern("OK")]
    Ok,
    #[pattern("(?<key>[a-z]+)=(?<value>[0-9]+)?")]
    Set { key: &'a str, value: ::std::option::Option<u8> },
    #[pattern("0x([0-9a-f]+)")]
    Hex(#[pattern(with = |digits| u8::from_str_radix(digits, 16))] u8),
}

#[derive(Debug, PartialEq, Lex)]
#[cfg_attr(not(feature = "plain"), lex(crate = crate::patterns))]
#[lex(skip = " +")]
enum Token<'a> {
    #[token("if", ignore(case))]
    If,
    #[regex("#.*", skip)]
    Comment,
    #[regex("[a-z]+", followed_by = r"\(")]
    Call(&'a str),
    #[regex(r#""([^"\\]|\\.)*""#, with = str::len)]
    Text(usize),
    #[regex("[0-9]+")]
    Number(u32),
}

#[derive(Lex)]
#[cfg_attr(not(feature = "plain"), lex(crate = crate::patterns))]
#[lex(bytes, optimize = size)]
enum Byte {
    #[token("a")]
    A,
}

fn main() {
    assert!(ABB.matches("aabb") && SMALL.matches("aabb"));
    assert_eq!(&YEAR.captures("in 2024-05").unwrap()["year"], "2024");
    assert_eq!(RAW.find(b"a\xFF").unwrap().start(), 1);
    assert!(SET.matches("in 2024").iter().eq([0]));
    let values = ["OK", "on=2", "0x10"].map(|text| match Reply::from_match(text).unwrap() {
        Reply::Ok => 0,
        Reply::Set { key, value } => key.len() + value.unwrap() as usize,
        Reply::Hex(value) => value as usize,
    });
    assert_eq!(values, [0, 4, 16]);
    let tokens = Token::lexer(r#"if 7 "\"" f("#).flatten();
    assert!(tokens.eq([Token::If, Token::Number(7), Token::Text(4), Token::Call("f")]));
    assert_eq!(Byte::lexer(b"aa").partial().count(), 2);
}
