//! What the two derives share: their settings, their lists of arguments, and the head of the `impl`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use regex_dfa_compiler::Target;
use syn::parse::{ParseStream, Parser};

use crate::field::Field;
use crate::item::{Attribute, Item, Parameter};
use crate::{args, tokens};

/// The options on the type.
pub(crate) struct Settings {
    pub(crate) common: args::Settings,
    path: Option<TokenStream>,
}

impl Settings {
    pub(crate) fn new(target: Target) -> Self {
        Self { common: args::Settings::new(target), path: None }
    }

    /// Reads the value of the option `name`. `others` are the names that the caller also knows.
    pub(crate) fn read(
        &mut self,
        name: &Ident,
        input: ParseStream,
        others: &[&str],
    ) -> syn::Result<()> {
        if name != "crate" {
            return self.common.read(name, input, &[others, &["crate"]].concat());
        }
        let example = "the path of `regex_dfa_runtime`, as in `crate = ::my_crate::patterns`";
        let path = args::value(name, input, example, |input| Some(tokens::path(input).ok()?.0))?;
        args::set(name, &mut self.path, path)
    }

    pub(crate) fn runtime(&self) -> TokenStream {
        self.path.clone().unwrap_or_else(|| quote!(::regex_dfa_runtime))
    }
}

/// Runs `read` on the arguments of `attribute`.
pub(crate) fn arguments<T>(
    attribute: &Attribute,
    example: &str,
    read: impl FnOnce(ParseStream) -> syn::Result<T>,
) -> syn::Result<T> {
    match attribute.list() {
        Some(list) if !list.stream().is_empty() => {
            (|input: ParseStream| read(&tokens::inside(input)?)).parse2(list.to_token_stream())
        }
        _ => Err(mistake(
            tokens::stream(&attribute.meta),
            "the attribute needs arguments in parentheses",
            &format!("write `{example}`"),
        )),
    }
}

/// An error `at` some tokens.
pub(crate) fn mistake(at: impl ToTokens, message: &str, help: &str) -> syn::Error {
    syn::Error::new_spanned(at.to_token_stream(), format!("{message}\nhelp: {help}"))
}

/// The attributes that have one of `names`.
pub(crate) fn named<'a>(attributes: &'a [Attribute], names: &[&str]) -> Vec<&'a Attribute> {
    attributes
        .iter()
        .filter(|attribute| names.iter().any(|name| attribute.is_named(name)))
        .collect()
}

/// `impl<…> #name<'__input> for Type<…> where …`, for an input that outlives what `fields` borrow.
pub(crate) fn impl_head(item: &Item, name: &TokenStream, fields: &[&Field]) -> TokenStream {
    let Item { name: ident, generics, .. } = item;
    let (mut outlived, mut predicates) = (Vec::new(), generics.predicates.clone());
    for (lifetime, _) in generics.lifetimes() {
        if fields.iter().any(|field| field.may_borrow(&lifetime.ident)) {
            outlived.push(lifetime);
        }
    }
    if generics.parameters.iter().any(|parameter| matches!(parameter.0, Parameter::Type(_))) {
        for parsed in fields.iter().filter_map(|field| field.parsed_type()) {
            predicates.push(quote!(#parsed: ::core::str::FromStr));
        }
    }
    let (parameters, arguments) = generics.for_impl();
    quote! {
        #[automatically_derived]
        impl<'__input: #(#outlived)+*, #parameters> #name<'__input> for #ident<#arguments> where #(#predicates),*
    }
}
