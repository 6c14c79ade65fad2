//! What finds the groups of a hosted search: a tagged DFA if that is small, and else a walk through the
//! positions.

use regex_dfa_format::tables::{GroupsEngine, Part};

use super::{Groups, HostedSearch, TableBuilder, code};
use crate::alphabet::Alphabet;
use crate::dfa::tagged::{Prefer, Tagged};
use crate::encode::Table;
use crate::encode::positions::NfaTable;
use crate::limits::{Budget, MAX_PARALLEL};
use crate::positions::followpos::Followpos;
use crate::targets::captures::{Alternatives, TAGGED_STATES, most_groups};
use crate::targets::search::allowance::DfaAllowance;
use crate::targets::search::automata::Automata;
use crate::targets::search::{Anchoring, Engine};
use crate::write;
use crate::{Error, Haystack, Optimize, Options};

/// The patterns whose groups are to be found.
struct GroupedPattern<'a> {
    followpos: &'a Followpos,
    alphabet: &'a Alphabet,
    haystack: Haystack,
    groups: usize,
    /// `followpos` with slots that its alternatives share, if it has alternatives.
    alternatives: Option<&'a Alternatives>,
    /// The most states that the tagged DFA may have by default.
    allowance: Option<DfaAllowance>,
    options: &'a Options,
}

/// Adds the engine for the groups of a search. If it `can_stop`, it is told where the match ends.
pub(super) fn add_for_search(
    builder: &mut TableBuilder,
    automata: &Automata,
    can_stop: bool,
    must_walk: bool,
) -> Result<(), Error> {
    let (search, parsed) = (automata.search, &automata.search.parsed);
    if parsed.tree.has_only_whole(parsed.names.len()) && (!must_walk || parsed.names.is_empty()) {
        builder.add_whole_groups();
        return Ok(());
    }
    let pattern = GroupedPattern {
        followpos: &search.followpos,
        alphabet: &parsed.alphabet,
        haystack: parsed.haystack,
        groups: parsed.names.len(),
        alternatives: search.alternatives.as_ref(),
        allowance: automata.allowance,
        options: automata.options,
    };
    if must_walk || pattern.add_tagged(builder, can_stop, false).is_err() {
        return pattern.add_walk(builder, parsed.tree.fixed_units());
    }
    builder.settings.needs_end = can_stop;
    builder.settings.needs_start =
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
    let allowance = DfaAllowance::new(written, followpos, alphabet, options);
    let haystack = Haystack::Bytes;
    let pattern = GroupedPattern {
        followpos,
        alphabet,
        haystack,
        groups,
        alternatives: None,
        allowance,
        options,
    };
    let mut builder = TableBuilder::new(alphabet, Engine::Anchored);
    builder.settings.needs_start = false;
    let needs_dfa = options.max_states.is_some();
    match pattern.add_tagged(&mut builder, false, needs_dfa) {
        Err(error) if needs_dfa => return Err(error),
        Err(_) => pattern.add_walk(&mut builder, None)?,
        Ok(()) => {}
    }
    Ok(builder.finish(0))
}

impl TableBuilder {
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

impl GroupedPattern<'_> {
    /// Adds the tagged DFA, unless it is too large. If it is `required`, only `max_states` limits it.
    fn add_tagged(
        &self,
        builder: &mut TableBuilder,
        can_stop: bool,
        required: bool,
    ) -> Result<(), Error> {
        let (followpos, groups, bounds) = match self.alternatives {
            Some(Alternatives { followpos, bounds }) => {
                (followpos, most_groups(bounds), &bounds[..])
            }
            None => (self.followpos, self.groups, &[][..]),
        };
        let mut budget = match self.allowance {
            _ if required || followpos.leaves.len() > MAX_PARALLEL => Budget::new(self.options),
            Some(allowance) => allowance.budget()?,
            None => Budget::trial(TAGGED_STATES),
        };
        let (first, slots) = (&followpos.first, 2 * (groups + 1));
        let tagged = Tagged::new(
            followpos,
            first,
            slots,
            self.alphabet,
            Prefer::First,
            can_stop,
            &mut budget,
        )?;
        Budget::new(self.options).check_minimal(tagged.dfa.state_count())?;
        if self.options.optimize == Some(Optimize::Speed) && !can_stop {
            builder.search.code.tagged = code::tagged(&tagged, self.alphabet, self.haystack);
        }

        let bytes = tagged
            .write_accelerated((self.alphabet, self.haystack), builder.usage)
            .ok_or_else(|| {
                let message = "the DFA has too many ways to note where groups lie";
                Error::new(
                    crate::ErrorKind::States,
                    message,
                    "use fewer groups, or lower the counts",
                )
            })?;
        builder.add(Part::Tagged, Table::named("tagged DFA", bytes));
        if !bounds.is_empty() {
            let bounds: Vec<usize> = bounds.iter().map(|&bound| bound as usize).collect();
            builder.add(
                Part::Alternatives,
                Table::named("groups of each alternative", write::pack(&bounds, 4)),
            );
        }
        builder.settings.groups = GroupsEngine::Tagged;
        builder.search.groups = Some(Groups {
            engine: GroupsEngine::Tagged,
            size: tagged.dfa.state_count(),
            alternatives: bounds.len().saturating_sub(1),
        });
        // Rounding up lets patterns share the function that holds the scratch.
        let registers = tagged.registers.next_multiple_of(8);
        builder.search.scratch = registers.max(2 * (self.groups + 1));
        Ok(())
    }

    /// Adds the positions with their tags. Every match has `units` units, if that is known.
    fn add_walk(&self, builder: &mut TableBuilder, units: Option<usize>) -> Result<(), Error> {
        let slots = 2 * (self.groups + 1);
        let nfa =
            NfaTable::parallel(self.followpos, self.alphabet, units, slots, self.options.target)?;
        builder.search.code.tagged = None;
        builder.add_positions(&nfa, self.followpos, self.options);
        builder.settings.groups = GroupsEngine::Walk;
        let size = self.followpos.leaves.len();
        builder.search.groups = Some(Groups { engine: GroupsEngine::Walk, size, alternatives: 0 });
        builder.search.scratch = slots;
        Ok(())
    }
}
