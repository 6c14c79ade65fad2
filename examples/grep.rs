//! Prints each e-mail address, URL, IPv4 address and date in a file, with its line and column.
//!
//! ```text
//! cargo run --example grep              # a shipped sample
//! cargo run --example grep -- FILE      # or `-` for standard input
//! ```
//!
//! The pattern is compiled with the program, so to look for something else, change it here. The
//! exit status is 1 if nothing is found, and 2 if the input cannot be read.

mod input;

use std::io::{self, BufRead, Write};
use std::process::ExitCode;

use regex_dfa_runtime::bytes::{Regex, regex};

static WANTED: Regex<4> = regex!(
    r#"(?x) \b (?:
        (?<url>   https?:// [^\s<>"]* [\w/] )
      | (?<email> [\w.+-]+ @ [\w-]+ (?: \. [\w-]+ )+ )
      | (?<ipv4>  [0-9]{1,3} (?: \. [0-9]{1,3} ){3} \b )
      | (?<date>  [0-9]{4} - [0-9]{2} - [0-9]{2} \b )
    )"#
);

fn main() -> ExitCode {
    input::run(std::env::args_os().nth(1), include_bytes!("data/server.log"), grep)
}

fn grep(input: &mut dyn BufRead, out: &mut dyn Write) -> io::Result<bool> {
    let mut found_any = false;
    for (number, line) in (1..).zip(input::lines(input)) {
        let line = line?;
        if std::str::from_utf8(&line).is_err() {
            eprintln!("warning: line {number} is not UTF-8, so a match may be missed or cut short");
        }
        for captures in WANTED.captures_iter(&line) {
            let named =
                WANTED.capture_names().zip(&captures).find_map(|(name, group)| name.zip(group));
            let Some((kind, found)) = named else { continue };
            writeln!(
                out,
                "{number}:{}: {kind} {}",
                found.start() + 1,
                input::shown(found.as_bytes())
            )?;
            found_any = true;
        }
    }
    if !found_any {
        eprintln!("nothing found");
    }
    Ok(found_any)
}
