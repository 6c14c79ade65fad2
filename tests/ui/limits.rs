use regex_dfa_runtime::dfa;

macro_rules! nested {
    ($open:expr, $close:expr;) => { dfa!(concat!($open, $close)) };
    ($open:expr, $close:expr; x $($more:tt)*) => { nested!(concat!($open, $open), concat!($close, $close); $($more)*) };
}

fn main() {
    dfa!("(a|b)*abb", max_states = 3);
    dfa!("(a|b)*a(a|b){30}");
    dfa!("((a{1000}){1000}){1000}");
    dfa!("(a??){5000}");
    nested!("((((((((((((((((", "))))))))))))))))"; x x x x);
    dfa!("[a-z]{20}", max_bytes = 16, optimize = size);
    dfa!(r"v\d+", max_bytes = 8);
}
