//! What the macro would pick under each goal, and what that takes.

use regex_dfa_compiler::alphabet::Unit;
use regex_dfa_compiler::encode::Table;
use regex_dfa_compiler::targets::captures;
use regex_dfa_compiler::targets::lex::{self, Spec};
use regex_dfa_compiler::targets::search::{self, Engine};
use regex_dfa_compiler::targets::whole::{self, LongKernelKind, ShortKernelKind};
use regex_dfa_compiler::{Error, Optimize, Options, Pattern};
use serde::Serialize;

use crate::args::Explain;
use crate::label::count;

/// The choice under each goal.
#[derive(Serialize)]
pub(crate) struct Costs {
    pub(crate) size: Cost,
    pub(crate) speed: Cost,
}

#[derive(Serialize)]
pub(crate) struct Cost {
    /// `dfa` or `simulation`.
    engine: &'static str,
    /// A line on each kernel.
    pub(crate) kernels: Vec<String>,
    /// What `table_bytes` returns.
    pub(crate) bytes: usize,
    pub(crate) parts: Vec<Part>,
    pub(crate) stack_words: usize,
}

#[derive(Serialize)]
pub(crate) struct Part {
    pub(crate) name: String,
    pub(crate) bytes: usize,
}

impl Costs {
    /// Fails as the macro would.
    pub(crate) fn new(args: &Explain) -> Result<Self, Error> {
        let (options, patterns) = (args.options(), args.patterns());
        let under = |goal| {
            let max_bytes = options.max_bytes.filter(|_| goal == options.goal());
            let options = &Options { optimize: Some(goal), max_bytes, ..options };
            match &patterns[..] {
                [pattern] if args.search => {
                    Ok(Cost::of_search(&search::compile(pattern, args.haystack(), options)?))
                }
                [pattern] => Cost::of_whole(pattern, options),
                _ => Cost::of_lexer(&patterns, args, options),
            }
        };
        Ok(Self { size: under(Optimize::Size)?, speed: under(Optimize::Speed)? })
    }
}

impl Cost {
    fn new<'a>(
        kernels: Vec<String>,
        tables: impl IntoIterator<Item = &'a Table>,
        stack_words: usize,
    ) -> Self {
        let (mut bytes, mut parts) = (0, Vec::new());
        for table in tables {
            bytes += table.bytes.len();
            parts.extend(
                table.parts.iter().map(|(name, bytes)| Part { name: name.clone(), bytes: *bytes }),
            );
        }
        let headers = bytes - parts.iter().map(|part| part.bytes).sum::<usize>();
        parts.push(Part { name: "headers".to_owned(), bytes: headers });
        Self { engine: "dfa", kernels, bytes, parts, stack_words }
    }

    fn of_whole(pattern: &Pattern, options: &Options) -> Result<Self, Error> {
        let compiled = whole::compile(pattern, options)?;
        let walk = match compiled.layout.tuning {
            Some(_) => "a table walk compiled for this pattern",
            None => "the table walk that all matchers of this form share",
        };
        let units = match (compiled.layout.spelled, compiled.unit) {
            (true, _) => Some("characters are spelled out as UTF-8 in the table"),
            (_, Unit::Byte) => None,
            (_, Unit::Char | Unit::ByteInContext) => {
                Some("characters are decoded before the table")
            }
        };
        let kernels = compiled.tuning().into_iter().flat_map(|tuning| {
            let short = match tuning.short.kind() {
                ShortKernelKind::Table => None,
                ShortKernelKind::Template => {
                    Some("short inputs: range checks on eight bytes at once")
                }
                ShortKernelKind::Words => Some("short inputs: a perfect hash of packed words"),
                ShortKernelKind::Run => {
                    Some("short inputs: vector range checks on a run of one class")
                }
            };
            let long = match tuning.long.kind() {
                LongKernelKind::Table => None,
                LongKernelKind::Shift => Some("long inputs: the shift DFA"),
                LongKernelKind::Shuffle => Some("long inputs: byte shuffles"),
                LongKernelKind::Speculation => {
                    Some("long inputs: parts side by side, from guessed states")
                }
                LongKernelKind::Chars => Some("long inputs: characters decoded without a branch"),
            };
            let skip = (!tuning.skips.is_empty())
                .then_some("long inputs: vector skipping in states that loop");
            [short, long, skip].into_iter().flatten()
        });
        Ok(Self::new(
            [walk].into_iter().chain(units).chain(kernels).map(str::to_owned).collect(),
            [&compiled.table],
            0,
        ))
    }

    fn of_search(compiled: &search::Compiled) -> Self {
        let search::Compiled { finder, capturer, .. } = compiled;
        let simulation = |positions| {
            format!(
                "simulation of {}, as a DFA would be too large; linear, but slow",
                count(positions, "position")
            )
        };
        let dfa = |name: &str, states| format!("{name}; {}", count(states, "state"));
        let (program, size) = (&finder.program, finder.program.size);
        let find = match program.engine {
            Engine::ForwardReverse => {
                dfa("a forward DFA for the end, a reverse DFA for the start", size)
            }
            Engine::Anchored => {
                dfa("one DFA, as a match can only start where the search does", size)
            }
            Engine::Reverse => {
                dfa("a reverse DFA, as a match can only end where the haystack does", size)
            }
            Engine::Simulation => simulation(size),
        };
        let mut kernels = vec![format!("find: {find}")];
        kernels.extend(finder.prefilter.iter().map(|prefilter| {
            let place = if prefilter.cut.0 == 0 {
                "the start of a match".to_owned()
            } else {
                format!("position {}", prefilter.cut.0 + 1)
            };
            format!("filter from {place}: {}", prefilter.filter)
        }));
        kernels.extend(capturer.iter().map(|program| match program.engine {
            captures::Engine::Tagged => format!("captures: {}", dfa("a tagged DFA", program.size)),
            captures::Engine::Simulation => format!("captures: {}", simulation(program.size)),
        }));
        let tables =
            [&program.table].into_iter().chain(capturer.iter().map(|program| &program.table));
        let words = program.words + capturer.as_ref().map_or(0, |program| program.words);
        let engine = if program.engine == Engine::Simulation { "simulation" } else { "dfa" };
        Self { engine, ..Self::new(kernels, tables, words) }
    }

    fn of_lexer(patterns: &[Pattern], args: &Explain, options: &Options) -> Result<Self, Error> {
        let names: Vec<String> =
            (1..=patterns.len()).map(|number| format!("pattern {number}")).collect();
        let compiled = lex::compile(
            Spec { patterns, names: &names, skips: 0, haystack: args.haystack() },
            options,
        )?;
        let mut kernels = vec![format!(
            "a table walk for the longest match; {}",
            count(compiled.states, "state")
        )];
        if !compiled.code.is_empty() {
            kernels.push(format!(
                "common paths: {} of generated code",
                count(compiled.code.len(), "block")
            ));
        }
        Ok(Self::new(kernels, [&compiled.table], compiled.words))
    }
}
