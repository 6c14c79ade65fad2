//! The procedural macros of `regex-dfa-runtime`, which re-exports and documents them.
#![forbid(unsafe_code)]

mod args;
mod derive;
mod dfa;
mod emit;
mod field;
mod from_match;
mod lex;
mod literal;
mod regex;

use proc_macro::TokenStream;
use quote::quote;
use regex_dfa_compiler::{Haystack, Target};

fn or_error(expansion: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    expansion.unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Behind `regex_dfa_runtime::dfa!`.
#[doc(hidden)]
#[proc_macro]
pub fn dfa(input: TokenStream) -> TokenStream {
    or_error(dfa::expand(input.into()))
}

/// Behind `regex_dfa_runtime::regex!`.
#[doc(hidden)]
#[proc_macro]
pub fn regex(input: TokenStream) -> TokenStream {
    or_error(regex::expand(input.into(), Haystack::Str))
}

/// Behind `regex_dfa_runtime::bytes::regex!`.
#[doc(hidden)]
#[proc_macro]
pub fn bytes_regex(input: TokenStream) -> TokenStream {
    or_error(regex::expand(input.into(), Haystack::Bytes))
}

/// Derives the trait of the same name, which has the documentation.
#[proc_macro_derive(FromMatch, attributes(pattern))]
pub fn from_match(input: TokenStream) -> TokenStream {
    or_error(from_match::expand(input.into(), Target::Hosted))
}

/// [`FromMatch`] where `target_os = "none"`.
#[proc_macro_derive(BareMetalFromMatch, attributes(pattern))]
pub fn bare_metal_from_match(input: TokenStream) -> TokenStream {
    or_error(from_match::expand(input.into(), Target::BareMetal))
}

/// Derives the trait of the same name, which has the documentation.
#[proc_macro_derive(Lex, attributes(lex, token, regex))]
pub fn lex(input: TokenStream) -> TokenStream {
    or_error(lex::expand(input.into(), Target::Hosted))
}

/// [`Lex`] where `target_os = "none"`.
#[proc_macro_derive(BareMetalLex, attributes(lex, token, regex))]
pub fn bare_metal_lex(input: TokenStream) -> TokenStream {
    or_error(lex::expand(input.into(), Target::BareMetal))
}

/// Marks a runtime function that is to be inlined into each pattern's kernel, where the table's
/// header is a constant and all but one table form fold away. A debug build would fold nothing, so
/// it keeps one copy.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn specialize(_: TokenStream, function: TokenStream) -> TokenStream {
    let mut marked = TokenStream::from(quote!(#[cfg_attr(not(debug_assertions), inline(always))]));
    marked.extend(function);
    marked
}
