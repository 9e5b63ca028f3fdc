//! The plain way to run a coloured net: every arc spelled out, every tree walked in full, whole
//! values and no caching. The engine's shortcuts are tested against it.

use std::collections::{BTreeMap, BTreeSet};

use rpnstep::internals::generated_cpn::{
    ColouredNet, Expr, Fun, Marking, Number, Place, PlaceRef, Shape, Transition, Value,
};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Plain {
    Int(i32),
    /// A list or a tuple.
    Many(Vec<Plain>),
}

use Plain::{Int, Many};

pub type Tokens = BTreeMap<Place, Plain>;

fn ints(values: impl IntoIterator<Item = i32>) -> Plain {
    Many(values.into_iter().map(Int).collect())
}

impl Plain {
    fn int(&self) -> i32 {
        let Int(value) = self else { panic!("{self:?} is no integer") };
        *value
    }

    fn items(&self) -> &[Plain] {
        let Many(items) = self else { panic!("{self:?} is no list") };
        items
    }

    fn at(&self, index: usize) -> &Plain {
        &self.items()[index]
    }

    fn of(value: &Value) -> Self {
        let edges = |edges: &[rpnstep::internals::generated_cpn::Edge]| {
            Many(edges.iter().map(|(a, b)| ints([a.0.into(), b.0.into()])).collect())
        };
        match value {
            Value::Int(value) => Int(*value),
            Value::Atoms(atoms) => ints(atoms.iter().map(|atom| atom.0.into())),
            Value::Edges(list) => edges(list),
            Value::Graphs(graphs) => Many(
                graphs
                    .list()
                    .iter()
                    .map(|g| Many(vec![ints(g.atoms.iter().map(|a| a.0.into())), edges(&g.edges)]))
                    .collect(),
            ),
            Value::Triples(triples) => {
                Many(triples.iter().map(|(k, j, i)| ints([k, j, i])).collect())
            }
        }
    }
}

pub fn tokens(net: &ColouredNet, marking: &Marking) -> Tokens {
    net.places().map(|place| (place, Plain::of(&marking.token(place).unwrap()))).collect()
}

/// The marking after `transition`, if its guard holds.
pub fn fire(net: &ColouredNet, transition: &Transition, tokens: &Tokens) -> Option<Tokens> {
    // Only what an input arc binds can be read.
    let arcs: Vec<_> = transition
        .arc_pairs()
        .map(|(arc, j)| (place(&arc.place, (j, 0)), &arc.output, j))
        .collect();
    let bound: Tokens = arcs.iter().map(|(place, ..)| (*place, tokens[place].clone())).collect();
    assert_eq!(bound.len(), arcs.len(), "a place has two arcs");
    let binding = Binding { net, transition, bound };
    transition.conjuncts().all(|(conjunct, j)| binding.eval(&conjunct.test, (j, 0)) == Int(1)).then(
        || {
            tokens
                .clone()
                .into_iter()
                .chain(arcs.iter().map(|&(place, output, j)| (place, binding.eval(output, (j, 0)))))
                .collect()
        },
    )
}

fn place(place: &PlaceRef, (index, carried): (i32, i32)) -> Place {
    let number = match place.number {
        Number::Fixed(number) => number,
        Number::Index => index,
        Number::Carried => carried,
    };
    Place {
        family: place.family,
        offset: place
            .paired_with
            .map_or(number as u32 - 1, |other| Shape::pair_offset(number, other)),
    }
}

struct Binding<'a> {
    net: &'a ColouredNet,
    transition: &'a Transition,
    bound: Tokens,
}

impl Binding<'_> {
    fn eval(&self, expr: &Expr, scope: (i32, i32)) -> Plain {
        let all =
            |exprs: &[Expr]| exprs.iter().map(|expr| self.eval(expr, scope)).collect::<Vec<_>>();
        let holds = |expr| self.eval(expr, scope) == Int(1);
        match expr {
            Expr::Int(value) => Int(*value),
            Expr::Const(value) => Plain::of(value),
            Expr::Index => Int(scope.0),
            Expr::Carried => Int(scope.1),
            Expr::Token(read) => self.bound[&place(read, scope)].clone(),
            Expr::Local(id) => self.eval(&self.transition.locals[id.0].value, (0, 0)),
            Expr::Lookup(table, at) => {
                Plain::of(&self.net.tables[table.0].values[self.eval(at, scope).int() as usize - 1])
            }
            Expr::Triple(parts) => Many(all(&parts[..])),
            Expr::List(items) => Many(all(items)),
            Expr::Each(indices, item) => {
                Many(indices.iter().map(|j| self.eval(item, (j, scope.1))).collect())
            }
            Expr::Fold(indices, parts) => indices
                .iter()
                .fold(self.eval(&parts[0], scope), |best, j| self.eval(&parts[1], (j, best.int()))),
            Expr::If(parts) => self.eval(&parts[if holds(&parts[0]) { 1 } else { 2 }], scope),
            Expr::Call(Fun::And, parts) => Int(parts.iter().all(holds).into()),
            Expr::Call(Fun::Or, parts) => Int(parts.iter().any(holds).into()),
            Expr::Call(fun, arguments) => call(*fun, &all(arguments)),
        }
    }
}

/// All the atoms (part 0) or all the edges (part 1) of a list of graphs.
fn part(graphs: &Plain, part: usize) -> BTreeSet<Plain> {
    graphs.items().iter().flat_map(|graph| graph.at(part).items()).cloned().collect()
}

fn components(atoms: BTreeSet<Plain>, edges: BTreeSet<Plain>) -> Plain {
    let component = |atom: &Plain| {
        let (mut members, mut inside) = (BTreeSet::from([atom.clone()]), BTreeSet::new());
        for edge in edges.iter().cycle().take(edges.len() * edges.len()) {
            if edge.items().iter().any(|end| members.contains(end)) {
                members.extend(edge.items().iter().cloned());
                inside.insert(edge.clone());
            }
        }
        Many(vec![Many(members.into_iter().collect()), Many(inside.into_iter().collect())])
    };
    Many(atoms.iter().map(component).collect::<BTreeSet<_>>().into_iter().collect())
}

fn call(fun: Fun, arguments: &[Plain]) -> Plain {
    let (first, last) = (&arguments[0], &arguments[arguments.len() - 1]);
    let truth = |value: bool| Int(value.into());
    let found =
        |which| first.items().iter().filter(|item| part(last, which).contains(item)).count();
    let kept = |keep: &dyn Fn(&Plain) -> bool| {
        Many(last.items().iter().filter(|item| keep(item)).cloned().collect())
    };
    let touches =
        |graph: &Plain| graph.at(0).items().iter().any(|atom| first.items().contains(atom));
    let under = |key: &Plain| {
        last.items()
            .iter()
            .filter(|triple| triple.at(1) == key)
            .map(|triple| triple.at(0).int())
            .collect::<Vec<_>>()
    };
    match fun {
        Fun::Not => truth(*first == Int(0)),
        Fun::Equal => truth(first == last),
        Fun::Greater => truth(first.int() > last.int()),
        Fun::Add => Int(first.int() + last.int()),
        Fun::Subtract => Int(first.int() - last.int()),
        Fun::HasAtoms => truth(found(0) == first.items().len()),
        Fun::HasEdges => truth(found(1) == first.items().len()),
        Fun::Meets => truth(found(0) > 0),
        Fun::MeetsEdges => truth(found(1) > 0),
        Fun::Touching => kept(&touches),
        Fun::Without => kept(&|graph| !touches(graph)),
        Fun::Union => Many(
            first
                .items()
                .iter()
                .flat_map(Plain::items)
                .cloned()
                .collect::<BTreeSet<_>>()
                .into_iter()
                .collect(),
        ),
        Fun::Link => components(
            part(last, 0),
            part(last, 1).into_iter().chain(first.items().iter().cloned()).collect(),
        ),
        Fun::Cut => components(
            part(last, 0),
            part(last, 1).into_iter().filter(|edge| !first.items().contains(edge)).collect(),
        ),
        Fun::IsEmpty => truth(last.items().is_empty()),
        Fun::Member => truth(last.items().contains(first)),
        Fun::NthLargest => {
            Int(under(&arguments[1]).into_iter().rev().nth(first.int() as usize - 1).unwrap_or(0))
        }
        Fun::InsertAll => {
            let mut triples = [last.items(), first.items()].concat();
            triples.sort_by_key(|triple| (triple.at(1).int(), triple.at(0).int()));
            Many(triples)
        }
        Fun::DropLargest => Many(
            last.items()
                .chunk_by(|a, b| a.at(1) == b.at(1))
                .flat_map(|group| group[..group.len() - 1].to_vec())
                .collect(),
        ),
        Fun::LowerAbove => {
            let lower =
                |t: &Plain| i32::from(*t.at(1) == arguments[1] && t.at(0).int() > first.int());
            Many(
                last.items()
                    .iter()
                    .map(|t| ints([t.at(0).int() - lower(t), t.at(1).int(), t.at(2).int()]))
                    .collect(),
            )
        }
        Fun::And | Fun::Or => unreachable!("they are lazy"),
    }
}
