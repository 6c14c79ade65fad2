//! `regex-dfa-logos` beside logos.

mod generated;

use pretty_assertions::assert_eq;

#[allow(dead_code, reason = "the fields are only printed")]
mod theirs {
    use logos as krate;
    include!("program.rs");
}

#[allow(dead_code, reason = "likewise")]
mod ours {
    use regex_dfa_logos as krate;
    include!("program.rs");
}

#[test]
fn one_program_prints_the_same_with_both() {
    let printed = theirs::run();
    assert!(printed.lines().count() > 60);
    assert_eq!(ours::run(), printed);
}

#[test]
fn what_only_older_versions_take_is_taken() {
    use regex_dfa_logos::{Lexer, Logos};

    #[derive(Debug, PartialEq, Logos)]
    #[logos(crate = regex_dfa_logos)]
    enum Guessed {
        #[token(b"\xFF")]
        High,
        #[regex("[0-9]+", |lex| { if lex.slice().len() > 2 { return None } Some(lex.slice().first()? - b'0') })]
        Digit(u8),
    }
    assert!(Guessed::lexer(b"\xFF12\xFF123").eq([
        Ok(Guessed::High),
        Ok(Guessed::Digit(1)),
        Ok(Guessed::High),
        Err(())
    ]));

    #[derive(Debug, PartialEq, Logos)]
    #[logos(crate = regex_dfa_logos, source = [u8])]
    enum Stated {
        #[regex("é[a-k]", ignore(ascii_case))]
        Word,
        #[regex("#.*")]
        Comment,
    }
    let kinds = |text: &str| Lexer::<Stated>::new(text.as_bytes()).next().unwrap();
    assert_eq!(
        ["éK", "Ék", "é\u{212A}", "# a"].map(kinds),
        [Ok(Stated::Word), Err(()), Err(()), Ok(Stated::Comment)]
    );
}

#[test]
fn bounds_between_lifetimes_hold() {
    #[derive(regex_dfa_logos::Logos)]
    #[logos(crate = regex_dfa_logos, lifetime = 'long)]
    enum Token<'long, 'short>
    where
        'long: 'short,
    {
        #[token("a")]
        Short(&'short str),
        #[token("b")]
        Long(&'long str),
    }
    let mut tokens = regex_dfa_logos::Lexer::<Token>::new("ab").flatten();
    assert!(matches!(
        [tokens.next(), tokens.next()],
        [Some(Token::Short("a")), Some(Token::Long("b"))]
    ));
}

#[test]
#[should_panic = "Invalid Lexer bump"]
fn bump_panics_inside_a_character() {
    #[derive(regex_dfa_logos::Logos)]
    #[logos(crate = regex_dfa_logos)]
    enum Empty {}
    regex_dfa_logos::Lexer::<Empty>::new("é").bump(1);
}
