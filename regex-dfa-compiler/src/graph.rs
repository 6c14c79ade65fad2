//! The cycles of a directed graph.

/// The strongly connected components of a graph, each after all that it leads to. `edges` gives the
/// successors of a node, and only what `roots` reach is looked at. This is Tarjan's algorithm.
pub(crate) fn components(
    nodes: usize,
    roots: &[usize],
    edges: &dyn Fn(usize) -> Vec<usize>,
) -> Vec<Vec<usize>> {
    const DONE: usize = usize::MAX;
    // Each node's lowest known place on `open`, from 1.
    let (mut low, mut open, mut found) = (vec![0; nodes], Vec::new(), Vec::new());
    let mut path: Vec<(usize, usize, Vec<usize>)> = Vec::new();
    for &root in roots {
        let mut next = Some(root).filter(|&root| low[root] == 0);
        loop {
            if let Some(node) = next.take() {
                open.push(node);
                low[node] = open.len();
                path.push((node, open.len(), edges(node)));
            }
            let Some((node, place, successors)) = path.last_mut() else { break };
            match successors.last() {
                Some(&to) if low[to] == 0 => next = Some(to),
                Some(&to) => {
                    low[*node] = low[*node].min(low[to]);
                    successors.pop();
                }
                None => {
                    if low[*node] == *place {
                        let component = open.split_off(*place - 1);
                        component.iter().for_each(|&member| low[member] = DONE);
                        found.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    found
}
