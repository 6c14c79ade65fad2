//! What a search is made from, before its positions are looked at.

use regex_dfa_format::automata::Alphabet as Symbols;
use regex_dfa_format::kernels::ByteSet;
use regex_dfa_format::tables::{self, SearchEngine, Searcher};
use regex_dfa_format::wire::bytes;

use crate::alphabet::Alphabet;
use crate::encode::Table;
use crate::lean::{IntoVec, PushAll};
use crate::limits::Budget;
use crate::syntax::tree::Tree;
use crate::syntax::{self, blame_states};
use crate::{Error, Haystack, Options, Pattern};

/// The patterns of a search.
#[derive(Clone, Copy, Debug)]
pub enum Source<'a> {
    /// That of a `regex!`.
    One(&'a Pattern),
    /// Those of a `regex_set!`. Their groups do not capture.
    Set(&'a [Pattern]),
}

impl Source<'_> {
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
    /// The tree without the bounds of its [loose](syntax::loose) counts, if it has any.
    pub(super) loose: Option<Tree>,
}

impl Parsed {
    /// Parses `source`.
    pub fn new(source: Source, haystack: Haystack, options: &Options) -> Result<Self, Error> {
        let (patterns, nothing) = (source.patterns(), [Pattern::new("[a&&b]")]);
        let mut tree =
            syntax::parse_search(if patterns.is_empty() { &nothing } else { patterns }, haystack)?;
        let loose = tree.loose.as_ref().and_then(|_| syntax::parse_loose(patterns, haystack).ok());
        let alphabet = Alphabet::new(&mut tree, false, &mut Budget::new(options))
            .map_err(|error| blame_states(patterns, error))?;
        let mut groups = match source {
            Source::One(pattern) if tree.has_groups() => pattern.groups()?,
            _ => Vec::new(),
        };
        groups.truncate(
            groups.iter().rposition(|group| !group.is_dropped).map_or(0, |last| last + 1),
        );
        let names =
            groups.into_iter().map(|group| group.name.filter(|_| !group.is_dropped)).into_vec();
        Ok(Self {
            haystack,
            is_set: matches!(source, Source::Set(_)),
            tree,
            alphabet,
            names,
            loose,
        })
    }

    /// The same search for its loose tree, which it gives up.
    pub(super) fn take_loose(&mut self, options: &Options) -> Option<Self> {
        let mut tree = self.loose.take()?;
        let alphabet = Alphabet::new(&mut tree, false, &mut Budget::new(options)).ok()?;
        Some(Self { tree, alphabet, names: Vec::new(), loose: None, ..*self })
    }

    /// The one table of an `engine`, which is made of `parts`. If a match starts where the search does
    /// and ends where the haystack does, `last_bytes` are those that it may end with.
    pub(super) fn searcher(
        &self,
        alphabet: &Table,
        (engine, parts): (SearchEngine, &[Table]),
        prefilter: Option<&Table>,
        last_bytes: Option<&[u8]>,
    ) -> Table {
        let length = self.tree.bytes();
        let set = last_bytes.filter(|_| length.least > 0).map(ByteSet::encode);
        let searcher = Searcher {
            alphabet: Symbols::new(&alphabet.bytes),
            shortest: length.least.min(u16::MAX.into()),
            too_long: length
                .most
                .filter(|&most| last_bytes.is_some() && most < u16::MAX.into())
                .map_or(0, |most| most + 1),
            last_bytes: set.as_ref().map_or(&[], |set| set),
            engine,
            prefilter: prefilter.map(|table| tables::Prefilter::read(&mut table.reader())),
        };
        let mut all = vec![alphabet];
        all.push_all(parts);
        all.push_all(prefilter);
        Table::holding(&all, bytes(|out| searcher.write(out)))
    }
}
