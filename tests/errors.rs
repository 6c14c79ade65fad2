//! Each compile error, word for word. `TRYBUILD=overwrite` rewrites the expected output.

#[test]
fn each_mistake_gets_one_clear_error() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
