use regex_dfa_runtime::{Lex, dfa, regex};

#[derive(Lex)]
#[lex(subpattern digit = "[0-9", subpattern name = "[a-z]+")]
enum Faults {
    #[regex("(?&digit)+")]
    Number,
    #[regex("(?&nme)")]
    Name,
    #[regex("a{2,1}", priority = 3)]
    Count,
}

fn main() {
    dfa!("(?&octett)", subpattern octet = "[0-9]+");
    dfa!("(?&x)");
    dfa!("(?&x)", subpattern x = "a", subpattern x = "b");
    dfa!("(?&x)", subpattern x = "a(?&y)", subpattern y = "b(?&x)?");
    dfa!("a(?&x)", subpattern x = r"b\p{Nope}");
    dfa!("a", subpattern = "b");
    regex!("(?&x)(?&x)", subpattern x = "(?<name>a)");
    dfa!(
        "(?&f)",
        subpattern a = "xxxxxxxxxxxxxxxx",
        subpattern b = "(?&a)(?&a)(?&a)(?&a)(?&a)(?&a)(?&a)(?&a)",
        subpattern c = "(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)",
        subpattern d = "(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)",
        subpattern e = "(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)",
        subpattern f = "(?&e)(?&e)(?&e)(?&e)(?&e)(?&e)(?&e)(?&e)",
    );
}
