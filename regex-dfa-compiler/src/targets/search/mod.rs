//! `regex!`: where does the pattern occur?
//!
//! A forward DFA finds where the leftmost-first match ends, and a reverse DFA where it starts. If
//! either is too large, the position automaton is simulated instead. `optimize = speed` puts a
//! [`Shortcut`] in front of them.

mod bytes;
mod encode;
mod filter;
mod prefilter;

pub use encode::{Finder, Plan, without_engines};
pub use filter::Filter;
pub use prefilter::Shortcut;
use regex_syntax::hir::Look;

use crate::alphabet::look::{Guard, Kind};
use crate::alphabet::{Alphabet, Unit};
use crate::encode::check_size;
use crate::limits::{Budget, MAX_SIMULATED, TRIAL_STATES};
use crate::positions::followpos::Followpos;
use crate::positions::transform;
use crate::syntax::class::Class;
use crate::syntax::{self, blame_states};
use crate::targets::captures::{Capturer, Program};
use crate::{Error, Haystack, Options, Pattern};

/// Where a match can lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchoring {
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
    factored: Followpos,
    anchoring: Anchoring,
    names: Vec<Option<String>>,
}

/// What `regex!` expands to.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// What finds a match.
    pub finder: Finder,
    /// What finds its groups, if it has any.
    pub capturer: Option<Program>,
    /// The name of each group from number 1.
    pub names: Vec<Option<String>>,
}

impl Compiled {
    /// The size of the static data.
    pub fn table_bytes(&self) -> usize {
        self.capturer
            .iter()
            .chain([&self.finder.program])
            .map(|program| program.table.bytes.len())
            .sum()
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
        let factored = transform::factored(&followpos, &alphabet);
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

    /// The shortcuts that suit the pattern, the most promising first.
    pub fn shortcuts(&self) -> Vec<Shortcut> {
        match self.anchoring {
            Anchoring::None => prefilter::all(&self.followpos, &self.classes),
            Anchoring::Start | Anchoring::End => Vec::new(),
        }
    }

    /// The engines that best meet the goal in `options`.
    pub fn best(&self, options: &Options) -> Result<Compiled, Error> {
        let shortcuts = if options.has_vectors() { self.shortcuts() } else { Vec::new() };
        let plan = Plan { simulate: false, shortcuts: &shortcuts, patience: None };
        let simulated = || self.finder(Plan { simulate: true, ..plan }, options);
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

    /// The tagged DFA, if it is not too large, and the simulation: both ways to find the groups.
    pub fn capturers(&self, options: &Options) -> Vec<Program> {
        let capturer = self.capturer();
        let tagged = capturer.tagged(options, &mut Budget::trial(TRIAL_STATES));
        [tagged, capturer.simulated()].into_iter().flatten().collect()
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
