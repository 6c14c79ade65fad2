//! Calls the runtime's engines as an expansion would.

use std::ops::Range;

use regex_dfa_compiler::targets::Symbols;
use regex_dfa_compiler::targets::captures::{self, Capturer};
use regex_dfa_compiler::targets::search::{Attempts, Compiled, Engine, Memo, Stored, StoredDfa};
use regex_dfa_format::automata::{Alphabet, Backtracker, Positions, Programs, Scanner};
use regex_dfa_format::tables;
use regex_dfa_runtime::__private::{
    self as runtime, ANY_ENGINE, Cpu, Filtering, Found, GeneralDfa, Generated, Memory, Query,
    SPECIALIZED, Scan, Searcher, Tally, Until,
};

use crate::oracle::Groups;
use crate::{CPUS, chars_of, code, compact};

/// The processors to run it on. [`Cpu::Portable`] also stands for large sets of positions.
pub fn cpus(compiled: &Compiled) -> &'static [Cpu] {
    match compiled.finder.stored {
        Stored::Searcher { prefilter: Some(_), .. } => &CPUS,
        Stored::Searcher { set_words: 1.., .. } => &[Cpu::Portable, Cpu::Wide],
        _ => &[Cpu::Wide],
    }
}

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

/// The match that the searcher of `compiled` finds.
pub fn search(
    compiled: &Compiled,
    cpu: Cpu,
    input: &[u8],
    at: usize,
    until: Until,
    memory: Option<&mut Memory>,
) -> Option<Found> {
    let Stored::Searcher { table, attempts, set_words, .. } = &compiled.finder.stored else {
        panic!("it has no searcher")
    };
    let (slack, cyclic) = compiled.memo.parts();
    let searcher = &Searcher::new(&table.bytes, slack, cyclic).limited_to(cpu);
    searcher.find(
        input,
        at,
        until,
        memory,
        &Interpreted { searcher, attempts, set_words: *set_words, cpu },
    )
}

/// Stands in for an expansion's code. With [`Cpu::Narrow`], it leaves all to the tables.
struct Interpreted<'a> {
    searcher: &'a Searcher<'a>,
    attempts: &'a Attempts,
    set_words: usize,
    cpu: Cpu,
}

impl Filtering for Interpreted<'_> {}

impl Generated for Interpreted<'_> {
    fn parallel(
        &self,
        input: &[u8],
        query: Query,
        memo: Option<&mut runtime::Memo>,
    ) -> (Option<Found>, usize) {
        with_words!(W = self.set_words, self.cpu == Cpu::Portable => self.searcher.parallel::<W>(input, query, memo))
    }

    fn anchored(&self, input: &[u8], start: usize, _: Until) -> Option<Scan> {
        code::scan(
            self.attempts.anchored.as_ref().filter(|_| self.cpu != Cpu::Narrow)?,
            input,
            start,
        )
    }

    fn after(&self, input: &[u8], start: usize, _: Until) -> Option<Scan> {
        code::scan(self.attempts.after.as_ref().filter(|_| self.cpu != Cpu::Narrow)?, input, start)
    }
}

/// Which of the `count` patterns of a set occur.
pub fn census(compiled: &Compiled, cpu: Cpu, input: &[u8], count: usize) -> Vec<usize> {
    let (census, tally) = (compiled.census.as_ref().unwrap(), Tally::around(0));
    let (searcher, table) =
        (Searcher::new(alphabet_of(compiled), 0, &[]), tables::Census::new(&census.table.bytes));
    let find =
        |at, memory: &mut Memory| search(compiled, cpu, input, at, Until::Last, Some(memory));
    with_words!(W = census.set_words, cpu == Cpu::Portable => searcher.census::<W>(&table, input, compiled.may_split, &tally, find));
    (0..count).filter(|&rule| tally.first_from(rule, count) == Some(rule)).collect()
}

/// The bytes that open with the alphabet of the general layouts.
pub fn alphabet_of(compiled: &Compiled) -> &[u8] {
    match &compiled.finder.stored {
        Stored::Searcher { table, .. } => &table.bytes,
        _ => &compiled.symbols.alphabet.bytes,
    }
}

/// Runs `$body` with `$name` as the runtime's view of a DFA, in whichever layout it has.
macro_rules! with_dfa {
    ($name:ident = $stored:expr, $alphabet:expr, $chars:expr => $body:expr) => {
        match $stored {
            StoredDfa::Compact(dfa) => {
                let $name = &compact::<false>(dfa, $chars);
                $body
            }
            StoredDfa::General { table, .. } => {
                let scanner = Scanner::new(&table.bytes);
                let $name = &GeneralDfa::<SPECIALIZED>::new($alphabet, &scanner);
                $body
            }
        }
    };
}

/// What `find_at` returns, or with [`Until::First`] whether it returns anything.
pub fn find(
    compiled: &Compiled,
    cpu: Cpu,
    input: &[u8],
    at: usize,
    until: Until,
    mut memory: Option<&mut Memory>,
) -> Option<Range<usize>> {
    let Compiled { finder, symbols, may_split, memo, .. } = compiled;
    let (slack, cyclic) = memo.parts();
    let (alphabet, chars) = (&Alphabet::new(alphabet_of(compiled)), &chars_of(&symbols.chars));
    let until = if *may_split { Until::Last } else { until };
    let mut find = |at| {
        let words = if let Stored::Nfa { .. } = finder.stored { finder.cost.words } else { 0 };
        let (scratch, memory) = (&mut vec![usize::MAX; words], memory.as_deref_mut());
        let (has_memo, recall) =
            (*memo != Memo::None, |memory| runtime::recall(memory, slack).filter(|_| slack > 0));
        match (&finder.stored, finder.engine) {
            (Stored::Searcher { .. }, _) => {
                Some(search(compiled, cpu, input, at, until, memory)?.span)
            }
            (Stored::Dfas(dfas), Engine::Anchored) => {
                with_dfa!(dfa = &dfas[0], alphabet, chars => runtime::anchored(dfa, input, at, until, recall(memory)))
            }
            (Stored::Dfas(dfas), Engine::Reverse) => {
                with_dfa!(dfa = &dfas[0], alphabet, chars => runtime::reverse(dfa, input, at))
            }
            (Stored::Retry { dfa, first_bytes }, _) => {
                runtime::Retry::new(&compact(dfa, chars), *first_bytes).find(input, at)
            }
            (Stored::Dfas(dfas), _) => with_dfa!(forward = &dfas[0], alphabet, chars => {
                with_dfa!(reverse = &dfas[1], alphabet, chars => runtime::forward_reverse(forward, reverse, input, at, until, recall(memory)))
            }),
            (Stored::Nfa { anchored, table, .. }, Engine::Backtrack) => {
                runtime::backtrack::<SPECIALIZED>(
                    alphabet,
                    &Backtracker::new(&table.bytes),
                    *anchored,
                    input,
                    at,
                    scratch,
                )
            }
            (Stored::Nfa { anchored, table, .. }, _) => runtime::simulate::<SPECIALIZED>(
                (alphabet, &Positions::new(&table.bytes)),
                *anchored,
                input,
                at,
                until,
                runtime::recall(memory, cyclic).filter(|_| has_memo),
                scratch,
            ),
        }
    };
    let span = if *may_split {
        runtime::whole_chars(input, at, find)
    } else {
        input.get(at..).and_then(|_| find(at))
    }?;
    Some(span.start..span.end)
}

fn groups_in(label: usize, slots: &[usize]) -> Option<(usize, Groups)> {
    let spans = slots.chunks(2).map(|span| (span[0] != usize::MAX).then_some(span[0]..span[1]));
    Some((label.checked_sub(1)?, spans.collect()))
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
        captures::Stored::General { table, set_words, .. } => {
            let table = &tables::Capturer::new(alphabet, &table.bytes);
            with_words!(W = *set_words, input.len() % 2 == 1 => runtime::capture::<ANY_ENGINE, SPECIALIZED, W>(table, input, (start, end), slots, scratch))
        }
        captures::Stored::Whole => return Some((0, vec![Some(start..end?); count + 1])),
        captures::Stored::Compact { dfa, programs } => runtime::capture_compact(
            &compact(dfa, &chars_of(&symbols.chars)),
            &Programs::new(&programs.bytes),
            input,
            start,
            scratch,
        ),
        captures::Stored::Finder => panic!("it has no table of its own"),
    };
    if let Some((by_code, registers)) =
        capturer.code.as_ref().and_then(|code| code::tagged(code, capturer.scratch, input, start))
    {
        assert_eq!(
            groups_in(by_code, &registers[..slots]),
            groups_in(label, &scratch[..slots]),
            "the code and the table differ"
        );
    }
    let (rule, mut groups) = groups_in(label, &scratch[..slots])?;
    if let Some(&before) = capturer.alternatives.get(rule) {
        groups.splice(1..1, vec![None; before as usize]);
        groups.resize(count + 1, None);
    }
    Some((rule, groups))
}

/// What `captures_at` returns, for a pattern that has groups.
pub fn captures(
    compiled: &Compiled,
    input: &[u8],
    at: usize,
    memory: Option<&mut Memory>,
) -> Option<Groups> {
    let (capturer, count) = (compiled.capturer.as_ref()?, compiled.names.len());
    let Range { start, end } = match compiled.needs_start {
        true => find(compiled, Cpu::Wide, input, at, Until::Last, memory)?,
        false => input.get(at..).map(|_| at..at)?,
    };
    let end = compiled.needs_end.then_some(end);
    let found = match (&capturer.stored, &compiled.finder.stored) {
        (captures::Stored::Finder, Stored::Nfa { anchored, table, .. }) => {
            let (alphabet, table) =
                (&Alphabet::new(alphabet_of(compiled)), &Backtracker::new(&table.bytes));
            let (slots, scratch) =
                (2 * count + 2, &mut vec![usize::MAX; compiled.finder.cost.words]);
            let label = runtime::capture_by_search::<SPECIALIZED>(
                alphabet, table, *anchored, input, start, slots, scratch,
            );
            groups_in(label, &scratch[..slots])
        }
        _ => {
            capture(&compiled.symbols, alphabet_of(compiled), capturer, count, input, (start, end))
        }
    };
    Some(found?.1)
}

/// What `captures_iter` gives.
pub fn iterate(compiled: &Compiled, cpu: Cpu, input: &[u8]) -> Vec<Groups> {
    let (memory, mut all, mut at, mut last_end) = (&mut Memory::default(), Vec::new(), 0, None);
    while let Some(groups) = match compiled.capturer {
        Some(_) => captures(compiled, input, at, Some(memory)),
        None => {
            find(compiled, cpu, input, at, Until::Last, Some(memory)).map(|span| vec![Some(span)])
        }
    } {
        at = groups[0].as_ref().unwrap().end;
        if last_end.replace(at) == Some(at) {
            at += 1;
        } else {
            all.push(groups);
        }
    }
    all
}
