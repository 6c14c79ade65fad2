//! `regex!` and `regex_set!`: where do the patterns occur?
//!
//! A hosted target gets a [`HostedSearch`]: one table, with a [`Prefilter`] in front of the engine.
//! A small target, `optimize = size` or a tight budget gets a [`SmallSearch`], whose engines
//! [`SmallBuilder`] chooses. Either way, a long [`WordList`] of words gets a trie.

mod allowance;
mod automata;
mod buckets;
mod builder;
mod bytes;
mod census;
mod cuts;
mod engine;
mod filter;
mod frequencies;
mod grams;
mod hosted;
mod list;
mod parsed;
mod prefilter;

pub use builder::SmallBuilder;
pub use census::{Census, CensusKind};
pub use engine::{Finder, FinderDfa, FinderTables};
pub use filter::Filter;
pub(super) use hosted::for_whole_input;
pub use hosted::{
    Confirmer, Forced, Groups, GroupsEngine, HostedSearch, Move, ScanCode, SearchCode, TaggedCode,
    Usage,
};
pub use list::WordList;
pub use parsed::{Parsed, SearchPatterns};
pub use prefilter::Prefilter;
use regex_syntax::hir::Look;

use super::Symbols;
use super::captures::{Alternatives, Capturer};
use crate::alphabet::look::{Guard, Kind};
use crate::alphabet::{Alphabet, Unit};
use crate::diagnose::budget::Chooser;
use crate::encode::{Cost, Style};
use crate::limits::Budget;
use crate::positions::followpos::{Edge, Followpos};
use crate::syntax::blame_states;
use crate::targets::MemoKind;
use crate::{Error, Haystack, Options, Pattern};

/// The number of positions from which a list of words gets a trie, which stays small and quick to
/// build however long the list is. The threshold is not sharp: at 2,000 letters of random words, a
/// hosted search measured 41 KB with the trie and 44 KB without.
const LONG_LIST: usize = 2000;

/// Where a match can lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Anchoring {
    /// A match can lie anywhere.
    None,
    /// A match can only start where the search does.
    Start,
    /// A match can only end where the haystack does.
    End,
}

/// What finds the leftmost-first match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// One DFA, as a match can only start where the search does.
    Anchored,
    /// One DFA that reads backwards, as a match can only end where the haystack does.
    Reverse,
    /// An anchored DFA, tried at each byte that may start a match.
    Retry,
    /// A DFA for the end of the match, and a reverse DFA for its start.
    ForwardReverse,
    /// A trie of words, tried at each place in turn.
    Trie,
    /// The position automaton, with a bit for each position and all stepped at once.
    Parallel,
    /// The position automaton, one path at a time: a bounded backtracker.
    Backtrack,
    /// The position automaton, with a thread for each position that is alive: a Pike VM.
    Simulation,
}

/// The position automaton of a pattern, ready to be given any engine.
#[derive(Debug)]
pub struct Search {
    parsed: Parsed,
    followpos: Followpos,
    anchoring: Anchoring,
    /// The automaton with fewer slots, if the pattern's alternatives can share them.
    alternatives: Option<Alternatives>,
}

/// What `regex!` or `regex_set!` expands to.
#[derive(Clone, Debug)]
pub enum SearchTables {
    /// One table for the kernels that all patterns share.
    Hosted(Box<HostedSearch>),
    /// Tables for a small processor.
    Small(Box<SmallSearch>),
}

impl SearchTables {
    /// The flash, work and stack that the search takes.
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

impl From<HostedSearch> for SearchTables {
    fn from(search: HostedSearch) -> Self {
        Self::Hosted(Box::new(search))
    }
}

impl From<SmallSearch> for SearchTables {
    fn from(search: SmallSearch) -> Self {
        Self::Small(Box::new(search))
    }
}

/// The engines of a search in the layouts for small processors, each with its own tables.
#[derive(Clone, Debug)]
pub struct SmallSearch {
    /// The maps from input to symbols, which the engines share.
    pub symbols: Symbols,
    /// What finds a match.
    pub finder: Finder,
    /// What an iterator must remember between searches, to stay linear.
    pub memo: MemoKind,
    /// What finds the groups of a match, if the pattern has any.
    pub capturer: Option<Capturer>,
    /// For a set, what finds which of its patterns occur.
    pub census: Option<Census>,
    /// Whether the finder may find an empty match inside a character, which must not count.
    pub may_split: bool,
    /// Whether the capturer must be told where the match starts.
    pub needs_start: bool,
    /// Whether the capturer must also be told where the match ends, as it could read far past that.
    pub needs_end: bool,
    /// The name of each group from number 1.
    pub names: Vec<Option<String>>,
    /// The flash, work and stack of all the engines together.
    pub cost: Cost,
}

/// Compiles a pattern as `regex!` does.
pub fn compile(
    pattern: &Pattern,
    haystack: Haystack,
    options: &Options,
) -> Result<SearchTables, Error> {
    compile_patterns(SearchPatterns::One(pattern), haystack, options)
}

/// Compiles patterns as `regex_set!` does.
pub fn compile_set(
    patterns: &[Pattern],
    haystack: Haystack,
    options: &Options,
) -> Result<SearchTables, Error> {
    compile_patterns(SearchPatterns::Set(patterns), haystack, options)
}

fn compile_patterns(
    input: SearchPatterns,
    haystack: Haystack,
    options: &Options,
) -> Result<SearchTables, Error> {
    let (parsed, patterns) = (Parsed::new(input, haystack, options)?, input.patterns());
    let chooser = Chooser {
        patterns,
        unit: parsed.alphabet.unit,
        has_groups: !parsed.names.is_empty(),
        options,
    };
    let list = (parsed.tree.leaves.len() >= LONG_LIST).then(|| WordList::new(&parsed)).flatten();
    let list = list.filter(|list| options.max_states.is_none_or(|most| list.states() <= most));
    let by_trie = list.map(|list| {
        chooser.choose(SearchTables::cost, |style| {
            Ok(vec![match style {
                Style::Vectors => list.hosted(list.prefilters().into_iter().next()).into(),
                _ => list.small(style).into(),
            }])
        })
    });
    let by_automata = || {
        let search = Search::of(parsed, options).map_err(|error| blame_states(patterns, error))?;
        let builder = search.builder(options);
        chooser.choose(SearchTables::cost, |style| {
            Ok(if style == Style::Vectors {
                Vec::from_iter(search.hosted(options, Forced::default())?.map(SearchTables::from))
            } else {
                builder.candidates(style)?.into_iter().map(SearchTables::from).collect()
            })
        })
    };
    match by_trie {
        // A minimal DFA may fit a budget that the trie does not.
        Some(tables) => tables.or_else(|refusal| by_automata().map_err(|_| refusal)),
        None => by_automata(),
    }
}

/// Whether a search of bytes could find an empty match inside a character, and not everywhere. It
/// must then read bytes rather than characters, so that it stops at such places.
fn may_match_inside_characters(followpos: &Followpos, is_set: bool) -> bool {
    let empty = followpos.empty_match();
    // Each pattern of a set counts by itself, even if another always matches.
    let is_conditional = |edge: &Edge| followpos.ends(edge) && edge.guard != Guard::ALWAYS;
    empty.holds(Kind::Invalid, Kind::Invalid)
        && (empty != Guard::ALWAYS || is_set && followpos.first.iter().any(is_conditional))
}

impl Search {
    /// Runs the construction for one pattern as far as followpos.
    pub fn new(pattern: &Pattern, haystack: Haystack, options: &Options) -> Result<Self, Error> {
        Self::of(Parsed::new(SearchPatterns::One(pattern), haystack, options)?, options)
    }

    /// Runs the construction for one pattern or a set as far as followpos.
    pub fn of(mut parsed: Parsed, options: &Options) -> Result<Self, Error> {
        // Only a trie may pass the limit on positions.
        parsed.tree.extra_positions = 0;
        parsed.tree.check_room(0, 0)?;
        let is_set = parsed.is_set;
        let tagging = &|number| (!is_set).then_some(number);
        let mut followpos = Followpos::tagged(&parsed.tree, tagging)?;
        let empty = followpos.empty_match();
        let reads_chars_of_bytes =
            parsed.haystack == Haystack::Bytes && parsed.alphabet.unit == Unit::Char;
        if reads_chars_of_bytes && may_match_inside_characters(&followpos, is_set) {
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

    /// Whether this is the search of a `regex_set!`.
    pub fn is_set(&self) -> bool {
        self.parsed.is_set
    }

    /// The search without the bounds of its [loose](crate::syntax::loose) counts, if it has any and
    /// they leave the symbols as they are.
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
