//! The tokens that all expansions share.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// Declares the static `TABLE`, and the type `Pattern` through which kernels find it.
///
/// The table is one byte-string token, however large.
pub(crate) fn table(runtime: &TokenStream, bytes: &[u8], form: u8) -> TokenStream {
    let (len, bytes) = (Literal::usize_unsuffixed(bytes.len()), Literal::byte_string(bytes));
    let form = Literal::u8_unsuffixed(form);
    quote! {
        static TABLE: [::core::primitive::u8; #len] = *#bytes;
        enum Pattern {}
        impl #runtime::__private::Compiled for Pattern {
            const TABLE: &'static [::core::primitive::u8] = &TABLE;
            const FORM: ::core::primitive::u8 = #form;
        }
    }
}
