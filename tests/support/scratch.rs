//! Crates of generated code, built as a user's would be.

use std::path::Path;
use std::process::{Command, Output};

/// Runs Cargo with `arguments` on a crate in `directory` whose one file is `source`. It depends on `ours` of
/// this workspace's crates, and on `others` as Cargo.toml writes them. Crates side by side share their builds.
pub fn cargo(
    directory: &Path,
    (file, source): (&str, &str),
    (ours, others): (&[&str], &str),
    arguments: &[&str],
) -> Output {
    let (root, name) =
        (Path::new(env!("CARGO_MANIFEST_DIR")), directory.file_name().unwrap().to_str().unwrap());
    let mut manifest = format!(
        "[package]\nname = '{name}'\nedition = '2024'\n[workspace]\n[profile.dev]\ndebug = false\nincremental = false\n[dependencies]\n{others}\n"
    );
    for name in ours {
        manifest += &format!("{name}.path = '{}'\n", root.join(name).display());
    }
    std::fs::create_dir_all(directory.join("src")).unwrap();
    std::fs::write(directory.join("Cargo.toml"), manifest).unwrap();
    std::fs::copy(root.join("Cargo.lock"), directory.join("Cargo.lock")).unwrap();
    std::fs::write(directory.join("src").join(file), source).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["--quiet", "--offline"])
        .args(arguments)
        .env("CARGO_TARGET_DIR", directory.with_file_name("scratch"));
    cargo.current_dir(directory).output().unwrap()
}
