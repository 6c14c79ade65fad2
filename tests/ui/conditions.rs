use regex_dfa_runtime::{Lex, dfa, regex};

#[derive(Lex)]
enum Nothing {
    #[regex("[a-z]+", not = ".*")]
    Name,
    #[regex("[0-9]+", and = "x")]
    Number,
}

fn main() {
    dfa!("[a-z]+", and = "[0-9]");
    dfa!("a|b", not = "a", not = "b");
    dfa!("(", and = "[", not = "a{", max_byte = 1);
    regex!("a+", not = "aa");
    dfa!("^(?=.*[0-9])(?!.*admin).{8,}$");
    dfa!(r"/\*(?:(?!\*/).)*\*/");
    dfa!("a(?=b)");
    dfa!("(?!a)(?-u).*");
    dfa!("[a-z]+", not = "^[a-z]+$");
}
