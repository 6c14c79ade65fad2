//! What the macro would pick under each goal, and what that takes.

use regex_dfa_compiler::alphabet::Unit;
use regex_dfa_compiler::encode::{self, Table};
use regex_dfa_compiler::targets::captures;
use regex_dfa_compiler::targets::lex::{self, Spec};
use regex_dfa_compiler::targets::search::{self, Engine};
use regex_dfa_compiler::targets::whole::{self, LongKernelKind, Quick, ShortKernelKind};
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
    /// `dfa`, `trie`, `parallel`, `backtrack` or `simulation`.
    engine: &'static str,
    /// A line on each kernel.
    pub(crate) kernels: Vec<String>,
    /// What `table_bytes` returns.
    pub(crate) bytes: usize,
    pub(crate) parts: Vec<Part>,
    stack_words: usize,
    /// What `stack_bytes` returns.
    pub(crate) stack_bytes: usize,
}

#[derive(Serialize)]
pub(crate) struct Part {
    pub(crate) name: String,
    pub(crate) bytes: usize,
}

impl Costs {
    /// Fails as the macro would.
    pub(crate) fn new(args: &Explain) -> Result<Self, Error> {
        let (options, patterns) = (args.options(), args.patterns()?);
        let under = |goal| {
            let max_bytes = options.max_bytes.filter(|_| goal == options.goal());
            let max_stack = options.max_stack.filter(|_| goal == options.goal());
            // The goal in force is left as it was given, since a budget steers a default further.
            let optimize = if goal == options.goal() { options.optimize } else { Some(goal) };
            let options = &Options { optimize, max_bytes, max_stack, ..options };
            if args.search {
                Ok(Cost::of_search(&args.compile_search(options)?, options))
            } else if args.is_whole() {
                Cost::of_whole(&patterns, options)
            } else {
                Cost::of_lexer(&patterns, args, options)
            }
        };
        Ok(Self { size: under(Optimize::Size)?, speed: under(Optimize::Speed)? })
    }
}

impl Cost {
    fn new<'a>(
        kernels: Vec<String>,
        tables: impl IntoIterator<Item = &'a Table>,
        cost: encode::Cost,
        options: &Options,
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
        Self {
            engine: "dfa",
            kernels,
            bytes,
            parts,
            stack_words: cost.words,
            stack_bytes: cost.stack(options.target),
        }
    }

    fn of_whole(patterns: &[Pattern], options: &Options) -> Result<Self, Error> {
        let compiled = whole::compile_narrowed(patterns, options)?;
        let shared = "the table walk that all matchers of this form share";
        let (walk, tables) = match &compiled.stored {
            whole::Stored::General { layout, table, strides, is_bounded, .. } => (
                if *is_bounded {
                    "a table walk compiled for this pattern, which matches only short inputs"
                } else if layout.tuning.is_some() {
                    "a table walk compiled for this pattern"
                } else {
                    shared
                },
                vec![table, strides],
            ),
            whole::Stored::Compact(compact) => {
                let walk = match compact.quick {
                    Some(Quick::ByteTable(_)) => {
                        "a walk of eight bytes a round, with no bounds checks"
                    }
                    Some(Quick::Places { .. }) => "generated code with a test for each place",
                    None => shared,
                };
                (walk, compact.tables())
            }
        };
        let units = match (compiled.spelled, compiled.unit) {
            (true, _) => Some("characters are spelled out as UTF-8 in the table"),
            (_, Unit::Byte) => None,
            _ if compiled.has_pages() => Some("characters are decoded, and looked up in pages"),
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
                ShortKernelKind::Streams => Some("short inputs: steps on a bit for each byte"),
            };
            let long = match tuning.long.kind() {
                LongKernelKind::Table => None,
                LongKernelKind::Shift => Some("long inputs: the shift DFA"),
                LongKernelKind::Shuffle => Some("long inputs: byte shuffles"),
                LongKernelKind::Speculation => {
                    Some("long inputs: parts side by side, from guessed states")
                }
            };
            let skip = (!tuning.skips.is_empty())
                .then_some("long inputs: vector skipping in states that loop");
            [short, long, skip].into_iter().flatten()
        });
        let strides = compiled.strides().map(|strides| {
            let bytes = match strides.high {
                whole::High::Read | whole::High::Dead => "bytes",
                whole::High::Unknown => "bytes of ASCII",
                whole::High::Chars => "bytes of decoded characters",
            };
            format!("with AVX-512: {} {bytes} to a step, by permutations", strides.stride)
        });
        let kernels = [walk]
            .into_iter()
            .chain(units)
            .chain(kernels)
            .map(str::to_owned)
            .chain(strides)
            .collect();
        Ok(Self::new(kernels, tables, compiled.cost, options))
    }

    fn of_search(compiled: &search::Compiled, options: &Options) -> Self {
        let search::Compiled { symbols, finder, memo, capturer, census, cost, .. } = compiled;
        let backtracking = |positions| {
            format!("backtracking through {}; linear, but slow", count(positions, "position"))
        };
        let simulation =
            |positions| format!("simulation of {}; linear, but slow", count(positions, "position"));
        let parallel = |positions| format!("{} as bits", count(positions, "position"));
        let dfa = |name: &str, states| format!("{name}; {}", count(states, "state"));
        let size = finder.size;
        let (engine, find) = match finder.engine {
            Engine::Anchored => {
                ("dfa", dfa("one DFA, as a match can only start where the search does", size))
            }
            Engine::Reverse => {
                ("dfa", dfa("a reverse DFA, as a match can only end where the haystack does", size))
            }
            Engine::Retry => {
                ("dfa", dfa("an anchored DFA, tried at each byte that may start a match", size))
            }
            Engine::ForwardReverse => {
                ("dfa", dfa("a forward DFA for the end, a reverse DFA for the start", size))
            }
            Engine::Trie => ("trie", dfa("a trie of words, tried at each place", size)),
            Engine::Parallel => ("parallel", parallel(size)),
            Engine::Backtrack => ("backtrack", backtracking(size)),
            Engine::Simulation => ("simulation", simulation(size)),
        };
        let mut kernels = vec![format!("find: {find}")];
        if let search::Stored::Searcher { prefilter: Some(prefilter), attempts, .. } =
            &finder.stored
        {
            let place = match &prefilter.entries[..] {
                _ if !prefilter.is_inner => "the start of a match".to_owned(),
                [only] => format!("position {}", only.0 + 1),
                entries => format!("a cut of {}", count(entries.len(), "position")),
            };
            kernels.push(format!("filter from {place}: {}", prefilter.filter));
            let blocks: usize = attempts
                .anchored
                .iter()
                .chain(&attempts.after)
                .map(|scan| scan.code.blocks.len())
                .sum();
            kernels.extend(
                (blocks > 0)
                    .then(|| format!("attempts: {} of generated code", count(blocks, "block"))),
            );
        }
        kernels.extend(match memo {
            search::Memo::None => None,
            search::Memo::Slack(slack) => {
                Some(format!("memo: searches that read over {slack} bytes past their match"))
            }
            search::Memo::Cyclic(_) => Some("memo: threads that outlive a match".to_owned()),
        });
        kernels.extend(capturer.iter().map(|capturer| {
            let engine = match capturer.engine {
                captures::Engine::Whole => "each group is the whole match".to_owned(),
                captures::Engine::Walk => format!("one path through {}", parallel(capturer.size)),
                captures::Engine::Tagged => match &capturer.code {
                    Some(code) => dfa(
                        &format!(
                            "a tagged DFA, behind {} of generated code",
                            count(code.blocks.len(), "block")
                        ),
                        capturer.size,
                    ),
                    None => dfa("a tagged DFA", capturer.size),
                },
                captures::Engine::Backtrack => backtracking(capturer.size),
                captures::Engine::Simulation => simulation(capturer.size),
            };
            match capturer.alternatives.len() {
                0 => format!("captures: {engine}"),
                bounds => {
                    format!("captures: {engine}; {} alternatives share their slots", bounds - 1)
                }
            }
        }));
        kernels.extend(census.iter().map(|census| match census.engine {
            search::CensusKind::Shared => "matches: the same engine".to_owned(),
            search::CensusKind::Dfa => {
                format!("matches: {}", dfa("a DFA that sees every match", census.size))
            }
            search::CensusKind::Parallel => format!("matches: {}", parallel(census.size)),
        }));
        let cyclic = Some(memo.parts().1)
            .filter(|bits| !bits.is_empty())
            .map(|bits| Table::named("positions that may loop", bits.to_vec()));
        let tables =
            [&symbols.alphabet, &symbols.chars].into_iter().chain(finder.tables()).chain(&cyclic);
        let tables = tables
            .chain(capturer.iter().flat_map(captures::Capturer::tables))
            .chain(census.iter().map(|census| &census.table));
        Self { engine, ..Self::new(kernels, tables, *cost, options) }
    }

    fn of_lexer(patterns: &[Pattern], args: &Explain, options: &Options) -> Result<Self, Error> {
        let names: Vec<String> =
            (1..=patterns.len()).map(|number| format!("pattern {number}")).collect();
        let compiled = lex::compile(Spec::new(patterns, &names, args.haystack()), options)?;
        let mut kernels = vec![format!(
            "a table walk for the longest match; {}",
            count(compiled.states, "state")
        )];
        kernels.extend(match compiled.memo {
            lex::Memo::None => None,
            lex::Memo::Slack(slack) => {
                Some(format!("memo: attempts that read over {slack} bytes past their token"))
            }
            lex::Memo::Merging(_) => {
                Some("memo: where the furthest failed attempt stopped".to_owned())
            }
        });
        let mut tables = match &compiled.stored {
            lex::Stored::General { table, .. } => vec![table],
            lex::Stored::Compact { chars, dfa } => vec![chars, &dfa.table],
        };
        if let Some(lex::LexCode { code, keywords, .. }) = &compiled.code {
            kernels.push(format!(
                "common paths: {} of generated code",
                count(code.blocks.len(), "block")
            ));
            if let Some(keywords) = keywords {
                kernels
                    .push(format!("keywords: a perfect hash of {}", count(keywords.count, "word")));
                tables.push(&keywords.table);
            }
        }
        Ok(Self::new(kernels, tables, compiled.cost, options))
    }
}
