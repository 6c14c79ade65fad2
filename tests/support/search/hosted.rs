//! Runs the table of a hosted search by the same [`Searcher`] that an expansion makes of it.

use regex_dfa_compiler::targets::search::HostedSearch;
use regex_dfa_format::tables::{SearchTable, Settings};
use regex_dfa_runtime::__private::{Cpu, Memory, Searcher};

use super::groups_in;
use crate::oracle::Groups;
use regex_dfa_compiler::write;

/// The searcher of a `regex!` or a `FromMatch`, with vectors no wider than those of `cpu`.
pub(super) fn searcher(search: &HostedSearch, cpu: Cpu) -> Searcher<'_> {
    Searcher::new(&search.table.bytes).limited_to(cpu)
}

/// The rule that matches first from `at`, and its `count` groups after the whole match.
pub(super) fn capture(
    search: &HostedSearch,
    cpu: Cpu,
    count: usize,
    (input, at): (&[u8], usize),
    memory: Option<&mut Memory>,
) -> Option<(usize, Groups)> {
    let scratch = &mut vec![usize::MAX; search.scratch];
    let label = searcher(search, cpu).capture(input, at, memory, scratch);
    groups_in(label, &scratch[..2 * count + 2])
}

/// A copy of `search` whose iterators remember each run that reads more than `slack` bytes past its match.
pub(super) fn with_slack(search: &HostedSearch, slack: usize) -> HostedSearch {
    let (table, mut copy) = (SearchTable::new(&search.table.bytes), search.clone());
    copy.table.bytes =
        write::search_table(Settings { slack, ..table.settings() }, |part| table.part(part));
    copy
}
