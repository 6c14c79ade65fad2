//! `regex!`: where does the pattern occur?
//!
//! Each [`Engine`] that suits the pattern is weighed, with each that can find its groups. Where there
//! are vectors, `optimize = speed` puts a [`Prefilter`] in front.

mod automata;
mod bytes;
mod engine;
mod filter;
mod prefilter;
mod searcher;

use automata::Automata;
pub use engine::{Engine, Finder, Plan, Stored, StoredDfa};
pub use filter::Filter;
pub use prefilter::Prefilter;
use regex_syntax::hir::Look;

use super::Symbols;
use super::captures::{self, Capturer, Capturers};
use super::symbols::Maps;
use crate::alphabet::look::{Guard, Kind};
use crate::alphabet::{Alphabet, Unit};
use crate::diagnose::budget::Subject;
use crate::encode::{Cost, Style};
use crate::limits::Budget;
use crate::positions::followpos::Followpos;
use crate::syntax::class::Class;
use crate::syntax::{self, blame_states};
use crate::{Error, Haystack, Options, Pattern};

/// The bytes of table below which no engine with more code can be much smaller.
const SMALL_TABLE: usize = 1024;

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
    haystack: Haystack,
    classes: Vec<Class>,
    alphabet: Alphabet,
    followpos: Followpos,
    anchoring: Anchoring,
    names: Vec<Option<String>>,
}

/// What an iterator must remember, so as not to read the same bytes again and again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Memo {
    /// Nothing, as a bounded number of searches read each byte.
    None,
    /// Each run of the DFA that reads more than this many bytes past its match.
    Slack(usize),
    /// The threads that outlive a match at these positions, which have a bit each.
    Cyclic(Vec<u8>),
}

impl Memo {
    /// The slack or else zero, and the positions or else none.
    pub fn parts(&self) -> (usize, &[u8]) {
        match self {
            Self::None => (0, &[]),
            Self::Slack(slack) => (*slack, &[]),
            Self::Cyclic(bits) => (0, bits),
        }
    }
}

/// What `regex!` expands to.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// The maps that the engines share.
    pub symbols: Symbols,
    /// What finds a match.
    pub finder: Finder,
    /// What an iterator keeps for it.
    pub memo: Memo,
    /// What finds its groups, if it has any.
    pub capturer: Option<Capturer>,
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
    let patterns = std::slice::from_ref(pattern);
    let search =
        Search::new(pattern, haystack, options).map_err(|error| blame_states(patterns, error))?;
    let builder = search.builder(options);
    let subject = Subject {
        patterns,
        unit: search.alphabet.unit,
        has_groups: !search.names.is_empty(),
        options,
    };
    subject.choose(|compiled: &Compiled| compiled.cost, |style| builder.candidates(style))
}

impl Search {
    /// Runs the construction as far as followpos.
    pub fn new(pattern: &Pattern, haystack: Haystack, options: &Options) -> Result<Self, Error> {
        let budget = &mut Budget::new(options);
        let mut tree = syntax::parse(std::slice::from_ref(pattern), haystack)?;
        let mut alphabet = Alphabet::new(&mut tree, false, budget)?;
        let mut followpos = Followpos::tagged(&tree, Some)?;
        let empty = followpos.empty_match();
        let must_seek_inside_characters = haystack == Haystack::Bytes
            && empty != Guard::ALWAYS
            && empty.holds(Kind::Invalid, Kind::Invalid);
        if must_seek_inside_characters && alphabet.unit == Unit::Char {
            alphabet = Alphabet::new(&mut tree, true, budget)?;
            followpos = Followpos::tagged(&tree, Some)?;
        }

        let (start, end) = (Guard::of(Look::Start), Guard::of(Look::End));
        let anchoring = if empty == Guard::ALWAYS
            || followpos.first.iter().all(|edge| edge.guard.implies(start))
        {
            Anchoring::Start
        } else if followpos
            .edges()
            .all(|(_, edge)| !followpos.ends(edge) || edge.guard.implies(end))
        {
            Anchoring::End
        } else {
            Anchoring::None
        };
        let mut groups = pattern.groups()?;
        groups.truncate(
            groups.iter().rposition(|group| !group.is_dropped).map_or(0, |last| last + 1),
        );
        let names =
            groups.into_iter().map(|group| group.name.filter(|_| !group.is_dropped)).collect();
        Ok(Self { haystack, classes: tree.classes, alphabet, followpos, anchoring, names })
    }

    /// The prefilters that suit the pattern, the most promising first.
    pub fn prefilters(&self) -> Vec<Prefilter> {
        match self.anchoring {
            Anchoring::None => prefilter::all(&self.followpos, &self.classes),
            Anchoring::Start | Anchoring::End => Vec::new(),
        }
    }

    /// Builds the pattern's engines within the limits of `options`.
    pub fn builder<'a>(&'a self, options: &'a Options) -> Builder<'a> {
        let capturers =
            Capturers::new(&self.followpos, &self.alphabet, self.names.len(), options, false);
        Builder { automata: Automata::new(self, options), capturers }
    }

    /// The slots that a backtracker fills: the start of the match, and those of any groups.
    fn slots(&self) -> usize {
        if self.names.is_empty() { 1 } else { 2 * (self.names.len() + 1) }
    }
}

/// Builds engines in any style, from automata that it makes once.
pub struct Builder<'a> {
    automata: Automata<'a>,
    capturers: Capturers<'a>,
}

impl Builder<'_> {
    /// The engine of `plan`, with each that can find the groups. There are none if it does not suit.
    pub fn forced(&self, style: Style, plan: Plan) -> Result<Vec<Compiled>, Error> {
        let maps = Maps::new(&self.automata.search.alphabet, false, style);
        self.with_groups(&maps, Vec::from_iter(self.automata.finder(&maps, plan)?), true)
    }

    /// The engines in `style` that are worth weighing.
    fn candidates(&self, style: Style) -> Result<Vec<Compiled>, Error> {
        let Automata { search, options, .. } = self.automata;
        let maps = Maps::new(&search.alphabet, false, style);
        let prefilters = if style == Style::Vectors { search.prefilters() } else { Vec::new() };
        let (mut finders, mut refusal) = (Vec::<Finder>::new(), None);
        for engine in search.engines() {
            let is_nfa = matches!(engine, Engine::Backtrack | Engine::Simulation);
            // No other engine beats a DFA with vectors, or a retry in which attempts never overlap.
            let is_settled = finders.iter().any(|finder| match finder.engine {
                Engine::Retry => {
                    self.automata.overlap() <= Some(1) && finder.cost.table < SMALL_TABLE
                }
                _ => style == Style::Vectors,
            });
            if is_settled || is_nfa && options.max_states.is_some() {
                break;
            }
            match self
                .automata
                .finder(&maps, Plan { engine, prefilters: &prefilters, waste_limit: None })
            {
                Ok(finder) => finders.extend(finder),
                Err(error) => refusal = Some(error),
            }
        }
        match refusal {
            Some(error) if finders.is_empty() => Err(error),
            _ => self.with_groups(&maps, finders, false),
        }
    }

    /// Each of `finders` with each engine for the groups: `all`, or those worth weighing.
    fn with_groups(
        &self,
        maps: &Maps,
        finders: Vec<Finder>,
        all: bool,
    ) -> Result<Vec<Compiled>, Error> {
        let search = self.automata.search;
        // The capturers that run to their own end, and those that are told it.
        let mut capturers = [None, None];
        let may_split = search.haystack == Haystack::Str
            && search.followpos.empty_match().holds(Kind::Invalid, Kind::Invalid);
        let mut compiled = Vec::new();
        for finder in finders {
            let memo = self.automata.memo(finder.engine)?;
            let can_stop = memo != Memo::None || self.automata.has_dead_ends(finder.engine);
            let capturers = match &mut capturers[usize::from(can_stop)] {
                Some(known) => known,
                unknown if search.names.is_empty() => unknown.insert(vec![None]),
                unknown => unknown.insert(
                    self.capturers.candidates(maps, all, can_stop)?.into_iter().map(Some).collect(),
                ),
            };
            for mut capturer in capturers.iter().cloned() {
                let mut needs_start = may_split || can_stop || search.anchoring != Anchoring::Start;
                if let Some(same) = capturer.as_mut().filter(|other| {
                    other.engine == captures::Engine::Backtrack
                        && finder.engine == Engine::Backtrack
                }) {
                    (same.stored, same.cost, needs_start) =
                        (captures::Stored::Finder, Cost::default(), may_split);
                }
                let mut reads = capturer
                    .iter()
                    .fold(finder.reads(), |reads, capturer| reads.or(capturer.reads()));
                // A searcher's table opens with its alphabet.
                reads.alphabet &= maps.style != Style::Vectors;
                let (symbols, mut cost) = maps.keep(reads);
                cost.table += memo.parts().1.len();
                let cost =
                    capturer.iter().fold(cost + finder.cost, |cost, capturer| cost + capturer.cost);
                compiled.push(Compiled {
                    symbols,
                    finder: finder.clone(),
                    memo: memo.clone(),
                    capturer,
                    may_split,
                    needs_start,
                    needs_end: can_stop,
                    names: search.names.clone(),
                    cost,
                });
            }
        }
        Ok(compiled)
    }
}
