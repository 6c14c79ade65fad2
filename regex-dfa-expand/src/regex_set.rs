//! `regex_set!` and `bytes::regex_set!`.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use regex_dfa_compiler::targets::search::{self, FinderTables, SearchTables, SmallSearch};
use regex_dfa_compiler::{Haystack, Target, syntax};
use syn::Token;
use syn::parse::ParseStream;

use crate::args::MacroCall;
use crate::emit::{Items, local, number};
use crate::faults::Faults;
use crate::literal::PatternLiteral;
use crate::searcher;

/// Reads `["pattern", …]`.
fn members(input: ParseStream, faults: &mut Faults) -> syn::Result<Vec<PatternLiteral>> {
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

pub(crate) fn expand(
    input: TokenStream,
    target: Target,
    haystack: Haystack,
) -> syn::Result<TokenStream> {
    let mut call = MacroCall::with(input, target, members, false)?;
    let compiled = call
        .compile(&|patterns| syntax::parse_search(patterns, haystack), |patterns, options| {
            search::compile_set(patterns, haystack, options)
        })?;
    let MacroCall { runtime, literals, .. } = call;
    let mut items = Items::new(&runtime);
    let texts = literals.iter().map(|literal| literal.pattern.written());
    let set = match haystack {
        Haystack::Str => quote!(#runtime::RegexSet),
        Haystack::Bytes => quote!(#runtime::bytes::RegexSet),
    };
    let (bytes, words) = (number(compiled.cost().table), number(compiled.cost().words));
    let arguments = quote!(&[#(#texts),*], #bytes, #words);
    let value = match &compiled {
        SearchTables::Hosted(search) => {
            let searcher = searcher::declare(&mut items, quote!(of_set), search);
            quote!(const { <#set>::__hosted(&#searcher, #arguments) })
        }
        SearchTables::Small(search) => {
            let find = small_type(&mut items, search);
            quote!(#find const { <#set>::__small::<Find>(#arguments) })
        }
    };
    Ok(quote!({ #items #value }))
}

/// The type `Find`, which calls the engines of a small target.
fn small_type(items: &mut Items, search: &SmallSearch) -> TokenStream {
    let SmallSearch { finder, memo, census, may_split, .. } = search;
    let (FinderTables::Searcher { table, set_words }, Some(census)) = (&finder.stored, census)
    else {
        unreachable!("a set has a searcher and a census");
    };
    let (private, [input, at, until, memory, tally]) =
        (items.private.clone(), ["input", "at", "until", "memory", "tally"].map(local));
    let table = items.table(table);
    let (searcher, find) = items.small_searcher(&table, *set_words, memo);
    let (census_words, census) = (number(census.set_words), items.view_of("Census", &census.table));
    quote! {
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
            fn census(_: #private::SearcherRef, #input: &[#private::u8], #tally: &#private::Tally) {
                #searcher.census::<#census_words>(#census, #input, #may_split, #tally);
            }
        }
    }
}
