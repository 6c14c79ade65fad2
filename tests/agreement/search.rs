//! `regex!`, `regex_set!` and `FromMatch`.

use proptest::prelude::*;
use regex_dfa_compiler::encode::Style;
use regex_dfa_compiler::targets::from_match;
use regex_dfa_compiler::targets::search::{
    Confirmer, Engine, Forced, Parsed, Search, SearchPatterns, SearchTables, Usage, WordList,
};
use regex_dfa_compiler::{Haystack, Optimize, Options, Pattern};
use regex_dfa_runtime::__private::Until;
use regex_dfa_tests::oracle::{Oracle, Variants};
use regex_dfa_tests::{CPUS, families, generate, search};

use crate::Case;
use crate::haystacks::{self, Walker};

/// A pattern for a search, and what it is run on.
pub(crate) fn pattern(case: &mut Case) -> (Haystack, String) {
    let list = (families::words(), families::frame())
        .prop_map(|(words, (before, after))| format!("{before}({}){after}", words.join("|")));
    let text =
        prop_oneof![3 => families::pattern_with_a_cut(), 1 => list, 1 => families::records()];
    case.draw(prop_oneof![
        generate::haystack_and_pattern(),
        text.prop_map(|text| (Haystack::Str, text))
    ])
}

/// One of the engines that suit `source`: for a small target in one style, or for a hosted one and perhaps
/// behind one of its prefilters.
pub(crate) fn force(
    case: &mut Case,
    source: SearchPatterns,
    haystack: Haystack,
) -> Option<SearchTables> {
    let options = &case.pick(search::budgets().into())?;
    let parsed = Parsed::new(source, haystack, options).ok()?;
    let (is_set, is_small, has_filter) = (parsed.is_set(), case.rng.u8(..3) == 0, case.rng.bool());
    let style =
        case.pick(Style::ALL.into_iter().filter(|&style| style != Style::Vectors).collect())?;
    let compiled = match WordList::new(&parsed).filter(|_| case.rng.bool()) {
        Some(list) if is_small => list.small(style).into(),
        Some(list) => {
            list.hosted(has_filter.then(|| case.pick(list.prefilters())).flatten()).into()
        }
        None if is_small => {
            let search = Search::of(parsed, options).ok()?;
            let engine = case.pick(search.engines())?;
            case.pick(search.builder(options).forced(style, engine).ok()?)?.into()
        }
        None => {
            let search = Search::of(parsed, options).ok()?;
            let prefilters =
                Vec::from_iter(has_filter.then(|| case.pick(search.prefilters())).flatten());
            let engine = case.pick(search.hosted_engines())?;
            let confirmer =
                case.pick(vec![None, Some(Confirmer::Engine), Some(Confirmer::Loose)])?;
            let forced = Forced {
                usage: case.pick(vec![None, Some(Usage::AlwaysInterlocked)])?,
                engine: Some(engine),
                prefilters: Some(&prefilters),
                waste_limit: case.pick(vec![None, None, Some(u8::MAX), Some(0)])?,
                confirmer: confirmer.filter(|_| engine == Engine::Parallel),
                by_positions: case.rng.u8(..3) == 0,
            };
            // One time in four, the compiler makes its own choices.
            let forced = if case.rng.u8(..4) == 0 { Forced::default() } else { forced };
            search.hosted(options, forced).ok()??.into()
        }
    };
    search::validate(&compiled, is_set);
    Some(compiled)
}

/// What the answers of `compiled` are counted under.
fn finder_name(compiled: &SearchTables) -> String {
    let target = if matches!(compiled, SearchTables::Hosted(_)) { "hosted" } else { "small" };
    let filter = if search::has_prefilter(compiled) { ", with a prefilter" } else { "" };
    format!("{target} {:?}{filter}", search::engine(compiled))
}

pub(crate) fn one(case: &mut Case) -> Option<()> {
    let (haystack, text) = pattern(case);
    case.claim(("regex!", haystack, &text))?;
    let walkers = &mut [Walker::new(&text, &case.options, case.rng.u64(..))?];
    let (oracle, compiled) = (
        Oracle::first(&text, haystack)?,
        force(case, SearchPatterns::One(&Pattern::new(&text)), haystack)?,
    );
    let name = format!("regex!: {}", finder_name(&compiled));
    let groups = match &compiled {
        SearchTables::Hosted(search) => {
            search.groups.map(|groups| format!("regex! groups: hosted {:?}", groups.engine))
        }
        SearchTables::Small(search) => search
            .capturer
            .as_ref()
            .map(|capturer| format!("regex! groups: small {:?}", capturer.engine)),
    };
    for &cpu in search::cpus(&compiled).iter().cycle().take(case.haystacks) {
        let input = haystacks::text(walkers, &mut case.rng, haystack);
        let expected = oracle.all_groups(&input);
        let spans = Vec::from_iter(expected.iter().map(|groups| groups[..1].to_vec()));
        let is_match = search::find(&compiled, cpu, &input, 0, Until::First, None).is_some();
        case.compare(
            &name,
            &input,
            (search::find_iter(&compiled, cpu, &input), is_match),
            (spans, !expected.is_empty()),
        );
        case.count(&name, 1);
        if let Some(name) = &groups {
            case.compare(name, &input, search::captures_iter(&compiled, cpu, &input), expected);
            case.count(name, 1);
        }
    }
    Some(())
}

/// A walker for each of `texts`.
pub(crate) fn walkers<'a>(
    case: &mut Case,
    texts: impl IntoIterator<Item = &'a String>,
) -> Option<Vec<Walker>> {
    texts.into_iter().map(|text| Walker::new(text, &case.options, case.rng.u64(..))).collect()
}

pub(crate) fn set(case: &mut Case) -> Option<()> {
    let members = prop::collection::vec(
        prop_oneof![generate::text_pattern(), families::pattern_with_a_cut()],
        1..4,
    );
    let texts = case.draw(prop_oneof![3 => members, 1 => families::words().prop_map(|words| words.into_iter().take(6).collect())]);
    case.claim(("regex_set!", &texts))?;
    let (haystack, patterns) =
        (Haystack::Str, Vec::from_iter(texts.iter().map(|text| Pattern::new(text))));
    let (walkers, compiled) =
        (&mut walkers(case, &texts)?, force(case, SearchPatterns::Set(&patterns), haystack)?);
    let oracles =
        texts.iter().map(|text| Oracle::first(text, haystack)).collect::<Option<Vec<_>>>()?;
    let (joined, name) =
        (Oracle::first_of(&texts, haystack)?, format!("regex_set!: {}", finder_name(&compiled)));
    for &cpu in search::cpus(&compiled).iter().cycle().take(case.haystacks) {
        let input = haystacks::text(walkers, &mut case.rng, haystack);
        let occurring =
            Vec::from_iter((0..texts.len()).filter(|&rule| oracles[rule].occurs(&input)));
        let found = (
            search::census(&compiled, cpu, &input, texts.len()),
            search::find(&compiled, cpu, &input, 0, Until::Last, None),
        );
        case.compare(
            &name,
            &input,
            found,
            (occurring, joined.groups_from(&input, 0).and_then(|groups| groups[0].clone())),
        );
        case.count(&name, 1);
    }
    Some(())
}

pub(crate) fn from_match(case: &mut Case) -> Option<()> {
    let texts = case.draw(prop::collection::vec(generate::pattern(), 1..4));
    case.claim(("FromMatch", &texts))?;
    let patterns = Vec::from_iter(texts.iter().map(|text| Pattern::new(text)));
    let optimize = case.pick(vec![None, Some(Optimize::Speed), Some(Optimize::Size)])?;
    let max_states = case.options.max_states.filter(|_| case.rng.bool());
    let options = Options { optimize, max_states, ..case.options };
    let (compiled, walkers) =
        (from_match::compile(&patterns, &texts, &options).ok()?, &mut walkers(case, &texts)?);
    let oracle = Variants::new(&texts)?;
    for number in 0..case.haystacks {
        let input = walkers[number % texts.len()].whole(&mut case.rng);
        let expected = oracle.first(&input, compiled.groups);
        let found = search::variant(&compiled, CPUS[case.rng.usize(..CPUS.len())], &input);
        case.compare("FromMatch", &input, found, expected);
        case.count("FromMatch", 1);
    }
    Some(())
}
