//! Looks at tokens of Rust's own grammar, no further than to see where a path or a type ends.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Token;
use syn::ext::IdentExt;
use syn::parse::{ParseBuffer, ParseStream};
use syn::token::{Brace, Bracket};

/// Whether `token` is the punctuation `mark`.
pub(crate) fn is(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

pub(crate) fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

/// Whether `token` is `mark`, with more punctuation straight after it.
pub(crate) fn is_joined(token: &TokenTree, mark: char) -> bool {
    is(token, mark) && matches!(token, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint)
}

/// The tokens of `stream`, without the invisible groups in which `macro_rules!` forwards fragments.
pub(crate) fn flat(stream: TokenStream) -> Vec<TokenTree> {
    let mut tokens = Vec::new();
    for token in stream {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                tokens.append(&mut flat(group.stream()));
            }
            token => tokens.push(token),
        }
    }
    tokens
}

pub(crate) fn stream(tokens: &[TokenTree]) -> TokenStream {
    quote!(#(#tokens)*)
}

/// Follows the angle brackets of types and bounds, which Rust does not make into groups.
#[derive(Default)]
pub(crate) struct Angles {
    depth: usize,
    is_in_arrow: bool,
}

impl Angles {
    pub(crate) fn are_closed(&self) -> bool {
        self.depth == 0
    }

    pub(crate) fn pass(&mut self, token: &TokenTree) {
        if is(token, '<') {
            self.depth += 1;
        } else if is(token, '>') && !self.is_in_arrow {
            self.depth = self.depth.saturating_sub(1);
        }
        self.is_in_arrow = is_joined(token, '-');
    }
}

/// What comes before the first `mark` outside angle brackets, and what after.
pub(crate) fn split_once(tokens: &[TokenTree], mark: char) -> (&[TokenTree], &[TokenTree]) {
    let mut angles = Angles::default();
    for (at, token) in tokens.iter().enumerate() {
        if is(token, mark) && angles.are_closed() && !(mark == '>' && angles.is_in_arrow) {
            return (&tokens[..at], &tokens[at + 1..]);
        }
        angles.pass(token);
    }
    (tokens, &[])
}

/// The entries of a list that has types, and no bare expression.
pub(crate) fn entries(mut list: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut entries = Vec::new();
    while !list.is_empty() {
        let (entry, rest) = split_once(list, ',');
        entries.push(entry);
        list = rest;
    }
    entries
}

/// Reads a path with no generic arguments, and gives its last name too.
pub(crate) fn path(input: ParseStream) -> syn::Result<(TokenStream, Ident)> {
    let mut path = input.parse::<Option<Token![::]>>()?.into_token_stream();
    loop {
        let (name, colons) = (Ident::parse_any(input)?, input.parse::<Option<Token![::]>>()?);
        path.extend(quote!(#name #colons));
        if colons.is_none() {
            return Ok((path, name));
        }
    }
}

/// Reads a group in any of the three kinds of bracket, and gives what is inside.
pub(crate) fn inside<'a>(input: &ParseBuffer<'a>) -> syn::Result<ParseBuffer<'a>> {
    let inside;
    if input.peek(Brace) {
        syn::braced!(inside in input);
    } else if input.peek(Bracket) {
        syn::bracketed!(inside in input);
    } else {
        syn::parenthesized!(inside in input);
    }
    Ok(inside)
}
