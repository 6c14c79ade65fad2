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
pub enum RuleOrder<'a> {
    /// The earlier rule wins, as in Lex. The number counts the skips on the enum, which come before all variants.
    Written(usize),
    /// The rule with the higher priority wins, as in logos. A rule that is given none gets one from its pattern. As in
    /// logos, a rule that never wins is no error, and a lazy repetition is greedy.
    Priority(&'a [Option<usize>]),
}

/// The rules of a lexer.
#[derive(Clone, Copy, Debug)]
pub struct LexerSpec<'a> {
    /// Each rule's pattern, followed by its trailing context and its conditions, which [`Role`](crate::Role) marks.
    pub patterns: &'a [Pattern],
    /// What a message calls each rule.
    pub names: &'a [String],
    /// What the lexer reads.
    pub haystack: Haystack,
    /// How the rules rank.
    pub order: RuleOrder<'a>,
    /// The rules that give no token.
    pub skipped: &'a [usize],
}

impl<'a> LexerSpec<'a> {
    /// Rules that rank as they are written, and all give tokens.
    pub fn new(patterns: &'a [Pattern], names: &'a [String], haystack: Haystack) -> Self {
        Self { patterns, names, haystack, order: RuleOrder::Written(0), skipped: &[] }
    }

    /// The syntax tree of all the rules.
    pub(super) fn parse(&self) -> Result<Tree, Error> {
        match self.order {
            RuleOrder::Written(_) => syntax::parse_lexer(self.patterns, self.haystack),
            RuleOrder::Priority(_) => syntax::parse(self.patterns, self.haystack),
        }
    }

    /// Gives each state of `dtran` the label of the rule that wins there. Fails if a rule is shadowed, or under logos's
    /// order if two rules tie.
    pub(super) fn rank(&self, dtran: &mut Dtran, alphabet: &Alphabet) -> Result<(), Error> {
        let Self { patterns, names, .. } = *self;
        let question = Question::EveryEnd;
        match self.order {
            RuleOrder::Written(skips) => RuleDfa { patterns, names, alphabet, dtran, question }
                .check(|rule, winner| {
                    shadowing_help(
                        &names[rule.index()],
                        &names[winner.index()],
                        winner.index() < skips,
                    )
                }),
            RuleOrder::Priority(given) => {
                let own = |(given, pattern): (&Option<usize>, _)| {
                    given.unwrap_or_else(|| priority::of(pattern))
                };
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

/// The advice for the rule `name`, which never wins because `other` comes first.
fn shadowing_help(name: &str, other: &str, is_skip_on_enum: bool) -> String {
    if is_skip_on_enum {
        format!(
            "narrow {other}, or make it a variant below {name}, with `#[regex(\"…\", skip)]`; skips on the enum come first"
        )
    } else {
        format!(
            "move {name} up, above {other}: of two matches of one length, the earlier rule wins"
        )
    }
}

/// Whether the rule whose firstpos is `root` may give an empty token. If the rule has trailing context, `is_head`
/// marks the positions that come before the context.
pub(super) fn may_be_empty(followpos: &Followpos, root: &[Edge], is_head: Option<&[bool]>) -> bool {
    let ends_token = |edge: &Edge| {
        followpos.ends(edge)
            || is_head.is_some_and(|is_head| {
                !is_head[edge.to.index()] && !followpos.conditions.has(edge.to)
            })
    };
    let is_empty_after = |behind| {
        let edges = &followpos.narrowed(&[(None, root)], behind)[0];
        edges.iter().any(|edge| ends_token(edge) && edge.guard.ahead(behind) != 0)
    };
    root.iter().any(ends_token)
        && (followpos.conditions.is_empty() || Kind::ALL.into_iter().any(is_empty_after))
}
