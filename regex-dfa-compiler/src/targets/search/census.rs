//! The engines that find which patterns of a set occur, on a small target.

use regex_dfa_format::automata::Parallel;
use regex_dfa_format::tables;
pub use regex_dfa_format::tables::CensusKind;

use super::automata::Automata;
use super::{Finder, FinderTables};
use crate::Error;
use crate::encode::positions::NfaTable;
use crate::encode::{Cost, Style, Table};
use crate::write::{self, bytes};

/// An engine that sees every match, and its table.
#[derive(Clone, Debug)]
pub struct Census {
    /// The engine.
    pub engine: CensusKind,
    /// The engine's states or positions, or zero if it runs the finder's table.
    pub size: usize,
    /// The words in a set of its positions, or zero if it has none.
    pub set_words: usize,
    /// The engine's table.
    pub table: Table,
    /// What it takes.
    pub cost: Cost,
}

impl Census {
    fn new(
        census: tables::Census,
        parts: &[&Table],
        size: usize,
        set_words: usize,
        cost: Cost,
    ) -> Self {
        let table = Table::holding(parts, bytes(|out| census.write(out)));
        Self {
            engine: census.kind(),
            size,
            set_words,
            cost: Cost { table: table.bytes.len(), ..cost },
            table,
        }
    }

    /// The census that runs the finder's own table.
    pub(super) fn shared(set_words: usize) -> Self {
        Self::new(
            tables::Census::Shared,
            &[],
            0,
            set_words,
            Cost { work: if set_words == 0 { 0 } else { 90 }, ..Cost::default() },
        )
    }
}

impl Automata<'_> {
    /// The engines that can go with `finder`: `all`, or those worth weighing.
    pub(super) fn censuses(
        &self,
        style: Style,
        finder: &Finder,
        all: bool,
    ) -> Result<Vec<Census>, Error> {
        let FinderTables::Searcher { set_words, .. } = &finder.stored else {
            return Ok(Vec::new());
        };
        let (parsed, mut found) = (&self.search.parsed, Vec::new());
        match self.census_dfa(false) {
            Ok((scanner, lists)) => {
                let table = Table::named(
                    "DFA of every match",
                    scanner.write(&parsed.alphabet, None, style),
                );
                let rules: Vec<_> = lists.iter().flatten().map(|rule| rule.index()).collect();
                let mut bounds = vec![0];
                lists.iter().for_each(|list| bounds.push(bounds[bounds.len() - 1] + list.len()));
                let [for_bounds, for_lists] = &mut Default::default();
                let census = tables::Census::Dfa {
                    dfa: table.scanner(),
                    bounds: write::narrowest(&bounds, for_bounds),
                    lists: write::narrowest(&rules, for_lists),
                };
                let cost = Cost { code: 200, work: 30, ..Cost::default() };
                found.push(Census::new(census, &[&table], scanner.dfa.state_count(), 0, cost));
            }
            Err(error) if self.options.max_states.is_some() => return Err(error),
            Err(_) => {}
        }
        if !all && !found.is_empty() && self.options.max_states.is_some() {
            return Ok(found);
        } else if *set_words > 0 {
            found.push(Census::shared(*set_words));
            return Ok(found);
        }
        let positions = self.search.followpos.leaves.len();
        match self.parallel() {
            Ok(nfa) => {
                let (census, words) = (
                    tables::Census::Parallel { nfa: Parallel::new(&nfa.table.bytes) },
                    NfaTable::set_words(positions),
                );
                // A census needs no walk, and so only the two sets of a run.
                let cost = Cost {
                    code: 1000,
                    words: 2 * 8 * (words + 1) / self.options.target.word_bytes(),
                    ..nfa.cost
                };
                found.push(Census::new(census, &[&nfa.table], positions, words, cost));
            }
            Err(error) if found.is_empty() => return Err(error),
            Err(_) => {}
        }
        Ok(found)
    }
}
