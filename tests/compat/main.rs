//! One program, compiled against `regex` and against `compat`, must print the same.

use pretty_assertions::assert_eq;

mod theirs {
    use regex::*;

    macro_rules! regex {
        ($pattern:literal) => {
            Regex::new($pattern).unwrap()
        };
    }
    macro_rules! bytes_regex {
        ($pattern:literal) => {
            bytes::Regex::new($pattern).unwrap()
        };
    }
    include!("program.rs");
}

mod ours {
    use regex_dfa_runtime::compat::bytes::regex as bytes_regex;
    use regex_dfa_runtime::compat::*;

    include!("program.rs");
}

#[test]
fn both_crates_print_the_same() {
    let printed = theirs::run();
    assert!(printed.lines().count() > 1000);
    assert_eq!(ours::run(), printed);
}

#[test]
#[should_panic = "needs a pattern with 1 groups in every match"]
fn extract_refuses_a_group_that_may_take_no_part() {
    let _ = regex_dfa_runtime::compat::regex!("(a)?").captures("a").unwrap().extract::<1>();
}
