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
use crate::encode::compact::EncodedCompact;
use crate::encode::positions::NfaTable;
use crate::encode::tagged::TAGGED_WORK;
use crate::encode::{Cost, Table};
use crate::limits::{Budget, MAX_PARALLEL, MAX_SIMULATED};
use crate::positions::followpos::Followpos;
use crate::write::bytes;
use crate::{Error, Options, Target};

/// The most states that are tried for a tagged DFA, where the position automaton could take its
/// place.
pub(super) const TAGGED_STATES: usize = 3000;
/// The stack that the Pike VM may take on a hosted target, unless `max_stack` is given.
const HOSTED_STACK_BYTES: usize = 8192;
/// The stack that the Pike VM may take on a small target, unless `max_stack` is given.
const SMALL_STACK_BYTES: usize = 1024;

/// What finds the groups of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CapturerKind {
    /// Nothing, as each group spans the whole match.
    Whole,
    /// A tagged DFA.
    Tagged,
    /// The bit-parallel engine, which marks the positions that lead to the end of the match, and
    /// then one thread that walks through them.
    Walk,
    /// The position automaton, one path at a time: a bounded backtracker.
    Backtrack,
    /// The position automaton, whose threads carry slots: a Pike VM.
    Simulation,
}

/// An engine that finds groups, and its tables.
#[derive(Clone, Debug)]
pub struct Capturer {
    /// The engine.
    pub engine: CapturerKind,
    /// The states of the DFA, or else the positions of the automaton.
    pub size: usize,
    /// The tables.
    pub stored: CapturerTables,
    /// The words of scratch that the caller must give the engine.
    pub scratch: usize,
    /// If the pattern's alternatives share their slots: how many groups come before each
    /// alternative, and then how many there are in all. Otherwise it is empty.
    pub alternatives: Vec<u32>,
    /// What the engine takes, without the maps to symbols, which the finder may share.
    pub cost: Cost,
}

/// The table of a [`Capturer`].
#[derive(Clone, Debug)]
pub enum CapturerTables {
    /// A [`CaptureEngine`].
    General {
        /// Which variant of the kernel reads the table, as a `MatcherForm`'s code.
        form: u8,
        /// Which engine the table has.
        kind: CaptureEngineKind,
        /// The words in a set of positions, for the walk, or else zero.
        set_words: usize,
        /// The table.
        table: Table,
    },
    /// A compact tagged DFA.
    Compact {
        /// The DFA.
        dfa: EncodedCompact,
        /// The moves that its states make.
        programs: Table,
    },
    /// No table: the backtracker that finds the match also finds its groups.
    Finder,
    /// No table, as each group spans the whole match.
    Whole,
}

impl Capturer {
    pub(super) fn whole() -> Self {
        Self {
            engine: CapturerKind::Whole,
            size: 0,
            stored: CapturerTables::Whole,
            scratch: 0,
            alternatives: Vec::new(),
            cost: Cost::default(),
        }
    }

    /// The engine's own tables.
    pub fn tables(&self) -> Vec<&Table> {
        match &self.stored {
            CapturerTables::General { table, .. } => vec![table],
            CapturerTables::Compact { dfa, programs } => vec![&dfa.table, programs],
            CapturerTables::Finder | CapturerTables::Whole => Vec::new(),
        }
    }

    /// Which of the shared maps to symbols the engine reads.
    pub(super) fn reads(&self) -> Reads {
        match self.stored {
            CapturerTables::Compact { .. } => Reads::CODES,
            CapturerTables::Whole => Reads::default(),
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
    /// The tagged DFA without the stop symbol, and with it. Each is built when it is first needed.
    tagged: [OnceCell<Result<Tagged, Error>>; 2],
}

impl<'a> Capturers<'a> {
    /// A builder for a pattern with `groups`, the whole match not counted.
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

    /// Chooses the engines that may be best at finding the groups. There is at least one. If they
    /// `can_stop`, they will be told where the match ends, and must not read far past that.
    pub(super) fn candidates(&self, maps: &Maps, can_stop: bool) -> Result<Vec<Capturer>, Error> {
        let Self { followpos, alphabet, slots, options, .. } = *self;
        // The tagged DFA takes one step for each unit, but may have too many states.
        let tagged = self.tagged(maps, can_stop);
        if self.needs_dfa {
            return tagged;
        }
        let (mut found, mut refusal) = (tagged.unwrap_or_default(), None);
        let positions = followpos.leaves.len();
        let by_positions = |engine: CaptureEngine, nfa: &NfaTable| {
            self.general(engine, &nfa.table, maps.form(None), positions, nfa.cost)
        };
        // The walk has the bit-parallel engine's large code and stack. It is for speed, and for
        // more positions than the other two can run.
        if maps.style.is_for_speed() || positions > MAX_SIMULATED {
            match NfaTable::parallel(followpos, alphabet, None, slots, options.target) {
                Ok(nfa) => {
                    let engine = CaptureEngine::Walk { nfa: Parallel::new(&nfa.table.bytes) };
                    found.push(by_positions(engine, &nfa));
                }
                Err(error) => refusal = Some(error),
            }
        }
        // The backtracker keeps one path rather than slots for each thread, but takes no loop.
        if let Some(nfa) = NfaTable::backtracker(followpos, alphabet, slots) {
            let backtracker = Backtracker::new(&nfa.table.bytes);
            found.push(by_positions(CaptureEngine::Backtrack { backtracker }, &nfa));
        }
        // The Pike VM takes any pattern, and can trade passes for stack.
        if let Ok(nfa) = NfaTable::simulation(followpos, alphabet, slots, self.simulation_words()) {
            let positions = Positions::new(&nfa.table.bytes);
            found.push(by_positions(CaptureEngine::Simulation { positions }, &nfa));
        }
        match refusal {
            Some(error) if found.is_empty() => Err(error),
            _ => Ok(found),
        }
    }

    /// The words of stack that the Pike VM may fill with slots, before it makes several passes.
    fn simulation_words(&self) -> usize {
        let Options { max_stack, target, .. } = *self.options;
        let usual = if target == Target::Hosted { HOSTED_STACK_BYTES } else { SMALL_STACK_BYTES };
        max_stack.unwrap_or(usual) / target.word_bytes()
    }

    fn build_tagged(&self, can_stop: bool) -> Result<Tagged, Error> {
        let Self { followpos, slots, alphabet, options, .. } = *self;
        let is_optional = !self.needs_dfa && followpos.leaves.len() <= MAX_PARALLEL;
        let budget =
            &mut if is_optional { Budget::trial(TAGGED_STATES) } else { Budget::new(options) };
        let root = &followpos.first;
        let tagged =
            Tagged::new(followpos, root, slots, alphabet, Prefer::First, can_stop, budget)?;
        Budget::new(options).check_minimal(tagged.dfa.state_count()).map(|()| tagged)
    }

    /// The tagged DFA, in each layout that may be best.
    fn tagged(&self, maps: &Maps, can_stop: bool) -> Result<Vec<Capturer>, Error> {
        let tagged = self.tagged[usize::from(can_stop)].get_or_init(|| self.build_tagged(can_stop));
        let tagged = tagged.as_ref().map_err(Error::clone)?;
        let compact = maps
            .codes
            .as_ref()
            .filter(|_| !can_stop)
            .and_then(|codes| tagged.write_compact(codes, maps.style))
            .map(|(dfa, programs)| Capturer {
                engine: CapturerKind::Tagged,
                size: tagged.dfa.state_count(),
                cost: dfa.cost()
                    + Cost {
                        code: 200,
                        work: TAGGED_WORK,
                        words: tagged.registers,
                        table: programs.bytes.len(),
                    },
                stored: CapturerTables::Compact { dfa, programs },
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
        Ok(compact.into_iter().chain([general]).collect())
    }

    /// The capturer whose table is a [`CaptureEngine`] around the automaton `part`.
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
            CaptureEngine::Tagged { .. } => (CapturerKind::Tagged, 0, cost.words),
            CaptureEngine::Backtrack { .. } => (CapturerKind::Backtrack, 0, cost.words),
            CaptureEngine::Simulation { .. } => (CapturerKind::Simulation, 0, cost.words),
            CaptureEngine::Walk { nfa } => (CapturerKind::Walk, nfa.words, self.slots),
        };
        Capturer {
            engine: name,
            size,
            scratch,
            alternatives: self.alternatives.to_vec(),
            cost: Cost { table: table.bytes.len(), ..cost },
            stored: CapturerTables::General { form, kind: engine.kind(), set_words, table },
        }
    }
}
