//! Generated nets of any size. In each, firing the transitions in file order is a run.

use std::fmt::Write;

use rpnstep::internals::file::{Origin, Source};
use rpnstep::internals::format::document::Document;
use rpnstep::internals::net::{BaseId, Item, Label};

#[derive(Clone, Copy, Debug)]
pub enum Family {
    /// One base, handed down a line of places.
    Chain,
    /// Each transition moves a base of its own.
    Independent,
    /// Each transition bonds one more base to one molecule.
    Molecule,
    /// Each base leaves one shared place and comes back. All leave before the first returns.
    Hub,
}

impl Family {
    pub const ALL: [Family; 4] =
        [Family::Chain, Family::Independent, Family::Molecule, Family::Hub];

    /// A net with transitions `t1` to `tn`.
    pub fn text(self, n: usize) -> String {
        let mut places = match self {
            Family::Chain | Family::Molecule => "q0 = 'a0'\n".to_owned(),
            Family::Independent => String::new(),
            Family::Hub => {
                format!("hub = '{}'\n", (1..=n / 2).map(|i| format!("a{i},")).collect::<String>())
            }
        };
        let mut transitions = String::new();
        for i in 1..=n {
            let (before, own) = (i - 1, format!("p{i} = 'a{i}'"));
            let (new_places, input, output) = match self {
                Family::Chain => {
                    (format!("q{i} = []"), format!("q{before} = 'a0'"), format!("q{i} = 'a0'"))
                }
                Family::Independent => (format!("{own}\nq{i} = []"), own, format!("q{i} = 'a{i}'")),
                Family::Molecule => (
                    format!("{own}\nq{i} = []"),
                    format!("q{before} = 'a{before}', {own}"),
                    format!("q{i} = 'a{before}-a{i}'"),
                ),
                Family::Hub if i <= n / 2 => (format!("p{i} = []"), format!("hub = 'a{i}'"), own),
                Family::Hub => (
                    String::new(),
                    format!("p{0} = 'a{0}'", i - n / 2),
                    format!("hub = 'a{}'", i - n / 2),
                ),
            };
            _ = writeln!(places, "{new_places}");
            _ = writeln!(
                transitions,
                "[transitions.t{i}]\nin = {{ {input} }}\nout = {{ {output} }}"
            );
        }
        format!("[places]\n{places}{transitions}")
    }
}

/// A ring of `n` transitions, with a scenario `long` that goes round it for `steps` steps. Every
/// seventh step is a reversal, and every tenth also changes the mode.
pub fn long_run(n: usize, steps: usize) -> String {
    let mut text = Family::Chain.text(n).replace(&format!("{{ q{n} = 'a0' }}"), "{ q0 = 'a0' }");
    text += "[[scenarios]]\nname = 'long'\nsteps = [\n";
    let mut fired = 0;
    for number in 1..=steps {
        let step = if number % 7 == 0 {
            fired -= 1;
            format!("_t{}", fired % n + 1)
        } else {
            fired += 1;
            format!("t{}", (fired - 1) % n + 1)
        };
        let dependence = ["structural", "marking"][number / 10 % 2];
        _ = writeln!(text, "{{ step = '{step}', dependence = '{dependence}' }},");
    }
    text + "]\n"
}

/// Nets that share nothing, as one. Each name ends in `_` and the number of its net.
pub fn side_by_side<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    let (mut places, mut transitions) = ("[places]\n".to_owned(), String::new());
    for (n, text) in texts.into_iter().enumerate() {
        let net =
            Document::parse(Source::new(Origin::Stdin, text)).expect("each net is well-formed").net;
        let base = |base: BaseId| format!("{}_{n}", &net.bases[base]);
        let items = |label: &Label, sign: &str| -> String {
            let spell = |item| match item {
                Item::Base(only) => format!("{sign}{},", base(only)),
                Item::Bond(bond) => format!("{sign}{},", bond.ends().map(base).join("-")),
            };
            label.items().map(spell).collect()
        };
        for place in net.places.ids() {
            _ = writeln!(
                places,
                "{}_{n} = '{}'",
                &net.places[place],
                items(net.initial(place), "")
            );
        }
        for (t, arcs) in net.each_transition() {
            _ = writeln!(
                transitions,
                "[transitions.{}_{n}]\nirreversible = {}",
                &net.transitions[t], arcs.irreversible
            );
            let broken = arcs.breaks.iter().map(|bond| bond.ends().map(base).join("-"));
            _ = writeln!(transitions, "breaks = '{}'", Vec::from_iter(broken).join(","));
            for (side, arc) in arcs
                .inputs
                .iter()
                .map(|arc| ("in", arc))
                .chain(arcs.outputs.iter().map(|arc| ("out", arc)))
            {
                _ = writeln!(
                    transitions,
                    "{side}.{}_{n} = '{}{}'",
                    &net.places[arc.place],
                    items(&arc.label, ""),
                    items(&arc.absent, "!")
                );
            }
        }
    }
    places + &transitions
}

/// Each of `count` bases goes down a lane of `length` transitions, and a last one takes them all.
/// It is one part, with `(length + 1)^count + 1` forward markings.
pub fn lanes(count: usize, length: usize) -> String {
    let mut places = "[places]\nend = []\n".to_owned();
    let mut transitions = String::new();
    let mut last = "[transitions.last]\n".to_owned();
    let mut bases = Vec::new();
    for lane in 0..count {
        let base = format!("a{lane}");
        places += &format!("p{lane}_0 = '{base}'\n");
        for to in 1..=length {
            let from = to - 1;
            places += &format!("p{lane}_{to} = []\n");
            transitions += &format!("[transitions.t{lane}_{to}]\n");
            transitions += &format!("in.p{lane}_{from} = '{base}'\nout.p{lane}_{to} = '{base}'\n");
        }
        last += &format!("in.p{lane}_{length} = '{base}'\n");
        bases.push(base);
    }
    format!("{places}{transitions}{last}out.end = '{}'\n", bases.join(", "))
}

/// `count` tokens of one type, and one transition that moves any of them from `p` to `q`.
pub fn tokens(count: usize) -> String {
    let places = format!("[places]\np = '{count} A'\nq = []\n");
    format!("types = ['A']\n{places}[transitions.go]\nin.p = 'A'\nout.q = 'A'\n")
}
