use regex_dfa_runtime::{Dfa, dfa};

static UNCLOSED: Dfa = dfa!("(a|b*abb");

fn main() {
    UNCLOSED.matches("one error, not a cascade");
    dfa!("a)").matches("");
    dfa!("[a-z");
    dfa!("[z-a]");
    dfa!(r"[\d-z]");
    dfa!(r"[\b]");
    dfa!("a{");
    dfa!("a{,}");
    dfa!("a{3,2}");
    dfa!("a{99999999999}");
    dfa!("*a");
    dfa!(r"\xZZ");
    dfa!(r"\u{D800}");
    dfa!("a\\");
    dfa!(r"\y");
    dfa!("(?i-)a");
    dfa!("(?ii)a");
    dfa!("(?-i-s)a");
    dfa!("(?i");
    dfa!("(?z)a");
    dfa!("(?<a>x)(?<a>y)");
    dfa!("(?<1>x)");
    dfa!("(?<a");
    dfa!(r"\b{middle}");
    dfa!(r"\p{Klingon}");
    dfa!(r"(?-u)\pL");
    dfa!(b"(?u)\xFF");
    dfa!(r"a\Z");
    dfa!(r"a\Q");
    dfa!(r"a\e");
    dfa!(r"a\h");
    dfa!(r"a\R");
}
