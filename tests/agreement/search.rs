//! `regex!`, `regex_set!` and `FromMatch`.

use proptest::prelude::*;
use regex_dfa_compiler::encode::Style;
use regex_dfa_compiler::targets::from_match;
use regex_dfa_compiler::targets::search::{
    Compiled, Confirmer, Engine, List, Parsed, Plan, Search, Source, Stored,
};
use regex_dfa_compiler::{Haystack, Optimize, Options, Pattern};
use regex_dfa_runtime::__private::Until;
use regex_dfa_tests::oracle::{Oracle, Variants};
use regex_dfa_tests::{families, generate, search};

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

/// One of the engines that suit `source`, in one style, perhaps behind one of its prefilters.
pub(crate) fn force(case: &mut Case, source: Source, haystack: Haystack) -> Option<Compiled> {
    let options = &Options::default();
    let parsed = Parsed::new(source, haystack, options).ok()?;
    let has_filter = case.rng.u8(..3) == 0;
    if let Some(list) = List::new(&parsed).filter(|_| case.rng.bool()) {
        let prefilter = has_filter.then(|| case.pick(list.prefilters())).flatten();
        return Some(list.compile(Style::Vectors, prefilter));
    }
    let search = Search::of(parsed, options).ok()?;
    let prefilters = Vec::from_iter(has_filter.then(|| case.pick(search.prefilters())).flatten());
    let mut engines = search.engines().to_vec();
    engines.retain(|engine| {
        prefilters.is_empty() || matches!(engine, Engine::ForwardReverse | Engine::Parallel)
    });
    let engine = case.pick(engines)?;
    let confirmer = case.pick(vec![None, Some(Confirmer::Engine), Some(Confirmer::Loose)])?;
    let plan = Plan {
        engine,
        prefilters: &prefilters,
        waste_limit: case.pick(vec![None, None, Some(u8::MAX), Some(0)])?,
        confirmer: confirmer.filter(|_| engine == Engine::Parallel && !prefilters.is_empty()),
    };
    let style = if prefilters.is_empty() && case.rng.bool() {
        case.pick(Style::ALL.to_vec())?
    } else {
        Style::Vectors
    };
    case.pick(search.builder(options).forced(style, plan).ok()?).inspect(search::validate)
}

pub(crate) fn one(case: &mut Case) -> Option<()> {
    let (haystack, text) = pattern(case);
    case.claim(("regex!", haystack, &text))?;
    let walkers = &mut [Walker::new(&text, &case.options, case.rng.u64(..))?];
    let (oracle, compiled) = (
        Oracle::first(&text, haystack)?,
        force(case, Source::One(&Pattern::new(&text)), haystack)?,
    );
    let has_filter = matches!(compiled.finder.stored, Stored::Searcher { prefilter: Some(_), .. });
    let name = format!(
        "regex!: {:?}{}",
        compiled.finder.engine,
        if has_filter { ", with a prefilter" } else { "" }
    );
    let groups =
        compiled.capturer.as_ref().map(|capturer| format!("regex! groups: {:?}", capturer.engine));
    let finder = Compiled { capturer: None, ..compiled.clone() };
    for &cpu in search::cpus(&compiled).iter().cycle().take(case.haystacks) {
        let input = haystacks::text(walkers, &mut case.rng, haystack);
        let expected = oracle.all_groups(&input);
        let spans = Vec::from_iter(expected.iter().map(|groups| groups[..1].to_vec()));
        let is_match = search::find(&finder, cpu, &input, 0, Until::First, None).is_some();
        case.compare(
            &name,
            &input,
            (search::iterate(&finder, cpu, &input), is_match),
            (spans, !expected.is_empty()),
        );
        case.count(&name, 1);
        if let Some(name) = &groups {
            case.compare(name, &input, search::iterate(&compiled, cpu, &input), expected);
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
        (&mut walkers(case, &texts)?, force(case, Source::Set(&patterns), haystack)?);
    let oracles =
        texts.iter().map(|text| Oracle::first(text, haystack)).collect::<Option<Vec<_>>>()?;
    let (joined, name) =
        (Oracle::first_of(&texts, haystack)?, format!("regex_set!: {:?}", compiled.finder.engine));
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
    let options = Options { optimize: case.rng.bool().then_some(Optimize::Size), ..case.options };
    let (compiled, walkers) =
        (from_match::compile(&patterns, &texts, &options).ok()?, &mut walkers(case, &texts)?);
    let oracle = Variants::new(&texts)?;
    for number in 0..case.haystacks {
        let input = walkers[number % texts.len()].whole(&mut case.rng);
        let expected = oracle.first(&input, compiled.groups);
        let symbols = &compiled.symbols;
        let found = search::capture(
            symbols,
            &symbols.alphabet.bytes,
            &compiled.capturer,
            compiled.groups,
            &input,
            (0, None),
        );
        case.compare("FromMatch", &input, found, expected);
        case.count("FromMatch", 1);
    }
    Some(())
}
