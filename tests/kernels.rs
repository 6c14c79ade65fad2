//! Each vector kernel at every length and alignment around the vector width, against guard pages.

use std::io::{self, Write};
use std::sync::Once;

use regex_dfa_compiler::targets::search::{Engine, Search};
use regex_dfa_compiler::targets::whole::{
    Fallback, High, LongKernel as Long, ShortKernel as Short, compile,
};
use regex_dfa_compiler::{Haystack, Options, Pattern};
use regex_dfa_tests::guard::{Guarded, variants};
use regex_dfa_tests::oracle::Oracle;
use regex_dfa_tests::search::{all_engines, assert_finds, engine, has_prefilter};
use regex_dfa_tests::{lex, whole};

#[derive(Debug, PartialEq)]
enum Kernel {
    Short(Short),
    Long(Long),
    BitStreams,
    Speculation,
    Skip,
    Pages,
    /// The width and the stride.
    Strides(usize, usize),
}

/// Says once if the real AVX-512 instructions are not run.
#[expect(clippy::explicit_write, reason = "the test harness would swallow an `eprintln!`")]
fn tell_if_avx512_is_emulated() {
    static TOLD: Once = Once::new();
    if !whole::has_avx512() {
        let note = "note: this processor has no AVX-512 VBMI, so those kernels run only on their portable twin";
        TOLD.call_once(|| writeln!(io::stderr(), "{note}").unwrap());
    }
}

/// Checks that `pattern` gets `kernel`, and then its answers.
fn check(kernel: Kernel, pattern: &str, unit: &str, flaws: &[&[u8]]) {
    let compiled = [compile(&Pattern::new(pattern), &Options::default()).unwrap()];
    tell_if_avx512_is_emulated();
    let fast = compiled[0].fast().unwrap();
    let mut kernels = vec![Kernel::Short(fast.plan.short), Kernel::Long(fast.plan.long)];
    kernels.extend(fast.bit_streams.is_some().then_some(Kernel::BitStreams));
    kernels
        .extend(matches!(fast.plan.long, Long::Speculation { .. }).then_some(Kernel::Speculation));
    kernels.extend((!fast.skips.bytes.is_empty()).then_some(Kernel::Skip));
    kernels.extend(fast.transitions.has_pages().then_some(Kernel::Pages));
    kernels.extend(fast.strides().map(|strides| Kernel::Strides(strides.width, strides.stride)));
    assert!(kernels.contains(&kernel), "{pattern} has {kernels:?}");
    let (oracle, mut memory) = (Oracle::longest(pattern).unwrap(), Guarded::new());
    whole::assert_agreement(&compiled, &oracle, &[unit]);
    for input in flaws
        .iter()
        .flat_map(|flaw| variants(unit, flaw, (0..=70).chain(126..=134).chain([600, 1000, 4000])))
    {
        memory.each_side(&input, |input| whole::assert_answers(&compiled, &oracle, input));
    }
}

#[test]
fn template() {
    check(
        Kernel::Short(Short::Template),
        "([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]",
        "23:59:09",
        &[b"1", b"4", b"6"],
    );
    check(
        Kernel::Short(Short::Template),
        "[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])",
        "2024-12-31",
        &[b"0", b"2", b"3"],
    );
    check(
        Kernel::Short(Short::Template),
        "[0-9]{5}(-[0-9]{4})?",
        "12345-6789",
        &[b":", b"/", b"\xB0"],
    );
    check(
        Kernel::Short(Short::Template),
        "[0-9a-f]{8}-[0-9A-F]{16,28}",
        "0123cdef-0123456789ABCDEF0123456789AB",
        &[b"g", b"\xFF"],
    );
}

#[test]
fn words() {
    check(
        Kernel::Short(Short::Words),
        "a|ab|abcd|abcdefg|abcdefghi|abcdefghijklmnop|bc",
        "abcdefghijklmnop",
        &[b"b", b"\0"],
    );
}

#[test]
fn bit_streams() {
    check(Kernel::BitStreams, "[-a-z][0-9a-z_]*", "-a_0z9", &[b"a", b"0"]);
    check(Kernel::BitStreams, "[#a-z][0-9a-z_]*", "a_0z9", &[b"#", b"{", b"\xE1"]);
    check(Kernel::BitStreams, r"\w{3,67}", "a_0Z", &[b"-", "é".as_bytes()]);
    check(Kernel::BitStreams, "[a-z0-9]+(-[a-z0-9]+)*", "a0-z-99", &[b"-", b"\x80"]);
    check(Kernel::BitStreams, "[a-f]{2,20}(:[0-9]{1,9})?", "abcdefab:123456789", &[b":", b"a"]);
}

#[test]
fn strides() {
    check(Kernel::Strides(16, 2), "([^/]+/)*a", "é/b€/a", &[b"/", b"\xC3"]);
    check(Kernel::Strides(16, 2), "(abcdefghijk?|x)+", "abcdefghijkx", &[b"x", b"\xFF"]);
    check(Kernel::Strides(32, 4), "((b*a){23})*", "a", &[b"b", b"c"]);
    check(Kernel::Strides(64, 4), "([a-z]{1,20}=[0-9]{1,20};)+", "ab=1;c=23;", &[b";", b"\xFF"]);
    check(Kernel::Strides(16, 4), r"(\w+ )+", "ab c ", &[b" ", "é".as_bytes()]);
}

#[test]
fn a_bounded_pattern_leaves_other_digits_to_the_shared_kernel() {
    for (kernel, pattern, unit) in [
        (Kernel::Short(Short::Template), r"\d{4}-\d{2}-\d{2}", "2024-12-31"),
        (Kernel::BitStreams, r"(?:[15]\d{2}|2[2-4]\d|7[1-69])\d{1,30}", "123456789"),
        (Kernel::Short(Short::Words), r"a\d|bc", "a1"),
    ] {
        let compiled = compile(&Pattern::new(pattern), &Options::default()).unwrap();
        assert_eq!(compiled.fast().unwrap().plan.fallback, Fallback::SharedWalk, "{pattern}");
        check(kernel, pattern, unit, &["٣".as_bytes(), "𝟘".as_bytes(), b"\xD9", b"x"]);
    }
}

#[test]
fn shift() {
    check(Kernel::Long(Long::Shift), "(a|b)*abb", "abb", &[b"a", b"c"]);
}

#[test]
fn shuffle() {
    check(Kernel::Long(Long::Shuffle), "(abcdefghijk?|x)+", "abcdefghijkx", &[b"x", b"\xFF"]);
}

#[test]
fn speculation() {
    check(Kernel::Speculation, "[ab]*a[ab]{6}", "abbaaab", &[b"b", b"c"]);
    check(Kernel::Speculation, r#"(?-u)((\d{1,20}|"[^"]*");)*"#, "1;\"a;2;\";345;", &[b"\"", b";"]);
    // Only the stretches of ASCII are run side by side.
    check(
        Kernel::Speculation,
        r#"((\d{1,20}|"[^"]*");)*"#,
        "1;\"a;2;\";345;",
        &[b"\"", "٣".as_bytes(), b"\xD9"],
    );
}

#[test]
fn characters() {
    check(Kernel::Pages, r"(\w+\s)+", "яé a ", &[b"\xD0", b"\x80", b"\xC0\x80", "€".as_bytes()]);
    check(Kernel::Pages, r"(\w+\s)+", "語 aकя𝐀 ", &[b"\xE0\x80", b"\xED\xA0\x80", b" "]);
    check(Kernel::Pages, r"([\w’]+ )+", "l’é я語 ’ ", &["‘".as_bytes(), b"\xED\xA0\x80"]);
    check(Kernel::Strides(16, 4), r"(\p{Lu}\p{Lo}+ )+", "Я가힣𠀀語한글 𝐀क ", &["€".as_bytes()]);
}

/// The first and the last byte of each range that UTF-8 treats alike, in each place of a character.
#[test]
fn each_kind_of_sequence_is_decoded_or_refused() {
    let firsts = [
        0x80, 0xBF, 0xC0, 0xC1, 0xC2, 0xDF, 0xE0, 0xE1, 0xED, 0xEF, 0xF0, 0xF1, 0xF3, 0xF4, 0xF5,
        0xF8,
    ];
    let seconds = [0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0];
    let tails: [&[u8]; 7] = [b"", b"\x84", b"\xBF", b"\x84\x80", b"\xBF\xBF", b"a\x80", b"\x80a"];
    // The second has too many states for strides.
    for (pattern, high) in [(r"(\w*\W)*", Some(High::Chars)), (r"(\w{0,70}\W)*", None)] {
        let compiled = [compile(&Pattern::new(pattern), &Options::default()).unwrap()];
        assert_eq!(compiled[0].fast().unwrap().strides().map(|strides| strides.high), high);
        let oracle = Oracle::longest(pattern).unwrap();
        for (first, second) in
            firsts.into_iter().flat_map(|first| seconds.map(|second| (first, second)))
        {
            for (tail, before) in
                tails.into_iter().flat_map(|tail| [0, 11, 31].map(|before| (tail, before)))
            {
                let input = ["я".repeat(before).as_bytes(), &[first, second], tail].concat();
                whole::assert_answers(&compiled, &oracle, &input);
            }
        }
    }
}

#[test]
fn skip() {
    check(Kernel::Skip, "([0-9a-f]{3})+", "09af", &[b"g", b"\x80"]);
    check(Kernel::Skip, r#"(?-u)[^"]*"x*"#, "é text", &[b"\""]);
}

#[test]
fn each_filter_finds_a_match_at_each_place() {
    let mut memory = Guarded::new();
    for (pattern, needle) in [
        ("(?i)q.{9}(z)", "Q123456789z"),
        ("ab|(c)d|é", "cd"),
        ("([0-9]{3})", "123"),
        ("(?-u)([^;]*);", ";"),
        ("Ab|Cdef|Ghij|Klmn|Opqr|Stuv|Wxyz|Bcde|Fghi|Jklm|Nopq", "Ab"),
    ] {
        let search =
            Search::new(&Pattern::new(pattern), Haystack::Bytes, &Options::default()).unwrap();
        let mut finders = all_engines(&search, 8);
        finders.retain(|compiled| has_prefilter(compiled) && engine(compiled) != Engine::Parallel);
        assert!(!finders.is_empty());
        let oracle = Oracle::first(pattern, Haystack::Bytes).unwrap();
        // Only x86 has vectors of 32 bytes, whose rounds end at the longer lengths.
        let longer =
            (62..=78).chain([139]).filter(|&len| cfg!(target_arch = "x86_64") || len == 75);
        let inputs: Vec<_> = variants("12 cq", needle.as_bytes(), (0..=45).chain(longer)).collect();
        for input in &inputs {
            memory.each_side(input, |input| assert_finds(&finders, &oracle, &[input]));
        }
    }
}

#[test]
fn a_lexers_runs_end_at_each_place() {
    let rules = [" +", "a|az|az_|az_az_az_az_az_a|az_az_az_az_az_az", "[a-z_]+", "#[^\n]*"]
        .map(|pattern| (pattern.to_owned(), None));
    for (unit, flaw) in [("az_", b"{"), ("#é", b"\n"), (" ", b"a")] {
        let inputs: Vec<_> = variants(unit, flaw, [15, 16, 17, 18, 33, 36]).collect();
        let (naive, lexer) = (
            lex::Naive::new(&rules).unwrap(),
            lex::compile(&rules, Haystack::Bytes, &Options::default()).unwrap(),
        );
        let (forms, mut memory) =
            (lex::Forms::new(&lexer, rules.len(), Haystack::Bytes), Guarded::new());
        for input in &inputs {
            memory
                .each_side(input, |input| forms.assert_tokens(input, &|at| naive.token(input, at)));
        }
    }
}
