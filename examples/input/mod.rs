//! What the examples share: opening the input, and showing its bytes safely.
#![allow(dead_code, reason = "each example uses a part")]

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::process::ExitCode;

use regex_dfa_runtime::{Dfa, dfa};

/// Gives `job` the file at `path`, standard input for `-`, or else `sample`, without its
/// byte-order mark. `job` returns whether to exit with success.
pub(crate) fn run(
    path: Option<OsString>,
    sample: &'static [u8],
    job: impl FnOnce(&mut dyn BufRead, &mut dyn Write) -> io::Result<bool>,
) -> ExitCode {
    let attempt = || {
        let mut input: Box<dyn BufRead> = match &path {
            None => Box::new(sample),
            Some(path) if path == "-" => Box::new(io::stdin().lock()),
            Some(path) => Box::new(BufReader::new(File::open(path)?)),
        };
        match input.fill_buf()? {
            [0xEF, 0xBB, 0xBF, ..] => input.consume(3),
            [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => {
                return Err(io::Error::other("this is UTF-16 or UTF-32; convert it to UTF-8"));
            }
            _ => {}
        }
        let mut out = BufWriter::new(io::stdout().lock());
        let success = job(&mut input, &mut out)?;
        out.flush().map(|()| success)
    };
    match attempt() {
        Ok(success) => ExitCode::from(u8::from(!success)),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {}: {error}", shown(path.unwrap_or_default().as_encoded_bytes()));
            ExitCode::from(2)
        }
    }
}

/// The lines of `input`, without their LF, CRLF or CR.
pub(crate) fn lines(input: &mut dyn BufRead) -> impl Iterator<Item = io::Result<Vec<u8>>> {
    input.split(b'\n').flat_map(|line| match line {
        Ok(line) => {
            let line = line.strip_suffix(b"\r").unwrap_or(&line);
            line.split(|&byte| byte == b'\r').map(|line| Ok(line.to_vec())).collect()
        }
        Err(error) => vec![Err(error)],
    })
}

/// `bytes` with escapes for invalid UTF-8 and for what would steer a terminal.
pub(crate) fn shown(bytes: &[u8]) -> String {
    // Controls, and the marks that reorder or break a line.
    static STEERS: Dfa = dfa!(r"[\p{Cc}\p{Bidi_Control}\u{200D}\u{2028}\u{2029}]", optimize = size);
    let mut shown = String::new();
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            match STEERS.matches(c.encode_utf8(&mut [0; 4])) {
                true => shown.extend(c.escape_default()),
                false => shown.push(c),
            }
        }
        shown += &chunk.invalid().escape_ascii().to_string();
    }
    shown
}
