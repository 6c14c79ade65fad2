//! Which kind of machine this crate is compiled for. A procedural macro runs on the host and cannot
//! ask, so there is one for each kind.

/// Picks the procedural macros for one kind of target.
macro_rules! target {
    ($expand:ident, $from_match:ident, $lex:ident, $logos:ident) => {
        #[cfg(feature = "__logos")]
        pub use regex_dfa_macro::$logos as Logos;
        pub use regex_dfa_macro::{$expand as expand, $from_match as FromMatch, $lex as Lex};
    };
}

regex_dfa_kernels::if_small! {
    {
        #[cfg(not(target_pointer_width = "64"))]
        target!(bare_metal, BareMetalFromMatch, BareMetalLex, BareMetalLogos);
        #[cfg(target_pointer_width = "64")]
        target!(bare_metal_64, BareMetal64FromMatch, BareMetal64Lex, BareMetal64Logos);
    } else {
        // A module's size is paid for on each download, and there is no vector code to gain from.
        #[cfg(target_arch = "wasm32")]
        target!(bare_metal, BareMetalFromMatch, BareMetalLex, BareMetalLogos);
        #[cfg(not(target_arch = "wasm32"))]
        target!(hosted, FromMatch, Lex, Logos);
    }
}
