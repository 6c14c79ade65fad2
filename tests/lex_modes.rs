//! What moves a lexer or changes its rules: `bump`, `morph`, `partial`, `skip` and `ignore(case)`.

use std::fmt::Debug;

use pretty_assertions::assert_eq;
use regex_dfa_runtime::{Lex, LexError};

#[derive(Debug, PartialEq, Lex)]
#[lex(skip = " +")]
enum Code {
    #[token("\"")]
    Quote,
    #[token("straße", ignore(case))]
    Street,
    #[regex(r"\w+")]
    Name,
    #[regex("[0-9]?\\.[0-9]+$")]
    Fraction,
    #[regex("(?s).", skip)]
    Other,
}

#[derive(Debug, PartialEq, Lex)]
enum Text {
    #[token("\"")]
    Quote,
    #[regex("[^\"]+")]
    Chars,
}

#[test]
fn a_skip_ranks_where_it_is_written() {
    assert!(Code::lexer("a+STRAẞE€\"").eq([Code::Name, Code::Street, Code::Quote].map(Ok)));
}

#[test]
fn a_byte_string_ignores_the_case_of_ascii_alone() {
    #[derive(Debug, PartialEq, Lex)]
    #[lex(bytes)]
    enum Token {
        #[token(b"k\xC3\xA9", ignore(case))]
        Word,
        #[regex("[0-9]", skip)]
        #[regex("#[a-f]", with = |text| text[1], ignore(case))]
        Digit(u8),
    }
    assert!(Token::lexer("Ké7#F".as_bytes()).eq([Token::Word, Token::Digit(b'F')].map(Ok)));
    assert!(Token::lexer("KÉ\u{212A}é".as_bytes()).all(|token| token.is_err()));
}

#[test]
fn bump_stops_at_the_end_and_takes_whole_characters() {
    let mut lexer = Text::lexer("\"€\"");
    lexer.next();
    lexer.bump(1);
    assert_eq!((lexer.slice(), lexer.remainder()), ("\"€", "\""));
    lexer.bump(usize::MAX);
    assert_eq!((lexer.span(), lexer.next(), lexer.source()), (0..5, None, "\"€\""));
}

#[test]
fn morph_keeps_the_span_and_stays_partial() {
    let mut code = Code::lexer("\"a b\"c").partial();
    assert_eq!(code.next(), Some(Ok(Code::Quote)));
    let mut text = code.morph::<Text>();
    assert_eq!(text.span(), 0..1);
    assert!(text.by_ref().eq([Text::Chars, Text::Quote].map(Ok)));
    assert_eq!((text.next(), text.remainder()), (None, "c"));
}

#[test]
fn a_partial_lexer_holds_back_only_what_may_change() {
    let held = |input| {
        let mut lexer = Code::lexer(input).partial();
        lexer.by_ref().for_each(drop);
        lexer.remainder()
    };
    assert_eq!(["a\"", "a+", "a ", "a b", "a .5", ".5\""].map(held), ["", "", " ", "b", ".5", ""]);
}

/// The items of `input` when it comes `size` bytes at a time, each with its text.
fn in_pieces<T: for<'s> Lex<'s, Source = [u8]> + Debug>(input: &[u8], size: usize) -> Vec<String> {
    let (mut buffer, mut items) = (Vec::new(), Vec::new());
    for piece in input.chunks(size).map(Some).chain([None]) {
        buffer.extend(piece.unwrap_or_default());
        let mut lexer =
            if piece.is_some() { T::lexer(&buffer).partial() } else { T::lexer(&buffer) };
        while let Some(item) = lexer.next() {
            let item = item.map_err(|error| matches!(error, LexError::NoMatch { .. }));
            items.push(format!("{item:?} {}", lexer.slice().escape_ascii()));
        }
        buffer = lexer.remainder().to_vec();
    }
    items
}

#[test]
fn pieces_of_any_size_give_the_tokens_of_the_whole() {
    macro_rules! check {
        ($derive:path, $goal:ident) => {{
            #[derive(Debug, $derive)]
            #[lex(bytes, skip = r"\s+", optimize = $goal)]
            enum Token {
                #[regex("if|in|else|été")]
                Keyword,
                #[regex(r"\p{L}+")]
                Name,
                #[regex(r"[0-9]+(\.[0-9]+)?")]
                Number,
                #[regex("'[^']*'")]
                Text,
                #[regex("=|===")]
                Equals,
            }
            let input = [
                "if été\u{2003}1. 2.5==étés '😀 a long text' €else 'in an unclosed text, x"
                    .as_bytes(),
                b"\xE2\x82",
            ]
            .concat();
            let whole = in_pieces::<Token>(&input, usize::MAX);
            assert_eq!(whole.len(), 22);
            (1..input.len()).for_each(|size| assert_eq!(in_pieces::<Token>(&input, size), whole));
        }};
    }
    check!(Lex, speed);
    check!(Lex, size);
    check!(regex_dfa_macro::BareMetal64Lex, speed);
}

#[test]
fn a_rule_that_looks_behind_sees_the_character_that_is_kept() {
    #[derive(Debug, PartialEq, Lex)]
    enum Token {
        #[regex("(?m)^#")]
        Directive,
        #[regex("(?s).")]
        Other,
    }
    let input = "#;#é#\n#";
    for (last, character) in input.char_indices() {
        let cut = last + character.len_utf8();
        let mut first = Token::lexer(&input[..cut]).partial();
        let before = Vec::from_iter(&mut first);
        assert_eq!(first.remainder(), "");
        let mut second = Token::lexer(&input[last..]);
        second.bump(1);
        assert!(before.into_iter().chain(second).eq(Token::lexer(input)));
    }
}
