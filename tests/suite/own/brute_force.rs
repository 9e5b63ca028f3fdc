//! The search for bindings, against trying every assignment. The oracle evaluates the test's small
//! syntax tree in plain Rust. The engine sees only the text of that tree.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display, Formatter};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;
use rpnstep::internals::user_cpn::{Engine, Examination, TransitionId};

use super::own;
use crate::support::generate::config;

#[test]
fn the_search_finds_each_enabled_binding_once_and_no_other() {
    let with_none = Cell::new(0);
    let with_one = Cell::new(0);
    let with_several = Cell::new(0);
    let outcome = TestRunner::new(config(3000)).run(&cases(), |case| {
        let expected = case.enabled_bindings();
        prop_assert_eq!(&found_by_search(&case), &expected);
        let tally = match expected.len() {
            0 => &with_none,
            1 => &with_one,
            _ => &with_several,
        };
        tally.set(tally.get() + 1);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));

    let tallies = [with_none.get(), with_one.get(), with_several.get()];
    let total: usize = tallies.iter().sum();
    let each_has_a_tenth = tallies.iter().all(|tally| 10 * tally >= total);
    assert!(each_has_a_tenth, "the cases with no, one and several bindings are {tallies:?}");
}

/// Each variable's name with its value, as ML writes it.
type Spelled = BTreeMap<String, String>;

/// The bindings are sorted, and one that is found twice is there twice.
fn found_by_search(case: &Case) -> Vec<Spelled> {
    let net = own(&case.text()).net;
    let t = TransitionId(0);
    let bindings = match Engine::new(net.clone()).examine(t) {
        Examination::Enabled(bindings) => bindings,
        Examination::Disabled(_) => Vec::new(),
        Examination::Faulty(fault) => panic!("no generated term can fail, but {}", fault.cause),
    };
    let spell = |binding| -> Spelled {
        net.values(t, binding)
            .map(|(id, value)| (net.program.variable(id).name.clone(), value.to_string()))
            .collect()
    };
    let mut spelled: Vec<_> = bindings.iter().map(spell).collect();
    spelled.sort();
    spelled
}

const DECLARATIONS: &str = "colset Number = int with 0..2; colset Positive = int with 1..2;
    colset Flag = bool; colset Pair = product Number * Number;
    colset Record = record a : Number * b : Flag; colset Numbers = list Number with 0..2;
    colset Union = union One : Number + Two : Pair + Nothing;
    var x, y, z : Number; var s : Positive; var f : Flag; var p : Pair; var l : Numbers;";

/// The colour sets of [`DECLARATIONS`], under the same names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Colour {
    Number,
    Positive,
    Flag,
    Pair,
    Record,
    Numbers,
    Union,
}

impl Colour {
    fn values(self) -> Vec<Term> {
        match self {
            Colour::Number => (0..=2).map(Term::Int).collect(),
            Colour::Positive => (1..=2).map(Term::Int).collect(),
            Colour::Flag => vec![Term::Bool(false), Term::Bool(true)],
            Colour::Pair => combinations(Colour::Number, Colour::Number, Term::Pair),
            Colour::Record => combinations(Colour::Number, Colour::Flag, Term::Record),
            Colour::Numbers => {
                let mut lists = vec![Term::List(Vec::new())];
                lists.extend(Colour::Number.values().into_iter().map(|n| Term::List(vec![n])));
                let of_two = |a: Box<Term>, b: Box<Term>| Term::List(vec![*a, *b]);
                lists.extend(combinations(Colour::Number, Colour::Number, of_two));
                lists
            }
            Colour::Union => {
                let mut values = vec![Term::Nothing];
                values.extend(Colour::Number.values().into_iter().map(|n| Term::One(n.into())));
                values.extend(Colour::Pair.values().into_iter().map(|p| Term::Two(p.into())));
                values
            }
        }
    }
}

fn combinations(left: Colour, right: Colour, join: fn(Box<Term>, Box<Term>) -> Term) -> Vec<Term> {
    let mut all = Vec::new();
    for a in left.values() {
        for b in right.values() {
            all.push(join(a.clone().into(), b.into()));
        }
    }
    all
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
struct Variable {
    name: &'static str,
    colour: Colour,
}

const VARIABLES: [Variable; 7] = [
    Variable { name: "x", colour: Colour::Number },
    Variable { name: "y", colour: Colour::Number },
    Variable { name: "z", colour: Colour::Number },
    Variable { name: "s", colour: Colour::Positive },
    Variable { name: "f", colour: Colour::Flag },
    Variable { name: "p", colour: Colour::Pair },
    Variable { name: "l", colour: Colour::Numbers },
];

type Assignment = BTreeMap<Variable, Term>;

/// A value is a term without `Variable`, `Next`, `RecordBackwards` or `Cons`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Term {
    Variable(Variable),
    Int(i32),
    Bool(bool),
    /// One more than a number. It is no pattern, and it may leave the colour set.
    Next(Box<Term>),
    Pair(Box<Term>, Box<Term>),
    Record(Box<Term>, Box<Term>),
    /// The same record, written with `b` before `a`.
    RecordBackwards(Box<Term>, Box<Term>),
    List(Vec<Term>),
    Cons(Box<Term>, Box<Term>),
    One(Box<Term>),
    Two(Box<Term>),
    Nothing,
}

impl Term {
    fn value(&self, assignment: &Assignment) -> Term {
        let part = |term: &Term| Box::new(term.value(assignment));
        match self {
            Term::Variable(variable) => assignment[variable].clone(),
            Term::Int(_) | Term::Bool(_) | Term::Nothing => self.clone(),
            Term::Next(number) => Term::Int(number.int(assignment) + 1),
            Term::Pair(a, b) => Term::Pair(part(a), part(b)),
            Term::Record(a, b) | Term::RecordBackwards(a, b) => Term::Record(part(a), part(b)),
            Term::List(items) => {
                Term::List(items.iter().map(|item| item.value(assignment)).collect())
            }
            Term::Cons(head, tail) => {
                let Term::List(mut items) = tail.value(assignment) else { panic!("{tail}") };
                items.insert(0, head.value(assignment));
                Term::List(items)
            }
            Term::One(number) => Term::One(part(number)),
            Term::Two(pair) => Term::Two(part(pair)),
        }
    }

    fn int(&self, assignment: &Assignment) -> i32 {
        let Term::Int(value) = self.value(assignment) else { panic!("{self}") };
        value
    }

    fn variables(&self) -> Vec<Variable> {
        match self {
            Term::Variable(variable) => vec![*variable],
            Term::Int(_) | Term::Bool(_) | Term::Nothing => Vec::new(),
            Term::Next(part) | Term::One(part) | Term::Two(part) => part.variables(),
            Term::Pair(a, b)
            | Term::Record(a, b)
            | Term::RecordBackwards(a, b)
            | Term::Cons(a, b) => [a.variables(), b.variables()].concat(),
            Term::List(items) => items.iter().flat_map(Term::variables).collect(),
        }
    }
}

/// A value comes out as the engine prints it.
impl Display for Term {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Term::Variable(variable) => f.write_str(variable.name),
            Term::Int(value) => write!(f, "{value}"),
            Term::Bool(value) => write!(f, "{value}"),
            Term::Next(number) => write!(f, "({number} + 1)"),
            Term::Pair(a, b) => write!(f, "({a},{b})"),
            Term::Record(a, b) => write!(f, "{{a={a},b={b}}}"),
            Term::RecordBackwards(a, b) => write!(f, "{{b={b},a={a}}}"),
            Term::List(items) => write!(f, "[{}]", joined(items, ",")),
            Term::Cons(head, tail) => write!(f, "({head} :: {tail})"),
            Term::One(number) => write!(f, "One({number})"),
            Term::Two(pair) => write!(f, "Two({pair})"),
            Term::Nothing => f.write_str("Nothing"),
        }
    }
}

fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let texts: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(separator)
}

#[derive(Clone, Debug)]
struct Copies {
    count: Term,
    token: Term,
}

impl Display for Copies {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}`({})", self.count, self.token)
    }
}

/// The inscription of an input arc.
#[derive(Clone, Debug)]
enum Input {
    Token(Term),
    /// A list stands for a multiset, at a place whose tokens are not lists.
    Listed(Vec<Term>),
    Sum(Vec<Copies>),
}

impl Input {
    fn copies(&self) -> Vec<Copies> {
        let once = |token: &Term| Copies { count: Term::Int(1), token: token.clone() };
        match self {
            Input::Token(token) => vec![once(token)],
            Input::Listed(tokens) => tokens.iter().map(once).collect(),
            Input::Sum(copies) => copies.clone(),
        }
    }
}

impl Display for Input {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Input::Token(token) => write!(f, "{token}"),
            Input::Listed(tokens) => write!(f, "[{}]", joined(tokens, ", ")),
            Input::Sum(copies) => f.write_str(&joined(copies, " ++ ")),
        }
    }
}

#[derive(Clone, Debug)]
struct Place {
    colour: Colour,
    tokens: Vec<Term>,
    inputs: Vec<Input>,
}

impl Place {
    /// Whether it has the tokens that all its arcs take together.
    fn suffices(&self, assignment: &Assignment) -> bool {
        let mut left = self.tokens.clone();
        for Copies { count, token } in self.inputs.iter().flat_map(Input::copies) {
            let wanted = token.value(assignment);
            for _ in 0..count.int(assignment) {
                let Some(at) = left.iter().position(|token| *token == wanted) else { return false };
                left.swap_remove(at);
            }
        }
        true
    }
}

#[derive(Clone, Copy, Debug)]
enum Relation {
    Equal,
    Different,
    Less,
}

#[derive(Clone, Debug)]
struct Conjunct {
    left: Term,
    relation: Relation,
    right: Term,
}

impl Conjunct {
    fn holds(&self, assignment: &Assignment) -> bool {
        match self.relation {
            Relation::Equal => self.left.value(assignment) == self.right.value(assignment),
            Relation::Different => self.left.value(assignment) != self.right.value(assignment),
            Relation::Less => self.left.int(assignment) < self.right.int(assignment),
        }
    }
}

impl Display for Conjunct {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let operator = match self.relation {
            Relation::Equal => "=",
            Relation::Different => "<>",
            Relation::Less => "<",
        };
        write!(f, "{} {operator} {}", self.left, self.right)
    }
}

/// One transition, with the places that it takes from.
#[derive(Clone)]
struct Case {
    places: Vec<Place>,
    guard: Vec<Conjunct>,
    /// What stands between two conjuncts.
    conjunction: &'static str,
    /// The inscription of an output arc. If nothing else has this variable, it is free.
    output: Option<Variable>,
}

impl Case {
    /// The oracle. The bindings are sorted.
    fn enabled_bindings(&self) -> Vec<Spelled> {
        let mut enabled = Vec::new();
        for assignment in assignments(self.variables()) {
            let guard_holds = self.guard.iter().all(|conjunct| conjunct.holds(&assignment));
            if guard_holds && self.places.iter().all(|place| place.suffices(&assignment)) {
                let spelled = assignment
                    .iter()
                    .map(|(variable, value)| (variable.name.to_owned(), value.to_string()));
                enabled.push(spelled.collect());
            }
        }
        enabled.sort();
        enabled
    }

    fn variables(&self) -> BTreeSet<Variable> {
        let mut variables = BTreeSet::from_iter(self.output);
        for place in &self.places {
            for Copies { count, token } in place.inputs.iter().flat_map(Input::copies) {
                variables.extend(count.variables());
                variables.extend(token.variables());
            }
        }
        for Conjunct { left, right, .. } in &self.guard {
            variables.extend(left.variables());
            variables.extend(right.variables());
        }
        variables
    }

    fn text(&self) -> String {
        let mut places = String::new();
        let mut arcs = String::new();
        for (at, Place { colour, tokens, inputs }) in self.places.iter().enumerate() {
            let initial = joined(tokens.iter().map(|token| format!("1`({token})")), " ++ ");
            places += &format!("p{at} = {{ colour = '{colour:?}', initial = '{initial}' }}\n");
            arcs += &format!("in.p{at} = ['{}']\n", joined(inputs, "', '"));
        }
        if let Some(Variable { name, colour }) = self.output {
            places += &format!("sink = '{colour:?}'\n");
            arcs += &format!("out.sink = '{name}'\n");
        }
        let guard = joined(&self.guard, self.conjunction);
        format!(
            "declarations = '''{DECLARATIONS}'''\n[places]\n{places}[transitions.t]\n{arcs}guard = '[{guard}]'\n"
        )
    }
}

/// A failing test prints the net, ready to be run.
impl fmt::Debug for Case {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "\n{}", self.text())
    }
}

fn assignments(variables: BTreeSet<Variable>) -> Vec<Assignment> {
    let mut all = vec![Assignment::new()];
    for variable in variables {
        let mut longer = Vec::new();
        for value in variable.colour.values() {
            for mut assignment in all.iter().cloned() {
                assignment.insert(variable, value.clone());
                longer.push(assignment);
            }
        }
        all = longer;
    }
    all
}

fn cases() -> impl Strategy<Value = Case> {
    let conjunctions = select(vec![", ", " andalso "]);
    let outputs = proptest::option::weighted(0.2, select(VARIABLES.to_vec()));
    (vec(places(), 0..=2), vec(conjuncts(), 0..=2), conjunctions, outputs).prop_map(
        |(places, guard, conjunction, output)| Case { places, guard, conjunction, output },
    )
}

fn colours() -> impl Strategy<Value = Colour> {
    use Colour::*;
    select(vec![Number, Number, Positive, Flag, Pair, Record, Numbers, Union])
}

fn places() -> impl Strategy<Value = Place> {
    colours().prop_flat_map(|colour| {
        let tokens = vec(select(colour.values()), 0..=10);
        (tokens, vec(inputs(colour), 1..=2)).prop_map(move |(tokens, inputs)| Place {
            colour,
            tokens,
            inputs,
        })
    })
}

fn inputs(colour: Colour) -> BoxedStrategy<Input> {
    let counts = prop_oneof![
        4 => Just(Term::Int(1)),
        2 => Just(Term::Int(2)),
        1 => Just(Term::Int(0)),
        1 => variables(&[Colour::Number]),
    ];
    let copies = (counts, terms(colour)).prop_map(|(count, token)| Copies { count, token });
    let unlisted =
        prop_oneof![terms(colour).prop_map(Input::Token), vec(copies, 1..=2).prop_map(Input::Sum),];
    if colour == Colour::Numbers {
        return unlisted.boxed();
    }
    prop_oneof![5 => unlisted, 1 => vec(terms(colour), 1..=2).prop_map(Input::Listed)].boxed()
}

fn conjuncts() -> impl Strategy<Value = Conjunct> {
    let between = |colour, relation| {
        let sides = (terms(colour), terms(colour));
        sides.prop_map(move |(left, right)| Conjunct { left, relation, right })
    };
    prop_oneof![
        4 => colours().prop_flat_map(move |colour| between(colour, Relation::Equal)),
        1 => colours().prop_flat_map(move |colour| between(colour, Relation::Different)),
        1 => between(Colour::Number, Relation::Less),
    ]
}

fn variables(colours: &[Colour]) -> BoxedStrategy<Term> {
    let fitting = VARIABLES.into_iter().filter(|variable| colours.contains(&variable.colour));
    select(Vec::from_iter(fitting.map(Term::Variable))).boxed()
}

/// Terms of the colour set's type. Their values need not be in the set.
fn terms(colour: Colour) -> BoxedStrategy<Term> {
    let parts = |colour| terms(colour).prop_map(Box::new);
    match colour {
        Colour::Number | Colour::Positive => {
            let variables = variables(&[Colour::Number, Colour::Positive]);
            prop_oneof![
                6 => variables.clone(),
                1 => select(colour.values()),
                1 => variables.prop_map(|variable| Term::Next(variable.into())),
            ]
            .boxed()
        }
        Colour::Flag => prop_oneof![variables(&[colour]), select(colour.values())].boxed(),
        Colour::Pair => prop_oneof![
            1 => variables(&[colour]),
            3 => (parts(Colour::Number), parts(Colour::Number)).prop_map(|(a, b)| Term::Pair(a, b)),
        ]
        .boxed(),
        Colour::Record => {
            let fields = || (parts(Colour::Number), parts(Colour::Flag));
            prop_oneof![
                fields().prop_map(|(a, b)| Term::Record(a, b)),
                fields().prop_map(|(a, b)| Term::RecordBackwards(a, b)),
            ]
            .boxed()
        }
        Colour::Numbers => {
            let plain = prop_oneof![
                variables(&[colour]),
                vec(terms(Colour::Number), 0..=2).prop_map(Term::List),
            ];
            let longer = (parts(Colour::Number), plain.clone())
                .prop_map(|(head, tail)| Term::Cons(head, tail.into()));
            prop_oneof![plain, longer].boxed()
        }
        Colour::Union => prop_oneof![
            1 => Just(Term::Nothing),
            2 => parts(Colour::Number).prop_map(Term::One),
            4 => parts(Colour::Pair).prop_map(Term::Two),
        ]
        .boxed(),
    }
}
