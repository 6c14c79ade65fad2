//! The Unicode sets that all patterns share. `UNICODE=overwrite` writes them anew.

use std::fmt::Write;

use regex_dfa_format::automata::{PerlSet, PerlSets};
use regex_syntax::hir::{Class, HirKind};

#[test]
fn the_shared_sets_are_the_parsers() {
    let mut source = "// Data © Unicode, Inc., under the Unicode License.\n".to_owned();
    for (name, pattern) in ["DIGIT", "WORD", "SPACE"].into_iter().zip(PerlSets::NAMES) {
        let hir = regex_syntax::parse(pattern).unwrap();
        let HirKind::Class(Class::Unicode(class)) = hir.kind() else {
            panic!("{pattern} is no class")
        };
        let set = PerlSet::encode(&Vec::from_iter(
            class.iter().map(|range| (range.start().into(), range.end().into())),
        ));
        writeln!(source, "static {name}: [u16; {}] = [", set.len()).unwrap();
        for line in set.chunks(14) {
            writeln!(
                source,
                "   {}",
                String::from_iter(line.iter().map(|bound| format!(" {bound},")))
            )
            .unwrap();
        }
        source += "];\n";
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/regex-dfa-format/src/automata/perl.in");
    if std::env::var("UNICODE").is_ok_and(|value| value == "overwrite") {
        std::fs::write(path, &source).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap().lines().eq(source.lines()),
        "the sets are out of date"
    );
}
