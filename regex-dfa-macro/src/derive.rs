//! What the two derives share: their settings, their lists of arguments, and the head of the `impl`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use regex_dfa_compiler::Target;
use regex_dfa_compiler::lean::IntoVec;
use syn::parse::ParseStream;
use syn::{Attribute, DeriveInput, GenericParam, Meta, parse_quote};

use crate::args;
use crate::field::Field;

/// The options on the type.
pub(crate) struct Settings {
    pub(crate) common: args::Settings,
    path: Option<syn::Path>,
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
        let path =
            args::value(name, input, example, |input| input.call(syn::Path::parse_mod_style).ok())?;
        args::set(name, &mut self.path, path)
    }

    pub(crate) fn runtime(&self) -> TokenStream {
        self.path.as_ref().map_or_else(|| quote!(::regex_dfa_runtime), ToTokens::to_token_stream)
    }
}

/// Runs `read` on the arguments of `attribute`.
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

/// An error at `tokens`.
pub(crate) fn mistake(tokens: impl ToTokens, message: &str, help: &str) -> syn::Error {
    syn::Error::new_spanned(tokens, format!("{message}\nhelp: {help}"))
}

/// The attributes that have one of `names`.
pub(crate) fn named<'a>(
    attributes: &'a [Attribute],
    names: &'a [&str],
) -> impl Iterator<Item = &'a Attribute> {
    attributes.iter().filter(|attribute| names.iter().any(|name| attribute.path().is_ident(name)))
}

/// `impl<…> #name<'__input> for Type<…> where …`, for an input that outlives what `fields` borrow.
pub(crate) fn impl_head<'a>(
    item: &DeriveInput,
    name: &TokenStream,
    fields: impl Iterator<Item = &'a Field>,
) -> TokenStream {
    let mut generics = item.generics.clone();
    let fields = fields.into_vec();
    let lifetimes = item.generics.lifetimes().map(|parameter| &parameter.lifetime);
    let lifetimes =
        lifetimes.filter(|lifetime| fields.iter().any(|field| field.may_borrow(&lifetime.ident)));
    generics.params.insert(0, GenericParam::Lifetime(parse_quote!('__input: #(#lifetimes)+*)));
    if item.generics.type_params().next().is_some() {
        for parsed in fields.iter().copied().filter_map(Field::parsed_type) {
            generics
                .make_where_clause()
                .predicates
                .push(parse_quote!(#parsed: ::core::str::FromStr));
        }
    }
    let ((parameters, _, bounds), (_, arguments, _), ident) =
        (generics.split_for_impl(), item.generics.split_for_impl(), &item.ident);
    quote!(#[automatically_derived] impl #parameters #name<'__input> for #ident #arguments #bounds)
}
