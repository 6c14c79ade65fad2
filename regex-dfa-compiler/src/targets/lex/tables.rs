//! Lays a lexer's automata out as tables.

use super::automata::LexerAutomata;
use super::code::LexerCode;
use super::memo;
use crate::Haystack;
use crate::alphabet::Unit;
use crate::dfa::tagged::Tagged;
use crate::encode::compact::{EncodedCompact, SCAN_WORK};
use crate::encode::{Cost, Style, Table};
use crate::targets::MemoKind;
use crate::targets::symbols::{Maps, Reads};
use crate::write;
use regex_dfa_format::automata as layout;

/// All that the derive needs to write a lexer.
#[derive(Clone, Debug)]
pub struct LexerTables {
    /// The tables.
    pub layout: LexerLayout,
    /// The memory and the work that the tables take.
    pub cost: Cost,
    /// How many states the minimal DFA has.
    pub states: usize,
    /// How many symbols or codes the DFA may be given.
    pub symbols: usize,
    /// What the lexer must remember.
    pub memo: MemoKind,
    /// The plan of the merging memo, if that smaller memo can take the place of `memo`. Only a compact DFA has one,
    /// and it serves only where the input is complete.
    pub merging_memo: Option<MemoKind>,
    /// The common paths as code, unless the table does it all.
    pub code: Option<LexerCode>,
}

/// The two ways to store a lexer's automata.
#[derive(Clone, Debug)]
pub enum LexerLayout {
    /// A [`Tokenizer`](regex_dfa_format::tables::Tokenizer).
    General {
        /// The number that stands for the form of the DFA.
        form: u8,
        /// The table.
        table: Table,
        /// Whether some rule has trailing context.
        has_context: bool,
    },
    /// A compact DFA, for small processors. It cannot have trailing context.
    Compact {
        /// The map from characters to symbols, which is empty if the DFA reads bytes.
        chars: Table,
        /// The DFA.
        dfa: EncodedCompact,
    },
}

impl LexerAutomata {
    /// The tables in `style`: in the general layout, and in the compact one too if that is possible.
    pub fn candidates(&self, style: Style) -> Vec<LexerTables> {
        let maps = Maps::new(&self.alphabet, self.haystack == Haystack::Str, style);
        // The merging memo halves the flash of a JSON lexer, but can only cut input between whole characters.
        let may_merge = self.memo != MemoKind::None
            && (self.alphabet.unit == Unit::Byte || self.haystack == Haystack::Str);
        let merging_memo = |layout: &LexerLayout| match layout {
            LexerLayout::Compact { .. } if may_merge => {
                memo::merging(&self.scanner, &self.alphabet)
            }
            _ => None,
        };
        let compiled = |(layout, cost)| LexerTables {
            memo: self.memo.clone(),
            merging_memo: merging_memo(&layout),
            symbols: match (&layout, &maps.codes) {
                (LexerLayout::Compact { .. }, Some(codes)) => codes.count(),
                _ => self.alphabet.len(),
            },
            layout,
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

    fn compact(&self, maps: &Maps) -> Option<(LexerLayout, Cost)> {
        let dfa = maps.codes.as_ref().filter(|_| !self.has_context())?.write(
            "DFA",
            self.scanner.labelled(true),
            maps.style,
            SCAN_WORK,
        )?;
        let (symbols, cost) = maps.keep(Reads::CODES);
        let cost = cost + dfa.cost();
        Some((LexerLayout::Compact { chars: symbols.chars, dfa }, cost))
    }

    fn general(&self, maps: &Maps) -> (LexerLayout, Cost) {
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
            LexerLayout::General {
                form: maps.form(Some(rows)),
                table,
                has_context: self.has_context(),
            },
            cost,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::super::automata::tests::automata;
    use super::*;

    fn compact(rules: &[&str]) -> Option<LexerTables> {
        let mut candidates = automata(rules).candidates(Style::Balanced).into_iter();
        candidates.find(|tables| matches!(tables.layout, LexerLayout::Compact { .. }))
    }

    #[test]
    fn one_kind_of_string_merges_and_two_kinds_do_not() {
        assert!(compact(&[" ", r#""[^"]*""#]).unwrap().merging_memo.is_some());
        assert!(compact(&[" ", r#""[^"]*""#, "'[^']*'"]).unwrap().merging_memo.is_none());
    }

    #[test]
    fn trailing_context_needs_the_general_layout() {
        assert!(compact(&[" ", "a/b"]).is_none());
    }
}
