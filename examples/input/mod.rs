//! What the examples share: opening the input, and showing its bytes safely.
#![allow(dead_code, reason = "each example uses a part")]

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::process::ExitCode;

use regex_dfa_runtime::{Dfa, dfa};

/// Gives `job` the file at `path`, standard input for `-`, or else `sample`, without its
/// byte-order mark, and as UTF-8 if that says UTF-16. `job` returns whether to exit with success.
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
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                return Err(io::Error::other("this is UTF-32; convert it to UTF-8"));
            }
            [0xFF, 0xFE, ..] => input = from_utf16(input, u16::from_le_bytes)?,
            [0xFE, 0xFF, ..] => input = from_utf16(input, u16::from_be_bytes)?,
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

/// `input` as UTF-8, without its byte-order mark.
fn from_utf16(mut input: impl Read, unit: fn([u8; 2]) -> u16) -> io::Result<Box<dyn BufRead>> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes)?;
    let units: Option<Vec<u16>> =
        bytes.chunks(2).skip(1).map(|pair| Some(unit(pair.try_into().ok()?))).collect();
    let text = units.and_then(|units| String::from_utf16(&units).ok());
    let text = text.ok_or_else(|| {
        io::Error::other("this UTF-16 has half a character; save it again, or as UTF-8")
    })?;
    Ok(Box::new(io::Cursor::new(text)))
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
