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
mod dfa;
mod emit;
mod faults;
mod field;
mod from_match;
mod item;
mod lex;
mod literal;
#[cfg(feature = "logos")]
mod logos;
mod regex;
mod regex_set;
mod rules;
mod searcher;
mod tokens;

use proc_macro2::{Span, TokenStream};
use regex_dfa_compiler::Haystack;
pub use regex_dfa_compiler::Target;

use crate::regex::Handle;

/// Any function-like macro. `call` opens with its name, as the runtime's wrappers write it.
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

/// `#[derive(FromMatch)]`.
pub fn from_match(item: TokenStream, target: Target) -> TokenStream {
    from_match::expand(item, target).unwrap_or_else(syn::Error::into_compile_error)
}

/// `#[derive(Lex)]`.
pub fn lex(item: TokenStream, target: Target) -> TokenStream {
    lex::expand(item, target).unwrap_or_else(syn::Error::into_compile_error)
}

/// `#[derive(Logos)]`.
#[cfg(feature = "logos")]
pub fn logos(item: TokenStream, target: Target) -> TokenStream {
    logos::expand(item, target).unwrap_or_else(syn::Error::into_compile_error)
}
