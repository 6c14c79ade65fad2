//! A lexer's DFA as [code](crate::targets::code).
//!
//! The code handles the token that ends where the DFA stops, or a byte before. It hands anything else to
//! the table, which starts the token again: a longer step back, lookahead, or a kind of token that would
//! take too many blocks.

use super::Lexer;
use super::blanks::blanks;
use super::keywords::{self, Keywords};
use crate::alphabet::{Symbol, Unit};
use crate::dfa::minimize::minimize;
use crate::dfa::{Dfa, StateId};
use crate::syntax::tree::Rule;
use crate::targets::code::{Block, Code, Input, Jump, Ranges, has_byte};

/// More blocks than this would cost too much build time and instruction cache.
const MAX_BLOCKS: usize = 300;

/// The long s and the Kelvin sign, each beside the ASCII letter of which it is a case.
const ODD_CASES: [(char, char); 2] = [('\u{17F}', 's'), ('\u{212A}', 'k')];

/// How an attempt ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The table must tell.
    Table,
    /// No rule starts so.
    NoMatch,
    /// With a token of this rule, that ends so many bytes before the one that was read last.
    Token(Rule, usize),
}

impl Ending {
    fn label(self) -> Option<Rule> {
        match self {
            Self::Table => None,
            Self::NoMatch => Some(Rule(0)),
            Self::Token(rule, back) => Some(Rule::new(1 + 2 * rule.index() + back)),
        }
    }

    fn of(label: Option<Rule>) -> Self {
        match label.map(Rule::index) {
            None => Self::Table,
            Some(0) => Self::NoMatch,
            Some(number) => Self::Token(Rule::new((number - 1) / 2), (number - 1) % 2),
        }
    }
}

/// The common paths of a lexer.
#[derive(Clone, Debug)]
pub struct LexCode {
    /// The blocks.
    pub code: Code<Ending>,
    /// The words that they take for names.
    pub keywords: Option<Keywords>,
    /// The bytes that may be passed before each token.
    pub blanks: Ranges,
}

impl LexCode {
    /// A byte for each byte, which is 1 for the blanks.
    pub fn blank_flags(&self) -> [u8; 256] {
        std::array::from_fn(|byte| has_byte(&self.blanks, byte as u8).into())
    }

    pub(super) fn table_bytes(&self) -> usize {
        self.keywords.as_ref().map_or(0, |keywords| keywords.table.bytes.len())
    }
}

impl Lexer {
    /// The common paths as code, unless there are none. Only where it `has_room` does it spend more than
    /// blocks on them, and then it reads the general alphabet.
    pub fn code(&self, has_room: bool) -> Option<LexCode> {
        let (dtran, alphabet) = (&self.dtran, &self.alphabet);
        let is_plain: Vec<_> = self.splitters.iter().map(Option::is_none).collect();
        let (mut dfa, mut keywords) = (dtran.dfa.clone(), None);
        if has_room {
            let mut plain = self.without_odd_cases();
            keywords = keywords::extract(&mut plain, dtran, alphabet, &is_plain);
            dfa = if keywords.is_some() { plain } else { dfa };
        }
        let dfa = minimize(&self.with_endings(&dfa, &is_plain, has_room)).dfa;
        let dfa = within_limit(dfa, dtran.looks_behind);
        let input = Input { alphabet, haystack: self.haystack, decodes: has_room };
        let most = MAX_BLOCKS + dfa.symbols;
        let code =
            Code::new((&dfa, dtran.looks_behind), input, most, &Ending::of, &|_| true, &|_| true)?;
        // The names may have been left to the table.
        let ends_name = |jump, hosts: &[Rule]| match jump {
            Jump::Accept(ending) => {
                matches!(code.endings[ending.index()], Ending::Token(rule, _) if hosts.contains(&rule))
            }
            _ => false,
        };
        keywords.take_if(|keywords| {
            let has_name =
                |block: &Block| block.jumps().iter().any(|&jump| ends_name(jump, &keywords.hosts));
            !code.blocks.iter().any(has_name)
        });
        let is_skipped = |state: StateId| {
            dtran.dfa.labels[state.index()]
                .is_some_and(|rule| self.skipped.contains(&rule.index()) && is_plain[rule.index()])
        };
        let blanks = has_room.then(|| blanks(&dtran.dfa, dtran.starts(), alphabet, &is_skipped));
        Some(LexCode { code, keywords, blanks: blanks.unwrap_or_default() })
    }

    /// Dtran, where a word with one of [`ODD_CASES`] is left to the table. Such a word is seldom seen, but
    /// would keep `(?i)select` from being a keyword of `[a-zA-Z]+`.
    fn without_odd_cases(&self) -> Dfa {
        let (alphabet, mut dfa) = (&self.alphabet, self.dtran.dfa.clone());
        let wide = alphabet.wide_symbols();
        for (odd, letter) in ODD_CASES.into_iter().filter(|_| alphabet.unit == Unit::Char) {
            let (symbol, letter) = (alphabet.symbol(odd.into()), alphabet.symbol(letter.into()));
            if alphabet.class(|other| other == symbol).ranges != [(odd.into(), odd.into())] {
                continue;
            }
            for state in dfa.states() {
                let next = |symbol: Symbol| self.dtran.dfa.next(state, symbol);
                let goes_on = |symbol| !self.dtran.dfa.is_last(next(symbol));
                let takes_all =
                    goes_on(symbol) && wide.iter().all(|&other| next(other) == next(symbol));
                if !takes_all && (goes_on(symbol) || goes_on(letter)) {
                    dfa.next[state.index() * dfa.symbols + symbol.index()] = StateId::DEAD;
                }
            }
        }
        dfa
    }

    /// `dfa` with an [`Ending`] on each last state, and no other label. A state that has lost all its labels
    /// merges with the dead one, and so goes to the table.
    fn with_endings(&self, dfa: &Dfa, is_plain: &[bool], has_room: bool) -> Dfa {
        let full = &self.dtran.dfa;
        let plain =
            |state: StateId| dfa.labels[state.index()].filter(|rule| is_plain[rule.index()]);
        let token = |state| {
            plain(state)
                .filter(|_| full.is_last(state))
                .and_then(|rule| Ending::Token(rule, 0).label())
        };
        let mut out = Dfa { labels: dfa.states().map(token).collect(), ..dfa.clone() };
        if !has_room {
            return out;
        }
        // Sends the transitions of `state` that are dead in `row` to a new state with `ending`.
        let end = |out: &mut Dfa, state: StateId, row: &[StateId], ending: Ending| {
            let last = out.push(&vec![StateId::DEAD; dfa.symbols], ending.label());
            for (cell, to) in out.next[state.index() * dfa.symbols..].iter_mut().zip(row) {
                *cell = if *to == StateId::DEAD { last } else { *cell };
            }
        };
        let mut follows_wide = vec![false; dfa.len()];
        for symbol in
            self.alphabet.wide_symbols().into_iter().filter(|_| self.alphabet.unit == Unit::Char)
        {
            dfa.states().for_each(|state| follows_wide[dfa.next(state, symbol).index()] = true);
        }
        for state in dfa.states_where(&|state| !follows_wide[state.index()]) {
            let row = full.row(state);
            if let Some(rule) =
                plain(state).filter(|_| !full.is_last(state) && row.contains(&StateId::DEAD))
            {
                end(&mut out, state, row, Ending::Token(rule, 1));
            }
        }
        // An attempt may come back to its start, and has then read something. So the start is copied.
        let firsts = self
            .dtran
            .starts()
            .iter()
            .map(|&start| {
                let first = out.push(dfa.row(start), None);
                end(&mut out, first, full.row(start), Ending::NoMatch);
                first
            })
            .collect::<Vec<_>>();
        out.start = if self.dtran.looks_behind { out.push(&firsts, None) } else { firsts[0] };
        out
    }
}

/// `dfa` with no more than [`MAX_BLOCKS`] states after its starts. The first symbols that lead to the most
/// states are left to the table, so that no token is read far by both.
fn within_limit(mut dfa: Dfa, looks_behind: bool) -> Dfa {
    let is_block: Vec<_> = dfa.states().map(|state| !dfa.is_last(state)).collect();
    if is_block.iter().filter(|&&is_block| is_block).count() <= MAX_BLOCKS {
        return dfa;
    }
    // The blocks from `root` that are not among `known`, if there is room for them.
    let added = |dfa: &Dfa, root: StateId, known: &[StateId]| {
        let (mut all, mut is_new) = (Vec::new(), is_block.clone());
        known.iter().for_each(|state| is_new[state.index()] = false);
        let (mut row, mut done) = (&[root][..], 0);
        while known.len() + all.len() <= MAX_BLOCKS {
            all.extend(row.iter().copied().filter(|to| std::mem::take(&mut is_new[to.index()])));
            let Some(&state) = all.get(done) else { return Some(all) };
            (row, done) = (dfa.row(state), done + 1);
        }
        None
    };
    let starts = dfa.starts(looks_behind).to_vec();
    let mut roots: Vec<_> = starts.iter().flat_map(|&start| dfa.row(start)).copied().collect();
    roots.sort_by_key(|root| root.0);
    roots.dedup();
    roots.sort_by_key(|&root| added(&dfa, root, &[]).map_or(u64::MAX, |all| all.len() as u64));
    let mut kept = Vec::new();
    roots.retain(|&root| added(&dfa, root, &kept).map(|all| kept.extend(all)).is_none());
    for start in starts {
        for cell in &mut dfa.next[start.index() * dfa.symbols..][..dfa.symbols] {
            *cell = if roots.contains(cell) { StateId::DEAD } else { *cell };
        }
    }
    minimize(&dfa).dfa
}
