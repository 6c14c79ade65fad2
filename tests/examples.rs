//! The examples, run as a user runs them.

use std::io::Write;
use std::process::{Command, Stdio};

use pretty_assertions::assert_eq;

/// The exit status and the output.
fn run(example: &str, arguments: &[&str], input: &[u8]) -> (i32, String) {
    let mut child = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--example", example, "--"])
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

#[test]
fn validate_accepts_its_sample() {
    let (status, output) = run("validate", &[], b"");
    assert_eq!((status, output.lines().next()), (0, Some("   1  ipv4     192.168.0.1")));
}

#[test]
fn validate_handles_a_byte_order_mark_crlf_and_invalid_utf8() {
    let output = run("validate", &["-"], b"\xEF\xBB\xBF10.0.0.1\r\ngr\xF6\x1B\r\n2024-05-17");
    let expected =
        "   1  ipv4     10.0.0.1\n   2  INVALID  gr\\xf6\\u{1b}\n   3  date     2024-05-17\n";
    assert_eq!(output, (1, expected.to_owned()));
}

#[test]
fn validate_passes_over_blank_lines_and_spaces() {
    let expected = "   1  name     a\n   3  name     b\n";
    assert_eq!(run("validate", &["-"], b"a \r \rb\n\n"), (0, expected.to_owned()));
}

#[test]
fn input_that_cannot_be_read_is_named() {
    let (status, output) = run("validate", &["no-such-file"], b"");
    assert!(status == 2 && output.starts_with("error: no-such-file: "), "{output}");
    let (status, output) = run("validate", &["-"], b"\xFF\xFEa\0b");
    assert!(status == 2 && output.contains("half a character"), "{output}");
    let (status, output) = run("validate", &["-"], b"\xFF\xFE\0\0a\0\0\0");
    assert!(status == 2 && output.contains("UTF-32"), "{output}");
}

#[test]
fn validate_reads_utf16_in_either_byte_order() {
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        let input = Vec::from_iter("\u{FEFF}zoë\r\n𐐀\r\n".encode_utf16().flat_map(bytes));
        assert_eq!(
            run("validate", &["-"], &input),
            (0, "   1  name     zoë\n   2  name     𐐀\n".to_owned())
        );
    }
}

#[test]
fn validate_says_when_there_are_no_lines() {
    assert_eq!(
        run("validate", &["-"], b" \n"),
        (0, "note: the input has no lines to check\n".to_owned())
    );
}

#[test]
fn grep_finds_each_kind_in_its_sample() {
    let expected = "1:1: date 2026-03-14\n1:30: ipv4 192.0.2.17\n1:45: email zoë@example.org\n\
                    2:1: date 2026-03-14\n2:30: url https://example.com/status?full=1\n";
    assert_eq!(run("grep", &[], b""), (0, expected.to_owned()));
}

#[test]
fn grep_reads_past_invalid_utf8_and_fails_if_it_finds_nothing() {
    assert_eq!(run("grep", &["-"], b"\xFF 10.0.0.1\r\n"), (0, "1:3: ipv4 10.0.0.1\nwarning: line 1 is not UTF-8, so a match may be missed or cut short\n".to_owned()));
    assert_eq!(run("grep", &["-"], b"1.2.3"), (1, "nothing found\n".to_owned()));
}

#[test]
fn json_lexes_its_sample_and_marks_what_is_no_token() {
    let (status, output) = run("json", &[], b"");
    assert_eq!((status, output.lines().count()), (0, 25));
    let expected = "1:1: {\n1:2: key \"a\"\n1:6: :\n2:1: string \"é\"\n2:5: ERROR \\xff\n";
    assert_eq!(
        run("json", &["-"], b"\xEF\xBB\xBF{\"a\" :\r\n\"\xC3\xA9\"\xFF"),
        (1, expected.to_owned())
    );
}

#[test]
fn language_lexes_its_sample_and_places_each_kind_of_fault() {
    let (status, output) = run("language", &[], b"");
    assert_eq!(
        (status, output.lines().next()),
        (0, Some("1:1: Comment /* Comments /* nest */ here. */"))
    );
    assert!(output.contains("4:48: Chars s\n"), "{output}");
    for (input, error) in [
        ("é\r\n\"é${é ?".as_bytes(), "2:7: error: no token starts with `?`"),
        (b"\r \"${1}", "2:2: error: nothing closes `\"`"),
        (b"/* /* */", "1:1: error: nothing closes `/*`"),
        (b"\"\\q\"", "1:2: error: no known escape follows `\\`"),
        (b"{}}", "1:3: error: nothing opens `}`"),
        (b"a\xFF", "1:2: error: the file is not UTF-8, from `\\xff`"),
    ] {
        let (status, output) = run("language", &["-"], input);
        assert_eq!((status, output.lines().last()), (1, Some(error)));
    }
}
