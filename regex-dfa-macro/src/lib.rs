//! The procedural macros of `regex-dfa-runtime`, which re-exports and documents them.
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

use proc_macro::TokenStream;
use regex_dfa_compiler::{Haystack, Target};

use crate::regex::Handle;

fn or_error(expansion: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    expansion.unwrap_or_else(syn::Error::into_compile_error).into()
}

/// The same where an expression is due.
fn or_report(expansion: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    expansion.unwrap_or_else(faults::report).into()
}

/// Behind `regex_dfa_runtime::dfa!`.
#[doc(hidden)]
#[proc_macro]
pub fn dfa(input: TokenStream) -> TokenStream {
    or_report(dfa::expand(input.into()))
}

/// Behind `regex_dfa_runtime::regex!`.
#[doc(hidden)]
#[proc_macro]
pub fn regex(input: TokenStream) -> TokenStream {
    or_report(regex::expand(input.into(), Haystack::Str, Handle::Typed))
}

/// Behind `regex_dfa_runtime::bytes::regex!`.
#[doc(hidden)]
#[proc_macro]
pub fn bytes_regex(input: TokenStream) -> TokenStream {
    or_report(regex::expand(input.into(), Haystack::Bytes, Handle::Typed))
}

/// Behind `regex_dfa_runtime::compat::regex!`.
#[doc(hidden)]
#[proc_macro]
pub fn compat_regex(input: TokenStream) -> TokenStream {
    or_report(regex::expand(input.into(), Haystack::Str, Handle::Compat))
}

/// Behind `regex_dfa_runtime::compat::bytes::regex!`.
#[doc(hidden)]
#[proc_macro]
pub fn compat_bytes_regex(input: TokenStream) -> TokenStream {
    or_report(regex::expand(input.into(), Haystack::Bytes, Handle::Compat))
}

/// Behind `regex_dfa_runtime::regex_set!`.
#[doc(hidden)]
#[proc_macro]
pub fn regex_set(input: TokenStream) -> TokenStream {
    or_report(regex_set::expand(input.into(), Haystack::Str))
}

/// Behind `regex_dfa_runtime::bytes::regex_set!`.
#[doc(hidden)]
#[proc_macro]
pub fn bytes_regex_set(input: TokenStream) -> TokenStream {
    or_report(regex_set::expand(input.into(), Haystack::Bytes))
}

/// A derive cannot ask what the target is, so there is one for each kind, and the runtime picks.
macro_rules! derives {
    ($($target:ident: $from_match:ident $from_match_fn:ident, $lex:ident $lex_fn:ident, $logos:ident $logos_fn:ident;)*) => {$(
        /// Derives the trait `FromMatch`, which has the documentation.
        #[proc_macro_derive($from_match, attributes(pattern))]
        pub fn $from_match_fn(input: TokenStream) -> TokenStream {
            or_error(from_match::expand(input.into(), Target::$target))
        }

        /// Derives the trait `Lex`, which has the documentation.
        #[proc_macro_derive($lex, attributes(lex, token, regex))]
        pub fn $lex_fn(input: TokenStream) -> TokenStream {
            or_error(lex::expand(input.into(), Target::$target))
        }

        /// Derives the trait `Logos` of `regex-dfa-logos`, which has the documentation.
        #[cfg(feature = "logos")]
        #[proc_macro_derive($logos, attributes(logos, token, regex, extras, error, end))]
        pub fn $logos_fn(input: TokenStream) -> TokenStream {
            or_error(logos::expand(input.into(), Target::$target))
        }
    )*};
}

derives! {
    Hosted: FromMatch from_match, Lex lex, Logos logos;
    BareMetal: BareMetalFromMatch bare_metal_from_match, BareMetalLex bare_metal_lex, BareMetalLogos bare_metal_logos;
    BareMetal64: BareMetal64FromMatch bare_metal_64_from_match, BareMetal64Lex bare_metal_64_lex, BareMetal64Logos bare_metal_64_logos;
}
