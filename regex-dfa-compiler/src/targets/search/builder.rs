//! Chooses the engines of a search on a small target.
//!
//! A *finder* finds where the match is. A *capturer* then finds its groups, or for a set a *census*
//! finds which patterns occur. `SmallBuilder::choose_finders` says which finders are worth
//! building, and `Capturers::candidates` which capturers. Each pair of them has a [`Cost`], by
//! which the best is picked.

use super::automata::Automata;
use super::{Anchoring, Engine, Finder, FinderTables, Parsed, Search, SmallSearch};
use crate::alphabet::look::Guard;
use crate::encode::{Cost, Style};
use crate::limits::MAX_SIMULATED;
use crate::targets::MemoKind;
use crate::targets::captures::{self, Capturer, Capturers};
use crate::targets::symbols::Maps;
use crate::{Error, Options};

/// The bytes of table below which the position automaton cannot save flash. On a Cortex-M0, a whole
/// search by the Pike VM measured 1,216 bytes for a pattern of 28 positions.
const SMALL_TABLE: usize = 1024;

/// Builds a small target's engines in any style, from automata that it makes only once.
pub struct SmallBuilder<'a> {
    automata: Automata<'a>,
    capturers: Capturers<'a>,
    /// The capturers in which the pattern's alternatives share their slots, if they can.
    sharing: Option<Capturers<'a>>,
}

impl Search {
    /// A builder of the pattern's engines, within the limits of `options`.
    pub fn builder<'a>(&'a self, options: &'a Options) -> SmallBuilder<'a> {
        let (names, alphabet) = (&self.parsed.names, &self.parsed.alphabet);
        SmallBuilder {
            automata: Automata::new(self, options),
            capturers: Capturers::new(&self.followpos, alphabet, names.len(), options, false),
            sharing: self
                .alternatives
                .as_ref()
                .map(|alternatives| alternatives.capturers(alphabet, options)),
        }
    }
}

impl SmallBuilder<'_> {
    /// For the tests: each search in `style` whose finder is `engine`. There are none if the engine
    /// does not suit the pattern.
    pub fn forced(&self, style: Style, engine: Engine) -> Result<Vec<SmallSearch>, Error> {
        let maps = Maps::new(&self.automata.search.parsed.alphabet, false, style);
        self.complete(&maps, self.automata.finder(&maps, engine)?.into_iter().collect(), true)
    }

    /// The searches in `style` that are worth weighing. Their costs and the budgets then pick one.
    pub(super) fn candidates(&self, style: Style) -> Result<Vec<SmallSearch>, Error> {
        let maps = Maps::new(&self.automata.search.parsed.alphabet, false, style);
        self.complete(&maps, self.choose_finders(&maps)?, false)
    }

    /// Chooses the engines that may be best at finding a match. There is at least one.
    fn choose_finders(&self, maps: &Maps) -> Result<Vec<Finder>, Error> {
        let Automata { search, options, .. } = self.automata;
        let build = |engine| self.automata.finder(maps, engine);
        let mut finders = Vec::new();

        let by_dfas = match search.anchoring {
            // Only one place need be tried.
            Anchoring::Start => Engine::Anchored,
            // Reading back from the end never touches what lies before the match.
            Anchoring::End => Engine::Reverse,
            // Where the empty string may match, no byte rules an attempt out.
            Anchoring::None if search.followpos.empty_match() != Guard::NEVER => {
                Engine::ForwardReverse
            }
            Anchoring::None => {
                // One DFA does the work of two, and never sees a byte that cannot start a match.
                finders.extend(build(Engine::Retry)?);
                // If it is small and its attempts barely overlap, nothing else can beat it.
                let is_small = |retry: &Finder| retry.cost.table < SMALL_TABLE;
                if finders.iter().any(is_small) && self.automata.overlap() <= Some(1) {
                    return Ok(finders);
                }
                Engine::ForwardReverse
            }
        };
        let mut refusal = build(by_dfas).map(|finder| finders.extend(finder)).err();

        // The position automaton is slower, but grows only with the pattern, where a DFA may grow
        // exponentially. With `max_states`, the user has asked for a DFA or an error.
        if options.max_states.is_none() {
            // The bit-parallel engine has several times the code and stack of the other two, and
            // a tenth of the Pike VM's work where many threads are alive. It is for speed, and
            // for what they cannot run: a set, or very many positions.
            let is_needed = search.is_set() || search.followpos.leaves.len() > MAX_SIMULATED;
            if is_needed || maps.style.is_for_speed() {
                let outcome = build(Engine::Parallel).map(|finder| finders.extend(finder));
                refusal = outcome.err().or(refusal);
            }
            // The backtracker takes only a pattern with no loop, and needs least stack and time
            // for it. The Pike VM takes any.
            for engine in [Engine::Backtrack, Engine::Simulation] {
                finders.extend(build(engine).unwrap_or_default());
            }
        }
        match refusal {
            Some(error) if finders.is_empty() => Err(error),
            _ => Ok(finders),
        }
    }

    /// The engines for the groups, or one `None` if the pattern has no groups. See [`Self::complete`]
    /// for `all`, and [`Capturers::candidates`] for `can_stop`.
    fn capturers(
        &self,
        maps: &Maps,
        all: bool,
        can_stop: bool,
    ) -> Result<Vec<Option<Capturer>>, Error> {
        let Parsed { tree, names, .. } = &self.automata.search.parsed;
        if names.is_empty() {
            return Ok(vec![None]);
        }
        let is_whole = tree.has_only_whole(names.len());
        let mut found = Vec::from_iter(is_whole.then(Capturer::whole));
        if let Some(sharing) = &self.sharing {
            found.extend(sharing.candidates(maps, can_stop).unwrap_or_default());
        }
        if all || !is_whole {
            found.extend(self.capturers.candidates(maps, can_stop)?);
        }
        Ok(found.into_iter().map(Some).collect())
    }

    /// Pairs each of `finders` with each engine for the groups, or for a set's census, that is worth
    /// weighing. With `all`, which the tests ask for, it takes every engine that works.
    fn complete(
        &self,
        maps: &Maps,
        finders: Vec<Finder>,
        all: bool,
    ) -> Result<Vec<SmallSearch>, Error> {
        // The capturers that run to their own end, and those that are told where the match ends.
        let mut capturers = [None, None];
        let mut searches = Vec::new();
        for finder in finders {
            let memo = self.automata.memo(finder.engine)?;
            // If the finder is kept from reading far past the match, the capturer must be too.
            let can_stop = memo != MemoKind::None || self.automata.has_dead_ends(finder.engine);
            let capturers = match &mut capturers[usize::from(can_stop)] {
                Some(known) => known,
                unknown => unknown.insert(self.capturers(maps, all, can_stop)?),
            };
            for capturer in capturers.iter().cloned() {
                let search = self.combine(maps, finder.clone(), memo.clone(), capturer, can_stop);
                if !self.automata.search.is_set() {
                    searches.push(search);
                    continue;
                }
                for census in self.automata.censuses(maps.style, &finder, all)? {
                    let cost = search.cost + census.cost;
                    searches.push(SmallSearch { cost, census: Some(census), ..search.clone() });
                }
            }
        }
        Ok(searches)
    }

    /// The search of one finder and one capturer, with the maps that they read.
    fn combine(
        &self,
        maps: &Maps,
        finder: Finder,
        memo: MemoKind,
        mut capturer: Option<Capturer>,
        can_stop: bool,
    ) -> SmallSearch {
        let search = self.automata.search;
        let (kind, may_split) = (capturer.as_ref().map(|it| it.engine), search.may_split());
        let needs_end = can_stop
            || matches!(kind, Some(captures::CapturerKind::Walk | captures::CapturerKind::Whole));
        let mut needs_start = may_split || needs_end || search.anchoring != Anchoring::Start;
        let mut reads = finder.reads();
        if let Some(capturer) = &mut capturer {
            // One backtracker finds both the match and its groups, in one pass.
            if (finder.engine, capturer.engine)
                == (Engine::Backtrack, captures::CapturerKind::Backtrack)
            {
                (capturer.stored, capturer.cost) =
                    (captures::CapturerTables::Finder, Cost::default());
                needs_start = may_split;
            }
            reads = reads.or(capturer.reads());
        }
        // A searcher's table opens with the alphabet, so that need not be kept apart.
        reads.alphabet &= !matches!(finder.stored, FinderTables::Searcher { .. });
        let (symbols, mut cost) = maps.keep(reads);
        cost = cost + finder.cost + capturer.as_ref().map_or(Cost::default(), |it| it.cost);
        cost.table += memo.plan().cyclic.len();
        SmallSearch {
            symbols,
            finder,
            memo,
            capturer,
            census: None,
            may_split,
            needs_start,
            needs_end,
            names: search.parsed.names.clone(),
            cost,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Haystack, Optimize, Pattern, Target};

    fn engines(pattern: &str, options: Options) -> Vec<Engine> {
        let options = &Options { target: Target::BareMetal, ..options };
        let search =
            Search::new(&Pattern::from_bytes(pattern.as_bytes()), Haystack::Bytes, options);
        let searches = search.unwrap().builder(options).candidates(Style::usual(options)).unwrap();
        searches.iter().map(|search| search.finder.engine).collect()
    }

    #[test]
    fn each_kind_of_pattern_gets_its_engines() {
        use Engine::{Anchored, Backtrack, ForwardReverse, Parallel, Retry, Reverse, Simulation};
        let usual = Options::default();
        assert_eq!(engines("OK[0-9]+", usual), [Retry]);
        assert_eq!(engines("^a+", usual), [Anchored, Simulation]);
        assert_eq!(engines("ab$", usual), [Reverse, Backtrack, Simulation]);
        let speed = Options { optimize: Some(Optimize::Speed), ..usual };
        assert_eq!(engines("a+b", speed), [ForwardReverse, Parallel, Simulation]);
        assert_eq!(engines("a+b", Options { max_states: Some(99), ..usual }), [ForwardReverse]);
    }
}
