//! Puts automata into the layouts of `regex-dfa-format`, and picks among their forms.

pub(crate) mod accelerated;
pub mod alphabet;
mod comb;
pub mod compact;
pub mod cost;
mod parallel;
pub(crate) mod positions;
pub(crate) mod rows;
pub(crate) mod scanner;
pub(crate) mod skip;
pub(crate) mod tagged;
pub(crate) mod trie;

pub use alphabet::MapForm;
pub use cost::{Cost, Style};
pub use regex_dfa_format::automata::RowsKind;
use regex_dfa_format::automata::Scanner;
use regex_dfa_format::wire::Reader;

/// A byte string in one of the layouts, and what its bytes are spent on.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// The bytes.
    pub bytes: Vec<u8>,
    /// The parts worth reporting, with their sizes. Headers make up the rest.
    pub parts: Vec<(String, usize)>,
}

impl Table {
    /// A table that is reported as one part.
    pub fn named(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        Self { parts: vec![(name.into(), bytes.len())], bytes }
    }

    /// A table that holds copies of `parts`.
    pub(crate) fn holding(parts: &[&Self], bytes: Vec<u8>) -> Self {
        let mut whole = Self { bytes, parts: Vec::new() };
        for table in parts {
            whole.parts.extend_from_slice(&table.parts);
        }
        whole
    }

    pub(crate) fn scanner(&self) -> Scanner<'_> {
        Scanner::new(&self.bytes)
    }

    /// Reads it back, so that it can be made part of a larger layout.
    pub fn reader(&self) -> Reader<'_> {
        Reader(&self.bytes)
    }
}
