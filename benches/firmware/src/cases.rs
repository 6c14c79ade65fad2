//! The cases. Each defines `INPUT` and `accepts` for the engine that the build picked.

/// `$anchored` is `$pattern` as proc-macro-regex wants it. `build.rs` has the patterns.
macro_rules! whole {
    ($name:tt, $pattern:tt, $anchored:tt, $input:tt, $($table:item)*) => {
        #[cfg(case = $name)]
        pub const INPUT: &[u8] = $input;

        #[cfg(all(case = $name, any(engine = "size", engine = "none")))]
        pub fn accepts(input: &[u8]) -> bool {
            regex_dfa_runtime::dfa!($pattern).matches(input)
        }

        #[cfg(all(case = $name, engine = "speed"))]
        pub fn accepts(input: &[u8]) -> bool {
            regex_dfa_runtime::dfa!($pattern, optimize = speed).matches(input)
        }

        /// The loop that one would write by hand. State 0 is dead, and 1 the start.
        #[cfg(all(case = $name, engine = "table"))]
        pub fn accepts(input: &[u8]) -> bool {
            $($table)*
            let next = |state: u8, &byte: &u8| NEXT[usize::from(state)][usize::from(CLASSES[usize::from(byte)])];
            ACCEPTS[usize::from(input.iter().fold(1, next))]
        }

        #[cfg(all(case = $name, engine = "logos"))]
        pub fn accepts(input: &[u8]) -> bool {
            #[derive(logos::Logos)]
            #[logos(utf8 = false)]
            enum Token {
                #[regex($pattern)]
                All,
            }
            let mut lexer = <Token as logos::Logos>::lexer(input);
            matches!(lexer.next(), Some(Ok(_))) && lexer.span().end == input.len()
        }

        #[cfg(all(case = $name, engine = "proc-macro-regex"))]
        proc_macro_regex::regex!(pub accepts $anchored 0);
    };
}

include!(concat!(env!("OUT_DIR"), "/whole.rs"));

/// A JSON lexer that accepts its input if every token is good. Both derives read these attributes.
#[cfg(case = "json-lexer")]
mod json {
    #[cfg(engine = "logos")]
    use logos::Logos as Lex;
    #[cfg(not(engine = "logos"))]
    use regex_dfa_runtime::Lex;

    pub const INPUT: &[u8] =
        br#"{"id": 17, "name": "pump \"A\"", "on": true, "flow": [0.25, -3e2]}"#;

    #[derive(Lex)]
    #[cfg_attr(engine = "logos", logos(utf8 = false, skip r"[ \t\r\n]+"))]
    #[cfg_attr(not(engine = "logos"), lex(bytes, skip = r"[ \t\r\n]+"))]
    #[cfg_attr(engine = "speed", lex(optimize = speed))]
    enum Token {
        #[token("{")]
        OpenObject,
        #[token("}")]
        CloseObject,
        #[token("[")]
        OpenArray,
        #[token("]")]
        CloseArray,
        #[token(":")]
        Colon,
        #[token(",")]
        Comma,
        #[regex("true|false|null")]
        Constant,
        #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
        Number,
        #[regex(r#"(?-u)"([^"\\]|\\.)*""#)]
        String,
    }

    pub fn accepts(input: &[u8]) -> bool {
        Token::lexer(input).all(|token| core::hint::black_box(token.ok()).is_some())
    }
}
#[cfg(case = "json-lexer")]
pub use json::{INPUT, accepts};

/// A search that needs working memory.
#[cfg(case = "fields")]
mod fields {
    use regex_dfa_runtime::bytes::{Regex, regex};

    pub const INPUT: &[u8] = b"pump-1,running,1450 rpm";

    #[cfg(not(engine = "speed"))]
    pub static FIELDS: Regex<3> = regex!(b"([ -~]{1,16}),([ -~]{1,16}),([ -~]{1,16})");
    #[cfg(engine = "speed")]
    pub static FIELDS: Regex<3> =
        regex!(b"([ -~]{1,16}),([ -~]{1,16}),([ -~]{1,16})", optimize = speed);

    pub fn accepts(input: &[u8]) -> bool {
        core::hint::black_box(FIELDS.captures(input)).is_some()
    }
}
#[cfg(case = "fields")]
pub use fields::{FIELDS, INPUT, accepts};
