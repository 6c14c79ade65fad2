use regex_dfa_runtime::dfa;

fn main() {
    dfa!();
    dfa!(PATTERN);
    dfa!(7);
    dfa!("a".trim());
    dfa!(concat!("a", PATTERN));
    dfa!("a" "b");
    dfa!("a", "b");
    dfa!("a", optimise = size);
    dfa!("a", unicode = false);
    dfa!("a", optimize = fast);
    dfa!("a", optimize);
    dfa!("a", max_bytes = "1");
    dfa!("a", max_states = -1);
    dfa!("a", max_states = 9, max_states = 9);
}
