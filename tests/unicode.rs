//! The Unicode sets and pages that all patterns share. `UNICODE=overwrite` writes them anew.

use std::fmt::Write;

use regex_dfa_compiler::encode::{self, Style};
use regex_dfa_compiler::targets::whole::{self, Whole};
use regex_dfa_compiler::{Optimize, Options, Pattern, Target};
use regex_dfa_format::automata::{Alphabet, CharKind, PerlSet, PerlSets, Unit};
use regex_dfa_runtime::__private::unit_ahead;
use regex_syntax::hir::{Class, HirKind};

const CREDIT: &str = "// Data © Unicode, Inc., under the Unicode License.\n";

fn ranges(pattern: &str) -> Vec<(u32, u32)> {
    let hir = regex_syntax::parse(pattern).unwrap();
    let HirKind::Class(Class::Unicode(class)) = hir.kind() else { panic!("{pattern} is no class") };
    class.iter().map(|range| (range.start().into(), range.end().into())).collect()
}

fn write_numbers(source: &mut String, indent: &str, numbers: &[u16]) {
    for line in numbers.chunks(14) {
        let line = String::from_iter(line.iter().map(|number| format!(" {number},")));
        writeln!(source, "{indent}{line}").unwrap();
    }
}

fn assert_file(name: &str, source: &str) {
    let path = format!("{}/regex-dfa-format/src/automata/{name}", env!("CARGO_MANIFEST_DIR"));
    if std::env::var("UNICODE").is_ok_and(|value| value == "overwrite") {
        std::fs::write(&path, source).unwrap();
    }
    let is_same = std::fs::read_to_string(path).unwrap().lines().eq(source.lines());
    assert!(is_same, "{name} is out of date");
}

#[test]
fn the_shared_sets_are_the_parsers() {
    let mut source = CREDIT.to_owned();
    for (name, pattern) in ["DIGIT", "WORD", "SPACE"].into_iter().zip(PerlSets::NAMES) {
        let set = perl_set(&ranges(pattern));
        writeln!(source, "static {name}: [u16; {}] = [", set.len()).unwrap();
        write_numbers(&mut source, "   ", &set);
        source += "];\n";
    }
    assert_file("perl.in", &source);
}

#[test]
fn the_shared_pages_are_the_parsers() {
    let mut entries = vec![CharKind::Other.entry(); 0x11_0000];
    for (kind, ranges) in [
        (CharKind::Word, ranges(r"\w")),
        (CharKind::Digit, ranges(r"\d")),
        (CharKind::Space, ranges(r"\s")),
        (CharKind::LongS, ranges("(?i)s")),
        (CharKind::Kelvin, ranges("(?i)k")),
        (CharKind::Invalid, vec![(0xD800, 0xDFFF)]),
    ] {
        for (first, last) in ranges {
            entries[first as usize..=last as usize].fill(kind.entry());
        }
    }
    entries.splice(..0x80, 0x80..=0xFF);

    let (mut pages, mut places) = (Vec::new(), Vec::new());
    for page in entries[..0x2_0000].chunks(256) {
        if !pages.contains(&page) {
            pages.push(page);
        }
        places.extend(pages.iter().position(|known| *known == page));
    }
    assert!(places.iter().copied().take(8).eq(0..8), "two bytes are looked up with no index");
    let numbers = Vec::from_iter(places.iter().map(|place| (256 - pages.len() + place) as u16));

    let mut source = format!("{CREDIT}const SHARED_COUNT: usize = {};\n", pages.len());
    source += "static SHARED: SharedPages = SharedPages {\n    numbers: [\n";
    write_numbers(&mut source, "       ", &numbers);
    source += "    ],\n    entries: *b\"\\\n";
    for line in pages.concat().chunks(64) {
        writeln!(source, "        {}\\", line.escape_ascii()).unwrap();
    }
    source += "    \",\n};\n";
    assert_file("pages.in", &source);
}

/// Patterns that tell no characters beyond ASCII apart, but by their kinds.
const OF_KINDS: [&str; 10] = [
    r"\w+",
    r"\d{3}-\d{4}",
    r"\d+(\.\d+)?",
    r"\w+\s\d",
    r"[^\W\d]\S*",
    r"(?i)ask \w+",
    r"(?i)sk\d\s\w.",
    r"(?i)[a-z]+\D",
    r#""[^"]*"\d"#,
    r"[\w\s]{2,5}",
];

/// The size of the character map of `pattern` in `style`, once each character is seen to have its symbol.
fn checked_map_size(pattern: &str, style: Style) -> usize {
    let whole = Whole::new(&Pattern::new(pattern), &Options::default()).unwrap();
    let table = encode::alphabet::in_style(whole.alphabet(), style);
    let alphabet = Alphabet::new(&table.bytes);
    assert!(alphabet.check().is_ok() && matches!(alphabet.unit, Unit::Char(_)), "{pattern}");
    for (first, last, symbol) in whole.alphabet().ranges() {
        let all_or_ends = (first..=last.min(0x2_0100)).chain([first, last]);
        for c in all_or_ends.filter_map(char::from_u32) {
            let step = unit_ahead(&alphabet, c.encode_utf8(&mut [0; 4]).as_bytes(), 0).unwrap();
            assert_eq!((step.symbol, step.len), (symbol.index(), c.len_utf8()), "{pattern} {c:?}");
        }
    }
    table.parts.iter().find(|part| part.0 == "character map").unwrap().1
}

#[test]
fn a_pattern_of_kinds_has_no_pages_of_its_own() {
    for pattern in OF_KINDS.into_iter().chain([".", "(?i)k", r"\s"]) {
        for style in [Style::Vectors, Style::Quickest, Style::Smallest] {
            let size = checked_map_size(pattern, style);
            assert!(size <= 52, "{pattern} takes {size} bytes in {style:?}");
        }
    }
}

#[test]
fn other_characters_cost_the_pages_that_they_lie_on() {
    for (pattern, pages) in [
        (r"[\w’]+", 1),
        (r"\w+é", 1),
        (r"\d٣\s\u{A0}", 2),
        (r"[а-яё]\w", 1),
        (r"[а-яё]+", 3),
        (r"\w😀", 0),
        (r"\w\u{A000}", 70),
        (r"\p{L}+", 70),
        (r"\p{Lu}\w+", 20),
    ] {
        let runs = checked_map_size(pattern, Style::Quickest);
        let size = checked_map_size(pattern, Style::Vectors) - runs;
        assert!(size <= 8 + 256 * (1 + pages), "{pattern} has {size} bytes of pages");
    }
}

#[test]
fn a_number_of_a_few_digits_has_small_tables() {
    for pattern in [r"(?:43[07-9]|99[69]\d)\d{5}|(?:8[7-9]|98)\d{7}", r"800\d{4,7}", r"\d{5}"] {
        let compiled = whole::compile(&Pattern::new(pattern), &Options::default()).unwrap();
        assert!(compiled.cost.table <= 6 << 10, "{pattern} takes {}", compiled.cost.table);
    }
}

#[test]
fn no_dfa_has_a_copy_of_the_shared_classes() {
    for target in [Target::Hosted, Target::BareMetal] {
        for optimize in [Optimize::Size, Optimize::Speed] {
            let options = Options { target, optimize: Some(optimize), ..Options::default() };
            for pattern in OF_KINDS {
                let compiled = whole::compile(&Pattern::new(pattern), &options).unwrap();
                let strides = compiled
                    .fast()
                    .and_then(|fast| fast.strides())
                    .map_or(0, |strides| strides.columns.len());
                let size = compiled.cost.table - strides;
                let most = if compiled.fast().is_some() { 4096 } else { 512 };
                assert!(size <= most, "{pattern} takes {size} bytes with {options:?}");
            }
        }
    }
}

/// The array of a [`PerlSet`] with `ranges`, which are inclusive and sorted.
fn perl_set(ranges: &[(u32, u32)]) -> Vec<u16> {
    let mut bounds = Vec::new();
    for &(first, last) in ranges.iter().filter(|range| range.1 > 0x7F) {
        bounds.extend_from_slice(&[first.max(0x80), last + 1]);
    }
    let starts = (0..=PerlSet::PLANES as u32)
        .map(|plane| PerlSet::PLANES + 1 + bounds.partition_point(|bound| bound >> 16 < plane));
    starts.map(|start| start as u16).chain(bounds.iter().map(|&bound| bound as u16)).collect()
}
