//! `regex!` and `bytes::regex!`.

use proc_macro2::TokenStream;
use quote::quote;
use regex_dfa_compiler::targets::search::{
    self, Engine, Finder, FinderDfa, FinderTables, SearchTables, SmallSearch,
};
use regex_dfa_compiler::targets::{MemoKind, captures};
use regex_dfa_compiler::{Haystack, Target, syntax};

use crate::args::MacroCall;
use crate::emit::{Items, MapNames, local, number};
use crate::{capture, searcher};

/// The type of value that the macro gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Handle {
    /// `Regex<N>`.
    Typed,
    /// `&compat::Regex`.
    Compat,
}

pub(crate) fn expand(
    input: TokenStream,
    target: Target,
    haystack: Haystack,
    handle: Handle,
) -> syn::Result<TokenStream> {
    let mut call = MacroCall::new(input, target, false)?;
    let compiled = call
        .compile(&|patterns| syntax::parse_search(patterns, haystack), |patterns, options| {
            search::compile(&patterns[0], haystack, options)
        })?;
    let (runtime, pattern) = (&call.runtime, &call.literals[0].pattern);
    let mut items = Items::new(runtime);
    let private = items.private.clone();

    // A handle is made from a searcher, or else from the types that the small target's engines are behind.
    let (types, constructor, parameters, searcher) = match &compiled {
        SearchTables::Hosted(search) => {
            let (searcher, words) =
                (searcher::declare(&mut items, quote!(new), search), number(search.scratch));
            (quote!(), quote!(__hosted), quote!(#words), quote!(&#searcher,))
        }
        SearchTables::Small(search) => {
            (small_types(&mut items, search), quote!(__small), quote!(Find, Capture), quote!())
        }
    };

    let names = compiled.names();
    let (groups, text) = (number(names.len()), pattern.written());
    let named = names.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    let names = names[..named].iter().map(|name| match name {
        Some(name) => quote!(#private::Some(#name)),
        None => quote!(#private::None),
    });
    let arguments = quote!(#searcher #text, &[#(#names),*]);
    let module = if haystack == Haystack::Str { quote!() } else { quote!(::bytes) };
    let value = match handle {
        Handle::Typed => {
            let (bytes, words) = (number(compiled.cost().table), number(compiled.cost().words));
            quote!(const { #runtime #module::Regex::<#groups>::#constructor::<#parameters>(#arguments, #bytes, #words) })
        }
        Handle::Compat => {
            let fixed = pattern
                .groups_in_every_match()
                .map(number)
                .map_or(quote!(#private::None), |count| quote!(#private::Some(#count)));
            quote! {
                const __REGEX: &#runtime::compat #module::Regex =
                    &&#runtime::compat::Pattern::#constructor::<#parameters, #groups>(#arguments, #fixed);
                __REGEX
            }
        }
    };
    Ok(quote!({ #items #types #value }))
}

/// The types `Find` and `Capture`, each of which calls one engine of a small target.
fn small_types(items: &mut Items, search: &SmallSearch) -> TokenStream {
    let SmallSearch { symbols, finder, memo, capturer, may_split, needs_start, needs_end, .. } =
        search;
    let (private, [input, at, end, until, memory]) =
        (items.private.clone(), ["input", "at", "end", "until", "memory"].map(local));
    let mut maps = items.maps(symbols);
    let (find, by_finder) = find(items, &mut maps, finder, memo);
    let capture = match capturer {
        None => quote!(type Capture = #private::NoGroups;),
        Some(capturer) => {
            let words =
                if capturer.tables().is_empty() { finder.cost.words } else { capturer.scratch };
            let bounds = &capturer.alternatives;
            let most = (!bounds.is_empty()).then(|| number(captures::most_groups(bounds)));
            let count = most.as_ref().map_or(quote!(__N), |most| quote!(#most));
            let mut groups =
                capture::groups(items, &maps, capturer, words, &count, *needs_end, by_finder);
            if most.is_some() {
                groups = quote!(#private::spread(#groups, &[#(#bounds),*]));
            }
            if let (Some(searcher), false) = (&maps.searcher, *needs_start) {
                groups =
                    quote!(if #searcher.may_match(#input, #at) { #groups } else { #private::None });
            }
            quote! {
                enum Capture {}
                impl #private::Capture for Capture {
                    const NEEDS_START: #private::bool = #needs_start;
                    #[inline(always)]
                    fn capture<const __N: #private::usize>(#input: &[#private::u8], #at: #private::usize, #end: #private::usize) -> #private::Option<#private::Groups<__N>> {
                        #groups
                    }
                }
            }
        }
    };

    quote! {
        #capture
        enum Find {}
        impl #private::Find for Find {
            const MAY_SPLIT: #private::bool = #may_split;
            #[inline(always)]
            fn find(
                #input: &[#private::u8],
                #at: #private::usize,
                #until: #private::Until,
                #memory: #private::Option<&mut #private::Memory>,
            ) -> #private::Option<#private::Span> {
                #find
            }
        }
    }
}

/// Writes the call of the engine that finds a match. If that engine can also find groups, the second result is the
/// call that does.
fn find(
    items: &mut Items,
    maps: &mut MapNames,
    finder: &Finder,
    memo: &MemoKind,
) -> (TokenStream, Option<TokenStream>) {
    let (private, [input, at, until, memory]) =
        (items.private.clone(), ["input", "at", "until", "memory"].map(local));
    let scratch = items.scratch(finder.cost.words);
    let alphabet = maps.alphabet.as_ref().map(|alphabet| alphabet.1.clone());
    let plan = items.memo_plan(memo);
    let [dfa_memo, nfa_memo] = [quote!(DfaMemo), quote!(NfaMemo)]
        .map(|kind| quote!(#private::#kind::new(#private::Memory::memo(#memory), #plan)));
    let call = match &finder.stored {
        FinderTables::Searcher { table, set_words } => {
            let table = items.table(table);
            let (searcher, find) = items.small_searcher(&table, *set_words, memo);
            maps.searcher = Some(searcher);
            maps.alphabet = Some(items.alphabet(table));
            quote!(#private::Some(#find?.span))
        }
        FinderTables::Retry { dfa, first_bytes } => {
            let (form, dfa) = (number(dfa.form), items.compact(dfa, &maps.chars, false));
            let retry = items.view("Retry", quote!(#form), quote!(#dfa, [#(#first_bytes),*]));
            quote!(#retry.find(#input, #at))
        }
        FinderTables::Dfas(dfas) => {
            let dfas: Vec<_> = dfas
                .iter()
                .map(|dfa| match dfa {
                    FinderDfa::Compact(dfa) => items.compact(dfa, &maps.chars, false),
                    FinderDfa::General { form, table } => {
                        let (scanner, form) = (items.view_of("Scanner", table), number(*form));
                        items.view("GeneralDfa", quote!(#form), quote!(#alphabet, #scanner))
                    }
                })
                .collect();
            match finder.engine {
                Engine::Anchored => {
                    quote!(#private::anchored(#(#dfas,)* #input, #at, #until, #dfa_memo))
                }
                Engine::Reverse => quote!(#private::reverse(#(#dfas,)* #input, #at)),
                _ => quote!(#private::forward_reverse(#(#dfas,)* #input, #at, #until, #dfa_memo)),
            }
        }
        FinderTables::Nfa { form, anchored, table } if finder.engine == Engine::Backtrack => {
            let (table, form) = (items.view_of("Backtracker", table), number(*form));
            let (arguments, [slots, room]) = (
                quote!(#alphabet, #table, #anchored, #input, #at),
                ["slots", "scratch"].map(local),
            );
            let capture = quote!(#private::capture_by_search::<#form>(#arguments, #slots, #room));
            return (quote!(#private::backtrack::<#form>(#arguments, #scratch)), Some(capture));
        }
        FinderTables::Nfa { form, anchored, table } => {
            let (table, form) = (items.view_of("Positions", table), number(*form));
            quote!(#private::simulate::<#form>((#alphabet, #table), #anchored, #input, #at, #until, #nfa_memo, #scratch))
        }
    };
    (call, None)
}
