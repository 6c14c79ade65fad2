//! `Lex`: its tables, its code, and input that is cut short.

use proptest::prelude::*;
use regex_dfa_compiler::Haystack;
use regex_dfa_tests::lex::{self, Forms, Naive};
use regex_dfa_tests::{families, generate};

use crate::{Case, haystacks, search};

pub(crate) fn check(case: &mut Case) -> Option<()> {
    let pattern = || generate::text_pattern().prop_map(lex::greedy);
    let any = prop::collection::vec((pattern(), prop::option::weighted(0.1, pattern())), 1..5);
    let mut rules = case.draw(prop_oneof![4 => any, 1 => families::language()]);
    let haystack = case.pick(vec![Haystack::Str, Haystack::Bytes])?;
    let lexer = loop {
        match lex::compile(&rules, haystack, &case.options) {
            Ok(lexer) => break lexer,
            Err(error) => {
                _ = rules.remove(
                    error.to_string().strip_prefix("rule ")?.split(' ').next()?.parse().ok()?,
                )
            }
        }
    };
    rules.first().and_then(|_| case.claim(("Lex", haystack, &rules)))?;
    let texts = Vec::from_iter(
        rules.iter().map(|(head, tail)| format!("{head}{}", tail.as_deref().unwrap_or_default())),
    );
    let (walkers, naive) = (&mut search::walkers(case, &texts)?, Naive::new(&rules)?);
    let (forms, has_context) =
        (Forms::new(&lexer, rules.len(), haystack), rules.iter().any(|rule| rule.1.is_some()));
    for (number, table) in forms.tables.iter().cycle().take(case.haystacks).enumerate() {
        let input = haystacks::text(walkers, &mut case.rng, haystack);
        // The naive lexer takes cubic time over trailing context.
        if input.len() > if has_context { 24 } else { 200 } {
            continue;
        }
        let expected =
            lex::run(haystack, &input, &|at| at, &mut |at| Some(naive.token(&input, at)));
        let name = if has_context { "Lex: table with trailing context" } else { "Lex: table" };
        case.compare(name, &input, &lex::tokens(table, haystack, &input), &expected);
        case.count(name, 1);

        let code = &forms.codes[number % 2];
        let has_keywords = code.as_ref().is_some_and(|code| code.keywords.is_some());
        let name = if has_keywords { "Lex: code with keywords" } else { "Lex: code" };
        let answered = expected
            .iter()
            .filter_map(|&(at, token)| Some((forms.by_code(code, &input, at)?, token)));
        let count = answered.map(|(found, token)| case.compare(name, &input, found, token)).count();
        case.count(name, count.min(1));
        forms.assert_blanks_change_nothing(&input, &expected);

        let part = &input[..case.rng.usize(..=input.len())];
        if generate::suits(part, haystack) {
            let found =
                lex::partial_tokens(table, haystack, part, &|at| forms.by_code(code, part, at));
            case.compare(
                "Lex: partial",
                part,
                &found[..],
                &expected[..found.len().min(expected.len())],
            );
            case.count("Lex: partial", 1);
        }
    }
    Some(())
}
