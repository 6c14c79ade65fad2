// Uses each attribute, each return type of a callback and each method.

use std::fmt::{Debug, Write};
use std::num::ParseIntError;

use krate::{Filter, FilterResult, Lexer, Logos, Skip, Source};

#[derive(Clone, Debug, Default, PartialEq)]
enum Fault {
    #[default]
    Unknown,
    At(usize),
    Number,
}

impl From<ParseIntError> for Fault {
    fn from(_: ParseIntError) -> Self {
        Self::Number
    }
}

fn is_short<'s>(lexer: &Lexer<'s, Returns<'s>>) -> bool {
    lexer.slice().len() < 3
}

fn comment<'s>(lexer: &mut Lexer<'s, Returns<'s>>) -> Result<Skip, Fault> {
    lexer.bump(lexer.remainder().find('>').ok_or(Fault::Unknown)? + 1);
    Ok(Skip)
}

fn three_ways<T>(len: usize, value: T) -> FilterResult<T, Fault> {
    match len {
        1 => FilterResult::Emit(value),
        2 => FilterResult::Skip,
        _ => FilterResult::Error(Fault::Number),
    }
}

#[derive(Clone, Debug, Logos)]
#[logos(crate = krate, extras = (usize, &'s str), error(Fault, |lex| Fault::At(lex.span().start)))]
#[logos(skip " +", skip("\n", |lex| lex.extras.0 += 1))]
#[logos(skip("\\{", callback = comment, priority = 9))]
enum Returns<'a> {
    #[regex("a+", is_short)]
    #[regex("b+", |lex| lex.extras.1 = lex.slice())]
    #[regex("c+", |lex| (lex.slice().len() == 1).then_some(()))]
    #[regex("d[0-9]*", |lex| lex.slice()[1..].parse::<u8>().map(drop))]
    #[regex("e+", |lex| if lex.slice() == "e" { Filter::Emit(()) } else { Filter::Skip })]
    #[regex("f+", |lex| three_ways(lex.span().len(), ()))]
    #[regex("g+", |lex| three_ways(lex.span().len(), Returns::Number(1)))]
    #[token("h", |_| Returns::Number(2))]
    #[token("i", |_| Filter::Emit(Returns::Number(3)))]
    #[regex("j[0-9]*", |lex| lex.slice()[1..].parse().map(Returns::Number))]
    #[token("<", comment)]
    #[token("_", krate::skip)]
    Unit,
    #[regex("[0-9]+", |lex| lex.slice().parse())]
    #[regex("k[0-9]*", |lex| lex.slice()[1..].parse().ok())]
    #[regex("l+", |lex| three_ways(lex.span().len(), 4))]
    #[regex("m+", priority = 3, callback = |lex| if lex.slice() == "m" { Filter::Emit(5) } else { Filter::Skip })]
    #[token("n", |_| 6)]
    Number(u8),
    #[regex("[A-Zé]+")]
    #[token("énd!", ignore(case))]
    Text(&'a str),
}

#[derive(Debug, Logos)]
#[logos(crate = krate, type S = &str, type N = u8, subpattern digit = "[0-9]", subpattern pair = "(?&digit){2}")]
enum Generic<S, N> {
    #[regex("<.*?>")]
    Tag(S),
    #[regex("(?&pair)", |lex| lex.slice().parse().ok())]
    Pair(N),
}

#[derive(Debug, Logos)]
#[logos(crate = krate, lifetime = 'text, extras = &'table [&'table str])]
#[logos()]
enum Lifetimes<'table, 'text> {
    #[regex("[0-1]", |lex| lex.extras[usize::from(lex.slice() == "1")])]
    Entry(&'table str),
    #[regex("[a-z]+")]
    Name(&'text str),
}

#[derive(Debug, Logos)]
#[logos(crate = krate, lifetime = none)]
enum Unrelated<'s> {
    #[token("x", |_| "static")]
    Fixed(&'s str),
}

#[derive(Debug, Logos)]
#[logos(crate = krate, utf8 = false, subpattern any = ".", subpattern byte = b".")]
enum Bytes<'a> {
    #[regex(b"c(?&any)")]
    #[regex("b(?&byte)")]
    #[token(b"\xC3\xA9k", ignore(case))]
    #[token("€€")]
    Some(&'a [u8]),
}

fn list<'s, T: Logos<'s, Extras: Debug> + Debug>(out: &mut String, mut lexer: Lexer<'s, T>) -> Lexer<'s, T> {
    while let Some(item) = lexer.next() {
        writeln!(out, "{item:?} {:?} {:?} {:?}", lexer.span(), lexer.slice(), lexer.extras).unwrap();
    }
    writeln!(out, "{:?} {:?}", lexer.span(), lexer.remainder()).unwrap();
    lexer
}

pub(crate) fn run() -> String {
    let out = &mut String::new();
    let text = "a aaa bb c cc d1 d e ee f ff fff g gg ggg h i j7 j <x> {y>\n_ 12 300 k1 k l ll lll m mm n Aé ÉND! èZ { <";
    list(out, Returns::lexer(text));
    list(out, Generic::lexer("<a><b>123<"));
    list(out, Lifetimes::lexer_with_extras("ab10", &["zero", "one"]));
    list(out, Unrelated::lexer("xy"));
    list(out, Bytes::lexer("cébééKÉk€₭".as_bytes()));
    for cut in ["12", "12 ", "12 n", "én", "énd?"] {
        list(out, Lexer::<Returns>::partial_with_extras(cut, (7, "")));
    }

    let mut spanned = Returns::lexer("n\nn!12x").spanned();
    writeln!(out, "{:?} {:?}", spanned.nth(1), spanned.clone().next()).unwrap();
    spanned.bump(1);
    writeln!(out, "{:?} {}", *spanned, spanned.source()).unwrap();
    list(out, (*spanned).clone().morph_default_extras::<Generic<_, _>>().morph::<Unrelated>());
    list(out, (*spanned).clone().morph_with_extras::<Generic<_, _>>(()));
    list(out, (*spanned).clone().morph_map_extras::<Returns, _>(|extras| (extras.0 + 5, "mapped")));

    let owned = String::from("aé");
    let reads = (owned.read::<u8>(1), owned.read::<&[u8; 3]>(1), Source::slice(&owned, 0..2));
    writeln!(out, "{reads:?} {} {} {}", owned.find_boundary(2), owned.is_boundary(4), Source::len(&owned)).unwrap();
    out.clone()
}
