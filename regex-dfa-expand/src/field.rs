//! How a field gets its value from part of the input.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Expr, Fields, GenericArgument, Member, Pat, PathArguments, Stmt, Type};

use crate::args;

/// A field of a struct or a variant, and the way that it is filled: by the user's function, by borrowing the
/// input, or by `FromStr`.
#[derive(Clone)]
pub(crate) struct FieldConversion {
    pub(crate) member: Member,
    /// The type to convert to.
    pub(crate) ty: Type,
    /// The value of `with = …`.
    pub(crate) with: Option<Expr>,
}

impl FieldConversion {
    /// One conversion for each of `fields`, none of them with a function yet.
    pub(crate) fn of_each(fields: &Fields) -> impl Iterator<Item = Self> {
        (fields.members().zip(fields)).map(|(member, field)| Self {
            member,
            ty: ungrouped(&field.ty).clone(),
            with: None,
        })
    }

    /// Reads the `= function` after `with`.
    pub(crate) fn read_with(&mut self, name: &Ident, input: ParseStream) -> syn::Result<()> {
        let example = "a function or a closure, as in `with = parse_hex`";
        let function = args::value(name, input, example, |input| input.parse().ok())?;
        args::set(name, &mut self.with, function)
    }

    /// What a message calls the field, and the name of its group.
    pub(crate) fn name(&self) -> String {
        match &self.member {
            Member::Named(ident) => ident.unraw().to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        }
    }

    /// If the type is `Option<T>` by any path, converts to `T` instead and returns true.
    pub(crate) fn strip_option(&mut self) -> bool {
        let Some(inner) = option_argument(&self.ty) else { return false };
        self.ty = ungrouped(inner).clone();
        true
    }

    /// The field's type, if its value comes from `FromStr`.
    pub(crate) fn parsed_type(&self) -> Option<&Type> {
        Some(&self.ty).filter(|ty| self.with.is_none() && !matches!(ty, Type::Reference(_)))
    }

    /// Whether the field's value may borrow from the input for `lifetime`.
    pub(crate) fn may_borrow(&self, lifetime: &Ident) -> bool {
        // This looks at tokens, so as to see into a type that is a macro call.
        fn mentions(tokens: TokenStream, lifetime: &Ident) -> bool {
            tokens.into_iter().any(|token| match token {
                TokenTree::Ident(name) => name == *lifetime || name == "Self",
                TokenTree::Group(group) => mentions(group.stream(), lifetime),
                _ => false,
            })
        }
        self.parsed_type().is_none() && mentions(self.ty.to_token_stream(), lifetime)
    }

    /// The type that the user's function takes. It is left to inference, unless the function is a closure that does
    /// not say, which is then given `&default`.
    pub(crate) fn argument_type(&self, default: &TokenStream) -> TokenStream {
        if self.with.as_ref().is_some_and(is_untyped_closure) {
            quote!(&#default)
        } else {
            quote!(_)
        }
    }

    /// An expression for an `Option` of the value, made from the runtime's `Piece` that is called `piece`. `argument`
    /// is the type that the user's function takes.
    pub(crate) fn expression(&self, piece: &Ident, argument: &TokenStream) -> TokenStream {
        let ty = &self.ty;
        // The method carries the user's span, so that a type error points at the field.
        let call = match (&self.with, self.parsed_type()) {
            (Some(function), _) => {
                let convert = Ident::new("convert", function.span());
                quote!(#convert::<#argument, _, #ty>(#function))
            }
            (None, Some(_)) => quote_spanned!(ty.span()=> parse::<#ty>()),
            (None, None) => quote_spanned!(ty.span()=> borrow::<#ty>()),
        };
        quote!(#piece.#call)
    }
}

/// `ty` without parentheses, and without the invisible groups in which `macro_rules!` forwards a type.
pub(crate) fn ungrouped(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => ungrouped(&group.elem),
        Type::Paren(paren) => ungrouped(&paren.elem),
        _ => ty,
    }
}

/// The `T` of `Option<T>`.
fn option_argument(ty: &Type) -> Option<&Type> {
    let Type::Path(path) = ty else { return None };
    let last = path.path.segments.last().filter(|last| last.ident == "Option")?;
    let PathArguments::AngleBracketed(list) = &last.arguments else { return None };
    match (&path.qself, list.args.first()?) {
        (None, GenericArgument::Type(inner)) => Some(inner),
        _ => None,
    }
}

/// Whether the value of `function` is a closure whose parameter has no type.
fn is_untyped_closure(function: &Expr) -> bool {
    match function {
        Expr::Closure(closure) => !matches!(closure.inputs.first(), Some(Pat::Type(_))),
        Expr::Group(group) => is_untyped_closure(&group.expr),
        Expr::Paren(paren) => is_untyped_closure(&paren.expr),
        Expr::Reference(reference) => is_untyped_closure(&reference.expr),
        Expr::Block(block) => {
            matches!(block.block.stmts.last(), Some(Stmt::Expr(last, None)) if is_untyped_closure(last))
        }
        _ => false,
    }
}
