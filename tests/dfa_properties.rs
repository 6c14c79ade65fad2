//! Every table form and kernel of `dfa!` beside `regex-automata`, on generated patterns.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use regex_dfa_compiler::targets::whole::Whole;
use regex_dfa_compiler::{Options, Pattern};
use regex_dfa_runtime::__private::{Cursor, Matcher};
use regex_dfa_runtime::Status;
use regex_dfa_tests::all_options;
use regex_dfa_tests::generate::{self, Sampler};
use regex_dfa_tests::oracle::Oracle;
use regex_dfa_tests::whole::{all_tables, assert_agreement, matcher, matches, statuses};

fn build(pattern: &str) -> Result<Whole, TestCaseError> {
    let options = Options { max_states: Some(2000), ..Options::default() };
    Whole::new(&Pattern::new(pattern), &options).map_err(|e| TestCaseError::reject(e.to_string()))
}

proptest! {
    #![proptest_config(generate::config(250))]

    #[test]
    fn every_layout_agrees_with_the_oracle(pattern in generate::pattern(), seed: u64) {
        let (tables, oracle) = (all_tables(&build(&pattern)?), Oracle::longest(&pattern).unwrap());
        assert_agreement(&tables, &oracle, &Sampler::new(&pattern, seed).inputs());
    }

    #[test]
    fn alternatives_of_like_width_agree_with_the_oracle(
        pattern in r"\(((0|1|\[01\]|\[1-3a\]){4}\|){0,2}(0|\[0-3\]|\\d){4}(01|\(2a\)\?)?\)(-\[01\]{5})?",
        seed: u64,
    ) {
        let tables = [build(&pattern)?.best(&Options::default())];
        let inputs = (0..8).flat_map(|more| Sampler::new(&pattern, seed ^ more).inputs());
        assert_agreement(&tables, &Oracle::longest(&pattern).unwrap(), &Vec::from_iter(inputs));
    }

    #[test]
    fn a_stream_is_right_at_every_chunk_boundary(pattern in generate::pattern(), seed: u64) {
        let (whole, oracle) = (build(&pattern)?, Oracle::longest(&pattern).unwrap());
        let tables: Vec<_> = all_options().map(|options| whole.best(&options)).collect();
        for input in Sampler::new(&pattern, seed).inputs().iter().filter(|input| input.len() < 40) {
            let matching: Vec<bool> =
                (0..=input.len()).map(|end| oracle.end_from(&input[..end], 0) == Some(end)).collect();
            for matcher in tables.iter().map(matcher) {
                let bytewise = [vec![matcher.first_status()], statuses(&matcher, input.chunks(1))].concat();
                for (cut, &status) in bytewise.iter().enumerate() {
                    prop_assert_eq!(status == Status::Match, matching[cut]);
                    prop_assert!(status != Status::Dead || !matching[cut..].contains(&true));
                    let halves = statuses(&matcher, [&input[..cut], &[], &input[cut..]]);
                    prop_assert_eq!(halves, [status, status, bytewise[input.len()]]);
                }
            }
        }
    }

    /// Moore's refinement, which shares nothing with Hopcroft's, must find nothing to merge.
    #[test]
    fn the_dfa_is_minimal(pattern in generate::pattern()) {
        let whole = build(&pattern)?;
        let dfa = whole.dfa();
        prop_assert_eq!(dfa.reachable([dfa.start]).len(), dfa.state_count());
        let mut blocks: Vec<usize> = dfa.states().map(|state| dfa.accepts(state).into()).collect();
        loop {
            let before = BTreeSet::from_iter(&blocks).len();
            let mut numbers = BTreeMap::new();
            blocks = dfa.states().map(|state| {
                let row = dfa.row(state).iter().chain([&state]).map(|to| blocks[to.index()]);
                let fresh = numbers.len();
                *numbers.entry(Vec::from_iter(row)).or_insert(fresh)
            }).collect();
            if numbers.len() == before {
                prop_assert_eq!(before, dfa.len());
                break;
            }
        }
    }

    #[test]
    fn a_wrong_table_stays_within_the_input(
        pattern in generate::pattern(),
        edits: [(prop::sample::Index, u8); 3],
        form: Option<u8>,
        seed: u64,
    ) {
        let whole = build(&pattern)?;
        for compiled in all_options().map(|options| whole.best(&options)) {
            let mut table = compiled.table.bytes;
            edits.iter().for_each(|(at, byte)| *at.get_mut(&mut table) = *byte);
            let matcher = Matcher::new(form.unwrap_or(compiled.form), &table);
            for input in Sampler::new(&pattern, seed).inputs() {
                matches(&matcher, &input);
                matcher.feed(&mut Cursor::default(), &input, |state, input| matcher.advance(state, input));
                prop_assert!(matcher.longest_prefix(&input) <= Some(input.len()));
            }
        }
    }
}
