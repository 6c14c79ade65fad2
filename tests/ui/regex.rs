use regex_dfa_runtime::{Regex, bytes, regex};

static UNCLOSED: Regex = regex!("(a");
static NOT_TEXT: Regex = regex!(r"(?-u)\xFF");
static NO_SIMULATION: Regex = regex!("a.{20}b", max_states = 1000);
static TOO_LARGE: bytes::Regex = bytes::regex!(r"\w+", max_bytes = 10);
static TOO_DEEP: Regex<2> = regex!("(a+)(b+)", max_stack = 16);
static TOO_MANY_POSITIONS: Regex<1> = regex!("(a){20000}", max_states = 10);
static NO_ENGINE: Regex = regex!("a.{20}b{66000}");

fn main() {
    let (_, [_first]) = regex!("(a)(b)").captures("ab").unwrap().extract();
}
