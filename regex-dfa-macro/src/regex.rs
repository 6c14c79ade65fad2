//! `regex!` and `bytes::regex!`.

use proc_macro2::TokenStream;
use quote::quote;
use regex_dfa_compiler::{Haystack, targets::search};

use crate::args::Call;
use crate::emit::{self, number};

pub(crate) fn expand(input: TokenStream, haystack: Haystack) -> syn::Result<TokenStream> {
    let Call { runtime, literal, options } = syn::parse2(input)?;
    let search::Compiled { finder, capturer, names } =
        search::compile(&literal.pattern, haystack, &options)
            .map_err(|error| literal.error(error))?;
    let find = emit::table(&runtime, "Find", &finder.program.table.bytes);
    let capture = emit::table(
        &runtime,
        "Capture",
        capturer.as_ref().map_or(&[], |program| &program.table.bytes),
    );
    let (find_words, capture_words) =
        (number(finder.program.words), number(capturer.map_or(0, |program| program.words)));

    let (groups, text) = (number(names.len()), literal.pattern.text());
    let named = names.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    let names = names[..named].iter().map(|name| match name {
        Some(name) => quote!(#runtime::__private::Some(#name)),
        None => quote!(#runtime::__private::None),
    });
    let regex = match haystack {
        Haystack::Str => quote!(#runtime::Regex),
        Haystack::Bytes => quote!(#runtime::bytes::Regex),
    };
    Ok(quote!({
        #find
        #capture
        const { #regex::<#groups>::__new::<Find, Capture, #find_words, #capture_words>(#text, &[#(#names),*]) }
    }))
}
