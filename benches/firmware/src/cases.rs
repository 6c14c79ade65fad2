//! The cases. Each defines `INPUT` and `accepts` for the engine that the build picked.

/// `$anchored` is `$pattern` as proc-macro-regex wants it.
macro_rules! whole {
    ($name:tt, $pattern:tt, $anchored:tt, $input:tt) => {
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

whole!("abb", r"(a|b)*abb", br"^(?:(a|b)*abb)$", b"abaabbbaababaabbbaababaabbbaababaabbbaababb");
whole!("date", r"[0-9]{4}-[0-9]{2}-[0-9]{2}", br"^(?:[0-9]{4}-[0-9]{2}-[0-9]{2})$", b"2026-12-20");
whole!("ipv4", r"((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])", br"^(?:((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9]))$", b"172.16.254.113");
whole!(
    "uuid",
    r"[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}",
    br"^(?:[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12})$",
    b"f81d4fae-7dec-11d0-a765-00a0c91e6bf6"
);
whole!(
    "nmea",
    r"\$GP(GGA|RMC|GSV)(,[0-9A-Z.\-]*)+\*[0-9A-F]{2}",
    br"^(?:\$GP(GGA|RMC|GSV)(,[0-9A-Z.\-]*)+\*[0-9A-F]{2})$",
    b"$GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W*6A"
);
whole!(
    "email",
    r"[a-zA-Z0-9_.+-]+@[a-zA-Z0-9-]+\.[a-zA-Z0-9.-]+",
    br"^(?:[a-zA-Z0-9_.+-]+@[a-zA-Z0-9-]+\.[a-zA-Z0-9.-]+)$",
    b"some.body+news@mail.example.org"
);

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
