//! The strongly connected components of a directed graph.

/// The strongly connected components that `roots` reach, each after all those that it leads to.
/// `edges` gives the successors of a node. This is Tarjan's algorithm, without recursion.
pub(crate) fn components(
    nodes: usize,
    roots: &[usize],
    edges: &dyn Fn(usize) -> Vec<usize>,
) -> Vec<Vec<usize>> {
    const DONE: usize = usize::MAX;
    // For each node, the lowest place on `open` that it is known to reach, counted from 1. Zero
    // means that it has not been visited.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_component_comes_after_those_that_it_leads_to() {
        let edges: [&[usize]; 5] = [&[1], &[2], &[1, 3], &[], &[0]];
        let found = components(5, &[0], &|node| edges[node].to_vec());
        assert_eq!(found, [vec![3], vec![1, 2], vec![0]]);
    }
}
