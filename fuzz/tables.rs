//! No table may make a reader or a kernel panic, hang or read outside its input.
//!
//! Two bytes pick one of the tables of some patterns, and one tells how to change it. The rest are the changes,
//! then `0xFF 0xFF`, and then the input.
#![no_main]

use std::sync::LazyLock;

use regex_dfa_compiler::targets::search::{Parsed, Search, SearchPatterns};
use regex_dfa_compiler::targets::whole::Whole;
use regex_dfa_compiler::targets::{lex, search, whole};
use regex_dfa_compiler::{Haystack, Options, Pattern};
use regex_dfa_tests::generate::Sampler;
use regex_dfa_tests::{self as support, damage};

/// Between them they get every kernel.
const PATTERNS: [&str; 10] = [
    "(a|b)*abb",
    "[0-9]{4}-[0-9]{2}(-[0-9]{2})?",
    "GET|POST|PUT|DELETE",
    "[a-z][a-z0-9]*",
    "(abcdefghijk?|x)+",
    r#"(?-u)((\d{1,20}|"[^"]*");)*"#,
    r"(\w{1,4}\s)+",
    r"\b([а-я]+)=(\d*)\b",
    "(?m)(a.{3})*b$|^c",
    "(?i)[a-z]+ing",
];

enum Subject {
    Whole(whole::DfaTables),
    Search(search::SearchTables),
    Lexer(Box<lex::LexerTables>),
}

/// Each table, with a string of its language.
static SUBJECTS: LazyLock<Vec<(Subject, Vec<u8>)>> = LazyLock::new(|| {
    let (options, mut all) = (&Options::default(), Vec::new());
    for (number, text) in PATTERNS.into_iter().enumerate() {
        let patterns = [text, "[0-9]+x", "q"].map(Pattern::new);
        let wholes = support::whole::styled_tables(&Whole::new(&patterns[0], options).unwrap());
        let mut subjects = Vec::from_iter(wholes.into_iter().map(Subject::Whole));
        for source in [SearchPatterns::One(&patterns[0]), SearchPatterns::Set(&patterns)] {
            let parsed = Parsed::new(source, Haystack::Bytes, options).unwrap();
            let tries = support::search::all_tries(&parsed, 3);
            let engines = support::search::all_engines(&Search::of(parsed, options).unwrap(), 3);
            subjects.extend(tries.into_iter().chain(engines).map(Subject::Search));
        }
        let context = (number % 3 == 1).then(|| " *:".to_owned());
        let rules = [
            (format!("#(?:{text})"), context),
            ("if|in|for|else".to_owned(), None),
            ("[a-z]+".to_owned(), None),
        ];
        let lexer = support::lex::compile(&rules, Haystack::Bytes, options).unwrap();
        let tables = support::lex::all_tables(&lexer, rules.len()).into_iter();
        subjects.extend(tables.map(|table| {
            let code = lexer.code(lex::CodeLevel::Full);
            Subject::Lexer(Box::new(lex::LexerTables { code, ..table }))
        }));
        let member = Sampler::new(text, 1).member(40);
        all.extend(subjects.into_iter().map(|subject| (subject, member.clone())));
    }
    all
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [low, high, how, rest @ ..] = data else { return };
    let (subject, member) =
        &SUBJECTS[usize::from(u16::from_le_bytes([*low, *high])) % SUBJECTS.len()];
    let (changes, input) =
        rest.split_at(rest.windows(2).position(|two| two == [0xFF; 2]).unwrap_or(rest.len()));
    let inputs = [
        input.get(2..).unwrap_or_default().to_vec(),
        member.clone(),
        [b"#", &member[..], b" : if"].concat(),
    ];
    let edits = changes
        .chunks_exact(3)
        .map(|edit| (usize::from(u16::from_le_bytes([edit[0], edit[1]])), edit[2]));
    let edits = Vec::from_iter(edits);
    let edit = |table: &mut Vec<u8>| match how % 8 {
        0 => *table = changes.to_vec(),
        1 => table.truncate(edits.first().map_or(0, |edit| edit.0)),
        _ => damage::editor(&edits)(table),
    };
    match subject {
        Subject::Whole(compiled) => damage::whole(compiled.clone(), &edit, &inputs),
        Subject::Search(compiled) => damage::search(compiled.clone(), &edit, &inputs),
        Subject::Lexer(compiled) => damage::lexer((**compiled).clone(), &edit, &inputs),
    }
});
