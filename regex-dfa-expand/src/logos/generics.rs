//! The head of the `impl` of `Logos`: which lifetime is the source's, and what stands for each type parameter.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{
    DeriveInput, GenericParam, Generics, Lifetime, LifetimeParam, TypeReference, WherePredicate,
};

use super::header::LogosHeader;
use crate::faults::{Faults, mistake};

/// The parts of `impl<generics> Logos<lifetime> for token`.
pub(super) struct ImplSignature {
    pub(super) generics: Generics,
    pub(super) lifetime: Lifetime,
    pub(super) token: TokenStream,
}

/// Works out the signature as logos does. Unless the header has `lifetime = …`, the source's lifetime is called
/// `'s` and takes the place of the enum's own.
pub(super) fn signature(
    item: &DeriveInput,
    header: &LogosHeader,
    faults: &mut Faults,
) -> ImplSignature {
    let (lifetime, is_declared) = source_lifetime(&item.generics, header, faults);
    let is_implied = header.lifetime.is_none();
    let (mut generics, mut arguments) = (Generics::default(), Vec::new());
    if !is_declared {
        generics.params.push(GenericParam::Lifetime(LifetimeParam::new(lifetime.clone())));
    }
    for parameter in &item.generics.params {
        let (argument, stays_generic) = match parameter {
            GenericParam::Lifetime(_) if is_implied => (lifetime.to_token_stream(), false),
            GenericParam::Lifetime(own) => (own.lifetime.to_token_stream(), true),
            GenericParam::Const(own) => (own.ident.to_token_stream(), true),
            GenericParam::Type(own) => {
                let ident = &own.ident;
                if let Some((_, concrete)) = header.types.iter().find(|(name, _)| name == ident) {
                    let mut concrete = concrete.clone();
                    BorrowFromSource { source: &lifetime, replaces_named: is_implied }
                        .visit_type_mut(&mut concrete);
                    (concrete.into_token_stream(), false)
                } else {
                    let help = format!("say what it is, as in `#[logos(type {ident} = &str)]`");
                    faults.add(mistake(ident, "the type parameter has no concrete type", &help));
                    (ident.to_token_stream(), true)
                }
            }
        };
        arguments.push(argument);
        generics.params.extend(stays_generic.then(|| parameter.clone()));
    }
    for (name, _) in &header.types {
        if !item.generics.type_params().any(|own| own.ident == *name) {
            let help = "name one that it has, or remove this";
            faults.add(mistake(name, "the enum has no such type parameter", help));
        }
    }
    // Bounds on types would name parameters that are gone, and so would those on a lifetime that was replaced.
    let bounds = (item.generics.where_clause.iter().flat_map(|clause| &clause.predicates))
        .filter(|predicate| !is_implied && matches!(predicate, WherePredicate::Lifetime(_)));
    generics.make_where_clause().predicates.extend(bounds.cloned());
    let name = &item.ident;
    ImplSignature { generics, lifetime, token: quote!(#name<#(#arguments),*>) }
}

/// The source's lifetime, and whether it is one of the enum's own.
fn source_lifetime(
    generics: &Generics,
    header: &LogosHeader,
    faults: &mut Faults,
) -> (Lifetime, bool) {
    let own: Vec<_> = generics.lifetimes().collect();
    let has = |name: &str| own.iter().any(|own| own.lifetime.ident == name);
    let fresh = |name| (Lifetime::new(name, Span::call_site()), false);
    match (&header.lifetime, &own[..]) {
        (Some(Some(given)), _) => {
            let is_declared = has(&given.ident.to_string());
            if !is_declared {
                let help = "name one that it has, or write `lifetime = none`";
                faults.add(mistake(given, "the enum has no such lifetime", help));
            }
            (given.clone(), is_declared)
        }
        (Some(None), _) if has("s") => fresh("'__source"),
        (None, [LifetimeParam { lifetime: first, .. }, second, ..]) => {
            let help = format!("say which is the source's, as in `#[logos(lifetime = {first})]`");
            faults.add(mistake(second, "the enum has several lifetimes", &help));
            fresh("'s")
        }
        _ => fresh("'s"),
    }
}

/// Gives the source's lifetime to each reference in a type that has no lifetime, and puts it in place of `'_`.
struct BorrowFromSource<'a> {
    source: &'a Lifetime,
    /// Whether it takes the place of named lifetimes too.
    replaces_named: bool,
}

impl VisitMut for BorrowFromSource<'_> {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if self.replaces_named || lifetime.ident == "_" {
            *lifetime = self.source.clone();
        }
    }

    fn visit_type_reference_mut(&mut self, reference: &mut TypeReference) {
        reference.lifetime.get_or_insert_with(|| self.source.clone());
        visit_mut::visit_type_reference_mut(self, reference);
    }
}
