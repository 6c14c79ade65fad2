//! What finds the groups of a hosted search: a tagged DFA if that is small, and else a walk through the
//! positions.

use regex_dfa_format::tables::{GroupsEngine, Part};

use super::{Draft, Groups, HostedSearch, code};
use crate::alphabet::Alphabet;
use crate::dfa::tagged::{Prefer, Tagged};
use crate::encode::Table;
use crate::encode::positions::NfaTable;
use crate::limits::{Budget, MAX_PARALLEL};
use crate::positions::followpos::Followpos;
use crate::targets::captures::{Alternatives, TAGGED_STATES, most_groups};
use crate::targets::search::automata::Automata;
use crate::targets::search::frugality::Frugality;
use crate::targets::search::{Anchoring, Engine};
use crate::write;
use crate::{Error, Haystack, Optimize, Options};

/// The most states that a tagged DFA may have for the sake of making no copies, under `optimize = speed`.
const COPY_FREE_STATES: usize = 1000;
/// The most such states by default, where a second DFA is built only if it takes next to no time.
const FRUGAL_COPY_FREE_STATES: usize = 100;

/// The patterns whose groups are to be found.
struct Subject<'a> {
    followpos: &'a Followpos,
    alphabet: &'a Alphabet,
    haystack: Haystack,
    groups: usize,
    /// `followpos` with slots that its alternatives share, if it has alternatives.
    alternatives: Option<&'a Alternatives>,
    /// The most states that the tagged DFA may have by default.
    frugality: Option<Frugality>,
    options: &'a Options,
}

/// Adds the engine for the groups of a search. If it `can_stop`, it is told where the match ends.
pub(super) fn add_for_search(
    draft: &mut Draft,
    automata: &Automata,
    can_stop: bool,
    must_walk: bool,
) -> Result<(), Error> {
    let (search, parsed) = (automata.search, &automata.search.parsed);
    if parsed.tree.has_only_whole(parsed.names.len()) && (!must_walk || parsed.names.is_empty()) {
        draft.add_whole_groups();
        return Ok(());
    }
    let subject = Subject {
        followpos: &search.followpos,
        alphabet: &parsed.alphabet,
        haystack: parsed.haystack,
        groups: parsed.names.len(),
        alternatives: search.alternatives.as_ref(),
        frugality: automata.frugality,
        options: automata.options,
    };
    if must_walk || subject.add_tagged(draft, can_stop, false).is_err() {
        return subject.add_walk(draft, parsed.tree.fixed_units());
    }
    draft.settings.needs_end = can_stop;
    draft.settings.needs_start =
        can_stop || search.may_split() || search.anchoring != Anchoring::Start;
    Ok(())
}

/// The table that finds the `groups` of a match that spans the input. The patterns have `written` bytes.
pub(in crate::targets) fn for_whole_input(
    (followpos, alphabet): (&Followpos, &Alphabet),
    groups: usize,
    written: usize,
    options: &Options,
) -> Result<HostedSearch, Error> {
    let frugality = Frugality::new(written, followpos, alphabet, options);
    let haystack = Haystack::Bytes;
    let subject =
        Subject { followpos, alphabet, haystack, groups, alternatives: None, frugality, options };
    let mut draft = Draft::new(alphabet, Engine::Anchored);
    draft.settings.needs_start = false;
    let needs_dfa = options.max_states.is_some();
    match subject.add_tagged(&mut draft, false, needs_dfa) {
        Err(error) if needs_dfa => return Err(error),
        Err(_) => subject.add_walk(&mut draft, None)?,
        Ok(()) => {}
    }
    Ok(draft.finish(0))
}

impl Draft {
    /// Notes that each group, if there are any, spans the whole match.
    pub(in crate::targets::search) fn add_whole_groups(&mut self) {
        let groups = self.search.names.len();
        if groups > 0 {
            self.search.groups =
                Some(Groups { engine: GroupsEngine::Whole, size: 0, alternatives: 0 });
            self.search.scratch = 2 * (groups + 1);
        }
    }
}

impl Subject<'_> {
    /// Adds the tagged DFA, unless it is too large. If it is `required`, only `max_states` limits it.
    fn add_tagged(&self, draft: &mut Draft, can_stop: bool, required: bool) -> Result<(), Error> {
        let (followpos, groups, bounds) = match self.alternatives {
            Some(Alternatives { followpos, bounds }) => {
                (followpos, most_groups(bounds), &bounds[..])
            }
            None => (self.followpos, self.groups, &[][..]),
        };
        let construct = |prefer, mut budget: Budget| {
            let slots = 2 * (groups + 1);
            let tagged = Tagged::new(
                followpos,
                &followpos.first,
                slots,
                self.alphabet,
                prefer,
                can_stop,
                &mut budget,
            )?;
            Budget::new(self.options).check_minimal(tagged.dfa.state_count()).map(|()| tagged)
        };
        let (budget, copy_free_states) = match self.frugality {
            _ if required || followpos.leaves.len() > MAX_PARALLEL => {
                (Budget::new(self.options), COPY_FREE_STATES)
            }
            Some(frugality) => (frugality.budget()?, FRUGAL_COPY_FREE_STATES),
            None => (Budget::trial(TAGGED_STATES), COPY_FREE_STATES),
        };
        let mut tagged = construct(Prefer::First, budget)?;
        // Code makes its copies in registers, so it comes from the DFA with fewer states.
        let mut registers = 0;
        if self.options.optimize == Some(Optimize::Speed) && !can_stop {
            draft.search.code.tagged = code::tagged(&tagged, self.alphabet, self.haystack);
            registers = draft.search.code.tagged.as_ref().map_or(0, |_| tagged.registers);
        }
        if tagged.has_copies() && 2 * tagged.dfa.len() < copy_free_states {
            tagged = construct(Prefer::FirstWithoutCopies, Budget::trial(copy_free_states))
                .unwrap_or(tagged);
        }

        let bytes = tagged
            .write_accelerated((self.alphabet, self.haystack), draft.usage)
            .ok_or_else(|| {
                let message = "the DFA has too many ways to note where groups lie";
                Error::new(
                    crate::ErrorKind::States,
                    message,
                    "use fewer groups, or lower the counts",
                )
            })?;
        draft.add(Part::Tagged, Table::named("tagged DFA", bytes));
        if !bounds.is_empty() {
            let bounds: Vec<usize> = bounds.iter().map(|&bound| bound as usize).collect();
            draft.add(
                Part::Alternatives,
                Table::named("groups of each alternative", write::pack(&bounds, 4)),
            );
        }
        draft.settings.groups = GroupsEngine::Tagged;
        draft.search.groups = Some(Groups {
            engine: GroupsEngine::Tagged,
            size: tagged.dfa.state_count(),
            alternatives: bounds.len().saturating_sub(1),
        });
        // Rounding up lets patterns share the function that holds the scratch.
        let registers = registers.max(tagged.registers).next_multiple_of(8);
        draft.search.scratch = registers.max(2 * (self.groups + 1));
        Ok(())
    }

    /// Adds the positions with their tags. Every match has `units` units, if that is known.
    fn add_walk(&self, draft: &mut Draft, units: Option<usize>) -> Result<(), Error> {
        let slots = 2 * (self.groups + 1);
        let nfa =
            NfaTable::parallel(self.followpos, self.alphabet, units, slots, self.options.target)?;
        draft.search.code.tagged = None;
        draft.add_positions(&nfa, self.followpos, self.options);
        draft.settings.groups = GroupsEngine::Walk;
        let size = self.followpos.leaves.len();
        draft.search.groups = Some(Groups { engine: GroupsEngine::Walk, size, alternatives: 0 });
        draft.search.scratch = slots;
        Ok(())
    }
}
