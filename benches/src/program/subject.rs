//! The program that is measured. It is built beside a `rules.rs`, which has the patterns for one engine.
//!
//! It takes a file of lines. It prints the nanoseconds until each pattern had answered once, and then every match.

mod rules;

use std::hint::black_box;
use std::ops::Range;
use std::time::Instant;

/// A pattern of either engine.
trait Rule: Sync {
    fn is_match(&self, line: &str) -> bool;
    fn matches(&self, line: &str) -> Vec<Range<usize>>;
    fn groups(&self, line: &str) -> Option<Vec<Option<Range<usize>>>>;
}

/// The methods of [`Rule`] for a type that has those of `regex::Regex`, which are called on `$regex`.
macro_rules! rule_methods {
    ($self:ident => $regex:expr) => {
        fn is_match(&$self, line: &str) -> bool {
            $regex.is_match(line)
        }

        fn matches(&$self, line: &str) -> Vec<std::ops::Range<usize>> {
            $regex.find_iter(line).map(|found| found.range()).collect()
        }

        fn groups(&$self, line: &str) -> Option<Vec<Option<std::ops::Range<usize>>>> {
            Some($regex.captures(line)?.iter().map(|group| Some(group?.range())).collect())
        }
    };
}
use rule_methods;

fn main() {
    let path = std::env::args().nth(1).expect("the argument is a file");
    let text = std::fs::read_to_string(path).expect("the file is text");
    let lines = Vec::from_iter(text.split('\n'));

    let start = Instant::now();
    for rule in rules::RULES {
        black_box(rule.groups(black_box(lines[0])));
    }
    println!("{}", start.elapsed().as_nanos());

    for (number, rule) in rules::RULES.iter().enumerate() {
        for (at, line) in lines.iter().enumerate() {
            let answers = (rule.is_match(line), rule.matches(line), rule.groups(line));
            if answers != (false, Vec::new(), None) {
                println!("{number} {at} {answers:?}");
            }
        }
    }
}
