//! The protocols of a GPS receiver and a modem. Nothing here depends on the processor.
#![no_std]
#![forbid(unsafe_code)]

use regex_dfa_runtime::{Dfa, FromMatch, Regex, RegexSet, dfa, regex, regex_set};

/// An NMEA sentence, with its line ending.
pub static SENTENCE: Dfa =
    dfa!(r"\$G[PN](GGA|RMC|GSV)(,[0-9A-Z.\-]*)+\*[0-9A-F]{2}\r\n", max_bytes = 256);

/// A reply to an AT command, with its line ending.
pub static REPLY: Dfa = dfa!(r"(OK|ERROR|\+[A-Z ]+: [ -~]+)\r\n", max_bytes = 256);

/// An IPv4 address anywhere in a reply.
pub static ADDRESS: Regex =
    regex!(r"(?-u)\b\d{1,3}(?:\.\d{1,3}){3}\b", optimize = size, max_bytes = 1024);

/// The kinds of trouble that a reply may tell of.
pub static TROUBLES: RegexSet =
    regex_set!(["ERROR", "NO (CARRIER|DIALTONE)", ",99\r"], max_bytes = 1024);

// Each target that this is built for gets the small tables without asking.
const _: () = assert!(dfa!("(a|b)*abb").table_bytes() < 32);

/// The fields of a GGA sentence.
#[derive(FromMatch)]
#[pattern(concat!(
    r"(?-u)\$G[PN]GGA,(?<time>\d{6}),(?<latitude>[\d.]+,[NS]),(?<longitude>[\d.]+,[EW]),",
    r"\d,(?<satellites>\d+),[ -)+-~]*\*(?<checksum>[0-9A-F]{2})\r\n",
))]
pub struct Fix<'a> {
    /// UTC, as `hhmmss`.
    pub time: u32,
    /// Degrees and minutes, and the hemisphere.
    pub latitude: &'a str,
    /// Likewise.
    pub longitude: &'a str,
    /// How many are in use.
    pub satellites: u8,
    /// The XOR of the bytes between `$` and `*`.
    #[pattern(with = hex)]
    pub checksum: u8,
}

/// What a modem says.
#[derive(FromMatch)]
pub enum Reply {
    /// The command succeeded.
    #[pattern(r"OK\r\n")]
    Ok,
    /// The signal's strength and its error rate.
    #[pattern(r"\+CSQ: ([0-9]+),([0-9]+)\r\n")]
    Signal(u8, u8),
    /// The command failed, perhaps with a code.
    #[pattern(r"(?:ERROR|\+CME ERROR: ([0-9]+))\r\n")]
    Error(Option<u16>),
}

fn hex(digits: &str) -> Result<u8, core::num::ParseIntError> {
    u8::from_str_radix(digits, 16)
}

// The target's byte order and pointer width hold in constants, so a build for it checks these.
const _: () = {
    assert!(REPLY.const_matches(b"+CSQ: 21,99\r\n") && !REPLY.const_matches(b"OK\n"));
    let wide_states = dfa!("[ab]*a[ab]{8}");
    assert!(wide_states.const_matches(b"bbabbbbbbbb") && !wide_states.const_matches(b"abbbbbbbbb"));
    let unicode = dfa!(r"\d\p{Greek}");
    assert!(unicode.const_matches("𝟘λ".as_bytes()) && !unicode.const_matches("𝟘é".as_bytes()));
};
