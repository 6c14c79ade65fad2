//! Runs the compiler's tables for a search through the runtime's kernels, beside the oracle.

mod force;
mod hosted;
pub mod small;
mod validate;

use std::ops::Range;

pub use force::{all_engines, all_tries, budgets};
use regex_dfa_compiler::targets::MemoKind;
use regex_dfa_compiler::targets::from_match;
use regex_dfa_compiler::targets::search::{Engine, FinderTables, SearchTables, SmallSearch};
use regex_dfa_runtime::__private::{Cpu, Found, Memory, Searcher, Tally, Until};
pub use validate::{validate, validate_capturer, validate_hosted};

use crate::oracle::{Groups, Oracle};
use crate::{CPUS, brief};

/// The processors to run it on. For a small target, [`Cpu::Portable`] stands for large sets of positions.
pub fn cpus(compiled: &SearchTables) -> &'static [Cpu] {
    match compiled {
        SearchTables::Hosted(_) => &CPUS,
        SearchTables::Small(search) => match search.finder.stored {
            FinderTables::Searcher { set_words: 1.., .. } => &[Cpu::Portable, Cpu::Wide],
            _ => &[Cpu::Wide],
        },
    }
}

/// What finds a match.
pub fn engine(compiled: &SearchTables) -> Engine {
    match compiled {
        SearchTables::Hosted(search) => search.engine,
        SearchTables::Small(search) => search.finder.engine,
    }
}

/// Whether a prefilter runs in front of the engine.
pub fn has_prefilter(compiled: &SearchTables) -> bool {
    matches!(compiled, SearchTables::Hosted(search) if search.prefilter.is_some())
}

/// Enough to tell which form failed.
pub fn describe(compiled: &SearchTables) -> String {
    match compiled {
        SearchTables::Hosted(search) => {
            let (engine, parts) = (search.engine, &search.table.parts);
            format!("hosted {engine:?} of {parts:?}, behind {}", brief(&search.prefilter))
        }
        SearchTables::Small(search) => {
            let SmallSearch { finder, capturer, census, .. } = &**search;
            format!("small {}, {}, {}", brief(finder), brief(capturer), brief(census))
        }
    }
}

/// The leftmost-first match from `at`, and which pattern of a set it is.
pub fn search(
    compiled: &SearchTables,
    cpu: Cpu,
    input: &[u8],
    at: usize,
    until: Until,
    memory: Option<&mut Memory>,
) -> Option<Found> {
    match compiled {
        SearchTables::Hosted(search) => {
            hosted::searcher(search, cpu).find(input, at, until, memory)
        }
        SearchTables::Small(search) => small::find(search, cpu, input, at, until, memory),
    }
}

/// What `find_at` returns, or with [`Until::First`] whether it returns anything.
pub fn find(
    compiled: &SearchTables,
    cpu: Cpu,
    input: &[u8],
    at: usize,
    until: Until,
    memory: Option<&mut Memory>,
) -> Option<Range<usize>> {
    search(compiled, cpu, input, at, until, memory).map(|found| found.span.start..found.span.end)
}

/// What `captures_at` returns.
pub fn captures(
    compiled: &SearchTables,
    cpu: Cpu,
    input: &[u8],
    at: usize,
    memory: Option<&mut Memory>,
) -> Option<Groups> {
    match (compiled, compiled.names().len()) {
        (_, 0) => Some(vec![Some(find(compiled, cpu, input, at, Until::Last, memory)?)]),
        (SearchTables::Hosted(search), count) => {
            Some(hosted::capture(search, cpu, count, (input, at), memory)?.1)
        }
        (SearchTables::Small(search), _) => small::captures(search, input, at, memory),
    }
}

/// Which of the `count` patterns of a set occur.
pub fn census(compiled: &SearchTables, cpu: Cpu, input: &[u8], count: usize) -> Vec<usize> {
    let tally = &Tally::around(0);
    match compiled {
        SearchTables::Hosted(search) => {
            Searcher::of_set(&search.table.bytes).limited_to(cpu).census(input, tally)
        }
        SearchTables::Small(search) => small::census(search, cpu, input, tally),
    }
    (0..count).filter(|&rule| tally.first_from(rule, count) == Some(rule)).collect()
}

/// The variant of a `FromMatch` that matches all of `input`, and its groups.
pub fn variant(
    compiled: &from_match::FromMatchTables,
    cpu: Cpu,
    input: &[u8],
) -> Option<(usize, Groups)> {
    let count = compiled.groups;
    match &compiled.engine {
        from_match::FromMatchEngine::Hosted(search) => {
            hosted::capture(search, cpu, count, (input, 0), None)
        }
        from_match::FromMatchEngine::Small(capturer, symbols) => {
            small::capture(symbols, &symbols.alphabet.bytes, capturer, count, input, (0, None))
        }
    }
}

/// The rule of a `label`, and the groups in `slots`.
fn groups_in(label: usize, slots: &[usize]) -> Option<(usize, Groups)> {
    let spans = slots.chunks(2).map(|span| (span[0] != usize::MAX).then_some(span[0]..span[1]));
    Some((label.checked_sub(1)?, spans.collect()))
}

/// What an iterator gives, if `next` finds the first match from an offset.
fn collect(next: impl Fn(usize, &mut Memory) -> Option<Groups>) -> Vec<Groups> {
    let (memory, mut all, mut at, mut last_end) = (&mut Memory::default(), Vec::new(), 0, None);
    while let Some(groups) = next(at, memory) {
        at = groups[0].as_ref().unwrap().end;
        if last_end.replace(at) == Some(at) {
            at += 1;
        } else {
            all.push(groups);
        }
    }
    all
}

/// What `find_iter` gives, with each match as its only group.
pub fn find_iter(compiled: &SearchTables, cpu: Cpu, input: &[u8]) -> Vec<Groups> {
    collect(|at, memory| {
        Some(vec![Some(find(compiled, cpu, input, at, Until::Last, Some(memory))?)])
    })
}

/// What `captures_iter` gives.
pub fn captures_iter(compiled: &SearchTables, cpu: Cpu, input: &[u8]) -> Vec<Groups> {
    collect(|at, memory| captures(compiled, cpu, input, at, Some(memory)))
}

/// A copy of `compiled` with the least slack. Any slack gives the same answers, and the least has the memo in
/// use most often.
fn eager(compiled: &SearchTables) -> SearchTables {
    match compiled {
        SearchTables::Hosted(search) => hosted::with_slack(search, 1).into(),
        SearchTables::Small(search) if matches!(search.memo, MemoKind::Cyclic(_)) => {
            compiled.clone()
        }
        SearchTables::Small(search) => {
            SmallSearch { memo: MemoKind::Slack(1), ..(**search).clone() }.into()
        }
    }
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
pub fn assert_finds(engines: &[SearchTables], oracle: &Oracle, inputs: &[impl AsRef<[u8]>]) {
    let eager = Vec::from_iter(engines.iter().map(eager));
    for input in inputs.iter().map(AsRef::as_ref) {
        let (answers, all) = (answers(oracle, input), oracle.all_groups(input));
        let spans = Vec::from_iter(all.iter().map(|groups| groups[..1].to_vec()));
        for (compiled, eager) in engines.iter().zip(&eager) {
            for &cpu in cpus(compiled) {
                let shown = || {
                    format!("{} with {cpu:?} on b\"{}\"", describe(compiled), input.escape_ascii())
                };
                // A small target finds its groups in the same way on each processor.
                let checks_groups = !compiled.names().is_empty()
                    && (cpu == Cpu::Wide || matches!(compiled, SearchTables::Hosted(_)));
                assert_eq!(find_iter(eager, cpu, input), spans, "{}", shown());
                if checks_groups {
                    assert_eq!(captures_iter(compiled, cpu, input), all, "{}", shown());
                }
                for (at, groups) in &answers {
                    let is_match = find(compiled, cpu, input, *at, Until::First, None).is_some();
                    assert_eq!(
                        (find(compiled, cpu, input, *at, Until::Last, None), is_match),
                        (groups.as_ref().and_then(|groups| groups[0].clone()), groups.is_some()),
                        "from {at}: {}",
                        shown()
                    );
                    if checks_groups && cpu == Cpu::Wide {
                        let found = captures(compiled, cpu, input, *at, None);
                        assert_eq!(&found, groups, "from {at}: {}", shown());
                    }
                }
            }
        }
    }
}
