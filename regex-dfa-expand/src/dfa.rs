//! `dfa!`.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use regex_dfa_compiler::encode::Table;
use regex_dfa_compiler::targets::whole::{
    self, Compact, CompactPrefixes, Quick, Step, Stored, Streams, Test,
};
use regex_dfa_compiler::{Haystack, Target, syntax};

use crate::args::Call;
use crate::emit::{Items, byte_pattern, local, number};

pub(crate) fn expand(input: TokenStream, target: Target) -> syn::Result<TokenStream> {
    let mut call = Call::new(input, target, true)?;
    let (compiled, runtime) = (
        call.compile(
            &|patterns| syntax::parse(patterns, Haystack::Bytes),
            whole::compile_narrowed,
        )?,
        call.runtime,
    );
    let (mut items, states) = (Items::new(&runtime), number(compiled.states));
    let (private, [input, cursor]) = (items.private.clone(), ["input", "cursor"].map(local));
    let kernels = |[matches, longest_prefix, feed]: [TokenStream; 3]| quote!(#private::Kernels { matches: |#input| #matches, longest_prefix: |#input| #longest_prefix, feed: |#cursor, #input| #feed });
    let handle = match &compiled.stored {
        Stored::General { layout, form, table, strides, streams, is_bounded }
            if layout.tuning.is_some() =>
        {
            let (table, form) = (items.table(table), number(*form));
            let streams = streams.as_ref().map(|streams| self::streams(streams, &private));
            let strides = (!strides.bytes.is_empty()).then(|| items.aligned(strides));
            let strides = strides
                .map(|strides| quote!(const STRIDES: &'static [#private::u8] = &#strides.0;));
            let new = if *is_bounded { quote!(__bounded) } else { quote!(__specialized) };
            quote! {
                enum Pattern {}
                impl #private::Compiled for Pattern {
                    const TABLE: &'static [#private::u8] = &#table;
                    #strides
                    #streams
                }
                const { #runtime::Dfa::#new::<Pattern, #form>(#states) }
            }
        }
        Stored::General { form, table, .. } => {
            let (table, form) = (items.table(table), number(*form));
            let chars = quote!(const { &#private::PlainDfa::<#form>::chars_of(&#table) }.as_ref());
            let dfa = items.view("PlainDfa", quote!(#form), quote!(#form, &#table, #chars));
            let kernels = kernels(methods(&dfa));
            quote!(const { #runtime::Dfa::__plain(#dfa, #states, #kernels) })
        }
        Stored::Compact(compact) => {
            let (dfa, methods) = compact_methods(&mut items, compact);
            let (kernels, bytes) = (kernels(methods), number(compiled.cost.table));
            quote!(const { #runtime::Dfa::__compact(#dfa, #states, #bytes, #kernels) })
        }
    };
    Ok(quote!({ #items #handle }))
}

/// The method that has the code of `streams`.
fn streams(streams: &Streams, private: &TokenStream) -> TokenStream {
    let ([masks, classes], word) =
        (["masks", "classes"].map(local), |number: usize| local(&format!("w{number}")));
    let steps = streams.steps.iter().map(|&step| {
        let [a, b] = step.operands().map(word);
        match step {
            Step::Start => quote!(1),
            Step::Class(class) => {
                let (ranges, bit) = (
                    Literal::byte_string(&streams.classes[class].ranges),
                    streams.classes[class].bit,
                );
                quote!(#private::Masks::of(#masks, #ranges, #classes, #bit))
            }
            Step::And(..) => quote!(#a & #b),
            Step::Without(..) => quote!(#a & !#b),
            Step::Or(..) => quote!(#a | #b),
            Step::Next(_) => quote!(#a << 1),
            Step::Pass(..) => quote!(#private::pass_bits(#a, #b)),
            Step::Times(_, by) => quote!(#a.wrapping_mul(#by)),
        }
    });
    let (words, result, table) =
        ((0..).map(word), word(streams.result), Literal::byte_string(&streams.table));
    quote! {
        #[inline(always)]
        fn streams(#masks: &impl #private::Masks) -> #private::u64 {
            let #classes = *#table;
            #(let #words: #private::u64 = #steps;)*
            #result
        }
    }
}

/// The bodies of `matches`, `longest_prefix` and `feed`, where `dfa` does all the work.
fn methods(dfa: &Ident) -> [TokenStream; 3] {
    let [input, cursor] = ["input", "cursor"].map(local);
    [
        quote!(#dfa.matches(#input)),
        quote!(#dfa.longest_prefix(#input)),
        quote!(#dfa.feed(#cursor, #input)),
    ]
}

fn compact_methods(items: &mut Items, compact: &Compact) -> (Ident, [TokenStream; 3]) {
    let (private, [input, cursor]) = (items.private.clone(), ["input", "cursor"].map(local));
    let chars = items.chars(&compact.chars);
    let dfa = items.compact(&compact.dfa, &chars, false);
    let [mut matches, longest_prefix, mut feed] = methods(&dfa);
    let longest_prefix = match &compact.prefixes {
        CompactPrefixes::Accepted => longest_prefix,
        CompactPrefixes::WholeOnly => quote!(#matches.then_some(#input.len())),
        CompactPrefixes::Scanned(scanner) => {
            methods(&items.compact(scanner, &chars, false))[1].clone()
        }
    };
    match &compact.quick {
        Some(Quick::ByteTable(table)) => {
            let parts = items.parts(&Quick::split(table));
            let table = items.view("ByteTable", quote!(), parts);
            matches = quote!(#private::byte_table_matches(#table, #input));
            feed = quote!(#private::byte_table_feed(#table, #cursor, #input));
        }
        Some(Quick::Places { tests, classes }) => matches = places(items, tests, classes),
        None => {}
    }
    (dfa, [matches, longest_prefix, feed])
}

/// Straight-line code. The bytes of one class of the table are tested together, with no branch.
fn places(items: &mut Items, tests: &[Test], classes: &Table) -> TokenStream {
    let (input, len) = (local("input"), number(tests.len()));
    let places = || tests.iter().enumerate().map(|(at, test)| (number(at), test));
    let mut conditions: Vec<_> = places()
        .filter_map(|(at, test)| match test {
            Test::Ranges(ranges) => {
                let pattern = byte_pattern(ranges);
                Some(quote!(::core::matches!(#input[#at], #pattern)))
            }
            Test::Bit(_) => None,
        })
        .collect();
    if !classes.bytes.is_empty() {
        let (classes, private) = (items.table(classes), &items.private);
        for bit in (0..8).map(|bit| 1 << bit).filter(|&bit| tests.contains(&Test::Bit(bit))) {
            let (members, bit) = (
                places().filter(|place| *place.1 == Test::Bit(bit)).map(|place| place.0),
                number(bit),
            );
            conditions.push(quote!(#(#classes[#input[#members] as #private::usize] &)* #bit != 0));
        }
    }
    quote!(#input.len() == #len #(&& #conditions)*)
}
