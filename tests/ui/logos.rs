extern crate regex_dfa_logos as logos;

use logos::Logos;

#[derive(Logos)]
#[logos(skip "[ a]")]
enum Ties {
    #[regex("[a-z]+")]
    Name,
    #[regex("[0-9x]+")]
    Number,
}

#[derive(Logos)]
enum Empty {
    #[regex("a*")]
    Some,
}

#[derive(Logos)]
#[logos(extra = u8, source = String, type U = u8)]
enum Options<'a, 'b, T> {
    #[token("a", priorty = 3, ignore(spaces))]
    One(&'a T),
    #[regex("(")]
    Two(&'b str),
    #[token("c")]
    Three(u8, u8),
    #[error]
    Error,
}

#[derive(Logos)]
enum Returns {
    #[token("a", |_| 1_u8)]
    Unit,
    #[token("b", |lex| lex.slice())]
    Field(u8),
}

#[derive(Logos)]
enum Twice {
    #[regex("[ab]")]
    #[regex("[bc]")]
    Letter,
}

fn main() {
    let _ = Ties::lexer("a").next();
}
