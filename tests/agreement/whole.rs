//! `dfa!`, with and without `and` and `not`.

use proptest::prelude::*;
use regex_dfa_compiler::encode::Style;
use regex_dfa_compiler::targets::whole::{DfaEngine, DfaTables, Shortcut, Whole, candidates};
use regex_dfa_compiler::{Pattern, Role};
use regex_dfa_format::tables::{BitStreamsOn, LongKernel, LongStrides, Plan, ShortStrides};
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
    let whole = Whole::with_conditions(
        &[Pattern::new(&own), Pattern::new(&other).in_role(role)],
        &case.options,
    )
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
fn kernels(tables: &DfaTables, cpu: Cpu) -> [String; 2] {
    let for_both = match &tables.engine {
        DfaEngine::Fast(fast) => return fast_kernels(&fast.plan, cpu),
        DfaEngine::Compact(compact) => match compact.shortcut {
            Some(Shortcut::ByteTable(_)) => "byte table",
            Some(Shortcut::Unrolled { .. }) => "unrolled",
            None => "compact",
        },
        DfaEngine::Plain(_) => "plain",
    };
    [for_both; 2].map(str::to_owned)
}

fn fast_kernels(plan: &Plan, cpu: Cpu) -> [String; 2] {
    let has_avx512 = cpu >= Cpu::EmulatedWidest;
    let short = match (plan.bit_streams, plan.short_strides) {
        (BitStreamsOn::Avx512 | BitStreamsOn::AnyVectors, _) if has_avx512 => {
            "bit streams, AVX-512".to_owned()
        }
        (_, ShortStrides::From(_)) if has_avx512 => "strides".to_owned(),
        (BitStreamsOn::AnyVectors, _) if cpu > Cpu::Portable => "bit streams".to_owned(),
        _ => format!("{:?}", plan.short),
    };
    let long = match (plan.long_strides, plan.long) {
        (LongStrides::Chars { .. }, _) if has_avx512 => "strides of characters".to_owned(),
        (LongStrides::Bytes { .. }, _) if has_avx512 => "strides".to_owned(),
        (_, LongKernel::Speculation { .. }) => "Speculation".to_owned(),
        (_, kernel) => format!("{kernel:?}"),
    };
    let twin = if cpu == Cpu::EmulatedWidest { ", on the portable twin" } else { "" };
    [format!("short, {short}{twin}"), format!("long, {long}{twin}")]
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
    let tables = [Style::Vectors, other].map(|style| case.pick(candidates(whole, style)));
    let mut forms = Vec::new();
    for compiled in tables.iter().flatten() {
        let name = |kernel| name.map_or_else(|| format!("dfa!: {kernel}"), str::to_owned);
        forms.extend(
            whole::cpus(compiled)
                .into_iter()
                .map(|cpu| (compiled, cpu, kernels(compiled, cpu).map(name))),
        );
    }
    let mut walker = Walker::of(whole, text, case.rng.u64(..));
    for number in 0..case.haystacks {
        let mut input = walker.whole(&mut case.rng);
        // The oracle for conditions is quadratic.
        input.truncate(if name.is_some() { 70 } else { usize::MAX });
        let (expected, is_long) = (prefix(&input), input.len() > Plan::MAX_SHORT_LEN);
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
