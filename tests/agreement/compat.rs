//! The `compat` module, over tables that are made while the test runs.

use std::cell::RefCell;

use regex_dfa_compiler::targets::search::{Compiled, Source};
use regex_dfa_compiler::{Haystack, Pattern};
use regex_dfa_runtime::__private::{Capture, Cpu, Find, Groups, Memory, Span, Until, groups};
use regex_dfa_runtime::compat;
use regex_dfa_tests::oracle::Oracle;
use regex_dfa_tests::search;

use crate::Case;
use crate::haystacks::{self, Walker};

thread_local! {
    static TABLES: RefCell<Option<Compiled>> = const { RefCell::new(None) };
}

/// Stands in for the types of an expansion.
enum Current {}

impl Find for Current {
    const MAY_SPLIT: bool = false;

    fn find(input: &[u8], at: usize, until: Until, memory: Option<&mut Memory>) -> Option<Span> {
        let found = TABLES.with_borrow(|tables| {
            search::find(tables.as_ref()?, Cpu::Wide, input, at, until, memory)
        })?;
        Some(Span { start: found.start, end: found.end })
    }
}

impl Capture for Current {
    const NEEDS_START: bool = true;

    fn capture<const N: usize>(input: &[u8], at: usize, _: usize) -> Option<Groups<N>> {
        let found =
            TABLES.with_borrow(|tables| search::captures(tables.as_ref()?, input, at, None))?;
        groups::<N, 10>(|_, slots| {
            for (slots, span) in slots.chunks_mut(2).zip(found) {
                slots.copy_from_slice(&span.map_or([usize::MAX; 2], |span| [span.start, span.end]));
            }
            1
        })
    }
}

/// One for each number of groups.
static REGEXES: [compat::Pattern; 5] = {
    const fn new<const N: usize>() -> compat::Pattern {
        compat::Pattern::__new::<Current, Current, N>("", &[], None)
    }
    [new::<0>(), new::<1>(), new::<2>(), new::<3>(), new::<4>()]
};

pub(crate) fn check(case: &mut Case) -> Option<()> {
    let (haystack, text) = (Haystack::Str, crate::search::pattern(case).1);
    case.claim(("compat", &text))?;
    let walkers = &mut [Walker::new(&text, &case.options, case.rng.u64(..))?];
    let (oracle, compiled) = (
        Oracle::first(&text, haystack)?,
        crate::search::force(case, Source::One(&Pattern::new(&text)), haystack)?,
    );
    let regex = REGEXES.get(compiled.names.len())?;
    TABLES.set(Some(compiled));
    for _ in 0..case.haystacks {
        let input = haystacks::text(walkers, &mut case.rng, haystack);
        let (text, expected) = (str::from_utf8(&input).unwrap(), oracle.all_groups(&input));
        let (mut pieces, mut done) = (Vec::new(), 0);
        for span in expected.iter().filter_map(|groups| groups[0].clone()) {
            pieces.push(&text[std::mem::replace(&mut done, span.end)..span.start]);
        }
        pieces.push(&text[done..]);
        let spans = |captures: compat::Captures| {
            Vec::from_iter(captures.iter().map(|group| Some(group?.range())))
        };
        let found = (
            Vec::from_iter(regex.captures_iter(text).map(spans)),
            regex.replace_all(text, "<$0>").len(),
            Vec::from_iter(regex.split(text)),
        );
        let replaced = text.len() + 2 * expected.len();
        case.compare("compat", &input, found, (expected, replaced, pieces));
        case.count("compat", 1);
    }
    Some(())
}
