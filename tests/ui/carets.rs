use regex_dfa_runtime::dfa;

fn main() {
    dfa!(r#""quoted"("#);
    dfa!("\t\x1b\\d\u{e9}(");
    dfa!("日本語(é");
    dfa!(
        r"(?x)
        [0-9]{4}   # year
        -[9-0]{2}  # month
        -[0-9]{2}  # day"
    );
    dfa!(concat!("[a-z]+", "(", "[0-9]"));
}
