//! Walks the AST of one pattern and adds its nodes to the tree.

use regex_dfa_format::automata::PerlSets;
use regex_syntax::ast::{self, Ast, Flag};
use regex_syntax::hir::{HirKind, translate::TranslatorBuilder};

use super::cache::{self, Atom, Translation};
use super::cost::{self, Allowance};
use super::loose::Loose;
use super::walk::counts;
use super::{Dialect, Haystack, IgnoreCase, Pattern, advice};
use crate::error::MAX_FAULTS;
use crate::limits::{MAX_LIST_BYTES, MAX_PATTERN_BYTES};
use crate::numbering::Numbering;
use crate::syntax::class::Class;
use crate::syntax::tree::{Leaf, Mark, Node, NodeId, Tree};
use crate::{Error, ErrorKind};

/// The flags in force. A flag lasts to the end of the group that sets it.
#[derive(Clone, Copy, Default)]
struct Flags {
    case_insensitive: bool,
    /// Whether ASCII letters also match their other case. Only [`IgnoreCase::Ascii`] sets it.
    folds_ascii: bool,
    multi_line: bool,
    dot_matches_new_line: bool,
    swap_greed: bool,
    unicode: bool,
    crlf: bool,
    ignore_whitespace: bool,
}

impl Flags {
    /// A bit for each flag.
    fn bits(self) -> u8 {
        self.case_insensitive as u8
            | (self.folds_ascii as u8) << 1
            | (self.multi_line as u8) << 2
            | (self.dot_matches_new_line as u8) << 3
            | (self.swap_greed as u8) << 4
            | (self.unicode as u8) << 5
            | (self.crlf as u8) << 6
            | (self.ignore_whitespace as u8) << 7
    }

    fn apply(&mut self, written: &ast::Flags) {
        for (flag, value) in [
            (Flag::CaseInsensitive, &mut self.case_insensitive),
            (Flag::MultiLine, &mut self.multi_line),
            (Flag::DotMatchesNewLine, &mut self.dot_matches_new_line),
            (Flag::SwapGreed, &mut self.swap_greed),
            (Flag::Unicode, &mut self.unicode),
            (Flag::CRLF, &mut self.crlf),
            (Flag::IgnoreWhitespace, &mut self.ignore_whitespace),
        ] {
            *value = written.flag_state(flag).unwrap_or(*value);
        }
    }
}

/// The meaning of a leaf of the AST: an assertion or a position.
#[derive(Clone, Copy)]
enum Meaning {
    Node(Node),
    Leaf(Leaf),
}

/// What the leaves of one tree mean. Translating a leaf is slow, and patterns repeat the same few.
pub(super) struct Meanings<'p> {
    allowance: Allowance,
    /// Numbers each leaf by its text and the bits of its flags.
    texts: Numbering<(&'p str, u8)>,
    /// The meaning of each of `texts`.
    by_text: Vec<Meaning>,
    /// The meaning of each ASCII literal under each setting of `u` and `i`. A long list of words
    /// has too many literals to hash.
    by_letter: Vec<Option<Meaning>>,
}

impl Meanings<'_> {
    pub(super) fn new() -> Self {
        Self {
            allowance: Allowance::new(),
            texts: Numbering::default(),
            by_text: Vec::new(),
            by_letter: vec![None; 4 * 0x80],
        }
    }
}

struct Lowering<'a, 'p> {
    pattern: &'p Pattern,
    dialect: Dialect,
    tree: &'a mut Tree,
    known: &'a mut Meanings<'p>,
    flags: Flags,
    /// Whether the walk is inside `{0}`, where a pattern is checked but its counts are not written
    /// out.
    is_dropped: bool,
    /// The faults after which the walk could go on.
    faults: Vec<Error>,
}

/// Adds the nodes of `pattern` to `tree`, and returns their root.
pub(super) fn lower<'p>(
    pattern: &'p Pattern,
    dialect: Dialect,
    tree: &mut Tree,
    known: &mut Meanings<'p>,
) -> Result<NodeId, Error> {
    pattern.check_length(if dialect.is_search { MAX_LIST_BYTES } else { MAX_PATTERN_BYTES })?;
    let flags = Flags {
        unicode: pattern.unicode,
        case_insensitive: pattern.ignore_case == Some(IgnoreCase::All),
        folds_ascii: pattern.ignore_case == Some(IgnoreCase::Ascii),
        ..Flags::default()
    };
    let mut lowering =
        Lowering { pattern, dialect, tree, known, flags, is_dropped: false, faults: Vec::new() };
    let root = lowering.add(pattern.ast()?);
    lowering.faults.extend(root.clone().err());
    Error::unless_any(lowering.faults).and(root)
}

impl Lowering<'_, '_> {
    /// Adds the subtree of `ast`. It recurses no deeper than the parser's nesting limit.
    fn add(&mut self, ast: &Ast) -> Result<NodeId, Error> {
        let added = match ast {
            Ast::Empty(_) => Ok(self.tree.push(Node::Empty)),
            Ast::Flags(set) => {
                self.flags.apply(&set.flags);
                Ok(self.tree.push(Node::Empty))
            }
            Ast::Concat(concat) => self.add_all(&concat.asts, Node::Cat),
            Ast::Alternation(alternation) => self.add_all(&alternation.asts, Node::Or),
            Ast::Group(group) => self.add_group(group),
            Ast::Repetition(repetition) => self.add_repetition(repetition),
            _ => self.add_leaf(ast).or_else(|error| {
                let error = self.pattern.blame_span(error, ast.span());
                self.note(error).map(|()| self.tree.push(Node::Empty))
            }),
        };
        added.map_err(|error| self.pattern.blame_span(error, ast.span()))
    }

    /// Keeps `fault` so that the walk can look for more, or fails with it if it is a limit.
    fn note(&mut self, fault: Error) -> Result<(), Error> {
        if fault.kind != ErrorKind::Syntax || self.faults.len() >= MAX_FAULTS {
            return Err(fault);
        }
        self.faults.push(fault);
        Ok(())
    }

    fn add_all(
        &mut self,
        parts: &[Ast],
        join: fn(NodeId, NodeId) -> Node,
    ) -> Result<NodeId, Error> {
        let mut all = None;
        for part in parts {
            let next = self.add(part)?;
            all = self.tree.extend(all, next, join);
        }
        self.tree.check_room(0, 0)?;
        Ok(all.unwrap_or_else(|| self.tree.push(Node::Empty)))
    }

    fn add_group(&mut self, group: &ast::Group) -> Result<NodeId, Error> {
        let outer = self.flags;
        if let Some(flags) = group.flags() {
            self.flags.apply(flags);
        }
        let child = self.add(&group.ast)?;
        self.flags = outer;
        Ok(group.capture_index().map_or(child, |number| self.tree.push(Node::Group(child, number))))
    }

    fn add_repetition(&mut self, repetition: &ast::Repetition) -> Result<NodeId, Error> {
        let mark = self.tree.mark();
        let ((min, max), is_dropped) = (counts(repetition), self.is_dropped);
        self.is_dropped |= max == Some(0);
        self.add(&repetition.ast)?;
        self.is_dropped = is_dropped;
        let greedy = repetition.greedy != self.flags.swap_greed;
        if !self.dialect.allows_lazy && !greedy && max != Some(min) {
            let error = Error::new(
                ErrorKind::Syntax,
                "a lexer takes the longest match, so a repetition cannot be lazy",
                r#"repeat only what cannot end the token, as in `"[^"]*"`, or rule out what goes on, as in `r"/\*.*\*/", not = r"/\*.*\*/.+"`"#,
            );
            self.note(self.pattern.blame_span(error, &repetition.op.span))?;
        }
        // In a loop, a lazy count ranks its rounds otherwise than a lazy `*` does.
        let is_loose = self.dialect.is_search && greedy && self.note_if_loose(mark, (min, max));
        let max = if is_loose && self.dialect.drops_loose_bounds { None } else { max };
        let repeated =
            self.tree.repeat(mark, if is_dropped { (1, Some(1)) } else { (min, max) }, greedy);
        repeated.map_err(|error| self.pattern.blame_span(error, &repetition.op.span))
    }

    /// Adds the count on the subtree at `mark` to the tree's [`Loose`] ones, if it can be one.
    fn note_if_loose(&mut self, mark: Mark, rounds: (usize, Option<usize>)) -> bool {
        let loose =
            Loose::with_count(self.tree.loose.as_ref(), rounds, self.tree.classes_from(mark));
        let is_loose = loose.is_some() && !self.tree.may_be_empty(mark, true);
        if is_loose {
            self.tree.loose = loose;
        }
        is_loose
    }

    fn add_leaf(&mut self, ast: &Ast) -> Result<NodeId, Error> {
        let letter = match ast {
            Ast::Literal(literal) if literal.c.is_ascii() && !self.flags.folds_ascii => Some(
                4 * literal.c as usize
                    + 2 * self.flags.unicode as usize
                    + self.flags.case_insensitive as usize,
            ),
            _ => None,
        };
        let meaning = match letter.and_then(|letter| self.known.by_letter[letter]) {
            Some(meaning) => meaning,
            None => self.meaning(ast)?,
        };
        if let Some(letter) = letter {
            self.known.by_letter[letter] = Some(meaning);
        }
        Ok(match meaning {
            Meaning::Node(node) => self.tree.push(node),
            Meaning::Leaf(leaf) => self.tree.push_leaf(leaf),
        })
    }

    fn meaning(&mut self, ast: &Ast) -> Result<Meaning, Error> {
        let span = ast.span().start.offset..ast.span().end.offset;
        if self.flags.unicode && self.pattern.raw_bytes.iter().any(|at| span.contains(at)) {
            return Err(Error::new(
                ErrorKind::Syntax,
                "a byte above 0x7F is ambiguous where `(?u)` turns Unicode on",
                r"write the character as `\\u{…}`, or move the byte out of `(?u)`",
            ));
        }
        let key = (&self.pattern.text[span], self.flags.bits());
        if let Some(number) = self.known.texts.find(&key) {
            return Ok(self.known.by_text[number]);
        }
        let meaning = match self.atom(key.0, ast)? {
            Atom::Look(look) => Meaning::Node(Node::Look(look)),
            Atom::Class(class) => Meaning::Leaf(Leaf::Class(self.tree.intern(class))),
        };
        self.known.texts.number(&key);
        self.known.by_text.push(meaning);
        Ok(meaning)
    }

    /// What the leaf `ast`, written as `text`, matches. Its cost is charged even if the cache has
    /// it, so that earlier patterns do not decide whether this one compiles.
    fn atom(&mut self, text: &str, ast: &Ast) -> Result<Atom, Error> {
        let flags = self.flags;
        self.tree.perl.0 |= match ast {
            Ast::ClassPerl(class) if flags.unicode => perl_set(class).0,
            Ast::ClassBracketed(class) if flags.unicode => perl_sets(&class.kind).0,
            _ => 0,
        };
        let key = cache::Key::new(text, flags.bits(), self.dialect.haystack);
        if let Some(Translation { atom, cost }) = cache::get(&key) {
            self.known.allowance.charge(cost)?;
            return Ok(atom);
        }
        let cost = cost::estimate(self.pattern.text(), ast, flags.unicode, flags.case_insensitive);
        self.known.allowance.charge(cost)?;
        let atom = self.translate(ast)?;
        cache::insert(&key, Translation { atom: atom.clone(), cost });
        Ok(atom)
    }

    fn translate(&self, ast: &Ast) -> Result<Atom, Error> {
        let flags = self.flags;
        let hir = TranslatorBuilder::new()
            .utf8(self.dialect.haystack == Haystack::Str)
            .case_insensitive(flags.case_insensitive)
            .multi_line(flags.multi_line)
            .dot_matches_new_line(flags.dot_matches_new_line)
            .unicode(flags.unicode)
            .crlf(flags.crlf)
            .build()
            .translate(self.pattern.text(), ast)
            .map_err(|error| {
                self.pattern.blame_span(advice::for_translator(&error), error.span())
            })?;
        Ok(match hir.kind() {
            HirKind::Look(look) => Atom::Look(*look),
            one => {
                let class = Class::from_hir(one);
                Atom::Class(if flags.folds_ascii { class.in_both_ascii_cases() } else { class })
            }
        })
    }
}

fn perl_set(class: &ast::ClassPerl) -> PerlSets {
    match class.kind {
        ast::ClassPerlKind::Digit => PerlSets::DIGIT,
        ast::ClassPerlKind::Word => PerlSets::WORD,
        ast::ClassPerlKind::Space => PerlSets::SPACE,
    }
}

/// Which of `\d`, `\w` and `\s` are written anywhere in `set`.
fn perl_sets(set: &ast::ClassSet) -> PerlSets {
    fn of_item(item: &ast::ClassSetItem) -> u8 {
        match item {
            ast::ClassSetItem::Perl(class) => perl_set(class).0,
            ast::ClassSetItem::Bracketed(class) => perl_sets(&class.kind).0,
            ast::ClassSetItem::Union(union) => {
                union.items.iter().fold(0, |all, item| all | of_item(item))
            }
            _ => 0,
        }
    }
    PerlSets(match set {
        ast::ClassSet::Item(item) => of_item(item),
        ast::ClassSet::BinaryOp(op) => perl_sets(&op.lhs).0 | perl_sets(&op.rhs).0,
    })
}
