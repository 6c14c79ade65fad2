//! The Cargo project of the program for one engine, and what building and running it takes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

const SUBJECT: &str = include_str!("subject.rs");

#[derive(Clone, Copy)]
pub(crate) enum Engine {
    Ours,
    Regex,
}

/// The builds are in processor time, and leave out the dependencies.
pub(crate) struct Figures {
    /// `cargo check`, with nothing kept from an earlier one.
    pub(crate) check: Duration,
    /// An incremental dev build, after an edit that touches no pattern.
    pub(crate) edit: Duration,
    pub(crate) release: Duration,
    /// The size of the stripped release binary.
    pub(crate) bytes: u64,
    /// The time on the clock until each pattern has answered once.
    pub(crate) start: Duration,
}

pub(crate) struct Project {
    root: PathBuf,
}

impl Engine {
    /// The text of `rules.rs`: a `static` for each pattern, as a user of the engine would write it.
    fn rules(self, patterns: &[&str]) -> String {
        let header = match self {
            Self::Ours => {
                "use regex_dfa_runtime::{Regex, regex};
                 impl<const N: usize> crate::Rule for Regex<N> { crate::rule_methods!(self => self); }"
            }
            Self::Regex => {
                "use {regex::Regex, std::sync::LazyLock};
                 impl crate::Rule for LazyLock<Regex> { crate::rule_methods!(self => **self); }"
            }
        };
        let statics = patterns.iter().enumerate().map(|(number, pattern)| match self {
            Self::Ours => {
                let groups = regex::Regex::new(pattern).unwrap().captures_len() - 1;
                format!("static R{number}: Regex<{groups}> = regex!({pattern:?});\n")
            }
            Self::Regex => format!(
                "static R{number}: LazyLock<Regex> = LazyLock::new(|| Regex::new({pattern:?}).unwrap());\n"
            ),
        });
        let statics = String::from_iter(statics);
        let all = String::from_iter((0..patterns.len()).map(|number| format!("&R{number}, ")));
        format!("{header}\n{statics}pub(crate) static RULES: &[&dyn crate::Rule] = &[{all}];\n")
    }
}

impl Project {
    /// Writes the project under `folder`, and builds its dependencies in the versions that `benches` has.
    pub(crate) fn new(engine: Engine, patterns: &[&str], benches: &Path, folder: &Path) -> Self {
        let (name, dependency) = match engine {
            Engine::Ours => {
                let path = benches.join("../regex-dfa-runtime");
                ("ours", format!("regex-dfa-runtime.path = {path:?}"))
            }
            Engine::Regex => ("regex", r#"regex = "1""#.to_owned()),
        };
        let manifest = format!(
            "[workspace]\n\
             [package]\nname = \"subject\"\nedition = \"2024\"\n\
             [dependencies]\n{dependency}\n\
             [profile.release]\nstrip = true\n"
        );
        let project = Self { root: folder.join(name) };
        fs::create_dir_all(project.root.join("src")).unwrap();
        fs::copy(benches.join("Cargo.lock"), project.root.join("Cargo.lock")).unwrap();
        project.write("Cargo.toml", &manifest);

        eprintln!("building the dependencies of {name}");
        project.write("src/main.rs", "fn main() {}");
        for args in [&["check"][..], &["build"], &["build", "--release"]] {
            project.cargo(args);
        }
        project.write("src/rules.rs", &engine.rules(patterns));
        project
    }

    /// Builds the program each way, and runs it on the file `samples`. It also returns the program's answers.
    pub(crate) fn measure(&self, samples: &Path) -> (Figures, String) {
        self.write("src/main.rs", SUBJECT);
        self.cargo(&["clean", "--package", "subject"]);
        self.cargo(&["clean", "--package", "subject", "--release"]);
        let (check, release) = (self.cargo(&["check"]), self.cargo(&["build", "--release"]));

        let binary = self.root.join("target/release/subject");
        let bytes = fs::metadata(&binary).unwrap().len();
        let output = Command::new(binary).arg(samples).stderr(Stdio::inherit()).output().unwrap();
        assert!(output.status.success(), "the program in {} failed", self.root.display());
        let output = String::from_utf8(output.stdout).unwrap();
        let (nanoseconds, answers) = output.split_once('\n').unwrap();
        let start = Duration::from_nanos(nanoseconds.parse().unwrap());

        self.cargo(&["build"]);
        let edited = SUBJECT.replace("the file is text", "the file is UTF-8");
        assert_ne!(edited, SUBJECT);
        self.write("src/main.rs", &edited);
        let edit = self.cargo(&["build"]);
        (Figures { check, edit, release, bytes, start }, answers.to_owned())
    }

    fn write(&self, file: &str, text: &str) {
        fs::write(self.root.join(file), text).unwrap();
    }

    /// Runs Cargo in the project, and returns the processor time that it and its children took.
    fn cargo(&self, args: &[&str]) -> Duration {
        let before = time_of_children();
        let status = Command::new(env!("CARGO"))
            .args(args)
            .args(["--quiet", "--target-dir", "target"])
            .env_remove("CARGO_INCREMENTAL")
            .current_dir(&self.root)
            .status();
        assert!(status.unwrap().success(), "cargo {args:?} failed in {}", self.root.display());
        time_of_children() - before
    }
}

/// The user and system time of all child processes that have ended.
fn time_of_children() -> Duration {
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN).unwrap();
    let time = usage.user_time() + usage.system_time();
    Duration::from_micros(time.num_microseconds().unsigned_abs())
}
