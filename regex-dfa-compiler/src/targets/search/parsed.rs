//! What a search is made from, before its positions are looked at.

use regex_dfa_format::automata::Alphabet as Symbols;
use regex_dfa_format::kernels::ByteSet;
use regex_dfa_format::tables::{SearchEngine, SmallSearchTable};

use crate::alphabet::Alphabet;
use crate::encode::Table;
use crate::limits::Budget;
use crate::syntax::tree::Tree;
use crate::syntax::{self, blame_states};
use crate::write::bytes;
use crate::{Error, Haystack, Options, Pattern};

/// The patterns of a search.
#[derive(Clone, Copy, Debug)]
pub enum SearchPatterns<'a> {
    /// That of a `regex!`.
    One(&'a Pattern),
    /// Those of a `regex_set!`. Their groups do not capture.
    Set(&'a [Pattern]),
}

impl SearchPatterns<'_> {
    /// The patterns.
    pub fn patterns(&self) -> &[Pattern] {
        match self {
            Self::One(pattern) => std::slice::from_ref(pattern),
            Self::Set(patterns) => patterns,
        }
    }
}

/// The syntax tree of a search, and its symbols.
#[derive(Debug)]
pub struct Parsed {
    pub(super) haystack: Haystack,
    pub(super) is_set: bool,
    pub(super) tree: Tree,
    pub(super) alphabet: Alphabet,
    /// The name of each group from number 1.
    pub(super) names: Vec<Option<String>>,
    /// The bytes in the text of its patterns.
    pub(super) written: usize,
    /// The patterns, if they have [loose](syntax::loose) counts.
    loose: Option<Vec<Pattern>>,
}

impl Parsed {
    /// Whether it is the patterns of a `regex_set!`.
    pub fn is_set(&self) -> bool {
        self.is_set
    }

    /// Parses `source`.
    pub fn new(
        source: SearchPatterns,
        haystack: Haystack,
        options: &Options,
    ) -> Result<Self, Error> {
        let (patterns, nothing) = (source.patterns(), [Pattern::new("[a&&b]")]);
        let mut tree =
            syntax::parse_search(if patterns.is_empty() { &nothing } else { patterns }, haystack)?;
        let loose = tree.loose.is_some().then(|| patterns.to_vec());
        let alphabet = Alphabet::new(&mut tree, false, &mut Budget::new(options))
            .map_err(|error| blame_states(patterns, error))?;
        let mut groups = match source {
            SearchPatterns::One(pattern) if tree.has_groups() => pattern.groups()?,
            _ => Vec::new(),
        };
        groups.truncate(
            groups.iter().rposition(|group| !group.is_dropped).map_or(0, |last| last + 1),
        );
        let names =
            groups.into_iter().map(|group| group.name.filter(|_| !group.is_dropped)).collect();
        Ok(Self {
            haystack,
            is_set: matches!(source, SearchPatterns::Set(_)),
            tree,
            alphabet,
            names,
            written: patterns.iter().map(|pattern| pattern.text().len()).sum(),
            loose,
        })
    }

    /// This search without the bounds of its loose counts, if it has any.
    pub(super) fn loose(&self, options: &Options) -> Option<Self> {
        let mut tree = syntax::parse_loose(self.loose.as_ref()?, self.haystack).ok()?;
        let alphabet = Alphabet::new(&mut tree, false, &mut Budget::new(options)).ok()?;
        Some(Self { tree, alphabet, names: Vec::new(), loose: None, ..*self })
    }

    /// More bytes than any match has, or zero if the table cannot say.
    pub(super) fn too_long(&self) -> usize {
        self.tree.bytes().most.filter(|&most| most < u16::MAX.into()).map_or(0, |most| most + 1)
    }

    /// The one table of a small target's `engine`, which is made of `parts`. If a match starts where the search
    /// does and ends where the haystack does, `last_bytes` are those that it may end with.
    pub(super) fn small_table(
        &self,
        alphabet: &Table,
        (engine, parts): (SearchEngine, &[Table]),
        last_bytes: Option<&[u8]>,
    ) -> Table {
        let shortest = self.tree.bytes().least.min(u16::MAX.into());
        let set = last_bytes.filter(|_| shortest > 0).map(ByteSet::encode);
        let table = SmallSearchTable {
            alphabet: Symbols::new(&alphabet.bytes),
            shortest,
            too_long: if last_bytes.is_some() { self.too_long() } else { 0 },
            last_bytes: set.as_ref().map_or(&[], |set| set),
            engine,
        };
        let all: Vec<&Table> = [alphabet].into_iter().chain(parts).collect();
        Table::holding(&all, bytes(|out| table.write(out)))
    }
}
