//! The worked examples of the direct construction. Positions count from 1, with `#` last.

use pretty_assertions::assert_eq;
use regex_dfa_compiler::alphabet::Alphabet;
use regex_dfa_compiler::dfa::dtran::{Dtran, Question};
use regex_dfa_compiler::limits::Budget;
use regex_dfa_compiler::positions::followpos::Followpos;
use regex_dfa_compiler::{Haystack, Options, Pattern, syntax};
use regex_dfa_runtime::dfa;

fn construct(pattern: &str) -> (Followpos, Dtran) {
    let budget = &mut Budget::new(&Options::default());
    let mut tree = syntax::parse(&[Pattern::new(pattern)], Haystack::Bytes).unwrap();
    let alphabet = Alphabet::new(&mut tree, false, budget).unwrap();
    let followpos = Followpos::new(&tree).unwrap();
    let dtran = Dtran::new(&followpos, &alphabet, Question::Whole, budget).unwrap();
    (followpos, dtran)
}

#[track_caller]
fn assert_followpos(pattern: &str, expected: &[&[u32]]) {
    let sets = construct(pattern).0.follow.into_iter();
    let sets: Vec<Vec<u32>> = sets.map(|set| set.iter().map(|e| e.to.0 + 1).collect()).collect();
    assert_eq!(sets, expected);
}

#[test]
fn followpos_is_the_textbooks() {
    assert_followpos("(a|b)*abb", &[&[1, 2, 3], &[1, 2, 3], &[4], &[5], &[6], &[]]);
    assert_followpos("(a|b)*a", &[&[1, 2, 3], &[1, 2, 3], &[4], &[]]);
    assert_followpos("mm(m|n)*n", &[&[2], &[3, 4, 5], &[3, 4, 5], &[3, 4, 5], &[6], &[]]);
    let all = &[1, 2, 3, 4, 5, 6];
    assert_followpos("(a|b)*b*(a|b|)*", &[all, all, &[3, 4, 5, 6], &[4, 5, 6], &[4, 5, 6], &[]]);
}

#[test]
fn dtran_states_are_sets_of_positions() {
    let dtran = construct("(a|b)*abb").1;
    let positions = |state| dtran.positions(state).map(|(at, _)| at.0 + 1).collect::<Vec<_>>();
    let sets: Vec<_> = dtran.dfa.states().skip(1).map(positions).collect();
    assert_eq!(sets, [&[1, 2, 3][..], &[1, 2, 3, 4], &[1, 2, 3, 5], &[1, 2, 3, 6]]);
}

#[test]
fn minimal_dfas_have_the_known_sizes() {
    let dfas = [
        dfa!("(a|b)*abb"),
        dfa!("(a|b)*a"),
        dfa!("mm(m|n)*n"),
        dfa!("(a|b)*b*(a|b|)*"),
        dfa!("((|a)*b)*"),
        dfa!("(aa*|bb*)*"),
    ];
    assert_eq!(dfas.map(|dfa| dfa.state_count()), [4, 2, 4, 1, 2, 1]);
}
