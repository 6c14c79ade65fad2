//! Runs the compiler's tables for `dfa!` through the runtime's kernels, beside the oracle.

use regex_dfa_compiler::encode::Style;
use regex_dfa_compiler::targets::whole::{
    BitStreams, ByteClass, ByteTest, CompactEngine, CompactPrefixes, CompactTable, DfaEngine,
    DfaTables, FastEngine, Op, OrderedDfa, Shortcut, Whole, candidates, choose_kernels,
    plain_tables,
};
use regex_dfa_format::automata::{self as layout, ByteTable};
use regex_dfa_format::kernels::{Skips, Strides, Template, WordHash};
use regex_dfa_format::tables::{Matcher, Plan, ShortKernel};
use regex_dfa_format::wire::Cells;
use regex_dfa_runtime::__private::{
    self as runtime, ByteClasses, Cpu, Cursor, FastDfa, FastMatcher, FastTables, PlainDfa,
    SPECIALIZED,
};
use regex_dfa_runtime::Status;

use crate::oracle::Oracle;
use crate::{CPUS, chars_of, compact};

/// The tables of every style. The fast engine gets its readable Dtran, as it does from the macro.
pub fn styled_tables(whole: &Whole) -> Vec<DfaTables> {
    let mut tables =
        Vec::from_iter(Style::ALL.into_iter().flat_map(|style| candidates(whole, style)));
    for tables in &mut tables {
        if let DfaEngine::Fast(fast) = &mut tables.engine {
            fast.dtran = CompactTable::readable(whole);
        }
    }
    tables
}

/// The tables of every style, and the fast and plain ones that no style picks for so small a DFA.
pub fn all_tables(whole: &Whole) -> Vec<DfaTables> {
    let mut tables = styled_tables(whole);
    for ordered in
        OrderedDfa::spelled_out(whole, usize::MAX).into_iter().chain([OrderedDfa::new(whole)])
    {
        let fast =
            [false, true].map(|strides| DfaEngine::Fast(choose_kernels(&ordered, strides).into()));
        let plain = [Style::Quickest, Style::Balanced].map(|style| plain_tables(&ordered, style));
        let engines = plain.into_iter().flatten().map(DfaEngine::Plain).chain(fast);
        tables.extend(engines.map(|engine| DfaTables::new(&ordered, engine)));
    }
    tables
}

fn validate(tables: &DfaTables) {
    match &tables.engine {
        DfaEngine::Fast(fast) => validate_fast(fast),
        DfaEngine::Plain(plain) => drop(Matcher::validate(plain.form, &plain.table.bytes).unwrap()),
        DfaEngine::Compact(compact) => {
            validate_compact(&compact.table);
            if let CompactPrefixes::Scanned(dfa) = &compact.prefixes {
                layout::Compact::validate(dfa.form, &dfa.table.bytes, None).unwrap();
            }
            if let Some(Shortcut::ByteTable(table)) = &compact.shortcut {
                ByteTable::validate(&table.bytes).unwrap();
            }
        }
    }
}

fn validate_compact(table: &CompactTable) {
    layout::Compact::validate(table.dfa.form, &table.dfa.table.bytes, None).unwrap();
    assert!(chars_of(&table.chars).is_none_or(|chars| chars.check().is_ok()));
    assert!(table.rows().is_none_or(|rows| rows.concat() == table.dfa.parts()[2]));
}

fn validate_fast(fast: &FastEngine) {
    let states = Matcher::validate(fast.transitions.form, &fast.transitions.table.bytes).unwrap();
    match fast.plan.short {
        ShortKernel::Template => Template::read(&mut fast.short.reader()).check().unwrap(),
        ShortKernel::Words => WordHash::read(&mut fast.short.reader()).check().unwrap(),
        _ => assert!(fast.short.bytes.is_empty()),
    }
    Skips::read(&mut fast.skips.reader()).check(states).unwrap();
    let guesses = Cells { bytes: &fast.guesses.bytes, width: fast.guesses.bytes.len() / 0x100 };
    assert!((0..0x100).all(|byte| guesses.get(byte) < states));
    if fast.strides().is_some() {
        Strides::validate(&fast.strides.bytes).unwrap();
    }
    fast.dtran.iter().for_each(validate_compact);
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

/// Stands in for an expansion: it reads the plan at run time, and interprets the code for bit streams.
#[derive(Clone, Copy)]
struct Interpreted<'a>(&'a FastDfa<'a>, Option<&'a BitStreams>);

impl FastMatcher for Interpreted<'_> {
    const PLAN: Option<Plan> = None;

    fn dfa(&self) -> &FastDfa<'_> {
        self.0
    }

    fn bit_streams(&self, classes: &impl ByteClasses) -> u64 {
        let code = self.1.expect("a plan with bit streams comes with their code");
        let mut words = Vec::<u64>::new();
        for &op in &code.ops {
            let [a, b] = op.operands().map(|index| words.get(index).copied().unwrap_or(0));
            words.push(match op {
                Op::Start => 1,
                Op::Class(index) => {
                    let ByteClass { ranges, bit } = &code.classes[index];
                    classes.members(ranges, code.table, *bit)
                }
                Op::And(..) => a & b,
                Op::AndNot(..) => a & !b,
                Op::Or(..) => a | b,
                Op::Advance(_) => a << 1,
                Op::MatchStar(..) => runtime::match_star(a, b),
                Op::Multiply(_, mask) => a.wrapping_mul(mask),
            });
        }
        words[code.result]
    }
}

/// The answers for `input`, and the statuses of a stream that is fed `chunks`.
pub fn answers(tables: &DfaTables, cpu: Cpu, input: &[u8], chunks: &[&[u8]]) -> Answers {
    match &tables.engine {
        DfaEngine::Fast(fast) => fast_answers(fast, cpu, input, chunks),
        DfaEngine::Compact(compact) => compact_answers(compact, input, chunks),
        DfaEngine::Plain(plain) => {
            let chars = match plain.view().alphabet.unit {
                layout::Unit::Byte => None,
                layout::Unit::Char(chars) | layout::Unit::ByteInContext(chars) => Some(chars),
            };
            let dfa = PlainDfa::<SPECIALIZED>::new(plain.form, &plain.table.bytes, chars.as_ref());
            Answers {
                matches: [dfa.matches(input); 2],
                prefix: dfa.longest_prefix(input),
                statuses: statuses(dfa.first_status(), chunks, |cursor, chunk| {
                    dfa.feed(cursor, chunk)
                }),
            }
        }
    }
}

fn statuses(
    first: Status,
    chunks: &[&[u8]],
    feed: impl Fn(&mut Cursor, &[u8]) -> Status,
) -> Vec<Status> {
    let mut cursor = Cursor::default();
    [first].into_iter().chain(chunks.iter().map(|chunk| feed(&mut cursor, chunk))).collect()
}

fn fast_answers(fast: &FastEngine, cpu: Cpu, input: &[u8], chunks: &[&[u8]]) -> Answers {
    let short = |kernel| if fast.plan.short == kernel { &fast.short.bytes[..] } else { &[] };
    let tables = FastTables {
        transitions: &fast.transitions.table.bytes,
        matcher_form: fast.transitions.form,
        template: short(ShortKernel::Template),
        words: short(ShortKernel::Words),
        skips: &fast.skips.bytes,
        guesses: &fast.guesses.bytes,
        strides: &fast.strides.bytes,
    };
    let dfa = FastDfa::new(fast.plan, tables).limited_to(cpu);
    let matcher = Interpreted(&dfa, fast.bit_streams.as_ref());
    let const_matches = match &fast.dtran {
        Some(dtran) => compact::<false>(&dtran.dfa, &chars_of(&dtran.chars)).matches(input),
        None => dfa.plain().matches(input),
    };
    Answers {
        matches: [runtime::fast_matches(matcher, input), const_matches],
        prefix: runtime::fast_longest_prefix(matcher, input),
        statuses: statuses(dfa.first_status(), chunks, |cursor, chunk| {
            runtime::fast_feed(matcher, cursor, chunk)
        }),
    }
}

fn compact_answers(engine: &CompactEngine, input: &[u8], chunks: &[&[u8]]) -> Answers {
    let chars = chars_of(&engine.table.chars);
    let dfa = compact::<false>(&engine.table.dfa, &chars);
    let mut answers = Answers {
        matches: [dfa.matches(input); 2],
        prefix: match &engine.prefixes {
            CompactPrefixes::Accepted => dfa.longest_prefix(input),
            CompactPrefixes::WholeOnly => dfa.matches(input).then_some(input.len()),
            CompactPrefixes::Scanned(scanner) => {
                compact::<false>(scanner, &chars).longest_prefix(input)
            }
        },
        statuses: statuses(dfa.first_status(), chunks, |cursor, chunk| dfa.feed(cursor, chunk)),
    };
    match &engine.shortcut {
        Some(Shortcut::ByteTable(table)) => {
            let table = &ByteTable::new(Shortcut::split(table));
            answers.matches[0] = runtime::byte_table_matches(table, input);
            answers.statuses = statuses(dfa.first_status(), chunks, |cursor, chunk| {
                runtime::byte_table_feed(table, cursor, chunk)
            });
        }
        Some(Shortcut::Unrolled { tests, classes }) => {
            let passes = |(test, &byte): (&ByteTest, &u8)| match test {
                ByteTest::Ranges(ranges) => {
                    ranges.iter().any(|&[first, last]| (first..=last).contains(&byte))
                }
                ByteTest::Bit(bit) => classes.bytes[usize::from(byte)] & bit != 0,
            };
            answers.matches[0] = input.len() == tests.len() && tests.iter().zip(input).all(passes);
        }
        None => {}
    }
    answers
}

/// Panics unless every table is valid, and each method gives the oracle's answer for each input.
pub fn assert_agreement(tables: &[DfaTables], oracle: &Oracle, inputs: &[impl AsRef<[u8]>]) {
    tables.iter().for_each(validate);
    inputs.iter().for_each(|input| assert_answers(tables, oracle, input.as_ref()));
}

/// Panics unless each method gives the oracle's answer for `input`.
pub fn assert_answers(tables: &[DfaTables], oracle: &Oracle, input: &[u8]) {
    assert_longest(tables, input, oracle.end_from(input, 0));
}

/// Whether this processor runs the kernels of [`Cpu::Widest`].
pub fn has_avx512() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx512vbmi") && is_x86_feature_detected!("avx512vl");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// The vector widths that make a difference to `tables`. The AVX-512 kernels run on their portable twin everywhere, and
/// also on the real instructions where the processor has them.
pub fn cpus(tables: &DfaTables) -> Vec<Cpu> {
    let Some(fast) = tables.fast() else { return vec![Cpu::Portable] };
    let mut cpus = CPUS.to_vec();
    if fast.bit_streams.is_some() || fast.strides().is_some() {
        cpus.push(Cpu::EmulatedWidest);
        cpus.extend(has_avx512().then_some(Cpu::Widest));
    }
    cpus
}

/// Panics unless each method agrees that this is the longest `prefix` of `input` that matches.
pub fn assert_longest(tables: &[DfaTables], input: &[u8], prefix: Option<usize>) {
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
                crate::brief(&compiled.engine),
                input.escape_ascii(),
            );
        }
    }
}
