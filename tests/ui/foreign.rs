use regex_dfa_runtime::dfa;

fn main() {
    dfa!("{digit}+");
    dfa!(r"a\Z");
    dfa!(r"\h+");
    dfa!("(?>a+)b");
    dfa!("(a(?1)?b)");
    dfa!("a(?#note)");
    dfa!("a{,3}");
    dfa!(r"\033");
    dfa!(r"\101");
    dfa!(r"\N{U+41}");
    dfa!(r"[\b]");
}
