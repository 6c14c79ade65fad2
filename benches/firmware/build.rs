//! Hands the memory map to the linker, and `CASE`, `ENGINE` and `COUNTING` to the source.

fn main() {
    println!("cargo:rustc-link-search={}/../../examples/firmware", env!("CARGO_MANIFEST_DIR"));
    println!("cargo:rustc-link-arg=-Tlink.x");
    for (name, default) in [("CASE", "abb"), ("ENGINE", "size"), ("COUNTING", "")] {
        println!("cargo:rerun-if-env-changed={name}");
        match (name.to_lowercase(), std::env::var(name).as_deref().unwrap_or(default)) {
            (_, "") => {}
            (key, "yes") => println!("cargo:rustc-cfg={key}"),
            (key, value) => println!("cargo:rustc-cfg={key}={value:?}"),
        }
    }
}
