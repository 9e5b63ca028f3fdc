//! A molecule on one line, as chemists write it: each base once, branches in brackets, and a number
//! on both ends of a bond that closes a ring.
//!
//! ```text
//! a-b(-c)-d      b is bonded to a, c and d
//! a[1]-b-c[1]    c is bonded back to a
//! ```

use std::cmp::Reverse;

use hashbrown::HashMap;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::visit::Dfs;

use crate::net::{BaseId, Bond, Label};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Base(BaseId),
    /// It joins the next base to the last one that is not in a closed branch.
    Bond(Bond),
    OpenBranch,
    CloseBranch,
    /// It follows the first end of a bond that closes a ring. Rings are numbered from 1.
    OpenRing {
        number: usize,
    },
    /// It follows the other end.
    CloseRing {
        number: usize,
        bond: Bond,
    },
    /// It stands between two molecules.
    Gap,
}

/// `molecules` is one molecule, or several as one label.
pub fn formula(molecules: &Label) -> Vec<Symbol> {
    // Most molecules are one base.
    if let [base] = molecules.bases[..] {
        return vec![Symbol::Base(base)];
    }
    let graph = graph(molecules);
    let mut writer = Writer { graph: &graph, symbols: Vec::new(), rings: HashMap::new() };
    let mut walk = Dfs::empty(&graph);
    for first in graph.node_indices() {
        walk.move_to(first);
        let members: Vec<_> = std::iter::from_fn(|| walk.next(&graph)).collect();
        if !members.is_empty() {
            writer.molecule(&Tree::grow(&graph, start(&graph, &members)));
        }
    }
    writer.symbols
}

/// Its nodes are in the order of their bases.
type Graph = UnGraph<BaseId, ()>;

fn graph(label: &Label) -> Graph {
    let mut graph = Graph::default();
    for &base in &label.bases {
        graph.add_node(base);
    }
    let node = |base| NodeIndex::new(label.bases.partition_point(|&other| other < base));
    for bond in &label.bonds {
        let [a, b] = bond.ends().map(node);
        graph.add_edge(a, b, ());
    }
    graph
}

fn partners(graph: &Graph, node: NodeIndex) -> Vec<NodeIndex> {
    let mut partners: Vec<_> = graph.neighbors(node).collect();
    partners.sort_unstable();
    partners
}

/// An end of the longest chain. With a ring it is the first loose end, or else the first base.
fn start(graph: &Graph, members: &[NodeIndex]) -> NodeIndex {
    let degree = |&node: &NodeIndex| graph.neighbors(node).count();
    let bonds = members.iter().map(degree).sum::<usize>() / 2;
    if bonds >= members.len() {
        let loose_ends = members.iter().copied().filter(|node| degree(node) == 1);
        return loose_ends.min().unwrap_or(members[0]);
    }
    let one_end = Tree::grow(graph, members[0]).deepest();
    let other_end = Tree::grow(graph, one_end).deepest();
    one_end.min(other_end)
}

/// A depth-first tree of one molecule. The root is first, and each twig comes after its parent.
struct Tree(Vec<Twig>);

struct Twig {
    node: NodeIndex,
    /// Its position in the tree. The root has none.
    parent: Option<usize>,
    depth: usize,
}

impl Tree {
    fn grow(graph: &Graph, root: NodeIndex) -> Self {
        let mut twigs = Vec::new();
        let mut is_in_tree = vec![false; graph.node_count()];
        let mut open = vec![Twig { node: root, parent: None, depth: 0 }];
        while let Some(twig) = open.pop() {
            if is_in_tree[twig.node.index()] {
                continue;
            }
            is_in_tree[twig.node.index()] = true;
            for node in partners(graph, twig.node).into_iter().rev() {
                open.push(Twig { node, parent: Some(twigs.len()), depth: twig.depth + 1 });
            }
            twigs.push(twig);
        }
        Self(twigs)
    }

    fn deepest(&self) -> NodeIndex {
        let deepest = self.0.iter().max_by_key(|twig| (twig.depth, Reverse(twig.node)));
        deepest.unwrap_or(&self.0[0]).node
    }

    /// The positions of each twig's children. The longest is last, since it carries the chain on.
    fn children(&self) -> Vec<Vec<usize>> {
        let mut children = vec![Vec::new(); self.0.len()];
        let mut heights = vec![0; self.0.len()];
        for (at, twig) in self.0.iter().enumerate().rev() {
            children[at].sort_by_key(|&child| (heights[child], child));
            if let Some(parent) = twig.parent {
                children[parent].push(at);
                heights[parent] = heights[parent].max(heights[at] + 1);
            }
        }
        children
    }
}

struct Writer<'a> {
    graph: &'a Graph,
    symbols: Vec<Symbol>,
    /// The number of each bond that closes a ring.
    rings: HashMap<Bond, usize>,
}

/// What is left to write. A molecule can be too deep for recursion.
enum Task {
    Twig(usize),
    Symbol(Symbol),
}

impl Writer<'_> {
    fn molecule(&mut self, tree: &Tree) {
        if !self.symbols.is_empty() {
            self.symbols.push(Symbol::Gap);
        }
        let children = tree.children();
        let mut tasks = vec![Task::Twig(0)];
        while let Some(task) = tasks.pop() {
            let at = match task {
                Task::Twig(at) => at,
                Task::Symbol(symbol) => {
                    self.symbols.push(symbol);
                    continue;
                }
            };
            self.twig(tree, at, &children[at]);
            let Some((&last, branches)) = children[at].split_last() else { continue };
            tasks.push(Task::Twig(last));
            for &branch in branches.iter().rev() {
                tasks.push(Task::Symbol(Symbol::CloseBranch));
                tasks.push(Task::Twig(branch));
                tasks.push(Task::Symbol(Symbol::OpenBranch));
            }
        }
    }

    /// Writes the bond to its parent, its base, and a mark for each of its bonds that the tree lacks.
    fn twig(&mut self, Tree(twigs): &Tree, at: usize, children: &[usize]) {
        let Twig { node, parent, .. } = twigs[at];
        let base = self.graph[node];
        if let Some(parent) = parent {
            self.symbols.push(Symbol::Bond(Bond::new(base, self.graph[twigs[parent].node])));
        }
        self.symbols.push(Symbol::Base(base));

        let mut in_tree: Vec<_> =
            children.iter().chain(&parent).map(|&at| twigs[at].node).collect();
        in_tree.sort_unstable();
        for partner in partners(self.graph, node) {
            if in_tree.binary_search(&partner).is_err() {
                self.ring(Bond::new(base, self.graph[partner]));
            }
        }
    }

    fn ring(&mut self, bond: Bond) {
        if let Some(&number) = self.rings.get(&bond) {
            return self.symbols.push(Symbol::CloseRing { number, bond });
        }
        let number = self.rings.len() + 1;
        self.rings.insert(bond, number);
        self.symbols.push(Symbol::OpenRing { number });
    }
}
