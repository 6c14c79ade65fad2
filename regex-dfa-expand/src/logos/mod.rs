//! `#[derive(Logos)]`, for `regex-dfa-logos`.

mod generics;
mod header;
mod rule;

use header::LogosHeader;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use regex_dfa_compiler::targets::lex::{self, LexerSpec, RuleOrder};
use regex_dfa_compiler::{Haystack, Target, syntax};
use rule::{Callback, LogosRule, Product};
use syn::spanned::Spanned;
use syn::{DeriveInput, Expr};

use crate::emit::{local, number};
use crate::faults::{self, Faults};
use crate::rules;

pub(crate) fn expand(item: &DeriveInput, target: Target) -> TokenStream {
    let mut faults = Faults::default();
    let mut header = LogosHeader::read(item, target, &mut faults);
    let mut rules = std::mem::take(&mut header.skips);
    rules.extend(rule::of_variants(item, &mut faults));
    let signature = generics::signature(item, &header, &mut faults);
    header.common.subpatterns.expand(rules.iter_mut().map(|rule| &mut rule.literal), &mut faults);
    header.common.faults = faults;

    let haystack = header.haystack.unwrap_or_else(|| needed_haystack(&rules));
    let (logos, lexer) = (header.path.clone(), local("lexer"));
    let (items, body) = match compile(item, &mut header, &rules, haystack) {
        Ok(compiled) => (rules::write(&compiled, &logos), lex(&header, &rules)),
        // A stand-in beside the error keeps each use of the trait from giving another.
        Err(error) => (quote!(), faults::report(error)),
    };
    let private = quote!(#logos::__private);
    let source = rules::source(haystack, &private);
    let [extras, error] =
        [&header.extras, &header.error].map(|ty| ty.as_ref().map_or(quote!(()), |ty| quote!(#ty)));
    let generics::ImplSignature { generics, lifetime, token } = signature;
    let (parameters, _, where_clause) = generics.split_for_impl();
    quote! {
        const _: () = {
            #items
            #[automatically_derived]
            impl #parameters #logos::Logos<#lifetime> for #token #where_clause {
                type Extras = #extras;
                type Source = #source;
                type Error = #error;

                #[inline]
                fn lex(#lexer: &mut #logos::Lexer<#lifetime, Self>) -> #private::Option<#private::Result<Self, <Self as #logos::Logos<#lifetime>>::Error>> {
                    #body
                }
            }
        };
    }
}

/// The source of a lexer that does not name one: bytes if some rule can match what is not UTF-8, and else text.
/// logos inferred it so until 0.16.
fn needed_haystack(rules: &[LogosRule]) -> Haystack {
    let needs_bytes = |rule: &LogosRule| {
        let pattern = std::slice::from_ref(&rule.literal.pattern);
        pattern[0].may_match_bytes()
            && syntax::parse(pattern, Haystack::Str).is_err()
            && syntax::parse(pattern, Haystack::Bytes).is_ok()
    };
    if rules.iter().any(needs_bytes) { Haystack::Bytes } else { Haystack::Str }
}

fn compile(
    item: &DeriveInput,
    header: &mut LogosHeader,
    rules: &[LogosRule],
    haystack: Haystack,
) -> syn::Result<lex::LexerTables> {
    let names = rules
        .iter()
        .map(|rule| match &rule.product {
            Product::Unit(variant) | Product::Field(variant) => format!("`{variant}`"),
            Product::Nothing => rules::skip_name(&rule.literal.pattern),
        })
        .collect::<Vec<_>>();
    let priorities: Vec<_> = rules.iter().map(|rule| rule.priority).collect();
    let skipped = &(0..rules.len()).filter(|&index| rules[index].only_skips()).collect::<Vec<_>>();
    let order = RuleOrder::Priority(&priorities);
    header.common.compile(
        (&rules.iter().map(|rule| &rule.literal).collect::<Vec<_>>(), item.ident.span()),
        &|patterns| syntax::parse(patterns, haystack),
        |patterns, options| {
            lex::compile(
                LexerSpec { order, skipped, ..LexerSpec::new(patterns, &names, haystack) },
                options,
            )
        },
    )
}

/// The body of `Logos::lex`, which finds a match and runs its callback, until one gives a token or an error.
fn lex(header: &LogosHeader, rules: &[LogosRule]) -> TokenStream {
    let (logos, [lexer, index, token]) = (&header.path, ["lexer", "rule", "token"].map(local));
    let private = quote!(#logos::__private);
    // A closure goes through a function of the crate, which tells rustc the type of its parameter.
    let call = |callback: &Callback| match &callback.0 {
        Expr::Closure(closure) => quote!(#private::call(#lexer, #closure)),
        function => quote!((#function)(#lexer)),
    };
    let arms = rules.iter().enumerate().map(|(index, LogosRule { product, callback, .. })| {
        // The value carries the callback's span, so that a wrong return type is shown there.
        let verdict = |name, callback: &Callback, make: TokenStream| {
            let (method, value) = (Ident::new(name, Span::call_site()), call(callback));
            let shown = Ident::new("__value", Span::mixed_site().located_at(callback.0.span()));
            quote!({ let #shown = #value; #private::Verdict::<Self, _>::#method(#make #shown) })
        };
        let verdict = match (product, callback) {
            (Product::Nothing, None) => quote!(#private::Verdict::Skip),
            (Product::Unit(variant), None) => quote!(#private::Verdict::Emit(Self::#variant {})),
            (Product::Field(variant), None) => {
                let slice = quote_spanned!(variant.span()=> #lexer.slice());
                quote!(#private::Verdict::Emit(Self::#variant(#slice)))
            }
            (Product::Nothing, Some(callback)) => verdict("for_skip", callback, quote!()),
            (Product::Unit(variant), Some(callback)) => {
                verdict("for_unit", callback, quote!(|| Self::#variant {},))
            }
            (Product::Field(variant), Some(callback)) => {
                verdict("for_field", callback, quote!(Self::#variant,))
            }
        };
        let index = number(index);
        quote!(#index => #verdict,)
    });
    let error = match &header.error_callback {
        Some(callback) => {
            let value = call(callback);
            quote!(::core::convert::Into::into(#value))
        }
        None => quote!(::core::default::Default::default()),
    };
    quote! {
        loop {
            let #index = #private::advance::<__Rules, Self>(#lexer)?;
            let #token: #private::Verdict<Self, _> = match #index {
                #(#arms)*
                _ => #private::Verdict::Refuse,
            };
            return #private::Some(match #token {
                #private::Verdict::Emit(#token) => #private::Ok(#token),
                #private::Verdict::Skip => continue,
                #private::Verdict::Fail(#token) => #private::Err(#token),
                #private::Verdict::Refuse => #private::Err(#error),
            });
        }
    }
}
