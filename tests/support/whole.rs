//! Runs the compiler's tables for `dfa!` through the runtime's kernels, beside the oracle.

use regex_dfa_compiler::encode::{MapForm, RowsKind, Style};
use regex_dfa_compiler::targets::whole::{
    Compact, CompactPrefixes, Compiled, Layout, Quick, Step, Stored, Streams, Test, Tested, Tuning,
    Whole,
};
use regex_dfa_format::automata::{self as layout, ByteTable};
use regex_dfa_format::kernels::Strides;
use regex_dfa_format::tables::{self, ShortKernelKind};
use regex_dfa_runtime::__private::{
    self as runtime, Cpu, Cursor, Masks, Matcher, PlainDfa, SPECIALIZED, Specialized,
};
use regex_dfa_runtime::Status;

use crate::oracle::Oracle;
use crate::{CPUS, chars_of, compact};

/// The tables of every style.
pub fn styled_tables(whole: &Whole) -> Vec<Compiled> {
    Style::ALL.into_iter().flat_map(|style| whole.candidates(style)).collect()
}

/// Those, and the tables of every other layout that suits the DFA.
pub fn all_tables(whole: &Whole) -> Vec<Compiled> {
    let tunings = [
        None,
        Some(Tuning::default()),
        Some(Tuning { skip: false, ..Tuning::FULL }),
        Some(Tuning::FULL),
    ];
    let mut tables = styled_tables(whole);
    for (spelled, tuning) in [false, true].into_iter().flat_map(|s| tunings.map(|t| (s, t))) {
        for (map, rows) in
            MapForm::ALL.into_iter().flat_map(|m| RowsKind::ALL.iter().map(move |&r| (m, r)))
        {
            tables.extend(whole.encode(Layout { spelled, map, rows, tuning }));
        }
    }
    tables
}

fn validate(compiled: &Compiled) {
    match &compiled.stored {
        Stored::General { layout, form, table, strides, .. } => {
            assert_eq!(tables::Matcher::validate(*form, &table.bytes), Ok(()), "{layout:?}");
            assert!(
                strides.bytes.is_empty() || Strides::validate(&strides.bytes).is_ok(),
                "{layout:?}"
            );
        }
        Stored::Compact(compact) => {
            let scanner = if let CompactPrefixes::Scanned(dfa) = &compact.prefixes {
                Some(dfa)
            } else {
                None
            };
            for dfa in scanner.into_iter().chain([&compact.dfa]) {
                assert_eq!(
                    layout::Compact::validate(dfa.form, &dfa.table.bytes, None),
                    Ok(()),
                    "{dfa:?}"
                );
            }
            assert!(chars_of(&compact.chars).is_none_or(|chars| chars.check().is_ok()));
            if let Some(Quick::ByteTable(table)) = &compact.quick {
                assert_eq!(ByteTable::validate(&table.bytes), Ok(()));
            }
        }
    }
}

/// What the methods of a `Dfa` give for one input.
#[derive(Debug)]
pub struct Answers {
    /// `matches` and `const_matches`.
    pub matches: [bool; 2],
    /// `longest_prefix`.
    pub prefix: Option<usize>,
    /// A stream's status at first, and after each chunk.
    pub statuses: Vec<Status>,
}

/// Stands in for an expansion.
#[derive(Clone, Copy)]
struct Interpreted<'a>(&'a Matcher<'a>, Option<&'a Streams>);

impl Specialized for Interpreted<'_> {
    fn matcher(&self) -> &Matcher<'_> {
        self.0
    }

    fn streams(&self, masks: &impl Masks) -> u64 {
        let Some(streams) = self.1 else { return 0 };
        let mut words = Vec::<u64>::new();
        for &step in &streams.steps {
            let [a, b] = step.operands().map(|number| words.get(number).copied().unwrap_or(0));
            words.push(match step {
                Step::Start => 1,
                Step::Class(class) => {
                    let Tested { ranges, bit } = &streams.classes[class];
                    masks.of(ranges, streams.table, *bit)
                }
                Step::And(..) => a & b,
                Step::Without(..) => a & !b,
                Step::Or(..) => a | b,
                Step::Next(_) => a << 1,
                Step::Pass(..) => runtime::pass_bits(a, b),
                Step::Times(_, by) => a.wrapping_mul(by),
            });
        }
        words[streams.result]
    }
}

/// The answers for the input that `chunks` make up.
pub fn answers(compiled: &Compiled, cpu: Cpu, input: &[u8], chunks: &[&[u8]]) -> Answers {
    let statuses = |first, feed: &dyn Fn(&mut Cursor, &[u8]) -> Status| {
        let mut cursor = Cursor::default();
        [first].into_iter().chain(chunks.iter().map(|chunk| feed(&mut cursor, chunk))).collect()
    };
    match &compiled.stored {
        Stored::General { layout, form, table, strides, streams, is_bounded } => {
            let matcher = Matcher::new(*form, &table.bytes, &strides.bytes).limited_to(cpu);
            let plain = PlainDfa::<SPECIALIZED>::new(*form, &table.bytes, matcher.chars());
            let specialized = Interpreted(&matcher, streams.as_deref());
            match layout.tuning {
                Some(_) if *is_bounded => Answers {
                    matches: [
                        specialized.bounded_matches::<SPECIALIZED>(input),
                        plain.matches(input),
                    ],
                    prefix: matcher.bounded_prefix::<SPECIALIZED>(input),
                    statuses: statuses(matcher.first_status(), &|cursor, chunk| {
                        matcher.bounded_feed::<SPECIALIZED>(cursor, chunk)
                    }),
                },
                Some(_) => Answers {
                    matches: [specialized.matches(input), plain.matches(input)],
                    prefix: specialized.longest_prefix(input),
                    statuses: statuses(plain.first_status(), &|cursor, chunk| {
                        specialized.feed(cursor, chunk)
                    }),
                },
                None => Answers {
                    matches: [plain.matches(input); 2],
                    prefix: plain.longest_prefix(input),
                    statuses: statuses(plain.first_status(), &|cursor, chunk| {
                        plain.feed(cursor, chunk)
                    }),
                },
            }
        }
        Stored::Compact(Compact { chars, dfa, prefixes, quick }) => {
            let chars = chars_of(chars);
            let dfa = compact::<false>(dfa, &chars);
            let mut answers = Answers {
                matches: [dfa.matches(input); 2],
                prefix: match prefixes {
                    CompactPrefixes::Accepted => dfa.longest_prefix(input),
                    CompactPrefixes::WholeOnly => dfa.matches(input).then_some(input.len()),
                    CompactPrefixes::Scanned(scanner) => {
                        compact::<false>(scanner, &chars).longest_prefix(input)
                    }
                },
                statuses: statuses(dfa.first_status(), &|cursor, chunk| dfa.feed(cursor, chunk)),
            };
            match quick {
                Some(Quick::ByteTable(table)) => {
                    let table = &ByteTable::new(Quick::split(table));
                    answers.matches[0] = runtime::byte_table_matches(table, input);
                    answers.statuses = statuses(dfa.first_status(), &|cursor, chunk| {
                        runtime::byte_table_feed(table, cursor, chunk)
                    });
                }
                Some(Quick::Places { tests, classes }) => {
                    let passes = |(test, &byte): (&Test, &u8)| match test {
                        Test::Ranges(ranges) => {
                            ranges.iter().any(|&[first, last]| (first..=last).contains(&byte))
                        }
                        Test::Bit(bit) => classes.bytes[usize::from(byte)] & bit != 0,
                    };
                    answers.matches[0] =
                        input.len() == tests.len() && tests.iter().zip(input).all(passes);
                }
                None => {}
            }
            answers
        }
    }
}

/// Panics unless every table is valid, and each method gives the oracle's answer for each input.
pub fn assert_agreement(tables: &[Compiled], oracle: &Oracle, inputs: &[impl AsRef<[u8]>]) {
    tables.iter().for_each(validate);
    inputs.iter().for_each(|input| assert_answers(tables, oracle, input.as_ref()));
}

/// The same for one input, with no look at the tables.
pub fn assert_answers(tables: &[Compiled], oracle: &Oracle, input: &[u8]) {
    assert_longest(tables, input, oracle.end_from(input, 0));
}

/// Whether this processor runs the kernels of [`Cpu::Widest`].
pub fn has_avx512() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx512vbmi") && is_x86_feature_detected!("avx512vl");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// The vector widths that make a difference to `compiled`.
pub fn cpus(compiled: &Compiled) -> impl Iterator<Item = Cpu> {
    let usual = &CPUS[..if compiled.tuning().is_some() { CPUS.len() } else { 1 }];
    let permutes = |tuning: tables::Tuning| tuning.short.kind() == ShortKernelKind::Streams;
    usual.iter().copied().chain(
        (compiled.tuning().is_some_and(permutes) || compiled.strides().is_some())
            .then_some(Cpu::Widest),
    )
}

/// Panics unless each method agrees that this is the longest `prefix` of `input` that matches.
pub fn assert_longest(tables: &[Compiled], input: &[u8], prefix: Option<usize>) {
    for compiled in tables {
        for cpu in cpus(compiled) {
            let found =
                answers(compiled, cpu, input, &<[_; 2]>::from(input.split_at(input.len() / 3)));
            assert_eq!(
                (
                    [found.matches[0], found.matches[1], found.statuses[2] == Status::Match],
                    found.prefix
                ),
                ([prefix == Some(input.len()); 3], prefix),
                "{} with {cpu:?} on b\"{}\"",
                crate::brief(&compiled.stored),
                input.escape_ascii(),
            );
        }
    }
}
