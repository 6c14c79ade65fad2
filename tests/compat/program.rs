// Written for the `regex` crate, but for `regex!` in place of `Regex::new`.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Write;
use std::sync::LazyLock;

static DATE: LazyLock<Regex> = LazyLock::new(|| regex!(r"(?<year>\d{4})-(\d\d)"));

const TEXTS: [&str; 6] =
    ["", "a", "baaab ab", "on 2024-05, é=ü \"x\"\n", "abcdefghijklmnop", "a12345678901234567890b"];

#[derive(Clone, Debug)]
struct Rule {
    regex: Regex,
    template: &'static str,
}

struct Numbered(usize);

impl Replacer for Numbered {
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut String) {
        self.0 += 1;
        caps.expand(&format!("<{}:$0>", self.0), dst);
    }
}

fn both<'r, 'h>(regex: &'r Regex, text: &'h str) -> (Matches<'r, 'h>, CaptureMatches<'r, 'h>) {
    (regex.find_iter(text), regex.captures_iter(text))
}

fn parts<'r, 'h>(regex: &'r Regex, text: &'h str) -> (Split<'r, 'h>, SplitN<'r, 'h>) {
    (regex.split(text), regex.splitn(text, 2))
}

fn search(out: &mut String, regex: &Regex, text: &str) -> std::fmt::Result {
    let ((matches, captures), (split, splitn)) = (both(regex, text), parts(regex, text));
    writeln!(out, "{:?} {:?}", Vec::from_iter(matches), Vec::from_iter(captures))?;
    writeln!(out, "{:?} {:?}", Vec::from_iter(split), Vec::from_iter(splitn))?;
    writeln!(out, "{} {:?} {:#?}", regex.is_match(text), regex.find(text), regex.captures(text))?;
    let mut locations: CaptureLocations = regex.capture_locations();
    for at in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
        let found: Option<Match> = regex.captures_read_at(&mut locations, text, at);
        let spans = Vec::from_iter((0..=locations.len()).map(|number| locations.get(number)));
        writeln!(out, "{found:?} {spans:?} {:?}", regex.captures_at(text, at))?;
        // Which end it gives depends on the engine, in both crates.
        let end = regex.shortest_match_at(text, at).map(|end| {
            found.is_some_and(|found| found.start() <= end && text.is_char_boundary(end))
        });
        writeln!(out, "{:?} {} {end:?}", regex.find_at(text, at), regex.is_match_at(text, at))?;
    }
    Ok(())
}

fn replace(out: &mut String, Rule { regex, template }: &Rule, text: &str) -> std::fmt::Result {
    let mut numbered = Numbered(0);
    let all = [
        regex.replace(text, *template),
        regex.replace_all(text, template.to_string()),
        regex.replacen(text, 2, Cow::from("-")),
        regex.replace_all(text, NoExpand(template)),
        regex.replace_all(text, |caps: &Captures| caps[0].to_uppercase()),
        regex.replace_all(text, |caps: &Captures| if caps.get(1).is_some() { "1" } else { "0" }),
        regex.replace_all(text, numbered.by_ref()),
        regex.replace(text, numbered),
    ];
    writeln!(out, "{all:?} {}", matches!(all[0], Cow::Borrowed(_)))
}

fn of_bytes(out: &mut String) -> std::fmt::Result {
    struct Length;
    impl bytes::Replacer for Length {
        fn replace_append(&mut self, caps: &bytes::Captures<'_>, dst: &mut Vec<u8>) {
            dst.push(caps[0].len() as u8);
        }
    }
    let all: [bytes::Regex; 2] = [bytes_regex!(r"(?s-u)\xFF(?<rest>.*)"), bytes_regex!("")];
    for regex in &all {
        let input = b"\xC3\xA9 \xFF\0\x01\t'\"\xC3\xA9\x7F\xC3";
        writeln!(out, "{regex:?} {:?} {:?}", regex.find(input), regex.captures(input))?;
        writeln!(out, "{:?}", Vec::from_iter(regex.split(input)))?;
        let replaced = [
            regex.replace_all(input, b"<$rest>"),
            regex.replace_all(input, bytes::NoExpand(b"$0")),
            regex.replace_all(input, Length),
            regex.replace(input, |caps: &bytes::Captures| caps[0].to_ascii_uppercase()),
        ];
        writeln!(out, "{replaced:?}")?;
    }
    Ok(())
}

fn print(out: &mut String) -> std::fmt::Result {
    let rules = BTreeMap::from([
        ("none", Rule { regex: regex!("a*"), template: "[$0]" }),
        ("empty", Rule { regex: regex!(r"\b"), template: "$$" }),
        ("either", Rule { regex: regex!("(a)|(?<b>b)"), template: "${1}x$b$1x" }),
        ("optional", Rule { regex: regex!(r"(\w)(=(\w))?"), template: "$3$9${" }),
        ("never", Rule { regex: regex!("(a){0}(b)+"), template: "$1$2" }),
        ("end", Rule { regex: regex!("(b)$"), template: "$" }),
        ("no dfa", Rule { regex: regex!("a(.{20})b"), template: "$1" }),
        (
            "many",
            Rule {
                regex: regex!("(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(x)?(?<n>n)(o)(p)"),
                template: "$n$13",
            },
        ),
        ("sixteen", Rule { regex: regex!("(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)"), template: "$16$17" }),
        ("date", Rule { regex: DATE.clone(), template: "$2/$year" }),
    ]);
    for rule @ Rule { regex, .. } in rules.values() {
        let names: CaptureNames = regex.capture_names();
        writeln!(
            out,
            "{rule:?} {regex} {} {:?}",
            regex.as_str(),
            (names.len(), Vec::from_iter(names))
        )?;
        writeln!(out, "{} {:?}", regex.captures_len(), regex.static_captures_len())?;
        for text in TEXTS {
            search(out, regex, text)?;
            replace(out, rule, text)?;
        }
    }
    let date = DATE.captures(TEXTS[3]).unwrap();
    let groups: SubCaptureMatches = date.iter();
    writeln!(out, "{:?} {:?} {}", date.extract::<2>(), Vec::from_iter(groups), &date["year"])?;
    writeln!(out, "{:?}", rules["either"].regex.captures("b").unwrap().extract::<1>())?;
    writeln!(out, "{:?}", regex!("[a-c]+").shortest_match("-abc"))?;
    let tag = regex!("<(a*)>(b)?()");
    for len in [65_532, 65_533, 65_534, 70_000] {
        let long = format!("-<{}>", "a".repeat(len));
        let found = tag.captures(&long).unwrap();
        writeln!(out, "{:?}", Vec::from_iter(found.iter().map(|group| Some(group?.range()))))?;
    }
    of_bytes(out)
}

pub(crate) fn run() -> String {
    let mut out = String::new();
    print(&mut out).unwrap();
    out
}
