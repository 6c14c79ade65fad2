//! The table of a `dfa!`.

use super::tuning::{OptionalTuning, Tuning};
use crate::automata::{Alphabet, AlphabetForm, Rows, RowsForm, Scanner, State};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure, rewrites};
use crate::wire::{Number, Reader, Sink};

/// The variants of which a [`Matcher`] is made. It is a byte that goes beside the table, not in it,
/// so that a kernel can be compiled for one form and serve every table that has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MatcherForm {
    /// That of its alphabet.
    pub alphabet: AlphabetForm,
    /// That of its transitions.
    pub rows: RowsForm,
    /// Whether the table opens with `prefixes` and `tuning`.
    pub has_extras: bool,
}

impl MatcherForm {
    /// The form that is stored as `code`.
    #[inline(always)]
    pub const fn from_code(code: u8) -> Self {
        Self {
            alphabet: AlphabetForm::from_code(code),
            rows: RowsForm::from_code(code >> 4),
            has_extras: code >> 7 != 0,
        }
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

    /// The byte.
    pub const fn code(self) -> u8 {
        self.alphabet.code() | self.rows.code() << 4 | (self.has_extras as u8) << 7
    }
}

choice! {
    /// How to tell that a prefix matches.
    pub enum Prefixes<'a> tagged PrefixesKind {
        /// By an accepting state.
        Accepted,
        /// Only the whole input can, as in `a+$`.
        WholeOnly,
        /// It depends on what follows, as in `a+\b`.
        Scanned {
            /// A second DFA, over the same symbols.
            scanner: Scanner<'a> as Scanner,
        },
    }
}

/// A DFA for the whole input. Its fields are stored in this order.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "validate", derive(PartialEq))]
pub struct Matcher<'a> {
    /// How to tell that a prefix matches.
    pub prefixes: Prefixes<'a>,
    /// The kernels around the table.
    pub tuning: Option<Tuning<'a>>,
    /// The symbols.
    pub alphabet: Alphabet<'a>,
    /// The state in which a run starts.
    pub start: State,
    /// The accepting states come last.
    pub first_accepting: State,
    /// The transitions.
    pub rows: Rows<'a>,
}

impl<'a> Matcher<'a> {
    /// A view of `table`, given the code of its [`MatcherForm`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(form: u8, table: &'a [u8]) -> Self {
        let (form, table) = (MatcherForm::from_code(form), &mut Reader(table));
        let (mut prefixes, mut tuning) = (Prefixes::Accepted, None);
        if form.has_extras {
            (prefixes, tuning) =
                (Prefixes::read(table), OptionalTuning::read(table, form.rows.width));
        }
        Self {
            prefixes,
            tuning,
            alphabet: Alphabet::read_bare(table, form.alphabet),
            start: Number::read(table, form.rows.width),
            first_accepting: Number::read(table, form.rows.width),
            rows: Rows::read(table, form.rows),
        }
    }
}

impl Matcher<'_> {
    /// The variants of which it is made.
    pub fn form(&self) -> MatcherForm {
        let has_extras = self.tuning.is_some() || !matches!(self.prefixes, Prefixes::Accepted);
        MatcherForm { alphabet: self.alphabet.form(), rows: self.rows.form(), has_extras }
    }

    /// Appends it to `out`.
    pub fn write(self, out: &mut impl Sink) {
        let form = self.form();
        if form.has_extras {
            self.prefixes.write(out);
            OptionalTuning::write(self.tuning, out, form.rows.width);
        }
        self.alphabet.write_bare(out);
        Number::write(self.start, out, form.rows.width);
        Number::write(self.first_accepting, out, form.rows.width);
        self.rows.write(out);
    }

    /// Checks every offset and state number of a table.
    #[cfg(feature = "validate")]
    pub fn validate(form: u8, table: &[u8]) -> Result<(), Invalid> {
        let matcher = Matcher::new(form, table);
        rewrites(table, |out| matcher.write(out))?;
        let symbols = matcher.alphabet.check()?;
        let states = matcher.rows.check(matcher.start, &symbols)?;
        ensure(matcher.first_accepting > 0, "the dead state does not accept")?;
        if let Prefixes::Scanned { scanner } = matcher.prefixes {
            scanner.check(&symbols, 1)?;
        }
        matcher
            .tuning
            .map_or(Ok(()), |tuning| tuning.check(matcher.alphabet.unit, matcher.rows, &states))
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    let scanner = Scanner::sample();
    for prefixes in [Prefixes::Accepted, Prefixes::WholeOnly, Prefixes::Scanned { scanner }] {
        let (alphabet, rows) = (super::sample_alphabet(), scanner.automaton.rows);
        let matcher =
            Matcher { prefixes, tuning: None, alphabet, start: 2, first_accepting: 1, rows };
        let (form, table) = (matcher.form().code(), crate::wire::bytes(|out| matcher.write(out)));
        assert_eq!(
            (Matcher::new(form, &table), Matcher::validate(form, &table)),
            (matcher, Ok(()))
        );
        assert!(Matcher::validate(form, &table[..table.len() - 1]).is_err());
    }
}
