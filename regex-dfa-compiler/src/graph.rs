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
    let low = &mut vec![0; nodes][..];
    let (mut open, mut found) = (Vec::new(), Vec::new());
    // The nodes being visited, each with its place on `open` and the successors that are left.
    let mut path: Vec<(usize, usize, Vec<usize>)> = Vec::new();
    for &root in roots {
        let mut next = if low[root] == 0 { Some(root) } else { None };
        loop {
            if let Some(node) = next {
                open.push(node);
                low[node] = open.len();
                path.push((node, open.len(), edges(node)));
            }
            let Some((node, place, successors)) = path.last_mut() else { break };
            next = None;
            let mut left = successors.as_slice();
            while let [ref rest @ .., to] = *left {
                if low[to] == 0 {
                    next = Some(to);
                    break;
                } else if low[to] < low[*node] {
                    low[*node] = low[to];
                }
                left = rest;
            }
            if next.is_some() {
                successors.truncate(left.len());
                continue;
            }
            if low[*node] == *place {
                let component = open.split_off(*place - 1);
                component.iter().for_each(|&member| low[member] = DONE);
                found.push(component);
            }
            path.pop();
        }
    }
    found
}
