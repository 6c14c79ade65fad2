//! Every table form and kernel of `dfa!` beside `regex-automata`, on generated patterns.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use regex_dfa_compiler::encode::Style;
use regex_dfa_compiler::targets::whole::{DfaEngine, Whole, candidates};
use regex_dfa_compiler::{Options, Pattern};
use regex_dfa_runtime::__private::Cpu;
use regex_dfa_runtime::Status;
use regex_dfa_tests::generate::{self, Sampler};
use regex_dfa_tests::oracle::Oracle;
use regex_dfa_tests::whole::{all_tables, answers, assert_agreement, styled_tables};
use regex_dfa_tests::{damage, families};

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
        pattern in families::fixed_shape(),
        seed: u64,
    ) {
        let tables = styled_tables(&build(&pattern)?);
        let inputs = (0..8).flat_map(|more| Sampler::new(&pattern, seed ^ more).inputs());
        assert_agreement(&tables, &Oracle::longest(&pattern).unwrap(), &Vec::from_iter(inputs));
    }

    #[test]
    fn a_stream_is_right_at_every_chunk_boundary(pattern in generate::pattern(), seed: u64) {
        let (whole, oracle) = (build(&pattern)?, Oracle::longest(&pattern).unwrap());
        let tables = styled_tables(&whole);
        for input in Sampler::new(&pattern, seed).inputs().iter().filter(|input| input.len() < 40) {
            let matching: Vec<bool> =
                (0..=input.len()).map(|end| oracle.end_from(&input[..end], 0) == Some(end)).collect();
            for compiled in &tables {
                let statuses = |chunks: &[&[u8]]| answers(compiled, Cpu::EmulatedWidest, &[], chunks).statuses;
                let bytewise = statuses(&Vec::from_iter(input.chunks(1)));
                for (cut, &status) in bytewise.iter().enumerate() {
                    prop_assert_eq!(status == Status::Match, matching[cut]);
                    prop_assert!(status != Status::Dead || !matching[cut..].contains(&true));
                    let halves = statuses(&[&input[..cut], &[], &input[cut..]]);
                    prop_assert_eq!(&halves[1..], [status, status, bytewise[input.len()]]);
                }
            }
        }
    }

    /// Moore's refinement, which shares nothing with Hopcroft's, must find nothing to merge.
    #[test]
    fn the_dfa_is_minimal(pattern in generate::pattern()) {
        let whole = build(&pattern)?;
        let dfa = whole.dfa();
        prop_assert_eq!(dfa.reachable(&[dfa.start]).len(), dfa.state_count());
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
        edits: [(usize, u8); 3],
        form: Option<u8>,
        seed: u64,
    ) {
        let whole = build(&pattern)?;
        for mut compiled in styled_tables(&whole) {
            let own_form = match &mut compiled.engine {
                DfaEngine::Fast(fast) => &mut fast.transitions.form,
                DfaEngine::Plain(plain) => &mut plain.form,
                DfaEngine::Compact(compact) => &mut compact.table.dfa.form,
            };
            *own_form = form.unwrap_or(*own_form);
            damage::whole(compiled, &damage::editor(&edits), &Sampler::new(&pattern, seed).inputs());
        }
    }
}

proptest! {
    #![proptest_config(generate::config(40))]

    #[test]
    fn records_agree_with_the_oracle(pattern in families::records(), seed: u64) {
        let tables = candidates(&build(&pattern)?, Style::Vectors);
        assert_agreement(&tables, &Oracle::longest(&pattern).unwrap(), &Sampler::new(&pattern, seed).inputs());
    }
}

#[test]
fn no_one_byte_of_a_table_for_vectors_makes_a_kernel_panic() {
    let compiled = candidates(&build("([a-c]{1,9};)+").unwrap(), Style::Vectors).remove(0);
    assert!(compiled.fast().unwrap().strides().is_some());
    let inputs = [b"ab;".repeat(3), b"ab;".repeat(99)];
    for (at, byte) in (0..704).flat_map(|at| [(at, 0), (at, 0xFF)]) {
        damage::whole(compiled.clone(), &damage::editor(&[(at, byte)]), &inputs);
    }
}
