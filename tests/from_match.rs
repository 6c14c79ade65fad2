//! `#[derive(FromMatch)]` as a user writes it.

use std::net::Ipv4Addr;

use pretty_assertions::assert_eq;
use regex_dfa_runtime::{FromMatch, FromMatchError};

#[derive(Debug, PartialEq, FromMatch)]
#[pattern(r"(?<key>[a-z]+)=(?<value>-?[0-9]+)(?<unit>m[AV])?")]
struct Reading<'a> {
    unit: Option<&'a str>,
    key: &'a str,
    value: i16,
}

#[derive(Debug, PartialEq, FromMatch)]
#[pattern(optimize = size)]
enum Reply<'a> {
    #[pattern("OK")]
    #[pattern("0")]
    Ok,
    #[pattern(r"\+CSQ: ([0-9]+),([0-9]+)")]
    Signal(u8, u8),
    #[pattern(r"\+IP: (?<address>[0-9.]+)( \(up\))?")]
    Address { address: Ipv4Addr },
    #[pattern(br"\+([A-Z]+): (.*)")]
    Other(&'a str, &'a [u8]),
}

#[test]
fn named_fields_take_the_groups_of_their_names() {
    assert_eq!(
        Reading::from_match("vb=-12mV"),
        Ok(Reading { key: "vb", value: -12, unit: Some("mV") })
    );
    assert_eq!(Reading::from_match_bytes(b"n=7"), Ok(Reading { key: "n", value: 7, unit: None }));
}

#[test]
fn the_whole_input_must_match() {
    for input in ["", " n=7", "n=7\n", "n=7m"] {
        assert_eq!(Reading::from_match(input), Err(FromMatchError::NoMatch));
    }
}

#[test]
fn a_field_that_does_not_convert_is_named_with_its_span() {
    assert_eq!(
        Reading::from_match("n=40000"),
        Err(FromMatchError::Conversion { field: "value", span: 2..7 })
    );
    let error: Box<dyn std::error::Error> = Reply::from_match("+CSQ: 1,256").unwrap_err().into();
    assert_eq!(error.to_string(), "field `1` did not convert, at bytes 8..11");
}

#[test]
fn the_first_variant_that_matches_wins() {
    assert_eq!(["OK", "0"].map(Reply::from_match), [Ok(Reply::Ok), Ok(Reply::Ok)]);
    assert_eq!(Reply::from_match("+CSQ: 21,99"), Ok(Reply::Signal(21, 99)));
    assert_eq!(
        Reply::from_match("+IP: 10.0.0.1 (up)"),
        Ok(Reply::Address { address: [10, 0, 0, 1].into() })
    );
    assert_eq!(Reply::from_match_bytes(b"+CSQ: \xFF"), Ok(Reply::Other("CSQ", b"\xFF")));
}

#[test]
fn a_text_field_refuses_bytes_that_are_no_text() {
    #[derive(Debug, PartialEq, FromMatch)]
    #[pattern(b"(.).*")]
    struct First<'a>(&'a str);

    let error = Err(FromMatchError::Conversion { field: "0", span: 0..1 });
    assert_eq!(
        [First::from_match("é"), First::from_match_bytes(b"\xFF")],
        [error, Err(FromMatchError::Conversion { field: "0", span: 0..1 })]
    );
}

#[test]
fn a_conversion_function_may_return_a_value_an_option_or_a_result() {
    fn radix<T: TryFrom<u32>, const RADIX: u32>(digits: &str) -> Option<T> {
        u32::from_str_radix(digits, RADIX).ok()?.try_into().ok()
    }

    #[derive(Debug, PartialEq, FromMatch)]
    #[pattern(r"(\w+) (\w+) (\w+)(?: (\w+))?")]
    struct Four(
        #[pattern(with = str::len)] usize,
        #[pattern(with = radix::<u8, 16>)] u8,
        #[pattern(with = |bytes: &[u8]| bytes.try_into())] [u8; 2],
        #[pattern(with = radix::<_, 2>)] Option<u8>,
    );

    assert_eq!(Four::from_match("abc ff ok 11"), Ok(Four(3, 255, *b"ok", Some(3))));
    assert_eq!(Four::from_match("a 0 ok"), Ok(Four(1, 0, *b"ok", None)));
    assert_eq!(
        Four::from_match("a 0 ok 2"),
        Err(FromMatchError::Conversion { field: "3", span: 7..8 })
    );
}

#[test]
fn generics_raw_names_and_macros_work() {
    macro_rules! declare {
        ($pattern:literal, $text:ty) => {
            #[derive(Debug, PartialEq, FromMatch)]
            #[pattern($pattern)]
            struct Typed<'a, T, const N: usize = 0> {
                r#type: $text,
                value: T,
            }
        };
    }
    declare!("(?<type>[a-z]+):(?<value>.+)", &'a str);

    assert_eq!(Typed::<f32>::from_match("f:0.5"), Ok(Typed { r#type: "f", value: 0.5 }));
}

#[test]
fn a_closure_takes_text_unless_it_says_otherwise() {
    #[derive(Debug, PartialEq, FromMatch)]
    #[pattern("(.*),(.*)")]
    struct Pair<'a>(
        #[pattern(with = |text| text.trim())] &'a str,
        #[pattern(with = |text| text.parse())] u8,
    );

    assert_eq!(Pair::from_match_bytes(b" a ,7"), Ok(Pair("a", 7)));
}

#[test]
fn an_option_may_have_its_group_in_only_some_patterns() {
    #[derive(Debug, PartialEq, FromMatch)]
    enum Move {
        #[pattern("X(?<x>[0-9]+)")]
        #[pattern("X(?<x>[0-9]+) F(?<feed>[0-9]+)")]
        To { x: u8, feed: Option<u16> },
        #[pattern("P([0-9]+)s")]
        #[pattern("P")]
        Pause(Option<u8>),
    }
    assert_eq!(
        ["X4", "X4 F900", "P", "P2s"].map(|text| Move::from_match(text).unwrap()),
        [
            Move::To { x: 4, feed: None },
            Move::To { x: 4, feed: Some(900) },
            Move::Pause(None),
            Move::Pause(Some(2))
        ]
    );
}

#[test]
fn a_closure_keeps_its_parameter_type_however_it_is_wrapped() {
    macro_rules! switch {
        ($function:expr) => {{
            #[derive(FromMatch)]
            #[pattern("([YN])([YN])([YN])")]
            struct Switches(
                #[pattern(with = $function)] bool,
                #[pattern(with = (|text| text.starts_with('Y')))] bool,
                #[pattern(with = { let yes = 'Y'; move |text| text.starts_with(yes) })] bool,
            );
            Switches::from_match("YNY").map(|Switches(a, b, c)| [a, b, c])
        }};
    }
    assert_eq!(switch!(|text| text.starts_with('Y')), Ok([true, false, true]));
    assert_eq!(switch!(|bytes: &[u8]| bytes[0] == b'N'), Ok([false, false, true]));
}

#[test]
fn an_item_may_be_made_of_forwarded_fragments() {
    macro_rules! declare {
        (#[$pattern:meta] $visibility:vis $name:ident<$input:lifetime>($word:ty, $number:ty), $one:expr) => {
            #[derive(Debug, PartialEq, FromMatch)]
            #[repr(u8)]
            $visibility enum $name<$input, T: Into<u64> = u8, const N: usize = { 1 << 2 }>
            where
                fn(T, u8) -> T: Copy,
            {
                #[$pattern]
                Pair($word, $number) = $one,
                #[pattern("(?<type>[0-9]+)")]
                Number { r#type: T } = 1 << size_of::<Result<(), ()>>(),
                #[pattern("-")]
                Nothing,
            }
        };
    }
    declare!(#[pattern("([a-z]+)([0-9])?")] pub(crate) Entry<'a>(&'a str, Option<u8>), (2 < 3) as u8);

    let read = |text| <Entry>::from_match(text).ok();
    assert_eq!(read("ab"), Some(Entry::Pair("ab", None)));
    assert_eq!(read("ab7"), Some(Entry::Pair("ab", Some(7))));
    assert_eq!([read("7"), read("-")], [Some(Entry::Number { r#type: 7 }), Some(Entry::Nothing)]);
}
