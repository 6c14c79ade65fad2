//! What the derives share: their options, the reading of an attribute, and the head of the `impl`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use regex_dfa_compiler::Target;
use syn::parse::ParseStream;
use syn::{Attribute, DeriveInput, Meta, Path, parse_quote};

use crate::args::{self, CommonOptions};
use crate::faults::mistake;
use crate::field::FieldConversion;

/// The options on a type that derives `Lex` or `FromMatch`.
pub(crate) struct DeriveOptions {
    pub(crate) common: CommonOptions,
    /// The value of `crate = …`.
    runtime: Option<Path>,
}

impl DeriveOptions {
    pub(crate) fn new(target: Target) -> Self {
        Self { common: CommonOptions::new(target), runtime: None }
    }

    /// Reads the value of the option `name`. `others` are the options that the caller reads by itself, which an
    /// error may suggest.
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
        let path = args::value(name, input, example, |input| Path::parse_mod_style(input).ok())?;
        args::set(name, &mut self.runtime, path)
    }

    /// The path by which the expansion names the runtime.
    pub(crate) fn runtime(&self) -> TokenStream {
        self.runtime.as_ref().map_or_else(|| quote!(::regex_dfa_runtime), Path::to_token_stream)
    }
}

/// Runs `read` on the arguments of `attribute`. If there are none, the error shows `example`.
pub(crate) fn arguments<T>(
    attribute: &Attribute,
    example: &str,
    read: impl FnOnce(ParseStream) -> syn::Result<T>,
) -> syn::Result<T> {
    match &attribute.meta {
        Meta::List(list) if !list.tokens.is_empty() => list.parse_args_with(read),
        meta => Err(mistake(
            meta,
            "the attribute needs arguments in parentheses",
            &format!("write `{example}`"),
        )),
    }
}

/// The attributes that have one of `names`.
pub(crate) fn named<'a>(
    attributes: &'a [Attribute],
    names: &[&str],
) -> impl Iterator<Item = &'a Attribute> {
    attributes.iter().filter(|attribute| names.iter().any(|name| attribute.path().is_ident(name)))
}

/// Writes `impl<'__input, …> Trait<'__input> for Type<…> where …`. The input outlives each lifetime for which one of
/// `fields` may borrow from it.
pub(crate) fn impl_head(
    item: &DeriveInput,
    trait_path: &TokenStream,
    fields: &[&FieldConversion],
) -> TokenStream {
    let outlived = (item.generics.lifetimes().map(|parameter| &parameter.lifetime))
        .filter(|lifetime| fields.iter().any(|field| field.may_borrow(&lifetime.ident)));
    let mut generics = item.generics.clone();
    generics.params.insert(0, parse_quote!('__input: #(#outlived)+*));
    // A type that is not generic needs no bound, and without one a missing `FromStr` is reported at its field.
    if item.generics.type_params().next().is_some() {
        for ty in fields.iter().filter_map(|field| field.parsed_type()) {
            generics.make_where_clause().predicates.push(parse_quote!(#ty: ::core::str::FromStr));
        }
    }
    let (parameters, _, where_clause) = generics.split_for_impl();
    let (name, (_, arguments, _)) = (&item.ident, item.generics.split_for_impl());
    quote! {
        #[automatically_derived]
        impl #parameters #trait_path<'__input> for #name #arguments #where_clause
    }
}
