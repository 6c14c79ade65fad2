//! `regex!` and `regex_set!`: where do the patterns occur?
//!
//! A hosted target gets a [`HostedSearch`]: one table, with a [`Prefilter`] in front of the engine. A small
//! target, `optimize = size` or a tight budget gets a [`SmallSearch`], for which each [`Engine`] that suits
//! the pattern is weighed, with each that can find its groups or take a set's [`Census`]. Either way, a long
//! [`List`] of words gets a trie.

mod automata;
mod buckets;
mod builder;
mod bytes;
mod census;
mod cuts;
mod engine;
mod filter;
mod frugality;
mod hosted;
mod keys;
mod list;
mod parsed;
mod prefilter;
mod text;

pub use builder::SmallBuilder;
pub use census::{Census, CensusKind};
pub use engine::{Engine, Finder, Stored, StoredDfa};
pub use filter::Filter;
pub(super) use hosted::for_whole_input;
pub use hosted::{
    Confirmer, Forced, Groups, GroupsEngine, HostedSearch, Move, ScanCode, SearchCode, TaggedCode,
};
pub use list::List;
pub use parsed::{Parsed, SearchPatterns};
pub use prefilter::Prefilter;
use regex_syntax::hir::Look;

use super::Symbols;
use super::captures::{Alternatives, Capturer};
use crate::alphabet::look::{Guard, Kind};
use crate::alphabet::{Alphabet, Unit};
use crate::diagnose::budget::Subject;
use crate::encode::{Cost, Style};
use crate::limits::Budget;
use crate::positions::followpos::Followpos;
use crate::syntax::blame_states;
use crate::targets::MemoKind;
use crate::{Error, Haystack, Options, Pattern};

/// The positions from which a list of words gets a trie, as its DFAs would be large and slow to build.
const LONG_LIST: usize = 2000;

/// Where a match can lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Anchoring {
    /// Anywhere.
    None,
    /// It starts where the search does.
    Start,
    /// It ends where the haystack does.
    End,
}

/// The position automaton of a pattern, ready to be given any engine.
#[derive(Debug)]
pub struct Search {
    parsed: Parsed,
    followpos: Followpos,
    anchoring: Anchoring,
    /// The same automaton with fewer slots, if its alternatives can share them.
    alternatives: Option<Alternatives>,
}

/// What `regex!` or `regex_set!` expands to.
#[derive(Clone, Debug)]
pub enum Compiled {
    /// One table for the kernels that all patterns share.
    Hosted(Box<HostedSearch>),
    /// Tables for a small processor.
    Small(Box<SmallSearch>),
}

impl Compiled {
    /// What it takes.
    pub fn cost(&self) -> Cost {
        match self {
            Self::Hosted(search) => search.cost,
            Self::Small(search) => search.cost,
        }
    }

    /// The name of each group from number 1.
    pub fn names(&self) -> &[Option<String>] {
        match self {
            Self::Hosted(search) => &search.names,
            Self::Small(search) => &search.names,
        }
    }
}

impl From<HostedSearch> for Compiled {
    fn from(search: HostedSearch) -> Self {
        Self::Hosted(Box::new(search))
    }
}

impl From<SmallSearch> for Compiled {
    fn from(search: SmallSearch) -> Self {
        Self::Small(Box::new(search))
    }
}

/// The engines of a search in the layouts for small processors, each with its own tables.
#[derive(Clone, Debug)]
pub struct SmallSearch {
    /// The maps that the engines share.
    pub symbols: Symbols,
    /// What finds a match.
    pub finder: Finder,
    /// What an iterator keeps for it.
    pub memo: MemoKind,
    /// What finds its groups, if it has any.
    pub capturer: Option<Capturer>,
    /// For a set, what finds which of its patterns occur.
    pub census: Option<Census>,
    /// Whether the finder may find an empty match inside a character, which must not count.
    pub may_split: bool,
    /// Whether the capturer must be told where the match starts.
    pub needs_start: bool,
    /// Whether it must also be told where it ends, as it could read far past that.
    pub needs_end: bool,
    /// The name of each group from number 1.
    pub names: Vec<Option<String>>,
    /// What it all takes.
    pub cost: Cost,
}

/// Compiles a pattern as `regex!` does.
pub fn compile(
    pattern: &Pattern,
    haystack: Haystack,
    options: &Options,
) -> Result<Compiled, Error> {
    compile_source(SearchPatterns::One(pattern), haystack, options)
}

/// Compiles patterns as `regex_set!` does.
pub fn compile_set(
    patterns: &[Pattern],
    haystack: Haystack,
    options: &Options,
) -> Result<Compiled, Error> {
    compile_source(SearchPatterns::Set(patterns), haystack, options)
}

fn compile_source(
    source: SearchPatterns,
    haystack: Haystack,
    options: &Options,
) -> Result<Compiled, Error> {
    let (parsed, patterns) = (Parsed::new(source, haystack, options)?, source.patterns());
    let subject = Subject {
        patterns,
        unit: parsed.alphabet.unit,
        has_groups: !parsed.names.is_empty(),
        options,
    };
    let list = (parsed.tree.leaves.len() >= LONG_LIST).then(|| List::new(&parsed)).flatten();
    let mut refusal = None;
    if let Some(list) =
        list.filter(|list| options.max_states.is_none_or(|most| list.states() <= most))
    {
        let compile = |style| match style {
            Style::Vectors => list.hosted(list.prefilters().into_iter().next()).into(),
            _ => list.small(style).into(),
        };
        match subject.choose(Compiled::cost, |style| Ok(vec![compile(style)])) {
            Err(error) => refusal = Some(error),
            chosen => return chosen,
        }
    }
    // A minimal DFA may fit a budget that the trie does not.
    let compiled = Search::of(parsed, options)
        .map_err(|error| blame_states(patterns, error))
        .and_then(|search| {
            let builder = search.builder(options);
            subject.choose(Compiled::cost, |style| {
                Ok(match style {
                    Style::Vectors => search
                        .hosted(options, Forced::default())?
                        .into_iter()
                        .map(Compiled::from)
                        .collect(),
                    _ => builder.candidates(style)?.into_iter().map(Compiled::from).collect(),
                })
            })
        });
    compiled.map_err(|error| refusal.unwrap_or(error))
}

impl Search {
    /// Runs the construction for one pattern as far as followpos.
    pub fn new(pattern: &Pattern, haystack: Haystack, options: &Options) -> Result<Self, Error> {
        Self::of(Parsed::new(SearchPatterns::One(pattern), haystack, options)?, options)
    }

    /// The same for any search.
    pub fn of(mut parsed: Parsed, options: &Options) -> Result<Self, Error> {
        parsed.tree.extra_positions = 0;
        parsed.tree.check_room(0, 0)?;
        let is_set = parsed.is_set;
        let tagging = &|number| (!is_set).then_some(number);
        let mut followpos = Followpos::tagged(&parsed.tree, tagging)?;
        let (empty, is_inside) =
            (followpos.empty_match(), |guard: Guard| guard.holds(Kind::Invalid, Kind::Invalid));
        // Each pattern of a set counts by itself.
        let must_seek_inside_characters = parsed.haystack == Haystack::Bytes
            && is_inside(empty)
            && (empty != Guard::ALWAYS
                || is_set
                    && followpos
                        .first
                        .iter()
                        .any(|edge| followpos.ends(edge) && edge.guard != Guard::ALWAYS));
        if must_seek_inside_characters && parsed.alphabet.unit == Unit::Char {
            parsed.alphabet = Alphabet::new(&mut parsed.tree, true, &mut Budget::new(options))?;
            followpos = Followpos::tagged(&parsed.tree, tagging)?;
        }
        let alternatives = (empty == Guard::NEVER && options.has_vectors())
            .then(|| Alternatives::new(&parsed.tree, parsed.names.len()))
            .flatten();
        let mut search = Self { parsed, followpos, anchoring: Anchoring::None, alternatives };
        if empty == Guard::ALWAYS && !is_set
            || search.followpos.first.iter().all(|edge| edge.guard.implies(Guard::of(Look::Start)))
        {
            search.anchoring = Anchoring::Start;
        } else if search.ends_at_the_end() && !is_set {
            // A reverse DFA cannot tell which pattern of a set is preferred.
            search.anchoring = Anchoring::End;
        }
        Ok(search)
    }

    /// Whether it is the search of a `regex_set!`.
    pub fn is_set(&self) -> bool {
        self.parsed.is_set
    }

    /// A search with the same symbols and a smaller DFA, whose short matches are this one's.
    fn loose(&self, options: &Options) -> Option<Self> {
        let loose = Self::of(self.parsed.loose(options)?, options).ok()?;
        let (own, other) = (&self.parsed.alphabet, &loose.parsed.alphabet);
        (own.unit == other.unit && own.runs == other.runs).then_some(loose)
    }

    /// Whether an engine may find an empty match inside a character, which must not count.
    fn may_split(&self) -> bool {
        self.parsed.haystack == Haystack::Str
            && self.followpos.empty_match().holds(Kind::Invalid, Kind::Invalid)
    }

    /// Whether a match can only start where the search does, and end where the haystack does.
    fn spans_all(&self) -> bool {
        self.anchoring == Anchoring::Start && self.ends_at_the_end()
    }

    /// Whether a match can only end where the haystack does.
    fn ends_at_the_end(&self) -> bool {
        let end = Guard::of(Look::End);
        self.followpos
            .edges()
            .all(|(_, edge)| !self.followpos.ends(edge) || edge.guard.implies(end))
    }

    /// The prefilters that suit the pattern, the most promising first.
    pub fn prefilters(&self) -> Vec<Prefilter> {
        let tree = &self.parsed.tree;
        match self.anchoring {
            Anchoring::None => prefilter::all(Some(tree), &self.followpos, &tree.classes),
            Anchoring::Start | Anchoring::End => Vec::new(),
        }
    }

    /// The slots that a backtracker fills: the start of the match, and those of any groups.
    fn slots(&self) -> usize {
        if self.parsed.names.is_empty() { 1 } else { 2 * (self.parsed.names.len() + 1) }
    }
}
