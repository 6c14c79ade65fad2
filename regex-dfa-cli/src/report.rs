//! Runs the construction, and keeps each step. The JSON output is a [`Report`], so its field names must not change.

use std::collections::BTreeMap;

use regex_dfa_compiler::alphabet::look::{ANY_KIND, Guard};
use regex_dfa_compiler::alphabet::{Alphabet, Unit};
use regex_dfa_compiler::dfa::dtran::{Dtran, Question};
use regex_dfa_compiler::dfa::minimize::minimize;
use regex_dfa_compiler::dfa::thompson::Nfa;
use regex_dfa_compiler::dfa::witness::{quoted, shortest};
use regex_dfa_compiler::limits::Budget;
use regex_dfa_compiler::positions::followpos::{Edge, Followpos};
use regex_dfa_compiler::syntax::tree::{Leaf, Node, Repeat, Tree};
use regex_dfa_compiler::{Error, Pattern, Role, syntax};
use serde::Serialize;

use crate::args::{Explain, Format, Picture, Via};
use crate::automaton::{self, Describer, NfaState, State};
use crate::cost::Choices;
use crate::label::{self, Set};
use crate::trace::Trace;

/// The most members that are kept in all the nodes' firstpos and lastpos together, and again in all the ε-closures.
/// Both totals can grow with the square of the pattern's length.
const MAX_MEMBERS: usize = 2_000_000;

#[derive(Serialize)]
pub(crate) struct Report {
    pub(crate) patterns: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) conditions: Vec<Condition>,
    /// The nodes of the syntax tree in post-order, so the root is last.
    pub(crate) tree: Vec<TreeNode>,
    pub(crate) positions: BTreeMap<u32, String>,
    pub(crate) followpos: BTreeMap<u32, Set>,
    /// The DFAs. They are left out for a search, whose pattern may have no DFA of a reasonable size.
    #[serde(flatten)]
    pub(crate) automata: Option<Automata>,
    pub(crate) tables: Choices,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) trace: Option<Trace>,
    #[serde(skip)]
    pub(crate) has_assertions: bool,
}

/// An `and` or a `not`.
#[derive(Serialize)]
pub(crate) struct Condition {
    pub(crate) role: &'static str,
    /// The label of the condition's end marker.
    pub(crate) marker: String,
    pub(crate) pattern: String,
}

#[derive(Serialize)]
pub(crate) struct TreeNode {
    pub(crate) label: String,
    pub(crate) position: Option<u32>,
    pub(crate) children: Vec<usize>,
    pub(crate) nullable: Nullable,
    /// `firstpos` and `lastpos` are `None` in the nodes that come after [`MAX_MEMBERS`] is reached.
    pub(crate) firstpos: Option<Set>,
    pub(crate) lastpos: Option<Set>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(untagged)]
pub(crate) enum Nullable {
    /// Whether the node matches the empty string, wherever it stands.
    Plainly(bool),
    /// The node matches the empty string only where an assertion holds. This is `null` in JSON.
    Sometimes,
}

#[derive(Serialize)]
pub(crate) struct Automata {
    pub(crate) states: StateCounts,
    pub(crate) dtran: Vec<State>,
    #[serde(flatten)]
    pub(crate) thompson: Option<Thompson>,
    pub(crate) minimal: Vec<State>,
    /// The shortest string that matches, between quotes and with escapes.
    pub(crate) shortest: Option<String>,
}

/// How many states each DFA has, the dead one not counted.
#[derive(Serialize)]
pub(crate) struct StateCounts {
    direct: usize,
    subset: Option<usize>,
    minimal: usize,
}

/// The other route to a DFA: Thompson's NFA, and its subset construction.
#[derive(Serialize)]
pub(crate) struct Thompson {
    pub(crate) nfa: Vec<NfaState>,
    pub(crate) subsets: Vec<State>,
}

impl Report {
    pub(crate) fn new(args: &Explain) -> Result<Self, Error> {
        let (tables, patterns) = (Choices::new(args)?, args.patterns()?);
        Self::construct(args, &patterns, tables)
            .map_err(|error| syntax::blame_states(&patterns, error))
    }

    fn construct(args: &Explain, patterns: &[Pattern], tables: Choices) -> Result<Self, Error> {
        let parse = if args.search { syntax::parse_search } else { syntax::parse };
        let mut tree = parse(patterns, args.haystack())?;
        let alphabet = Alphabet::new(&mut tree, false, &mut Budget::new(&args.options()))?;
        let classes: Vec<String> = tree.classes.iter().map(label::class).collect();
        let (rules, conditions) = patterns.split_at(patterns.len() - tree.conditions.len());
        let conditions = Vec::from_iter((1..).zip(conditions).map(|(number, pattern)| Condition {
            role: if pattern.role() == Role::And { "and" } else { "not" },
            marker: format!("#{number}"),
            pattern: pattern.written().to_owned(),
        }));
        let positions: BTreeMap<u32, String> = (1..)
            .zip(tree.leaves.iter().map(|leaf| match leaf {
                Leaf::Class(class) => classes[class.index()].clone(),
                Leaf::End(rule) if rule.index() >= rules.len() => {
                    conditions[rule.index() - rules.len()].marker.clone()
                }
                Leaf::End(_) if rules.len() == 1 => "#".to_owned(),
                Leaf::End(rule) => format!("#{}", rule.0 + 1),
            }))
            .collect();
        let (followpos, nodes) = annotate(&tree, &positions)?;

        let input = args.trace.as_ref().map(|input| input.as_encoded_bytes());
        let (automata, trace) = if args.search {
            (None, input.map(|input| Trace::search(input, args)).transpose()?)
        } else {
            let (automata, trace) = Automata::new(args, &tree, &alphabet, &followpos, input)?;
            (Some(automata), trace)
        };
        Ok(Self {
            patterns: rules.iter().map(|pattern| pattern.written().to_owned()).collect(),
            conditions,
            tree: nodes,
            positions,
            followpos: (1..).zip(followpos.follow.iter().map(set)).collect(),
            automata,
            tables,
            trace,
            has_assertions: !tree.looks().is_empty(),
        })
    }
}

/// The textbook's view of a set: no order, and each position once.
fn set<'a>(edges: impl IntoIterator<Item = &'a Edge>) -> Set {
    let mut guards = BTreeMap::new();
    for edge in edges {
        let guard = guards.entry(edge.to.0 + 1).or_insert(Guard::NEVER);
        *guard = *guard | edge.guard;
    }
    guards.into_iter().map(|(position, guard)| (position, guard != Guard::ALWAYS)).collect()
}

/// Computes followpos, and describes each node with its nullable, firstpos and lastpos.
///
/// Groups are left out, as in the textbook.
fn annotate(
    tree: &Tree,
    positions: &BTreeMap<u32, String>,
) -> Result<(Followpos, Vec<TreeNode>), Error> {
    let (mut nodes, mut shown_as, mut members) = (Vec::new(), Vec::<usize>::new(), 0);
    let followpos = Followpos::observed(tree, &|_| None, &mut |id, facts| {
        let (node, mut position, mut children) = (tree.nodes[id.index()], None, Vec::new());
        let label = match node {
            Node::Group(child, _) => return shown_as.push(shown_as[child.index()]),
            Node::Empty => "ε".to_owned(),
            Node::Look(look) => label::look(look).to_owned(),
            Node::Leaf(at) => positions[position.insert(at.0 + 1)].clone(),
            Node::Cat(..) => "cat".to_owned(),
            Node::Or(..) => "or".to_owned(),
            Node::Repeat { kind, greedy, .. } => {
                let name = match kind {
                    Repeat::Star => "star",
                    Repeat::Plus => "plus",
                    Repeat::Optional => "optional",
                };
                format!("{}{name}", if greedy { "" } else { "lazy " })
            }
        };
        node.map_children(|child| {
            children.push(shown_as[child.index()]);
            child
        });
        let nullable = match facts.nullable {
            Guard::ALWAYS => Nullable::Plainly(true),
            Guard::NEVER => Nullable::Plainly(false),
            _ => Nullable::Sometimes,
        };
        members += facts.firstpos.len() + facts.lastpos.len();
        let (firstpos, lastpos) = (members <= MAX_MEMBERS)
            .then(|| (set(facts.firstpos.members()), set(&facts.lastpos)))
            .unzip();
        shown_as.push(nodes.len());
        nodes.push(TreeNode { label, position, children, nullable, firstpos, lastpos });
    })?;
    Ok((followpos, nodes))
}

impl Automata {
    fn new(
        args: &Explain,
        tree: &Tree,
        alphabet: &Alphabet,
        followpos: &Followpos,
        input: Option<&[u8]>,
    ) -> Result<(Self, Option<Trace>), Error> {
        let (budget, mut describer) = (|| Budget::new(&args.options()), Describer::new(alphabet));
        let dtran = Dtran::new(followpos, alphabet, Question::Whole, &mut budget())?;
        let (mut minimal, mut subset, mut thompson) = (minimize(&dtran.dfa), None, None);
        if args.via == Via::Thompson || args.graph == Some(Picture::Nfa) {
            let nfa = Nfa::new(tree);
            let subsets = nfa.subsets(alphabet, &mut budget())?;
            (minimal, subset) = (minimize(&subsets.dfa), Some(subsets.dfa.state_count()));
            thompson = Some(Thompson {
                nfa: automaton::nfa_states(&nfa, tree, MAX_MEMBERS),
                subsets: describer
                    .of_sets(&subsets.dfa, |state| automaton::subset(&subsets.sets[state.index()])),
            });
        } else if args.format() == Format::Json && !args.has_conditions() {
            subset = Nfa::new(tree)
                .subsets(alphabet, &mut budget())
                .ok()
                .map(|subsets| subsets.dfa.state_count());
        }

        let dfa = &minimal.dfa;
        // Where the symbol of a byte depends on its neighbours, the shortest path may spell no real input.
        let example = (alphabet.unit != Unit::ByteInContext)
            .then(|| shortest(dfa, alphabet, &[dfa.start], |state| dfa.accepts(state)));
        let positions = |state| {
            dtran.positions(state).map(|(at, ahead)| (at.0 + 1, ahead != ANY_KIND)).collect()
        };
        let automata = Self {
            states: StateCounts {
                direct: dtran.dfa.state_count(),
                subset,
                minimal: dfa.state_count(),
            },
            dtran: describer.of_sets(&dtran.dfa, positions),
            thompson,
            minimal: describer.of_minimal(&minimal),
            shortest: example.flatten().map(|found| quoted(&found.0)),
        };
        let trace = input.map(|input| Trace::walk(input, dfa, &automata.minimal, alphabet));
        Ok((automata, trace))
    }
}
