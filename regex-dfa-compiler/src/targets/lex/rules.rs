//! The rules of a lexer: how they rank, and what is wrong with them.

use super::priority;
use crate::alphabet::Alphabet;
use crate::alphabet::look::Kind;
use crate::dfa::dtran::{Dtran, Question};
use crate::diagnose::shadowed::RuleDfa;
use crate::positions::followpos::{Edge, Followpos};
use crate::syntax::tree::Tree;
use crate::{Error, ErrorKind, Haystack, Pattern, syntax};

/// Which of two matches of one length wins.
#[derive(Clone, Copy, Debug)]
pub enum Order<'a> {
    /// That of the earlier rule, as in Lex. So many of the first rules were not written among the others.
    Written(usize),
    /// That of the higher priority, as in logos. A rule that is given none gets it from its pattern. A rule
    /// may then never win, and a lazy repetition is greedy.
    Priority(&'a [Option<usize>]),
}

/// The rules of a lexer.
#[derive(Clone, Copy, Debug)]
pub struct Spec<'a> {
    /// The patterns in order, each perhaps followed by others in their [roles](crate::Role).
    pub patterns: &'a [Pattern],
    /// What a message calls each rule.
    pub names: &'a [String],
    /// What the lexer reads.
    pub haystack: Haystack,
    /// How the rules rank.
    pub order: Order<'a>,
    /// The rules that give no token.
    pub skipped: &'a [usize],
}

impl<'a> Spec<'a> {
    /// Rules that rank as they are written, and all give tokens.
    pub fn new(patterns: &'a [Pattern], names: &'a [String], haystack: Haystack) -> Self {
        Self { patterns, names, haystack, order: Order::Written(0), skipped: &[] }
    }

    /// The syntax tree of all the rules.
    pub(super) fn parse(&self) -> Result<Tree, Error> {
        match self.order {
            Order::Written(_) => syntax::parse_lexer(self.patterns, self.haystack),
            Order::Priority(_) => syntax::parse(self.patterns, self.haystack),
        }
    }

    /// Gives each state of `dtran` the label of the rule that wins there.
    pub(super) fn rank(&self, dtran: &mut Dtran, alphabet: &Alphabet) -> Result<(), Error> {
        let Self { patterns, names, .. } = *self;
        let question = Question::EveryEnd;
        match self.order {
            Order::Written(hoisted) => RuleDfa { patterns, names, alphabet, dtran, question }.check(|rule, winner| {
                let (name, other) = (&names[rule.index()], &names[winner.index()]);
                if winner.index() < hoisted {
                    format!("narrow {other}, or make it a variant below {name}, with `#[regex(\"…\", skip)]`; skips on the enum come first")
                } else {
                    format!("move {name} up, above {other}: of two matches of one length, the earlier rule wins")
                }
            }),
            Order::Priority(given) => {
                let own = |(given, pattern): (&Option<usize>, _)| given.unwrap_or_else(|| priority::of(pattern));
                let priorities: Vec<_> = given.iter().zip(patterns).map(own).collect();
                dtran.prefer(&priorities);
                RuleDfa { patterns, names, alphabet, dtran, question }.check_ties(&priorities)
            }
        }
    }

    /// The error for a `rule` that [`may_be_empty`], and whose first pattern is at `index`.
    pub(super) fn empty_rule(&self, rule: usize, index: usize) -> Error {
        let error = Error::new(
            ErrorKind::Rule,
            format!(
                "{} matches the empty string, so the lexer would never advance",
                self.names[rule]
            ),
            "make it take at least one character, as with `+` in place of `*`",
        );
        self.patterns[index].blame(error).in_pattern(index)
    }
}

/// Whether the rule whose firstpos is `root` may give an empty token. If it has lookahead, `is_head` tells
/// the positions before that.
pub(super) fn may_be_empty(followpos: &Followpos, root: &[Edge], is_head: Option<&[bool]>) -> bool {
    let leaves = |edge: &Edge| {
        followpos.ends(edge)
            || is_head.is_some_and(|is_head| {
                !is_head[edge.to.index()] && !followpos.conditions.has(edge.to)
            })
    };
    let is_empty_after = |behind| {
        let edges = &followpos.narrowed(&[(None, root)], behind)[0];
        edges.iter().any(|edge| leaves(edge) && edge.guard.ahead(behind) != 0)
    };
    root.iter().any(leaves)
        && (followpos.conditions.is_empty() || Kind::ALL.into_iter().any(is_empty_after))
}
