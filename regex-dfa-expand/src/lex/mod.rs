//! `#[derive(Lex)]`.

mod read;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use read::{Header, Rule};
use regex_dfa_compiler::targets::lex::{self, Order, Spec};
use regex_dfa_compiler::{Haystack, Target, syntax};

use crate::emit::{local, number};
use crate::item::Item;
use crate::{derive, faults, rules};

/// By itself, a `match` from rules to variants with no fields becomes arithmetic. Where more rules than this are
/// inlined, it may stay a jump, which is guessed wrong for each keyword.
const MANY_RULES: usize = 128;

pub(crate) fn expand(input: TokenStream, target: Target) -> syn::Result<TokenStream> {
    let (item, mut header) = (Item::read(input)?, Header::new(target));
    let rules = read::rules(&item, &mut header);
    let runtime = header.settings.runtime();
    let (private, [input, start, memo]) =
        (quote!(#runtime::__private), ["input", "start", "memo"].map(local));
    let compiled = match compile(&item, &mut header, &rules) {
        Ok(compiled) => rules::write(&compiled, &runtime, target),
        // A stand-in beside the error keeps each use of the trait from giving another.
        Err(error) => return Ok(implement(&item, &header, &[], &faults::report(error), quote!())),
    };
    let (engine, skipped) = (quote!(<__Rules as #private::LexerRules>), skipped(&header, &rules));
    let is_skipped = (skipped.len() > header.skips.len()).then(|| {
        let skipped = skipped.into_iter().map(number);
        quote! {
            #[inline(always)]
            fn __is_skipped(#start: #private::usize) -> #private::bool {
                ::core::matches!(#start, #(#skipped)|*)
            }
        }
    });
    let others = quote! {
        #is_skipped

        #[inline(always)]
        fn __pass_blanks(#input: &[#private::u8], #start: #private::usize) -> #private::usize {
            #engine::pass_blanks(#input, #start)
        }

        #[inline]
        fn __settled_token(#input: &[#private::u8], #start: #private::usize, #memo: &mut #private::Memo) -> #private::PackedToken {
            #engine::settled_token(#input, #start, #memo)
        }
    };
    let token = quote!(#engine::token(#input, #start, #memo));
    let implementation = implement(&item, &header, &rules, &token, others);
    Ok(quote!(const _: () = { #compiled #implementation };))
}

/// The numbers of the rules that give no token.
fn skipped(header: &Header, rules: &[Rule]) -> Vec<usize> {
    let variants = (header.skips.len()..).zip(rules).filter(|rule| rule.1.is_skipped);
    (0..header.skips.len()).chain(variants.map(|rule| rule.0)).collect()
}

fn compile(item: &Item, header: &mut Header, rules: &[Rule]) -> syn::Result<lex::Compiled> {
    let skipped = &skipped(header, rules);
    let Header { settings, haystack, skips } = header;
    let skip_names = skips.iter().map(|skip| rules::skip_name(&skip.pattern));
    let names: Vec<String> =
        skip_names.chain(rules.iter().map(|rule| format!("`{}`", rule.variant))).collect();
    let literals: Vec<_> =
        skips.iter().chain(rules.iter().flat_map(|rule| &rule.literals)).collect();
    let order = Order::Written(skips.len());
    settings.common.compile(
        (&literals, item.name.span()),
        &|patterns| syntax::parse_lexer(patterns, *haystack),
        |patterns, options| {
            lex::compile(Spec { order, skipped, ..Spec::new(patterns, &names, *haystack) }, options)
        },
    )
}

/// The `impl`, with the body of `__token` and any `others` of its methods.
fn implement(
    item: &Item,
    header: &Header,
    rules: &[Rule],
    token: &TokenStream,
    others: TokenStream,
) -> TokenStream {
    let runtime = header.settings.runtime();
    let private = quote!(#runtime::__private);
    let source = rules::source(header.haystack, &private);
    let [input, start, memo, index, piece] = ["input", "start", "memo", "rule", "piece"].map(local);
    let arms = (header.skips.len()..).zip(rules).map(
        |(index, Rule { variant, field, is_skipped, .. })| {
            let value = field.as_ref().map(|field| {
                let argument = match header.haystack {
                    Haystack::Str => quote!(&#source),
                    Haystack::Bytes => field.argument(&source),
                };
                let (member, conversion) = (&field.member, field.conversion(&piece, &argument));
                quote!(#member: #conversion?)
            });
            // No rule comes after the last, and a range check for each token would be wasted.
            let is_last = index + 1 == header.skips.len() + rules.len();
            let index = if is_last { quote!(_) } else { number(index).into_token_stream() };
            // A skip is never built, but to name its variant keeps that from being called unused.
            if *is_skipped && field.is_some() {
                return quote!(#index => #private::None);
            }
            quote!(#index => #private::Some(Self::#variant { #value }))
        },
    );
    let head = derive::impl_head(
        item,
        &quote!(#runtime::Lex),
        &rules
            .iter()
            .filter_map(|rule| rule.field.as_ref().filter(|_| !rule.is_skipped))
            .collect::<Vec<_>>(),
    );
    let nothing = rules.is_empty().then(|| quote!(_ => #private::None));
    let skips = number(header.skips.len());
    let is_many = rules.len() > MANY_RULES && rules.iter().all(|rule| rule.field.is_none());
    let inlining = if is_many { quote!(never) } else { quote!(always) };
    quote!(#head {
        type Source = #source;
        const __SKIPS: #private::usize = #skips;

        #others

        #[inline(always)]
        fn __token(#input: &[#private::u8], #start: #private::usize, #memo: &mut #private::Memo) -> #private::Token {
            #token
        }

        #[inline(#inlining)]
        fn __build(#index: #private::usize, #piece: #private::Piece<'__input, #source>) -> #private::Option<Self> {
            match #index {
                #(#arms,)*
                #nothing
            }
        }
    })
}
