//! The bytes of a table, with their breakdown for `regex-dfa explain`.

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

    /// The bytes, read as a [`Scanner`].
    pub(crate) fn scanner(&self) -> Scanner<'_> {
        Scanner::new(&self.bytes)
    }

    /// A reader of the bytes, by which the table can be made part of a larger layout.
    pub fn reader(&self) -> Reader<'_> {
        Reader(&self.bytes)
    }
}
