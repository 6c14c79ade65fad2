//! `dfa!`, with and without `and` and `not`.

use proptest::prelude::*;
use regex_dfa_compiler::encode::Style;
use regex_dfa_compiler::targets::whole::{Compiled, High, Quick, Stored, Whole};
use regex_dfa_compiler::{Pattern, Role};
use regex_dfa_format::tables::{ShortKernel, Tuning};
use regex_dfa_runtime::__private::Cpu;
use regex_dfa_runtime::Status;
use regex_dfa_tests::oracle::Oracle;
use regex_dfa_tests::{families, generate, whole};

use crate::Case;
use crate::haystacks::Walker;

const TINY: usize = 8;

pub(crate) fn plain(case: &mut Case) -> Option<()> {
    let words = families::words().prop_map(|words| words.join("|"));
    let text = case.draw(prop_oneof![4 => generate::pattern(), 4 => families::records(), 1 => families::fixed_shape(), 1 => words]);
    case.claim(("dfa!", &text))?;
    let (whole, oracle) =
        (Whole::new(&Pattern::new(&text), &case.options).ok()?, Oracle::longest(&text)?);
    check(case, &whole, &text, None, &|input| oracle.end_from(input, 0))
}

pub(crate) fn narrowed(case: &mut Case) -> Option<()> {
    let own = case.draw(prop_oneof![generate::pattern(), families::records()]);
    let other = format!("(?s:.)*(?:{})(?s:.)*", case.draw(generate::pattern()));
    let (role, name) = [(Role::And, "dfa!: and"), (Role::Not, "dfa!: not")][case.rng.usize(..2)];
    case.claim((name, &own, &other))?;
    let whole =
        Whole::narrowed(&[Pattern::new(&own), Pattern::new(&other).in_role(role)], &case.options)
            .ok()?;
    let oracles = [Oracle::longest(&own)?, Oracle::longest(&other)?];
    check(case, &whole, &own, Some(name), &|input| {
        let matches = |oracle: &Oracle, end| oracle.matches_exactly(input, 0..end);
        (0..=oracles[0].end_from(input, 0)?).rfind(|&end| {
            matches(&oracles[0], end) && matches(&oracles[1], end) == (role == Role::And)
        })
    })
}

/// What answers for a short input, and for a long one.
fn kernels(compiled: &Compiled, cpu: Cpu) -> [String; 2] {
    match (&compiled.stored, compiled.tuning()) {
        (_, Some(tuning)) if cpu == Cpu::Widest && whole::has_avx512() => {
            let short =
                if matches!(tuning.short, ShortKernel::Table) && compiled.strides().is_some() {
                    "Strides".to_owned()
                } else {
                    format!("{:?}", tuning.short.kind())
                };
            let long = match compiled.strides().map(|strides| strides.high) {
                Some(High::Chars) => "Strides of characters".to_owned(),
                Some(_) => "Strides".to_owned(),
                None => format!("{:?}", tuning.long.kind()),
            };
            [format!("short, {short}, AVX-512"), format!("long, {long}, AVX-512")]
        }
        (_, Some(tuning)) => {
            [format!("short, {:?}", tuning.short.kind()), format!("long, {:?}", tuning.long.kind())]
        }
        (Stored::Compact(compact), _) => [(); 2].map(|()| match compact.quick {
            Some(Quick::ByteTable(_)) => "byte table".to_owned(),
            Some(Quick::Places { .. }) => "places".to_owned(),
            None => "compact".to_owned(),
        }),
        _ => [(); 2].map(|()| "plain".to_owned()),
    }
}

/// Compares the form for vectors, and one other, with the longest `prefix` that matches.
fn check(
    case: &mut Case,
    whole: &Whole,
    text: &str,
    name: Option<&str>,
    prefix: &dyn Fn(&[u8]) -> Option<usize>,
) -> Option<()> {
    let other = Style::ALL[case.rng.usize(1..Style::ALL.len())];
    let tables = [Style::Vectors, other].map(|style| case.pick(whole.candidates(style)));
    let mut forms = Vec::new();
    for compiled in tables.iter().flatten() {
        let name = |kernel| name.map_or_else(|| format!("dfa!: {kernel}"), str::to_owned);
        forms.extend(
            whole::cpus(compiled).map(|cpu| (compiled, cpu, kernels(compiled, cpu).map(name))),
        );
    }
    let mut walker = Walker::of(whole, text, case.rng.u64(..));
    for number in 0..case.haystacks {
        let mut input = walker.whole(&mut case.rng);
        // The oracle for conditions is quadratic.
        input.truncate(if name.is_some() { 70 } else { usize::MAX });
        let (expected, is_long) = (prefix(&input), input.len() > Tuning::SHORT);
        let chunks = <[_; 2]>::from(input.split_at(case.rng.usize(..=input.len())));
        for (index, (compiled, cpu, names)) in forms.iter().enumerate() {
            // No vector's edge is near a tiny input, so there the forms take turns.
            if input.len() < TINY && index != number % forms.len() {
                continue;
            }
            let (found, name) =
                (whole::answers(compiled, *cpu, &input, &chunks), &names[usize::from(is_long)]);
            let matches = [found.matches[0], found.matches[1], found.statuses[2] == Status::Match];
            case.compare(
                name,
                &input,
                (matches, found.prefix),
                ([expected == Some(input.len()); 3], expected),
            );
            case.count(name, 1);
        }
    }
    Some(())
}
