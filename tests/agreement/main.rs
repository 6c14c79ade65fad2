//! Compiles generated patterns once each, and compares their answers on thousands of haystacks with the oracle's.
//!
//! The arguments are the number of patterns and the seed. It prints how many answers each engine gave.

mod compat;
mod haystacks;
mod lexer;
mod search;
mod whole;

use std::collections::{BTreeMap, HashSet};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use regex_dfa_compiler::Options;

/// How many patterns it takes by default, and how many haystacks each of those gets.
const SHORT_RUN: (u64, usize) = (400, 100);
/// The haystacks of each pattern where their number is given.
const HAYSTACKS: usize = 2000;

/// The kinds of case, each as often as it is listed.
const KINDS: [fn(&mut Case) -> Option<()>; 16] = [
    whole::plain,
    whole::plain,
    whole::plain,
    whole::plain,
    whole::plain,
    whole::plain,
    whole::narrowed,
    search::one,
    search::one,
    search::one,
    search::one,
    search::set,
    search::from_match,
    compat::check,
    lexer::check,
    lexer::check,
];

/// One pattern's run.
struct Case<'a> {
    rng: fastrand::Rng,
    runner: TestRunner,
    haystacks: usize,
    options: Options,
    /// The patterns that have been taken, so that none counts twice.
    seen: &'a Mutex<HashSet<String>>,
    /// What is being tried, for a failure to name.
    subject: String,
    answers: &'a mut BTreeMap<String, u64>,
}

impl Case<'_> {
    fn draw<S: Strategy>(&mut self, strategy: S) -> S::Value {
        strategy.new_tree(&mut self.runner).unwrap().current()
    }

    fn pick<T>(&mut self, mut choices: Vec<T>) -> Option<T> {
        Some(choices.swap_remove(self.rng.choice(0..choices.len())?))
    }

    /// Takes `subject` as this case's, unless it has been tried.
    fn claim(&mut self, subject: impl std::fmt::Debug) -> Option<()> {
        self.subject = format!("{subject:?}");
        self.seen.lock().unwrap().insert(self.subject.clone()).then_some(())
    }

    /// Counts so many `answers` for `engine`.
    fn count(&mut self, engine: &str, answers: usize) {
        match self.answers.get_mut(engine) {
            Some(count) => *count += answers as u64,
            None => _ = self.answers.insert(engine.to_owned(), answers as u64),
        }
    }

    /// Ends the run unless `found` is `expected`.
    fn compare<T: PartialEq + std::fmt::Debug>(
        &self,
        engine: &str,
        input: &[u8],
        found: T,
        expected: T,
    ) {
        if found != expected {
            eprintln!("{engine} is wrong for {} on b\"{}\"", self.subject, input.escape_ascii());
            eprintln!("  it gives {found:?}\n  the oracle gives {expected:?}");
            std::process::exit(1);
        }
    }
}

fn main() {
    let numbers =
        Vec::from_iter(std::env::args().filter_map(|argument| argument.parse::<u64>().ok()));
    let (patterns, haystacks) =
        numbers.first().map_or(SHORT_RUN, |&patterns| (patterns, HAYSTACKS));
    let (seed, next, seen) =
        (numbers.get(1).copied().unwrap_or(1), AtomicU64::new(0), Mutex::default());
    let work = || {
        let mut answers = BTreeMap::new();
        for number in std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&number| number < patterns)
        {
            let mut rng = fastrand::Rng::with_seed(seed << 32 | number);
            let source = TestRng::from_seed(RngAlgorithm::XorShift, &rng.u128(..).to_le_bytes());
            let runner = TestRunner::new_with_rng(Config::default(), source);
            let options = Options { max_states: Some(1000), ..Options::default() };
            let case = &mut Case {
                rng,
                runner,
                haystacks,
                options,
                seen: &seen,
                subject: String::new(),
                answers: &mut answers,
            };
            // One that the compiler refuses, or that has been tried, makes way for another.
            while KINDS[number as usize % KINDS.len()](case).is_none() {}
        }
        answers
    };
    let mut answers = BTreeMap::<_, u64>::new();
    std::thread::scope(|scope| {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        for thread in Vec::from_iter((0..threads).map(|_| scope.spawn(work))) {
            thread
                .join()
                .unwrap()
                .into_iter()
                .for_each(|(engine, count)| *answers.entry(engine).or_default() += count);
        }
    });
    answers.iter().for_each(|(engine, count)| println!("{count:>12}  {engine}"));
    println!(
        "{} answers for {patterns} patterns agree with the oracle",
        answers.values().sum::<u64>()
    );
    assert!(patterns < SHORT_RUN.0 || answers.len() >= 30, "too few engines were reached");
}
