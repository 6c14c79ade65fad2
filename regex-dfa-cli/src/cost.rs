//! What the macro would pick under each goal, and what that takes.

use regex_dfa_compiler::encode::{self, Table};
use regex_dfa_compiler::targets::captures;
use regex_dfa_compiler::targets::lex::{self, LexerSpec};
use regex_dfa_compiler::targets::search::{self, Engine, HostedSearch, SmallSearch};
use regex_dfa_compiler::targets::whole;
use regex_dfa_compiler::{Error, Optimize, Options, Pattern, Target};
use serde::Serialize;

use crate::args::Explain;
use crate::label::count;
use crate::{engines, kernels};

/// The choice under each goal.
#[derive(Serialize)]
pub(crate) struct Choices {
    pub(crate) size: Choice,
    /// What a search gets on a hosted target if it has no `optimize`. Every other default is one of the goals.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) balanced: Option<Choice>,
    pub(crate) speed: Choice,
}

/// The kernels and tables that the macro picks under one goal.
#[derive(Serialize)]
pub(crate) struct Choice {
    /// The family of the engine: `dfa`, `trie`, `parallel`, `backtrack` or `simulation`.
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

/// One line of the breakdown of the tables.
#[derive(Serialize)]
pub(crate) struct Part {
    pub(crate) name: String,
    pub(crate) bytes: usize,
}

impl Choices {
    /// Compiles the patterns under each goal. It fails if the macro would, with the same error.
    pub(crate) fn new(args: &Explain) -> Result<Self, Error> {
        let (options, patterns) = (args.options(), args.patterns()?);
        let compile = |options: &Options| {
            if args.search {
                Ok(match args.compile_search(options)? {
                    search::SearchTables::Hosted(search) => {
                        Choice::of_hosted(&search, args.set, options)
                    }
                    search::SearchTables::Small(search) => Choice::of_small(&search, options),
                })
            } else if args.is_whole() {
                Choice::of_whole(&patterns, options)
            } else {
                Choice::of_lexer(&patterns, args, options)
            }
        };
        let unbudgeted =
            |optimize| compile(&Options { optimize, max_bytes: None, max_stack: None, ..options });
        // Budgets apply only to the goal in force. That goal is passed on as the user gave it, because `max_bytes`
        // may pick quicker tables if `size` is only the default, but not if it was asked for.
        let under =
            |goal| if goal == options.goal() { compile(&options) } else { unbudgeted(Some(goal)) };

        let (size, has_balanced) =
            (under(Optimize::Size)?, args.search && options.target == Target::Hosted);
        let (balanced, speed) = if has_balanced && options.optimize.is_none() {
            let (balanced, optimize) = (compile(&options)?, Some(Optimize::Speed));
            // A budget that the default meets is no mistake, even if `speed` cannot meet it.
            let speed = compile(&Options { optimize, ..options }).or_else(|_| unbudgeted(optimize));
            (Some(balanced), speed?)
        } else {
            (has_balanced.then(|| unbudgeted(None).ok()).flatten(), under(Optimize::Speed)?)
        };
        Ok(Self { size, balanced, speed })
    }
}

impl Choice {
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
        let tables = whole::compile_with_conditions(patterns, options)?;
        Ok(Self::new(kernels::of_whole(&tables), tables.tables(), tables.cost, options))
    }

    fn of_hosted(search: &HostedSearch, is_set: bool, options: &Options) -> Self {
        let kernels = engines::of_hosted(search, is_set);
        Self {
            engine: family(search.engine),
            ..Self::new(kernels, [&search.table], search.cost, options)
        }
    }

    fn of_small(search: &SmallSearch, options: &Options) -> Self {
        let SmallSearch { symbols, finder, memo, capturer, census, cost, .. } = search;
        let cyclic = Some(memo.plan().cyclic)
            .filter(|bits| !bits.is_empty())
            .map(|bits| Table::named("positions that may loop", bits.to_vec()));
        let tables =
            [&symbols.alphabet, &symbols.chars].into_iter().chain(finder.tables()).chain(&cyclic);
        let tables = tables
            .chain(capturer.iter().flat_map(captures::Capturer::tables))
            .chain(census.iter().map(|census| &census.table));
        let cost = Self::new(engines::of_small(search), tables, *cost, options);
        Self { engine: family(finder.engine), ..cost }
    }

    fn of_lexer(patterns: &[Pattern], args: &Explain, options: &Options) -> Result<Self, Error> {
        let names: Vec<String> =
            (1..=patterns.len()).map(|number| format!("pattern {number}")).collect();
        let compiled = lex::compile(LexerSpec::new(patterns, &names, args.haystack()), options)?;
        let mut kernels = vec![format!(
            "a table walk for the longest match; {}",
            count(compiled.states, "state")
        )];
        if compiled.merging_memo.is_some() {
            kernels.push("memo: where the furthest failed attempt stopped".to_owned());
        } else if let slack @ 1.. = compiled.memo.plan().slack {
            kernels.push(format!("memo: attempts that read over {slack} bytes past their token"));
        }
        let mut tables = match &compiled.layout {
            lex::LexerLayout::General { table, .. } => vec![table],
            lex::LexerLayout::Compact { chars, dfa } => vec![chars, &dfa.table],
        };
        if let Some(lex::LexerCode { code, keywords, .. }) = &compiled.code {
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

/// The value of `engine` in the JSON.
fn family(engine: Engine) -> &'static str {
    match engine {
        Engine::Anchored | Engine::Reverse | Engine::Retry | Engine::ForwardReverse => "dfa",
        Engine::Trie => "trie",
        Engine::Parallel => "parallel",
        Engine::Backtrack => "backtrack",
        Engine::Simulation => "simulation",
    }
}
