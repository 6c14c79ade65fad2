//! The first stages of a search, which a trie shares with the other engines: the tree and the
//! symbols.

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
    /// The pattern of a `regex!`.
    One(&'a Pattern),
    /// The patterns of a `regex_set!`, whose groups do not capture.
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
    /// The length of the patterns' text in bytes.
    pub(super) written: usize,
    /// The patterns, if they have [loose](syntax::loose) counts.
    loose: Option<Vec<Pattern>>,
}

impl Parsed {
    /// Whether these are the patterns of a `regex_set!`.
    pub fn is_set(&self) -> bool {
        self.is_set
    }

    /// Parses `input`, and finds its symbols.
    pub fn new(
        input: SearchPatterns,
        haystack: Haystack,
        options: &Options,
    ) -> Result<Self, Error> {
        // An empty set is searched as one pattern that matches nothing.
        let (patterns, nothing) = (input.patterns(), [Pattern::new("[a&&b]")]);
        let mut tree =
            syntax::parse_search(if patterns.is_empty() { &nothing } else { patterns }, haystack)?;
        let loose = tree.loose.is_some().then(|| patterns.to_vec());
        let alphabet = Alphabet::new(&mut tree, false, &mut Budget::new(options))
            .map_err(|error| blame_states(patterns, error))?;
        let mut groups = match input {
            SearchPatterns::One(pattern) if tree.has_groups() => pattern.groups()?,
            _ => Vec::new(),
        };
        // Like the `regex` crate, this forgets the last groups if they lie inside `{0}`.
        groups.truncate(
            groups.iter().rposition(|group| !group.is_dropped).map_or(0, |last| last + 1),
        );
        let names =
            groups.into_iter().map(|group| group.name.filter(|_| !group.is_dropped)).collect();
        Ok(Self {
            haystack,
            is_set: matches!(input, SearchPatterns::Set(_)),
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

    /// A length in bytes that no match reaches, or zero if there is none that fits the table.
    pub(super) fn too_long(&self) -> usize {
        self.tree.bytes().most.filter(|&most| most < u16::MAX.into()).map_or(0, |most| most + 1)
    }

    /// The [`SmallSearchTable`] for `engine`, whose automata are the tables `parts`. If a match
    /// must span the whole haystack, `last_bytes` are the bytes that it may end with.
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
