//! `dfa!`: does the whole input match?

mod choose;
mod compact;
mod encode;
mod short;
mod speculation;
mod streams;
mod strides;
mod tuning;

pub use choose::{Layout, Tuning};
pub use compact::{Compact, CompactPrefixes, Quick, Test};
use regex_dfa_format::automata as layout;
pub use regex_dfa_format::kernels::High;
use regex_dfa_format::kernels::Strides;
use regex_dfa_format::tables;
pub use regex_dfa_format::tables::{LongKernelKind, ShortKernelKind};
pub use streams::{Step, Streams, Tested};

use crate::alphabet::look::{ANY_KIND, Kind};
use crate::alphabet::{Alphabet, Unit};
use crate::dfa::Dfa;
use crate::dfa::dtran::{Dtran, Question};
use crate::dfa::minimize::minimize;
use crate::diagnose::budget::Subject;
use crate::encode::scanner::Scanner;
use crate::encode::{Cost, Style, Table};
use crate::limits::Budget;
use crate::positions::followpos::Followpos;
use crate::syntax::tree::Leaf;
use crate::syntax::{self, blame_states};
use crate::{Error, ErrorKind, Haystack, Options, Pattern, Role};

/// The minimal DFA of a pattern, ready to be laid out in any form.
#[derive(Debug)]
pub struct Whole {
    dfa: Dfa,
    alphabet: Alphabet,
    prefixes: Prefixes,
}

/// How `longest_prefix` can tell that a prefix matches.
#[derive(Debug)]
enum Prefixes {
    /// By an accepting state.
    Accepted,
    /// Only the whole input can, as in `a+$`.
    WholeOnly,
    /// It depends on what follows, as in `a+\b`, so a second DFA answers.
    Scanned(Scanner),
}

/// What `dfa!` expands to.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// What its DFA reads in one step.
    pub unit: Unit,
    /// Whether characters are spelled out as UTF-8 in the DFA, rather than decoded before it.
    pub spelled: bool,
    /// What `state_count` returns.
    pub states: usize,
    /// The static data.
    pub stored: Stored,
    /// What it takes.
    pub cost: Cost,
}

/// The tables of a `dfa!`.
#[derive(Clone, Debug)]
pub enum Stored {
    /// One table in the general layouts.
    General {
        /// The layout that was used.
        layout: Layout,
        /// The code of its `MatcherForm`.
        form: u8,
        /// The table.
        table: Table,
        /// That for two or four bytes to a step, which may be empty.
        strides: Table,
        /// The code for short inputs, if that is their kernel.
        streams: Option<Box<Streams>>,
        /// Whether it has kernels for short inputs alone, and leaves the rest to those that all patterns share.
        is_bounded: bool,
    },
    /// The layouts for small processors.
    Compact(Compact),
}

impl Compiled {
    /// The vector kernels that work beside the table.
    pub fn tuning(&self) -> Option<tables::Tuning<'_>> {
        let Stored::General { form, table, .. } = &self.stored else { return None };
        tables::Matcher::new(*form, &table.bytes).tuning
    }

    /// Whether it looks characters up in pages, which may be the shared ones.
    pub fn has_pages(&self) -> bool {
        let Stored::General { form, table, .. } = &self.stored else { return false };
        let unit = tables::Matcher::new(*form, &table.bytes).alphabet.unit;
        matches!(unit, layout::Unit::Char(chars) if !chars.pages.is_empty())
    }

    /// The table for several bytes to a step.
    pub fn strides(&self) -> Option<Strides<'_>> {
        let Stored::General { strides, .. } = &self.stored else { return None };
        Strides::new(&strides.bytes)
    }
}

/// Compiles a pattern as `dfa!` does.
pub fn compile(pattern: &Pattern, options: &Options) -> Result<Compiled, Error> {
    compile_narrowed(std::slice::from_ref(pattern), options)
}

/// The same for a pattern and then its `and`s and `not`s.
pub fn compile_narrowed(patterns: &[Pattern], options: &Options) -> Result<Compiled, Error> {
    let whole = Whole::narrowed(patterns, options)?;
    let subject = Subject { patterns, unit: whole.alphabet.unit, has_groups: false, options };
    let lean = |style| {
        (style == Style::Vectors && options.max_bytes.is_some()).then(|| whole.lean()).flatten()
    };
    subject.choose(
        |compiled: &Compiled| compiled.cost,
        |style| Ok(whole.candidates(style).into_iter().chain(lean(style)).collect()),
    )
}

impl Whole {
    /// Runs the construction.
    pub fn new(pattern: &Pattern, options: &Options) -> Result<Self, Error> {
        Self::narrowed(std::slice::from_ref(pattern), options)
    }

    /// The same for a pattern and then its `and`s and `not`s.
    pub fn narrowed(patterns: &[Pattern], options: &Options) -> Result<Self, Error> {
        let whole = Self::build(patterns, options)
            .map_err(|error| blame_states(patterns, syntax::as_conditions(patterns, error)))?;
        if patterns.len() == 1 || whole.state_count() > 0 {
            return Ok(whole);
        }
        // Each condition only takes inputs away, so the first that leaves none is found by bisection.
        let leaves_some = |&last: &usize| {
            !Self::build(&patterns[..=last], options).is_ok_and(|whole| whole.state_count() == 0)
        };
        let last = (0..patterns.len() - 1).collect::<Vec<_>>().partition_point(leaves_some);
        let (message, help) = match patterns[last].role {
            Role::And => (
                "nothing matches: no input fits this `and` and all before it",
                "it speaks of the whole input, so write `.*` around what may lie anywhere",
            ),
            Role::Not => (
                "nothing matches: this `not` rules out all that is left",
                "narrow it, or remove it",
            ),
            _ => (
                "nothing matches the pattern",
                "look for an empty class, or an anchor that cannot hold",
            ),
        };
        Err(patterns[last].blame(Error::new(ErrorKind::Rule, message, help)).in_pattern(last))
    }

    fn build(patterns: &[Pattern], options: &Options) -> Result<Self, Error> {
        let budget = &mut Budget::new(options);
        let mut tree = syntax::parse(patterns, Haystack::Bytes)?;
        let alphabet = Alphabet::new(&mut tree, false, budget)?;
        let followpos = Followpos::new(&tree)?;
        let dtran = Dtran::new(&followpos, &alphabet, Question::Whole, budget)?;
        let dfa = minimize(&dtran.dfa).dfa;
        budget.check_minimal(dfa.state_count())?;

        // Only conditions come after the end marker.
        let last = |state| {
            dtran.positions(state).rfind(|(position, _)| !followpos.conditions.has(*position))
        };
        let markers = dtran.dfa.states().filter_map(last);
        let ahead: Vec<_> = markers
            .filter(|(position, _)| matches!(followpos.leaves[position.index()], Leaf::End(_)))
            .map(|(_, ahead)| ahead)
            .collect();
        let prefixes = if ahead.iter().all(|&kinds| kinds == ANY_KIND) {
            Prefixes::Accepted
        } else if ahead.iter().all(|&kinds| kinds == Kind::Edge.bit()) {
            Prefixes::WholeOnly
        } else {
            let scanner =
                Scanner::new(&Dtran::new(&followpos, &alphabet, Question::EveryEnd, budget)?);
            // The two DFAs share the symbols, so these stay as they are.
            return Ok(Self { dfa, alphabet, prefixes: Prefixes::Scanned(scanner) });
        };
        let (dfa, alphabet) = match alphabet.unit {
            Unit::ByteInContext => (dfa, alphabet),
            _ => dfa.merge_symbols(&alphabet),
        };
        Ok(Self { dfa, alphabet, prefixes })
    }

    /// The states of the minimal DFA, the dead one not counted.
    pub fn state_count(&self) -> usize {
        self.dfa.state_count()
    }

    /// The symbols of the minimal DFA.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The minimal DFA.
    pub fn dfa(&self) -> &Dfa {
        &self.dfa
    }
}
