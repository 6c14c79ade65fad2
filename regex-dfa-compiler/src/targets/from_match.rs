//! `#[derive(FromMatch)]`: which pattern matches the whole input, and where are its groups?

use regex_syntax::hir::Look;

use super::Symbols;
use super::captures::{Capturer, Capturers};
use super::search::{HostedSearch, for_whole_input};
use super::symbols::Maps;
use crate::alphabet::Alphabet;
use crate::alphabet::look::Guard;
use crate::dfa::dtran::{Dtran, Question};
use crate::diagnose::budget::Chooser;
use crate::diagnose::shadowed::RuleDfa;
use crate::encode::{Cost, Style};
use crate::limits::Budget;
use crate::positions::followpos::Followpos;
use crate::syntax::tree::Leaf;
use crate::syntax::{self, blame_states};
use crate::{Error, Haystack, Options, Pattern};

/// What the derive expands to.
#[derive(Clone, Debug)]
pub struct FromMatchTables {
    /// The engine for all the patterns, each of which numbers its groups from 1.
    pub engine: FromMatchEngine,
    /// The most groups that a pattern has.
    pub groups: usize,
    /// The flash, work and stack that it takes.
    pub cost: Cost,
}

/// What finds the variant and its groups.
#[derive(Clone, Debug)]
pub enum FromMatchEngine {
    /// One table for the kernels that all patterns share.
    Hosted(Box<HostedSearch>),
    /// An engine for a small processor, and the maps to symbols that it reads.
    Small(Box<Capturer>, Symbols),
}

/// Compiles `patterns`, of which the first that matches wins. `names` are what an error calls them.
pub fn compile(
    patterns: &[Pattern],
    names: &[String],
    options: &Options,
) -> Result<FromMatchTables, Error> {
    let blame = |error| blame_states(patterns, error);
    let budget = &mut Budget::new(options);
    let mut tree = syntax::parse(patterns, Haystack::Bytes)?;
    let alphabet = &Alphabet::new(&mut tree, false, budget).map_err(blame)?;
    let mut followpos = Followpos::tagged(&tree, &Some).map_err(blame)?;
    // A match counts only at the end of the input.
    let at_end = Guard::of(Look::End);
    for edge in followpos.follow.iter_mut().chain([&mut followpos.first]).flatten() {
        if let Leaf::End(_) = followpos.leaves[edge.to.index()] {
            edge.guard = edge.guard & at_end;
        }
    }
    if patterns.len() > 1 {
        let question = Question::Whole;
        let dtran = &Dtran::new(&followpos, alphabet, question, budget).map_err(blame)?;
        RuleDfa { patterns, names, alphabet, dtran, question }.check(|rule, winner| {
            format!("move {} up, above {}", names[rule.index()], names[winner.index()])
        })?;
    }

    let mut groups = 0;
    for pattern in patterns {
        groups = groups.max(pattern.groups()?.len());
    }
    let capturers =
        Capturers::new(&followpos, alphabet, groups, options, options.max_states.is_some());
    Chooser { patterns, unit: alphabet.unit, has_groups: true, options }.choose(
        |compiled: &FromMatchTables| compiled.cost,
        |style| {
            if style == Style::Vectors {
                let written = patterns.iter().map(|pattern| pattern.text().len()).sum();
                let search = for_whole_input((&followpos, alphabet), groups, written, options)?;
                return Ok(vec![FromMatchTables {
                    cost: search.cost,
                    engine: FromMatchEngine::Hosted(Box::new(search)),
                    groups,
                }]);
            }
            let maps = Maps::new(alphabet, false, style);
            let compiled = capturers.candidates(&maps, false)?.into_iter().map(|capturer| {
                let (symbols, cost) = maps.keep(capturer.reads());
                FromMatchTables {
                    cost: cost + capturer.cost,
                    engine: FromMatchEngine::Small(Box::new(capturer), symbols),
                    groups,
                }
            });
            Ok(compiled.collect())
        },
    )
}
