//! `#[derive(FromMatch)]`.

mod read;

use proc_macro2::TokenStream;
use quote::quote;
use read::{Binding, PatternRule};
use regex_dfa_compiler::{Haystack, Target, syntax, targets::from_match};
use syn::DeriveInput;

use crate::derive::{self, DeriveOptions};
use crate::emit::{Items, local, number};
use crate::{capture, faults, searcher};

pub(crate) fn expand(item: &DeriveInput, target: Target) -> TokenStream {
    let mut options = DeriveOptions::new(target);
    let rules = read::rules(item, &mut options);
    let (runtime, input) = (options.runtime(), local("input"));
    let implement = |rules: &[PatternRule], body| {
        let fields = rules.iter().flat_map(|rule| &rule.bindings).map(|binding| &binding.field);
        let head =
            derive::impl_head(item, &quote!(#runtime::FromMatch), &fields.collect::<Vec<_>>());
        quote!(#head {
            fn __from_match<__H: #runtime::Haystack + ?::core::marker::Sized>(
                #input: &'__input __H,
            ) -> #runtime::__private::Result<Self, #runtime::FromMatchError> {
                #body
            }
        })
    };
    let expansion = body(item, &rules, &mut options).map(|body| implement(&rules, body));
    // A stand-in beside the error keeps each use of the trait from giving another.
    expansion.unwrap_or_else(|error| implement(&[], faults::report(error)))
}

/// The body of `__from_match`, which finds the groups and converts each to its field.
fn body(
    item: &DeriveInput,
    rules: &[PatternRule],
    options: &mut DeriveOptions,
) -> syn::Result<TokenStream> {
    let names: Vec<String> = rules.iter().map(|rule| format!("`{}`", rule.name)).collect();
    let literals: Vec<_> = rules.iter().map(|rule| &rule.literal).collect();
    let compiled = options.common.compile(
        (&literals, item.ident.span()),
        &|patterns| syntax::parse(patterns, Haystack::Bytes),
        |patterns, options| from_match::compile(patterns, &names, options),
    )?;

    let runtime = options.runtime();
    let (mut items, count) = (Items::new(&runtime), number(compiled.groups));
    let [input, at, groups, piece] = ["input", "at", "groups", "piece"].map(local);
    let found = match &compiled.engine {
        from_match::FromMatchEngine::Hosted(search) => {
            let (searcher, words) =
                (searcher::declare(&mut items, quote!(new), search), number(search.scratch));
            quote!(#searcher.groups::<#count, #words>(#input, #at, #runtime::__private::None))
        }
        from_match::FromMatchEngine::Small(capturer, symbols) => {
            let maps = items.maps(symbols);
            capture::groups(
                &mut items,
                &maps,
                capturer,
                capturer.scratch,
                &quote!(#count),
                false,
                None,
            )
        }
    };
    let arms = rules.iter().enumerate().map(|(index, PatternRule { path, bindings, .. })| {
        let values = bindings.iter().map(|Binding { field, is_option, group }| {
            let (member, name) = (&field.member, field.name());
            let Some(group) = group.map(number) else { return quote!(#member: #runtime::__private::None) };
            let method = if *is_option { quote!(optional_field) } else { quote!(required_field) };
            let conversion = field.expression(&piece, &field.argument_type(&quote!(#runtime::__private::str)));
            quote!(#member: #runtime::__private::#method(&#groups, #input, (#group, #name), |#piece| #conversion)?)
        });
        let index = number(index);
        quote!(#runtime::__private::Some(#groups) if #groups.rule == #index => #runtime::__private::Ok(#path { #(#values),* }))
    });
    Ok(quote! {
        let #groups = {
            #items
            let (#input, #at) = (::core::convert::AsRef::as_ref(#input), 0);
            #found
        };
        match #groups {
            #(#arms,)*
            _ => #runtime::__private::Err(#runtime::FromMatchError::NoMatch),
        }
    })
}
