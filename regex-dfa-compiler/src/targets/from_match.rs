//! `#[derive(FromMatch)]`: which pattern matches the whole input, and where are its groups?

use regex_syntax::hir::Look;

use crate::alphabet::Alphabet;
use crate::alphabet::look::Guard;
use crate::dfa::dtran::{Dtran, Question};
use crate::diagnose::shadowed::Rules;
use crate::encode::{Table, check_size};
use crate::limits::Budget;
use crate::positions::followpos::Followpos;
use crate::syntax::tree::Leaf;
use crate::syntax::{self, blame_states};
use crate::targets::captures::{Capturer, Program};
use crate::targets::search::without_engines;
use crate::{Error, Haystack, Options, Pattern};

/// What the derive expands to.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// The table of a `regex!` that has no engine for finding.
    pub searcher: Table,
    /// The engine for all the patterns, each of which numbers its groups from 1.
    pub capturer: Program,
    /// The most groups that a pattern has.
    pub groups: usize,
}

impl Compiled {
    fn table_bytes(&self) -> usize {
        self.searcher.bytes.len() + self.capturer.table.bytes.len()
    }
}

/// Compiles `patterns`, the first preferred. `names` are what a message calls them.
pub fn compile(
    patterns: &[Pattern],
    names: &[String],
    options: &Options,
) -> Result<Compiled, Error> {
    let blame = |error| blame_states(patterns, error);
    let budget = &mut Budget::new(options);
    let mut tree = syntax::parse(patterns, Haystack::Bytes)?;
    let alphabet = &Alphabet::new(&mut tree, false, budget).map_err(blame)?;
    let mut followpos = Followpos::tagged(&tree, Some).map_err(blame)?;
    let at_end = Guard::of(Look::End);
    for edge in followpos.follow.iter_mut().chain([&mut followpos.first]).flatten() {
        if let Leaf::End(_) = followpos.leaves[edge.to.index()] {
            edge.guard = edge.guard & at_end;
        }
    }
    if patterns.len() > 1 {
        let question = Question::Whole;
        let dtran = &Dtran::new(&followpos, alphabet, question, budget).map_err(blame)?;
        Rules { patterns, names, alphabet, dtran, question }.check(|rule, winner| {
            format!("move {} up, above {}", names[rule.index()], names[winner.index()])
        })?;
    }

    let mut groups = 0;
    for pattern in patterns {
        groups = groups.max(pattern.groups()?.len());
    }
    let build = |options: &Options| {
        let capturer = Capturer { followpos: &followpos, alphabet, groups };
        let capturer = match options.max_states {
            Some(_) => capturer.tagged(options, &mut Budget::new(options)),
            None => capturer.best(options),
        };
        Ok(Compiled { searcher: without_engines(alphabet, options), capturer: capturer?, groups })
    };
    let compiled = build(options).map_err(blame)?;
    let smallest = || Some(build(&options.for_size()).ok()?.table_bytes());
    check_size(compiled.table_bytes(), smallest, alphabet.unit, patterns, options)?;
    Ok(compiled)
}
