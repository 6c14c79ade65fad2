//! Runs the compiler's tables for `dfa!` through the runtime's kernels, beside the oracle.

use regex_dfa_compiler::Target;
use regex_dfa_compiler::encode::{MapForm, RowsKind};
use regex_dfa_compiler::targets::whole::{Compiled, Layout, Tuning, Whole};
use regex_dfa_runtime::__private::{Cursor, Matcher};
use regex_dfa_runtime::Status;

use crate::oracle::Oracle;
use crate::{CPUS, all_options};

/// The tables that the compiler would pick, and those of every other layout that suits the DFA.
pub fn all_tables(whole: &Whole) -> Vec<Compiled> {
    let tunings = [
        None,
        Some(Tuning::full(Target::BareMetal)),
        Some(Tuning::default()),
        Some(Tuning { skip: false, ..Tuning::full(Target::Hosted) }),
        Some(Tuning::full(Target::Hosted)),
    ];
    let mut tables: Vec<Compiled> = all_options().map(|options| whole.best(&options)).collect();
    for (spelled, tuning) in [false, true].into_iter().flat_map(|s| tunings.map(|t| (s, t))) {
        for (map, rows) in
            MapForm::ALL.into_iter().flat_map(|m| RowsKind::ALL.iter().map(move |&r| (m, r)))
        {
            tables.extend(whole.encode(Layout { spelled, map, rows, tuning }));
        }
    }
    tables
}

/// The runtime's view of `compiled`.
pub fn matcher(compiled: &Compiled) -> Matcher<'_> {
    Matcher::new(compiled.form, &compiled.table.bytes)
}

/// What `Dfa::matches` returns.
pub fn matches(matcher: &Matcher, input: &[u8]) -> bool {
    matcher.matches(input, |state, input| matcher.advance(state, input))
}

/// What a stream returns after each of `chunks`.
pub fn statuses<'a>(matcher: &Matcher, chunks: impl IntoIterator<Item = &'a [u8]>) -> Vec<Status> {
    let mut cursor = Cursor::default();
    let advance = |state, input: &[u8]| matcher.advance(state, input);
    chunks.into_iter().map(|chunk| matcher.feed(&mut cursor, chunk, advance)).collect()
}

/// Panics unless every method of every table gives the oracle's answer for each input.
pub fn assert_agreement(tables: &[Compiled], oracle: &Oracle, inputs: &[impl AsRef<[u8]>]) {
    for Compiled { form, table, layout, .. } in tables {
        assert_eq!(
            regex_dfa_format::tables::Matcher::validate(*form, &table.bytes),
            Ok(()),
            "{layout:?}"
        );
    }
    for input in inputs.iter().map(AsRef::as_ref) {
        let prefix = oracle.end_from(input, 0);
        let whole = prefix == Some(input.len());
        for compiled in tables {
            let has_vectors = compiled.layout.tuning.is_some_and(|t| t.target == Target::Hosted);
            for &cpu in &CPUS[..if has_vectors { CPUS.len() } else { 1 }] {
                let matcher = matcher(compiled).limited_to(cpu);
                let (front, back) = input.split_at(input.len() / 3);
                let streamed = statuses(&matcher, [front, back])[1] == Status::Match;
                assert_eq!(
                    (
                        [matches(&matcher, input), matcher.plainly_matches(input), streamed],
                        matcher.longest_prefix(input)
                    ),
                    ([whole; 3], prefix),
                    "{:?} with {cpu:?} on b\"{}\"",
                    compiled.layout,
                    input.escape_ascii(),
                );
            }
        }
    }
}
