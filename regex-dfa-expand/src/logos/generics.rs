//! The head of the `impl`: which lifetime is the source's, and what stands for each type parameter.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Lifetime;

use super::header::Header;
use crate::derive::mistake;
use crate::faults::Faults;
use crate::item::{Item, Parameter};
use crate::tokens::{flat, is};

/// The parts of `impl<parameters> Logos<lifetime> for token where bounds`.
pub(super) struct Signature {
    pub(super) parameters: TokenStream,
    pub(super) lifetime: Lifetime,
    pub(super) token: TokenStream,
    pub(super) bounds: TokenStream,
}

/// Unless the header names it, the source's lifetime is called `'s`, and takes the place of the enum's.
pub(super) fn signature(item: &Item, header: &Header, faults: &mut Faults) -> Signature {
    let (lifetimes, own): (Vec<_>, Vec<_>) = item.generics.lifetimes().into_iter().unzip();
    let has = |name: &str| lifetimes.iter().any(|lifetime| lifetime.ident == name);
    let fresh = Lifetime::new(
        if header.lifetime.is_some() && has("s") { "'__source" } else { "'s" },
        Span::call_site(),
    );
    let (lifetime, parameters) = match &header.lifetime {
        Some(Some(given)) if has(&given.ident.to_string()) => (given.clone(), quote!(#(#own,)*)),
        Some(Some(given)) => {
            faults.add(mistake(
                given,
                "the enum has no such lifetime",
                "name one that it has, or write `lifetime = none`",
            ));
            (given.clone(), quote!(#given, #(#own,)*))
        }
        Some(None) => (fresh.clone(), quote!(#fresh, #(#own,)*)),
        None => {
            if let ([first, ..], [_, second, ..]) = (&lifetimes[..], &own[..]) {
                let help =
                    format!("say which is the source's, as in `#[logos(lifetime = {first})]`");
                faults.add(mistake(second, "the enum has several lifetimes", &help));
            }
            (fresh.clone(), quote!(#fresh,))
        }
    };
    let (mut parameters, is_implied) = (parameters, header.lifetime.is_none());
    let mut arguments = Vec::new();
    for (parameter, declaration) in &item.generics.parameters {
        arguments.push(match parameter {
            Parameter::Lifetime(_) if is_implied => quote!(#lifetime),
            Parameter::Lifetime(own) => quote!(#own),
            Parameter::Const(ident) => {
                parameters.extend(quote!(#declaration,));
                quote!(#ident)
            }
            Parameter::Type(ident) => {
                let Some((_, concrete)) = header.types.iter().find(|given| given.0 == *ident)
                else {
                    let help = format!("say what it is, as in `#[logos(type {ident} = &str)]`");
                    faults.add(mistake(ident, "the type parameter has no concrete type", &help));
                    parameters.extend(quote!(#declaration,));
                    arguments.push(quote!(#ident));
                    continue;
                };
                borrowing(concrete.to_token_stream(), &lifetime, is_implied)
            }
        });
    }
    for (name, _) in &header.types {
        let is_it = |own: &(Parameter, _)| matches!(&own.0, Parameter::Type(own) if own == name);
        if !item.generics.parameters.iter().any(is_it) {
            faults.add(mistake(
                name,
                "the enum has no such type parameter",
                "name one that it has, or remove this",
            ));
        }
    }
    let is_of_lifetime = |predicate: &&TokenStream| {
        flat(quote!(#predicate)).first().is_some_and(|first| is(first, '\''))
    };
    let bounds = item
        .generics
        .predicates
        .iter()
        .filter(|predicate| !is_implied && is_of_lifetime(predicate));
    let ident = &item.name;
    Signature {
        parameters,
        lifetime,
        token: quote!(#ident<#(#arguments),*>),
        bounds: quote!(#(#bounds,)*),
    }
}

/// A type with the `source`'s lifetime where it has none or `'_`, and if `everywhere` in place of all others.
fn borrowing(ty: TokenStream, source: &Lifetime, everywhere: bool) -> TokenStream {
    let (mut tokens, mut out) = (ty.into_iter().peekable(), TokenStream::new());
    while let Some(token) = tokens.next() {
        let is_replaced = |name: &TokenTree| everywhere || name.to_string() == "_";
        if let TokenTree::Group(group) = &token {
            Group::new(group.delimiter(), borrowing(group.stream(), source, everywhere))
                .to_tokens(&mut out);
        } else if is(&token, '\'') && tokens.next_if(is_replaced).is_some() {
            source.to_tokens(&mut out);
        } else if is(&token, '&') && !tokens.peek().is_some_and(|next| is(next, '\'')) {
            out.extend(quote!(&#source));
        } else {
            out.extend([token]);
        }
    }
    out
}
