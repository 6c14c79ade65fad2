//! The DFAs of a search. Each is built once, when an engine first asks for it.

use std::cell::OnceCell;

use regex_dfa_format::tables::Part;

use super::allowance::DfaAllowance;
use super::{Anchoring, Engine, Parsed, Search, filter};
use crate::alphabet::look::Guard;
use crate::alphabet::{Alphabet, Symbol};
use crate::dfa::StateId;
use crate::dfa::dtran::{Dtran, Question};
use crate::encode::positions::NfaTable;
use crate::encode::scanner::ScanDfa;
use crate::limits::{Budget, MAX_PARALLEL, TRIAL_STATES};
use crate::positions::followpos::Followpos;
use crate::positions::transform;
use crate::syntax::tree::{Leaf, Position, Rule};
use crate::targets::MemoKind;
use crate::{Error, Options};

/// What a DFA finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// The end of the match that starts at a given place.
    Anchored,
    /// The end of the leftmost match.
    Forward,
    /// The start of the match with a given end.
    Reverse,
}

impl Role {
    /// Where a hosted search keeps the DFA.
    pub(super) fn part(self) -> Part {
        match self {
            Self::Anchored => Part::Anchored,
            Self::Forward => Part::Forward,
            Self::Reverse => Part::Reverse,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Anchored => "anchored DFA",
            Self::Forward => "forward DFA",
            Self::Reverse => "reverse DFA",
        }
    }
}

/// A DFA of every match, and the rules for which each of its labels stands.
type CensusDfa = (ScanDfa, Vec<Vec<Rule>>);

pub(super) struct Automata<'a> {
    pub(super) search: &'a Search,
    pub(super) options: &'a Options,
    /// The size that each DFA may have, if the search is hosted and its options set none.
    pub(super) allowance: Option<DfaAllowance>,
    literal: OnceCell<Option<Vec<u8>>>,
    factored: OnceCell<(Followpos, Vec<Position>)>,
    parallel: OnceCell<Result<NfaTable, Error>>,
    /// The DFA of every match: one that reads to the end, and one that stops when no match is under way.
    census_dfas: [OnceCell<Result<CensusDfa, Error>>; 2],
    dfas: [OnceCell<Result<ScanDfa, Error>>; 3],
}

impl<'a> Automata<'a> {
    pub(super) fn new(search: &'a Search, options: &'a Options) -> Self {
        Self {
            search,
            options,
            allowance: None,
            literal: OnceCell::new(),
            factored: OnceCell::new(),
            parallel: OnceCell::new(),
            census_dfas: Default::default(),
            dfas: Default::default(),
        }
    }

    /// The automata of a hosted search, which by default tries only small DFAs.
    pub(super) fn for_hosted(search: &'a Search, options: &'a Options) -> Self {
        let Search { followpos, parsed, .. } = search;
        let allowance = DfaAllowance::new(parsed.written, followpos, &parsed.alphabet, options);
        Self { allowance, ..Self::new(search, options) }
    }

    /// Whether the search has the default options of a hosted target, which weigh size and build time too.
    pub(super) fn wants_small_tables(&self) -> bool {
        self.allowance.is_some()
    }

    /// The pattern's bytes and then their ignored bits, if it is a short literal.
    pub(super) fn literal(&self) -> Option<&[u8]> {
        let Search { followpos, parsed, .. } = self.search;
        self.literal.get_or_init(|| filter::literal(followpos, &parsed.tree.classes)).as_deref()
    }

    /// The position automaton without groups, for reading forwards.
    pub(super) fn factored(&self) -> &Followpos {
        &self.factored_with_position_map().0
    }

    /// The positions of [`Self::factored`] that stand for those of the pattern that are `marked`.
    pub(super) fn factored_set(&self, marked: &[bool]) -> Vec<bool> {
        let mut set = vec![false; marked.len()];
        for (factored, _) in
            self.factored_with_position_map().1.iter().zip(marked).filter(|found| *found.1)
        {
            set[factored.index()] = true;
        }
        set
    }

    /// The factored automaton, and the position there that stands for each of the pattern's.
    fn factored_with_position_map(&self) -> &(Followpos, Vec<Position>) {
        self.factored.get_or_init(|| {
            transform::factored(&self.search.followpos, &self.search.parsed.alphabet)
        })
    }

    /// [`Self::factored`] as a table for the bit-parallel kernel.
    pub(super) fn parallel(&self) -> Result<&NfaTable, Error> {
        let Parsed { tree, alphabet, .. } = &self.search.parsed;
        let build = || {
            NfaTable::parallel(
                self.factored(),
                alphabet,
                tree.fixed_units(),
                0,
                self.options.target,
            )
        };
        self.parallel.get_or_init(build).as_ref().map_err(Error::clone)
    }

    pub(super) fn census_dfa(&self, may_pause: bool) -> Result<&CensusDfa, Error> {
        let dfa = self.census_dfas[usize::from(may_pause)].get_or_init(|| {
            let budget = &mut self.budget()?;
            let (followpos, alphabet) =
                transform::unanchored(self.factored(), &self.search.parsed.alphabet);
            let question = if may_pause { Question::EveryEndUntilIdle } else { Question::EveryEnd };
            let mut dtran = Dtran::new(&followpos, &alphabet, question, budget)?;
            let (lists, scanner) = (dtran.label_by_sets().to_vec(), ScanDfa::new(&dtran));
            Budget::new(self.options)
                .check_minimal(scanner.dfa.state_count())
                .map(|()| (scanner, lists))
        });
        dfa.as_ref().map_err(Error::clone)
    }

    pub(super) fn dfa(&self, role: Role) -> Result<&ScanDfa, Error> {
        let Search { followpos, parsed: Parsed { alphabet, .. }, .. } = self.search;
        let budget = self.budget()?;
        let build = |(followpos, alphabet): (Followpos, Alphabet), question| {
            self.build(&followpos, &alphabet, question, budget.clone())
        };
        let dfa = self.dfas[role as usize].get_or_init(|| match role {
            Role::Anchored => {
                self.build(self.factored(), alphabet, Question::FirstEnd, budget.clone())
            }
            Role::Forward => {
                // The forward DFA nearly always has more states than the anchored one, so if that fails, this is not begun.
                if self.options.max_states.is_none() {
                    self.dfa(Role::Anchored)?;
                }
                build(transform::unanchored(self.factored(), alphabet), Question::FirstEnd)
            }
            Role::Reverse => build(transform::reversed(followpos, alphabet), Question::EveryEnd),
        });
        dfa.as_ref().map_err(Error::clone)
    }

    pub(super) fn build(
        &self,
        followpos: &Followpos,
        alphabet: &Alphabet,
        question: Question,
        mut budget: Budget,
    ) -> Result<ScanDfa, Error> {
        let scanner = ScanDfa::new(&Dtran::new(followpos, alphabet, question, &mut budget)?);
        budget.check_minimal(scanner.dfa.state_count())?;
        Budget::new(self.options).check_minimal(scanner.dfa.state_count()).map(|()| scanner)
    }

    /// The budget for a DFA. It is small if the position automaton can take its place, but leaves room
    /// for a long list of alternatives, which has about a state for each position.
    fn budget(&self) -> Result<Budget, Error> {
        let positions = self.search.followpos.leaves.len();
        match self.allowance {
            _ if self.options.max_states.is_some() || positions > MAX_PARALLEL => {
                Ok(Budget::new(self.options))
            }
            Some(allowance) => allowance.budget(),
            None => Ok(Budget::trial(TRIAL_STATES.max(positions + positions / 2))),
        }
    }

    /// Whether a match may start with each symbol.
    pub(super) fn first_symbols(&self) -> Vec<bool> {
        let Search { followpos, parsed: Parsed { alphabet, .. }, .. } = self.search;
        let mut is_first = vec![false; alphabet.len()];
        for edge in &followpos.first {
            match followpos.leaves[edge.to.index()] {
                Leaf::Class(class) => alphabet.members[class.index()]
                    .iter()
                    .for_each(|symbol| is_first[symbol.index()] = true),
                Leaf::End(_) => is_first.fill(true),
            }
        }
        is_first
    }

    /// Whether the DFA of `engine` stops early where no match can follow, though some threads still live. A tagged DFA
    /// would read on there, so it must be told where the match ends.
    pub(super) fn has_dead_ends(&self, engine: Engine) -> bool {
        let role = match engine {
            Engine::Anchored | Engine::Retry => Role::Anchored,
            Engine::ForwardReverse => Role::Forward,
            _ => return false,
        };
        self.dfa(role).is_ok_and(|scanner| scanner.has_dead_ends)
    }

    /// The memo that keeps iterating with `engine` linear.
    pub(super) fn memo(&self, engine: Engine) -> Result<MemoKind, Error> {
        let Search { followpos, parsed: Parsed { alphabet, .. }, anchoring, .. } = self.search;
        if *anchoring != Anchoring::None && followpos.empty_match() != Guard::ALWAYS {
            return Ok(MemoKind::None);
        }
        let role = match engine {
            Engine::Anchored => Role::Anchored,
            Engine::ForwardReverse => Role::Forward,
            Engine::Reverse | Engine::Retry | Engine::Backtrack | Engine::Trie => {
                return Ok(MemoKind::None);
            }
            Engine::Parallel | Engine::Simulation => {
                let bits = NfaTable::cyclic_bits(self.factored());
                return Ok(if bits.is_empty() { MemoKind::None } else { MemoKind::Cyclic(bits) });
            }
        };
        let (dfa, is_first) = (self.dfa(role)?.labelled(false).dfa, self.first_symbols());
        let roots = dfa.accepting();
        let stretch = dfa.stretch(&roots, &|symbol| is_first.get(symbol.index()) == Some(&true));
        Ok(stretch
            .restarts
            .map_or(MemoKind::Slack(stretch.slack(alphabet.unit)), |_| MemoKind::None))
    }

    /// If the anchored DFA is tried at each place, the most attempts that can read one byte in vain.
    pub(super) fn overlap(&self) -> Option<usize> {
        let (dfa, is_first) =
            (self.dfa(Role::Anchored).ok()?.labelled(false).dfa, self.first_symbols());
        let roots = dfa.states_where(&|state| state != StateId::DEAD);
        dfa.stretch(&roots, &|symbol: Symbol| is_first.get(symbol.index()) == Some(&true)).restarts
    }
}
