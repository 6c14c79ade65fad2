//! The procedural macros of `regex-dfa-runtime`, which re-exports and documents them.
#![forbid(unsafe_code)]

use proc_macro::TokenStream;
use regex_dfa_expand::{self as expand, Target};

/// A procedural macro cannot ask what the target is, so there is one for each kind, and the runtime picks.
macro_rules! macros {
    ($($target:ident: $call:ident, $from_match:ident $from_match_fn:ident, $lex:ident $lex_fn:ident, $logos:ident $logos_fn:ident;)*) => {$(
        /// Expands each function-like macro of `regex_dfa_runtime`, whose name comes first in `input`.
        #[doc(hidden)]
        #[proc_macro]
        pub fn $call(input: TokenStream) -> TokenStream {
            expand::call(input.into(), Target::$target).into()
        }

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

macros! {
    Hosted: hosted, FromMatch from_match, Lex lex, Logos logos;
    BareMetal: bare_metal, BareMetalFromMatch bare_metal_from_match, BareMetalLex bare_metal_lex, BareMetalLogos bare_metal_logos;
    BareMetal64: bare_metal_64, BareMetal64FromMatch bare_metal_64_from_match, BareMetal64Lex bare_metal_64_lex, BareMetal64Logos bare_metal_64_logos;
}
