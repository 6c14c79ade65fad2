//! Symbol classes: the coarsest split of the input that the pattern can tell apart.
//!
//! A *unit* is what an automaton reads in one step, a byte or a character. A *symbol* is a class of
//! units, and a column of the transition table. `[a-z]+x` has three symbols: `x`, the other
//! lower-case letters, and everything else. A Unicode class is a few symbols however many
//! characters it has, so `\w{3,32}` stays at 33 states.

pub mod look;
mod pieces;
pub(crate) mod utf8;

use regex_dfa_format::automata::PerlSets;
pub use regex_dfa_format::automata::UnitKind as Unit;
use regex_syntax::hir::LookSet;

use crate::Error;
use crate::alphabet::look::Kind;
use crate::alphabet::pieces::Pieces;
use crate::limits::Budget;
use crate::syntax::class::{Class, MAX_CHAR};
use crate::syntax::tree::Tree;

/// The most symbols that characters may form. Each must fit a byte, with room left for the symbols
/// of invalid UTF-8.
const MAX_CHAR_SYMBOLS: usize = 250;
/// The kinds that a byte above 0x7F may be part of, in the order of the format's `WideKind`.
pub(crate) const WIDE_KINDS: [Kind; 3] = [Kind::Invalid, Kind::Word, Kind::Other];

index_type! {
    /// A column of a transition table.
    Symbol
}

/// How assertions see a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sides {
    /// The kind of the symbol while it lies ahead.
    pub ahead: Kind,
    /// The kind of the symbol once it lies behind. It differs only for bytes that are no whole
    /// character.
    pub behind: Kind,
}

/// The symbols of a pattern.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// Whether a symbol stands for bytes or for characters.
    pub unit: Unit,
    /// The first unit of each run of units with one symbol, from 0 upwards.
    pub runs: Vec<(u32, Symbol)>,
    /// The kinds of each symbol.
    pub sides: Vec<Sides>,
    /// The symbols that make up each class of the tree.
    pub members: Vec<Vec<Symbol>>,
    /// For [`Unit::Char`], the symbols of a byte that is part of no character. With a Unicode `\b`
    /// there is one for each of [`WIDE_KINDS`] behind, because `regex` sees a character through the
    /// stray continuation bytes that trail it. Otherwise there is one.
    pub(crate) invalid: Vec<Symbol>,
    /// The shared Unicode sets that the pattern asks for.
    pub(crate) perl: PerlSets,
}

impl Alphabet {
    /// Finds the symbols of `tree`. They are classes of bytes if `need_bytes` asks for that, if the
    /// pattern mixes raw bytes with characters, or if characters would form too many. The
    /// characters in `tree` are then first spelled out as UTF-8.
    pub fn new(tree: &mut Tree, need_bytes: bool, budget: &mut Budget) -> Result<Self, Error> {
        let looks = tree.looks();
        let wide = tree.classes.iter().any(Class::is_wide);
        let for_boundaries =
            if looks.contains_word_unicode() { PerlSets::WORD } else { PerlSets(0) };
        let raw = tree.classes.iter().any(|class| class.raw);
        if (wide || looks.contains_word_unicode()) && !raw && !need_bytes {
            let mut chars = Self::split(Unit::Char, &tree.classes, looks, budget)?;
            if chars.len() <= MAX_CHAR_SYMBOLS {
                chars.add_invalid(looks);
                return Ok(Self { perl: PerlSets(tree.perl.0 | for_boundaries.0), ..chars });
            }
        }
        if wide {
            *tree = utf8::spell_tree(tree, budget)?;
        }
        let unit = if looks.contains_word_unicode() { Unit::ByteInContext } else { Unit::Byte };
        let mut bytes = Self::split(unit, &tree.classes, looks, budget)?;
        if unit == Unit::ByteInContext {
            bytes.add_contexts();
        }
        Ok(Self { perl: for_boundaries, ..bytes })
    }

    /// The number of symbols.
    #[expect(clippy::len_without_is_empty, reason = "there is always a symbol")]
    pub fn len(&self) -> usize {
        self.sides.len()
    }

    /// The symbol of a byte or character.
    pub fn symbol(&self, unit: u32) -> Symbol {
        self.runs[self.runs.partition_point(|&(first, _)| first <= unit) - 1].1
    }

    /// The first unit, the last unit and the symbol of each run.
    pub fn ranges(&self) -> impl Iterator<Item = (u32, u32, Symbol)> {
        (0..self.runs.len()).map(|run| {
            let last = self.runs.get(run + 1).map_or(last_unit(self.unit), |next| next.0 - 1);
            (self.runs[run].0, last, self.runs[run].1)
        })
    }

    /// The symbol of each byte that is a unit by itself: 128 of them if units are characters, and
    /// otherwise 256.
    pub(crate) fn byte_symbols(&self) -> Vec<Symbol> {
        let count = if self.unit == Unit::Char { 0x80 } else { 0x100 };
        let mut symbols = Vec::new();
        for (_, last, symbol) in self.ranges().take_while(|range| range.0 < count) {
            symbols.resize(count.min(last + 1) as usize, symbol);
        }
        symbols
    }

    /// The kinds of each symbol as numbers: once behind, and while ahead.
    pub(crate) fn kinds(&self) -> Vec<(u8, u8)> {
        self.sides.iter().map(|sides| (sides.behind as u8, sides.ahead as u8)).collect()
    }

    /// The distinct symbols of the units above ASCII.
    pub(crate) fn wide_symbols(&self) -> Vec<Symbol> {
        let from = self.runs.partition_point(|run| run.0 <= 0x80) - 1;
        let is_wide = &mut vec![false; self.len()][..];
        let mut runs = &self.runs[from..];
        while let [(_, symbol), rest @ ..] = runs {
            is_wide[symbol.index()] = true;
            runs = rest;
        }
        self.symbols().filter(|symbol| is_wide[symbol.index()]).collect()
    }

    fn symbols(&self) -> impl Iterator<Item = Symbol> {
        (0..self.len()).map(Symbol::new)
    }

    /// The units whose symbol is `wanted`.
    pub fn class(&self, wanted: impl Fn(Symbol) -> bool) -> Class {
        let is_wanted: Box<[bool]> = self.symbols().map(wanted).collect();
        let mut ranges = Vec::new();
        // Where the range that has not yet ended starts.
        let mut open = None;
        let mut runs = &self.runs[..];
        while let [(unit, symbol), rest @ ..] = runs {
            match (open, is_wanted[symbol.index()]) {
                (None, true) => open = Some(*unit),
                (Some(first), false) => {
                    ranges.push((first, *unit - 1));
                    open = None;
                }
                _ => {}
            }
            runs = rest;
        }
        ranges.extend(open.map(|first| (first, last_unit(self.unit))));
        if self.unit == Unit::Char { Class::chars(ranges) } else { Class::bytes(ranges) }
    }

    /// An alphabet of bytes that knows nothing of classes or assertions, for a finished DFA.
    pub(crate) fn of_bytes(symbols: &[Symbol], count: usize) -> Self {
        let mut runs: Vec<_> = (0..).zip(symbols.iter().copied()).collect();
        runs.dedup_by_key(|run| run.1);
        let sides = vec![Sides { ahead: Kind::Other, behind: Kind::Other }; count];
        Self {
            unit: Unit::Byte,
            runs,
            sides,
            members: Vec::new(),
            invalid: Vec::new(),
            perl: PerlSets(0),
        }
    }

    /// The alphabet of a finished DFA in which symbol `s` has become `renamed[s]`.
    pub(crate) fn renamed(&self, renamed: &[Symbol], count: usize) -> Self {
        let mut runs = Vec::with_capacity(self.runs.len());
        let mut previous = u32::MAX;
        for &(first, old) in &self.runs {
            let symbol = renamed[old.index()];
            if symbol.0 != previous {
                runs.push((first, symbol));
                previous = symbol.0;
            }
        }
        let invalid = self.invalid.iter().take(1).map(|old| renamed[old.index()]).collect();
        Self { unit: self.unit, runs, invalid, perl: self.perl, ..Self::of_bytes(&[], count) }
    }

    /// Cuts the units at every end of every range, then groups the pieces that lie in the same
    /// classes and that the assertions treat alike.
    fn split(
        unit: Unit,
        classes: &[Class],
        looks: LookSet,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let kinds = kind_classes(unit, looks);
        let all: Vec<&Class> = classes.iter().chain(&kinds).collect();
        budget.spend(60 * all.iter().map(|class| class.ranges.len()).sum::<usize>())?;
        let mut pieces = Pieces::new(&all, last_unit(unit));
        let mut covered = Vec::new();
        for class in all {
            let inside = pieces.inside(class);
            budget.spend(4 * inside.len())?;
            pieces.separate(&inside);
            covered.push(inside);
        }

        let (runs, firsts) = pieces.number_groups();
        let sides_of = |&first: &u32| {
            let c = char::from_u32(first).filter(|c| c.is_ascii() || unit == Unit::Char);
            let kind = c.map_or(Kind::Invalid, Kind::of);
            Sides { ahead: kind, behind: kind }
        };
        let sides = firsts.iter().map(sides_of).collect();
        let members =
            covered[..classes.len()].iter().map(|inside| pieces.symbols(inside)).collect();
        Ok(Self { unit, runs, sides, members, invalid: Vec::new(), perl: PerlSets(0) })
    }

    /// Adds the symbols of [`Self::invalid`].
    fn add_invalid(&mut self, looks: LookSet) {
        for &behind in &WIDE_KINDS[..if looks.contains_word_unicode() { 3 } else { 1 }] {
            self.invalid.push(Symbol::new(self.len()));
            self.sides.push(Sides { ahead: Kind::Invalid, behind });
        }
    }

    /// The number of symbols for bytes above ASCII, before [`Self::add_contexts`] multiplied them.
    pub(crate) fn high_symbols(&self) -> usize {
        self.ranges().map(|range| range.2.index() + 1).max().unwrap_or(0)
            - self.symbol(0x80).index()
    }

    /// For a Unicode `\b` over bytes: a byte above ASCII gets a symbol for each pair of
    /// [`WIDE_KINDS`] that it may have ahead and behind. The symbols above ASCII come last, so this
    /// appends eight copies of them.
    fn add_contexts(&mut self) {
        let (first_high, high) = (self.symbol(0x80), self.high_symbols());
        for context in 1..9 {
            let sides = Sides { ahead: WIDE_KINDS[context / 3], behind: WIDE_KINDS[context % 3] };
            self.sides.resize(self.sides.len() + high, sides);
        }
        for symbols in &mut self.members {
            let plain: Vec<Symbol> =
                symbols.iter().copied().filter(|&symbol| symbol >= first_high).collect();
            for context in 1..9 {
                symbols.extend(
                    plain.iter().map(|symbol| Symbol::new(symbol.index() + context * high)),
                );
            }
        }
    }
}

/// Sorts `symbols`, and drops the repeats.
pub(crate) fn distinct(symbols: impl IntoIterator<Item = Symbol>) -> Vec<Symbol> {
    let mut symbols = Vec::from_iter(symbols);
    symbols.sort();
    symbols.dedup();
    symbols
}

fn last_unit(unit: Unit) -> u32 {
    if unit == Unit::Char { MAX_CHAR } else { 0xFF }
}

/// The classes that separate the kinds which `looks` can tell apart.
fn kind_classes(unit: Unit, looks: LookSet) -> Vec<Class> {
    let mut classes = Vec::new();
    if looks.contains_anchor_line() {
        classes.push(Class::of_bytes(*b"\n"));
    }
    if looks.contains_anchor_crlf() {
        classes.push(Class::of_bytes(*b"\r"));
    }
    if looks.contains_word_ascii() || (looks.contains_word_unicode() && unit != Unit::Char) {
        let ranges = [('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')];
        classes.push(Class::bytes(ranges.map(|(first, last)| (first.into(), last.into())).into()));
    }
    if looks.contains_word_unicode() {
        classes.push(if unit == Unit::Char { Class::word() } else { Class::of_bytes(0x80..=0xFF) });
    }
    classes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stages::Stages;

    #[test]
    fn units_that_no_class_tells_apart_are_one_symbol() {
        let alphabet = Stages::new("[a-z]+x").alphabet;
        assert_eq!(b"0awxz~".map(|byte| alphabet.symbol(byte.into()).0), [0, 1, 1, 2, 1, 0]);
        assert_eq!(alphabet.members, [vec![Symbol(1), Symbol(2)], vec![Symbol(2)]]);
    }

    #[test]
    fn characters_are_spelled_out_only_beside_raw_bytes() {
        // `\w`, all other characters, and invalid UTF-8.
        let chars = Stages::new(r"\w").alphabet;
        assert_eq!((chars.unit, chars.len()), (Unit::Char, 3));
        let bytes = Stages::new(r"é(?-u:\xFF)");
        assert!(bytes.alphabet.unit == Unit::Byte && bytes.matches("\u{C3}\u{A9}\u{FF}"));
    }
}
