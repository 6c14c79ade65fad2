//! `#[derive(Lex)]` as a user writes it.

use std::borrow::Cow;

use pretty_assertions::assert_eq;
use regex_dfa_runtime::{Lex, LexError};
use regex_dfa_tests::generate::Sampler;
use regex_dfa_tests::lex::Naive;

/// The first token of `$input` under the one rule `$head/$tail`.
macro_rules! first_token {
    ($head:literal / $tail:literal on $input:literal) => {{
        #[derive(Lex)]
        enum Token<'a> {
            #[regex($head, followed_by = $tail)]
            Head(&'a str),
        }
        Token::lexer($input).next().unwrap().map(|Token::Head(text)| text).ok()
    }};
}

#[test]
fn a_token_is_the_longest_head_that_leaves_its_lookahead() {
    assert_eq!(first_token!("abcd|abc" / "d" on "abcd"), Some("abc"));
    assert_eq!(first_token!("a|ab" / "ba" on "aba"), Some("a"));
    assert_eq!(first_token!("a|ab" / "ba" on "abba"), Some("ab"));
    assert_eq!(first_token!("aa*" / "a*" on "aa"), Some("aa"));
    assert_eq!(first_token!("p[01]*" / "1q*" on "p011qq"), Some("p01"));
    assert_eq!(first_token!("a" / "b" on "ac"), None);
}

#[test]
fn a_longer_attempt_that_fails_falls_back() {
    #[derive(Debug, PartialEq, Lex)]
    enum Token {
        #[regex("x+y")]
        Long,
        #[token("x")]
        Short,
    }
    assert!(Token::lexer("xx").eq([Ok(Token::Short), Ok(Token::Short)]));
    assert!(Token::lexer("xxyx").eq([Ok(Token::Long), Ok(Token::Short)]));
}

#[derive(Debug, PartialEq, Lex)]
#[lex(skip = " +", skip = "#[^\n]*\n")]
enum Token<'a> {
    #[token("if")]
    #[token("si")]
    If,
    #[regex("[a-zé]+")]
    Name {
        text: &'a str,
    },
    #[regex("[0-9]+")]
    #[regex("'.'", with = |text| text.as_bytes()[1])]
    Byte(u8),
    #[token(".*")]
    DotStar,
    End,
}

#[test]
fn the_longest_match_wins_and_then_the_earliest_rule() {
    let tokens = Token::lexer("if si  sié # if\n'A'7.*").chain([Ok(Token::End)]);
    let name = Token::Name { text: "sié" };
    let expected =
        [Token::If, Token::If, name, Token::Byte(65), Token::Byte(7), Token::DotStar, Token::End];
    assert_eq!(tokens.collect::<Result<Vec<_>, _>>().unwrap(), expected);
}

#[test]
fn lexing_goes_on_after_an_error() {
    let spanned: Vec<_> = Token::lexer("€ 256. if ").spanned().collect();
    let expected = [
        (Err(LexError::NoMatch { span: 0..3 }), 0..3),
        (Err(LexError::Conversion { span: 4..7 }), 4..7),
        (Err(LexError::NoMatch { span: 7..8 }), 7..8),
        (Ok(Token::If), 9..11),
    ];
    assert_eq!(spanned, expected);
}

#[test]
fn a_token_of_a_million_characters_needs_no_more_stack() {
    let lengths = || {
        ["a", "é"]
            .map(|unit| Token::lexer(&unit.repeat(1_000_000)).spanned().next().unwrap().1.len())
    };
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(lengths).unwrap();
    assert_eq!(thread.join().unwrap(), [1_000_000, 2_000_000]);
}

#[test]
fn a_lexer_of_bytes_takes_any_input() {
    #[derive(Debug, PartialEq, Lex)]
    #[lex(bytes, optimize = size, max_bytes = 200)]
    enum Frame<'a> {
        #[token(b"\xFF*")]
        Flag,
        #[regex(br"\x02[^\x03]*\x03")]
        Data(&'a [u8]),
        #[regex("[0-9]+")]
        Number(u16),
    }
    let tokens: Vec<_> = Frame::lexer(b"\xFF*\x02\xC0\x0312\xC3\xA9")
        .map(|token| token.map_err(|error| error.span()))
        .collect();
    assert_eq!(
        tokens,
        [
            Ok(Frame::Flag),
            Ok(Frame::Data(b"\x02\xC0\x03")),
            Ok(Frame::Number(12)),
            Err(7..8),
            Err(8..9)
        ]
    );
}

/// The property tests interpret the blocks of code; this runs them as the macro writes them.
#[test]
fn generated_code_agrees_with_the_naive_lexer() {
    macro_rules! lexer {
        ($($variant:ident $pattern:literal)*) => {
            #[derive(Lex)]
            enum Generated { $(#[regex($pattern)] $variant),* }
            const PATTERNS: &[&str] = &[$($pattern),*];
        };
    }
    lexer! {
        Keyword "if|in|int" Name r"[a-z_]\w*" Number r"[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?" Range r"\.\.=?"
        Text r#""([^"\\]|\\.)*""# Comment r"/\*([^*]|\*+[^*/])*\*+/" Slash "/" Pairs "(AB)+C?" Space r"\s+" Last "!$"
    }
    let naive =
        Naive::new(&Vec::from_iter(PATTERNS.iter().map(|&pattern| (pattern.to_owned(), None))))
            .unwrap();
    let any = format!("(?:{})+", PATTERNS.join("|"));
    for input in
        (0..20).flat_map(|seed| Sampler::new(&any, seed).inputs()).filter(|input| input.len() < 150)
    {
        for (token, span) in Generated::lexer(&String::from_utf8_lossy(&input)).spanned() {
            let text = String::from_utf8_lossy(&input);
            assert_eq!(
                token.ok().map(|token| (token as usize, span.end)),
                naive.token(text.as_bytes(), span.start),
                "{text:?}"
            );
        }
    }
}

#[test]
fn a_discriminant_may_be_forwarded_by_a_macro() {
    macro_rules! tokens {
        ($high:expr) => {
            #[derive(Lex)]
            #[repr(u16)]
            enum Token {
                #[token("a")]
                A = $high << 8,
                #[token(concat!(1E+3, 1_0.5_f32))]
                B = if $high < 2 { 1 } else { 2 },
            }
        };
    }
    tokens!(1_u8 as u16);
    let input = concat!('a', 1E+3, 1_0.5_f32);
    assert!(Token::lexer(input).map(|token| token.map(|token| token as u16)).eq([Ok(256), Ok(1)]));
}

#[test]
fn a_conversion_may_borrow_from_the_token() {
    #[derive(Debug, PartialEq, Lex)]
    enum Text<'a> {
        #[regex(" +a", with = str::trim)]
        #[regex("<b>", with = |tag| tag.strip_prefix('<'))]
        Part(&'a str),
        #[token("c", with = Cow::from)]
        Either(Cow<'a, str>),
    }
    #[derive(Debug, PartialEq, Lex)]
    #[lex(bytes)]
    enum Raw<'a> {
        #[regex("a.", with = |pair| pair.get(1..))]
        Part(&'a [u8]),
        #[regex(" +c", with = str::trim)]
        Text(&'a str),
    }
    let expected = [Text::Part("a"), Text::Part("b>"), Text::Either("c".into())];
    assert!(Text::lexer("  a<b>c").eq(expected.map(Ok)));
    assert!(Raw::lexer(b"ab c").eq([Raw::Part(b"b"), Raw::Text("c")].map(Ok)));
}

#[test]
fn a_lifetime_that_no_field_borrows_is_free_of_the_input() {
    #[derive(Debug, PartialEq, Lex)]
    enum Token<'s, 'table> {
        #[regex("[a-z]+")]
        Word(&'s str),
        Interned(&'table str),
    }
    fn first(text: &str) -> Token<'_, 'static> {
        Token::lexer(text).next().and_then(Result::ok).unwrap_or(Token::Interned("none"))
    }
    assert_eq!(first(&String::from("ab")), Token::Word("ab"));
}
