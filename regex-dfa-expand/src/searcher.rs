//! The searcher of a `regex!` or a `regex_set!`, and the code that goes with it.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use regex_dfa_compiler::targets::search::{Attempts, Memo, ScanCode};

use crate::code::{self, Hooks, Runs};
use crate::emit::{Items, local, number};

/// Declares the searcher of `table`. Returns its name, and the call that finds a match.
pub(crate) fn declare(
    items: &mut Items,
    table: &Ident,
    attempts: &Attempts,
    set_words: usize,
    memo: &Memo,
) -> (Ident, TokenStream) {
    let (private, [input, at, until, memory, query]) =
        (items.private.clone(), ["input", "at", "until", "memory", "query"].map(local));
    let (slack, cyclic, words) =
        (number(memo.parts().0), Literal::byte_string(memo.parts().1), number(set_words));
    let searcher = items.view("Searcher", quote!(), quote!(&#table, #slack, #cyclic));
    let parallel = (set_words > 0).then(|| quote! {
        #[inline(never)]
        fn parallel(&self, #input: &[#private::u8], #query: #private::Query, #memory: #private::Option<&mut #private::Memo>)
            -> (#private::Option<#private::Found>, #private::usize) {
            #searcher.parallel::<#words>(#input, #query, #memory)
        }
    });
    let anchored = attempts.anchored.as_ref().map(|code| scan(&private, quote!(anchored), code));
    let after = attempts.after.as_ref().map(|code| scan(&private, quote!(after), code));
    let generated = Ident::new("__RegexDfaCode", Span::call_site());
    items.add(quote! {
        struct #generated;
        impl #private::Filtering for #generated {
            const FILTER: #private::Option<(#private::FilterKind, #private::usize)> = #searcher.filter();
        }
        impl #private::Generated for #generated { #parallel #anchored #after }
    });
    let find = quote!(#searcher.find(#input, #at, #until, #memory, &#generated));
    (searcher, find)
}

/// The method that runs a DFA as code.
fn scan(
    private: &TokenStream,
    name: TokenStream,
    ScanCode { code, is_late }: &ScanCode,
) -> TokenStream {
    let [input, start, until, at, found] = ["input", "start", "until", "at", "found"].map(local);
    let leave = quote!(return #private::Some(#private::Scan::new(#found.0, #found.1, #at)));
    let note =
        |label: usize, end: TokenStream| (label != 0).then(|| quote!(#found = (#label, #end);));
    let inside = |block: usize| {
        note(code.actions[block], if *is_late { quote!(#at - 1) } else { quote!(#at) })
    };
    let hooks = Hooks {
        private,
        runs: Runs::Fields,
        at_edge: code.at_edge,
        alphabet: None,
        first: &|block| {
            inside(block).map_or(
                quote!(),
                |note| quote!(if #until == #private::Until::First { #note #leave }),
            )
        },
        inside: &|block| inside(block).unwrap_or_default(),
        accept: &|ending| {
            let note =
                note(code.endings[ending], if *is_late { quote!(#at) } else { quote!(#at + 1) });
            quote!({ #note #leave })
        },
    };
    let blocks = code::write(&code.blocks, &hooks);
    quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn #name(&self, #input: &[#private::u8], #start: #private::usize, #until: #private::Until) -> #private::Option<#private::Scan> {
            let mut #found = (0, #start);
            #blocks
            #private::None
        }
    }
}
