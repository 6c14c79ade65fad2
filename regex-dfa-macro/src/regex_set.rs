//! `regex_set!` and `bytes::regex_set!`.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use regex_dfa_compiler::Haystack;
use regex_dfa_compiler::targets::search::{self, Stored};
use syn::Token;
use syn::parse::{Parse, ParseStream};

use crate::args::Call;
use crate::emit::{Items, local, number};
use crate::literal::Literal;
use crate::searcher;

/// `["pattern", …]`.
struct List {
    members: Vec<Literal>,
    span: Span,
}

impl Parse for List {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        input.parse::<Option<Token![&]>>()?;
        if !input.peek(syn::token::Bracket) {
            return Err(input.error("expected a list of patterns\nhelp: write them between brackets, as in `[\"a+\", \"b\"]`"));
        }
        let list;
        let span = syn::bracketed!(list in input).span.join();
        Ok(Self {
            members: list.parse_terminated(Literal::parse, Token![,])?.into_iter().collect(),
            span,
        })
    }
}

pub(crate) fn expand(input: TokenStream, haystack: Haystack) -> syn::Result<TokenStream> {
    let Call { runtime, literal: List { members, span }, options } = syn::parse2(input)?;
    let patterns = Vec::from_iter(members.iter().map(|member| member.pattern.clone()));
    let compiled = search::compile_set(&patterns, haystack, &options).map_err(|error| {
        syn::Error::new(
            error.pattern.and_then(|index| members.get(index)).map_or(span, |member| member.span),
            error,
        )
    })?;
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
    let (may_split, texts) = (compiled.may_split, patterns.iter().map(|pattern| pattern.text()));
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
