//! The engines that find a match, and the tables that each needs on a small target.

use regex_dfa_format::automata as layout;
use regex_dfa_format::tables::SearchEngine;

use super::automata::{Automata, Role};
use super::{Anchoring, Parsed, Search, bytes};
use crate::Error;
use crate::alphabet::Unit;
use crate::alphabet::look::Guard;
use crate::encode::compact::{CompactDfa, SCAN_WORK};
use crate::encode::positions::Nfa;
use crate::encode::{Cost, Style, Table};
use crate::targets::symbols::{Maps, Reads};

/// What finds the leftmost-first match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// One DFA, as a match can only start where the search does.
    Anchored,
    /// One DFA that reads backwards, as a match can only end where the haystack does.
    Reverse,
    /// An anchored DFA, tried at each place in turn.
    Retry,
    /// A DFA for the end of the match, and a reverse DFA for its start.
    ForwardReverse,
    /// A trie of words, tried at each place in turn.
    Trie,
    /// The position automaton, with a bit for each position.
    Parallel,
    /// The position automaton, one path at a time.
    Backtrack,
    /// The position automaton, with a thread for each position that is alive.
    Simulation,
}

/// An engine, and its tables.
#[derive(Clone, Debug)]
pub struct Finder {
    /// The engine.
    pub engine: Engine,
    /// The states of all its DFAs together, or else its positions.
    pub size: usize,
    /// Its tables.
    pub stored: Stored,
    /// What it takes, but for the maps that it may share.
    pub cost: Cost,
}

/// The tables of a [`Finder`].
#[derive(Clone, Debug)]
pub enum Stored {
    /// One table for all of it, whose kernels are compiled for it alone.
    Searcher {
        /// The table, alphabet included.
        table: Table,
        /// The words in a set of positions, if the engine has those, or else zero.
        set_words: usize,
    },
    /// Its DFAs, in the order in which they run.
    Dfas(Vec<StoredDfa>),
    /// Its anchored DFA.
    Retry {
        /// The DFA.
        dfa: CompactDfa,
        /// The least and the greatest byte with which a match may start.
        first_bytes: [u8; 2],
    },
    /// Its position automaton.
    Nfa {
        /// The code of the alphabet's form.
        form: u8,
        /// Whether a match can only start where the search does.
        anchored: bool,
        /// The table.
        table: Table,
    },
}

/// A DFA whose kernels serve all of its form.
#[derive(Clone, Debug)]
pub enum StoredDfa {
    /// In a layout for small processors.
    Compact(CompactDfa),
    /// In the general layouts.
    General {
        /// The code of its form.
        form: u8,
        /// The table.
        table: Table,
    },
}

impl Finder {
    /// Its tables.
    pub fn tables(&self) -> Vec<&Table> {
        match &self.stored {
            Stored::Searcher { table, .. } | Stored::Nfa { table, .. } => vec![table],
            Stored::Retry { dfa, .. } => vec![&dfa.table],
            Stored::Dfas(dfas) => dfas
                .iter()
                .map(|dfa| match dfa {
                    StoredDfa::Compact(CompactDfa { table, .. })
                    | StoredDfa::General { table, .. } => table,
                })
                .collect(),
        }
    }

    pub(super) fn reads(&self) -> Reads {
        match &self.stored {
            Stored::Searcher { .. } => Reads::default(),
            Stored::Retry { .. } => Reads::CODES,
            Stored::Nfa { .. } => Reads::ALPHABET,
            Stored::Dfas(dfas) => Reads {
                alphabet: dfas.iter().any(|dfa| matches!(dfa, StoredDfa::General { .. })),
                codes: dfas.iter().any(|dfa| matches!(dfa, StoredDfa::Compact(_))),
            },
        }
    }
}

impl Search {
    /// The engines that give right answers for the pattern, those with DFAs first.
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
    /// The tables for `engine`. It fails if they are too large, and gives `None` if the engine does not
    /// suit the pattern or the style.
    pub(super) fn finder(&self, maps: &Maps, engine: Engine) -> Result<Option<Finder>, Error> {
        let search = self.search;
        if search.parsed.is_set {
            return self.in_one_table(maps, engine);
        }
        let by_dfas = |roles: &[Role]| {
            let (mut dfas, mut size, mut cost) = (Vec::new(), 0, Cost::default());
            for &role in roles {
                let (dfa, more) = self.stored(role, maps)?;
                dfas.push(dfa);
                (size, cost) = (size + self.dfa(role)?.dfa.state_count(), cost + more);
            }
            Ok(Some(Finder { engine, size, stored: Stored::Dfas(dfas), cost }))
        };
        let by_nfa = |Nfa { table, cost }| {
            let stored = Stored::Nfa {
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
            Engine::Backtrack => {
                Ok(Nfa::backtracker(&search.followpos, &search.parsed.alphabet, search.slots())
                    .map(by_nfa))
            }
            Engine::Simulation => Nfa::simulation(self.factored(), &search.parsed.alphabet, 1, 0)
                .map(by_nfa)
                .map(Some),
        }
    }

    /// The one table of `engine`, if it has a place in one.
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
                (Nfa::set_words(size), nfa.cost)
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
        Ok(Some(Finder { engine, size, cost, stored: Stored::Searcher { table, set_words } }))
    }

    /// A DFA in the compact layouts, or in the general ones if it is much smaller there.
    fn stored(&self, role: Role, maps: &Maps) -> Result<(StoredDfa, Cost), Error> {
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
                (StoredDfa::Compact(dfa), cost)
            }
            _ => (StoredDfa::General { form: maps.form(Some(rows)), table }, cost),
        })
    }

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
            stored: Stored::Retry { dfa, first_bytes: [first, last] },
            cost,
        })
    }
}
