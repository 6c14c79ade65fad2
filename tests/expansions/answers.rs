// The start of the generated program. Each function prints one line of answers for each input.

use std::ops::Range;

use regex_dfa_runtime::{
    Dfa, FromMatch, FromMatchError, Haystack, Regex, RegexSet, Status, compat,
};

type Groups = Vec<Option<Range<usize>>>;

fn dfa(dfa: Dfa, inputs: &[&[u8]]) {
    for input in inputs {
        let ((front, back), mut stream) = (input.split_at(input.len() / 2), dfa.stream());
        let _ = stream.feed(front);
        let is_streamed = stream.feed(back) == Status::Match;
        println!("{:?}", (dfa.matches(input), is_streamed, dfa.longest_prefix(input)));
    }
}

fn regex<const N: usize, H: Haystack + ?Sized>(regex: Regex<N, H>, inputs: &[&H]) {
    for input in inputs {
        let (mut spans, mut groups) = (Vec::new(), Vec::<Groups>::new());
        for found in regex.find_iter(input) {
            spans.push(found.range());
        }
        for found in regex.captures_iter(input) {
            groups.push(found.iter().map(|group| Some(group?.range())).collect());
        }
        let first = regex.find(input).map(|found| found.range());
        println!("{:?}", (regex.is_match(input), first, spans, groups));
    }
}

fn compat<H: Haystack + ?Sized>(regex: &'static compat::Pattern<H>, inputs: &[&H]) {
    for input in inputs {
        let spans = Vec::from_iter(regex.find_iter(input).map(|found| found.range()));
        let groups = Vec::<Groups>::from_iter(
            regex
                .captures_iter(input)
                .map(|found| found.iter().map(|group| Some(group?.range())).collect()),
        );
        let first = regex.find(input).map(|found| found.range());
        println!("{:?}", (regex.is_match(input), first, spans, groups));
    }
}

fn set<H: Haystack + ?Sized>(set: RegexSet<H>, inputs: &[&H]) {
    for input in inputs {
        let spans = Vec::from_iter(set.find_iter(input).map(|found| found.range()));
        let rule = set.find(input).map(|found| found.pattern());
        println!("{:?}", (set.is_match(input), Vec::from_iter(&set.matches(input)), rule, spans));
    }
}

/// `fields` gives the number of a value's variant, and its fields.
fn from_match<T: FromMatch<'static>>(
    fields: fn(T) -> (usize, Vec<Option<&'static [u8]>>),
    inputs: &[&'static [u8]],
) {
    for input in inputs {
        let found = match T::from_match_bytes(input) {
            Err(FromMatchError::NoMatch) => None,
            value => Some(fields(value.unwrap())),
        };
        print_variant(found, input);
    }
}

fn print_variant(found: Option<(usize, Vec<Option<&[u8]>>)>, input: &[u8]) {
    let span = |field: &[u8]| {
        let start = field.as_ptr().addr() - input.as_ptr().addr();
        start..start + field.len()
    };
    let spans = |fields: Vec<_>| {
        Groups::from_iter(fields.into_iter().map(|field: Option<_>| field.map(span)))
    };
    println!("{:?}", found.map(|(rule, fields)| (rule, spans(fields))));
}

/// Prints the rule and the span of each token of `$lexer`, whose variants have their rules' numbers.
macro_rules! tokens {
    ($lexer:ty, $inputs:expr) => {
        for input in $inputs {
            let mut tokens = Vec::new();
            for (token, span) in <$lexer as regex_dfa_runtime::Lex>::lexer(input).spanned() {
                tokens
                    .push((if let Ok(token) = token { Some(token as usize) } else { None }, span));
            }
            println!("{tokens:?}");
        }
    };
}
