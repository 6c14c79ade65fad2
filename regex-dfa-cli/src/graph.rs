//! Pictures, for Graphviz and for Mermaid.

use std::collections::HashMap;
use std::io::{self, Write};

use crate::args::{Explain, Picture};
use crate::automaton::{NfaState, State, Transition};
use crate::report::{Nullable, Report};

/// Layout programs take minutes over more nodes than this, and nobody can read the result.
const MAX_NODES: usize = 500;
/// The most edges that Mermaid draws, unless its `maxEdges` is raised.
const MAX_MERMAID_EDGES: usize = 500;
/// The most members of a set that a node shows.
const MAX_MEMBERS: usize = 12;

/// A picture, in the terms that both output formats share.
pub(crate) struct Graph {
    is_tree: bool,
    nodes: Vec<Node>,
    /// The nodes that an arrow from nowhere points at.
    starts: Vec<usize>,
    /// The source, the label and the target of each edge.
    edges: Vec<(usize, String, usize)>,
}

#[derive(Default)]
struct Node {
    lines: Vec<String>,
    accepts: bool,
    is_shaded: bool,
}

impl Graph {
    pub(crate) fn new(report: &Report, args: &Explain) -> Result<Self, String> {
        let automata = report.automata.as_ref().ok_or("a search has no picture")?;
        let has_rules = report.patterns.len() > 1;
        let graph = match (args.graph.unwrap_or(Picture::Minimal), &automata.thompson) {
            (Picture::Tree, _) => Self::tree(report),
            (Picture::Followpos, _) => Self::followpos(report),
            (Picture::Nfa, Some(thompson)) => Self::nfa(&thompson.nfa, has_rules),
            (Picture::Dfa, Some(thompson)) => Self::dfa(&thompson.subsets, has_rules),
            (Picture::Dfa | Picture::Nfa, None) => Self::dfa(&automata.dtran, has_rules),
            (Picture::Minimal, _) => Self::dfa(&automata.minimal, has_rules),
        };
        match graph.nodes.len() {
            len if len > MAX_NODES && !args.full => Err(format!(
                "the picture would have {len} nodes, more than {MAX_NODES}\nhelp: lower the counts in the pattern, or add --full"
            )),
            _ => Ok(graph),
        }
    }

    /// What the user should know if Mermaid would refuse the picture.
    pub(crate) fn mermaid_warning(&self) -> Option<String> {
        let edges = self.edges.len() + self.starts.len();
        (edges > MAX_MERMAID_EDGES).then(|| format!(
            "the picture has {edges} edges, and by default Mermaid draws none with more than {MAX_MERMAID_EDGES}\nhelp: use --format dot, or raise Mermaid's `maxEdges`"
        ))
    }

    fn tree(report: &Report) -> Self {
        let nodes = report.tree.iter().map(|node| {
            let position =
                node.position.map_or_else(String::new, |position| format!(" ({position})"));
            let nullable = match node.nullable {
                Nullable::Plainly(true) => ", nullable",
                Nullable::Plainly(false) => "",
                Nullable::Sometimes => ", nullable?",
            };
            let sets = node
                .firstpos
                .iter()
                .zip(&node.lastpos)
                .map(|(first, last)| format!("{first:.MAX_MEMBERS$}  {last:.MAX_MEMBERS$}"));
            let lines =
                [format!("{}{position}{nullable}", node.label)].into_iter().chain(sets).collect();
            Node { lines, is_shaded: node.position.is_some(), accepts: false }
        });
        let edges = report.tree.iter().enumerate().flat_map(|(from, node)| {
            node.children.iter().map(move |&to| (from, String::new(), to))
        });
        Self { is_tree: true, nodes: nodes.collect(), starts: Vec::new(), edges: edges.collect() }
    }

    fn followpos(report: &Report) -> Self {
        let nodes = report.positions.iter().map(|(position, label)| Node {
            lines: vec![position.to_string(), label.clone()],
            accepts: label.starts_with('#'),
            is_shaded: false,
        });
        let edges = report.followpos.values().enumerate().flat_map(|(from, set)| {
            set.0.iter().map(move |to| {
                (from, if to.is_guarded { "?" } else { "" }.to_owned(), to.number as usize - 1)
            })
        });
        let first = report.tree.last().and_then(|root| root.firstpos.as_ref());
        let starts =
            first.iter().flat_map(|set| &set.0).map(|member| member.number as usize - 1).collect();
        Self { is_tree: false, nodes: nodes.collect(), starts, edges: edges.collect() }
    }

    fn nfa(states: &[NfaState], has_rules: bool) -> Self {
        let states = states.iter().enumerate().map(|(number, state)| {
            let node = Node {
                is_shaded: state.important,
                ..Node::state(vec![number.to_string()], state.accepts, has_rules)
            };
            (number.to_string(), node, &state.moves[..])
        });
        Self::automaton(states.collect())
    }

    fn dfa(states: &[State], has_rules: bool) -> Self {
        let states = states.iter().map(|state| {
            let lines = match (&state.set, &state.merges[..]) {
                (Some(set), _) => vec![state.name.clone(), format!("{set:.MAX_MEMBERS$}")],
                (None, merges) if merges.len() <= MAX_MEMBERS => vec![merges.join(", ")],
                (None, merges) => vec![format!("{} and {} more", state.name, merges.len() - 1)],
            };
            (state.name.clone(), Node::state(lines, state.accepts, has_rules), &state.moves[..])
        });
        Self::automaton(states.collect())
    }

    /// The picture of an automaton that starts in its first state, from the name, the node and the transitions of each.
    fn automaton(states: Vec<(String, Node, &[Transition])>) -> Self {
        let numbers: HashMap<&str, usize> =
            states.iter().map(|state| &state.0[..]).zip(0..).collect();
        let mut edges = Vec::new();
        for (from, (_, _, moves)) in states.iter().enumerate() {
            edges.extend(
                moves.iter().map(|Transition { on, to }| (from, on.clone(), numbers[&to[..]])),
            );
        }
        let mut nodes: Vec<Node> = states.into_iter().map(|state| state.1).collect();
        if nodes.is_empty() {
            nodes.push(Node { lines: vec!["dead".to_owned()], ..Node::default() });
        }
        Self { is_tree: false, nodes, starts: vec![0], edges }
    }

    pub(crate) fn write_dot(&self, out: &mut impl Write) -> io::Result<()> {
        let escaped =
            |text: &String| text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
        let style = if self.is_tree {
            "ordering=out; node [shape=box]; edge [arrowhead=none]"
        } else {
            "rankdir=LR"
        };
        writeln!(
            out,
            "digraph {{\n  node [fontname=monospace]; edge [fontname=monospace]; {style}"
        )?;
        for (id, node) in self.nodes.iter().enumerate() {
            let label = Vec::from_iter(node.lines.iter().map(escaped)).join(r"\n");
            let ring = if node.accepts { ", peripheries=2" } else { "" };
            let shade = if node.is_shaded { ", style=filled, fillcolor=gray90" } else { "" };
            writeln!(out, "  n{id} [label=\"{label}\"{ring}{shade}]")?;
        }
        for start in &self.starts {
            writeln!(out, "  start{start} [shape=point]; start{start} -> n{start}")?;
        }
        for (from, label, to) in &self.edges {
            writeln!(out, "  n{from} -> n{to} [label=\"{}\"]", escaped(label))?;
        }
        writeln!(out, "}}")
    }

    pub(crate) fn write_mermaid(&self, out: &mut impl Write) -> io::Result<()> {
        // Mermaid reads labels as HTML and as Markdown, so all that either knows becomes an entity.
        let escaped =
            |text: &String| {
                let is_plain = |c: char| !c.is_ascii_punctuation() || c == ',';
                String::from_iter(text.chars().map(|c| {
                    if is_plain(c) { c.to_string() } else { format!("#{};", u32::from(c)) }
                }))
            };
        writeln!(out, "flowchart {}", if self.is_tree { "TD" } else { "LR" })?;
        for (id, node) in self.nodes.iter().enumerate() {
            let (open, close) = match (self.is_tree, node.accepts) {
                (true, _) => ("[", "]"),
                (_, true) => ("(((", ")))"),
                (_, false) => ("((", "))"),
            };
            let label = Vec::from_iter(node.lines.iter().map(escaped)).join("<br>");
            writeln!(
                out,
                "  n{id}{open}\"{label}\"{close}{}",
                if node.is_shaded { ":::shaded" } else { "" }
            )?;
        }
        for start in &self.starts {
            writeln!(out, "  start{start}[\"start\"] --> n{start}")?;
        }
        for (from, label, to) in &self.edges {
            let label =
                if label.is_empty() { String::new() } else { format!("|\"{}\"|", escaped(label)) };
            writeln!(out, "  n{from} {}{label} n{to}", if self.is_tree { "---" } else { "-->" })?;
        }
        writeln!(out, "  classDef shaded fill:#e5e5e5,color:#000")
    }
}

impl Node {
    fn state(mut lines: Vec<String>, accepts: Option<u32>, has_rules: bool) -> Self {
        lines.extend(accepts.filter(|_| has_rules).map(|rule| format!("#{rule}")));
        Self { lines, accepts: accepts.is_some(), is_shaded: false }
    }
}
