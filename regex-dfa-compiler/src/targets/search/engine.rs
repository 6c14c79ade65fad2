//! Builds the tables of each engine that finds a match on a small target.

use regex_dfa_format::automata as layout;
use regex_dfa_format::tables::SearchEngine;

use super::automata::{Automata, Role};
use super::{Anchoring, Engine, Parsed, Search, bytes};
use crate::Error;
use crate::alphabet::Unit;
use crate::alphabet::look::Guard;
use crate::encode::compact::{EncodedCompact, SCAN_WORK};
use crate::encode::positions::NfaTable;
use crate::encode::{Cost, Style, Table};
use crate::targets::symbols::{Maps, Reads};

/// An engine that finds a match, and its tables.
#[derive(Clone, Debug)]
pub struct Finder {
    /// The engine.
    pub engine: Engine,
    /// The states of all the engine's DFAs together, or else the positions of its automaton.
    pub size: usize,
    /// The tables.
    pub stored: FinderTables,
    /// What the engine takes, without the maps to symbols, which a capturer may share.
    pub cost: Cost,
}

/// The tables of a [`Finder`].
#[derive(Clone, Debug)]
pub enum FinderTables {
    /// One table with a header, for a set, a trie or the bit-parallel engine. The kernels are
    /// compiled for that table alone.
    Searcher {
        /// The table, alphabet included.
        table: Table,
        /// The words in a set of positions, for the bit-parallel engine, or else zero.
        set_words: usize,
    },
    /// One or two DFAs, in the order in which they run.
    Dfas(Vec<FinderDfa>),
    /// An anchored DFA, for [`Engine::Retry`].
    Retry {
        /// The DFA.
        dfa: EncodedCompact,
        /// The least and the greatest byte with which a match may start.
        first_bytes: [u8; 2],
    },
    /// The position automaton, for the backtracker or the Pike VM.
    Nfa {
        /// Which variant of the kernel reads the alphabet, as a `MatcherForm`'s code.
        form: u8,
        /// Whether a match can only start where the search does.
        anchored: bool,
        /// The table.
        table: Table,
    },
}

/// One DFA of a [`Finder`]. Its kernel is shared with all DFAs of the same layout.
#[derive(Clone, Debug)]
pub enum FinderDfa {
    /// A DFA in a layout for small processors.
    Compact(EncodedCompact),
    /// A DFA in the general layouts, which hold any number of states.
    General {
        /// Which variant of the kernel reads the table, as a `MatcherForm`'s code.
        form: u8,
        /// The table.
        table: Table,
    },
}

impl Finder {
    /// The engine's own tables.
    pub fn tables(&self) -> Vec<&Table> {
        match &self.stored {
            FinderTables::Searcher { table, .. } | FinderTables::Nfa { table, .. } => vec![table],
            FinderTables::Retry { dfa, .. } => vec![&dfa.table],
            FinderTables::Dfas(dfas) => dfas
                .iter()
                .map(|dfa| match dfa {
                    FinderDfa::Compact(EncodedCompact { table, .. })
                    | FinderDfa::General { table, .. } => table,
                })
                .collect(),
        }
    }

    /// Which of the shared maps to symbols the engine reads.
    pub(super) fn reads(&self) -> Reads {
        match &self.stored {
            FinderTables::Searcher { .. } => Reads::default(),
            FinderTables::Retry { .. } => Reads::CODES,
            FinderTables::Nfa { .. } => Reads::ALPHABET,
            FinderTables::Dfas(dfas) => Reads {
                alphabet: dfas.iter().any(|dfa| matches!(dfa, FinderDfa::General { .. })),
                codes: dfas.iter().any(|dfa| matches!(dfa, FinderDfa::Compact(_))),
            },
        }
    }
}

impl Search {
    /// Every engine that gives right answers for the pattern, with those that use DFAs first.
    pub fn engines(&self) -> Vec<Engine> {
        let by_dfa: &[Engine] = match self.anchoring {
            Anchoring::None if self.followpos.empty_match() == Guard::NEVER => {
                &[Engine::Retry, Engine::ForwardReverse]
            }
            Anchoring::None => &[Engine::ForwardReverse],
            Anchoring::Start => &[Engine::Anchored],
            Anchoring::End => &[Engine::Reverse],
        };
        [by_dfa, &[Engine::Parallel, Engine::Backtrack, Engine::Simulation]].concat()
    }
}

impl Automata<'_> {
    /// The tables for `engine`. It fails if they are too large, and returns `None` if the engine
    /// does not suit the pattern or the style.
    pub(super) fn finder(&self, maps: &Maps, engine: Engine) -> Result<Option<Finder>, Error> {
        let search = self.search;
        if search.parsed.is_set {
            return self.in_one_table(maps, engine);
        }
        let by_dfas = |roles: &[Role]| {
            let (mut dfas, mut size, mut cost) = (Vec::new(), 0, Cost::default());
            for &role in roles {
                let (dfa, more) = self.finder_dfa(role, maps)?;
                dfas.push(dfa);
                (size, cost) = (size + self.dfa(role)?.dfa.state_count(), cost + more);
            }
            Ok(Some(Finder { engine, size, stored: FinderTables::Dfas(dfas), cost }))
        };
        let by_nfa = |NfaTable { table, cost }| {
            let stored = FinderTables::Nfa {
                form: maps.form(None),
                anchored: search.anchoring == Anchoring::Start,
                table,
            };
            Finder { engine, size: search.followpos.leaves.len(), stored, cost }
        };
        match engine {
            Engine::Anchored => by_dfas(&[Role::Anchored]),
            Engine::Reverse => by_dfas(&[Role::Reverse]),
            Engine::Retry => Ok(self.retry(maps)),
            Engine::ForwardReverse => by_dfas(&[Role::Forward, Role::Reverse]),
            Engine::Trie => Ok(None),
            Engine::Parallel => self.in_one_table(maps, engine),
            Engine::Backtrack => Ok(NfaTable::backtracker(
                &search.followpos,
                &search.parsed.alphabet,
                search.slots(),
            )
            .map(by_nfa)),
            Engine::Simulation => {
                NfaTable::simulation(self.factored(), &search.parsed.alphabet, 1, 0)
                    .map(by_nfa)
                    .map(Some)
            }
        }
    }

    /// `engine` in a table with a header, which can also tell the pattern of a set that matched.
    /// Returns `None` for an engine that no such table holds.
    fn in_one_table(&self, maps: &Maps, engine: Engine) -> Result<Option<Finder>, Error> {
        let Search { followpos, parsed, anchoring, .. } = self.search;
        let roles: &[Role] = match engine {
            Engine::Anchored => &[Role::Anchored],
            Engine::ForwardReverse => &[Role::Forward, Role::Reverse],
            Engine::Parallel => &[],
            _ => return Ok(None),
        };
        let (mut parts, mut size) = (Vec::new(), 0);
        for &role in roles {
            let scanner = self.dfa(role)?;
            parts
                .push(Table::named(role.name(), scanner.write(&parsed.alphabet, None, maps.style)));
            size += scanner.dfa.state_count();
        }
        let (set_words, cost) = match parts.first() {
            Some(dfa) => (0, maps.general_cost(0, dfa.scanner().automaton.form)),
            None => {
                let nfa = self.parallel()?;
                parts.push(nfa.table.clone());
                size = followpos.leaves.len();
                (NfaTable::set_words(size), nfa.cost)
            }
        };
        let stored = match engine {
            Engine::Anchored => SearchEngine::Anchored { dfa: parts[0].scanner() },
            Engine::ForwardReverse => SearchEngine::ForwardReverse {
                forward: parts[0].scanner(),
                reverse: parts[1].scanner(),
            },
            _ => SearchEngine::Parallel {
                anchored: *anchoring == Anchoring::Start,
                nfa: layout::Parallel::new(&parts[0].bytes),
            },
        };
        let last_bytes =
            self.search.spans_all().then(|| bytes::last(followpos, &parsed.tree.classes).members());
        let table = parsed.small_table(&maps.alphabet, (stored, &parts), last_bytes.as_deref());
        let cost = Cost { table: table.bytes.len(), ..cost };
        Ok(Some(Finder { engine, size, cost, stored: FinderTables::Searcher { table, set_words } }))
    }

    /// The DFA for `role` in a compact layout, or in a general one if it has too many states or
    /// weighs less there.
    fn finder_dfa(&self, role: Role, maps: &Maps) -> Result<(FinderDfa, Cost), Error> {
        let (scanner, Parsed { alphabet, haystack, .. }) = (self.dfa(role)?, &self.search.parsed);
        let compact = maps.codes.as_ref().and_then(|codes| {
            codes.write(role.name(), scanner.labelled(false), maps.style, SCAN_WORK)
        });
        let table = Table::named(
            role.name(),
            scanner.write(alphabet, (role != Role::Reverse).then_some(*haystack), maps.style),
        );
        let rows = layout::Scanner::new(&table.bytes).automaton.form;
        let cost = maps.general_cost(table.bytes.len(), rows);
        let with_map = cost + maps.keep(Reads::ALPHABET).1;
        Ok(match compact {
            Some(dfa)
                if maps.style != Style::Balanced || dfa.cost().weight() <= with_map.weight() =>
            {
                let cost = dfa.cost();
                (FinderDfa::Compact(dfa), cost)
            }
            _ => (FinderDfa::General { form: maps.form(Some(rows)), table }, cost),
        })
    }

    /// The tables for [`Engine::Retry`]. Returns `None` unless a bounded number of attempts can
    /// read each byte, which keeps the search linear.
    fn retry(&self, maps: &Maps) -> Option<Finder> {
        let codes = maps.codes.as_ref()?;
        let (overlap, scanner) = (self.overlap()?, self.dfa(Role::Anchored).ok()?);
        // Most bytes never reach the DFA, so its steps count for little.
        let dfa = codes.write(
            Role::Anchored.name(),
            scanner.labelled(false),
            maps.style,
            10 * SCAN_WORK,
        )?;

        let (alphabet, is_first) = (&self.search.parsed.alphabet, self.first_symbols());
        let symbols = alphabet.byte_symbols();
        let has_wide = alphabet.unit == Unit::Char
            && alphabet.wide_symbols().iter().any(|symbol| is_first[symbol.index()]);
        let may_start = |&byte: &u8| {
            symbols.get(usize::from(byte)).map_or(has_wide, |symbol| is_first[symbol.index()])
        };
        let (first, last) = ((0..=0xFF).find(may_start)?, (0..=0xFF).rfind(may_start)?);
        let cost = Cost { work: 7 + dfa.cost().work * overlap.max(1) * 3 / 4, ..dfa.cost() };
        Some(Finder {
            engine: Engine::Retry,
            size: scanner.dfa.state_count(),
            stored: FinderTables::Retry { dfa, first_bytes: [first, last] },
            cost,
        })
    }
}
