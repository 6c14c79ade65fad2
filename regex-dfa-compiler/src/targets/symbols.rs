//! The maps from input to symbols that the automata of one small search, capturer or lexer share.
//!
//! An automaton in the general layouts reads an *alphabet*. A compact one has its own map for bytes, and shares only
//! the *character map*. Both maps are built, and those that no chosen engine reads are dropped.

use regex_dfa_format::automata::{self as layout, RowsForm, RowsKind};
use regex_dfa_format::tables::MatcherForm;

use crate::alphabet::Alphabet;
use crate::encode::compact::CompactAlphabet;
use crate::encode::{self, Cost, Style, Table};

/// Stands where the code of a `MatcherForm` would, to say that the kernel is compiled for the one table.
pub(super) const SPECIALIZED: u8 = u8::MAX;

/// The maps that are kept. A map that no automaton reads is empty.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    /// The alphabet of the automata in the general layouts.
    pub alphabet: Table,
    /// The character map of the compact automata.
    pub chars: Table,
}

/// Both maps of an alphabet, in one style.
pub(super) struct Maps {
    pub(super) style: Style,
    pub(super) alphabet: Table,
    /// What compact automata read, or `None` if no automaton can be compact.
    pub(super) codes: Option<CompactAlphabet>,
}

/// Which maps an engine reads.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Reads {
    pub(super) alphabet: bool,
    pub(super) codes: bool,
}

impl Reads {
    pub(super) const ALPHABET: Self = Self { alphabet: true, codes: false };
    pub(super) const CODES: Self = Self { alphabet: false, codes: true };

    pub(super) fn or(self, other: Self) -> Self {
        Self { alphabet: self.alphabet || other.alphabet, codes: self.codes || other.codes }
    }
}

impl Maps {
    /// If `is_valid` is set, the input is known to be valid UTF-8, so the character map needs no code for stray bytes.
    pub(super) fn new(alphabet: &Alphabet, is_valid: bool, style: Style) -> Self {
        let is_general = matches!(style, Style::Vectors | Style::Smallest);
        let codes = if is_general { None } else { CompactAlphabet::new(alphabet, is_valid) };
        Self { style, alphabet: encode::alphabet::in_style(alphabet, style), codes }
    }

    /// The code of the `MatcherForm` for a general automaton over this alphabet. `rows` is `None` for an NFA.
    pub(super) fn form(&self, rows: Option<RowsForm>) -> u8 {
        let rows = rows.unwrap_or(RowsForm { kind: RowsKind::Dense, width: 1 });
        let alphabet = layout::Alphabet::new(&self.alphabet.bytes).form();
        if self.style == Style::Vectors {
            SPECIALIZED
        } else {
            MatcherForm { alphabet, rows, has_prefixes: false }.code()
        }
    }

    /// The cost of a general DFA of `bytes` bytes.
    pub(super) fn general_cost(&self, bytes: usize, rows: RowsForm) -> Cost {
        let step = encode::rows::step_cost(rows);
        Cost {
            table: bytes,
            work: if self.style == Style::Vectors { 1 } else { step.work },
            ..step
        }
    }

    /// The maps that `reads` names, and their cost.
    pub(super) fn keep(&self, reads: Reads) -> (Symbols, Cost) {
        let (mut symbols, mut cost) = (Symbols::default(), Cost::default());
        if reads.alphabet {
            (symbols.alphabet, cost) =
                (self.alphabet.clone(), encode::alphabet::cost(&self.alphabet));
        }
        if let Some(codes) = self.codes.as_ref().filter(|_| reads.codes) {
            (symbols.chars, cost) = (codes.chars.clone(), cost + codes.cost());
        }
        (symbols, cost)
    }
}
