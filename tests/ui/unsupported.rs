use regex_dfa_runtime::dfa;

fn main() {
    dfa!(r"(a)\1");
    dfa!(r"(?<x>a)\k<x>");
    dfa!("a(?=b)");
    dfa!("(?<!a)b");
}
