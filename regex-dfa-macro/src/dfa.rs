//! `dfa!`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use regex_dfa_compiler::whole;

use crate::args::Call;
use crate::emit;

pub(crate) fn expand(input: TokenStream) -> syn::Result<TokenStream> {
    let Call { runtime, literal, options } = syn::parse2(input)?;
    let compiled =
        whole::compile(&literal.pattern, &options).map_err(|error| literal.error(error))?;
    let table = emit::table(&runtime, &compiled.table.bytes, compiled.form);
    let (form, states) =
        (Literal::u8_unsuffixed(compiled.form), Literal::usize_unsuffixed(compiled.states));
    let constructor = match compiled.layout.tuning {
        Some(_) => quote!(__specialized::<Pattern>),
        None => quote!(__shared::<Pattern, #form>),
    };
    Ok(quote!({
        #table
        const { #runtime::Dfa::#constructor(#states) }
    }))
}
