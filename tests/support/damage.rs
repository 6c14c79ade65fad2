//! Runs the kernels on tables that have been changed. Their answers then mean nothing, but must lie within the
//! input, and come without a panic.

use regex_dfa_compiler::Haystack;
use regex_dfa_compiler::encode::Table;
use regex_dfa_compiler::targets::search::{FinderDfa, FinderTables, SmallSearch};
use regex_dfa_compiler::targets::whole::{DfaEngine, Shortcut};
use regex_dfa_compiler::targets::{captures, lex, search, whole};
use regex_dfa_runtime::__private::{Cpu, Memory, Until, WordHash, name_or_keyword};

/// What changes the bytes of a table.
pub type Editor<'a> = dyn Fn(&mut Vec<u8>) + 'a;

/// Sets the byte at each offset of `edits`, counted round the table.
pub fn editor(edits: &[(usize, u8)]) -> impl Fn(&mut Vec<u8>) {
    move |table| {
        let len = table.len();
        edits.iter().for_each(|&(at, byte)| table[at % len] = byte);
    }
}

fn change<'a>(tables: impl IntoIterator<Item = &'a mut Table>, edit: &Editor) {
    tables
        .into_iter()
        .filter(|table| !table.bytes.is_empty())
        .for_each(|table| edit(&mut table.bytes));
}

/// Each method of a `dfa!`.
pub fn whole(mut compiled: whole::DfaTables, edit: &Editor, inputs: &[Vec<u8>]) {
    match &mut compiled.engine {
        DfaEngine::Fast(fast) => {
            let whole::FastEngine { transitions, short, skips, guesses, strides, .. } = &mut **fast;
            change([&mut transitions.table, short, skips, guesses, strides], edit);
        }
        DfaEngine::Plain(plain) => change([&mut plain.table], edit),
        DfaEngine::Compact(compact) => {
            let whole::CompactEngine { table, shortcut, .. } = &mut **compact;
            let byte_table =
                if let Some(Shortcut::ByteTable(table)) = shortcut { Some(table) } else { None };
            change([&mut table.dfa.table, &mut table.chars].into_iter().chain(byte_table), edit);
        }
    }
    for (input, cpu) in inputs
        .iter()
        .flat_map(|input| [Cpu::Portable, Cpu::EmulatedWidest, Cpu::Widest].map(|cpu| (input, cpu)))
    {
        assert!(crate::whole::answers(&compiled, cpu, input, &[input]).prefix <= Some(input.len()));
    }
}

/// A search, its iterators, the groups from the start, and a set's census.
pub fn search(mut compiled: search::SearchTables, edit: &Editor, inputs: &[Vec<u8>]) {
    let has_census = match &mut compiled {
        search::SearchTables::Hosted(search) => {
            change([&mut search.table], edit);
            // The table does not say whether it is a set's.
            true
        }
        search::SearchTables::Small(search) => {
            change_small(search, edit);
            search.census.is_some()
        }
    };
    for (input, &cpu) in inputs
        .iter()
        .flat_map(|input| crate::search::cpus(&compiled).iter().map(move |cpu| (input, cpu)))
    {
        // The first search has no memory, and the others share one, as those of an iterator do.
        let (memory, mut at) = (&mut Memory::default(), 0);
        for number in 0..8 {
            let memory = Some(&mut *memory).filter(|_| number > 0);
            let found = crate::search::find(&compiled, cpu, input, at, Until::Last, memory);
            let Some(span) = found else { break };
            assert!(span.end <= input.len());
            at = span.end;
        }
        crate::search::captures(&compiled, cpu, input, 0, None);
        if has_census {
            crate::search::census(&compiled, cpu, input, 3);
        }
    }
}

fn change_small(compiled: &mut SmallSearch, edit: &Editor) {
    let finder = match &mut compiled.finder.stored {
        FinderTables::Searcher { table, .. } | FinderTables::Nfa { table, .. } => table,
        FinderTables::Retry { dfa, .. } => &mut dfa.table,
        FinderTables::Dfas(dfas) => match &mut dfas[0] {
            FinderDfa::Compact(dfa) => &mut dfa.table,
            FinderDfa::General { table, .. } => table,
        },
    };
    change([finder], edit);
    change(compiled.census.as_mut().map(|census| &mut census.table), edit);
    if let Some(capturer) = &mut compiled.capturer {
        match &mut capturer.stored {
            captures::CapturerTables::General { table, .. } => change([table], edit),
            captures::CapturerTables::Compact { dfa, programs } => {
                change([&mut dfa.table, programs], edit)
            }
            captures::CapturerTables::Finder | captures::CapturerTables::Whole => {}
        }
    }
}

/// A lexer's first attempts, as if more input might follow, and its keywords.
pub fn lexer(mut compiled: lex::LexerTables, edit: &Editor, inputs: &[Vec<u8>]) {
    match &mut compiled.layout {
        lex::LexerLayout::General { table, .. } => change([table], edit),
        lex::LexerLayout::Compact { chars, dfa } => change([chars, &mut dfa.table], edit),
    }
    let mut keywords = compiled.code.take().and_then(|code| code.keywords);
    change(keywords.as_mut().map(|keywords| &mut keywords.table), edit);
    for input in inputs {
        crate::lex::partial_tokens(&compiled, Haystack::Bytes, input, &|_| None);
        if let Some(keywords) = &keywords {
            let token =
                name_or_keyword(&WordHash::new(&keywords.table.bytes), input, 0, input.len(), 0);
            assert!(token.flatten().is_none_or(|token| token.1 == input.len()));
        }
    }
}
