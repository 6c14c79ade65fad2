//! `#[derive(Lex)]`: which rule matches the most of the input?
//!
//! One DFA runs all the rules, each with an end marker of its own. A rule with lookahead, `r₁/r₂`,
//! takes part as `r₁r₂`. Once it has won, a tagged DFA reads the match again to find where `r₁` can
//! end last.

pub mod code;

use regex_dfa_format::automata as layout;
use regex_dfa_format::tables::Tokenizer;

use crate::alphabet::Alphabet;
use crate::dfa::dtran::{Dtran, Question};
use crate::dfa::tagged::{Prefer, Tagged};
use crate::diagnose::shadowed::Rules;
use crate::diagnose::size::check_size;
use crate::encode::scanner::Scanner;
use crate::encode::{self, Table};
use crate::limits::Budget;
use crate::positions::followpos::{Edge, Followpos};
use crate::syntax::tree::{Leaf, Node, Rule, Tree};
use crate::syntax::{self, HEAD_GROUP, blame_states, rule_starts};
use crate::{Error, ErrorKind, Haystack, Optimize, Options, Pattern, Target};

/// The slots of a rule with lookahead: those of the match, and those of `r₁` as group 1.
const SLOTS: usize = 4;

/// The rules of a lexer.
#[derive(Clone, Copy, Debug)]
pub struct Spec<'a> {
    /// The patterns in order, each perhaps followed by a [lookahead](Pattern::into_lookahead).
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
    /// The [`Tokenizer`].
    pub table: Table,
    /// The words of stack that lookahead needs.
    pub words: usize,
    /// The states of the minimal DFA.
    pub states: usize,
    /// The common paths as code; empty if the table does it all.
    pub code: Vec<code::Block>,
}

/// Compiles the rules as the derive does.
pub fn compile(spec: Spec, options: &Options) -> Result<Compiled, Error> {
    let Spec { patterns, names, haystack, .. } = spec;
    let blame = |error| blame_states(patterns, error);
    let budget = &mut Budget::new(options);
    let mut tree = syntax::parse_lexer(patterns, haystack)?;
    let alphabet = &Alphabet::new(&mut tree, false, budget).map_err(blame)?;
    let followpos =
        &Followpos::tagged(&tree, |group| (group == HEAD_GROUP).then_some(1)).map_err(blame)?;
    let is_head = heads(&tree);

    let mut splitters = Vec::new();
    for (index, root) in rule_starts(patterns).zip(roots(followpos)) {
        let has_lookahead = patterns.get(index + 1).is_some_and(|next| next.is_lookahead);
        if root
            .iter()
            .any(|edge| followpos.ends(edge) || has_lookahead && !is_head[edge.to.index()])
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
            return Err(patterns[index].blame(error).in_pattern(index));
        }
        let splitter = || {
            Tagged::new(followpos, &root, SLOTS, alphabet, Prefer::LongestHead(&is_head), budget)
        };
        splitters.push(has_lookahead.then(splitter).transpose().map_err(blame)?);
    }

    let question = Question::EveryEnd;
    let dtran = &Dtran::new(followpos, alphabet, question, budget).map_err(blame)?;
    Rules { patterns, names, alphabet, dtran, question }.check(|rule, winner| {
        let (name, other) = (&names[rule.index()], &names[winner.index()]);
        match winner.index() < spec.skips {
            true => format!("narrow {other}, or remove {name}; skips come before all variants"),
            false => format!(
                "move {name} up, above {other}: of two matches of one length, the earlier rule wins"
            ),
        }
    })?;
    let scanner = Scanner::new(dtran);
    let states = scanner.dfa.state_count();
    budget.check_minimal(states).map_err(blame)?;

    let write = |options: &Options| {
        let symbols = encode::alphabet::best(alphabet, options.goal());
        let dfa = Table::named("DFA", scanner.write(alphabet, Some(haystack), options));
        let written = |tagged: &Tagged| tagged.write(alphabet, options);
        let splitters = Vec::from_iter(
            splitters.iter().map(|tagged| tagged.as_ref().map(written).unwrap_or_default()),
        );
        let mut lookahead = Table::named("tagged DFAs for lookahead", splitters.concat());
        lookahead.parts.retain(|part| part.1 > 0);
        let table = Tokenizer::encode(
            layout::Alphabet::read(&mut symbols.reader()),
            layout::Scanner::new(&dfa.bytes),
            &splitters,
        );
        Table::holding(&[&symbols, &dfa, &lookahead], table)
    };
    let is_plain = |rule: Rule| splitters[rule.index()].is_none();
    let code = (options.goal() == Optimize::Speed)
        .then(|| code::blocks(&scanner, alphabet, haystack, is_plain))
        .flatten();
    // Where flash is dear, a table that is seldom used may as well be small.
    let table = write(&if code.is_some() && options.target == Target::BareMetal {
        options.for_size()
    } else {
        *options
    });
    check_size(
        table.bytes.len(),
        || Some(write(&options.for_size()).bytes.len()),
        alphabet.unit,
        patterns,
        options,
    )?;
    let words = splitters.iter().flatten().map(|tagged| tagged.registers).max().unwrap_or(0);
    Ok(Compiled { table, words, states, code: code.unwrap_or_default() })
}

/// firstpos of each rule.
fn roots(followpos: &Followpos) -> Vec<Vec<Edge>> {
    let leaves = (0..).zip(&followpos.leaves);
    let markers: Vec<u32> =
        leaves.filter(|(_, leaf)| matches!(leaf, Leaf::End(_))).map(|(at, _)| at).collect();
    let mut roots = vec![Vec::new(); markers.len()];
    for edge in &followpos.first {
        roots[markers.partition_point(|&marker| marker < edge.to.0)].push(*edge);
    }
    roots
}

/// Whether each position lies in the `r₁` of some `r₁/r₂`.
fn heads(tree: &Tree) -> Vec<bool> {
    let (mut nodes, mut positions) =
        (vec![false; tree.nodes.len()], vec![false; tree.leaves.len()]);
    for (id, &node) in tree.nodes.iter().enumerate().rev() {
        let inside = nodes[id] || matches!(node, Node::Group(_, HEAD_GROUP));
        if let Node::Leaf(position) = node {
            positions[position.index()] = inside;
        }
        node.map_children(|child| {
            nodes[child.index()] = inside;
            child
        });
    }
    positions
}
