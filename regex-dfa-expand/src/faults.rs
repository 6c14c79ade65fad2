//! Gathers the faults of one macro call, so that one build reports them all.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// The errors found so far.
#[derive(Default)]
pub(crate) struct Faults(Option<syn::Error>);

impl Faults {
    pub(crate) fn add(&mut self, fault: syn::Error) {
        match &mut self.0 {
            Some(known) => known.combine(fault),
            none => *none = Some(fault),
        }
    }

    /// Returns the value of `result`, or adds its error and returns `None`.
    pub(crate) fn note<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|fault| self.add(fault)).ok()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Fails with all the faults, if there are any.
    pub(crate) fn finish(self) -> syn::Result<()> {
        self.0.map_or(Ok(()), Err)
    }
}

/// An error that points `at` some tokens, with a line of `help`.
pub(crate) fn mistake(at: impl ToTokens, message: &str, help: &str) -> syn::Error {
    syn::Error::new_spanned(at.to_token_stream(), format!("{message}\nhelp: {help}"))
}

/// Reports each fault of `error`, as an expression that fits any type, so that rustc adds no error of its own.
pub(crate) fn report(error: syn::Error) -> TokenStream {
    let mut all: Vec<_> = error.into_iter().map(syn::Error::into_compile_error).collect();
    let last = all.pop();
    quote!({ #(#all)* (#last) })
}
