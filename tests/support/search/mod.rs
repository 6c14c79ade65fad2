//! Runs the compiler's tables for `regex!` through the runtime's kernels, beside the oracle.

mod force;
mod run;
mod validate;

pub use force::{all_engines, all_tries};
use regex_dfa_compiler::targets::search::{Compiled, Memo};
use regex_dfa_runtime::__private::{Cpu, Until};
pub use run::{alphabet_of, capture, captures, census, cpus, find, iterate, search};
pub use validate::{MOST_MEMBERS, validate, validate_capturer};

use crate::brief;
use crate::oracle::{Groups, Oracle};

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
