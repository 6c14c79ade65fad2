use regex_dfa_runtime::FromMatch;

#[derive(FromMatch)]
#[pattern("(a)")]
struct WrongResult(#[pattern(with = str::len)] u8);

#[derive(FromMatch)]
#[pattern("(a)")]
struct WrongReference<'a>(&'a u8);

fn main() {}
