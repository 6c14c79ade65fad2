//! `dfa!`.

use proc_macro2::TokenStream;
use quote::quote;
use regex_dfa_compiler::targets::whole;

use crate::args::Call;
use crate::emit::{self, number};

pub(crate) fn expand(input: TokenStream) -> syn::Result<TokenStream> {
    let Call { runtime, literal, options } = syn::parse2(input)?;
    let compiled =
        whole::compile(&literal.pattern, &options).map_err(|error| literal.error(error))?;
    let table = emit::table(&runtime, "Pattern", &compiled.table.bytes);
    let (form, states) = (number(compiled.form), number(compiled.states));
    let constructor =
        if compiled.layout.tuning.is_some() { quote!(__specialized) } else { quote!(__shared) };
    Ok(quote!({
        #table
        const { #runtime::Dfa::#constructor::<Pattern, #form>(#states) }
    }))
}
