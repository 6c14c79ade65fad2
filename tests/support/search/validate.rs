//! Checks the tables of a search.

use regex_dfa_compiler::targets::captures::{self, Capturer};
use regex_dfa_compiler::targets::search::{
    Engine, FinderDfa, FinderTables, HostedSearch, SearchTables, SmallSearch,
};
use regex_dfa_format::automata::{Alphabet, Backtracker, Compact, Positions, Programs, Scanner};
use regex_dfa_format::tables::{self, MatcherForm, SearchTable, SmallSearchTable};

use super::small::alphabet_of;
use crate::brief;

/// The most patterns in a set that is checked here.
const MOST_MEMBERS: usize = 200;

/// Panics unless each table is valid, and they take what the cost says.
pub fn validate(compiled: &SearchTables, is_set: bool) {
    let rules = if is_set { MOST_MEMBERS } else { 1 };
    match compiled {
        SearchTables::Hosted(search) => validate_hosted(search, rules),
        SearchTables::Small(search) => validate_small(search, rules),
    }
}

/// Panics unless the table is valid for that many `rules`, and takes what the cost says.
pub fn validate_hosted(search: &HostedSearch, rules: usize) {
    let table = &search.table.bytes;
    assert_eq!(
        SearchTable::validate(table, rules, search.scratch),
        Ok(()),
        "{}",
        brief(&search.table.parts)
    );
    assert_eq!(table.len(), search.cost.table);
}

fn validate_small(search: &SmallSearch, rules: usize) {
    let SmallSearch { finder, symbols, .. } = search;
    let alphabet = Alphabet::new(alphabet_of(search));
    if let Some(census) = &search.census {
        assert_eq!(
            tables::Census::validate(
                &census.table.bytes,
                &SmallSearchTable::new(alphabet_of(search)),
                rules
            ),
            Ok(())
        );
    }
    let outcome = match &finder.stored {
        FinderTables::Searcher { table, .. } => SmallSearchTable::validate(&table.bytes, rules),
        FinderTables::Retry { dfa, .. } => Compact::validate(dfa.form, &dfa.table.bytes, None),
        FinderTables::Dfas(dfas) => dfas.iter().try_for_each(|dfa| match dfa {
            FinderDfa::Compact(dfa) => Compact::validate(dfa.form, &dfa.table.bytes, None),
            FinderDfa::General { form, table } => {
                let scanner = Scanner::new(&table.bytes);
                assert!(
                    MatcherForm::from_code(*form).fits(&alphabet, Some(&scanner.automaton.rows))
                );
                scanner.check(&alphabet.check()?, 1)
            }
        }),
        FinderTables::Nfa { form, table, .. } => alphabet.check().and_then(|symbols| {
            assert!(MatcherForm::from_code(*form).fits(&alphabet, None));
            match finder.engine {
                Engine::Backtrack => {
                    Backtracker::new(&table.bytes).check(&symbols, 1, 2 * search.names.len() + 2)
                }
                _ => Positions::new(&table.bytes).check(&symbols, 1, 0),
            }
        }),
    };
    assert_eq!(outcome, Ok(()), "{}", brief(finder));
    search.capturer.iter().for_each(|capturer| {
        validate_capturer(
            capturer,
            alphabet_of(search),
            capturer.alternatives.len().saturating_sub(1).max(1),
        )
    });
    let own = search
        .capturer
        .iter()
        .flat_map(Capturer::tables)
        .chain(finder.tables())
        .chain(search.census.iter().map(|census| &census.table));
    let sizes = own.chain([&symbols.alphabet, &symbols.chars]).map(|table| table.bytes.len());
    assert_eq!(sizes.sum::<usize>() + search.memo.plan().cyclic.len(), search.cost.table);
}

/// Panics unless the table is valid for that many `rules`.
pub fn validate_capturer(capturer: &Capturer, alphabet: &[u8], rules: usize) {
    let outcome = match &capturer.stored {
        captures::CapturerTables::General { table, .. } => {
            tables::Capturer::validate(alphabet, &table.bytes, rules, capturer.cost.words)
        }
        captures::CapturerTables::Compact { dfa, programs } => {
            Programs::validate(&programs.bytes, rules, capturer.cost.words)
                .and_then(|labels| Compact::validate(dfa.form, &dfa.table.bytes, Some(labels)))
        }
        captures::CapturerTables::Finder | captures::CapturerTables::Whole => return,
    };
    assert_eq!(outcome, Ok(()), "{}", brief(capturer));
}
