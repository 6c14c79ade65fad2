//! `#[derive(Lex)]`: which rule matches the most of the input?
//!
//! One DFA runs all the rules, each with an end marker of its own, as in Lex. A rule with trailing context, `r₁/r₂`,
//! takes part as `r₁r₂`. Once such a rule has won, its *splitter*, a tagged DFA, reads the match again to find the
//! last place where `r₁` can end.
//!
//! The DFA is always stored as a table. [`compile`] decides what runs in front of that table.

mod automata;
mod blanks;
mod code;
mod keywords;
mod memo;
mod priority;
mod spec;
mod tables;

pub use automata::LexerAutomata;
pub use code::{CodeLevel, LexerCode};
pub use keywords::Keywords;
pub use spec::{LexerSpec, RuleOrder};
pub use tables::{LexerLayout, LexerTables};

use crate::diagnose::budget::Chooser;
use crate::encode::Style;
use crate::{Error, Optimize, Options, Target};

/// Builds the automata of the rules, and chooses the lexer's engine.
pub fn compile(spec: LexerSpec, options: &Options) -> Result<LexerTables, Error> {
    let lexer = LexerAutomata::new(spec, options)?;
    let chooser =
        Chooser { patterns: spec.patterns, unit: lexer.alphabet.unit, has_groups: false, options };
    // The best table that meets the budgets, where `quickest` stands in for the quickest style.
    let table = |quickest: Style| {
        let candidates =
            |style| lexer.candidates(if style == Style::Quickest { quickest } else { style });
        chooser.choose(|tables: &LexerTables| tables.cost, |style| Ok(candidates(style)))
    };

    if options.goal() == Optimize::Size {
        // For a JSON lexer on a Cortex-M0, code would add more than half again to the flash.
        return table(Style::Quickest);
    }
    if options.target != Target::Hosted {
        // Code saves two fifths of the instructions there. It seldom asks the table, so that may as well be small.
        let code = lexer.code(CodeLevel::Bytewise);
        let style = if code.is_some() { Style::Balanced } else { Style::Quickest };
        return Ok(LexerTables { code, ..table(style)? });
    }
    // On x86-64, code lexes source text and JSON 2.4 to 3.8 times as fast as the table.
    let mut tables = table(Style::Quickest)?;
    let room = options.max_bytes.map_or(usize::MAX, |most| most.saturating_sub(tables.cost.table));
    tables.code = match tables.layout {
        // `max_bytes` may leave no room for the hash table of the keywords.
        LexerLayout::General { .. } => (lexer.code(CodeLevel::Full))
            .filter(|code| code.table_bytes() <= room)
            .or_else(|| lexer.code(CodeLevel::Vectors)),
        // A budget has forced the compact layout, which has no alphabet by which the code could decode characters.
        LexerLayout::Compact { .. } => lexer.code(CodeLevel::Vectors),
    };
    tables.cost.table += tables.code.as_ref().map_or(0, LexerCode::table_bytes);
    Ok(tables)
}

#[cfg(test)]
mod tests {
    use super::automata::tests::with_spec;
    use super::*;

    const RULES: &[&str] = &[" +", "if", "in", "else", "while", "[a-z]+", r#""[^"]*""#];

    fn compiled(options: Options) -> LexerTables {
        with_spec(RULES, |spec| compile(spec, &options)).unwrap()
    }

    fn level(tables: &LexerTables) -> Option<CodeLevel> {
        tables.code.as_ref().map(|code| code.level)
    }

    #[test]
    fn the_goal_and_the_target_decide_how_much_code_there_is() {
        let small = Options { target: Target::BareMetal, ..Options::default() };
        assert_eq!(level(&compiled(Options::default())), Some(CodeLevel::Full));
        assert_eq!(level(&compiled(small)), None);
        let quick = Options { optimize: Some(Optimize::Speed), ..small };
        assert_eq!(level(&compiled(quick)), Some(CodeLevel::Bytewise));
    }

    #[test]
    fn a_budget_takes_the_keywords_away_before_the_code() {
        let max_bytes = compiled(Options::default()).cost.table - 1;
        let tables = compiled(Options { max_bytes: Some(max_bytes), ..Options::default() });
        assert_eq!(level(&tables), Some(CodeLevel::Vectors));
        assert!(tables.cost.table <= max_bytes);
    }
}
