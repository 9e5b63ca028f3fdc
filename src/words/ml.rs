//! Expression trees as CPN ML, for the inspector and for the export alike.

use super::explain::{counter_name, history_name};
use super::{Notation, join};
use crate::generated_cpn::{
    Atom, Binding, ColouredNet, Expr, Fun, Graph, Indices, Local, Marking, Number, Place, PlaceRef,
    Shape, Transition, Value,
};
use crate::net::HistoryId;
use crate::translate::{Role, identifier};

/// How names are spelled.
#[derive(Clone, Copy)]
pub enum Spelling<'a> {
    /// As the rest of the screen has them.
    Screen(Notation<'a>),
    /// Prefixed and in ASCII, so that none is reserved, captured or merged with another.
    Export,
}

pub struct Printer<'a> {
    net: &'a ColouredNet,
    spelling: Spelling<'a>,
    /// Places are picked by constants, so any marking serves to resolve them.
    marking: &'a Marking,
}

/// Where an expression stands: in a transition, at one index of its family.
#[derive(Clone, Copy)]
struct Site<'a> {
    transition: &'a Transition,
    /// `None` inside a fold, where the index is the variable `j`.
    index: Option<i32>,
}

/// ML's precedences, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    If,
    Or,
    And,
    Compare,
    Sum,
    Apply,
    Atom,
}

/// An expression as text, and how tightly its outermost operator binds.
struct Printed {
    text: String,
    level: Level,
}

impl Printed {
    fn atom(text: String) -> Self {
        Self { text, level: Level::Atom }
    }

    fn application(text: String) -> Self {
        Self { text, level: Level::Apply }
    }
}

fn list(items: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    format!("[{}]", join(items, ", "))
}

fn int(value: i32) -> String {
    value.to_string().replace('-', "~")
}

impl<'a> Printer<'a> {
    pub fn new(net: &'a ColouredNet, marking: &'a Marking, spelling: Spelling<'a>) -> Self {
        Self { net, spelling, marking }
    }

    fn spelled(&self, prefix: &str, name: &str) -> String {
        match self.spelling {
            Spelling::Screen(_) => name.to_owned(),
            Spelling::Export => format!("{prefix}_{}", identifier(name)),
        }
    }

    pub fn atom(&self, atom: Atom) -> String {
        let name = &self.net.atoms[usize::from(atom.0)];
        match self.spelling {
            Spelling::Screen(notation) => notation.set_apart(name).into_owned(),
            Spelling::Export => self.spelled("b", name),
        }
    }

    pub fn place(&self, place: Place) -> String {
        let family = self.net.family(place.family);
        match &family.shape {
            Shape::Named(names) => self.spelled(family.name, &names[place.offset as usize]),
            Shape::Numbered(_) => history_name(HistoryId::new(place.offset as usize)),
            Shape::Pairs(_) => match (self.spelling, Role::from(place)) {
                (Spelling::Screen(_), Role::Counter(i, j)) => counter_name(i, j),
                _ => {
                    let (i, j) = Shape::pair_at(place.offset);
                    format!("{}_{i}_{j}", family.name)
                }
            },
        }
    }

    /// The variable on the arc from `place`.
    pub fn variable(&self, place: Place) -> String {
        self.local(&self.place(place))
    }

    pub fn local(&self, name: &str) -> String {
        if matches!(self.spelling, Spelling::Export) {
            format!("v_{name}")
        } else {
            name.to_owned()
        }
    }

    pub fn value(&self, value: &Value) -> String {
        let edge = |&(a, b): &(Atom, Atom)| format!("({},{})", self.atom(a), self.atom(b));
        let atoms =
            |atoms: &[Atom]| format!("[{}]", join(atoms.iter().map(|&atom| self.atom(atom)), ","));
        let graph = |graph: &Graph| {
            format!("({},[{}])", atoms(&graph.atoms), join(graph.edges.iter().map(edge), ","))
        };
        match value {
            Value::Int(value) => int(*value),
            Value::Atoms(list) => atoms(list),
            Value::Edges(edges) => list(edges.iter().map(edge)),
            Value::Graphs(graphs) => list(graphs.list().iter().map(graph)),
            Value::Triples(triples) => {
                list(triples.iter().map(|(k, j, i)| format!("({},{j},{i})", int(k))))
            }
        }
    }

    /// An expression of `transition`, where the index of its family is `index`.
    pub fn expr(&self, transition: &Transition, expr: &Expr, index: i32) -> String {
        self.at(Level::If, expr, Site { transition, index: Some(index) })
    }

    /// The same as an operand of `andalso`.
    pub fn conjunct(&self, transition: &Transition, test: &Expr, index: i32) -> String {
        self.at(Level::And, test, Site { transition, index: Some(index) })
    }

    /// `name = value`.
    pub fn definition(&self, transition: &Transition, local: &Local) -> String {
        let value = self.at(Level::Sum, &local.value, Site { transition, index: Some(0) });
        format!("{} = {value}", self.local(&local.name))
    }

    /// `expr`, in brackets if it binds more loosely than `level`.
    fn at(&self, level: Level, expr: &Expr, site: Site) -> String {
        let printed = self.print(expr, site);
        if printed.level < level { format!("({})", printed.text) } else { printed.text }
    }

    fn all(&self, exprs: &[Expr], site: Site) -> String {
        join(exprs.iter().map(|expr| self.at(Level::If, expr, site)), ", ")
    }

    fn print(&self, expr: &Expr, site: Site) -> Printed {
        match expr {
            Expr::Int(value) => Printed::atom(int(*value)),
            Expr::Const(value) => Printed::atom(self.value(value)),
            Expr::Index => Printed::atom(site.index.map_or("j".to_owned(), int)),
            Expr::Carried => Printed::atom("best".to_owned()),
            Expr::Local(id) => Printed::atom(self.local(&site.transition.locals[id.0].name)),
            Expr::Token(place) => self.token(place, site),
            Expr::Lookup(table, number) => {
                let table = &self.net.tables[table.0].name;
                Printed::application(format!("{table} {}", self.at(Level::Atom, number, site)))
            }
            Expr::Triple(parts) => Printed::atom(format!("({})", self.all(&parts[..], site))),
            Expr::List(items) => Printed::atom(format!("[{}]", self.all(items, site))),
            Expr::Each(indices, item) => {
                let item_at = |j| self.at(Level::If, item, Site { index: Some(j), ..site });
                Printed::atom(list(indices.iter().map(item_at)))
            }
            Expr::Fold(indices, parts) => self.fold(indices, parts, site),
            Expr::If(parts) => {
                let [condition, then, otherwise] =
                    parts.each_ref().map(|part| self.at(Level::Or, part, site));
                let text = format!("if {condition} then {then} else {otherwise}");
                Printed { text, level: Level::If }
            }
            Expr::Call(fun, arguments) => self.call(*fun, arguments, site),
        }
    }

    /// The variable that holds the token of `place`.
    fn token(&self, place: &PlaceRef, site: Site) -> Printed {
        let index = match place.number {
            // A fixed number reads no index, so any will do inside a fold.
            Number::Fixed(_) => site.index.or(Some(0)),
            _ => site.index,
        };
        let binding = Binding::new(self.net, self.marking, site.transition);
        if let Some(index) = index
            && let Ok(place) = binding.resolve(place, index)
        {
            return Printed::atom(self.variable(place));
        }
        let family = self.net.family(place.family);
        let number = self.at(Level::Sum, &place.number.into(), site);
        if matches!(self.spelling, Spelling::Screen(_)) {
            return Printed::atom(format!("{}_{number}", family.name));
        }
        // ML has no indexed variables, so a fold picks from a list of them.
        let offsets = 0..family.shape.size() as u32;
        let members = offsets.map(|offset| Place { family: place.family, offset });
        let variables = list(members.map(|member| self.variable(member)));
        Printed::application(format!("List.nth ({variables}, {number} - 1)"))
    }

    fn fold(&self, indices: &Indices, [start, step]: &[Expr; 2], site: Site) -> Printed {
        let step = self.at(Level::If, step, Site { index: None, ..site });
        let start = self.at(Level::Atom, start, site);
        let indices = list(indices.iter());
        Printed::application(format!("List.foldl (fn (j, best) => {step}) {start} {indices}"))
    }

    fn call(&self, fun: Fun, arguments: &[Expr], site: Site) -> Printed {
        let infix = |symbol: &str, level: Level, operand_level: Level| {
            let operands = arguments.iter().map(|operand| self.at(operand_level, operand, site));
            Printed { text: join(operands, symbol), level }
        };
        match (fun, arguments) {
            (Fun::Or, _) => infix(" orelse ", Level::Or, Level::Or),
            (Fun::And, _) => infix(" andalso ", Level::And, Level::And),
            (Fun::Equal, _) => infix(" = ", Level::Compare, Level::Sum),
            (Fun::Greater, _) => infix(" > ", Level::Compare, Level::Sum),
            (Fun::Add, _) => infix(" + ", Level::Sum, Level::Apply),
            (Fun::Subtract, _) => infix(" - ", Level::Sum, Level::Apply),
            (_, [only]) => {
                let argument = self.at(Level::Atom, only, site);
                Printed::application(format!("{} {argument}", function(fun)))
            }
            _ => Printed::application(format!("{} ({})", function(fun), self.all(arguments, site))),
        }
    }
}

/// The name in `library.sml`. CPN ML reserves many plainer ones, such as `union` and `mem`.
fn function(fun: Fun) -> &'static str {
    match fun {
        Fun::HasAtoms => "hasBases",
        Fun::HasEdges => "hasBonds",
        Fun::Meets => "meets",
        Fun::MeetsEdges => "meetsBonds",
        Fun::Touching => "touching",
        Fun::Without => "without",
        Fun::Union => "together",
        Fun::Link => "linked",
        Fun::Cut => "unlinked",
        Fun::IsEmpty => "List.null",
        Fun::Member => "hasTriple",
        Fun::NthLargest => "nthLargest",
        Fun::InsertAll => "addTriples",
        Fun::DropLargest => "dropLargest",
        Fun::LowerAbove => "lowerAbove",
        // Of these only `not` is asked for, since `Printer::call` prints the others as infixes.
        Fun::Not | Fun::And | Fun::Or | Fun::Equal | Fun::Greater | Fun::Add | Fun::Subtract => {
            "not"
        }
    }
}
