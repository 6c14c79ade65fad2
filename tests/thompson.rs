//! Thompson's NFA and the subset construction.

use pretty_assertions::assert_eq;
use proptest::prelude::*;
use regex_dfa_compiler::alphabet::Alphabet;
use regex_dfa_compiler::dfa::dtran::{Dtran, Question};
use regex_dfa_compiler::dfa::minimize::minimize;
use regex_dfa_compiler::dfa::thompson::{Nfa, Subsets};
use regex_dfa_compiler::limits::Budget;
use regex_dfa_compiler::positions::followpos::Followpos;
use regex_dfa_compiler::{Error, Haystack, Pattern, syntax};
use regex_dfa_tests::generate;

fn both_routes(patterns: &[&str]) -> Result<(Nfa, Subsets, Dtran), Error> {
    let budget = &mut Budget::trial(2000);
    let mut tree = syntax::parse(
        &Vec::from_iter(patterns.iter().copied().map(Pattern::new)),
        Haystack::Bytes,
    )?;
    let alphabet = Alphabet::new(&mut tree, false, budget)?;
    let nfa = Nfa::new(&tree);
    let subsets = nfa.subsets(&alphabet, budget)?;
    Ok((nfa, subsets, Dtran::new(&Followpos::new(&tree)?, &alphabet, Question::Whole, budget)?))
}

#[test]
fn the_nfa_and_its_subsets_are_the_textbooks() {
    let (nfa, subsets, _) = both_routes(&["(a|b)*abb"]).unwrap();
    let important: Vec<usize> =
        (0..nfa.states.len()).filter(|&at| nfa.states[at].is_important()).collect();
    assert_eq!((nfa.states.len(), important), (11, vec![2, 4, 7, 8, 9, 10]));
    let sets: Vec<Vec<u32>> =
        subsets.sets[1..].iter().map(|set| set.iter().map(|member| member.0.0).collect()).collect();
    let expected = [
        &[0, 1, 2, 4, 7][..],
        &[1, 2, 3, 4, 6, 7, 8],
        &[1, 2, 4, 5, 6, 7],
        &[1, 2, 4, 5, 6, 7, 9],
        &[1, 2, 4, 5, 6, 7, 10],
    ];
    assert_eq!(sets, expected);
    assert!(minimize(&subsets.dfa).merged_into.iter().map(|state| state.0).eq([0, 1, 2, 1, 3, 4]));
}

#[test]
fn subsets_and_minimal_states_have_the_known_counts() {
    for (pattern, expected) in [("((|a)*b)*", (3, 2)), ("(aa*|bb*)*", (3, 1))] {
        let dfa = both_routes(&[pattern]).unwrap().1.dfa;
        assert_eq!((dfa.state_count(), minimize(&dfa).dfa.state_count()), expected);
    }
}

proptest! {
    #![proptest_config(generate::config(500))]

    #[test]
    fn both_routes_reach_the_same_minimal_dfa(patterns in prop::collection::vec(generate::pattern(), 1..3)) {
        let routes = both_routes(&Vec::from_iter(patterns.iter().map(String::as_str)));
        let (_, subsets, dtran) = routes.map_err(|error| TestCaseError::reject(error.to_string()))?;
        prop_assert_eq!(minimize(&subsets.dfa).dfa, minimize(&dtran.dfa).dfa);
    }
}
