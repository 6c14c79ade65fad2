//! Gathers the faults of one macro call, so that one build reports them all.

use proc_macro2::TokenStream;
use quote::quote;

#[derive(Default)]
pub(crate) struct Faults(Option<syn::Error>);

impl Faults {
    pub(crate) fn add(&mut self, fault: syn::Error) {
        match &mut self.0 {
            Some(known) => known.combine(fault),
            none => *none = Some(fault),
        }
    }

    /// The value, or else notes the fault.
    pub(crate) fn note<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|fault| self.add(fault)).ok()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Fails if there is any.
    pub(crate) fn finish(self) -> syn::Result<()> {
        self.0.map_or(Ok(()), Err)
    }
}

/// An expression of any type that reports each fault of `error`.
pub(crate) fn report(error: syn::Error) -> TokenStream {
    let mut all: Vec<_> = error.into_iter().map(syn::Error::into_compile_error).collect();
    let last = all.pop();
    quote!({ #(#all)* (#last) })
}
