//! `#[derive(Lex)]`: which rule matches the most of the input?
//!
//! One DFA runs all the rules, each with an end marker of its own. A rule with lookahead, `r₁/r₂`,
//! takes part as `r₁r₂`. Once it has won, a tagged DFA reads the match again to find where `r₁` can
//! end last.

mod code;
mod memo;

pub use memo::Memo;

use regex_dfa_format::automata as layout;
use regex_dfa_format::tables::Tokenizer;

use super::code::Block;
use super::symbols::{Maps, Reads};
use crate::alphabet::look::Kind;
use crate::alphabet::{Alphabet, Unit};
use crate::dfa::dtran::{Dtran, Question};
use crate::dfa::tagged::{Prefer, Tagged};
use crate::diagnose::budget::Subject;
use crate::diagnose::shadowed::Rules;
use crate::encode::compact::{CompactDfa, SCAN_WORK};
use crate::encode::scanner::Scanner;
use crate::encode::{Cost, Style, Table};
use crate::limits::Budget;
use crate::positions::followpos::{Edge, Followpos};
use crate::syntax::tree::{Leaf, Rule};
use crate::syntax::{self, HEAD_GROUP, blame_states, rule_starts};
use crate::{Error, ErrorKind, Haystack, Optimize, Options, Pattern};

/// The slots of a rule with lookahead: those of the match, and those of `r₁` as group 1.
const SLOTS: usize = 4;

/// The rules of a lexer.
#[derive(Clone, Copy, Debug)]
pub struct Spec<'a> {
    /// The patterns in order, each perhaps followed by others in their [roles](crate::Role).
    pub patterns: &'a [Pattern],
    /// What a message calls each rule.
    pub names: &'a [String],
    /// How many of the first rules are skipped rather than reported.
    pub skips: usize,
    /// What the lexer reads.
    pub haystack: Haystack,
}

/// What the derive expands to.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// The tables.
    pub stored: Stored,
    /// What they take.
    pub cost: Cost,
    /// The states of the minimal DFA.
    pub states: usize,
    /// What the lexer must remember.
    pub memo: Memo,
    /// The common paths as code; empty if the table does it all.
    pub code: Vec<Block>,
}

/// The tables of a lexer.
#[derive(Clone, Debug)]
pub enum Stored {
    /// A [`Tokenizer`].
    General {
        /// The code of its DFA's form.
        form: u8,
        /// The table.
        table: Table,
        /// Whether some rule has trailing context.
        has_context: bool,
    },
    /// A compact DFA.
    Compact {
        /// Its characters' map, which is empty if it reads bytes.
        chars: Table,
        /// The DFA.
        dfa: CompactDfa,
    },
}

/// Compiles the rules as the derive does.
pub fn compile(spec: Spec, options: &Options) -> Result<Compiled, Error> {
    let lexer = Lexer::new(spec, options)?;
    let subject =
        Subject { patterns: spec.patterns, unit: lexer.alphabet.unit, has_groups: false, options };
    let mut compiled = subject.choose(
        |compiled: &Compiled| compiled.cost,
        |style| Ok(lexer.candidates(style, options)),
    )?;
    if options.goal() == Optimize::Speed {
        compiled.code = lexer.code();
    }
    Ok(compiled)
}

/// The automata of a lexer, ready to be laid out in any style.
#[derive(Debug)]
pub struct Lexer {
    haystack: Haystack,
    alphabet: Alphabet,
    scanner: Scanner,
    /// For each rule, what finds the end of its token if it has trailing context.
    splitters: Vec<Option<Tagged>>,
    memo: Memo,
}

impl Lexer {
    /// Runs the construction, and checks the rules.
    pub fn new(spec: Spec, options: &Options) -> Result<Self, Error> {
        let Spec { patterns, names, haystack, .. } = spec;
        let blame = |error| blame_states(patterns, error);
        let budget = &mut Budget::new(options);
        let mut tree = syntax::parse_lexer(patterns, haystack)?;
        let alphabet = &Alphabet::new(&mut tree, false, budget).map_err(blame)?;
        let followpos = &Followpos::tagged(&tree, &|group| (group == HEAD_GROUP).then_some(1))
            .map_err(blame)?;
        let is_head = tree.heads();

        let (mut splitters, mut faults) = (Vec::new(), Vec::new());
        for (index, root) in rule_starts(patterns).zip(roots(followpos)) {
            let has_lookahead = syntax::has_lookahead(patterns, index);
            let leaves = |edge: &Edge| {
                followpos.ends(edge)
                    || has_lookahead
                        && !is_head[edge.to.index()]
                        && !followpos.conditions.has(edge.to)
            };
            let is_empty_after = |behind| {
                followpos.narrowed(&[(None, &root)], behind)[0]
                    .iter()
                    .any(|edge| leaves(edge) && edge.guard.ahead(behind) != 0)
            };
            if root.iter().any(leaves)
                && (followpos.conditions.is_empty() || Kind::ALL.into_iter().any(is_empty_after))
            {
                let message = format!(
                    "{} matches the empty string, so the lexer would never advance",
                    names[splitters.len()]
                );
                let error = Error::new(
                    ErrorKind::Rule,
                    message,
                    "make it take at least one character, as with `+` in place of `*`",
                );
                faults.push(patterns[index].blame(error).in_pattern(index));
            }
            let splitter = || {
                Tagged::new(
                    followpos,
                    &root,
                    SLOTS,
                    alphabet,
                    Prefer::LongestHead(&is_head),
                    false,
                    budget,
                )
            };
            splitters.push(has_lookahead.then(splitter).transpose().map_err(blame)?);
        }

        let question = Question::EveryEnd;
        let dtran = &Dtran::new(followpos, alphabet, question, budget).map_err(blame)?;
        let shadowed = Rules { patterns, names, alphabet, dtran, question }.check(|rule, winner| {
        let (name, other) = (&names[rule.index()], &names[winner.index()]);
        match winner.index() < spec.skips {
            true => format!("narrow {other}, or remove {name}; skips come before all variants"),
            false => format!(
                "move {name} up, above {other}: of two matches of one length, the earlier rule wins"
            ),
        }
    });
        // One fault is enough for a rule.
        let is_new =
            |fault: &Error| faults.iter().all(|known: &Error| known.pattern != fault.pattern);
        let shadowed =
            Vec::from_iter(shadowed.err().into_iter().flat_map(Error::faults).filter(is_new));
        Error::unless_any([faults, shadowed].concat())?;
        let scanner = Scanner::new(dtran);
        budget.check_minimal(scanner.dfa.state_count()).map_err(blame)?;
        let context_loops = splitters.iter().any(Option::is_some)
            && memo::context_loops(followpos, &is_head, &splitters);
        let memo = Memo::new(&scanner, alphabet, context_loops);
        Ok(Self { haystack, alphabet: alphabet.clone(), scanner, splitters, memo })
    }

    /// The common paths as code, unless there would be too much of it.
    pub fn code(&self) -> Vec<Block> {
        let is_plain = |rule: Rule| self.splitters[rule.index()].is_none();
        code::blocks(&self.scanner, &self.alphabet, self.haystack, is_plain).unwrap_or_default()
    }

    /// The tables in `style`, in each layout that may be best.
    pub fn candidates(&self, style: Style, options: &Options) -> Vec<Compiled> {
        // Where flash is dear, a table that the code seldom asks may as well be small.
        let is_spare = style == Style::Quickest
            && options.goal() == Optimize::Speed
            && !self.code().is_empty();
        let maps = Maps::new(
            &self.alphabet,
            self.haystack == Haystack::Str,
            if is_spare { Style::Balanced } else { style },
        );
        let may_merge = self.memo != Memo::None
            && (self.alphabet.unit == Unit::Byte || self.haystack == Haystack::Str);
        let memo = |stored: &Stored| match stored {
            Stored::Compact { .. } if may_merge => {
                Memo::merging(&self.scanner, &self.alphabet).unwrap_or(self.memo)
            }
            _ => self.memo,
        };
        let compiled = |(stored, cost)| Compiled {
            memo: memo(&stored),
            stored,
            cost,
            states: self.scanner.dfa.state_count(),
            code: Vec::new(),
        };
        self.compact(&maps).into_iter().chain([self.general(&maps)]).map(compiled).collect()
    }

    fn has_context(&self) -> bool {
        self.splitters.iter().any(Option::is_some)
    }

    fn compact(&self, maps: &Maps) -> Option<(Stored, Cost)> {
        let dfa = maps.codes.as_ref().filter(|_| !self.has_context())?.write(
            "DFA",
            self.scanner.labelled(true),
            maps.style,
            SCAN_WORK,
        )?;
        let (symbols, cost) = maps.keep(Reads::CODES);
        let cost = cost + dfa.cost();
        Some((Stored::Compact { chars: symbols.chars, dfa }, cost))
    }

    fn general(&self, maps: &Maps) -> (Stored, Cost) {
        let dfa = Table::named(
            "DFA",
            self.scanner.write(&self.alphabet, Some(self.haystack), maps.style),
        );
        let written = |tagged: &Tagged| tagged.write(&self.alphabet, maps.style);
        let splitters = Vec::from_iter(
            self.splitters.iter().map(|tagged| tagged.as_ref().map(written).unwrap_or_default()),
        );
        let mut lookahead = Table::named("tagged DFAs for lookahead", splitters.concat());
        lookahead.parts.retain(|part| part.1 > 0);
        let table = Tokenizer::encode(
            layout::Alphabet::new(&maps.alphabet.bytes),
            dfa.scanner(),
            &splitters,
        );

        let rows = dfa.scanner().automaton.form;
        let words =
            self.splitters.iter().flatten().map(|tagged| tagged.registers).max().unwrap_or(0);
        let cost = Cost {
            table: table.len(),
            words,
            ..maps.keep(Reads::ALPHABET).1 + maps.general_cost(0, rows)
        };
        let table = Table::holding(&[&maps.alphabet, &dfa, &lookahead], table);
        (
            Stored::General { form: maps.form(Some(rows)), table, has_context: self.has_context() },
            cost,
        )
    }
}

/// firstpos of each rule, with that of its conditions.
fn roots(followpos: &Followpos) -> Vec<Vec<Edge>> {
    let leaves = (0..).zip(&followpos.leaves);
    let markers: Vec<u32> =
        leaves.filter(|(_, leaf)| matches!(leaf, Leaf::End(_))).map(|(at, _)| at).collect();
    let mut roots = vec![Vec::new(); markers.len()];
    for edge in &followpos.first {
        roots[followpos
            .conditions
            .rule_of(edge.to)
            .unwrap_or_else(|| markers.partition_point(|&marker| marker < edge.to.0))]
        .push(*edge);
    }
    roots
}
