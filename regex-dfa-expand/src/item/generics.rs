//! An item's generic parameters, and its `where` clause.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Lifetime;

use super::head;
use crate::tokens::{entries, is, is_word, split_once, stream};

pub(crate) struct Generics {
    /// Each with its declaration as an `impl` has it: with bounds, and with no default.
    pub(crate) parameters: Vec<(Parameter, TokenStream)>,
    pub(crate) predicates: Vec<TokenStream>,
}

pub(crate) enum Parameter {
    Lifetime(Lifetime),
    Type(Ident),
    Const(Ident),
}

impl Generics {
    /// From what is between the angle brackets, and what follows `where`.
    pub(super) fn of(list: &[TokenTree], clause: &[TokenTree]) -> Option<Self> {
        let mut parameters = Vec::new();
        for entry in entries(list) {
            let parameter = match head(entry).1 {
                [mark, TokenTree::Ident(name), ..] if is(mark, '\'') => {
                    Parameter::Lifetime(Lifetime { apostrophe: mark.span(), ident: name.clone() })
                }
                [word, TokenTree::Ident(name), ..] if is_word(word, "const") => {
                    Parameter::Const(name.clone())
                }
                [TokenTree::Ident(name), ..] => Parameter::Type(name.clone()),
                _ => return None,
            };
            parameters.push((parameter, stream(split_once(entry, '=').0)));
        }
        Some(Self { parameters, predicates: entries(clause).into_iter().map(stream).collect() })
    }

    /// The lifetimes, each with its declaration.
    pub(crate) fn lifetimes(&self) -> Vec<(&Lifetime, &TokenStream)> {
        let mut lifetimes = Vec::new();
        for (parameter, declaration) in &self.parameters {
            if let Parameter::Lifetime(lifetime) = parameter {
                lifetimes.push((lifetime, declaration));
            }
        }
        lifetimes
    }

    /// What goes between the angle brackets after `impl`, and after the item's name.
    pub(crate) fn for_impl(&self) -> (TokenStream, TokenStream) {
        let (mut declarations, mut arguments) = (quote!(), quote!());
        for (parameter, declaration) in &self.parameters {
            declarations.extend(quote!(#declaration,));
            arguments.extend(quote!(#parameter,));
        }
        (declarations, arguments)
    }
}

impl ToTokens for Parameter {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Lifetime(lifetime) => lifetime.to_tokens(tokens),
            Self::Type(name) | Self::Const(name) => name.to_tokens(tokens),
        }
    }
}
