//! A lexer's DFA as [blocks of code](crate::targets::code).
//!
//! The code handles each token that ends just where the DFA stops. It leaves all else to the table, which starts
//! the token again: input that no rule matches, a step back such as from `1.` to `1`, trailing context, and kinds of
//! token that would take too many blocks.

use super::automata::LexerAutomata;
use super::blanks::blanks;
use super::keywords::{self, Keywords};
use crate::alphabet::{Symbol, Unit};
use crate::dfa::minimize::minimize;
use crate::dfa::{Dfa, StateId};
use crate::syntax::tree::Rule;
use crate::targets::code::{BlockJump, ByteRanges, Code, CodeBlock, CodeInput, has_byte};

/// The most blocks. This is not tuned for speed: it bounds the size of the one function that rustc must optimise.
const MAX_BLOCKS: usize = 300;

/// The two characters beyond ASCII that `(?i)` takes for an ASCII letter: the long s, and the Kelvin sign.
const ODD_CASES: [(char, char); 2] = [('\u{17F}', 's'), ('\u{212A}', 'k')];

/// How much a lexer's code does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodeLevel {
    /// Blocks that read a byte at a time.
    Bytewise,
    /// Blocks that pass a state's loop a vector at a time.
    Vectors,
    /// As `Vectors`, and the code also passes blanks, hashes keywords and decodes characters. To decode, it needs the
    /// alphabet of a general table.
    Full,
}

/// The common paths of a lexer.
#[derive(Clone, Debug)]
pub struct LexerCode {
    /// How much the code does.
    pub level: CodeLevel,
    /// The blocks. Each ending is the rule of the token, or `None` if the table must tell.
    pub code: Code<Option<Rule>>,
    /// The keywords, which the blocks take for names.
    pub keywords: Option<Keywords>,
    /// The bytes that may be passed before each token.
    pub blanks: ByteRanges,
}

impl LexerCode {
    /// A table with a 1 for each byte that is a blank.
    pub fn blank_flags(&self) -> [u8; 256] {
        std::array::from_fn(|byte| has_byte(&self.blanks, byte as u8).into())
    }

    pub(super) fn table_bytes(&self) -> usize {
        self.keywords.as_ref().map_or(0, |keywords| keywords.table.bytes.len())
    }
}

impl LexerAutomata {
    /// The lexer's common paths as code, or `None` if no path is left for code.
    pub fn code(&self, level: CodeLevel) -> Option<LexerCode> {
        let (dtran, alphabet, is_full) = (&self.dtran, &self.alphabet, level == CodeLevel::Full);
        let lacks_context: Vec<_> = self.splitters.iter().map(Option::is_none).collect();
        let with_keywords = || {
            let mut dfa = self.without_odd_cases();
            let keywords = keywords::extract(&mut dfa, dtran, alphabet, &lacks_context)?;
            Some((dfa, Some(keywords)))
        };
        let (mut dfa, mut keywords) =
            is_full.then(with_keywords).flatten().unwrap_or_else(|| (dtran.dfa.clone(), None));

        // Only a state in which the DFA stops keeps its label. A state that then leads to no label merges with the
        // dead state, and so goes to the table.
        for state in dtran.dfa.states() {
            dfa.labels[state.index()]
                .take_if(|rule| !dtran.dfa.is_last(state) || !lacks_context[rule.index()]);
        }
        let dfa = within_limit(minimize(&dfa).dfa, dtran.looks_behind);
        let input = CodeInput { alphabet, haystack: self.haystack, decodes: is_full };
        // A DFA that looks behind has up to one start for each symbol, and the limit does not count those.
        let most = MAX_BLOCKS + dfa.symbols;
        let code =
            Code::new((&dfa, dtran.looks_behind), input, most, &|rule| rule, &|_| true, &|_| true)?;

        // The hash table is of no use if the names themselves were left to the table.
        let endings = code.blocks.iter().flat_map(CodeBlock::jumps).filter_map(|jump| match jump {
            BlockJump::Accept(ending) => code.endings[ending.index()],
            _ => None,
        });
        let rules: Vec<_> = endings.collect();
        keywords.take_if(|keywords| !keywords.hosts.iter().any(|host| rules.contains(host)));

        let is_skipped = |state: StateId| {
            dtran.dfa.labels[state.index()].is_some_and(|rule| {
                self.skipped.contains(&rule.index()) && lacks_context[rule.index()]
            })
        };
        let blanks = is_full.then(|| blanks(&dtran.dfa, dtran.starts(), alphabet, &is_skipped));
        Some(LexerCode { level, code, keywords, blanks: blanks.unwrap_or_default() })
    }

    /// A copy of Dtran in which one of [`ODD_CASES`] in a word leads to the dead state, and so to the table.
    ///
    /// `(?i)select` also matches `ſelect`, which `[a-zA-Z]+` does not. That one spelling would keep it from being
    /// hashed as a keyword, and a lexer of 100 such keywords was then 1.8 times slower.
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
                // The inside of a string or a comment treats all characters beyond ASCII alike, and is left alone.
                let takes_all =
                    goes_on(symbol) && wide.iter().all(|&other| next(other) == next(symbol));
                if !takes_all && (goes_on(symbol) || goes_on(letter)) {
                    dfa.next[state.index() * dfa.symbols + symbol.index()] = StateId::DEAD;
                }
            }
        }
        dfa
    }
}

/// Cuts `dfa` down to [`MAX_BLOCKS`] states after its starts.
///
/// Tokens are left to the table by their first symbol, so that the code and the table never both read far into one.
/// The first symbols that lead to the fewest states are kept. Beside 300 words that all start with `@`, the other
/// tokens are so lexed 3.7 times as fast as with no code at all.
fn within_limit(mut dfa: Dfa, looks_behind: bool) -> Dfa {
    let is_block: Vec<_> = dfa.states().map(|state| !dfa.is_last(state)).collect();
    if is_block.iter().filter(|&&is_block| is_block).count() <= MAX_BLOCKS {
        return dfa;
    }
    // The blocks that `root` leads to and that are not yet among `kept`, if there is room for them.
    let added = |dfa: &Dfa, root: StateId, kept: &[StateId]| {
        let (mut all, mut is_new) = (Vec::new(), is_block.clone());
        kept.iter().for_each(|state| is_new[state.index()] = false);
        let (mut row, mut done) = (&[root][..], 0);
        while kept.len() + all.len() <= MAX_BLOCKS {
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
    roots.sort_by_cached_key(|&root| added(&dfa, root, &[]).map_or(usize::MAX, |all| all.len()));
    let (mut kept, mut dropped) = (Vec::new(), Vec::new());
    for root in roots {
        match added(&dfa, root, &kept) {
            Some(blocks) => kept.extend(blocks),
            None => dropped.push(root),
        }
    }
    for start in starts {
        let row = &mut dfa.next[start.index() * dfa.symbols..][..dfa.symbols];
        row.iter_mut().filter(|to| dropped.contains(to)).for_each(|to| *to = StateId::DEAD);
    }
    minimize(&dfa).dfa
}

#[cfg(test)]
mod tests {
    use super::super::automata::tests::automata;
    use super::*;

    fn code(rules: &[&str]) -> LexerCode {
        automata(rules).code(CodeLevel::Full).unwrap()
    }

    fn keywords(rules: &[&str]) -> Option<(usize, Vec<Rule>)> {
        code(rules).keywords.map(|keywords| (keywords.count, keywords.hosts))
    }

    #[test]
    fn keywords_fold_into_the_loop_of_their_host() {
        let rules = [" ", "if|in", "else", "while", "[a-z]+"];
        assert_eq!(keywords(&rules), Some((4, vec![Rule(4)])));
        assert_eq!(code(&rules).code.blocks.len(), code(&[" ", "[a-z]+"]).code.blocks.len());
    }

    #[test]
    fn a_word_is_no_keyword_unless_a_rule_for_names_matches_it() {
        assert_eq!(keywords(&[" ", "@if|@in", "@else", "@while", "[a-z]+"]), None);
        assert_eq!(keywords(&[" ", "if|in|else|while", "@if", "[a-z]+"]), Some((4, vec![Rule(3)])));
    }

    #[test]
    fn a_keyword_in_any_case_is_hashed_once_despite_its_odd_cases() {
        let rules = [" ", "(?i)select", "(?i)like", "(?i)from", "(?i)as", "[a-zA-Z]+"];
        assert_eq!(keywords(&rules), Some((4, vec![Rule(5)])));
    }

    #[test]
    fn a_byte_is_blank_only_if_all_that_starts_with_it_is_skipped() {
        assert_eq!(code(&[r"[ \t\n]+", "a"]).blanks, [[b'\t', b'\n'], [b' ', b' ']]);
        assert_eq!(code(&[r"[ \t]|\n", r"\n\n"]).blanks, [[b'\t', b'\t'], [b' ', b' ']]);
        // After a space, the skip takes a line feed that would otherwise start a token.
        assert!(code(&[r" [ \n]*", r"\n"]).blanks.is_empty());
    }

    #[test]
    fn the_tokens_that_need_too_many_blocks_are_left_to_the_table() {
        let code = code(&[" ", "#[0-9]{400}", "[a-z]+"]).code;
        assert!(code.blocks.len() < 5);
        assert!(code.endings.contains(&Some(Rule(2))) && !code.endings.contains(&Some(Rule(1))));
    }
}
