use regex_dfa_runtime::{RegexSet, bytes, regex_set};

static BAD_MEMBER: RegexSet = regex_set!(["a", "b(", "c"]);
static NOT_TEXT: RegexSet = regex_set!(["a", r"(?-u)\xFF"]);
static NOT_A_LITERAL: RegexSet = regex_set!(["a", OTHER]);
static NO_LIST: RegexSet = regex_set!("a", "b");
static NO_DFA: RegexSet = regex_set!(["a", "a.{20}b|x.{21}y"], max_states = 1000);
static TOO_LARGE: bytes::RegexSet = bytes::regex_set!(["a+", "b+"], max_bytes = 10);

fn main() {}
