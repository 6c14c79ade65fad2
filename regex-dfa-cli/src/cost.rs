//! What the macro would pick under each goal, and what that takes.

use regex_dfa_compiler::alphabet::Unit;
use regex_dfa_compiler::encode::Table;
use regex_dfa_compiler::targets::captures::{Engine, Program};
use regex_dfa_compiler::targets::lex::{self, Spec};
use regex_dfa_compiler::targets::search::{self, Anchoring};
use regex_dfa_compiler::targets::whole::{self, Kernel};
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
        let kernels = compiled.kernels.iter().map(|kernel| match kernel {
            Kernel::Template => "short inputs: range checks on eight bytes at once",
            Kernel::Words => "short inputs: a perfect hash of packed words",
            Kernel::Run => "short inputs: vector range checks on a run of one class",
            Kernel::Shift => "long inputs: the shift DFA",
            Kernel::Shuffle => "long inputs: byte shuffles",
            Kernel::Lanes => "long inputs: interleaved lanes from guessed states",
            Kernel::Chars => "long inputs: characters decoded without a branch",
            Kernel::Skip => "long inputs: vector skipping in states that loop",
        });
        Ok(Self::new(
            [walk].into_iter().chain(units).chain(kernels).map(str::to_owned).collect(),
            [&compiled.table],
            0,
        ))
    }

    fn of_search(compiled: &search::Compiled) -> Self {
        let search::Compiled { finder, capturer, .. } = compiled;
        let describe = |program: &Program, dfa: &str| match program.engine {
            Engine::Dfa { states } => format!("{dfa}; {}", count(states, "state")),
            Engine::Simulation { positions } => format!(
                "simulation of {}, as a DFA would be too large; linear, but slow",
                count(positions, "position")
            ),
        };
        let dfa = match finder.anchoring {
            Anchoring::None => "a forward DFA for the end, a reverse DFA for the start",
            Anchoring::Start => "one DFA, as a match can only start where the search does",
            Anchoring::End => "a reverse DFA, as a match can only end where the haystack does",
        };
        let mut kernels = vec![format!("find: {}", describe(&finder.program, dfa))];
        kernels.extend(finder.shortcut.iter().map(|shortcut| {
            let place = if shortcut.cut.0 == 0 {
                "the start of a match".to_owned()
            } else {
                format!("position {}", shortcut.cut.0 + 1)
            };
            format!("filter from {place}: {}", shortcut.filter)
        }));
        kernels.extend(
            capturer
                .iter()
                .map(|program| format!("captures: {}", describe(program, "a tagged DFA"))),
        );
        let programs = || [&finder.program].into_iter().chain(capturer);
        let cost = Self::new(
            kernels,
            programs().map(|program| &program.table),
            programs().map(|program| program.words).sum(),
        );
        if matches!(finder.program.engine, Engine::Simulation { .. }) {
            Self { engine: "simulation", ..cost }
        } else {
            cost
        }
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
