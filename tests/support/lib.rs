//! What the tests and the fuzz targets share: generators, an oracle, and the comparisons with it.

pub mod code;
pub mod damage;
pub mod families;
pub mod generate;
pub mod guard;
pub mod lex;
pub mod oracle;
pub mod scratch;
pub mod search;
pub mod set;
pub mod whole;

use regex_dfa_compiler::encode::{self, Table};
use regex_dfa_format::automata::{CharMap, CompactForm};
use regex_dfa_runtime::__private::{CompactDfa, Cpu};

/// Every vector width but the widest, which only `dfa!` uses. One that the processor lacks falls back on the next.
pub const CPUS: [Cpu; 3] = [Cpu::Portable, Cpu::Narrow, Cpu::Wide];

/// The view of a characters' map, unless that is empty.
pub fn chars_of(table: &Table) -> Option<CharMap<'_>> {
    (!table.bytes.is_empty()).then(|| CharMap::new(&table.bytes))
}

/// The runtime's view of a compact DFA of any form.
pub fn compact<'a, const LABELS: bool>(
    dfa: &'a encode::compact::EncodedCompact,
    chars: &'a Option<CharMap>,
) -> CompactDfa<'a, { CompactForm::ANY }, LABELS> {
    CompactDfa::new(dfa.form, dfa.parts(), chars.as_ref())
}

/// The start of the `Debug` output, which is enough to tell which form failed.
pub fn brief(value: &impl std::fmt::Debug) -> String {
    format!("{value:?}").chars().take(400).collect()
}

/// Runs the code in the manual.
#[cfg(doctest)]
#[doc = include_str!("../../docs/embedded.md")]
#[doc = include_str!("../../docs/from-regex.md")]
#[doc = include_str!("../../docs/lexer.md")]
#[doc = include_str!("../../docs/patterns.md")]
#[doc = include_str!("../../docs/search.md")]
struct Manual;
