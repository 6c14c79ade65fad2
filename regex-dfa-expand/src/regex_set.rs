//! `regex_set!` and `bytes::regex_set!`.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use regex_dfa_compiler::targets::search::{self, Stored};
use regex_dfa_compiler::{Haystack, syntax};
use syn::Token;
use syn::parse::ParseStream;

use crate::args::Call;
use crate::emit::{Items, local, number};
use crate::faults::Faults;
use crate::literal::Literal;
use crate::searcher;

/// Reads `["pattern", …]`.
fn members(input: ParseStream, faults: &mut Faults) -> syn::Result<Vec<Literal>> {
    input.parse::<Option<Token![&]>>()?;
    if !input.peek(syn::token::Bracket) {
        return Err(input.error("expected a list of patterns\nhelp: write them between brackets, as in `[\"a+\", \"b\"]`"));
    }
    let list;
    syn::bracketed!(list in input);
    let mut members = Vec::new();
    while !list.is_empty() {
        let member =
            list.parse().and_then(|member| match list.is_empty() || list.peek(Token![,]) {
                true => Ok(member),
                false => Err(list.error("expected `,`\nhelp: separate the patterns with commas")),
            });
        members.extend(faults.note(member));
        while list.parse::<Token![,]>().is_err() && list.parse::<TokenTree>().is_ok() {}
    }
    Ok(members)
}

pub(crate) fn expand(input: TokenStream, haystack: Haystack) -> syn::Result<TokenStream> {
    let mut call = Call::with(input, members, false)?;
    let compiled = call
        .compile(&|patterns| syntax::parse_search(patterns, haystack), |patterns, options| {
            search::compile_set(patterns, haystack, options)
        })?;
    let Call { runtime, literals, .. } = call;
    let (Stored::Searcher { table, attempts, set_words, .. }, Some(census)) =
        (&compiled.finder.stored, &compiled.census)
    else {
        unreachable!("a set has a searcher and a census");
    };
    let mut items = Items::new(&runtime);
    let (private, [input, at, until, memory, tally]) =
        (items.private.clone(), ["input", "at", "until", "memory", "tally"].map(local));
    let table = items.table(table);
    let (searcher, find) =
        searcher::declare(&mut items, &table, attempts, *set_words, &compiled.memo);
    let (census_words, census) = (number(census.set_words), items.view_of("Census", &census.table));
    let (may_split, texts) =
        (compiled.may_split, literals.iter().map(|literal| literal.pattern.written()));
    let set = match haystack {
        Haystack::Str => quote!(#runtime::RegexSet),
        Haystack::Bytes => quote!(#runtime::bytes::RegexSet),
    };
    let (bytes, words) = (number(compiled.cost.table), number(compiled.cost.words));
    Ok(quote!({
        #items
        enum Find {}
        impl #private::FindAny for Find {
            const MAY_SPLIT: #private::bool = #may_split;
            #[inline]
            fn find(
                #input: &[#private::u8],
                #at: #private::usize,
                #until: #private::Until,
                #memory: #private::Option<&mut #private::Memory>,
            ) -> #private::Option<#private::Found> {
                #find
            }
            fn census(#input: &[#private::u8], #tally: &#private::Tally) {
                #searcher.census::<#census_words>(#census, #input, #may_split, #tally, |#at, #memory| {
                    <Self as #private::FindAny>::find(#input, #at, #private::Until::Last, #private::Some(#memory))
                })
            }
        }
        const { <#set>::__new::<Find>(&[#(#texts),*], #bytes, #words) }
    }))
}
