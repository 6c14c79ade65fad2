//! `#[derive(FromMatch)]`.

mod read;

use proc_macro2::TokenStream;
use quote::quote;
use read::{Binding, Rule};
use regex_dfa_compiler::{Haystack, Target, syntax, targets::from_match};

use crate::derive::{self, Settings};
use crate::emit::{Items, local, number};
use crate::item::Item;
use crate::searcher;
use crate::{capture, faults};

pub(crate) fn expand(input: TokenStream, target: Target) -> syn::Result<TokenStream> {
    let (item, mut settings) = (Item::read(input)?, Settings::new(target));
    let rules = read::rules(&item, &mut settings);
    let (runtime, input) = (settings.runtime(), local("input"));
    let implement = |rules: &[Rule], body| {
        let fields = rules.iter().flat_map(|rule| &rule.bindings).map(|binding| &binding.field);
        let head =
            derive::impl_head(&item, &quote!(#runtime::FromMatch), &fields.collect::<Vec<_>>());
        quote!(#head {
            fn __from_match<__H: #runtime::Haystack + ?::core::marker::Sized>(
                #input: &'__input __H,
            ) -> #runtime::__private::Result<Self, #runtime::FromMatchError> {
                #body
            }
        })
    };
    let expansion = body(&item, &rules, &mut settings).map(|body| implement(&rules, body));
    // A stand-in beside the error keeps each use of the trait from giving another.
    Ok(expansion.unwrap_or_else(|error| implement(&[], faults::report(error))))
}

fn body(item: &Item, rules: &[Rule], settings: &mut Settings) -> syn::Result<TokenStream> {
    let names: Vec<String> = rules.iter().map(|rule| format!("`{}`", rule.name)).collect();
    let literals: Vec<_> = rules.iter().map(|rule| &rule.literal).collect();
    let compiled = settings.common.compile(
        (&literals, item.name.span()),
        &|patterns| syntax::parse(patterns, Haystack::Bytes),
        |patterns, options| from_match::compile(patterns, &names, options),
    )?;

    let runtime = settings.runtime();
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
    let arms = rules.iter().enumerate().map(|(index, Rule { path, bindings, .. })| {
        let values = bindings.iter().map(|Binding { field, is_option, group }| {
            let (member, name) = (&field.member, field.member.name());
            let Some(group) = group.map(number) else { return quote!(#member: #runtime::__private::None) };
            let method = if *is_option { quote!(optional_field) } else { quote!(required_field) };
            let conversion = field.conversion(&piece, &field.argument(&quote!(#runtime::__private::str)));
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
