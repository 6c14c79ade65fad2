//! A type, as its tokens.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;

use crate::tokens::{flat, is, is_word, split_once, stream};

#[derive(Clone)]
pub(crate) struct Type(Vec<TokenTree>);

impl Type {
    /// Parentheses around all of `tokens` are dropped, unless they make a tuple.
    pub(super) fn of(tokens: &[TokenTree]) -> Self {
        if let [TokenTree::Group(group)] = tokens {
            let inner = flat(group.stream());
            let is_tuple = inner.is_empty() || split_once(&inner, ',').0.len() < inner.len();
            if group.delimiter() == Delimiter::Parenthesis && !is_tuple {
                return Self::of(&inner);
            }
        }
        Self(tokens.to_vec())
    }

    pub(crate) fn is_reference(&self) -> bool {
        self.0.first().is_some_and(|first| is(first, '&'))
    }

    /// `T`, if this is `Option<T>` by any path.
    pub(crate) fn in_option(&self) -> Option<Self> {
        let open = self.0.iter().position(|token| is(token, '<'))?;
        let (arguments, rest) = split_once(&self.0[open + 1..], '>');
        let mut last = None;
        for token in &self.0[..open] {
            match token {
                TokenTree::Ident(_) => last = Some(token),
                _ if is(token, ':') => {}
                _ => return None,
            }
        }
        (is_word(last?, "Option") && rest.is_empty())
            .then(|| Self::of(split_once(arguments, ',').0))
    }
}

impl ToTokens for Type {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(stream(&self.0));
    }
}
