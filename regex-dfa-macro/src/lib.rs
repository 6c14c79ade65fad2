//! The procedural macros of `regex-dfa-runtime`, which re-exports and documents them.
#![forbid(unsafe_code)]

mod args;
mod dfa;
mod emit;
mod literal;

use proc_macro::TokenStream;
use quote::quote;

fn expand(
    input: TokenStream,
    with: fn(proc_macro2::TokenStream) -> syn::Result<proc_macro2::TokenStream>,
) -> TokenStream {
    with(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Behind `regex_dfa_runtime::dfa!`.
#[doc(hidden)]
#[proc_macro]
pub fn dfa(input: TokenStream) -> TokenStream {
    expand(input, dfa::expand)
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
