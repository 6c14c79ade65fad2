//! The textbook's patterns, through the macro. The compiler's stages have their own tests beside them.

use regex_dfa_runtime::dfa;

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
