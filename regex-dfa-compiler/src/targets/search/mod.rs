//! `regex!`: where does the pattern occur?
//!
//! A forward DFA finds where the leftmost-first match ends, and a reverse DFA where it starts. If
//! either is too large, the position automaton is simulated instead. `optimize = speed` puts a
//! [`Prefilter`] in front of them.

mod bytes;
mod dfas;
mod engine;
mod filter;
mod prefilter;

use std::cell::OnceCell;

pub use engine::{Engine, Finder, Plan};
pub use filter::Filter;
pub use prefilter::Prefilter;
use regex_syntax::hir::Look;

use crate::alphabet::look::{Guard, Kind};
use crate::alphabet::{Alphabet, Unit};
use crate::diagnose::size::check_size;
use crate::limits::{Budget, MAX_SIMULATED, TRIAL_STATES};
use crate::positions::followpos::Followpos;
use crate::positions::transform;
use crate::syntax::class::Class;
use crate::syntax::{self, blame_states};
use crate::targets::Program;
use crate::targets::captures::{self, Capturer};
use crate::{Error, Haystack, Options, Pattern};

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
    /// The same without groups, for reading forwards.
    factored: OnceCell<Followpos>,
    anchoring: Anchoring,
    names: Vec<Option<String>>,
}

/// What `regex!` expands to.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// What finds a match.
    pub finder: Finder,
    /// What finds its groups, if it has any.
    pub capturer: Option<Program<captures::Engine>>,
    /// The name of each group from number 1.
    pub names: Vec<Option<String>>,
}

impl Compiled {
    /// The size of the static data.
    pub fn table_bytes(&self) -> usize {
        self.finder.program.table.bytes.len()
            + self.capturer.as_ref().map_or(0, |program| program.table.bytes.len())
    }
}

/// Compiles a pattern as `regex!` does.
pub fn compile(
    pattern: &Pattern,
    haystack: Haystack,
    options: &Options,
) -> Result<Compiled, Error> {
    let patterns = std::slice::from_ref(pattern);
    let blame = |error| blame_states(patterns, error);
    let search = Search::new(pattern, haystack, options).map_err(blame)?;
    let compiled = search.best(options).map_err(blame)?;
    let smallest = || Some(search.best(&options.for_size()).ok()?.table_bytes());
    check_size(compiled.table_bytes(), smallest, search.alphabet.unit, patterns, options)?;
    Ok(compiled)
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
        let factored = OnceCell::new();
        Ok(Self {
            haystack,
            classes: tree.classes,
            alphabet,
            followpos,
            factored,
            anchoring,
            names,
        })
    }

    /// The prefilters that suit the pattern, the most promising first.
    pub fn prefilters(&self) -> Vec<Prefilter> {
        match self.anchoring {
            Anchoring::None => prefilter::all(&self.followpos, &self.classes),
            Anchoring::Start | Anchoring::End => Vec::new(),
        }
    }

    /// The engines that best meet the goal in `options`.
    pub fn best(&self, options: &Options) -> Result<Compiled, Error> {
        let prefilters = if options.has_vectors() { self.prefilters() } else { Vec::new() };
        let [by_dfa, simulation] = self.engines();
        let plan = Plan { engine: by_dfa, prefilters: &prefilters, waste_limit: None };
        let simulated = || self.finder(Plan { engine: simulation, ..plan }, options);
        let finder = match self.finder(plan, options) {
            Ok(finder) => Finder {
                program: finder.program.or_smaller(options, || Ok(simulated()?.program)),
                ..finder
            },
            Err(_) if options.max_states.is_none() => simulated()?,
            Err(error) => return Err(error),
        };
        let capturer =
            (!self.names.is_empty()).then(|| self.capturer().best(options)).transpose()?;
        Ok(Compiled { finder, capturer, names: self.names.clone() })
    }

    /// Each engine that can find the groups, and is not too large.
    pub fn capturers(&self, options: &Options) -> Vec<Program<captures::Engine>> {
        let build =
            |&engine| self.capturer().build(engine, options, &mut Budget::trial(TRIAL_STATES));
        captures::Engine::ALL.iter().flat_map(build).collect()
    }

    fn factored(&self) -> &Followpos {
        self.factored.get_or_init(|| transform::factored(&self.followpos, &self.alphabet))
    }

    fn capturer(&self) -> Capturer<'_> {
        Capturer { followpos: &self.followpos, alphabet: &self.alphabet, groups: self.names.len() }
    }

    /// The budget for a search's DFAs. It is small if a simulation can take their place, but leaves
    /// room for a list of words, which has about a state for each position.
    fn budget(&self, options: &Options) -> Budget {
        let positions = self.followpos.leaves.len();
        match options.max_states {
            None if positions <= MAX_SIMULATED => Budget::trial(TRIAL_STATES.max(4 * positions)),
            _ => Budget::new(options),
        }
    }
}
