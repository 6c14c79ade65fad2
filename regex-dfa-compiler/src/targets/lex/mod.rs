//! `#[derive(Lex)]`: which rule matches the most of the input?
//!
//! One DFA runs all the rules, each with an end marker of its own. A rule with lookahead, `r₁/r₂`,
//! takes part as `r₁r₂`. Once it has won, a tagged DFA reads the match again to find where `r₁` can
//! end last.

mod blanks;
mod code;
mod keywords;
mod memo;
mod priority;
mod rules;

pub use code::{Ending, LexCode};
pub use keywords::Keywords;
pub use rules::{Order, Spec};

use regex_dfa_format::automata as layout;

use super::MemoKind;
use super::symbols::{Maps, Reads};
use crate::alphabet::{Alphabet, Unit};
use crate::dfa::dtran::{Dtran, Question};
use crate::dfa::tagged::{Prefer, Tagged};
use crate::diagnose::budget::Subject;
use crate::encode::compact::{CompactDfa, SCAN_WORK};
use crate::encode::scanner::Scanner;
use crate::encode::{Cost, Style, Table};
use crate::limits::Budget;
use crate::positions::followpos::{Edge, Followpos};
use crate::syntax::tree::Leaf;
use crate::syntax::{self, HEAD_GROUP, blame_states, rule_starts};
use crate::write;
use crate::{Error, Haystack, Optimize, Options, Target};

/// The slots of a rule with lookahead: those of the match, and those of `r₁` as group 1.
const SLOTS: usize = 4;

/// What the derive expands to.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// The tables.
    pub stored: Stored,
    /// What they take.
    pub cost: Cost,
    /// The states of the minimal DFA.
    pub states: usize,
    /// How many symbols or codes the DFA may be given.
    pub symbols: usize,
    /// What the lexer must remember.
    pub memo: MemoKind,
    /// The plan of the merging memo, if that smaller memo can take the place of `memo`. Only a compact DFA has one,
    /// and it serves only where the input is complete.
    pub merging_memo: Option<MemoKind>,
    /// The common paths as code, unless the table does it all.
    pub code: Option<LexCode>,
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
    let wants_code = options.goal() == Optimize::Speed;
    let is_hosted = options.target == Target::Hosted;
    let small_code = (wants_code && !is_hosted).then(|| lexer.code(false)).flatten();
    // Where flash is dear, a table that the code seldom asks may as well be small.
    let is_spare = |style| style == Style::Quickest && small_code.is_some();
    let mut compiled = subject.choose(
        |compiled: &Compiled| compiled.cost,
        |style| Ok(lexer.candidates(if is_spare(style) { Style::Balanced } else { style })),
    )?;
    compiled.code = small_code;
    if wants_code && is_hosted {
        let has_room = matches!(compiled.stored, Stored::General { .. });
        let fits = |code: &LexCode| {
            options.max_bytes.is_none_or(|most| compiled.cost.table + code.table_bytes() <= most)
        };
        compiled.code =
            lexer.code(has_room).filter(fits).or_else(|| has_room.then(|| lexer.code(false))?);
        compiled.cost.table += compiled.code.as_ref().map_or(0, LexCode::table_bytes);
    }
    Ok(compiled)
}

/// The automata of a lexer, ready to be laid out in any style.
#[derive(Debug)]
pub struct Lexer {
    haystack: Haystack,
    alphabet: Alphabet,
    dtran: Dtran,
    scanner: Scanner,
    /// The rules that give no token.
    skipped: Vec<usize>,
    /// For each rule, what finds the end of its token if it has trailing context.
    splitters: Vec<Option<Tagged>>,
    memo: MemoKind,
}

impl Lexer {
    /// Runs the construction, and checks the rules.
    pub fn new(spec: Spec, options: &Options) -> Result<Self, Error> {
        let Spec { patterns, haystack, .. } = spec;
        let blame = |error| blame_states(patterns, error);
        let budget = &mut Budget::new(options);
        let mut tree = spec.parse()?;
        let alphabet = &Alphabet::new(&mut tree, false, budget).map_err(blame)?;
        let followpos = &Followpos::tagged(&tree, &|group| (group == HEAD_GROUP).then_some(1))
            .map_err(blame)?;
        let is_head = tree.heads();

        let (mut splitters, mut faults) = (Vec::new(), Vec::new());
        for (index, root) in rule_starts(patterns).zip(roots(followpos)) {
            let has_lookahead = syntax::has_lookahead(patterns, index);
            if rules::may_be_empty(followpos, &root, has_lookahead.then_some(&is_head)) {
                faults.push(spec.empty_rule(splitters.len(), index));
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

        let mut dtran =
            Dtran::new(followpos, alphabet, Question::EveryEnd, budget).map_err(blame)?;
        let empty = faults.len();
        for loser in spec.rank(&mut dtran, alphabet).err().map_or(Vec::new(), Error::faults) {
            // One fault is enough for a rule.
            if faults[..empty].iter().all(|known: &Error| known.pattern != loser.pattern) {
                faults.push(loser);
            }
        }
        Error::unless_any(faults)?;
        let scanner = Scanner::new(&dtran);
        budget.check_minimal(scanner.dfa.state_count()).map_err(blame)?;
        let context_loops = splitters.iter().any(Option::is_some)
            && memo::context_loops(followpos, &is_head, &splitters);
        let memo = memo::needed(&scanner, alphabet, context_loops);
        let (alphabet, skipped) = (alphabet.clone(), spec.skipped.to_vec());
        Ok(Self { haystack, alphabet, dtran, scanner, skipped, splitters, memo })
    }

    /// The tables in `style`, in each layout that may be best.
    pub fn candidates(&self, style: Style) -> Vec<Compiled> {
        let maps = Maps::new(&self.alphabet, self.haystack == Haystack::Str, style);
        let may_merge = self.memo != MemoKind::None
            && (self.alphabet.unit == Unit::Byte || self.haystack == Haystack::Str);
        let merging_memo = |stored: &Stored| match stored {
            Stored::Compact { .. } if may_merge => memo::merging(&self.scanner, &self.alphabet),
            _ => None,
        };
        let compiled = |(stored, cost)| Compiled {
            memo: self.memo.clone(),
            merging_memo: merging_memo(&stored),
            symbols: match (&stored, &maps.codes) {
                (Stored::Compact { .. }, Some(codes)) => codes.count(),
                _ => self.alphabet.len(),
            },
            stored,
            cost,
            states: self.scanner.dfa.state_count(),
            code: None,
        };
        let mut both: Vec<_> = self.compact(&maps).map(compiled).into_iter().collect();
        both.push(compiled(self.general(&maps)));
        both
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
        let splitters: Vec<_> = self
            .splitters
            .iter()
            .map(|tagged| tagged.as_ref().map(written).unwrap_or_default())
            .collect();
        let mut lookahead = Table::named("tagged DFAs for lookahead", splitters.concat());
        lookahead.parts.retain(|part| part.1 > 0);
        let table = write::tokenizer(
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
