//! Turns AVX-512 on where the compiler has its intrinsics.

use std::env;
use std::process::Command;

const FIRST_WITH_AVX512: u32 = 89;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(avx512)");
    let minor_version = || {
        let output = Command::new(env::var_os("RUSTC")?).arg("--version").output().ok()?;
        let version = String::from_utf8(output.stdout).ok()?;
        // A nightly build may be older than the release whose number it has.
        Some(
            version.split('.').nth(1)?.parse::<u32>().ok()?
                - u32::from(version.contains("nightly")),
        )
    };
    let is_refused = env::var_os("CARGO_CFG_REGEX_DFA_NO_AVX512").is_some();
    if !is_refused && minor_version() >= Some(FIRST_WITH_AVX512) {
        println!("cargo::rustc-cfg=avx512");
    }
}
