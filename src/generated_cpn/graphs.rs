//! Sorted lists of disjoint connected graphs.

use std::collections::BTreeMap;
use std::sync::Arc;

use petgraph::unionfind::UnionFind;
use smallvec::SmallVec;

/// A constant of the enumerated colour set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom(pub u16);

/// Two atoms, the smaller first.
pub type Edge = (Atom, Atom);

/// One element of the list: sorted atoms and sorted edges.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    pub atoms: Vec<Atom>,
    pub edges: Vec<Edge>,
}

/// The list is stored flat, so that membership is a binary search however many graphs there
/// are, and shared, so that moving a token copies nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graphs(Option<Arc<Flat>>);

#[derive(Debug, PartialEq, Eq)]
struct Flat {
    /// Each atom with the smallest atom of its graph, its *root*.
    nodes: SmallVec<[(Atom, Atom); 4]>,
    edges: SmallVec<[Edge; 4]>,
    graphs: usize,
}

impl Graphs {
    pub const EMPTY: Graphs = Graphs(None);

    /// The connected components of a graph. An edge that lacks an end is left out.
    pub fn components(
        atoms: impl Iterator<Item = Atom>,
        edges: impl Iterator<Item = Edge>,
    ) -> Self {
        let mut nodes: SmallVec<[_; 4]> = sorted(atoms.map(|atom| (atom, atom)));
        let position =
            |nodes: &[(Atom, Atom)], atom| nodes.binary_search_by_key(&atom, |n| n.0).ok();
        let mut sets = UnionFind::<usize>::new(nodes.len());
        let edges = sorted(edges.filter(|&(a, b)| {
            let ends = position(&nodes, a).zip(position(&nodes, b));
            ends.map(|(a, b)| sets.union(a, b)).is_some()
        }));
        let mut roots: SmallVec<[_; 8]> = SmallVec::from_elem(None, nodes.len());
        for (at, node) in nodes.iter_mut().enumerate() {
            node.1 = *roots[sets.find_mut(at)].get_or_insert(node.0);
        }
        Self::from_parts(nodes, edges)
    }

    fn from_parts(nodes: SmallVec<[(Atom, Atom); 4]>, edges: SmallVec<[Edge; 4]>) -> Self {
        let graphs = nodes.iter().filter(|(atom, root)| atom == root).count();
        Self((graphs > 0).then(|| Arc::new(Flat { nodes, edges, graphs })))
    }

    fn nodes(&self) -> &[(Atom, Atom)] {
        self.0.as_ref().map_or(&[], |flat| &flat.nodes)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Every atom, ascending, with the smallest atom of its graph.
    pub fn rooted_atoms(&self) -> impl Iterator<Item = (Atom, Atom)> + Clone + '_ {
        self.nodes().iter().copied()
    }

    pub fn atoms(&self) -> impl Iterator<Item = Atom> + Clone + '_ {
        self.rooted_atoms().map(|(atom, _)| atom)
    }

    pub fn edges(&self) -> &[Edge] {
        self.0.as_ref().map_or(&[], |flat| &flat.edges)
    }

    fn root(&self, atom: Atom) -> Option<Atom> {
        let nodes = self.nodes();
        nodes.binary_search_by_key(&atom, |node| node.0).ok().map(|at| nodes[at].1)
    }

    pub fn has_atom(&self, atom: Atom) -> bool {
        self.root(atom).is_some()
    }

    pub fn has_edge(&self, edge: Edge) -> bool {
        self.edges().binary_search(&edge).is_ok()
    }

    /// The list itself.
    pub fn list(&self) -> Vec<Graph> {
        let mut graphs = BTreeMap::<Atom, Graph>::new();
        for (atom, root) in self.rooted_atoms() {
            graphs.entry(root).or_default().atoms.push(atom);
        }
        for &edge in self.edges() {
            graphs.entry(self.root(edge.0).unwrap_or(edge.0)).or_default().edges.push(edge);
        }
        graphs.into_values().collect()
    }

    /// The graphs that have one of `atoms`.
    pub fn touching(&self, atoms: &[Atom]) -> Self {
        self.select(atoms, true)
    }

    /// The graphs that have none of `atoms`.
    pub fn without(&self, atoms: &[Atom]) -> Self {
        self.select(atoms, false)
    }

    fn select(&self, atoms: &[Atom], touching: bool) -> Self {
        let Some(flat) = &self.0 else { return Self::EMPTY };
        if flat.graphs == 1 {
            let kept = atoms.iter().any(|&atom| self.has_atom(atom)) == touching;
            return if kept { self.clone() } else { Self::EMPTY };
        }
        let roots: SmallVec<[_; 8]> = sorted(atoms.iter().filter_map(|&atom| self.root(atom)));
        if roots.is_empty() || roots.len() == flat.graphs {
            return if roots.is_empty() == touching { Self::EMPTY } else { self.clone() };
        }
        let kept = |root: Atom| roots.binary_search(&root).is_ok() == touching;
        Self::from_parts(
            flat.nodes.iter().copied().filter(|node| kept(node.1)).collect(),
            flat.edges.iter().copied().filter(|edge| self.root(edge.0).is_some_and(kept)).collect(),
        )
    }

    /// The graphs of all the lists, each once. `None` if two different graphs share an atom.
    pub fn union(lists: &[Graphs]) -> Option<Self> {
        let Some((first, rest)) = lists.split_first() else { return Some(Self::EMPTY) };
        if rest.iter().all(|other| other == first) {
            return Some(first.clone());
        }
        let nodes: SmallVec<[_; 4]> = sorted(lists.iter().flat_map(Graphs::rooted_atoms));
        let disjoint = nodes.windows(2).all(|pair| pair[0].0 != pair[1].0);
        let edges = sorted(lists.iter().flat_map(Graphs::edges).copied());
        disjoint.then(|| Self::from_parts(nodes, edges))
    }

    /// The graphs that result from adding `edges`.
    pub fn link(&self, edges: &[Edge]) -> Self {
        Self::components(self.atoms(), self.edges().iter().chain(edges).copied())
    }

    /// The graphs that result from removing `edges`, which are sorted.
    pub fn cut(&self, edges: &[Edge]) -> Self {
        let kept = self.edges().iter().filter(|edge| edges.binary_search(edge).is_err());
        Self::components(self.atoms(), kept.copied())
    }
}

fn sorted<A: smallvec::Array<Item: Ord>>(items: impl Iterator<Item = A::Item>) -> SmallVec<A> {
    let mut items: SmallVec<A> = items.collect();
    // The stable sort, because it merges the sorted runs that callers mostly pass.
    items.sort();
    items.dedup();
    items
}
