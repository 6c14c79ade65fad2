//! For a small target, puts each engine that finds a match together with each for its groups, or for a set's census.

use super::automata::Automata;
use super::{Anchoring, Engine, Finder, Parsed, Search, SmallSearch, Stored};
use crate::encode::{Cost, Style};
use crate::limits::MAX_SIMULATED;
use crate::targets::MemoKind;
use crate::targets::captures::{self, Capturer, Capturers};
use crate::targets::symbols::Maps;
use crate::{Error, Options};

/// The bytes of table below which no engine with more code can be much smaller.
const SMALL_TABLE: usize = 1024;

/// Builds engines in any style, from automata that it makes once.
pub struct SmallBuilder<'a> {
    automata: Automata<'a>,
    capturers: Capturers<'a>,
    /// Those for which the alternatives share slots.
    sharing: Option<Capturers<'a>>,
}

impl Search {
    /// Builds the pattern's engines within the limits of `options`.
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
    /// `engine`, with each that can go with it. There are none if it does not suit.
    pub fn forced(&self, style: Style, engine: Engine) -> Result<Vec<SmallSearch>, Error> {
        let maps = Maps::new(&self.automata.search.parsed.alphabet, false, style);
        self.complete(&maps, self.automata.finder(&maps, engine)?.into_iter().collect(), true)
    }

    /// The engines in `style` that are worth weighing.
    pub(super) fn candidates(&self, style: Style) -> Result<Vec<SmallSearch>, Error> {
        let Automata { search, options, .. } = self.automata;
        let maps = Maps::new(&search.parsed.alphabet, false, style);
        let (mut finders, mut refusal) = (Vec::<Finder>::new(), None);
        for engine in search.engines() {
            let is_nfa =
                matches!(engine, Engine::Parallel | Engine::Backtrack | Engine::Simulation);
            // No other engine beats a small retry in which attempts never overlap.
            let is_settled = finders.iter().any(|finder| {
                finder.engine == Engine::Retry
                    && self.automata.overlap() <= Some(1)
                    && finder.cost.table < SMALL_TABLE
            });
            if is_settled || is_nfa && options.max_states.is_some() {
                break;
            }
            // It has several times the code of the other two.
            let has_others =
                !search.parsed.is_set && search.followpos.leaves.len() <= MAX_SIMULATED;
            if engine == Engine::Parallel && has_others && !style.is_for_speed() {
                continue;
            }
            match self.automata.finder(&maps, engine) {
                Ok(finder) => finders.extend(finder),
                Err(error) if refusal.is_none() || !is_nfa || engine == Engine::Parallel => {
                    refusal = Some(error)
                }
                Err(_) => {}
            }
        }
        match refusal {
            Some(error) if finders.is_empty() => Err(error),
            _ => self.complete(&maps, finders, false),
        }
    }

    /// The engines for the groups, or one `None` if there are no groups.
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
        let mut found: Vec<_> =
            tree.has_only_whole(names.len()).then(Capturer::whole).into_iter().collect();
        let is_whole = !found.is_empty();
        if let Some(sharing) = &self.sharing {
            found.extend(sharing.candidates(maps, can_stop).unwrap_or_default());
        }
        if all || !is_whole {
            found.extend(self.capturers.candidates(maps, can_stop)?);
        }
        Ok(found.into_iter().map(Some).collect())
    }

    /// Each of `finders` with what else it needs: with `all` that can go with it, or those worth weighing.
    fn complete(
        &self,
        maps: &Maps,
        finders: Vec<Finder>,
        all: bool,
    ) -> Result<Vec<SmallSearch>, Error> {
        let Search { parsed, anchoring, .. } = self.automata.search;
        // The capturers that run to their own end, and those that are told it.
        let mut capturers = [None, None];
        let may_split = self.automata.search.may_split();
        let mut compiled = Vec::new();
        for finder in finders {
            let memo = self.automata.memo(finder.engine)?;
            let can_stop = memo != MemoKind::None || self.automata.has_dead_ends(finder.engine);
            let capturers = match &mut capturers[usize::from(can_stop)] {
                Some(known) => known,
                unknown => unknown.insert(self.capturers(maps, all, can_stop)?),
            };
            for mut capturer in capturers.iter().cloned() {
                let needs_end = can_stop
                    || capturer.as_ref().is_some_and(|capturer| {
                        matches!(capturer.engine, captures::Engine::Walk | captures::Engine::Whole)
                    });
                let mut needs_start = may_split || needs_end || *anchoring != Anchoring::Start;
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
                reads.alphabet &= !matches!(finder.stored, Stored::Searcher { .. });
                let (symbols, mut cost) = maps.keep(reads);
                cost.table += memo.plan().cyclic.len();
                let cost =
                    capturer.iter().fold(cost + finder.cost, |cost, capturer| cost + capturer.cost);
                let (finder, memo, names) = (finder.clone(), memo.clone(), parsed.names.clone());
                let search = SmallSearch {
                    symbols,
                    finder,
                    memo,
                    capturer,
                    census: None,
                    may_split,
                    needs_start,
                    needs_end,
                    names,
                    cost,
                };
                if !parsed.is_set {
                    compiled.push(search);
                    continue;
                }
                for census in self.automata.censuses(maps.style, &search.finder, all)? {
                    compiled.push(SmallSearch {
                        cost: cost + census.cost,
                        census: Some(census),
                        ..search.clone()
                    });
                }
            }
        }
        Ok(compiled)
    }
}
