use regex_dfa_runtime::Lex;

#[derive(Lex)]
enum Empty {
    #[regex("[0-9]*")]
    Number,
}

#[derive(Lex)]
enum EmptyBeforeLookahead {
    #[regex("a?", followed_by = "b")]
    A,
}

#[derive(Lex)]
enum Hidden {
    #[regex("[a-z]+")]
    Name,
    #[token("if")]
    If,
}

#[derive(Lex)]
#[lex(skip = r"\s+")]
enum Skipped {
    #[token("\n")]
    Newline,
}

#[derive(Lex)]
enum Impossible {
    #[regex("a^b")]
    Never,
}

#[derive(Lex)]
enum BadLookahead {
    #[regex("[a-z]+", followed_by = "(")]
    Call,
}

#[derive(Lex)]
enum TwoFields {
    #[token("a")]
    A(u8, u8),
}

#[derive(Lex)]
enum NoField {
    #[token("a", with = f)]
    A,
}

#[derive(Lex)]
#[lex(skips = " ")]
enum Misspelt {}

#[derive(Lex)]
#[lex(skip " ")]
enum NoEquals {}

#[derive(Lex)]
#[regex(" ")]
enum RuleOnEnum {}

#[derive(Lex)]
enum OptionsOnVariant {
    #[lex(skip = " ")]
    A,
}

#[derive(Lex)]
enum AttributeOnField {
    #[token("a")]
    A(#[lex(with = f)] u8),
}

#[derive(Lex)]
enum NoRules {
    A,
}

#[derive(Lex)]
struct NoEnum;

#[derive(Lex)]
enum Lazy {
    #[regex(r"/\*.*?\*/")]
    Comment,
}

#[derive(Lex)]
enum UnnamedConversion {
    #[token("a", |text| text.len())]
    A(usize),
}

#[derive(Lex)]
enum AfterConversion {
    #[token("a", with = str::len, first)]
    A(usize),
}

#[derive(Lex)]
#[lex(optimise = size, bytes)]
enum BeforeBytes {}

#[derive(Lex)]
enum Flags {
    #[token("a", ignore(spaces))]
    One,
    #[regex("b", skip = "c")]
    Two,
    #[regex("c", with = str::len, skip)]
    Three(usize),
}

fn main() {
    let _ = BeforeBytes::lexer(b"a");
    let _ = Hidden::lexer("if");
}
