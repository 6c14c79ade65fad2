//! The call of the engine that finds groups, for `regex!` and `FromMatch` on a small target.

use proc_macro2::TokenStream;
use quote::quote;
use regex_dfa_compiler::targets::captures::{Capturer, CapturerTables};

use crate::emit::{Items, MapNames, local, number};

/// Writes an expression that finds the `count` groups of the match at `__at` in `__input`, with `words` of scratch.
///
/// If the caller `knows_end`, the match's end is in `__end`. `by_finder` is the call to make where the engine that finds
/// the match also finds its groups.
pub(crate) fn groups(
    items: &mut Items,
    maps: &MapNames,
    capturer: &Capturer,
    words: usize,
    count: &TokenStream,
    knows_end: bool,
    by_finder: Option<TokenStream>,
) -> TokenStream {
    let (private, [input, at, slots, scratch]) =
        (items.private.clone(), ["input", "at", "slots", "scratch"].map(local));
    let end = local("end");
    let end = if knows_end { quote!(#private::Some(#end)) } else { quote!(#private::None) };
    let call = match &capturer.stored {
        CapturerTables::General { form, kind, set_words, table } => {
            let alphabet = maps.alphabet.as_ref().map(|alphabet| &alphabet.0);
            let (table, engine, form) = (items.table(table), number(*kind as u8), number(*form));
            let set_words = number(*set_words);
            let view = items.view("Capturer", quote!(), quote!(&#alphabet, &#table));
            Some(
                quote!(#private::capture::<#engine, #form, #set_words>(#view, #input, (#at, #end), #slots, #scratch)),
            )
        }
        CapturerTables::Compact { dfa, programs } => {
            let (dfa, programs) =
                (items.compact(dfa, &maps.chars, false), items.view_of("Programs", programs));
            Some(quote!(#private::capture_compact(#dfa, #programs, #input, #at, #scratch)))
        }
        CapturerTables::Finder => by_finder,
        CapturerTables::Whole => return quote!(#private::all_of(#at, #end?)),
    };
    let words = number(words);
    quote!(#private::groups::<#count, #words>(#[inline(always)] |#slots, #scratch| #call))
}
