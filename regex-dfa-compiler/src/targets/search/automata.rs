//! The DFAs of a search. Each is built once, when an engine first asks for it.

use std::cell::OnceCell;

use super::{Anchoring, Engine, Memo, Search};
use crate::alphabet::look::Guard;
use crate::alphabet::{Alphabet, Symbol};
use crate::dfa::StateId;
use crate::dfa::dtran::{Dtran, Question};
use crate::encode::scanner::Scanner;
use crate::limits::{Budget, MAX_SIMULATED, TRIAL_STATES};
use crate::positions::followpos::Followpos;
use crate::positions::transform;
use crate::syntax::tree::Leaf;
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
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Anchored => "anchored DFA",
            Self::Forward => "forward DFA",
            Self::Reverse => "reverse DFA",
        }
    }
}

pub(super) struct Automata<'a> {
    pub(super) search: &'a Search,
    pub(super) options: &'a Options,
    factored: OnceCell<Followpos>,
    dfas: [OnceCell<Result<Scanner, Error>>; 3],
}

impl<'a> Automata<'a> {
    pub(super) fn new(search: &'a Search, options: &'a Options) -> Self {
        Self { search, options, factored: OnceCell::new(), dfas: Default::default() }
    }

    /// The position automaton without groups, for reading forwards.
    pub(super) fn factored(&self) -> &Followpos {
        self.factored
            .get_or_init(|| transform::factored(&self.search.followpos, &self.search.alphabet))
    }

    pub(super) fn dfa(&self, role: Role) -> Result<&Scanner, Error> {
        let Search { followpos, alphabet, .. } = self.search;
        let build = |(followpos, alphabet): (Followpos, Alphabet), question| {
            self.build(&followpos, &alphabet, question, self.budget())
        };
        let dfa = self.dfas[role as usize].get_or_init(|| match role {
            Role::Anchored => {
                self.build(self.factored(), alphabet, Question::FirstEnd, self.budget())
            }
            Role::Forward => {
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
    ) -> Result<Scanner, Error> {
        let scanner = Scanner::new(&Dtran::new(followpos, alphabet, question, &mut budget)?);
        budget.check_minimal(scanner.dfa.state_count())?;
        Budget::new(self.options).check_minimal(scanner.dfa.state_count()).map(|()| scanner)
    }

    /// The budget for a DFA. It is small if a simulation can take its place, but leaves room for a
    /// list of words, which has about a state for each position.
    fn budget(&self) -> Budget {
        let positions = self.search.followpos.leaves.len();
        match self.options.max_states {
            None if positions <= MAX_SIMULATED => Budget::trial(TRIAL_STATES.max(4 * positions)),
            _ => Budget::new(self.options),
        }
    }

    /// Whether a match may start with each symbol.
    pub(super) fn first_symbols(&self) -> Vec<bool> {
        let Search { followpos, alphabet, .. } = self.search;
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

    /// Whether a DFA of `engine` stops where the positions themselves would run on.
    pub(super) fn has_dead_ends(&self, engine: Engine) -> bool {
        let role = match engine {
            Engine::Anchored | Engine::Retry => Role::Anchored,
            Engine::ForwardReverse => Role::Forward,
            Engine::Reverse | Engine::Backtrack | Engine::Simulation => return false,
        };
        self.dfa(role).is_ok_and(|scanner| scanner.has_dead_ends)
    }

    /// The memo that keeps iterating with `engine` linear.
    pub(super) fn memo(&self, engine: Engine) -> Result<Memo, Error> {
        let Search { followpos, alphabet, anchoring, .. } = self.search;
        if *anchoring != Anchoring::None && followpos.empty_match() != Guard::ALWAYS {
            return Ok(Memo::None);
        }
        let role = match engine {
            Engine::Anchored => Role::Anchored,
            Engine::ForwardReverse => Role::Forward,
            Engine::Reverse | Engine::Retry | Engine::Backtrack => return Ok(Memo::None),
            Engine::Simulation => {
                let byte =
                    |eight: &[bool]| eight.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit));
                let mut bits = Vec::from_iter(self.factored().cyclic().chunks(8).map(byte));
                bits.truncate(bits.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1));
                return Ok(if bits.is_empty() { Memo::None } else { Memo::Cyclic(bits) });
            }
        };
        let (dfa, is_first) = (self.dfa(role)?.labelled(false).dfa, self.first_symbols());
        let roots = Vec::from_iter(dfa.states().filter(|&state| dfa.accepts(state)));
        let stretch = dfa.stretch(&roots, &|symbol| is_first.get(symbol.index()) == Some(&true));
        Ok(stretch.restarts.map_or(Memo::Slack(stretch.slack(alphabet.unit)), |_| Memo::None))
    }

    /// If the anchored DFA is tried at each place, the most attempts that can read one byte in vain.
    pub(super) fn overlap(&self) -> Option<usize> {
        let (dfa, is_first) =
            (self.dfa(Role::Anchored).ok()?.labelled(false).dfa, self.first_symbols());
        let roots = Vec::from_iter(dfa.states().filter(|&state| state != StateId::DEAD));
        dfa.stretch(&roots, &|symbol: Symbol| is_first.get(symbol.index()) == Some(&true)).restarts
    }
}
