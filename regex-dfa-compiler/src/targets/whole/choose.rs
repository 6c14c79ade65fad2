//! Chooses the engine of a `dfa!`, by its goal and its budgets.

use super::compact::{CompactEngine, CompactTable};
use super::construction::Whole;
use super::fast::{FastEngine, choose_kernels};
use super::general::{GeneralTable, plain_tables};
use super::ordered::{FEW_RUNS, MANY_RUNS, OrderedDfa};
use crate::alphabet::Unit;
use crate::diagnose::budget::Chooser;
use crate::encode::{Cost, Style, Table};
use crate::{Error, Options, Pattern};

/// Below this many bytes of compact table, no general table is tried: it could not save enough flash to make up for
/// steps that take about twice the instructions.
const SMALL_COMPACT_TABLE: usize = 2048;

/// Everything that a `dfa!` expands to.
#[derive(Clone, Debug)]
pub struct DfaTables {
    /// What the engine reads in one step.
    pub unit: Unit,
    /// Whether the DFA reads the UTF-8 bytes of the pattern's characters, rather than have them decoded.
    pub is_spelled_out: bool,
    /// What `state_count` returns.
    pub states: usize,
    /// The engine, with its tables.
    pub engine: DfaEngine,
    /// The bytes and the work that the engine takes.
    pub cost: Cost,
}

/// What runs a `dfa!`.
#[derive(Clone, Debug)]
pub enum DfaEngine {
    /// Kernels that are compiled for the one pattern, for speed on a hosted target.
    Fast(Box<FastEngine>),
    /// A walk through a compact table, for size or for a small target.
    Compact(Box<CompactEngine>),
    /// A walk through a general table, where no compact one fits the DFA or the budget.
    Plain(GeneralTable),
}

/// Compiles a pattern as `dfa!` does.
pub fn compile(pattern: &Pattern, options: &Options) -> Result<DfaTables, Error> {
    compile_with_conditions(std::slice::from_ref(pattern), options)
}

/// Compiles the first of `patterns` as `dfa!` does. The others are its `and`s and `not`s.
pub fn compile_with_conditions(
    patterns: &[Pattern],
    options: &Options,
) -> Result<DfaTables, Error> {
    let whole = Whole::with_conditions(patterns, options)?;
    let chooser = Chooser { patterns, unit: whole.alphabet().unit, has_groups: false, options };
    let mut chosen = chooser.choose(
        |tables: &DfaTables| tables.cost,
        |style| {
            let mut found = candidates(&whole, style);
            if style == Style::Vectors && options.max_bytes.is_some() {
                found.push(fast_without_large_tables(&whole));
            }
            Ok(found)
        },
    )?;
    // The readable table is added last, so that it never costs a pattern its engine under `max_bytes`.
    if let DfaEngine::Fast(fast) = &mut chosen.engine {
        let room = options.max_bytes.map_or(usize::MAX, |most| most - chosen.cost.table);
        fast.dtran = CompactTable::readable(&whole).filter(|dtran| dtran.size() <= room);
        chosen.cost.table += fast.dtran.as_ref().map_or(0, CompactTable::size);
    }
    Ok(chosen)
}

/// Each engine and layout that may be the best in `style`.
pub fn candidates(whole: &Whole, style: Style) -> Vec<DfaTables> {
    if style == Style::Vectors {
        return vec![fast(whole, MANY_RUNS, true)];
    }
    let mut found = Vec::new();
    for ordered in
        OrderedDfa::spelled_out(whole, FEW_RUNS).into_iter().chain([OrderedDfa::new(whole)])
    {
        let compact = CompactEngine::new(&ordered, style);
        let tries_plain = compact.as_ref().is_none_or(|compact| {
            style == Style::Balanced && compact.cost.table >= SMALL_COMPACT_TABLE
        });
        let mut engines = Vec::from_iter(compact.map(Box::new).map(DfaEngine::Compact));
        if tries_plain {
            engines.extend(plain_tables(&ordered, style).into_iter().map(DfaEngine::Plain));
        }
        found.extend(engines.into_iter().map(|engine| DfaTables::new(&ordered, engine)));
    }
    found
}

/// The fast engine. It reads bytes if the pattern's characters form up to `max_runs` runs: a JSON string is checked 5
/// times as fast that way as through a decoder.
fn fast(whole: &Whole, max_runs: usize, allows_strides: bool) -> DfaTables {
    let ordered =
        OrderedDfa::spelled_out(whole, max_runs).unwrap_or_else(|| OrderedDfa::new(whole));
    DfaTables::new(&ordered, DfaEngine::Fast(Box::new(choose_kernels(&ordered, allows_strides))))
}

/// The runner-up to the fast engine, for a `max_bytes` that has no room for strides or for a script spelled out.
fn fast_without_large_tables(whole: &Whole) -> DfaTables {
    let mut tables = fast(whole, FEW_RUNS, false);
    tables.cost.work += 1;
    tables
}

impl DfaTables {
    /// Puts `engine`, which was made for `ordered`, together with its cost.
    pub fn new(ordered: &OrderedDfa, engine: DfaEngine) -> Self {
        let cost = match &engine {
            DfaEngine::Fast(fast) => fast.cost(),
            DfaEngine::Compact(compact) => compact.cost,
            DfaEngine::Plain(plain) => plain.cost,
        };
        let (unit, states) = (ordered.alphabet.unit, ordered.whole.state_count());
        Self { unit, is_spelled_out: ordered.is_spelled_out(), states, engine, cost }
    }

    /// The fast engine, if that was chosen.
    pub fn fast(&self) -> Option<&FastEngine> {
        if let DfaEngine::Fast(fast) = &self.engine { Some(fast) } else { None }
    }

    /// Every static table. Some may be empty.
    pub fn tables(&self) -> Vec<&Table> {
        match &self.engine {
            DfaEngine::Fast(fast) => fast.tables(),
            DfaEngine::Compact(compact) => compact.tables(),
            DfaEngine::Plain(plain) => vec![&plain.table],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Optimize, Target};

    fn compiled(pattern: &str, options: Options) -> DfaTables {
        compile(&Pattern::new(pattern), &options).unwrap()
    }

    fn within(max_bytes: usize) -> Options {
        Options { max_bytes: Some(max_bytes), ..Options::default() }
    }

    #[test]
    fn the_goal_and_the_target_pick_the_engine() {
        let engine = |target, optimize| {
            compiled("(a|b)*abb", Options { target, optimize, ..Options::default() }).engine
        };
        assert!(matches!(engine(Target::Hosted, None), DfaEngine::Fast(_)));
        assert!(matches!(engine(Target::Hosted, Some(Optimize::Size)), DfaEngine::Compact(_)));
        assert!(matches!(engine(Target::BareMetal, None), DfaEngine::Compact(_)));
        assert!(matches!(engine(Target::BareMetal, Some(Optimize::Speed)), DfaEngine::Compact(_)));
    }

    #[test]
    fn a_shrinking_budget_takes_the_readable_table_then_strides_then_the_fast_engine() {
        let (mut options, mut kept) = (Options::default(), Vec::new());
        for _ in 0..4 {
            let tables = compiled("(a|b)*abb", options);
            let sizes = tables.tables().into_iter().map(|table| table.bytes.len());
            assert_eq!(sizes.sum::<usize>(), tables.cost.table);
            kept.push(tables.fast().map(|fast| (fast.dtran.is_some(), fast.strides().is_some())));
            options = within(tables.cost.table - 1);
            if kept.len() == 3 {
                options = within(1000);
            }
        }
        assert_eq!(kept, [Some((true, true)), Some((false, true)), Some((true, false)), None]);
    }

    #[test]
    fn a_dfa_that_no_compact_table_can_hold_gets_the_plain_engine() {
        let size = Options { optimize: Some(Optimize::Size), ..Options::default() };
        assert!(matches!(compiled(r"(?-u:\xFF)\b\w", size).engine, DfaEngine::Plain(_)));
    }
}
