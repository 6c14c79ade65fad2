//! Checks that each line of a file is an IPv4 address, a UUID, a date or a name.
//!
//! ```text
//! cargo run --example validate              # a shipped sample
//! cargo run --example validate -- FILE      # or `-` for standard input
//! ```
//!
//! Blank lines, and spaces around a value, are passed over.
//! The exit status is 1 if some line is none of these, and 2 if the input cannot be read.

mod input;

use std::io::{self, BufRead, Write};
use std::process::ExitCode;

use regex_dfa_runtime::{Dfa, dfa};

static KINDS: [(&str, Dfa); 4] = [
    ("ipv4", dfa!(r"((25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])(\.\b|$)){4}")),
    ("uuid", dfa!("(?i)[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")),
    ("date", dfa!("[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])")),
    ("name", dfa!(r"\p{XID_Start}\p{XID_Continue}*")),
];

fn main() -> ExitCode {
    input::run(std::env::args_os().nth(1), include_bytes!("data/values.txt"), validate)
}

fn validate(input: &mut dyn BufRead, out: &mut dyn Write) -> io::Result<bool> {
    let (mut all_valid, mut has_lines) = (true, false);
    for (number, line) in (1..).zip(input::lines(input)) {
        let line = line?;
        let line = line.trim_ascii();
        if line.is_empty() {
            continue;
        }
        let kind = KINDS.iter().find(|(_, dfa)| dfa.matches(line)).map(|(kind, _)| *kind);
        (all_valid, has_lines) = (all_valid && kind.is_some(), true);
        writeln!(out, "{number:>4}  {:<7}  {}", kind.unwrap_or("INVALID"), input::shown(line))?;
    }
    if !has_lines {
        eprintln!("note: the input has no lines to check");
    }
    Ok(all_valid)
}
