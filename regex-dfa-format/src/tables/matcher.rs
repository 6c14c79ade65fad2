//! The table of a `dfa!` in the general layouts.

use crate::automata::{Alphabet, AlphabetForm, Rows, RowsForm, Scanner, State};
use crate::wire::{ByteSink, Number, Reader};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure, rewrites};

/// Which layout each part of a [`Matcher`] has.
///
/// A kernel that takes the form as a const parameter has the code for those layouts alone, and serves every table
/// that has them. Rust allows no struct there, so [`Self::code`] packs the form into a `u8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MatcherForm {
    /// The layout of the alphabet.
    pub alphabet: AlphabetForm,
    /// The layout of the transitions.
    pub rows: RowsForm,
    /// Whether the table opens with its [`Prefixes`]. If not, they are [`Prefixes::Accepted`].
    pub has_prefixes: bool,
}

impl MatcherForm {
    /// Unpacks what [`Self::code`] gives.
    #[inline(always)]
    pub const fn from_code(code: u8) -> Self {
        Self {
            alphabet: AlphabetForm::from_code(code),
            rows: RowsForm::from_code(code >> 4),
            has_prefixes: code >> 7 != 0,
        }
    }

    /// Packs the form into a byte.
    pub const fn code(self) -> u8 {
        self.alphabet.code() | self.rows.code() << 4 | (self.has_prefixes as u8) << 7
    }

    /// Whether `alphabet` and `rows` have this form. Past this test, the optimiser drops the code of
    /// all other forms.
    #[inline(always)]
    pub const fn fits(self, alphabet: &Alphabet, rows: Option<&Rows>) -> bool {
        let form = alphabet.form();
        form.map as u8 == self.alphabet.map as u8
            && form.unit as u8 == self.alphabet.unit as u8
            && match rows {
                Some(rows) => {
                    rows.form().kind as u8 == self.rows.kind as u8
                        && rows.form().width == self.rows.width
                }
                None => true,
            }
    }
}

choice! {
    /// How `longest_prefix` can tell that a prefix matches.
    pub enum Prefixes<'a> tagged PrefixesKind {
        /// The DFA is in an accepting state after it.
        Accepted,
        /// Only the whole input can match, as with `a+$`.
        WholeOnly,
        /// The answer depends on what follows the prefix, as with `a+\b`.
        Scanned {
            /// A second DFA, over the same symbols, which looks one unit ahead.
            scanner: Scanner<'a> as Scanner,
        },
    }
}

/// A DFA that tells whether a whole input matches. Its fields are stored in this order.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "validate", derive(PartialEq))]
pub struct Matcher<'a> {
    /// How to tell that a prefix matches.
    pub prefixes: Prefixes<'a>,
    /// The map from input to symbols.
    pub alphabet: Alphabet<'a>,
    /// The state in which a run starts.
    pub start: State,
    /// This state and all later ones accept.
    pub first_accepting: State,
    /// The transitions.
    pub rows: Rows<'a>,
}

impl<'a> Matcher<'a> {
    /// A view of `table`, given the code of its [`MatcherForm`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(form: u8, table: &'a [u8]) -> Self {
        let (form, table) = (MatcherForm::from_code(form), &mut Reader(table));
        Self {
            prefixes: if form.has_prefixes { Prefixes::read(table) } else { Prefixes::Accepted },
            alphabet: Alphabet::read_bare(table, form.alphabet),
            start: Number::read(table, form.rows.width),
            first_accepting: Number::read(table, form.rows.width),
            rows: Rows::read(table, form.rows),
        }
    }

    /// Whether `state` accepts.
    #[inline(always)]
    pub const fn accepts(&self, state: State) -> bool {
        state >= self.first_accepting
    }

    /// The state after a `byte` that is a unit by itself.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn step(&self, state: State, byte: u8) -> State {
        self.rows.next(state, self.alphabet.map.symbol(byte))
    }

    /// The layouts of its parts.
    pub fn form(&self) -> MatcherForm {
        let has_prefixes = !matches!(self.prefixes, Prefixes::Accepted);
        MatcherForm { alphabet: self.alphabet.form(), rows: self.rows.form(), has_prefixes }
    }

    /// Appends the table to `out`.
    pub fn write(self, out: &mut impl ByteSink) {
        let form = self.form();
        if form.has_prefixes {
            self.prefixes.write(out);
        }
        self.alphabet.write_bare(out);
        Number::write(self.start, out, form.rows.width);
        Number::write(self.first_accepting, out, form.rows.width);
        self.rows.write(out);
    }

    /// Checks every offset and state number of a table. Returns how many states it has, the dead one included.
    #[cfg(feature = "validate")]
    pub fn validate(form: u8, table: &[u8]) -> Result<usize, Invalid> {
        let matcher = Matcher::new(form, table);
        rewrites(table, |out| matcher.write(out))?;
        let symbols = matcher.alphabet.check()?;
        let states = matcher.rows.check(matcher.start, &symbols)?;
        ensure(matcher.first_accepting > 0, "the dead state does not accept")?;
        if let Prefixes::Scanned { scanner } = matcher.prefixes {
            scanner.check(&symbols, 1)?;
        }
        Ok(matcher.rows.index(states.into_iter().max().unwrap_or(0)) + 1)
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    let scanner = Scanner::sample();
    for prefixes in [Prefixes::Accepted, Prefixes::WholeOnly, Prefixes::Scanned { scanner }] {
        let (alphabet, rows) = (super::sample_alphabet(), scanner.automaton.rows);
        let matcher = Matcher { prefixes, alphabet, start: 2, first_accepting: 1, rows };
        let (form, table) = (matcher.form().code(), crate::wire::bytes(|out| matcher.write(out)));
        assert_eq!((Matcher::new(form, &table), Matcher::validate(form, &table)), (matcher, Ok(3)));
        assert!(Matcher::validate(form, &table[..table.len() - 1]).is_err());
    }
}
