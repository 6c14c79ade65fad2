//! Every engine must agree with `regex-automata`.
//!
//! NUL bytes part the data into a pattern, another for a set or as a lexer's lookahead, and inputs. More inputs are
//! drawn from the pattern's own language.
#![no_main]

use regex_dfa_compiler::targets::search::{Parsed, Search, SearchPatterns};
use regex_dfa_compiler::targets::whole::Whole;
use regex_dfa_compiler::{Haystack, Options, Pattern, syntax};
use regex_dfa_tests::generate::{Sampler, suits};
use regex_dfa_tests::oracle::Oracle;
use regex_dfa_tests::{lex, search, set, whole};

/// Larger patterns take too long to reach anything that these do not.
const MAX_POSITIONS: usize = 40;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut parts = data.split(|&byte| byte == 0);
    let Some(Ok(text)) = parts.next().map(str::from_utf8) else { return };
    let lookahead = parts.next().and_then(|bytes| str::from_utf8(bytes).ok()).unwrap_or_default();
    let [pattern, tail] = [text, lookahead].map(Pattern::new);
    let is_small = |pattern: &Pattern| {
        syntax::parse(std::slice::from_ref(pattern), Haystack::Bytes)
            .is_ok_and(|tree| tree.leaves.len() <= MAX_POSITIONS)
    };
    let Some(oracle) = is_small(&pattern).then(|| Oracle::longest(text)).flatten() else { return };
    let options = Options { max_states: Some(300), ..Options::default() };
    let mut sampler = Sampler::new(text, data.len() as u64);
    let drawn = [sampler.member(2), sampler.member(30)];
    let mut inputs: Vec<&[u8]> = parts.take(3).chain(drawn.iter().map(Vec::as_slice)).collect();

    // One macro for each run keeps the runs short.
    let haystack = if data.len().is_multiple_of(2) { Haystack::Str } else { Haystack::Bytes };
    inputs.retain(|input| suits(input, haystack) && input.len() < 400);
    match data.len() / 2 % 4 {
        0 => {
            let Ok(dfa) = Whole::new(&pattern, &options) else { return };
            whole::assert_agreement(&whole::styled_tables(&dfa), &oracle, &inputs);
        }
        1 => {
            let Some(oracle) = Oracle::first(text, haystack) else { return };
            let engines =
                Search::new(&pattern, haystack, &options).expect("the oracle takes the pattern");
            let parsed =
                Parsed::new(SearchPatterns::One(&pattern), haystack, &options).expect("likewise");
            search::assert_finds(
                &[search::all_engines(&engines, 4), search::all_tries(&parsed, 2)].concat(),
                &oracle,
                &inputs,
            );
        }
        2 => {
            let texts = [text, lookahead, "[a-z]+"].map(str::to_owned);
            if is_small(&tail) && Oracle::first_of(&texts, haystack).is_some() {
                set::assert_set(&texts, haystack, 2, &inputs);
            }
        }
        _ => {
            let rules = [
                (text.to_owned(), is_small(&tail).then(|| lookahead.to_owned())),
                ("(?i)ks|if|in|for".to_owned(), None),
                ("[a-zA-Z]+".to_owned(), None),
            ];
            inputs.retain(|input| input.len() < 30);
            if lex::compile(&rules, haystack, &options).is_ok() {
                lex::assert_tokens(&rules, haystack, &inputs);
            }
        }
    }
});
