//! The engines that find the groups of a match on a small target.

mod alternatives;

use std::cell::OnceCell;

pub(super) use alternatives::Alternatives;
pub use alternatives::most_groups;
use regex_dfa_format::automata::{self as layout, Backtracker, Parallel, Positions};
use regex_dfa_format::tables::{CaptureEngine, CaptureEngineKind};

use super::symbols::{Maps, Reads};
use crate::alphabet::Alphabet;
use crate::dfa::tagged::{Prefer, Tagged};
use crate::encode::compact::CompactDfa;
use crate::encode::positions::Nfa;
use crate::encode::tagged::TAGGED_WORK;
use crate::encode::{Cost, Table};
use crate::limits::{Budget, MAX_PARALLEL, MAX_SIMULATED};
use crate::positions::followpos::Followpos;
use crate::write::bytes;
use crate::{Error, Options};

/// The most states that a tagged DFA may have where the position automaton could do instead.
pub(super) const TAGGED_STATES: usize = 3000;
/// The words of stack up to which a simulation finds all slots in one pass, unless it must save.
const ROOMY_STACK: usize = 1024;
/// The same on a small target.
const SMALL_STACK_BYTES: usize = 1024;

/// What finds the groups of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Nothing, as each spans the whole match.
    Whole,
    /// A tagged DFA.
    Tagged,
    /// The position automaton, along the one path that leads to the match's end.
    Walk,
    /// The position automaton, one path at a time.
    Backtrack,
    /// The position automaton, whose threads carry slots.
    Simulation,
}

/// An engine for groups, and its table.
#[derive(Clone, Debug)]
pub struct Capturer {
    /// The engine.
    pub engine: Engine,
    /// Its states, or else its positions.
    pub size: usize,
    /// Its table.
    pub stored: Stored,
    /// The words of scratch that its caller gives it.
    pub scratch: usize,
    /// If each alternative numbers its own groups, how many come before each, and then how many there are.
    pub alternatives: Vec<u32>,
    /// What it takes, but for its alphabet.
    pub cost: Cost,
}

/// The table of a [`Capturer`].
#[derive(Clone, Debug)]
pub enum Stored {
    /// A [`CaptureEngine`].
    General {
        /// The code of its form.
        form: u8,
        /// Which it is.
        kind: CaptureEngineKind,
        /// The words in a set of positions, if it has those, or else zero.
        set_words: usize,
        /// The table.
        table: Table,
    },
    /// A compact tagged DFA.
    Compact {
        /// The DFA.
        dfa: CompactDfa,
        /// What its states run.
        programs: Table,
    },
    /// None: the backtracker that finds the match has tags.
    Finder,
    /// None, for [`Engine::Whole`].
    Whole,
}

impl Capturer {
    pub(super) fn whole() -> Self {
        Self {
            engine: Engine::Whole,
            size: 0,
            stored: Stored::Whole,
            scratch: 0,
            alternatives: Vec::new(),
            cost: Cost::default(),
        }
    }

    /// Its own tables.
    pub fn tables(&self) -> Vec<&Table> {
        match &self.stored {
            Stored::General { table, .. } => vec![table],
            Stored::Compact { dfa, programs } => vec![&dfa.table, programs],
            Stored::Finder | Stored::Whole => Vec::new(),
        }
    }

    pub(super) fn reads(&self) -> Reads {
        match self.stored {
            Stored::Compact { .. } => Reads::CODES,
            Stored::Whole => Reads::default(),
            _ => Reads::ALPHABET,
        }
    }
}

/// Builds the engines for the groups of a pattern, in any style.
pub(super) struct Capturers<'a> {
    followpos: &'a Followpos,
    alphabet: &'a Alphabet,
    slots: usize,
    alternatives: &'a [u32],
    options: &'a Options,
    /// Whether the tagged DFA is the only engine allowed.
    needs_dfa: bool,
    /// Without the stop symbol, and with it.
    tagged: [OnceCell<Result<Tagged, Error>>; 2],
}

impl<'a> Capturers<'a> {
    /// `groups` does not count the whole match.
    pub(super) fn new(
        followpos: &'a Followpos,
        alphabet: &'a Alphabet,
        groups: usize,
        options: &'a Options,
        needs_dfa: bool,
    ) -> Self {
        Self {
            followpos,
            alphabet,
            slots: 2 * (groups + 1),
            alternatives: &[],
            options,
            needs_dfa,
            tagged: Default::default(),
        }
    }

    /// The engines that can do the work. If they `can_stop`, they are told where the match ends.
    pub(super) fn candidates(&self, maps: &Maps, can_stop: bool) -> Result<Vec<Capturer>, Error> {
        let mut found = match self.tagged(maps, can_stop) {
            Ok(tagged) => tagged,
            Err(error) if self.needs_dfa => return Err(error),
            Err(_) => Vec::new(),
        };
        if self.needs_dfa {
            return Ok(found);
        }
        let nfa = |engine: CaptureEngine, nfa: &Nfa| {
            self.general(engine, &nfa.table, maps.form(None), self.followpos.leaves.len(), nfa.cost)
        };
        if maps.style.is_for_speed() || self.followpos.leaves.len() > MAX_SIMULATED {
            match Nfa::parallel(
                self.followpos,
                self.alphabet,
                None,
                self.slots,
                self.options.target,
            ) {
                Ok(table) => found.push(nfa(
                    CaptureEngine::Walk { nfa: Parallel::new(&table.table.bytes) },
                    &table,
                )),
                Err(error) if found.is_empty() => return Err(error),
                Err(_) => {}
            }
        }

        found.extend(Nfa::backtracker(self.followpos, self.alphabet, self.slots).map(|table| {
            nfa(
                CaptureEngine::Backtrack { backtracker: Backtracker::new(&table.table.bytes) },
                &table,
            )
        }));
        let word = self.options.target.word_bytes();
        let roomy = if self.options.target == crate::Target::Hosted {
            ROOMY_STACK
        } else {
            SMALL_STACK_BYTES / word
        };
        match Nfa::simulation(
            self.followpos,
            self.alphabet,
            self.slots,
            self.options.max_stack.map_or(roomy, |most| most / word),
        ) {
            Ok(table) => found.push(nfa(
                CaptureEngine::Simulation { positions: Positions::new(&table.table.bytes) },
                &table,
            )),
            Err(error) if found.is_empty() => return Err(error),
            Err(_) => {}
        }
        Ok(found)
    }

    fn construct(&self, can_stop: bool, budget: &mut Budget) -> Result<Tagged, Error> {
        let Self { followpos, slots, alphabet, .. } = *self;
        let tagged = Tagged::new(
            followpos,
            &followpos.first,
            slots,
            alphabet,
            Prefer::First,
            can_stop,
            budget,
        )?;
        Budget::new(self.options).check_minimal(tagged.dfa.state_count()).map(|()| tagged)
    }

    /// The tagged DFA, in each layout that may be best.
    fn tagged(&self, maps: &Maps, can_stop: bool) -> Result<Vec<Capturer>, Error> {
        let tagged = self.tagged[usize::from(can_stop)].get_or_init(|| {
            let is_optional = !self.needs_dfa && self.followpos.leaves.len() <= MAX_PARALLEL;
            self.construct(
                can_stop,
                &mut if is_optional {
                    Budget::trial(TAGGED_STATES)
                } else {
                    Budget::new(self.options)
                },
            )
        });
        let tagged = tagged.as_ref().map_err(Error::clone)?;
        let compact = maps
            .codes
            .as_ref()
            .filter(|_| !can_stop)
            .and_then(|codes| tagged.write_compact(codes, maps.style))
            .map(|(dfa, programs)| Capturer {
                engine: Engine::Tagged,
                size: tagged.dfa.state_count(),
                cost: dfa.cost()
                    + Cost {
                        code: 200,
                        work: TAGGED_WORK,
                        words: tagged.registers,
                        table: programs.bytes.len(),
                    },
                stored: Stored::Compact { dfa, programs },
                scratch: tagged.registers,
                alternatives: self.alternatives.to_vec(),
            });
        let table = Table::named("tagged DFA", tagged.write(self.alphabet, maps.style));
        let dfa = layout::Tagged::new(&table.bytes);
        let words = tagged.registers;
        let cost = maps.general_cost(0, dfa.automaton.form)
            + Cost { code: 300, work: TAGGED_WORK, words, table: 0 };
        let general = self.general(
            CaptureEngine::Tagged { dfa },
            &table,
            maps.form(Some(dfa.automaton.form)),
            tagged.dfa.state_count(),
            cost,
        );
        let mut both: Vec<_> = compact.into_iter().collect();
        both.push(general);
        Ok(both)
    }

    fn general(
        &self,
        engine: CaptureEngine,
        part: &Table,
        form: u8,
        size: usize,
        cost: Cost,
    ) -> Capturer {
        let table = Table::holding(&[part], bytes(|out| engine.write(out)));
        let (name, set_words, scratch) = match engine {
            CaptureEngine::Tagged { .. } => (Engine::Tagged, 0, cost.words),
            CaptureEngine::Backtrack { .. } => (Engine::Backtrack, 0, cost.words),
            CaptureEngine::Simulation { .. } => (Engine::Simulation, 0, cost.words),
            CaptureEngine::Walk { nfa } => (Engine::Walk, nfa.words, self.slots),
        };
        Capturer {
            engine: name,
            size,
            scratch,
            alternatives: self.alternatives.to_vec(),
            cost: Cost { table: table.bytes.len(), ..cost },
            stored: Stored::General { form, kind: engine.kind(), set_words, table },
        }
    }
}
