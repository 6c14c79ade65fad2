//! The searcher of a hosted search: its table and, under `optimize = speed`, some of its DFAs as code.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use regex_dfa_compiler::targets::search::{HostedSearch, Move, ScanCode, SearchCode, TaggedCode};

use crate::code::{self, CodeHooks, RunStyle};
use crate::emit::{Items, local, number};

/// Declares the searcher that `constructor` makes of the table, and returns its name.
pub(crate) fn declare(items: &mut Items, constructor: TokenStream, search: &HostedSearch) -> Ident {
    let (name, private) = (items.name(), items.private.clone());
    let table = Literal::byte_string(&search.table.bytes);
    let code = (!search.code.is_empty()).then(|| with_code(&private, &search.code));
    items.add(quote! {
        static #name: #private::Searcher = #private::Searcher::#constructor(#table) #code;
    });
    name
}

/// The call of the method that gives a searcher its code.
fn with_code(private: &TokenStream, code: &SearchCode) -> TokenStream {
    let [anchored, after, tagged] = [
        code.anchored.as_ref().map(|code| scan(private, code)),
        code.after.as_ref().map(|code| scan(private, code)),
        code.tagged.as_ref().map(|code| tagged(private, code)),
    ]
    .map(|closure| {
        closure.map_or(quote!(#private::None), |closure| quote!(#private::Some(#closure)))
    });
    quote!(.with_code(&#private::SearchCode { anchored: #anchored, after: #after, tagged: #tagged }))
}

/// A closure that runs a DFA, and gives what it found unless it gave up.
fn scan(private: &TokenStream, ScanCode { code, delay }: &ScanCode) -> TokenStream {
    let [input, start, until, at, found] = ["input", "start", "until", "at", "found"].map(local);
    let leave = quote!(return #private::Some(#private::Scan::new(#found.0, #found.1, #at)));
    let note =
        |label: usize, end: TokenStream| (label != 0).then(|| quote!(#found = (#label, #end);));
    let inside =
        |block: usize| note(code.actions[block], delay.match_end(quote!(#at - 1), quote!(#at)));
    let hooks = CodeHooks {
        private,
        runs: RunStyle::Fields,
        at_edge: code.at_edge,
        alphabet: None,
        before_run: &|block| {
            inside(block).map_or(
                quote!(),
                |note| quote!(if #until == #private::Until::First { #note #leave }),
            )
        },
        after_run: &|block| inside(block).unwrap_or_default(),
        accept: &|ending| {
            let note = note(code.endings[ending], delay.match_end(quote!(#at), quote!(#at + 1)));
            quote!({ #note #leave })
        },
    };
    let blocks = code::write(&code.blocks, &hooks);
    quote!(|#input, #start, #until| {
        let mut #found = (0, #start);
        #blocks
        #private::None
    })
}

/// A closure that runs a tagged DFA, and gives the label of the match unless it gave up.
fn tagged(private: &TokenStream, code: &TaggedCode) -> TokenStream {
    let [input, start, at, scratch] = ["input", "start", "at", "scratch"].map(local);
    let run = |moves: &[Move], now: TokenStream| {
        let arguments = moves.iter().map(|&Move { to, from }| quote!(#scratch, #to, #from, #now));
        quote!(#(#private::assign(#arguments);)*)
    };
    let hooks = CodeHooks {
        private,
        runs: RunStyle::Fields,
        at_edge: code.at_edge,
        alphabet: None,
        before_run: &|_| quote!(),
        after_run: &|block| run(&code.actions[block].0, quote!(#at - 1)),
        accept: &|ending| {
            let (moves, label) =
                (run(&code.endings[ending].0, quote!(#at)), number(code.endings[ending].1));
            quote!({ #moves return #private::Some(#label) })
        },
    };
    let blocks = code::write(&code.blocks, &hooks);
    quote!(|#input, #start, #scratch| {
        #blocks
        #private::None
    })
}
