//! What the tests and the fuzz targets share: generators, an oracle, and the comparisons with it.

pub mod generate;
pub mod guard;
pub mod lex;
pub mod oracle;
pub mod search;
pub mod whole;

use regex_dfa_compiler::{Optimize, Options, Target};
use regex_dfa_runtime::__private::Cpu;

/// Every vector width. One that the processor lacks falls back on the next.
pub const CPUS: [Cpu; 3] = [Cpu::Portable, Cpu::Narrow, Cpu::Wide];

/// Each goal on each target.
pub fn all_options() -> impl Iterator<Item = Options> {
    [Target::Hosted, Target::BareMetal].into_iter().flat_map(|target| {
        [Optimize::Speed, Optimize::Size].map(|goal| Options {
            target,
            optimize: Some(goal),
            ..Options::default()
        })
    })
}

/// Runs the code in the manual.
#[cfg(doctest)]
#[doc = include_str!("../../docs/embedded.md")]
#[doc = include_str!("../../docs/from-regex.md")]
#[doc = include_str!("../../docs/lexer.md")]
#[doc = include_str!("../../docs/patterns.md")]
#[doc = include_str!("../../docs/search.md")]
struct Manual;
