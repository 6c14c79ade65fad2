//! Takes apart the struct or enum that a derive is given.
//!
//! syn does this with its `derive` feature, but that more than doubles the time that syn takes to build, and
//! each user waits for it. Little is needed here: rustc has parsed the item already, and types stay tokens.
//! The tests hold what this reads against syn's.

mod generics;
#[cfg(test)]
mod tests;
mod ty;

pub(crate) use generics::{Generics, Parameter};
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
pub(crate) use ty::Type;

use crate::tokens::{Angles, entries, flat, is, is_joined, is_word, split_once, stream};

pub(crate) struct Item {
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) name: Ident,
    pub(crate) generics: Generics,
    pub(crate) body: Body,
}

pub(crate) enum Body {
    Struct(Vec<Field>),
    Enum(Vec<Variant>),
    Union,
}

pub(crate) struct Variant {
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) name: Ident,
    pub(crate) fields: Vec<Field>,
    /// The fields as they are written.
    #[cfg_attr(not(any(test, feature = "logos")), expect(dead_code))]
    pub(crate) group: Option<Group>,
}

pub(crate) struct Field {
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) member: Member,
    pub(crate) ty: Type,
}

/// What a field goes by.
#[derive(Clone)]
pub(crate) enum Member {
    Named(Ident),
    Numbered(usize),
}

pub(crate) struct Attribute {
    /// All of it, from the `#`.
    pub(crate) whole: TokenStream,
    /// What is between the brackets.
    pub(crate) meta: Vec<TokenTree>,
}

impl Item {
    pub(crate) fn read(input: TokenStream) -> syn::Result<Self> {
        Self::of(&flat(input)).ok_or_else(|| {
            let message = "the derive cannot read this item\nhelp: write a struct or an enum";
            syn::Error::new(Span::call_site(), message)
        })
    }

    fn of(tokens: &[TokenTree]) -> Option<Self> {
        let (attributes, [keyword, TokenTree::Ident(name), rest @ ..]) = head(tokens) else {
            return None;
        };
        let (parameters, rest) = match rest {
            [open, rest @ ..] if is(open, '<') => split_once(rest, '>'),
            _ => (&[][..], rest),
        };
        let (group, clause) = match rest {
            [clause @ .., TokenTree::Group(group)] => (Some(group), clause),
            [TokenTree::Group(group), clause @ .., _semicolon] => (Some(group), clause),
            _ => (None, rest.split_last()?.1),
        };
        let body = if is_word(keyword, "struct") {
            Body::Struct(fields(group)?)
        } else if is_word(keyword, "enum") {
            Body::Enum(variants(&flat(group?.stream()))?)
        } else {
            Body::Union
        };
        let generics = Generics::of(parameters, clause.get(1..).unwrap_or_default())?;
        Some(Self { attributes, name: name.clone(), generics, body })
    }
}

/// The attributes that `tokens` start with, and what follows them and any visibility.
fn head(mut tokens: &[TokenTree]) -> (Vec<Attribute>, &[TokenTree]) {
    let mut attributes = Vec::new();
    while let [pound, TokenTree::Group(brackets), rest @ ..] = tokens {
        if !is(pound, '#') {
            break;
        }
        attributes.push(Attribute { whole: stream(&tokens[..2]), meta: flat(brackets.stream()) });
        tokens = rest;
    }
    let rest = match tokens {
        [word, TokenTree::Group(scope), rest @ ..] if is_word(word, "pub") && is_scope(scope) => {
            rest
        }
        [word, rest @ ..] if is_word(word, "pub") => rest,
        _ => tokens,
    };
    (attributes, rest)
}

/// Whether `group`, after `pub`, says how far. Otherwise it is the type of a tuple's field.
fn is_scope(group: &Group) -> bool {
    group.delimiter() == Delimiter::Parenthesis
        && match &flat(group.stream())[..] {
            [word] => is_word(word, "crate") || is_word(word, "self") || is_word(word, "super"),
            [word, ..] => is_word(word, "in"),
            [] => false,
        }
}

fn fields(group: Option<&Group>) -> Option<Vec<Field>> {
    let (Some(group), mut fields) = (group, Vec::new()) else { return Some(Vec::new()) };
    for entry in entries(&flat(group.stream())) {
        let (attributes, rest) = head(entry);
        let (member, ty) = match (group.delimiter(), rest) {
            (Delimiter::Parenthesis, ty) => (Member::Numbered(fields.len()), ty),
            (_, [TokenTree::Ident(name), _colon, ty @ ..]) => (Member::Named(name.clone()), ty),
            _ => return None,
        };
        fields.push(Field { attributes, member, ty: Type::of(ty) });
    }
    Some(fields)
}

fn variants(mut tokens: &[TokenTree]) -> Option<Vec<Variant>> {
    let mut variants = Vec::new();
    while !tokens.is_empty() {
        let (attributes, [TokenTree::Ident(name), rest @ ..]) = head(tokens) else { return None };
        let group = if let [TokenTree::Group(group), ..] = rest { Some(group) } else { None };
        let fields = fields(group)?;
        variants.push(Variant { attributes, name: name.clone(), fields, group: group.cloned() });
        tokens = past_discriminant(rest)?;
    }
    Some(variants)
}

/// What follows the comma that ends a variant. In its discriminant, a `<` compares or shifts if it follows
/// a value, and otherwise opens generic arguments.
fn past_discriminant(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    let (mut angles, mut follows_value, mut is_in_cast) = (Angles::default(), false, false);
    for (at, token) in tokens.iter().enumerate() {
        if !angles.are_closed() {
            angles.pass(token);
            follows_value = true;
        } else if is(token, ',') {
            return Some(&tokens[at + 1..]);
        } else if is(token, '<') && follows_value {
            follows_value = is_joined(token, '<');
        } else {
            angles.pass(token);
            let is_in_path = matches!(token, TokenTree::Ident(_)) || is(token, ':');
            is_in_cast = is_word(token, "as") || is_in_cast && is_in_path;
            follows_value = !is_in_cast
                && !matches!(token, TokenTree::Punct(_))
                && !["if", "let", "match", "mut"].iter().any(|word| is_word(token, word));
        }
    }
    angles.are_closed().then_some(&[])
}

impl Member {
    pub(crate) fn ident(&self) -> Option<&Ident> {
        if let Self::Named(ident) = self { Some(ident) } else { None }
    }

    /// What an error calls it.
    pub(crate) fn name(&self) -> String {
        match self {
            Self::Named(ident) => ident.unraw().to_string(),
            Self::Numbered(number) => number.to_string(),
        }
    }
}

impl ToTokens for Member {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Named(ident) => ident.to_tokens(tokens),
            Self::Numbered(number) => Literal::usize_unsuffixed(*number).to_tokens(tokens),
        }
    }
}

impl Attribute {
    pub(crate) fn is_named(&self, name: &str) -> bool {
        match &self.meta[..] {
            [_, next, ..] if is(next, ':') => false,
            [first, ..] => is_word(first, name),
            [] => false,
        }
    }

    /// The group after its name.
    pub(crate) fn list(&self) -> Option<&Group> {
        if let [_, TokenTree::Group(list)] = &self.meta[..] { Some(list) } else { None }
    }
}
