//! Random nets with forks, absences, cycles, self-loops, initial bonds, irreversible transitions
//! and a relation of their own.

use std::collections::BTreeMap;
use std::fmt::Write;

use fastrand::Rng;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// Whether to make the long runs in full, as `.ci/run` does.
pub fn is_exhaustive() -> bool {
    std::env::var_os("EXHAUSTIVE").is_some()
}

/// The same cases on every run: the first tenth of them, unless the run is exhaustive.
/// `PROPTEST_CASES` asks for any other number.
pub fn config(all: u32) -> Config {
    let usual = if is_exhaustive() { all } else { all / 10 };
    let asked = std::env::var("PROPTEST_CASES").ok().and_then(|cases| cases.parse().ok());
    let cases = asked.unwrap_or(usual);
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2021),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    }
}

/// The text of a net, which is what a failing test then prints.
pub fn nets() -> impl Strategy<Value = String> {
    seeds().prop_map(net)
}

/// Those, and also nets that break bonds or have types.
pub fn any_nets() -> impl Strategy<Value = String> {
    prop_oneof![2 => nets(), 1 => seeds().prop_map(|seed| written(seed, true)), 1 => typed_nets()]
}

fn seeds() -> impl Strategy<Value = u64> {
    any::<u64>().no_shrink()
}

/// A net that may break bonds, with its bases made variables: `a` and `b` of type `A`, `c` of `B`.
pub fn typed_nets() -> impl Strategy<Value = String> {
    let typed = |seed| {
        let text = written(seed, seed % 2 == 0);
        let (start, transitions) = text.split_at(text.find("[transitions.").unwrap());
        let renamed = |text: &str, names: [&str; 3]| {
            let name = |letter: &str| {
                ["a", "b", "c"]
                    .iter()
                    .position(|&own| own == letter)
                    .map_or(letter.to_owned(), |at| names[at].to_owned())
            };
            let words = text
                .split_inclusive(|c: char| !c.is_alphanumeric())
                .map(|word| word.split_at(word.len() - 1));
            words.map(|(word, end)| name(word) + end).collect::<String>()
        };
        let transitions =
            renamed(transitions, ["x", "A", "B"]).replace("]\nin = ", "]\nvars.x = 'A'\nin = ");
        format!("types = ['A', 'B']\n{}{transitions}", renamed(start, ["A1", "A2", "B1"]))
    };
    seeds().prop_map(typed)
}

/// Which of the enabled steps to take, one after the other.
pub fn choices() -> impl Strategy<Value = Vec<usize>> {
    prop::collection::vec(0..1000usize, 10..40)
}

fn table(arcs: BTreeMap<usize, Vec<String>>) -> String {
    arcs.iter()
        .map(|(place, items)| format!("p{place} = '{}'", items.join(", ")))
        .collect::<Vec<_>>()
        .join(", ")
}

pub fn net(seed: u64) -> String {
    written(seed, false)
}

/// Each transition takes bases from where earlier ones put them, so that most can fire.
fn written(seed: u64, may_break: bool) -> String {
    let mut random = Rng::with_seed(seed);
    let (places, bases, transitions) =
        (random.usize(2..=6), random.usize(1..=5), random.usize(1..=7));
    let name = |base: usize| char::from(b'a' + base as u8);
    let bond = |a: usize, b: usize| format!("{}-{}", name(a), name(b));
    let mut visits: Vec<Vec<usize>> = (0..bases).map(|_| vec![random.usize(..places)]).collect();
    let mut known_bonds = Vec::new();

    let mut text = "[places]\n".to_owned();
    for place in 0..places {
        let here: Vec<_> = (0..bases).filter(|&base| visits[base][0] == place).collect();
        let bonded: Vec<_> = here
            .windows(2)
            .filter(|_| random.u8(..if may_break { 2 } else { 4 }) == 0)
            .map(|pair| (pair[0], pair[1]))
            .collect();
        let items = here
            .iter()
            .map(|&base| name(base).to_string())
            .chain(bonded.iter().map(|&(a, b)| bond(a, b)));
        _ = writeln!(text, "p{place} = '{}'", items.collect::<Vec<_>>().join(", "));
        known_bonds.extend(bonded);
    }
    for t in 1..=transitions {
        let count = random.usize(1..=bases.min(3));
        let mut breaks = Vec::new();
        let mut taken = random.choose_multiple(0..bases, count);
        taken.sort_unstable();
        let targets = [random.usize(..places), random.usize(..places)];
        let (fork, mut ways) = (random.u8(..4) == 0, BTreeMap::new());
        let (mut inputs, mut outputs) =
            (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for &base in &taken {
            let from = if random.bool() {
                visits[base][visits[base].len() - 1]
            } else {
                *random.choice(&visits[base]).unwrap()
            };
            let to = targets[usize::from(fork && random.bool())];
            inputs.entry(from).or_default().push(name(base).to_string());
            outputs.entry(to).or_default().push(name(base).to_string());
            visits[base].push(to);
            ways.insert(base, (from, to));
        }
        for (a, b) in
            taken.iter().flat_map(|&a| taken.iter().map(move |&b| (a, b))).filter(|(a, b)| a < b)
        {
            let ((from, to), (other_from, other_to)) = (ways[&a], ways[&b]);
            if may_break && from == other_from && known_bonds.contains(&(a, b)) && random.bool() {
                inputs.entry(from).or_default().push(bond(a, b));
                breaks.push(bond(a, b));
            } else if to == other_to && random.bool() {
                outputs.entry(to).or_default().push(bond(a, b));
                let required = known_bonds.contains(&(a, b)) && random.bool();
                if from == other_from && (required || random.bool()) {
                    inputs.entry(from).or_default().push(format!(
                        "{}{}",
                        if required { "" } else { "!" },
                        bond(a, b)
                    ));
                }
                known_bonds.push((a, b));
            }
        }
        let (place, absent) = (random.usize(..places), random.usize(..bases));
        if random.u8(..5) == 0 && ways.get(&absent).is_none_or(|&(from, _)| from != place) {
            inputs.entry(place).or_default().push(format!("!{}", name(absent)));
        }
        _ = writeln!(
            text,
            "[transitions.t{t}]\nin = {{ {} }}\nout = {{ {} }}",
            table(inputs),
            table(outputs)
        );
        if !breaks.is_empty() {
            _ = writeln!(text, "breaks = '{}'", breaks.join(", "));
        }
        text += if random.u8(..12) == 0 { "irreversible = true\n" } else { "" };
    }
    let pairs = (1..=transitions).flat_map(|t| (1..t).map(move |u| format!("['t{t}', 't{u}'],")));
    format!("dependent = [{}]\n{text}", pairs.filter(|_| random.u8(..3) == 0).collect::<String>())
}
