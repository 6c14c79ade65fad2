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

use proc_macro2::TokenStream;
pub use regex_dfa_compiler::{Haystack, Target};

pub use crate::regex::Handle;

/// `dfa!`.
pub fn dfa(call: TokenStream) -> TokenStream {
    dfa::expand(call).unwrap_or_else(faults::report)
}

/// Each of the four `regex!`s.
pub fn regex(call: TokenStream, haystack: Haystack, handle: Handle) -> TokenStream {
    regex::expand(call, haystack, handle).unwrap_or_else(faults::report)
}

/// Each of the two `regex_set!`s.
pub fn regex_set(call: TokenStream, haystack: Haystack) -> TokenStream {
    regex_set::expand(call, haystack).unwrap_or_else(faults::report)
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
