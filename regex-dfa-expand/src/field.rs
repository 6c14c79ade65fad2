//! How a field gets its value from part of the input.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Token;
use syn::parse::ParseStream;
use syn::spanned::Spanned;

use crate::args;
use crate::item::{self, Member, Type};
use crate::tokens::{is, stream};

/// A field of a struct or a variant.
#[derive(Clone)]
pub(crate) struct Field {
    pub(crate) member: Member,
    /// The type to convert to.
    pub(crate) target: Type,
    /// The user's conversion function.
    pub(crate) with: Option<TokenStream>,
}

impl Field {
    pub(crate) fn new(written: &item::Field) -> Self {
        Self { member: written.member.clone(), target: written.ty.clone(), with: None }
    }

    /// If the type is `Option<T>`, converts to `T` instead and returns true.
    pub(crate) fn strip_option(&mut self) -> bool {
        let Some(inner) = self.target.in_option() else { return false };
        self.target = inner;
        true
    }

    /// The type, if it goes through `FromStr`.
    pub(crate) fn parsed_type(&self) -> Option<&Type> {
        Some(&self.target).filter(|target| self.with.is_none() && !target.is_reference())
    }

    /// Whether its value may borrow from the input for `lifetime`.
    pub(crate) fn may_borrow(&self, lifetime: &Ident) -> bool {
        fn names(tokens: TokenStream, lifetime: &Ident) -> bool {
            tokens.into_iter().any(|token| match token {
                TokenTree::Ident(name) => name == *lifetime || name == "Self",
                TokenTree::Group(group) => names(group.stream(), lifetime),
                _ => false,
            })
        }
        self.parsed_type().is_none() && names(self.target.to_token_stream(), lifetime)
    }

    /// The type that the conversion function takes: `&usual` if it is a closure that does not say.
    pub(crate) fn argument(&self, usual: &TokenStream) -> TokenStream {
        if self.with.as_ref().is_none_or(says_type) { quote!(_) } else { quote!(&#usual) }
    }

    /// An `Option` of the value, from the runtime's `Piece` called `piece`. `argument` is the type
    /// that a conversion function takes.
    pub(crate) fn conversion(&self, piece: &Ident, argument: &TokenStream) -> TokenStream {
        let target = &self.target;
        // The method carries the user's span, so that a type error points at the field.
        let call = match (&self.with, self.parsed_type()) {
            (Some(function), _) => {
                let convert = Ident::new("convert", function.span());
                quote!(#convert::<#argument, _, #target>(#function))
            }
            (None, Some(_)) => quote_spanned!(target.span()=> parse::<#target>()),
            (None, None) => quote_spanned!(target.span()=> borrow::<#target>()),
        };
        quote!(#piece.#call)
    }
}

/// Whether `function` is anything but a closure whose parameter has no type.
fn says_type(function: &TokenStream) -> bool {
    // Parentheses, a block, or the invisible group in which `macro_rules!` forwards an expression.
    if let [TokenTree::Group(group)] = &function.clone().into_iter().collect::<Vec<_>>()[..] {
        let tokens: Vec<_> = group.stream().into_iter().collect();
        let last = tokens.rsplit(|token| is(token, ';')).next();
        return says_type(&stream(last.unwrap_or_default()));
    }
    let mut tokens = function.clone().into_iter();
    let is_closure = tokens.by_ref().take(2).any(|token| is(&token, '|'));
    !is_closure || tokens.take_while(|token| !is(token, '|')).any(|token| is(&token, ':'))
}

/// Reads the `= function` of `with`: a path or a closure, up to the next option.
///
/// syn parses a closure only with its `full` feature, which is slow to build. So this just finds where the
/// expression ends, and leaves it to rustc.
pub(crate) fn function(name: &Ident, input: ParseStream) -> syn::Result<TokenStream> {
    args::value(name, input, "a function or a closure, as in `with = parse_hex`", |input| {
        let mut tokens = TokenStream::new();
        // A comma may also part generic arguments, so it ends the function only before another
        // option, or before one last token.
        let is_over = || {
            let rest = input.fork();
            let has_comma = rest.parse::<Token![,]>().is_ok();
            let is_last = || rest.parse::<TokenTree>().is_ok() && rest.is_empty();
            let is_flag = || {
                let name = rest.fork().parse::<Ident>();
                name.is_ok_and(|name| {
                    name == "skip" && rest.peek2(Token![,])
                        || name == "ignore" && rest.peek2(syn::token::Paren)
                })
            };
            rest.is_empty() || has_comma && (rest.peek2(Token![=]) || is_flag() || is_last())
        };
        while !is_over() {
            input.parse::<TokenTree>().ok()?.to_tokens(&mut tokens);
        }
        Some(tokens).filter(|tokens| !tokens.is_empty())
    })
}
