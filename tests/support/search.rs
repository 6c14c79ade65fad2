//! Runs the compiler's tables for `regex!` through the runtime's kernels, beside the oracle.

use std::ops::Range;

use regex_dfa_compiler::Options;
use regex_dfa_compiler::targets::Program;
use regex_dfa_compiler::targets::search::{Engine, Finder, Plan, Search};
use regex_dfa_format::tables::{self, Capturer};
use regex_dfa_format::wire::bytes;
use regex_dfa_runtime::__private::{self as runtime, Candidates, Cpu, Searcher, Span, Until};

use crate::oracle::{Groups, Oracle};
use crate::{CPUS, all_options};

/// Each engine under each goal, and with up to `limit` of the prefilters forced on in turn.
pub fn all_finders(search: &Search, limit: usize) -> Vec<Finder> {
    let (prefilters, mut finders) = (search.prefilters(), Vec::new());
    for (options, engine) in
        all_options().take(3).flat_map(|options| search.engines().map(|engine| (options, engine)))
    {
        finders
            .extend(search.finder(Plan { engine, prefilters: &[], waste_limit: None }, &options));
    }
    let picked = prefilters.chunks(1).step_by(prefilters.len().div_ceil(limit).max(1));
    for (number, prefilters) in picked.enumerate() {
        let waste_limit = [None, Some(u8::MAX), Some(0)][number % 3];
        finders.extend(search.finder(
            Plan {
                engine: search.engines()[usize::from(number % 4 == 3)],
                prefilters,
                waste_limit,
            },
            &Options::default(),
        ));
    }
    for finder in &finders {
        assert_eq!(tables::Searcher::validate(&finder.program.table.bytes), Ok(()), "{finder:?}");
    }
    finders
}

/// What `find_at` returns, or with [`Until::First`] whether it returns anything.
pub fn find(
    program: &Program<Engine>,
    cpu: Cpu,
    input: &[u8],
    at: usize,
    until: Until,
    candidates: &mut Candidates,
) -> Option<Range<usize>> {
    let searcher = Searcher::new(&program.table.bytes).limited_to(cpu);
    let span = searcher.find(input, at, until, candidates, &mut vec![usize::MAX; program.words])?;
    Some(span.start..span.end)
}

/// The rule that matches from `start`, and its `count` groups after the whole match.
pub fn capture(
    capturer: &Capturer,
    words: usize,
    count: usize,
    input: &[u8],
    start: usize,
) -> Option<(usize, Groups)> {
    let (mut groups, mut scratch) =
        (vec![Span { start: 0, end: 0 }; count], vec![usize::MAX; words]);
    let (rule, whole) = runtime::capture(capturer, input, start, &mut groups, &mut scratch)?;
    let spans = [whole].into_iter().chain(groups);
    Some((
        rule,
        spans.map(|span| (span.start != usize::MAX).then_some(span.start..span.end)).collect(),
    ))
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

/// Panics unless every finder gives the oracle's answers for each input.
pub fn assert_finds(finders: &[Finder], oracle: &Oracle, inputs: &[impl AsRef<[u8]>]) {
    for input in inputs.iter().map(AsRef::as_ref) {
        let answers = answers(oracle, input);
        for Finder { program, prefilter, .. } in finders {
            for &cpu in &CPUS[if prefilter.is_some() { 0 } else { 2 }..] {
                let candidates = &mut Candidates::default();
                for (at, groups) in &answers {
                    let is_match =
                        find(program, cpu, input, *at, Until::First, &mut Candidates::default())
                            .is_some();
                    assert_eq!(
                        (find(program, cpu, input, *at, Until::Last, candidates), is_match),
                        (groups.as_ref().and_then(|groups| groups[0].clone()), groups.is_some()),
                        "{:?}, {prefilter:?}, {cpu:?} from {at} of b\"{}\"",
                        program.engine,
                        input.escape_ascii(),
                    );
                }
            }
        }
    }
}

/// Panics unless both capturers, under each goal, give the oracle's groups for each input.
pub fn assert_captures(search: &Search, oracle: &Oracle, inputs: &[impl AsRef<[u8]>]) {
    let answers: Vec<_> =
        inputs.iter().map(|input| (input.as_ref(), answers(oracle, input.as_ref()))).collect();
    for options in all_options().take(2) {
        let Ok(compiled) = search.best(&options) else { continue };
        for program in search.capturers(&options) {
            let capturer =
                Capturer::beside(&compiled.finder.program.table.bytes, &program.table.bytes);
            assert_eq!(
                Capturer::validate(&bytes(|out| capturer.write(out)), 1, program.words),
                Ok(())
            );
            for (input, answers) in &answers {
                for groups in answers.iter().filter_map(|answer| answer.1.clone()) {
                    let start = groups[0].as_ref().map_or(0, |span| span.start);
                    assert_eq!(
                        capture(&capturer, program.words, compiled.names.len(), input, start),
                        Some((0, groups)),
                        "{:?} on b\"{}\"",
                        program.engine,
                        input.escape_ascii(),
                    );
                }
            }
        }
    }
}
