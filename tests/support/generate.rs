//! Seeded patterns, and inputs in and near their languages.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, RngSeed, TestRng, contextualize_config};
use regex_dfa_compiler::Haystack;
use regex_syntax::hir::{Class, Hir, HirKind};

/// A fixed seed and number of cases. `PROPTEST_RNG_SEED` and `PROPTEST_CASES` override them.
pub fn config(cases: u32) -> Config {
    let rng_seed = RngSeed::Fixed(1);
    contextualize_config(Config { cases, rng_seed, failure_persistence: None, ..Config::default() })
}

/// Leaves that match only UTF-8.
#[rustfmt::skip]
pub const TEXT: &[&str] = &[
    "a", "a", "a", "b", "b", "c", "ab", "abc", "", " ", "0", "é", "я", "€", "😀", r"\n", r"\r", ".",
    "(?s:.)", "[ab]", "[^a]", "[a-z]", "[0-9a-f]", r#"[^"\\]"#, "[а-я]", "(?i:k)", "(?i:ab)", r"\w", r"\W",
    r"\d", r"\s", r"(?-u:\w)", r"\p{Greek}", "[a&&b]",
];
/// Leaves that match bytes.
pub const RAW: &[&str] = &[r"(?-u:\xFF)", r"(?-u:\xA9)", "(?-u:.)", "(?-u:[^a])", r"(?-u:\xC3)"];
/// Every assertion.
#[rustfmt::skip]
pub const LOOKS: &[&str] = &[
    "^", "$", "(?m:^)", "(?m:$)", "(?mR:^)", "(?mR:$)", r"\b", r"\B", r"\<", r"\>", r"\b{start-half}",
    r"\b{end-half}", r"(?-u:\b)", r"(?-u:\B)", r"(?-u:\<)", r"(?-u:\>)", r"(?-u:\b{start-half})",
    r"(?-u:\b{end-half})",
];
const REPEATS: &[&str] =
    &["*", "+", "?", "*", "+", "*?", "+?", "??", "{2}", "{4}", "{0}", "{0,2}", "{1,3}?", "{2,}"];

/// Patterns built from `leaves`.
pub fn pattern_of(leaves: impl Strategy<Value = &'static str> + 'static) -> BoxedStrategy<String> {
    let branch = |inner: BoxedStrategy<String>| {
        let parts = || prop::collection::vec(inner.clone(), 2..4);
        let group = || select(&["(", "(?:"][..]);
        prop_oneof![
            4 => parts().prop_map(|parts| parts.concat()),
            2 => (group(), parts()).prop_map(|(open, parts)| format!("{open}{})", parts.join("|"))),
            3 => (group(), inner.clone(), select(REPEATS))
                .prop_map(|(open, body, repeat)| format!("{open}{body}){repeat}")),
        ]
    };
    leaves.prop_map(str::to_owned).prop_recursive(4, 24, 3, branch).boxed()
}

/// Patterns that match only UTF-8.
pub fn text_pattern() -> BoxedStrategy<String> {
    pattern_of(prop_oneof![8 => select(TEXT), 1 => select(LOOKS)])
}

/// Patterns with all of the syntax.
pub fn pattern() -> BoxedStrategy<String> {
    pattern_of(prop_oneof![24 => select(TEXT), 3 => select(LOOKS), 1 => select(RAW)])
}

/// Whole characters, and bytes that are part of none.
#[rustfmt::skip]
const NOISE: &[&[u8]] = &[
    b"a", b"b", b"c", b" ", b"\n", b"\r", b"\r\n", b"0", b"_", b"\"", b"\0", "é".as_bytes(), "€".as_bytes(),
    "😀".as_bytes(), b"\xC3", b"\xA9", b"\xFF", b"\xE2\x82", b"\xED\xA0\x80", b"\xC0\x80", b"\xF4\x90\x80\x80",
];

/// Draws inputs for one pattern.
pub struct Sampler {
    hir: Hir,
    rng: TestRng,
}

impl Sampler {
    /// A sampler for a valid pattern.
    pub fn new(pattern: &str, seed: u64) -> Self {
        let hir = regex_syntax::ParserBuilder::new().utf8(false).build().parse(pattern).unwrap();
        let seed = [seed.to_le_bytes(), *b"sampling"].concat();
        Self { hir, rng: TestRng::from_seed(RngAlgorithm::XorShift, &seed) }
    }

    /// A string of the language, assertions aside. A loop runs at most `stretch` extra rounds.
    pub fn member(&mut self, stretch: usize) -> Vec<u8> {
        let mut out = Vec::new();
        draw(&self.hir, stretch, &mut self.rng, &mut out);
        out
    }

    /// `input` with a piece changed, dropped or added.
    pub fn damaged(&mut self, mut input: Vec<u8>) -> Vec<u8> {
        let at = below(&mut self.rng, input.len() + 1);
        let end = input.len().min(at + below(&mut self.rng, 2));
        let noise = NOISE.get(below(&mut self.rng, NOISE.len() + 4)).copied().unwrap_or_default();
        input.splice(at..end, noise.iter().copied());
        input
    }

    /// Short and long members, some damaged, and some run together.
    pub fn inputs(&mut self) -> Vec<Vec<u8>> {
        let mut inputs = vec![Vec::new()];
        for stretch in [1, 2, 2, 3, 5, 40, 300] {
            let member = self.member(stretch);
            let damaged = self.damaged(member.clone());
            inputs.extend([self.damaged(damaged.clone()), damaged, member]);
        }
        let short = inputs[..16].to_vec();
        inputs.extend([short[..6].concat(), short.join(&b" "[..]), short.join(&[b'-'; 37][..])]);
        inputs
    }
}

fn below(rng: &mut TestRng, bound: usize) -> usize {
    rng.next_u32() as usize % bound
}

fn draw(hir: &Hir, stretch: usize, rng: &mut TestRng, out: &mut Vec<u8>) {
    match hir.kind() {
        HirKind::Literal(literal) => out.extend(&literal.0),
        HirKind::Class(Class::Bytes(class)) if !class.ranges().is_empty() => {
            let range = class.ranges()[below(rng, class.ranges().len())];
            out.push(range.start() + below(rng, range.len()) as u8);
        }
        HirKind::Class(Class::Unicode(class)) if !class.ranges().is_empty() => {
            // Mostly from the first few ranges, so that long inputs have runs of ASCII.
            let reach = if below(rng, 12) == 0 { usize::MAX } else { 3 };
            let range = class.ranges()[below(rng, class.ranges().len().min(reach))];
            let offset = below(rng, range.len().min(reach.saturating_mul(9)));
            let c = char::from_u32(u32::from(range.start()) + offset as u32).unwrap_or(range.end());
            out.extend(c.encode_utf8(&mut [0; 4]).bytes());
        }
        HirKind::Capture(group) => draw(&group.sub, stretch, rng, out),
        HirKind::Concat(parts) => parts.iter().for_each(|part| draw(part, stretch, rng, out)),
        HirKind::Alternation(parts) => draw(&parts[below(rng, parts.len())], stretch, rng, out),
        HirKind::Repetition(repeat) => {
            let room = if out.len() > 20 * stretch { 0 } else { stretch };
            let extra = repeat.max.map_or(room, |max| (max - repeat.min) as usize);
            for _ in 0..repeat.min as usize + below(rng, extra + 1) {
                draw(&repeat.sub, stretch, rng, out);
            }
        }
        HirKind::Empty | HirKind::Look(_) | HirKind::Class(_) => {}
    }
}

/// Whether `input` may be given to a matcher of `haystack`.
pub fn suits(input: &[u8], haystack: Haystack) -> bool {
    haystack == Haystack::Bytes || std::str::from_utf8(input).is_ok()
}

/// A kind of haystack, and a pattern that suits it.
pub fn haystack_and_pattern() -> impl Strategy<Value = (Haystack, String)> {
    prop_oneof![(Just(Haystack::Str), text_pattern()), (Just(Haystack::Bytes), pattern())]
}
