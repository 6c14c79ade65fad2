//! Hands the memory map to the linker, and `CASE`, `ENGINE`, `COUNTING` and the patterns to the source.

use regex_automata::dfa::{Automaton, dense};
use regex_automata::util::{start, syntax};
use regex_automata::{Anchored, MatchKind};

/// The name, the pattern and the input of each case for `dfa!`.
const CASES: [[&str; 3]; 6] = [
    ["abb", r"(a|b)*abb", "abaabbbaababaabbbaababaabbbaababaabbbaababb"],
    ["date", r"[0-9]{4}-[0-9]{2}-[0-9]{2}", "2026-12-20"],
    [
        "ipv4",
        r"((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])",
        "172.16.254.113",
    ],
    [
        "uuid",
        r"[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}",
        "f81d4fae-7dec-11d0-a765-00a0c91e6bf6",
    ],
    [
        "nmea",
        r"\$GP(GGA|RMC|GSV)(,[0-9A-Z.\-]*)+\*[0-9A-F]{2}",
        "$GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W*6A",
    ],
    ["email", r"[a-zA-Z0-9_.+-]+@[a-zA-Z0-9-]+\.[a-zA-Z0-9.-]+", "some.body+news@mail.example.org"],
];

/// The minimal DFA as a plain table, with a class for each byte.
fn plain_table(pattern: &str) -> String {
    let dfa = dense::Builder::new()
        .configure(dense::Config::new().minimize(true).match_kind(MatchKind::All))
        .syntax(syntax::Config::new().unicode(false).utf8(false))
        .build(&format!("(?:{pattern})$"))
        .unwrap();
    let mut states = vec![
        Default::default(),
        dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).unwrap(),
    ];
    let (mut by_byte, mut done) = (vec![Vec::new(); 256], 0);
    while let Some(&state) = states.get(done) {
        for (byte, column) in (0..=u8::MAX).zip(&mut by_byte) {
            column.push(number(&mut states, dfa.next_state(state, byte)));
        }
        done += 1;
    }
    let mut columns = Vec::new();
    let classes = Vec::from_iter(by_byte.into_iter().map(|column| number(&mut columns, column)));
    let next = Vec::from_iter(
        (0..done).map(|state| Vec::from_iter(columns.iter().map(|column| column[state]))),
    );
    let accepts =
        Vec::from_iter(states.iter().map(|&state| dfa.is_match_state(dfa.next_eoi_state(state))));
    format!(
        "static CLASSES: [u8; 256] = {classes:?}; static NEXT: [[u8; {}]; {done}] = {next:?}; static ACCEPTS: [bool; {done}] = {accepts:?};",
        columns.len()
    )
}

/// The index of `value`, which is added if it is new.
fn number<T: PartialEq>(known: &mut Vec<T>, value: T) -> usize {
    known.iter().position(|other| *other == value).unwrap_or_else(|| {
        known.push(value);
        known.len() - 1
    })
}

fn main() {
    let calls = CASES.map(|[name, pattern, input]| {
        format!(
            r#"whole!("{name}", r"{pattern}", br"^(?:{pattern})$", b"{input}", {});"#,
            plain_table(pattern)
        )
    });
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/whole.rs", calls.join("\n")).unwrap();
    println!("cargo:rustc-link-search={}/../../examples/firmware", env!("CARGO_MANIFEST_DIR"));
    println!("cargo:rustc-link-arg=-Tlink.x");
    for (name, default) in [("CASE", "abb"), ("ENGINE", "size"), ("COUNTING", "")] {
        println!("cargo:rerun-if-env-changed={name}");
        match (name.to_lowercase(), std::env::var(name).as_deref().unwrap_or(default)) {
            (_, "") => {}
            (key, "yes") => println!("cargo:rustc-cfg={key}"),
            (key, value) => println!("cargo:rustc-cfg={key}={value:?}"),
        }
    }
}
