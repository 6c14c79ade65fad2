//! No text may panic or hang the compiler, as any macro calls it.
//!
//! The first byte picks the macro and its options. NUL bytes part the rest into patterns, of which the
//! last two are also the subpatterns `a` and `b`.
#![no_main]

use regex_dfa_compiler::syntax::Subpatterns;
use regex_dfa_compiler::targets::lex::{self, LexerSpec, RuleOrder};
use regex_dfa_compiler::{
    Error, Haystack, IgnoreCase, Optimize, Options, Pattern, Role, Target, targets::from_match,
    targets::search, targets::whole,
};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choices, text)) = data.split_first() else { return };
    let flag = |bit: u8| choices >> bit & 1 != 0;
    let options = Options {
        target: if flag(2) { Target::BareMetal } else { Target::Hosted },
        optimize: flag(3).then_some(Optimize::Speed),
        max_bytes: flag(4).then_some(300),
        max_stack: (flag(4) && flag(7)).then_some(64),
        max_states: flag(5).then_some(50),
    };
    let haystack = if flag(6) { Haystack::Bytes } else { Haystack::Str };
    let read =
        |bytes| str::from_utf8(bytes).map_or_else(|_| Pattern::from_bytes(bytes), Pattern::new);
    let mut patterns: Vec<Pattern> = text.split(|&byte| byte == 0).map(read).collect();
    let definitions = Vec::from_iter(
        ["a", "b"].map(str::to_owned).into_iter().zip(patterns.iter().skip(1).rev().cloned()),
    );
    if text.windows(3).any(|bytes| bytes == b"(?&") {
        let mut subpatterns = Subpatterns::new(&definitions);
        patterns
            .iter_mut()
            .enumerate()
            .for_each(|(index, pattern)| _ = subpatterns.expand(pattern, index));
        if let Err(error) = subpatterns.finish() {
            return check(error);
        }
    }
    let mut names = vec!["a rule".to_owned(); patterns.len()];

    let error = match choices % 4 {
        0 => {
            let roles = [Role::Rule]
                .into_iter()
                .chain([Role::And, Role::Not].into_iter().cycle().skip(flag(7).into()));
            let patterns = Vec::from_iter(
                patterns.into_iter().zip(roles).map(|(pattern, role)| pattern.in_role(role)),
            );
            whole::compile_with_conditions(&patterns, &options).err()
        }
        1 if patterns.len() > 1 => search::compile_set(&patterns, haystack, &options).err(),
        1 => search::compile(&patterns[0], haystack, &options).err(),
        2 => from_match::compile(&patterns, &names, &options).err(),
        _ => {
            if flag(7) && patterns.len() > 1 {
                patterns[1] = patterns[1].clone().in_role(Role::Lookahead);
                names.pop();
            }
            // The length picks what only lexers have.
            if let Some(letters) = [IgnoreCase::All, IgnoreCase::Ascii].get(text.len() % 4) {
                patterns[0] = patterns[0].clone().ignoring_case(*letters);
            }
            let priorities = vec![None; names.len()];
            let order = if !flag(7) && text.len() % 3 == 0 {
                RuleOrder::Priority(&priorities)
            } else {
                RuleOrder::Written(0)
            };
            lex::compile(
                LexerSpec { order, skipped: &[0], ..LexerSpec::new(&patterns, &names, haystack) },
                &options,
            )
            .err()
        }
    };
    error.into_iter().for_each(check);
});

fn check(error: Error) {
    for message in error.faults().iter().map(Error::to_string) {
        assert!(message.contains("help: ") && !message.contains('\x1B'), "{message}");
    }
}
