//! The inputs, all generated from fixed seeds.

use fastrand::Rng;
use regex_dfa_tests::generate::Sampler;

const MEGABYTE: usize = 1 << 20;

/// Common words, the commonest first.
const WORDS: &str = include_str!("words.txt");
const NAMES: [&str; 5] = ["Captain Nemo", "Nemo", "Professor Aronnax", "Conseil", "Mr. Farragut"];

/// 20,000 strings of the language of `pattern`, one in eight damaged.
pub(crate) fn short(pattern: &str, stretch: usize) -> Vec<String> {
    let (mut sampler, mut rng) = (Sampler::new(pattern, 1), Rng::with_seed(1));
    let drawn = std::iter::repeat_with(|| {
        let member = sampler.member(stretch);
        if rng.u8(..8) == 0 { sampler.damaged(member) } else { member }
    });
    drawn.filter_map(|bytes| String::from_utf8(bytes).ok()).take(20_000).collect()
}

/// A megabyte of strings of the language of `unit`.
pub(crate) fn repeated(unit: &str) -> String {
    let (mut sampler, mut bytes) = (Sampler::new(unit, 1), Vec::new());
    while bytes.len() < MEGABYTE {
        bytes.extend(sampler.member(12));
    }
    String::from_utf8(bytes).expect("the units are text")
}

/// Sentences of words with about Zipf's frequencies, some quoted, in lines of about 70 bytes.
pub(crate) fn prose() -> String {
    let (words, mut rng) = (Vec::from_iter(WORDS.split_whitespace()), Rng::with_seed(1));
    let (mut text, mut line_start) = (String::new(), 0);
    while text.len() < MEGABYTE {
        let (count, quote) = (rng.usize(4..24), if rng.u8(..4) == 0 { "\"" } else { "" });
        text += quote;
        for number in 1..=count {
            let rank = ((words.len() + 1) as f64).powf(rng.f64()) as usize - 1;
            let word =
                if rng.u16(..300) == 0 { NAMES[rng.usize(..NAMES.len())] } else { words[rank] };
            text +=
                &if number == 1 { word[..1].to_uppercase() + &word[1..] } else { word.to_owned() };
            match number == count {
                true => text.extend([".", quote]),
                false => text.extend((rng.u8(..12) == 0).then_some(',')),
            }
            let is_full = text.len() - line_start > 66;
            text.push(if is_full { '\n' } else { ' ' });
            line_start = if is_full { text.len() } else { line_start };
        }
    }
    text
}

/// The same with a Cyrillic letter for each Latin one.
pub(crate) fn cyrillic() -> String {
    let letters = Vec::from_iter("абцдефгхийклмнопчрстувшжыз".chars());
    let mut text =
        prose()[..MEGABYTE * 6 / 10].replace("Aronnax", "Aronaks").replace("Conseil", "Konsel");
    for (latin, cyrillic) in ('a'..='z').zip(letters) {
        text = text
            .replace(latin, &cyrillic.to_string())
            .replace(latin.to_ascii_uppercase(), &cyrillic.to_uppercase().to_string());
    }
    text
}

/// Lines of 130 short fields.
pub(crate) fn wide() -> String {
    repeated(r"([0-9]{1,4} ){130}\n")
}

pub(crate) fn records() -> String {
    repeated(r"[0-9A-F]{4,5};[A-Z]{3,9}( [A-Z]{1,8}){1,4};(Lu|Ll|So|Nd);(0|0|230);(L|ON|)\n")
}

pub(crate) fn json() -> String {
    repeated(concat!(
        r#"  \{\n    "id": [1-9][0-9]{0,5},\n    "name": "[A-Z][a-z]+( [a-z]{2,9}){0,3}(\\n)?",\n"#,
        r#"    "on": (true|false|null),\n    "flow": \[(-?[0-9]\.[0-9]{1,6}, ){0,4}0\]\n  \},\n"#,
    ))
}

pub(crate) fn source() -> String {
    let name = "(i|at|len|self|input|result|format|index|[a-z]{2,7}_[a-z]{2,6})";
    let value = format!(
        r#"({name}|[0-9]{{1,3}}|&?{name}\.{name}\(({name}|"[a-z ]+")?\)|{name}\[{name}\])"#
    );
    repeated(&format!(
        r"(    ){{1,3}}(let (mut )?{name} = {value}( [+*-] {value})?;|(if|while) {value} (==|<|<=) {value} \{{|\}}|return {value};|{name} \+= 1;|//( [a-z]{{2,8}}){{2,9}})\n"
    ))
}
