//! The tokens that all expansions share.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

/// Declares a static table, and the type `name` through which kernels find it.
///
/// The table is one byte-string token, however large.
pub(crate) fn table(runtime: &TokenStream, name: &str, bytes: &[u8]) -> TokenStream {
    let (name, len, bytes) =
        (Ident::new(name, Span::call_site()), number(bytes.len()), Literal::byte_string(bytes));
    quote! {
        enum #name {}
        impl #runtime::__private::Compiled for #name {
            const TABLE: &'static [#runtime::__private::u8] = {
                static TABLE: [#runtime::__private::u8; #len] = *#bytes;
                &TABLE
            };
        }
    }
}

/// An integer literal that takes its type from where it stands.
pub(crate) fn number(value: impl Into<usize>) -> Literal {
    Literal::usize_unsuffixed(value.into())
}
