//! Bounds the time that `regex-syntax` spends on classes.
//!
//! That crate folds case one code point at a time, and merges a class anew for each member. Either can
//! take minutes in an unoptimised macro, so the cost is estimated from the AST beforehand.

use regex_syntax::ast::{Ast, ClassSet, ClassSetItem};
use regex_syntax::hir::translate::Translator;

use crate::syntax::class::{Class, MAX_CHAR};
use crate::{Error, ErrorKind};

/// The work that the classes of one macro call may take, in units of one code point folded.
/// Unoptimised, that is about two seconds.
const ALLOWANCE: usize = 40_000_000;
/// The work of looking up and merging one range, in the units of [`ALLOWANCE`].
const RANGE: usize = 8;

/// What is left of the time that the classes of one macro call may take.
pub(super) struct Allowance(usize);

/// Upper bounds on the size of a set.
#[derive(Clone, Copy, Default)]
struct Size {
    members: usize,
    ranges: usize,
}

/// Adds up the cost of one class, by following what the translator will do.
struct Estimate<'a> {
    pattern: &'a str,
    /// Whether `(?i)` is on.
    folds: bool,
    cost: usize,
}

impl Allowance {
    pub(super) fn new() -> Self {
        Self(ALLOWANCE)
    }

    /// Takes `cost`, which [`estimate`] gave, or fails if too little is left.
    pub(super) fn charge(&mut self, cost: usize) -> Result<(), Error> {
        self.0 = self.0.checked_sub(cost).ok_or_else(|| {
            Error::new(
                ErrorKind::Positions,
                "the classes at the pattern's positions take too long to work out",
                "use fewer distinct Unicode classes, and keep wide ones such as `[\\s\\S]` out of `(?i)`",
            )
        })?;
        Ok(())
    }
}

/// What it costs to translate `leaf`, which is part of `pattern`.
pub(super) fn estimate(pattern: &str, leaf: &Ast, unicode: bool, folds: bool) -> usize {
    let mut estimate = Estimate { pattern, folds, cost: 0 };
    match leaf {
        Ast::ClassBracketed(class) if unicode => _ = estimate.folded(&class.kind),
        Ast::ClassUnicode(class) => _ = estimate.item(&ClassSetItem::Unicode((**class).clone())),
        _ => {}
    }
    estimate.cost
}

impl Estimate<'_> {
    fn fold(&mut self, size: Size) -> Size {
        if self.folds {
            self.cost += size.members;
        }
        size
    }

    fn folded(&mut self, set: &ClassSet) -> Size {
        let size = match set {
            ClassSet::Item(item) => self.item(item),
            ClassSet::BinaryOp(op) => {
                let sides = (self.folded(&op.lhs), self.folded(&op.rhs));
                self.merge(sides.0, sides.1)
            }
        };
        self.fold(size)
    }

    fn merge(&mut self, left: Size, right: Size) -> Size {
        let ranges = left.ranges + right.ranges;
        self.cost += ranges * if right.ranges > 1 { RANGE } else { 1 };
        Size { members: (left.members + right.members).min(MAX_CHAR as usize), ranges }
    }

    fn item(&mut self, item: &ClassSetItem) -> Size {
        let negate = |size: Size, negated| match negated {
            true => Size { members: MAX_CHAR as usize, ..size },
            false => size,
        };
        match item {
            _ if self.cost > ALLOWANCE => Size::default(),
            ClassSetItem::Empty(_) | ClassSetItem::Literal(_) => Size { members: 1, ranges: 1 },
            ClassSetItem::Range(range) => {
                Size { members: (range.start.c..=range.end.c).count(), ranges: 1 }
            }
            ClassSetItem::Ascii(class) => negate(Size { members: 128, ranges: 4 }, class.negated),
            ClassSetItem::Perl(class) => self.look_up(&Ast::class_perl(class.clone())),
            ClassSetItem::Unicode(class) => {
                let size = self.look_up(&Ast::class_unicode(class.clone()));
                // The property is folded before it is negated.
                let members = if class.is_negated() {
                    (MAX_CHAR as usize).saturating_sub(size.members)
                } else {
                    size.members
                };
                self.fold(Size { members, ..size });
                size
            }
            ClassSetItem::Bracketed(class) => negate(self.folded(&class.kind), class.negated),
            ClassSetItem::Union(union) => union.items.iter().fold(Size::default(), |all, item| {
                let next = self.item(item);
                self.merge(all, next)
            }),
        }
    }

    /// The size of a named class such as `\w` or `\p{Greek}`.
    fn look_up(&mut self, class: &Ast) -> Size {
        let Ok(hir) = Translator::new().translate(self.pattern, class) else {
            return Size::default();
        };
        let ranges = Class::from_hir(hir.kind()).ranges;
        // `\p{age=…}` is put together from some thirty tables.
        let span = class.span().start.offset..class.span().end.offset;
        let tables = if self.pattern[span].contains(['=', ':']) { 60 } else { 1 };
        self.cost += ranges.len() * RANGE * tables;
        let members = ranges.iter().map(|&(first, last)| (last - first + 1) as usize).sum();
        Size { members, ranges: ranges.len() }
    }
}
