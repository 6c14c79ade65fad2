//! The `compat` module, over tables that are made while the test runs.

use regex_dfa_compiler::targets::search::{HostedSearch, SearchPatterns, SearchTables};
use regex_dfa_compiler::{Haystack, Pattern};
use regex_dfa_runtime::__private::Searcher;
use regex_dfa_runtime::compat;
use regex_dfa_tests::oracle::Oracle;

use crate::Case;
use crate::haystacks::{self, Walker};

/// The words of scratch that each handle here has.
const SCRATCH: usize = 64;

/// The handle that an expansion makes of `search`, unless that has too many groups. A handle borrows its table
/// for ever, so this leaks it.
fn handle(search: HostedSearch) -> Option<compat::Regex> {
    let constructors = [
        compat::Pattern::__hosted::<SCRATCH, 0>,
        compat::Pattern::__hosted::<SCRATCH, 1>,
        compat::Pattern::__hosted::<SCRATCH, 2>,
        compat::Pattern::__hosted::<SCRATCH, 3>,
        compat::Pattern::__hosted::<SCRATCH, 4>,
    ];
    let new = constructors.get(search.names.len()).filter(|_| search.scratch <= SCRATCH)?;
    let searcher = Box::leak(Box::new(Searcher::new(search.table.bytes.leak())));
    Some(Box::leak(Box::new(new(searcher, "", &[], None))))
}

pub(crate) fn check(case: &mut Case) -> Option<()> {
    let (haystack, text) = (Haystack::Str, crate::search::pattern(case).1);
    case.claim(("compat", &text))?;
    let walkers = &mut [Walker::new(&text, &case.options, case.rng.u64(..))?];
    let (oracle, compiled) = (
        Oracle::first(&text, haystack)?,
        crate::search::force(case, SearchPatterns::One(&Pattern::new(&text)), haystack)?,
    );
    let SearchTables::Hosted(search) = compiled else { return None };
    let regex = handle(*search)?;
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
