//! The search of a hosted target: one table, which kernels that all patterns share run.
//!
//! [`choose`] picks the engine and builds only the DFAs that it needs, [`confirm`] puts a prefilter before it, and [`groups`] adds
//! what finds the groups. Under `optimize = speed`, small DFAs become [`code`] too.

mod choose;
mod code;
mod confirm;
mod groups;

pub use code::{ScanCode, SearchCode, TaggedCode};
pub use confirm::Confirmer;
pub use regex_dfa_format::automata::Move;
use regex_dfa_format::kernels::ByteSet;
pub use regex_dfa_format::tables::GroupsEngine;
use regex_dfa_format::tables::{FindEngine, Part, Settings};

use super::automata::{Automata, Role};
use super::bytes::{self, ByteBits};
use super::{Anchoring, Engine, Parsed, Prefilter, Search};
use crate::alphabet::{Alphabet, Unit};
use crate::encode::accelerated::Accelerate;
pub use crate::encode::accelerated::Usage;
use crate::encode::positions::NfaTable;
use crate::encode::scanner::ScanDfa;
use crate::encode::{self, Cost, Table};
use crate::positions::followpos::Followpos;
use crate::targets::MemoKind;
use crate::write;
use crate::{Error, Options};

/// What a search or a `FromMatch` expands to on a hosted target.
#[derive(Clone, Debug)]
pub struct HostedSearch {
    /// The [`SearchTable`](regex_dfa_format::tables::SearchTable).
    pub table: Table,
    /// What runs in front of its DFAs.
    pub code: SearchCode,
    /// What finds a match.
    pub engine: Engine,
    /// The states of all its DFAs together, or else its positions.
    pub size: usize,
    /// What runs in front of it.
    pub prefilter: Option<Prefilter>,
    /// What an iterator keeps for it.
    pub memo: MemoKind,
    /// What finds the groups, if there are any.
    pub groups: Option<Groups>,
    /// For a set, the states of the DFA that sees every match, unless the trie or the positions do that.
    pub census_states: Option<usize>,
    /// The words of scratch that finding the groups takes.
    pub scratch: usize,
    /// The name of each group from number 1.
    pub names: Vec<Option<String>>,
    /// What it all takes.
    pub cost: Cost,
}

/// What finds the groups of a [`HostedSearch`].
#[derive(Clone, Copy, Debug)]
pub struct Groups {
    /// The engine.
    pub engine: GroupsEngine,
    /// The engine's states, or else its positions.
    pub size: usize,
    /// How many alternatives share their slots, or zero.
    pub alternatives: usize,
}

/// Choices that a test makes in the compiler's place. The default makes none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Forced<'a> {
    /// One of [`Search::hosted_engines`].
    pub engine: Option<Engine>,
    /// The prefilters to pick from, the best first.
    pub prefilters: Option<&'a [Prefilter]>,
    /// How many steps a prefilter may waste for each byte.
    pub waste_limit: Option<u8>,
    /// What confirms a prefilter's candidates in front of [`Engine::Parallel`].
    pub confirmer: Option<Confirmer>,
    /// Whether the positions find the groups, or the members of a set, though a DFA could.
    pub by_positions: bool,
    /// How much the DFAs are taken to read, which decides whether their rows are interlocked.
    pub usage: Option<Usage>,
}

/// A [`HostedSearch`] under construction, with the parts of its table so far.
pub(super) struct TableBuilder {
    pub(super) settings: Settings<'static>,
    parts: Vec<(Part, Table)>,
    /// The words of stack that the position automaton takes.
    stack: usize,
    /// How much its DFAs will read.
    usage: Usage,
    search: HostedSearch,
}

impl TableBuilder {
    /// A table that has only its alphabet so far. `engine` is one of [`Search::hosted_engines`], or the trie.
    fn new(alphabet: &Alphabet, engine: Engine) -> Self {
        let mut settings = Settings::of(match engine {
            Engine::Anchored => FindEngine::Anchored,
            Engine::Reverse => FindEngine::Reverse,
            Engine::Retry => FindEngine::Retry,
            Engine::ForwardReverse => FindEngine::ForwardReverse,
            Engine::Trie => FindEngine::Trie,
            Engine::Parallel | Engine::Backtrack | Engine::Simulation => FindEngine::Parallel,
        });
        settings.last_narrow = if alphabet.unit == Unit::Byte { 0xFF } else { 0x7F };
        let search = HostedSearch {
            table: Table::default(),
            code: SearchCode::default(),
            engine,
            size: 0,
            prefilter: None,
            memo: MemoKind::None,
            groups: None,
            census_states: None,
            scratch: 0,
            names: Vec::new(),
            cost: Cost::default(),
        };
        let parts = vec![(Part::Alphabet, encode::alphabet::for_hosted_search(alphabet))];
        Self { settings, parts, stack: 0, usage: Usage::Often, search }
    }

    /// A table for `parsed`, with its shortest match and the names of its groups.
    pub(super) fn of(parsed: &Parsed, engine: Engine) -> Self {
        let mut builder = Self::new(&parsed.alphabet, engine);
        builder.settings.shortest = parsed.tree.bytes().least.min(u16::MAX.into());
        builder.search.names.clone_from(&parsed.names);
        builder
    }

    pub(super) fn add(&mut self, part: Part, table: Table) {
        self.parts.push((part, table));
    }

    fn has(&self, part: Part) -> bool {
        self.parts.iter().any(|known| known.0 == part)
    }

    /// Adds a DFA over the symbols of `parsed`, unless that part is there already.
    fn add_dfa(&mut self, part: Part, name: &str, scanner: &ScanDfa, parsed: &Parsed) {
        if self.has(part) {
            return;
        }
        let accelerate = match part {
            Part::Anchored | Part::After => Accelerate::MostLoops,
            Part::Forward => Accelerate::WideLoops,
            _ => Accelerate::Nothing,
        };
        let bytes =
            scanner.write_accelerated((&parsed.alphabet, parsed.haystack), accelerate, self.usage);
        self.add(part, Table::named(name, bytes));
    }

    /// Adds the position automaton as bits.
    fn add_positions(&mut self, nfa: &NfaTable, followpos: &Followpos, options: &Options) {
        self.settings.set_words = NfaTable::set_words(followpos.leaves.len());
        // The kernels are compiled for powers of two.
        self.stack =
            NfaTable::stack_words(self.settings.set_words.next_power_of_two(), options.target);
        self.add(Part::Positions, nfa.table.clone());
    }

    /// Adds the test of `prefilter`.
    pub(super) fn add_filter(&mut self, prefilter: Prefilter, waste_limit: u8) {
        self.settings.waste_limit = waste_limit;
        self.add(Part::Filter, prefilter.filter.write());
        self.search.prefilter = Some(prefilter);
    }

    /// The finished search, whose engine has `size` states or positions.
    pub(super) fn finish(self, size: usize) -> HostedSearch {
        let Self { settings, parts, stack, search, .. } = self;
        let bytes_of = |wanted| {
            parts.iter().find(|part| part.0 == wanted).map_or(&[][..], |part| &part.1.bytes)
        };
        let tables: Vec<&Table> = parts.iter().map(|part| &part.1).collect();
        let table = Table::holding(&tables, write::search_table(settings, bytes_of));
        // No form for a small processor is as quick, so its work counts as the least.
        let cost =
            Cost { table: table.bytes.len(), code: 0, work: 1, words: stack + search.scratch };
        HostedSearch { table, size, cost, ..search }
    }
}

impl Search {
    /// The engines of a hosted search that give right answers for the pattern.
    pub fn hosted_engines(&self) -> Vec<Engine> {
        let mut engines = self.engines();
        engines.retain(|engine| !matches!(engine, Engine::Backtrack | Engine::Simulation));
        engines
    }

    /// The search for a hosted target. It is `None` if the engine that is `forced` would not be linear.
    pub fn hosted(&self, options: &Options, forced: Forced) -> Result<Option<HostedSearch>, Error> {
        let automata = &Automata::for_hosted(self, options);
        let prefilters = forced.prefilters.map_or_else(|| self.prefilters(), <[_]>::to_vec);
        let engine = match forced.engine {
            Some(Engine::Retry) if !choose::may_retry(automata) => return Ok(None),
            Some(engine) => engine,
            None => choose::engine(automata, prefilters.first())?,
        };
        let mut builder = TableBuilder::of(&self.parsed, engine);
        builder.usage =
            forced.usage.unwrap_or_else(|| choose::usage(automata, engine, prefilters.first()));
        self.add_bounds(&mut builder);

        let roles: &[Role] = match engine {
            Engine::Retry if automata.literal().is_some() => &[],
            Engine::Anchored | Engine::Retry => &[Role::Anchored],
            Engine::Reverse => &[Role::Reverse],
            Engine::ForwardReverse => &[Role::Forward, Role::Reverse],
            _ => &[],
        };
        let mut size = if roles.is_empty() { self.followpos.leaves.len() } else { 0 };
        for &role in roles {
            let dfa = automata.dfa(role)?;
            builder.add_dfa(role.part(), role.name(), dfa, &self.parsed);
            size += dfa.dfa.state_count();
        }
        if let (Engine::Retry, Some(literal)) = (engine, automata.literal()) {
            builder.add(Part::Literal, Table::named("literal", literal.to_vec()));
        }

        builder.search.memo = automata.memo(engine)?;
        builder.settings.slack = builder.search.memo.plan().slack;
        let can_stop = builder.search.memo != MemoKind::None
            || !roles.is_empty() && automata.has_dead_ends(engine);
        groups::add_for_search(&mut builder, automata, can_stop, forced.by_positions)?;

        // An engine that walks to the groups has added the positions already, with their tags.
        let is_walked = builder.settings.groups == GroupsEngine::Walk;
        if engine == Engine::Parallel && !is_walked {
            builder.add_positions(automata.parallel()?, automata.factored(), options);
        }
        if let MemoKind::Cyclic(bits) = &mut builder.search.memo {
            if is_walked {
                *bits = NfaTable::cyclic_bits(&self.followpos);
            }
            let table = Table::named("positions that may loop", bits.clone());
            builder.add(Part::Cyclic, table);
        }
        confirm::add(&mut builder, automata, &prefilters, forced);
        if engine == Engine::Parallel {
            confirm::add_required(&mut builder, self);
        }
        if self.parsed.is_set {
            self.add_census(&mut builder, automata, forced.by_positions)?;
        }
        Ok(Some(builder.finish(size)))
    }

    /// Notes where a match can lie, and what else rules an input out unread.
    fn add_bounds(&self, builder: &mut TableBuilder) {
        builder.settings.is_anchored = self.anchoring == Anchoring::Start;
        builder.settings.may_split = self.may_split();
        let (followpos, classes) = (&self.followpos, &self.parsed.tree.classes);
        let set =
            |name, bytes: ByteBits| Table::named(name, ByteSet::encode(&bytes.members()).into());
        let is_never_empty = builder.settings.shortest > 0;
        if builder.settings.is_anchored && is_never_empty {
            builder.add(Part::FirstBytes, set("first bytes", bytes::first(followpos, classes)));
        }
        if self.spans_all() {
            builder.settings.too_long = self.parsed.too_long();
            if is_never_empty {
                builder.add(Part::LastBytes, set("last bytes", bytes::last(followpos, classes)));
            }
        }
    }

    /// Adds what sees every match of a set: a DFA if that is small, and else the positions. It comes after the
    /// prefilter, since the DFA pauses between matches only if there is a filter to find the next.
    fn add_census(
        &self,
        builder: &mut TableBuilder,
        automata: &Automata,
        by_positions: bool,
    ) -> Result<(), Error> {
        let (scanner, lists) = match automata.census_dfa(builder.has(Part::Filter)) {
            Ok(census) if !by_positions => census,
            Err(error) if automata.options.max_states.is_some() => return Err(error),
            _ if builder.has(Part::Positions) => return Ok(()),
            _ => {
                builder.add_positions(automata.parallel()?, automata.factored(), automata.options);
                return Ok(());
            }
        };
        let mut cells = vec![lists.len() + 1];
        for list in lists {
            cells.push(cells[cells.len() - 1] + list.len());
        }
        cells.extend(lists.iter().flatten().map(|rule| rule.index()));
        builder.add_dfa(Part::Census, "DFA of every match", scanner, &self.parsed);
        builder.add(Part::CensusRules, Table::named("rules of its labels", write::pack(&cells, 4)));
        builder.search.census_states = Some(scanner.dfa.state_count());
        Ok(())
    }
}

pub(in crate::targets) use groups::for_whole_input;
