//! The priority that logos gives a pattern: two for each character that it must match.

use regex_syntax::hir::{Hir, HirKind};

use crate::Pattern;

/// The priority of `pattern`, which must be valid.
pub(super) fn of(pattern: &Pattern) -> usize {
    pattern.hir().map_or(0, |hir| least_units(&hir).saturating_mul(2))
}

/// The length of the shortest match, in characters. The recursion is bounded by the parser's nesting limit.
fn least_units(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => 0,
        HirKind::Class(_) => 1,
        HirKind::Literal(bytes) => {
            std::str::from_utf8(&bytes.0).map_or(bytes.0.len(), |text| text.chars().count())
        }
        HirKind::Capture(group) => least_units(&group.sub),
        HirKind::Repetition(repetition) => {
            least_units(&repetition.sub).saturating_mul(repetition.min as usize)
        }
        HirKind::Concat(parts) => parts.iter().map(least_units).fold(0, usize::saturating_add),
        HirKind::Alternation(parts) => parts.iter().map(least_units).min().unwrap_or(0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_character_of_the_shortest_match_counts_two() {
        let priorities =
            ["é", "[a-z]+", "fast|faster", r"\ba*", "(ab){3,}"].map(|text| of(&Pattern::new(text)));
        assert_eq!(priorities, [2, 2, 8, 0, 12]);
    }
}
