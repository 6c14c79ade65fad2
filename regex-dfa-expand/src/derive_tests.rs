//! The derives take any item that rustc does, written out or forwarded by `macro_rules!`.

use proc_macro2::{Delimiter, Group, TokenStream};
use quote::{ToTokens, quote};

use crate::Target;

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
    "[u8; if A < B { 1 } else { match 2 { n => n } }]",
    "[u8; const { 1 }]",
];
const DISCRIMINANTS: &[&str] = &[
    "-1",
    "1u8 as u16",
    "{ let a = 1; a }",
    "unsafe { f(|a, b| a) }",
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

/// Each of `sources` as it is written, and in the invisible group in which `macro_rules!` forwards it.
fn fragments(sources: &[&str]) -> Vec<[TokenStream; 2]> {
    let both = |source: &&str| {
        let tokens: TokenStream = source.parse().unwrap();
        [tokens.clone(), Group::new(Delimiter::None, tokens).into_token_stream()]
    };
    sources.iter().map(both).collect()
}

fn assert_expands(item: TokenStream) {
    let expansion = crate::lex(item.clone(), Target::BareMetal);
    assert!(!expansion.to_string().contains("compile_error"), "{item}\n{expansion}");
    syn::parse2::<syn::File>(expansion).unwrap();
}

#[test]
fn a_field_may_have_any_type() {
    for ty in fragments(TYPES).concat() {
        assert_expands(quote!(enum S<T> { #[token("a")] A(#ty), #[token("b")] B { r#type: #ty } }));
    }
}

#[test]
fn a_discriminant_may_be_any_expression() {
    for [written, forwarded] in fragments(DISCRIMINANTS) {
        assert_expands(
            quote!(enum S { A = #written, #[token("b")] B = #forwarded << 8, C = #forwarded }),
        );
    }
}

#[test]
fn an_enum_may_have_any_generics_and_attributes() {
    for generics in GENERICS {
        let [parameters, clause] =
            [generics.0, generics.1].map(|text| text.parse::<TokenStream>().unwrap());
        let attributes = quote!(#[a::b{c, <}] #[doc = concat!("a", 1)] #[unsafe(d)]);
        assert_expands(
            quote!(#attributes pub(in crate::a) enum S #parameters #clause { #attributes #[token("a")] A }),
        );
    }
}
