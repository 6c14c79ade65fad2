//! A program that was written for logos. `.ci/install` builds it each way.
#![forbid(unsafe_code)]
#![deny(warnings)]

use logos::Logos;

#[derive(Debug, PartialEq, Logos)]
#[logos(skip " +", extras = usize)]
enum Token<'a> {
    #[regex(r"\p{L}+")]
    Name(&'a str),
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
    Number(u8),
    #[regex("if|else|for|while", |lex| lex.extras += 1, priority = 9)]
    Keyword,
}

fn main() {
    let mut lexer = Token::lexer("if été 7 300");
    let tokens = [Ok(Token::Keyword), Ok(Token::Name("été")), Ok(Token::Number(7)), Err(())];
    assert!(lexer.by_ref().eq(tokens));
    assert_eq!(lexer.extras, 1);
    assert!(regex_dfa_format::kernels::ByteSet(&[1; 32]).contains(0));
}
