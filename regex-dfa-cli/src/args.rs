//! The command line.

use std::ffi::OsString;

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, ValueEnum};
use regex_dfa_compiler::limits::MAX_STATES;
use regex_dfa_compiler::syntax::Subpatterns;
use regex_dfa_compiler::targets::search;
use regex_dfa_compiler::{Error, Haystack, Optimize, Options, Pattern, Role, Target, printable};

/// Tools for the patterns of regex-dfa-runtime.
#[derive(Parser)]
#[command(name = "regex-dfa", version)]
enum Command {
    /// Show every step from a pattern to its tables
    Explain(Explain),
}

#[derive(Args)]
pub(crate) struct Explain {
    /// The pattern, as `dfa!` takes it
    #[arg(allow_hyphen_values = true)]
    pattern: String,
    /// More patterns, which makes them the rules of a lexer, or with --search a set
    more: Vec<String>,
    /// Explain `regex!`: which engine a search gets, and what it costs
    #[arg(long, conflicts_with = "via")]
    pub(crate) search: bool,
    /// Explain `regex_set!`: which engines a set gets, and what they cost
    #[arg(long, conflicts_with = "via")]
    pub(crate) set: bool,
    /// The route from the syntax tree to a DFA
    #[arg(long, value_enum, default_value_t = Via::Direct)]
    pub(crate) via: Via,
    /// Walk this input through the DFA
    #[arg(long, value_name = "INPUT", allow_hyphen_values = true)]
    pub(crate) trace: Option<OsString>,
    /// The form of the output [default: text, or dot with --graph]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// What dot and mermaid draw [default: minimal]
    #[arg(long, value_enum)]
    pub(crate) graph: Option<Picture>,
    /// Show large automata whole
    #[arg(long)]
    pub(crate) full: bool,

    /// Names a part, which a pattern then uses as `(?&NAME)`
    #[arg(long, value_name = "NAME=PATTERN", value_parser = definition, help_heading = MACRO_OPTIONS)]
    subpattern: Vec<(String, String)>,
    /// What the input must also match
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true, help_heading = MACRO_OPTIONS)]
    #[arg(conflicts_with_all = ["more", "search", "set"])]
    and: Vec<String>,
    /// What the input must not match
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true, help_heading = MACRO_OPTIONS)]
    #[arg(conflicts_with_all = ["more", "search", "set"])]
    not: Vec<String>,
    /// The goal that the budgets apply to [default: size with --bare-metal; else speed, which a search
    /// balances against build time]
    #[arg(long, value_enum, help_heading = MACRO_OPTIONS)]
    optimize: Option<Goal>,
    /// The most bytes of table
    #[arg(long, value_name = "N", help_heading = MACRO_OPTIONS)]
    max_bytes: Option<usize>,
    /// The most bytes of working memory on the stack
    #[arg(long, value_name = "N", help_heading = MACRO_OPTIONS)]
    max_stack: Option<usize>,
    /// Fail if a DFA would have more states [default: 65535]
    #[arg(long, value_name = "N", help_heading = MACRO_OPTIONS)]
    #[arg(value_parser = clap::value_parser!(u32).range(..=MAX_STATES as i64))]
    max_states: Option<u32>,
    /// Compile for a 32-bit target with no operating system, or with an RTOS
    #[arg(long, help_heading = MACRO_OPTIONS)]
    bare_metal: bool,
    /// Search or lex bytes, as `bytes::regex!` and `#[lex(bytes)]` do
    #[arg(long, help_heading = MACRO_OPTIONS)]
    bytes: bool,
    /// Read the patterns as byte strings, `br"…"`, which turns Unicode off
    #[arg(long, help_heading = MACRO_OPTIONS)]
    no_unicode: bool,
}

const MACRO_OPTIONS: &str = "The macros' options";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Via {
    /// followpos, as the macros do
    Direct,
    /// Thompson's NFA and the subset construction
    Thompson,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Text,
    Dot,
    Mermaid,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Picture {
    Tree,
    Followpos,
    Nfa,
    Dfa,
    Minimal,
}

#[derive(Clone, Copy, ValueEnum)]
enum Goal {
    Size,
    Speed,
}

/// Parses the value of `--subpattern`.
fn definition(text: &str) -> Result<(String, String), &'static str> {
    let is_name =
        |name: &str| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    let (name, pattern) = text
        .split_once('=')
        .filter(|parts| is_name(parts.0))
        .ok_or("write a name, `=` and a pattern, as in 'digit=[0-9]'")?;
    Ok((name.to_owned(), pattern.to_owned()))
}

/// Parses the command line, and exits with a message if it is wrong.
pub(crate) fn parse() -> Explain {
    let Command::Explain(mut args) = Command::parse();
    // From here on, `search` covers sets too, and a search for several patterns is a set.
    (args.set, args.search) =
        (args.set || args.search && !args.more.is_empty(), args.search || args.set);
    let is_picture = matches!(args.format(), Format::Dot | Format::Mermaid);
    // A pattern may start with `-`, but a misspelt flag must not pass for one.
    let is_flag = regex_dfa_runtime::dfa!("(?s)--[a-z][a-z-]*(=.*)?").matches(&args.pattern)
        && !std::env::args_os().any(|arg| arg == "--");
    let message = if is_flag {
        format!(
            "unknown flag '{}'; if it is a pattern, put '--' before it",
            printable(&args.pattern)
        )
    } else if args.graph.is_some() && !is_picture {
        "'--graph' needs '--format dot' or '--format mermaid'".to_owned()
    } else if is_picture && (args.trace.is_some() || args.search) {
        "'--trace', '--search' and '--set' need '--format text' or '--format json'".to_owned()
    } else if args.has_conditions()
        && (args.via == Via::Thompson || args.graph == Some(Picture::Nfa))
    {
        "Thompson's NFA has no '--and' or '--not'; leave out '--via thompson' and '--graph nfa'"
            .to_owned()
    } else {
        return args;
    };
    Command::command().error(ErrorKind::ArgumentConflict, message).exit()
}

impl Explain {
    pub(crate) fn format(&self) -> Format {
        self.format.unwrap_or(if self.graph.is_some() { Format::Dot } else { Format::Text })
    }

    pub(crate) fn has_conditions(&self) -> bool {
        !self.and.is_empty() || !self.not.is_empty()
    }

    /// The patterns and then the conditions, with their subpatterns written out.
    pub(crate) fn patterns(&self) -> Result<Vec<Pattern>, Error> {
        let read = |text: &String| {
            if self.no_unicode { Pattern::from_bytes(text.as_bytes()) } else { Pattern::new(text) }
        };
        let mut patterns = vec![read(&self.pattern)];
        for (texts, role) in
            [(&self.more, Role::Rule), (&self.and, Role::And), (&self.not, Role::Not)]
        {
            patterns.extend(texts.iter().map(|text| read(text).in_role(role)));
        }
        let definitions =
            Vec::from_iter(self.subpattern.iter().map(|(name, text)| (name.clone(), read(text))));
        let mut subpatterns = Subpatterns::new(&definitions);
        for (index, pattern) in patterns.iter_mut().enumerate() {
            subpatterns.expand(pattern, index);
        }
        subpatterns.finish().map(|()| patterns)
    }

    /// Compiles the patterns as `regex!` or `regex_set!` would.
    pub(crate) fn compile_search(&self, options: &Options) -> Result<search::SearchTables, Error> {
        match &self.patterns()?[..] {
            [pattern] if !self.set => search::compile(pattern, self.haystack(), options),
            patterns => search::compile_set(patterns, self.haystack(), options),
        }
    }

    /// Whether the macro to explain is `dfa!`, rather than a search or a lexer.
    pub(crate) fn is_whole(&self) -> bool {
        self.more.is_empty() && !self.search
    }

    pub(crate) fn haystack(&self) -> Haystack {
        if self.bytes || self.is_whole() { Haystack::Bytes } else { Haystack::Str }
    }

    pub(crate) fn options(&self) -> Options {
        Options {
            target: if self.bare_metal { Target::BareMetal } else { Target::Hosted },
            optimize: self.optimize.map(|goal| match goal {
                Goal::Size => Optimize::Size,
                Goal::Speed => Optimize::Speed,
            }),
            max_bytes: self.max_bytes,
            max_stack: self.max_stack,
            max_states: self.max_states.map(|states| states as usize),
        }
    }
}
