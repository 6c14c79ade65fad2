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
fn input_that_cannot_be_read_is_named() {
    let (status, output) = run("validate", &["no-such-file"], b"");
    assert!(status == 2 && output.starts_with("error: no-such-file: "), "{output}");
    let (status, output) = run("validate", &["-"], b"\xFF\xFEa\0");
    assert!(status == 2 && output.contains("UTF-16"), "{output}");
}
