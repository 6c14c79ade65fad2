//! Calls the engines of a small target. Their tables have no header that says which engine they are for, so an
//! expansion names the engine, and this module must too.

use regex_dfa_compiler::targets::Symbols;
use regex_dfa_compiler::targets::captures::{self, Capturer};
use regex_dfa_compiler::targets::search::{Engine, FinderDfa, FinderTables, SmallSearch};
use regex_dfa_format::automata::{Alphabet, Backtracker, Positions, Programs, Scanner};
use regex_dfa_format::tables;
use regex_dfa_runtime::__private::{
    self as runtime, ANY_ENGINE, Cpu, Found, GeneralDfa, Memory, SPECIALIZED, SmallSearcher, Span,
    Tally, Until,
};

use super::groups_in;
use crate::oracle::Groups;
use crate::{chars_of, compact};

/// Runs `$body` with a constant `$name` of at least `$words`. If `$is_large`, the sets are large ones.
macro_rules! with_words {
    ($name:ident = $words:expr, $is_large:expr => $body:expr) => {
        with_words!(@ $name, ($words, $is_large), $body, (0, _) 0, (1, false) 1, (..=4, false) 4, (..=6, _) 6, _ 200)
    };
    (@ $name:ident, $key:expr, $body:expr, $($case:tt $value:literal),*) => {
        match $key {
            $($case => {
                const $name: usize = $value;
                $body
            })*
        }
    };
}

/// Notes in `tally` each pattern of a set that occurs.
pub(super) fn census(search: &SmallSearch, cpu: Cpu, input: &[u8], tally: &Tally) {
    let census = search.census.as_ref().expect("only a set has a census");
    let (searcher, table) = (
        SmallSearcher::new(alphabet_of(search), runtime::MemoPlan::NONE),
        tables::Census::new(&census.table.bytes),
    );
    with_words!(W = census.set_words, cpu == Cpu::Portable => searcher.census::<W>(&table, input, search.may_split, tally));
}

/// The bytes that open with the alphabet of the general layouts.
pub fn alphabet_of(search: &SmallSearch) -> &[u8] {
    match &search.finder.stored {
        FinderTables::Searcher { table, .. } => &table.bytes,
        _ => &search.symbols.alphabet.bytes,
    }
}

/// Runs `$body` with `$name` as the runtime's view of a DFA, in whichever layout it has.
macro_rules! with_dfa {
    ($name:ident = $stored:expr, $alphabet:expr, $chars:expr => $body:expr) => {
        match $stored {
            FinderDfa::Compact(dfa) => {
                let $name = &compact::<false>(dfa, $chars);
                $body
            }
            FinderDfa::General { table, .. } => {
                let scanner = Scanner::new(&table.bytes);
                let $name = &GeneralDfa::<SPECIALIZED>::new($alphabet, &scanner);
                $body
            }
        }
    };
}

/// The leftmost-first match from `at`. With [`Cpu::Portable`], sets of positions are large ones.
pub(super) fn find(
    search: &SmallSearch,
    cpu: Cpu,
    input: &[u8],
    at: usize,
    until: Until,
    mut memory: Option<&mut Memory>,
) -> Option<Found> {
    let SmallSearch { finder, symbols, may_split, memo, .. } = search;
    let plan = memo.plan();
    let (alphabet, chars) = (&Alphabet::new(alphabet_of(search)), &chars_of(&symbols.chars));
    let until = if *may_split { Until::Last } else { until };
    let mut rule = 0;
    let mut find = |at| {
        let words =
            if let FinderTables::Nfa { .. } = finder.stored { finder.cost.words } else { 0 };
        let (scratch, memory) = (&mut vec![usize::MAX; words], memory.as_deref_mut());
        let dfa_memo = |memory| runtime::DfaMemo::new(Memory::memo(memory), plan);
        match (&finder.stored, finder.engine) {
            (FinderTables::Searcher { table, set_words }, _) => {
                let searcher = SmallSearcher::new(&table.bytes, plan);
                let found = with_words!(W = *set_words, cpu == Cpu::Portable => searcher.find::<W>(input, at, until, memory))?;
                rule = found.rule;
                Some(found.span)
            }
            (FinderTables::Dfas(dfas), Engine::Anchored) => {
                with_dfa!(dfa = &dfas[0], alphabet, chars => runtime::anchored(dfa, input, at, until, dfa_memo(memory)))
            }
            (FinderTables::Dfas(dfas), Engine::Reverse) => {
                with_dfa!(dfa = &dfas[0], alphabet, chars => runtime::reverse(dfa, input, at))
            }
            (FinderTables::Retry { dfa, first_bytes }, _) => {
                runtime::Retry::new(&compact(dfa, chars), *first_bytes).find(input, at)
            }
            (FinderTables::Dfas(dfas), _) => with_dfa!(forward = &dfas[0], alphabet, chars => {
                with_dfa!(reverse = &dfas[1], alphabet, chars => runtime::forward_reverse(forward, reverse, input, at, until, dfa_memo(memory)))
            }),
            (FinderTables::Nfa { anchored, table, .. }, Engine::Backtrack) => {
                runtime::backtrack::<SPECIALIZED>(
                    alphabet,
                    &Backtracker::new(&table.bytes),
                    *anchored,
                    input,
                    at,
                    scratch,
                )
            }
            (FinderTables::Nfa { anchored, table, .. }, _) => runtime::simulate::<SPECIALIZED>(
                (alphabet, &Positions::new(&table.bytes)),
                *anchored,
                input,
                at,
                until,
                runtime::NfaMemo::new(Memory::memo(memory), plan),
                scratch,
            ),
        }
    };
    let span = if *may_split {
        runtime::whole_chars(input, at, find)
    } else {
        input.get(at..).and_then(|_| find(at))
    }?;
    Some(Found { span, rule })
}

/// The rule that matches from `start`, and its `count` groups after the whole match.
pub fn capture(
    symbols: &Symbols,
    alphabet: &[u8],
    capturer: &Capturer,
    count: usize,
    input: &[u8],
    (start, end): (usize, Option<usize>),
) -> Option<(usize, Groups)> {
    let own = if capturer.alternatives.is_empty() {
        count
    } else {
        captures::most_groups(&capturer.alternatives)
    };
    let (slots, scratch) = (2 * own + 2, &mut vec![usize::MAX; capturer.scratch]);
    let label = match &capturer.stored {
        captures::CapturerTables::General { table, set_words, .. } => {
            let table = &tables::Capturer::new(alphabet, &table.bytes);
            with_words!(W = *set_words, input.len() % 2 == 1 => runtime::capture::<ANY_ENGINE, SPECIALIZED, W>(table, input, (start, end), slots, scratch))
        }
        captures::CapturerTables::Whole => return Some((0, vec![Some(start..end?); count + 1])),
        captures::CapturerTables::Compact { dfa, programs } => runtime::capture_compact(
            &compact(dfa, &chars_of(&symbols.chars)),
            &Programs::new(&programs.bytes),
            input,
            start,
            scratch,
        ),
        captures::CapturerTables::Finder => panic!("it has no table of its own"),
    };
    let (rule, mut groups) = groups_in(label, &scratch[..slots])?;
    if let Some(&before) = capturer.alternatives.get(rule) {
        groups.splice(1..1, vec![None; before as usize]);
        groups.resize(count + 1, None);
    }
    Some((rule, groups))
}

/// What `captures_at` returns, for a pattern that has groups.
pub(super) fn captures(
    search: &SmallSearch,
    input: &[u8],
    at: usize,
    memory: Option<&mut Memory>,
) -> Option<Groups> {
    let (capturer, count) = (search.capturer.as_ref()?, search.names.len());
    let Span { start, end } = match search.needs_start {
        true => find(search, Cpu::Wide, input, at, Until::Last, memory)?.span,
        false => input.get(at..).map(|_| Span { start: at, end: at })?,
    };
    let end = search.needs_end.then_some(end);
    let found = match (&capturer.stored, &search.finder.stored) {
        (captures::CapturerTables::Finder, FinderTables::Nfa { anchored, table, .. }) => {
            let (alphabet, table) =
                (&Alphabet::new(alphabet_of(search)), &Backtracker::new(&table.bytes));
            let (slots, scratch) = (2 * count + 2, &mut vec![usize::MAX; search.finder.cost.words]);
            let label = runtime::capture_by_search::<SPECIALIZED>(
                alphabet, table, *anchored, input, start, slots, scratch,
            );
            groups_in(label, &scratch[..slots])
        }
        _ => capture(&search.symbols, alphabet_of(search), capturer, count, input, (start, end)),
    };
    Some(found?.1)
}
