//! Checks each byte from two serial ports as it arrives, and reads the fields of the good lines.
//!
//! So that it needs no hardware, SysTick stands in for the UARTs' interrupt and replays a recording.
#![no_std]
#![no_main]

use core::cell::RefCell;

use cortex_m::interrupt::{self, Mutex};
use cortex_m::peripheral::syst::SystClkSource;
use cortex_m_rt::{entry, exception};
use cortex_m_semihosting::{debug, hprintln};
use firmware::{ADDRESS, Fix, REPLY, Reply, SENTENCE};
use regex_dfa_runtime::{FromMatch, Status, Stream};

static GPS: Mutex<RefCell<Port>> = Port::new(
    SENTENCE.stream(),
    b"$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n\
      $GPGGA,12\xFF\x0019,4807.038,N*47\r\n\
      $GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W*6A\r\n",
);
static MODEM: Mutex<RefCell<Port>> = Port::new(
    REPLY.stream(),
    b"OK\r\n+CSQ: 21,99\r\n+CSQ: 300,0\r\n+CGPADDR: 1,\"10.64.3.7\"\r\nO?\r\n+CME ERROR: 30\r\n",
);

/// A serial port, and the line that it is receiving.
struct Port {
    recording: &'static [u8],
    stream: Stream,
    line: Line,
}

#[derive(Clone, Copy)]
struct Line {
    /// As far as they may still match.
    bytes: [u8; 82],
    len: usize,
    /// Set at the end of the line.
    verdict: Option<Status>,
}

impl Line {
    const EMPTY: Self = Self { bytes: [0; 82], len: 0, verdict: None };
}

impl Port {
    const fn new(stream: Stream, recording: &'static [u8]) -> Mutex<RefCell<Self>> {
        Mutex::new(RefCell::new(Self { recording, stream, line: Line::EMPTY }))
    }

    /// The interrupt's work: one byte, unless a line still waits for the main loop.
    fn receive(&mut self) {
        let (&[byte, ref rest @ ..], None) = (self.recording, self.line.verdict) else { return };
        self.recording = rest;
        let status = self.stream.push(byte);
        if let (Some(slot), false) =
            (self.line.bytes.get_mut(self.line.len), status == Status::Dead)
        {
            *slot = byte;
            self.line.len += 1;
        }
        if byte == b'\n' {
            self.line.verdict = Some(status);
            self.stream.reset();
        }
    }
}

#[exception]
fn SysTick() {
    interrupt::free(|cs| [&GPS, &MODEM].map(|port| port.borrow(cs).borrow_mut().receive()));
}

/// Reports each line of `port` until its recording ends.
fn serve(name: &str, port: &Mutex<RefCell<Port>>, report: fn(&[u8])) {
    loop {
        let (line, is_last) = interrupt::free(|cs| {
            let mut port = port.borrow(cs).borrow_mut();
            let line = port.line.verdict.map(|_| core::mem::replace(&mut port.line, Line::EMPTY));
            (line, port.recording.is_empty())
        });
        match line {
            Some(Line { bytes, len, verdict: Some(Status::Match) }) => report(&bytes[..len]),
            Some(Line { len, .. }) => hprintln!("{}: garbled at byte {}", name, len),
            None if is_last => return,
            None => cortex_m::asm::wfi(),
        }
    }
}

fn report_sentence(line: &[u8]) {
    match Fix::from_match_bytes(line) {
        Ok(Fix { time, latitude, longitude, satellites, checksum }) => {
            let sum = line[1..line.len() - 5].iter().fold(0, |sum, byte| sum ^ byte);
            let verdict = if sum == checksum { "good" } else { "bad" };
            hprintln!("gps: {} {} at {}", latitude, longitude, time);
            hprintln!("gps: {} satellites, {} checksum", satellites, verdict);
        }
        Err(_) => hprintln!("gps: another sentence, of {} bytes", line.len()),
    }
}

fn report_reply(line: &[u8]) {
    match Reply::from_match_bytes(line) {
        Ok(Reply::Ok) => hprintln!("modem: ok"),
        Ok(Reply::Signal(strength, errors)) => hprintln!("modem: signal {}/{}", strength, errors),
        Ok(Reply::Error(code)) => hprintln!("modem: error {}", code.unwrap_or(0)),
        Err(error) => match core::str::from_utf8(line).ok().and_then(|text| ADDRESS.find(text)) {
            Some(address) => hprintln!("modem: address {}", address.as_str()),
            None => hprintln!("modem: {}", error),
        },
    }
}

#[entry]
fn main() -> ! {
    if let Some(cortex_m::Peripherals { SYST: mut timer, .. }) = cortex_m::Peripherals::take() {
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(4000);
        timer.clear_current();
        timer.enable_interrupt();
        timer.enable_counter();
    }
    serve("gps", &GPS, report_sentence);
    serve("modem", &MODEM, report_reply);
    exit(debug::EXIT_SUCCESS)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    exit(debug::EXIT_FAILURE)
}

fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}
