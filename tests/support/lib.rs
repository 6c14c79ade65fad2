//! What the tests and the fuzz targets share: generators, an oracle, and the comparisons with it.

pub mod generate;
pub mod oracle;
pub mod whole;

use regex_dfa_runtime::__private::Cpu;

/// Every vector width. One that the processor lacks falls back on the next.
pub const CPUS: [Cpu; 3] = [Cpu::Portable, Cpu::Narrow, Cpu::Wide];
