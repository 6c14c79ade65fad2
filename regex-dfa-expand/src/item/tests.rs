//! Items made of every pairing of awkward parts read as they do with syn.

use proc_macro2::{Delimiter, Group, TokenStream};
use quote::{ToTokens, quote};
use syn::{Data, DeriveInput, GenericArgument, PathArguments};

use super::{Attribute, Body, Field, Item};
use crate::tokens::{flat, stream};

const TYPES: &[&str] = &[
    "u8",
    "()",
    "(u8,)",
    "((&'a str))",
    "(crate::A, B)",
    "(crate::A)",
    "[u8; 1 << 2]",
    "&&str",
    "&'a Option<u8>",
    "*const Option<u8>",
    "Map<K, Vec<Vec<V>>>",
    "Option<(A)>",
    "Option<Map<K, V>,>",
    "::core::option::Option::<&'a [u8]>",
    "Option<fn(A, B) -> C>",
    "Maybe<Option<u8>>",
    "fn(A, B) -> Option<C>",
    "Box<dyn for<'b> Fn(&'b A) -> B<C, D> + Send>",
    "<T as Trait<A, B>>::Out<C, Item = D>",
    "Array<-1, { 1 < 2 }>",
    "named!(a, <)",
];
const VISIBILITIES: &[&str] = &["", "pub", "pub(crate)", "pub(self)", "pub(in crate::a)"];
const DISCRIMINANTS: &[&str] = &[
    "-1",
    "1 << 2",
    "A >> 1",
    "A << B | C << D",
    "f::<A, B, C>()",
    "1 << <T as Trait<A, B>>::N",
    "<T<A, B>>::N << f::<fn() -> A, B>()",
    "f::<A>() << 1",
    "1 as a::Alias<A, B>",
    "1 as Alias<A> << 1",
    "A as u8 + B << 1",
    "if let <T<A, B>>::N = 1 { 1 } else { 2 }",
    "if A < B { 1 } else { 2 }",
    "if A <= B && C > D { 1 } else { 2 }",
    "if <T<A, B>>::N < 1 { 1 } else { 2 }",
    "match <T<A, B>>::N { _ => 1 }",
];
const GENERICS: &[(&str, &str)] = &[
    ("", ""),
    ("<>", "where"),
    ("<'a, 'b: 'a,>", "where 'a: 'b,"),
    ("<#[allow(a)] T: Fn(A, B) -> C<D, E> = F<G>>", "where T: Into<A<B, { 1 }>>, for<'b> &'b T: U"),
    ("<'a, T: Iterator<Item = u8> + 'a, const N: usize = { 1 << 2 }>", "where (A, B): Fn(C)"),
];

fn text(tokens: impl ToTokens) -> String {
    stream(&flat(tokens.to_token_stream())).to_string().replace(' ', "")
}

fn ours(item: &Item) -> Vec<String> {
    let attributes = |all: &[Attribute]| all.iter().map(|one| text(&one.whole)).collect::<String>();
    let field = |Field { attributes: own, member, ty }: &Field| {
        let (inner, is_reference) = (ty.in_option().map(text), ty.is_reference());
        format!("{} {} {} {inner:?} {is_reference}", attributes(own), text(member), text(ty))
    };
    let (parameters, arguments) = item.generics.for_impl();
    let mut lines = vec![attributes(&item.attributes), text(&item.name)];
    lines.extend([parameters, arguments].map(|list| text(list).trim_end_matches(',').to_owned()));
    lines.extend(item.generics.predicates.iter().map(text));
    match &item.body {
        Body::Struct(fields) => lines.extend(fields.iter().map(field)),
        Body::Enum(variants) => {
            for variant in variants {
                lines.extend([attributes(&variant.attributes), text(&variant.name)]);
                lines.push(text(&variant.group));
                lines.extend(variant.fields.iter().map(field));
            }
        }
        Body::Union => lines.push("union".to_owned()),
    }
    lines
}

fn bare(ty: &syn::Type) -> &syn::Type {
    match ty {
        syn::Type::Group(group) => bare(&group.elem),
        syn::Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

fn in_option(ty: &syn::Type) -> Option<String> {
    let syn::Type::Path(path) = ty else { return None };
    let last = path.path.segments.last().filter(|last| last.ident == "Option")?;
    let PathArguments::AngleBracketed(list) = &last.arguments else { return None };
    let GenericArgument::Type(inner) = list.args.first()? else { return None };
    Some(text(bare(inner)))
}

fn syns(item: &DeriveInput) -> Vec<String> {
    let attributes = |all: &[syn::Attribute]| text(quote!(#(#all)*));
    let fields = |fields: &syn::Fields| -> Vec<String> {
        let line = |(member, field): (syn::Member, &syn::Field)| {
            let (own, ty) = (attributes(&field.attrs), bare(&field.ty));
            let (inner, is_reference) = (in_option(ty), matches!(ty, syn::Type::Reference(_)));
            format!("{own} {} {} {inner:?} {is_reference}", text(member), text(ty))
        };
        fields.members().zip(fields).map(line).collect()
    };
    let (parameters, arguments, clause) = item.generics.split_for_impl();
    let mut lines = vec![attributes(&item.attrs), text(&item.ident)];
    lines.extend([text(parameters), text(arguments)].map(|list| {
        list.get(1..list.len().saturating_sub(1)).unwrap_or("").trim_end_matches(',').to_owned()
    }));
    lines.extend(clause.iter().flat_map(|clause| &clause.predicates).map(text));
    match &item.data {
        Data::Struct(data) => lines.extend(fields(&data.fields)),
        Data::Enum(data) => {
            for variant in &data.variants {
                lines.extend([
                    attributes(&variant.attrs),
                    text(&variant.ident),
                    text(&variant.fields),
                ]);
                lines.extend(fields(&variant.fields));
            }
        }
        Data::Union(_) => lines.push("union".to_owned()),
    }
    lines
}

fn assert_reads_alike(item: TokenStream) {
    let expected =
        syns(&syn::parse2(item.clone()).unwrap_or_else(|error| panic!("{item}: {error}")));
    assert_eq!(ours(&Item::read(item.clone()).unwrap()), expected, "{item}");
}

/// `source` as it is written, and as `macro_rules!` would forward it.
fn fragments(source: &str) -> [TokenStream; 2] {
    let tokens: TokenStream = source.parse().unwrap();
    [tokens.clone(), Group::new(Delimiter::None, tokens).into_token_stream()]
}

fn all(sources: &[&str]) -> Vec<TokenStream> {
    sources.iter().flat_map(|source| fragments(source)).collect()
}

#[test]
fn fields_and_generics_read_as_with_syn() {
    for (ty, visibility) in
        all(TYPES).iter().flat_map(|ty| all(VISIBILITIES).into_iter().map(move |each| (ty, each)))
    {
        for (parameters, clause) in GENERICS {
            let [[parameters, _], [clause, _]] = [fragments(parameters), fragments(clause)];
            let head = quote!(#[a] #[b(c, d)] #visibility);
            let named = quote!({ #head r#type: #ty, last: #ty });
            let tuple = quote!((#head #ty, #ty,));
            assert_reads_alike(quote!(#head struct S #parameters #clause #named));
            assert_reads_alike(quote!(#head struct S #parameters #tuple #clause;));
            assert_reads_alike(quote!(#head struct S #parameters #clause;));
            assert_reads_alike(quote!(#head union S #parameters #clause #named));
            assert_reads_alike(
                quote!(#head enum S #parameters #clause { A #named, #[e] B #tuple, C }),
            );
        }
    }
}

#[test]
fn a_discriminant_ends_where_syn_ends_it() {
    for first in all(DISCRIMINANTS) {
        for second in all(DISCRIMINANTS) {
            assert_reads_alike(quote!(enum S { A = #first, B, #[c] C(u8) = #second, D = #first }));
        }
    }
}
