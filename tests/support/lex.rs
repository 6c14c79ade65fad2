//! Runs the compiler's output for `Lex`, beside a lexer that tries every rule and every split.

use regex_dfa_compiler::encode::Style;
use regex_dfa_compiler::targets::lex::{self, LexerCode, LexerLayout, LexerSpec, LexerTables};
use regex_dfa_compiler::{Error, Haystack, Options, Pattern, Role};
use regex_dfa_format::automata::Compact;
use regex_dfa_format::tables::Tokenizer;
use regex_dfa_runtime::__private::{
    DfaMemo, GeneralDfa, Memo, MemoPlan, SPECIALIZED, Token, longest_token, pass_blanks,
    settled_token, token_in_context,
};

use crate::oracle::Oracle;
use crate::{chars_of, code, compact};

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
            if tail.is_none() {
                let end = head.end_from(input, at).filter(|&end| end > at);
                matches.extend(end.map(|end| (end, std::cmp::Reverse(rule), end)));
                continue;
            }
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

/// Runs the construction as the derive does. The first rule counts as skipped.
pub fn compile(
    rules: &[Rule],
    haystack: Haystack,
    options: &Options,
) -> Result<lex::LexerAutomata, Error> {
    with_spec(rules, haystack, |spec| lex::LexerAutomata::new(spec, options))
}

/// The form that the derive picks for the lexer of [`compile`].
pub fn compile_as_derived(
    rules: &[Rule],
    haystack: Haystack,
    options: &Options,
) -> Result<LexerTables, Error> {
    with_spec(rules, haystack, |spec| lex::compile(spec, options))
}

fn with_spec<T>(rules: &[Rule], haystack: Haystack, build: impl FnOnce(LexerSpec) -> T) -> T {
    let patterns = rules.iter().flat_map(|(head, tail)| {
        [Pattern::new(head)]
            .into_iter()
            .chain(tail.as_deref().map(|tail| Pattern::new(tail).in_role(Role::Lookahead)))
    });
    let names: Vec<String> = (0..rules.len()).map(|rule| format!("rule {rule}")).collect();
    build(LexerSpec {
        skipped: &[0],
        ..LexerSpec::new(&Vec::from_iter(patterns), &names, haystack)
    })
}

/// The lexer's tables in every style, checked.
pub fn all_tables(lexer: &lex::LexerAutomata, rules: usize) -> Vec<LexerTables> {
    let tables = Vec::from_iter(Style::ALL.into_iter().flat_map(|style| lexer.candidates(style)));
    for LexerTables { layout, cost, .. } in &tables {
        let outcome = match layout {
            LexerLayout::General { table, .. } => {
                Tokenizer::validate(&table.bytes, rules, cost.words)
            }
            LexerLayout::Compact { dfa, .. } => {
                Compact::validate(dfa.form, &dfa.table.bytes, Some(rules))
            }
        };
        assert_eq!(outcome, Ok(()));
    }
    tables
}

/// Evaluates `$body` with the DFA of `$lexer`, and a closure that makes an attempt by its table.
macro_rules! with_table {
    ($lexer:expr, $plan:expr, |$dfa:ident, $attempt:ident| $body:expr) => {
        match &$lexer.layout {
            LexerLayout::General { table, has_context, .. } => {
                let table = &Tokenizer::new(&table.bytes);
                let $dfa = &GeneralDfa::<SPECIALIZED>::new(&table.alphabet, &table.scanner);
                let $attempt = |input: &[u8], at, memo: &mut Memo| match has_context {
                    true => token_in_context(
                        table,
                        $dfa,
                        input,
                        at,
                        DfaMemo::new(Some(memo), $plan),
                        &mut vec![usize::MAX; $lexer.cost.words],
                    ),
                    false => longest_token($dfa, input, at, DfaMemo::new(Some(memo), $plan)),
                };
                $body
            }
            LexerLayout::Compact { chars, dfa } => {
                let chars = &chars_of(chars);
                let $dfa = &compact::<true>(dfa, chars);
                let $attempt = |input: &[u8], at, memo: &mut Memo| {
                    longest_token($dfa, input, at, DfaMemo::new(Some(memo), $plan))
                };
                $body
            }
        }
    };
}

/// Each attempt of a run, with where it starts.
pub type Attempts = Vec<(usize, Token)>;

/// A run by `next`, which stops it with `None`. `skip` may move each start on.
pub fn run(
    haystack: Haystack,
    input: &[u8],
    skip: &dyn Fn(usize) -> usize,
    next: &mut dyn FnMut(usize) -> Option<Token>,
) -> Attempts {
    let (mut all, mut at) = (Vec::new(), skip(0));
    while let Some(byte) = input.get(at) {
        if haystack == Haystack::Str && byte & 0xC0 == 0x80 {
            at = skip(at + 1);
            continue;
        }
        let Some(token) = next(at) else { break };
        all.push((at, token));
        at = skip(token.map_or(0, |token| token.1).max(at + 1));
    }
    all
}

/// A whole run by the table, with the memo that the derive would use.
pub fn tokens(lexer: &LexerTables, haystack: Haystack, input: &[u8]) -> Attempts {
    let (LexerLayout::Compact { chars, dfa }, Some(merging)) = (&lexer.layout, &lexer.merging_memo)
    else {
        return tokens_by_plan(lexer, haystack, input, lexer.memo.plan());
    };
    let (chars, mut memo) = (&chars_of(chars), Memo::default().merging);
    let table = (&compact::<true>(dfa, chars), merging.plan());
    run(haystack, input, &|at| at, &mut |at| Some(memo.token(table, input, at)))
}

/// A whole run by the table, with a general memo that follows `plan`.
fn tokens_by_plan(
    lexer: &LexerTables,
    haystack: Haystack,
    input: &[u8],
    plan: MemoPlan,
) -> Attempts {
    let memo = &mut Memo::default();
    with_table!(lexer, plan, |dfa, attempt| run(haystack, input, &|at| at, &mut |at| Some(
        attempt(input, at, memo).token
    )))
}

/// A run over an input that may go on, by the table and what `by_code` answers.
pub fn partial_tokens(
    lexer: &LexerTables,
    haystack: Haystack,
    input: &[u8],
    by_code: &dyn Fn(usize) -> Option<Token>,
) -> Attempts {
    let next = |settled: &dyn Fn(usize, &mut Memo) -> Option<Token>| {
        let memo = &mut Memo::default();
        run(haystack, input, &|at| at, &mut |at| settled(at, memo))
    };
    with_table!(lexer, lexer.memo.plan(), |dfa, attempt| next(&|at, memo| {
        settled_token(
            (dfa, lexer.symbols),
            input,
            at,
            memo,
            || by_code(at),
            |memo| attempt(input, at, memo),
        )
    }))
}

/// Panics unless a whole run gives the same with no memo, with its own, and with one that keeps all.
pub fn assert_memo_changes_nothing(lexer: &LexerTables, haystack: Haystack, input: &[u8]) {
    let expected = tokens_by_plan(lexer, haystack, input, MemoPlan::NONE);
    let (eager, shown) = (MemoPlan { slack: 1, ..MemoPlan::NONE }, input.escape_ascii());
    assert_eq!(tokens(lexer, haystack, input), expected, "its own memo on b\"{shown}\"");
    let found = tokens_by_plan(lexer, haystack, input, eager);
    assert_eq!(found, expected, "an eager memo on b\"{shown}\"");
}

/// A generated pattern without its lazy repetitions, which a lexer refuses.
pub fn greedy(text: String) -> String {
    [")*", ")+", ")?", "}"].iter().fold(text, |text, end| text.replace(&format!("{end}?"), end))
}

/// Every form of a lexer.
pub struct Forms {
    /// The tables.
    pub tables: Vec<LexerTables>,
    /// The code for a small target, and for a hosted one.
    pub codes: [Option<LexerCode>; 2],
    haystack: Haystack,
}

impl Forms {
    /// Those of a `lexer` that has so many `rules`.
    pub fn new(lexer: &lex::LexerAutomata, rules: usize, haystack: Haystack) -> Self {
        Self {
            tables: all_tables(lexer, rules),
            codes: [lex::CodeLevel::Bytewise, lex::CodeLevel::Full].map(|level| lexer.code(level)),
            haystack,
        }
    }

    /// What one of the codes answers, unless it leaves that to the table.
    pub fn by_code(&self, code: &Option<LexerCode>, input: &[u8], at: usize) -> Option<Token> {
        let LexerLayout::General { table, .. } = &self.tables[0].layout else {
            panic!("the first style is general")
        };
        code::token(code.as_ref()?, &Tokenizer::new(&table.bytes).alphabet, input, at)
    }

    /// Panics unless each form gives the `expected` token at each place.
    pub fn assert_tokens(&self, input: &[u8], expected: &dyn Fn(usize) -> Token) {
        let shown = input.escape_ascii();
        self.tables
            .iter()
            .for_each(|table| assert_memo_changes_nothing(table, self.haystack, input));
        for at in (0..input.len()).filter(|&at| self.is_boundary(input, at)) {
            let expected = expected(at);
            let codes = self.codes.iter().filter_map(|code| self.by_code(code, input, at));
            let tables = self.tables.iter().map(|table| {
                with_table!(table, MemoPlan::NONE, |dfa, attempt| attempt(
                    input,
                    at,
                    &mut Memo::default()
                )
                .token)
            });
            codes
                .chain(tables)
                .for_each(|found| assert_eq!(found, expected, "from {at} of b\"{shown}\""));
        }
        let whole = tokens_by_plan(&self.tables[0], self.haystack, input, MemoPlan::NONE);
        self.assert_blanks_change_nothing(input, &whole);
        (0..=input.len()).for_each(|cut| self.assert_cut_changes_nothing(input, cut, &whole));
    }

    fn is_boundary(&self, input: &[u8], at: usize) -> bool {
        self.haystack == Haystack::Bytes || input.get(at).is_none_or(|byte| byte & 0xC0 != 0x80)
    }

    /// Panics unless passing blanks drops nothing from the `whole` run but tokens of the first rule.
    pub fn assert_blanks_change_nothing(&self, input: &[u8], whole: &Attempts) {
        let Some(code) = &self.codes[1] else { return };
        let (flags, blanks) = (code.blank_flags(), &code.blanks);
        let found = with_table!(self.tables[0], MemoPlan::NONE, |dfa, attempt| run(
            self.haystack,
            input,
            &|at| pass_blanks(input, at, blanks, &flags),
            &mut |at| Some(attempt(input, at, &mut Memo::default()).token)
        ));
        let shown = |all: &Attempts| {
            Vec::from_iter(all.iter().copied().filter(|each| !matches!(each.1, Some((0, _)))))
        };
        assert_eq!(shown(&found), shown(whole), "b\"{}\"", input.escape_ascii());
    }

    /// Panics unless a partial run up to `cut` gives the start of the `whole` one, in each form alike.
    fn assert_cut_changes_nothing(&self, input: &[u8], cut: usize, whole: &Attempts) {
        let (part, shown) = (&input[..cut], input.escape_ascii());
        let runs = self
            .tables
            .iter()
            .zip(self.codes.iter().cycle())
            .filter(|_| self.is_boundary(input, cut));
        let runs = Vec::from_iter(runs.map(|(table, code)| {
            partial_tokens(table, self.haystack, part, &|at| self.by_code(code, part, at))
        }));
        for found in &runs {
            assert!(
                whole.starts_with(found) && *found == runs[0],
                "{found:?} up to {cut} of b\"{shown}\""
            );
        }
    }
}

/// Panics unless the code and the table in each style give the naive token at each place.
pub fn assert_tokens(rules: &[Rule], haystack: Haystack, inputs: &[impl AsRef<[u8]>]) {
    let Some(naive) = Naive::new(rules) else { return };
    let forms =
        Forms::new(&compile(rules, haystack, &Options::default()).unwrap(), rules.len(), haystack);
    for input in inputs.iter().map(AsRef::as_ref) {
        forms.assert_tokens(input, &|at| naive.token(input, at));
    }
}
