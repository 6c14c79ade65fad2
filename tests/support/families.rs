//! Patterns of the shapes that particular engines are for.

use proptest::prelude::*;
use proptest::sample::select;

use crate::generate::text_pattern;
use crate::lex::Rule;

/// Patterns with text in their midst, so that they have cuts.
pub fn pattern_with_a_cut() -> impl Strategy<Value = String> {
    let middle = select(&["ab", "(?i:xyz)", "[0-9]{3}", "(?:ab|cd|éx)", "€", "q"][..]);
    (text_pattern(), middle, text_pattern()).prop_map(|(a, b, c)| a + b + &c)
}

/// Words that share letters and repeat each other, some of which stand for several.
pub fn words() -> impl Strategy<Value = Vec<String>> {
    let letter = select(
        &["a", "a", "b", "k", "s", "é", "я", "中", "1", "-", "ab", "a?", "[ab]", "(?:s|ab)"][..],
    );
    let word = (
        select(&["a", "b", "k", "я", r"[\x{D7FC}-\x{D7FF}]"][..]),
        prop::collection::vec(letter, 0..7),
    );
    prop::collection::vec(word.prop_map(|(first, rest)| first.to_owned() + &rest.concat()), 1..30)
}

/// What may stand around each word of a list.
pub fn frame() -> impl Strategy<Value = (&'static str, &'static str)> {
    (
        select(&["", "", "(?i)", r"\b", r"(?i)(?-u:\b)", "(?m)^"][..]),
        select(&["", "", r"\b", "$"][..]),
    )
}

/// Blanks, then keywords and near misses, then rules for names.
pub fn language() -> impl Strategy<Value = Vec<Rule>> {
    let word = prop::collection::vec(
        select(&["a", "b", "s", "K", "_", "é", "[0-2]", "abababab"][..]),
        1..5,
    );
    let shape = select(&["{}", "{}", "{}", "{}", "{} b", r"{}\b", "{}|ba", "(?m)^{}"][..]);
    let names = select(
        &[
            "[a-zA-Z_]+",
            r"\w+",
            "[a-z][a-z0-9]*",
            "[^ ]+",
            r"[a-z]+\b",
            "(?s:.)",
            r"[ab]+(_[ab]+)*",
        ][..],
    );
    let blanks = select(&[" ", " +", r"\s+", r"[ \n]{1,2}", " +a?", "( |\n )+"][..]);
    let words = prop::collection::vec((word, shape, prop::bool::weighted(0.1)), 4..14);
    (blanks, words, any::<bool>(), prop::collection::vec(names, 0..3)).prop_map(
        |(blanks, words, folds, names)| {
            let words = words.into_iter().map(|(word, shape, is_odd)| {
                ["", "(?i)"][usize::from(folds != is_odd)].to_owned()
                    + &shape.replace("{}", &word.concat())
            });
            let names = names.into_iter().map(str::to_owned);
            [blanks.to_owned()]
                .into_iter()
                .chain(words)
                .chain(names)
                .map(|rule| (rule, None))
                .collect()
        },
    )
}

/// Values with a class for each place, and perhaps a few lengths or shapes.
pub fn fixed_shape() -> impl Strategy<Value = String> {
    r"\(((0|1|\[01\]|\[1-3a\]){4}\|){0,2}(0|\[0-3\]|\\d){4}(01|\(2a\)\?)?\)(-\[01\]\{[1-9]\}\??)?"
}

/// Fields and delimiters, once or in a loop: from a few states to hundreds.
pub fn records() -> impl Strategy<Value = String> {
    let class = select(
        &["[0-9]", "[a-f]", "[a-z0-9]", "[ab]", "[^;,]", "[а-я]", "(?:ab|c)", "a", r"\w", r"\d"][..],
    );
    let count = select(&["+", "*", "+", "", "{3}", "{1,4}", "{2,9}", "{17}", "{8,40}"][..]);
    let field = (class, count, select(&["", "", ",", ";", " ?", "-"][..]))
        .prop_map(|parts| <[_; 3]>::from(parts).concat());
    let frame = select(&["{}", "{}", "(?:{})+", r"(?:{}\n)*", "[a-z]{}", "(?:{};)+x?"][..]);
    (prop::collection::vec(field, 1..5), frame)
        .prop_map(|(fields, frame)| frame.replace("{}", &fields.concat()))
}
