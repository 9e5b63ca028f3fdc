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
pub struct Graphs {
    /// The empty list is `None`, and needs no allocation.
    flat: Option<Arc<Flat>>,
}

/// Both lists are sorted and free of repeats.
#[derive(Debug, PartialEq, Eq)]
struct Flat {
    nodes: SmallVec<[Node; 4]>,
    edges: SmallVec<[Edge; 4]>,
    graph_count: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Node {
    atom: Atom,
    /// The smallest atom of its graph.
    root: Atom,
}

/// Which graphs to keep: those that have one of some atoms, or the others.
#[derive(Clone, Copy)]
enum Keep {
    Touching,
    Others,
}

impl Keep {
    fn keeps(self, touches: bool) -> bool {
        match self {
            Keep::Touching => touches,
            Keep::Others => !touches,
        }
    }
}

impl Graphs {
    pub const EMPTY: Graphs = Graphs { flat: None };

    /// The connected components of a graph. An edge that lacks an end is left out.
    pub fn components(
        atoms: impl Iterator<Item = Atom>,
        edges: impl Iterator<Item = Edge>,
    ) -> Self {
        let mut nodes: SmallVec<[_; 4]> = sorted(atoms.map(|atom| Node { atom, root: atom }));
        let mut sets = UnionFind::<usize>::new(nodes.len());
        let mut kept = SmallVec::new();
        for (a, b) in edges {
            if let Some(first) = position(&nodes, a)
                && let Some(second) = position(&nodes, b)
            {
                sets.union(first, second);
                kept.push((a, b));
            }
        }
        sort_and_dedup(&mut kept);
        // The nodes ascend, so the first one met of each set is its root.
        let mut roots: SmallVec<[_; 8]> = SmallVec::from_elem(None, nodes.len());
        for (at, node) in nodes.iter_mut().enumerate() {
            node.root = *roots[sets.find_mut(at)].get_or_insert(node.atom);
        }
        Self::from_parts(nodes, kept)
    }

    fn from_parts(nodes: SmallVec<[Node; 4]>, edges: SmallVec<[Edge; 4]>) -> Self {
        let graph_count = nodes.iter().filter(|node| node.atom == node.root).count();
        if graph_count == 0 {
            return Self::EMPTY;
        }
        Self { flat: Some(Arc::new(Flat { nodes, edges, graph_count })) }
    }

    fn nodes(&self) -> &[Node] {
        self.flat.as_ref().map_or(&[], |flat| &flat.nodes)
    }

    pub fn is_empty(&self) -> bool {
        self.flat.is_none()
    }

    /// Every atom, ascending.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> + Clone + '_ {
        self.nodes().iter().map(|node| node.atom)
    }

    pub fn edges(&self) -> &[Edge] {
        self.flat.as_ref().map_or(&[], |flat| &flat.edges)
    }

    fn root(&self, atom: Atom) -> Option<Atom> {
        let nodes = self.nodes();
        position(nodes, atom).map(|at| nodes[at].root)
    }

    pub fn has_atom(&self, atom: Atom) -> bool {
        self.root(atom).is_some()
    }

    pub fn has_edge(&self, edge: Edge) -> bool {
        self.edges().binary_search(&edge).is_ok()
    }

    /// The graphs one by one, in the order of their smallest atoms.
    pub fn list(&self) -> Vec<Graph> {
        let mut graphs = BTreeMap::<Atom, Graph>::new();
        for &Node { atom, root } in self.nodes() {
            graphs.entry(root).or_default().atoms.push(atom);
        }
        for &(a, b) in self.edges() {
            let root = self.root(a).unwrap_or(a);
            graphs.entry(root).or_default().edges.push((a, b));
        }
        graphs.into_values().collect()
    }

    /// The graphs that have one of `atoms`.
    pub fn touching(&self, atoms: &[Atom]) -> Self {
        self.select(atoms, Keep::Touching)
    }

    /// The graphs that have none of `atoms`.
    pub fn without(&self, atoms: &[Atom]) -> Self {
        self.select(atoms, Keep::Others)
    }

    /// Where all the graphs or none of them are kept, no new list is made.
    fn select(&self, atoms: &[Atom], keep: Keep) -> Self {
        let Some(flat) = &self.flat else { return Self::EMPTY };
        let all_or_none = |touches| if keep.keeps(touches) { self.clone() } else { Self::EMPTY };
        if flat.graph_count == 1 {
            return all_or_none(atoms.iter().any(|&atom| self.has_atom(atom)));
        }
        let touched: SmallVec<[_; 8]> = sorted(atoms.iter().filter_map(|&atom| self.root(atom)));
        if touched.is_empty() || touched.len() == flat.graph_count {
            return all_or_none(!touched.is_empty());
        }
        let is_kept = |root: Atom| keep.keeps(touched.binary_search(&root).is_ok());
        let nodes = flat.nodes.iter().copied().filter(|node| is_kept(node.root));
        let edges = flat.edges.iter().copied().filter(|&(a, _)| self.root(a).is_some_and(is_kept));
        Self::from_parts(nodes.collect(), edges.collect())
    }

    /// The graphs of all the lists, each once. `None` if two different graphs share an atom.
    pub fn union(lists: &[Graphs]) -> Option<Self> {
        let Some((first, rest)) = lists.split_first() else { return Some(Self::EMPTY) };
        if rest.iter().all(|other| other == first) {
            return Some(first.clone());
        }
        let nodes: SmallVec<[_; 4]> = sorted(lists.iter().flat_map(Graphs::nodes).copied());
        let has_two_roots = |[a, b]: &[Node; 2]| a.atom == b.atom;
        if nodes.array_windows().any(has_two_roots) {
            return None;
        }
        let edges = sorted(lists.iter().flat_map(Graphs::edges).copied());
        Some(Self::from_parts(nodes, edges))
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

fn position(nodes: &[Node], atom: Atom) -> Option<usize> {
    nodes.binary_search_by_key(&atom, |node| node.atom).ok()
}

fn sorted<A: smallvec::Array<Item: Ord>>(items: impl Iterator<Item = A::Item>) -> SmallVec<A> {
    let mut items: SmallVec<A> = items.collect();
    sort_and_dedup(&mut items);
    items
}

fn sort_and_dedup<A: smallvec::Array<Item: Ord>>(items: &mut SmallVec<A>) {
    // This is the stable sort because it merges the sorted runs that callers mostly pass.
    items.sort();
    items.dedup();
}
