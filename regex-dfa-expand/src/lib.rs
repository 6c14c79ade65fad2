//! The macros of `regex-dfa-runtime` as plain functions: each reads its arguments, calls the compiler and
//! writes tokens, or else errors. `regex-dfa-macro` is the only intended user, and none of this is stable.
//!
//! Cargo starts on a library once its dependencies are checked, but on a procedural macro only once they are
//! compiled. So this code is built beside the compiler's.
#![forbid(unsafe_code)]

mod args;
mod capture;
mod code;
mod derive;
#[cfg(test)]
mod derive_tests;
mod dfa;
mod emit;
mod faults;
mod field;
mod from_match;
mod lex;
mod literal;
#[cfg(feature = "logos")]
mod logos;
mod regex;
mod regex_set;
mod rules;
mod searcher;

use proc_macro2::{Span, TokenStream};
use regex_dfa_compiler::Haystack;
pub use regex_dfa_compiler::Target;
use syn::DeriveInput;

use crate::regex::Handle;

/// Expands any function-like macro. The runtime's wrapper puts the macro's name at the start of `call`.
pub fn call(call: TokenStream, target: Target) -> TokenStream {
    let mut tokens = call.into_iter();
    let name = tokens.next().map(|name| name.to_string()).unwrap_or_default();
    let input = tokens.collect();
    let expansion = match name.as_str() {
        "dfa" => dfa::expand(input, target),
        "regex" => regex::expand(input, target, Haystack::Str, Handle::Typed),
        "bytes_regex" => regex::expand(input, target, Haystack::Bytes, Handle::Typed),
        "compat_regex" => regex::expand(input, target, Haystack::Str, Handle::Compat),
        "compat_bytes_regex" => regex::expand(input, target, Haystack::Bytes, Handle::Compat),
        "regex_set" => regex_set::expand(input, target, Haystack::Str),
        "bytes_regex_set" => regex_set::expand(input, target, Haystack::Bytes),
        _ => Err(syn::Error::new(Span::call_site(), "call the macros of `regex_dfa_runtime`")),
    };
    expansion.unwrap_or_else(faults::report)
}

/// Expands `#[derive(FromMatch)]`.
pub fn from_match(item: TokenStream, target: Target) -> TokenStream {
    derive(item, target, from_match::expand)
}

/// Expands `#[derive(Lex)]`.
pub fn lex(item: TokenStream, target: Target) -> TokenStream {
    derive(item, target, lex::expand)
}

/// Expands `#[derive(Logos)]`.
#[cfg(feature = "logos")]
pub fn logos(item: TokenStream, target: Target) -> TokenStream {
    derive(item, target, logos::expand)
}

fn derive(
    item: TokenStream,
    target: Target,
    expand: fn(&DeriveInput, Target) -> TokenStream,
) -> TokenStream {
    syn::parse2(item).map_or_else(syn::Error::into_compile_error, |item| expand(&item, target))
}
