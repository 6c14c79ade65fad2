//! `#[derive(FromMatch)]`: which pattern matches the whole input, and where are its groups?

use regex_dfa_format::tables;
use regex_dfa_format::wire::bytes;
use regex_syntax::hir::Look;

use super::Program;
use super::captures::{Capturer, Engine};
use crate::alphabet::Alphabet;
use crate::alphabet::look::Guard;
use crate::dfa::dtran::{Dtran, Question};
use crate::diagnose::shadowed::Rules;
use crate::diagnose::size::check_size;
use crate::encode::{self, Table};
use crate::limits::Budget;
use crate::positions::followpos::Followpos;
use crate::syntax::tree::Leaf;
use crate::syntax::{self, blame_states};
use crate::{Error, Haystack, Options, Pattern};

/// What the derive expands to.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// The engine for all the patterns, each of which numbers its groups from 1.
    pub program: Program<Engine>,
    /// The most groups that a pattern has.
    pub groups: usize,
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
        let program = match options.max_states {
            Some(_) => capturer.build(Engine::Tagged, options, &mut Budget::new(options)),
            None => capturer.best(options),
        }?;
        let alphabet = encode::alphabet::best(alphabet, options.goal());
        let layout = tables::Capturer::beside(&alphabet.bytes, &program.table.bytes);
        let table = Table::holding(&[&alphabet, &program.table], bytes(|out| layout.write(out)));
        Ok(Compiled { program: Program { table, ..program }, groups })
    };
    let compiled = build(options).map_err(blame)?;
    let smallest = || Some(build(&options.for_size()).ok()?.program.table.bytes.len());
    check_size(compiled.program.table.bytes.len(), smallest, alphabet.unit, patterns, options)?;
    Ok(compiled)
}
