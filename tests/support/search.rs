//! Runs the compiler's tables for `regex!` through the runtime's kernels, beside the oracle.

use std::ops::Range;

use regex_dfa_compiler::Options;
use regex_dfa_compiler::encode::Style;
use regex_dfa_compiler::targets::Symbols;
use regex_dfa_compiler::targets::captures::{self, Capturer};
use regex_dfa_compiler::targets::search::{
    Attempts, Compiled, Confirmer, Engine, List, Memo, Parsed, Plan, Search, Stored, StoredDfa,
};
use regex_dfa_format::automata::{Alphabet, Backtracker, Compact, Positions, Programs, Scanner};
use regex_dfa_format::tables::{self, MatcherForm};
use regex_dfa_runtime::__private::{
    self as runtime, ANY_ENGINE, Cpu, Filtering, Found, GeneralDfa, Generated, Memory, Query,
    SPECIALIZED, Scan, Searcher, Tally, Until,
};

use crate::oracle::{Groups, Oracle};
use crate::{CPUS, brief, chars_of, code, compact};

/// The most patterns in a set that is checked here.
pub const MOST_MEMBERS: usize = 200;

/// Each engine in each style, with each engine for the groups; and with up to `limit` of the
/// prefilters forced on in turn.
pub fn all_engines(search: &Search, limit: usize) -> Vec<Compiled> {
    let (options, prefilters, engines) =
        (Options::default(), search.prefilters(), search.engines());
    let (builder, mut all) = (search.builder(&options), Vec::new());
    for (style, &engine) in
        Style::ALL.into_iter().flat_map(|style| engines.iter().map(move |engine| (style, engine)))
    {
        // The position automaton has one layout, and differs only in its alphabet.
        if !matches!(
            (engine, style),
            (Engine::Backtrack | Engine::Simulation, Style::Quickest | Style::Grid | Style::Bands)
                | (
                    Engine::Parallel,
                    Style::Quickest | Style::Grid | Style::Bands | Style::Balanced
                )
        ) {
            let forced = builder
                .forced(style, Plan { engine, prefilters: &[], waste_limit: None, confirmer: None })
                .unwrap_or_default();
            // One engine is enough to go with each way to find the groups.
            let has_all = engine == Engine::Simulation
                || (engine, style) == (Engine::Parallel, Style::Vectors)
                || forced.iter().any(|compiled| compiled.census.is_some());
            let count = if has_all { forced.len() } else { 1 };
            let shares = |compiled: &Compiled| {
                matches!(compiled.capturer, Some(Capturer { stored: captures::Stored::Finder, .. }))
            };
            all.extend(
                forced
                    .into_iter()
                    .enumerate()
                    .filter(|(at, compiled)| *at < count || shares(compiled))
                    .map(|found| found.1),
            );
        }
    }
    let picked = prefilters.chunks(1).step_by(prefilters.len().div_ceil(limit).max(1));
    for (number, prefilters) in picked.enumerate() {
        let waste_limit = [None, Some(u8::MAX), Some(0)][number % 3];
        let engine = if number % 2 == 1 { Engine::Parallel } else { Engine::ForwardReverse };
        let plan = Plan {
            engine,
            prefilters,
            waste_limit,
            confirmer: [Some(Confirmer::Engine), Some(Confirmer::Loose), None][number / 2 % 3]
                .filter(|_| engine == Engine::Parallel),
        };
        let forced = builder.forced(Style::Vectors, plan).unwrap_or_default();
        all.extend(
            forced
                .into_iter()
                .enumerate()
                .filter(|(at, compiled)| *at == 0 || compiled.census.is_some())
                .map(|found| found.1),
        );
    }
    all.iter().for_each(validate);
    all
}

/// The trie of `parsed` in each style, and with up to `limit` of the prefilters in turn; if it is a list.
pub fn all_tries(parsed: &Parsed, limit: usize) -> Vec<Compiled> {
    let Some(list) = List::new(parsed) else { return Vec::new() };
    let prefilters = list.prefilters();
    let step = prefilters.len().div_ceil(limit).max(1);
    let filtered = prefilters
        .into_iter()
        .step_by(step)
        .map(|prefilter| list.compile(Style::Vectors, Some(prefilter)));
    let all = Vec::from_iter(
        [Style::Vectors, Style::Smallest]
            .map(|style| list.compile(style, None))
            .into_iter()
            .chain(filtered),
    );
    all.iter().for_each(validate);
    all
}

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
fn alphabet_of(compiled: &Compiled) -> &[u8] {
    match &compiled.finder.stored {
        Stored::Searcher { table, .. } => &table.bytes,
        _ => &compiled.symbols.alphabet.bytes,
    }
}

fn validate(compiled: &Compiled) {
    let Compiled { finder, symbols, .. } = compiled;
    let (alphabet, rules) = (
        Alphabet::new(alphabet_of(compiled)),
        if compiled.census.is_some() { MOST_MEMBERS } else { 1 },
    );
    if let Some(census) = &compiled.census {
        assert_eq!(
            tables::Census::validate(
                &census.table.bytes,
                &tables::Searcher::new(alphabet_of(compiled)),
                rules
            ),
            Ok(())
        );
    }
    let outcome = match &finder.stored {
        Stored::Searcher { table, .. } => tables::Searcher::validate(&table.bytes, rules),
        Stored::Retry { dfa, .. } => Compact::validate(dfa.form, &dfa.table.bytes, None),
        Stored::Dfas(dfas) => dfas.iter().try_for_each(|dfa| match dfa {
            StoredDfa::Compact(dfa) => Compact::validate(dfa.form, &dfa.table.bytes, None),
            StoredDfa::General { form, table } => {
                let scanner = Scanner::new(&table.bytes);
                assert!(
                    MatcherForm::from_code(*form).fits(&alphabet, Some(&scanner.automaton.rows))
                );
                scanner.check(&alphabet.check()?, 1)
            }
        }),
        Stored::Nfa { form, table, .. } => alphabet.check().and_then(|symbols| {
            assert!(MatcherForm::from_code(*form).fits(&alphabet, None));
            match finder.engine {
                Engine::Backtrack => {
                    Backtracker::new(&table.bytes).check(&symbols, 1, 2 * compiled.names.len() + 2)
                }
                _ => Positions::new(&table.bytes).check(&symbols, 1, 0),
            }
        }),
    };
    assert_eq!(outcome, Ok(()), "{}", brief(finder));
    compiled.capturer.iter().for_each(|capturer| {
        validate_capturer(
            capturer,
            alphabet_of(compiled),
            capturer.alternatives.len().saturating_sub(1).max(1),
        )
    });
    let own = compiled
        .capturer
        .iter()
        .flat_map(Capturer::tables)
        .chain(finder.tables())
        .chain(compiled.census.iter().map(|census| &census.table));
    let sizes = own.chain([&symbols.alphabet, &symbols.chars]).map(|table| table.bytes.len());
    assert_eq!(sizes.sum::<usize>() + compiled.memo.parts().1.len(), compiled.cost.table);
}

/// Panics unless the table is valid for that many `rules`.
pub fn validate_capturer(capturer: &Capturer, alphabet: &[u8], rules: usize) {
    let outcome = match &capturer.stored {
        captures::Stored::General { table, .. } => {
            tables::Capturer::validate(alphabet, &table.bytes, rules, capturer.cost.words)
        }
        captures::Stored::Compact { dfa, programs } => {
            Programs::validate(&programs.bytes, rules, capturer.cost.words)
                .and_then(|labels| Compact::validate(dfa.form, &dfa.table.bytes, Some(labels)))
        }
        captures::Stored::Finder | captures::Stored::Whole => return,
    };
    assert_eq!(outcome, Ok(()), "{}", brief(capturer));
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

/// The oracle's answers from each place where an iterator would resume, and from the first few.
fn answers(oracle: &Oracle, input: &[u8]) -> Vec<(usize, Option<Groups>)> {
    let all = oracle.all_groups(input);
    let ends = all.iter().filter_map(|groups| Some(groups[0].as_ref()?.end));
    (0..4.min(input.len() + 1))
        .chain(ends.take(30))
        .map(|at| (at, oracle.groups_from(input, at)))
        .collect()
}

/// Panics unless each of `engines` gives the oracle's matches and groups for each input.
pub fn assert_finds(engines: &[Compiled], oracle: &Oracle, inputs: &[impl AsRef<[u8]>]) {
    for input in inputs.iter().map(AsRef::as_ref) {
        let answers = answers(oracle, input);
        let spans =
            Vec::from_iter(oracle.all_groups(input).into_iter().map(|groups| groups[..1].to_vec()));
        for compiled in engines {
            for &cpu in cpus(compiled) {
                // Any slack gives the same answers, and the least has the memo in use most often.
                let memo = if compiled.memo.parts().1.is_empty() {
                    Memo::Slack(1)
                } else {
                    compiled.memo.clone()
                };
                let eager = Compiled { memo, capturer: None, ..compiled.clone() };
                assert_eq!(
                    iterate(&eager, cpu, input),
                    spans,
                    "{} on b\"{}\"",
                    brief(&compiled.finder),
                    input.escape_ascii()
                );
                for (at, groups) in &answers {
                    let shown = || {
                        format!(
                            "{} with {cpu:?} from {at} of b\"{}\"",
                            brief(&compiled.finder),
                            input.escape_ascii()
                        )
                    };
                    let is_match = find(compiled, cpu, input, *at, Until::First, None).is_some();
                    assert_eq!(
                        (find(compiled, cpu, input, *at, Until::Last, None), is_match),
                        (groups.as_ref().and_then(|groups| groups[0].clone()), groups.is_some()),
                        "{}",
                        shown()
                    );
                    if let (Some(capturer), Cpu::Wide) = (&compiled.capturer, cpu) {
                        assert_eq!(
                            &captures(compiled, input, *at, None),
                            groups,
                            "{} after {}",
                            brief(capturer),
                            shown()
                        );
                    }
                }
            }
        }
    }
}
