use regex_dfa_runtime::FromMatch;

#[derive(FromMatch)]
#[pattern("(?<value>[0-9]+)")]
struct Misspelt {
    valeu: u8,
}

#[derive(FromMatch)]
#[pattern("[0-9]+")]
struct NoGroup {
    value: u8,
}

#[derive(FromMatch)]
#[pattern("(?<value>[0-9]+)(?<unit>m[AV])")]
struct NoField {
    value: u8,
}

#[derive(FromMatch)]
#[pattern("([0-9]+)?")]
struct NoOption(u8);

#[derive(FromMatch)]
#[pattern("([0-9]+)")]
struct TooManyFields(u8, u8);

#[derive(FromMatch)]
#[pattern("([0-9]+)(,[0-9]+)")]
struct TooFewFields(u8);

#[derive(FromMatch)]
enum Hidden {
    #[pattern("[A-Z]+")]
    Word,
    #[pattern("OK")]
    Ok,
}

#[derive(FromMatch)]
enum BadPattern {
    #[pattern("OK")]
    Ok,
    #[pattern("+CSQ")]
    Signal,
}

#[derive(FromMatch)]
struct NoPattern;

#[derive(FromMatch)]
#[pattern]
struct NoArguments;

#[derive(FromMatch)]
#[pattern("a")]
enum PatternOnEnum {
    A,
}

#[derive(FromMatch)]
enum OptionOnVariant {
    #[pattern("a", optimize = size)]
    A,
}

#[derive(FromMatch)]
enum Empty {}

#[derive(FromMatch)]
#[pattern("(a)")]
struct WrongOption(#[pattern(whith = f)] u8);

#[derive(FromMatch)]
#[pattern("a(b)")]
#[pattern("c")]
struct SecondPattern(u8);

fn main() {
    let _ = Misspelt::from_match("1");
}
