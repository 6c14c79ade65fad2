//! Runs the compiler's output for `Lex`, beside a lexer that tries every rule and every split.

use regex_dfa_compiler::encode::Style;
use regex_dfa_compiler::targets::code::Block;
use regex_dfa_compiler::targets::lex::{self, Compiled, Spec, Stored};
use regex_dfa_compiler::{Error, Haystack, Optimize, Options, Pattern, Role};
use regex_dfa_format::automata::Compact;
use regex_dfa_format::tables::Tokenizer;
use regex_dfa_runtime::__private::{
    GeneralDfa, Memo, SPECIALIZED, Token, merging_token, pass_run, token, token_in_context,
};

use crate::oracle::Oracle;
use crate::{chars_of, compact};

/// A pattern, and perhaps what must follow it.
pub type Rule = (String, Option<String>);

/// The lexer that is plainly right.
pub struct Naive(Vec<(Oracle, Option<Oracle>)>);

impl Naive {
    /// Unless `regex-automata` refuses a pattern.
    pub fn new(rules: &[Rule]) -> Option<Self> {
        let oracles = rules.iter().map(|(head, tail)| {
            let tail = tail.as_ref().map_or(Some(None), |tail| Oracle::longest(tail).map(Some))?;
            Some((Oracle::longest(head)?, tail))
        });
        oracles.collect::<Option<_>>().map(Self)
    }

    /// The token that starts at `at`.
    pub fn token(&self, input: &[u8], at: usize) -> Token {
        let mut matches = Vec::new();
        for (rule, (head, tail)) in self.0.iter().enumerate() {
            for split in
                (at + 1..=input.len()).filter(|&split| head.matches_exactly(input, at..split))
            {
                let end = tail.as_ref().map_or(Some(split), |tail| tail.end_from(input, split));
                matches.extend(end.map(|end| (end, std::cmp::Reverse(rule), split)));
            }
        }
        matches.into_iter().max().map(|(_, rule, split)| (rule.0, split))
    }
}

/// Runs the construction as the derive does.
pub fn compile(rules: &[Rule], haystack: Haystack, options: &Options) -> Result<lex::Lexer, Error> {
    let patterns = rules.iter().flat_map(|(head, tail)| {
        [Pattern::new(head)]
            .into_iter()
            .chain(tail.as_deref().map(|tail| Pattern::new(tail).in_role(Role::Lookahead)))
    });
    let names: Vec<String> = (0..rules.len()).map(|rule| format!("rule {rule}")).collect();
    lex::Lexer::new(
        Spec { patterns: &Vec::from_iter(patterns), names: &names, skips: 0, haystack },
        options,
    )
}

/// What the generated code answers, or `None` where it asks the table.
pub fn run_code(blocks: &[Block], input: &[u8], at: usize) -> Token {
    crate::code::run_blocks(
        blocks,
        (0, at),
        input,
        |input, at, run| pass_run(input, at, &run.ranges, run.negated),
        |_, _| {},
    )
}

/// The lexer's tables in every style, checked.
pub fn all_tables(lexer: &lex::Lexer, rules: usize) -> Vec<Compiled> {
    let options = Options { optimize: Some(Optimize::Size), ..Options::default() };
    let tables =
        Vec::from_iter(Style::ALL.into_iter().flat_map(|style| lexer.candidates(style, &options)));
    for Compiled { stored, cost, .. } in &tables {
        let outcome = match stored {
            Stored::General { table, .. } => Tokenizer::validate(&table.bytes, rules, cost.words),
            Stored::Compact { dfa, .. } => {
                Compact::validate(dfa.form, &dfa.table.bytes, Some(rules))
            }
        };
        assert_eq!(outcome, Ok(()));
    }
    tables
}

/// What the table answers, with the `kind` of memo.
pub fn run_table(
    lexer: &Compiled,
    input: &[u8],
    at: usize,
    kind: lex::Memo,
    memo: &mut Memo,
) -> Token {
    let slack = if let lex::Memo::Slack(slack) = kind { Some(slack) } else { None };
    match &lexer.stored {
        Stored::General { table, has_context, .. } => {
            let (table, scratch) =
                (&Tokenizer::new(&table.bytes), &mut vec![usize::MAX; lexer.cost.words]);
            let dfa = &GeneralDfa::<SPECIALIZED>::new(&table.alphabet, &table.scanner);
            match has_context {
                true => token_in_context(table, dfa, input, at, Some(memo).zip(slack), scratch),
                false => token(dfa, input, at, Some(memo).zip(slack)),
            }
        }
        Stored::Compact { chars, dfa } => {
            let chars = &chars_of(chars);
            match (&compact::<true>(dfa, chars), kind) {
                (dfa, lex::Memo::Merging(slack)) => {
                    merging_token(dfa, input, at, (&mut memo.horizon, slack))
                }
                (dfa, _) => token(dfa, input, at, Some(memo).zip(slack)),
            }
        }
    }
}

/// Each attempt of a whole run, with the `kind` of memo.
pub fn tokens(
    lexer: &Compiled,
    haystack: Haystack,
    input: &[u8],
    kind: lex::Memo,
) -> Vec<(usize, Token)> {
    let (memo, mut all, mut at) = (&mut Memo::default(), Vec::new(), 0);
    while let Some(byte) = input.get(at) {
        if haystack == Haystack::Str && byte & 0xC0 == 0x80 {
            at += 1;
            continue;
        }
        let token = run_table(lexer, input, at, kind, memo);
        all.push((at, token));
        at = token.map_or(at + 1, |token| token.1);
    }
    all
}

/// Panics unless a whole run gives the same with no memo, with its own, and with one that keeps all.
pub fn assert_memo_changes_nothing(lexer: &Compiled, haystack: Haystack, input: &[u8]) {
    let expected = tokens(lexer, haystack, input, lex::Memo::None);
    for kind in [lexer.memo, lex::Memo::Slack(0)] {
        assert_eq!(
            tokens(lexer, haystack, input, kind),
            expected,
            "{kind:?} on b\"{}\"",
            input.escape_ascii()
        );
    }
}

/// A generated pattern without its lazy repetitions, which a lexer refuses.
pub fn greedy(text: String) -> String {
    [")*", ")+", ")?", "}"].iter().fold(text, |text, end| text.replace(&format!("{end}?"), end))
}

/// Panics unless the code and the table in each style give the naive token at each place.
pub fn assert_tokens(rules: &[Rule], haystack: Haystack, inputs: &[impl AsRef<[u8]>]) {
    let Some(naive) = Naive::new(rules) else { return };
    let lexer = compile(rules, haystack, &Options::default()).unwrap();
    let (code, tables) = (lexer.code(), all_tables(&lexer, rules.len()));
    for input in inputs.iter().map(AsRef::as_ref) {
        tables.iter().for_each(|table| assert_memo_changes_nothing(table, haystack, input));
        for at in
            (0..input.len()).filter(|&at| haystack == Haystack::Bytes || input[at] & 0xC0 != 0x80)
        {
            let (expected, shown) = (naive.token(input, at), input.escape_ascii());
            assert_eq!(
                run_code(&code, input, at).or(expected),
                expected,
                "from {at} of b\"{shown}\""
            );
            for table in &tables {
                assert_eq!(
                    run_table(table, input, at, lex::Memo::None, &mut Memo::default()),
                    expected,
                    "from {at} of b\"{shown}\""
                );
            }
        }
    }
}
