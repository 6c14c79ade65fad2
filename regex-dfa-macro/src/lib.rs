//! The procedural macros of `regex-dfa-runtime`, which re-exports and documents them.
#![forbid(unsafe_code)]

use proc_macro::TokenStream;
use regex_dfa_expand::{self as expand, Handle, Haystack, Target};

/// Behind `regex_dfa_runtime::dfa!`.
#[doc(hidden)]
#[proc_macro]
pub fn dfa(input: TokenStream) -> TokenStream {
    expand::dfa(input.into()).into()
}

/// Behind `regex_dfa_runtime::regex!`.
#[doc(hidden)]
#[proc_macro]
pub fn regex(input: TokenStream) -> TokenStream {
    expand::regex(input.into(), Haystack::Str, Handle::Typed).into()
}

/// Behind `regex_dfa_runtime::bytes::regex!`.
#[doc(hidden)]
#[proc_macro]
pub fn bytes_regex(input: TokenStream) -> TokenStream {
    expand::regex(input.into(), Haystack::Bytes, Handle::Typed).into()
}

/// Behind `regex_dfa_runtime::compat::regex!`.
#[doc(hidden)]
#[proc_macro]
pub fn compat_regex(input: TokenStream) -> TokenStream {
    expand::regex(input.into(), Haystack::Str, Handle::Compat).into()
}

/// Behind `regex_dfa_runtime::compat::bytes::regex!`.
#[doc(hidden)]
#[proc_macro]
pub fn compat_bytes_regex(input: TokenStream) -> TokenStream {
    expand::regex(input.into(), Haystack::Bytes, Handle::Compat).into()
}

/// Behind `regex_dfa_runtime::regex_set!`.
#[doc(hidden)]
#[proc_macro]
pub fn regex_set(input: TokenStream) -> TokenStream {
    expand::regex_set(input.into(), Haystack::Str).into()
}

/// Behind `regex_dfa_runtime::bytes::regex_set!`.
#[doc(hidden)]
#[proc_macro]
pub fn bytes_regex_set(input: TokenStream) -> TokenStream {
    expand::regex_set(input.into(), Haystack::Bytes).into()
}

/// A derive cannot ask what the target is, so there is one for each kind, and the runtime picks.
macro_rules! derives {
    ($($target:ident: $from_match:ident $from_match_fn:ident, $lex:ident $lex_fn:ident, $logos:ident $logos_fn:ident;)*) => {$(
        /// Derives the trait `FromMatch`, which has the documentation.
        #[proc_macro_derive($from_match, attributes(pattern))]
        pub fn $from_match_fn(input: TokenStream) -> TokenStream {
            expand::from_match(input.into(), Target::$target).into()
        }

        /// Derives the trait `Lex`, which has the documentation.
        #[proc_macro_derive($lex, attributes(lex, token, regex))]
        pub fn $lex_fn(input: TokenStream) -> TokenStream {
            expand::lex(input.into(), Target::$target).into()
        }

        /// Derives the trait `Logos` of `regex-dfa-logos`, which has the documentation.
        #[cfg(feature = "logos")]
        #[proc_macro_derive($logos, attributes(logos, token, regex, extras, error, end))]
        pub fn $logos_fn(input: TokenStream) -> TokenStream {
            expand::logos(input.into(), Target::$target).into()
        }
    )*};
}

derives! {
    Hosted: FromMatch from_match, Lex lex, Logos logos;
    BareMetal: BareMetalFromMatch bare_metal_from_match, BareMetalLex bare_metal_lex, BareMetalLogos bare_metal_logos;
    BareMetal64: BareMetal64FromMatch bare_metal_64_from_match, BareMetal64Lex bare_metal_64_lex, BareMetal64Logos bare_metal_64_logos;
}
