//! The expansions that `docs/how-it-works.md` shows are the real ones.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use regex_dfa_expand::Target;

/// The page leaves out the contents of a byte string whose literal is longer than this.
const MAX_SHOWN: usize = 40;

/// `tokens` with no spaces, and with `b"..."` for each long byte string.
fn compact(tokens: TokenStream) -> String {
    let text = |token: TokenTree| match &token {
        TokenTree::Group(group) => {
            let inside = compact(group.stream());
            let inside = inside.trim_end_matches(',');
            match group.delimiter() {
                Delimiter::Parenthesis => format!("({inside})"),
                Delimiter::Bracket => format!("[{inside}]"),
                Delimiter::Brace => format!("{{{inside}}}"),
                Delimiter::None => inside.to_owned(),
            }
        }
        TokenTree::Literal(literal) if literal.to_string().len() > MAX_SHOWN => {
            r#"b"...""#.to_owned()
        }
        _ => token.to_string(),
    };
    tokens.into_iter().map(text).collect()
}

#[test]
fn the_page_shows_the_real_expansions() {
    let page = include_str!("../../docs/how-it-works.md");
    let shown = page.split("```rust\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let shown: Vec<_> = shown.map(|code| compact(code.parse().unwrap())).collect();
    let real = [quote!(optimize = size), quote!(optimize = speed)].map(|goal| {
        let expansion =
            regex_dfa_expand::call(quote!(dfa [runtime] "(a|b)*abb", #goal), Target::Hosted);
        compact(expansion).replace("runtime::__private::", "").replace("runtime::", "")
    });
    assert_eq!(shown, real);
}
