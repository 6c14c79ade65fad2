//! In each crate, a module imports only from those before it.

use std::fs;
use std::path::{Path, PathBuf};

use regex_dfa_runtime::regex;

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// `order` names each file or folder of the crate's `src`.
fn assert_order(name: &str, order: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(name).join("src");
    let rank = |module: &str| order.split(' ').position(|known| known == module);
    for file in sources(&root) {
        let top = file.strip_prefix(&root).unwrap().iter().next().unwrap().to_str().unwrap();
        let own = rank(top.trim_end_matches(".rs"))
            .unwrap_or_else(|| panic!("{top} has no place in {name}"));
        for line in fs::read_to_string(&file).unwrap().lines().filter(|line| !line.contains("//")) {
            for path in regex!(r"(?:^|[^$a-z_])crate::([a-z_]+)").captures_iter(line) {
                assert!(rank(&path[1]) <= Some(own), "{} imports {}", file.display(), &path[1]);
            }
        }
    }
}

#[test]
fn imports_run_one_way() {
    assert_order("regex-dfa-format", "macros wire kernels automata tables lib");
    assert_order(
        "regex-dfa-compiler",
        "numbering error options limits graph syntax alphabet positions dfa write encode diagnose targets lib",
    );
    assert_order("regex-dfa-kernels", "macros steps simd kernel engine lib");
    assert_order(
        "regex-dfa-runtime",
        "target haystack convert stream dfa regex set bytes compat from_match lex macros lib",
    );
    assert_order(
        "regex-dfa-expand",
        "faults tokens item literal args emit code capture searcher rules field derive dfa regex regex_set from_match lex logos lib",
    );
}
