//! `#[derive(Lex)]`.

mod read;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use read::{LexHeader, LexRule};
use regex_dfa_compiler::targets::lex::{self, LexerSpec, RuleOrder};
use regex_dfa_compiler::{Haystack, Target, syntax};
use syn::DeriveInput;

use crate::emit::{local, number};
use crate::{derive, faults, rules};

pub(crate) fn expand(item: &DeriveInput, target: Target) -> TokenStream {
    let (mut header, rules) = read::read(item, target);
    let runtime = header.options.runtime();
    let (private, [input, start, rule, memo]) =
        (quote!(#runtime::__private), ["input", "start", "rule", "memo"].map(local));
    let skipped = skipped(&header, &rules);
    let items = match compile(item, &mut header, &rules, &skipped) {
        Ok(compiled) => rules::write(&compiled, &runtime),
        // A stand-in beside the error keeps each use of the trait from giving another.
        Err(error) => return implement(item, &header, &[], &faults::report(error), quote!()),
    };
    let is_skipped = (skipped.len() > header.skips.len()).then(|| {
        let skipped = skipped.into_iter().map(number);
        quote! {
            #[inline(always)]
            fn __is_skipped(#rule: #private::usize) -> #private::bool {
                ::core::matches!(#rule, #(#skipped)|*)
            }
        }
    });
    let engine = quote!(<__Rules as #private::LexerRules>);
    let other_methods = quote! {
        #is_skipped

        #[inline(always)]
        fn __pass_blanks(#input: &[#private::u8], #start: #private::usize) -> #private::usize {
            #engine::pass_blanks(#input, #start)
        }

        #[inline]
        fn __settled_token(#input: &[#private::u8], #start: #private::usize, #memo: &mut #private::Memo) -> #private::Option<#private::Token> {
            #engine::settled_token(#input, #start, #memo)
        }
    };
    let token = quote!(#engine::token(#input, #start, #memo));
    let implementation = implement(item, &header, &rules, &token, other_methods);
    quote!(const _: () = { #items #implementation };)
}

/// The numbers of the rules that give no token. The header's skips are numbered before the variants' rules.
fn skipped(header: &LexHeader, rules: &[LexRule]) -> Vec<usize> {
    let variants = (header.skips.len()..).zip(rules).filter(|(_, rule)| rule.is_skipped);
    (0..header.skips.len()).chain(variants.map(|(index, _)| index)).collect()
}

fn compile(
    item: &DeriveInput,
    header: &mut LexHeader,
    rules: &[LexRule],
    skipped: &[usize],
) -> syn::Result<lex::LexerTables> {
    let LexHeader { options, haystack, skips } = header;
    let skip_names = skips.iter().map(|skip| rules::skip_name(&skip.pattern));
    let names: Vec<String> =
        skip_names.chain(rules.iter().map(|rule| format!("`{}`", rule.variant))).collect();
    let literals: Vec<_> =
        skips.iter().chain(rules.iter().flat_map(|rule| &rule.literals)).collect();
    let order = RuleOrder::Written(skips.len());
    options.common.compile(
        (&literals, item.ident.span()),
        &|patterns| syntax::parse_lexer(patterns, *haystack),
        |patterns, options| {
            lex::compile(
                LexerSpec { order, skipped, ..LexerSpec::new(patterns, &names, *haystack) },
                options,
            )
        },
    )
}

/// Writes the `impl` of `Lex`. `token` is the body of `__token`.
fn implement(
    item: &DeriveInput,
    header: &LexHeader,
    rules: &[LexRule],
    token: &TokenStream,
    other_methods: TokenStream,
) -> TokenStream {
    let runtime = header.options.runtime();
    let private = quote!(#runtime::__private);
    let source = rules::source(header.haystack, &private);
    let [input, start, memo, index, piece] = ["input", "start", "memo", "rule", "piece"].map(local);
    let arms = (header.skips.len()..).zip(rules).map(|(index, rule)| {
        // The last rule takes the arm `_`, which spares each token a range check.
        let is_last = index + 1 == header.skips.len() + rules.len();
        let index = if is_last { quote!(_) } else { number(index).into_token_stream() };
        let value = match &rule.field {
            // A skipped variant is never built. One with no field still gets its arm, so that rustc does not call
            // it unused.
            None => quote!(),
            Some(_) if rule.is_skipped => return quote!(#index => #private::None),
            Some(field) => {
                let argument = match header.haystack {
                    Haystack::Str => quote!(&#source),
                    Haystack::Bytes => field.argument_type(&source),
                };
                let (member, value) = (&field.member, field.expression(&piece, &argument));
                quote!(#member: #value?)
            }
        };
        let variant = &rule.variant;
        quote!(#index => #private::Some(Self::#variant { #value }))
    });
    let built = rules.iter().filter(|rule| !rule.is_skipped);
    let fields: Vec<_> = built.filter_map(|rule| rule.field.as_ref()).collect();
    let head = derive::impl_head(item, &quote!(#runtime::Lex), &fields);
    let no_rules = rules.is_empty().then(|| quote!(_ => #private::None));
    let skips = number(header.skips.len());
    quote!(#head {
        type Source = #source;
        const __SKIPS: #private::usize = #skips;

        #other_methods

        #[inline(always)]
        fn __token(#input: &[#private::u8], #start: #private::usize, #memo: &mut #private::Memo) -> #private::Token {
            #token
        }

        #[inline(always)]
        fn __build(#index: #private::usize, #piece: #private::Piece<'__input, #source>) -> #private::Option<Self> {
            match #index {
                #(#arms,)*
                #no_rules
            }
        }
    })
}
