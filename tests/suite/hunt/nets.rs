//! Which nets a hunt tries.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use rpnstep::internals::explore::hunt::{self, Outcome, Quarry, Reversing, Supply, Tally, sweep};
use rpnstep::internals::explore::{Progress, analyse};
use rpnstep::internals::format::document::Document;
use rpnstep::internals::net::{Arc, Label, Net};
use rpnstep::{Feature, Hunt, Law, Limits, Liveness, Size, Truth, Workbench};

use super::{hunt, size};
use crate::support::generate::is_exhaustive;
use crate::support::*;

const FEATURES: [Feature; 3] = [Feature::Cycles, Feature::Absences, Feature::Forks];

fn request(most: Size, features: &[Feature]) -> hunt::Hunt {
    let mut request = hunt::Hunt::new(Quarry::Law(Law::Safety), Reversing::Mode(FLOW));
    request.ground.class.most = most;
    request.ground.class.features.extend(features);
    request
}

/// The counts come from a separate implementation, by brute force.
#[test]
fn each_size_has_as_many_nets_as_the_table_says() {
    let rows = tsv_rows(include_str!("../../nets/small-nets.tsv"));
    let mut compared = 0;
    for (column, features) in
        [&[][..], &FEATURES[..1], &FEATURES[1..2], &FEATURES[2..]].iter().enumerate()
    {
        let transitions = if features.is_empty() { 4 } else { 3 };
        let ground = request(Size::new(transitions, 3, 4), features).ground;
        let (swept, _) =
            sweep(&ground, &Progress::default(), |_| Outcome::<()>::Passes(Tally::ONE));
        for row in rows.iter().filter(|row| row[3 + column] != "?") {
            let [transitions, bases, places, expected] =
                [0, 1, 2, 3 + column].map(|at| row[at].parse().unwrap());
            assert_eq!(swept.sizes[&Size::new(transitions, bases, places)], expected, "{row:?}");
            compared += 1;
        }
    }
    assert_eq!(compared, 35 + 3 * 24);
}

fn assert_in_class(document: &Document, features: &[Feature]) {
    let net = &document.net;
    let has = |feature| features.contains(&feature);
    let liveness = analyse(net, usize::MAX, &Progress::default()).liveness;
    assert!(!liveness.contains(&Some(Liveness::Dead)));
    assert!(has(Feature::Cycles) || net.cycles().is_trans_acyclic());
    assert!(has(Feature::Cycles) || has(Feature::Forks) || document.remarks.is_empty());
    assert!(net.bases.ids().all(|base| !net.users(base).is_empty()));
    let mut on_arcs = BTreeSet::new();
    for (t, transition) in net.each_transition() {
        let absent: usize = transition.inputs.iter().map(|arc| arc.absent.bases.len()).sum();
        assert!(absent <= usize::from(has(Feature::Absences)) && transition.pre.bases.len() <= 2);
        assert!(has(Feature::Forks) || transition.outputs.len() == 1);
        let inputs: BTreeSet<_> = transition.inputs.iter().map(|arc| arc.place).collect();
        assert!(transition.outputs.iter().all(|arc| !inputs.contains(&arc.place)));
        assert!(net.each_transition().all(|(u, other)| u == t || other != transition));
        on_arcs.extend(inputs.into_iter().chain(transition.outputs.iter().map(|arc| arc.place)));
    }
    assert_eq!(on_arcs.len(), net.places.len());
}

fn permutations(count: usize) -> Vec<Vec<usize>> {
    let Some(last) = count.checked_sub(1) else { return vec![Vec::new()] };
    let inserted = |shorter: Vec<usize>| {
        (0..count).map(move |at| [&shorter[..at], &[last], &shorter[at..]].concat())
    };
    permutations(last).into_iter().flat_map(inserted).collect()
}

/// The least spelling of a net over every renaming, which owes nothing to the hunt's own.
fn least_spelling(net: &Net) -> String {
    let spelling = |bases: &[usize], places: &[usize]| {
        let label = |label: &Label| {
            let named: BTreeSet<_> = label.bases.iter().map(|base| bases[base.index()]).collect();
            format!("{named:?}{}", label.bonds.len())
        };
        let arcs = |arcs: &[Arc]| -> BTreeMap<_, _> {
            arcs.iter()
                .map(|arc| (places[arc.place.index()], label(&arc.label) + &label(&arc.absent)))
                .collect()
        };
        let transitions: BTreeSet<_> =
            net.each_transition().map(|(_, t)| (arcs(&t.inputs), arcs(&t.outputs))).collect();
        let initial: BTreeMap<_, _> = net
            .bases
            .ids()
            .map(|base| (bases[base.index()], places[net.initial_place(base).index()]))
            .collect();
        format!("{initial:?}{transitions:?}")
    };
    let mut all = Vec::new();
    for bases in permutations(net.bases.len()) {
        all.extend(permutations(net.places.len()).iter().map(|places| spelling(&bases, places)));
    }
    all.into_iter().min().unwrap()
}

fn files(folder: &Path) -> BTreeMap<String, String> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap());
    let read = |entry: std::fs::DirEntry| {
        (entry.file_name().into_string().unwrap(), std::fs::read_to_string(entry.path()).unwrap())
    };
    entries.map(read).collect()
}

#[test]
fn the_listed_nets_are_in_the_class_and_no_two_are_one() {
    let larger = if is_exhaustive() { Size::new(3, 3, 3) } else { Size::new(3, 2, 3) };
    for (most, features) in [(larger, &[][..]), (Size::new(2, 3, 4), &FEATURES[..])] {
        let folder = tempfile::tempdir().unwrap();
        let plain = Hunt::law(Law::Safety).up_to(most);
        let count =
            features.iter().fold(plain, |hunt, &feature| hunt.with(feature)).list(&folder).unwrap();
        let mut spellings = BTreeSet::new();
        for text in files(folder.path()).values() {
            let document = document(text);
            assert_in_class(&document, features);
            assert!(spellings.insert(least_spelling(&document.net)), "{text}");
        }
        assert!(spellings.len() == count && count > 300);
    }
}

#[test]
fn the_order_of_the_transitions_varies_from_net_to_net() {
    let folder = tempfile::tempdir().unwrap();
    Hunt::law(Law::Safety).up_to(Size::new(3, 2, 3)).list(&folder).unwrap();
    let mut only_enabled = BTreeMap::<_, usize>::new();
    for (_, text) in files(folder.path()).iter().filter(|(name, _)| name.starts_with("3-")) {
        *only_enabled.entry(Run::of(text, STRUCTURAL, "").forward()).or_default() += 1;
    }
    assert!(["t1", "t2", "t3"].iter().all(|t| only_enabled[*t] >= 10), "{only_enabled:?}");
}

#[test]
fn the_shards_together_are_the_whole() {
    for nets in ["--transitions 3 --bases 2 --places 3", "--random 50 --seed 3"] {
        let listed = |shard: &str| {
            let folder = tempfile::tempdir().unwrap();
            let (code, answer) =
                hunt(&format!("--list {} {nets} {shard}", folder.path().display()));
            let files = files(folder.path());
            assert_eq!((code, answer["nets"].as_u64()), (0, Some(files.len() as u64)));
            files
        };
        let whole = listed("");
        let shards = [1, 2, 3].map(|number| listed(&format!("--shard {number}/3")));
        assert!(shards.iter().all(|shard| shard.len().abs_diff(whole.len() / 3) <= 1));
        assert_eq!(shards.iter().map(BTreeMap::len).sum::<usize>(), whole.len());
        assert_eq!(listed("--shard 0/3"), shards[2]);
        assert_eq!(shards.into_iter().flatten().collect::<BTreeMap<_, _>>(), whole);
    }
    let found = |shard: &str| hunt(&format!("return -d co {shard}")).1;
    let shards = ["--shard 1/2", "--shard 2/2"].map(found);
    assert!(shards.iter().any(|shard| shard["toml"] == found("")["toml"]));
    assert!(shards.iter().all(|shard| shard["smallest"] == false));
}

#[test]
fn a_list_replaces_no_other_file() {
    let folder = tempfile::tempdir().unwrap();
    let list = || {
        outcome(&mut rpnstep(&format!("hunt --list {} --transitions 1", folder.path().display())))
    };
    assert_eq!((list().0, list().0), (0, 0));
    let first = folder.path().join("1-1-2-0000001.toml");
    std::fs::write(&first, "mine").unwrap();
    assert!(list().0 == 2 && list().2.contains("another file has this name"));
    assert_eq!(std::fs::read_to_string(first).unwrap(), "mine");
}

#[test]
fn random_nets_are_in_the_class_and_larger() {
    for features in [&[][..], &FEATURES[..]] {
        let mut request = request(Size::new(8, 5, 8), features);
        request.ground.supply = Supply::Random { count: 200, seed: 7 };
        let (swept, _) = sweep(&request.ground, &Progress::default(), |net| {
            assert_in_class(
                &Document::generated(net.shape.draft(), FLOW.into()).unwrap(),
                features,
            );
            Outcome::<()>::Passes(Tally::ONE)
        });
        assert_eq!(swept.sizes.values().sum::<usize>(), 200);
        assert!(swept.sizes.keys().all(|size| size.transitions > 4));
        assert_eq!(swept.sizes.keys().next_back(), Some(&Size::new(8, 5, 8)));
    }
}

#[test]
fn a_random_net_that_fails_is_shrunk_and_not_called_smallest() {
    let mut sizes = BTreeSet::new();
    for seed in 0..20 {
        let hunt = Hunt::law(Law::Safety).with_mode(CO).with(Feature::Absences).random(500, seed);
        let found = hunt.run(Limits::default()).unwrap().counterexample.unwrap();
        assert!(!found.is_smallest);
        assert_in_class(&document(&found.toml), &[Feature::Absences]);
        sizes.insert(found.size);

        let (net, _) = found.toml.split_once("[[scenarios]]").unwrap();
        let tables: Vec<_> = net.split("\n\n").collect();
        for gone in tables.iter().filter(|table| table.starts_with("[transitions.")) {
            let smaller = Workbench::parse(&net.replace(gone, "")).unwrap();
            let laws = smaller.laws(&[Law::Safety], Limits::default()).unwrap();
            assert_eq!(laws.rulings[0].truth, Some(Truth::Holds), "{net} without {gone}");
        }
    }
    assert!(sizes.iter().all(|size| size.transitions <= 5) && sizes.contains(&Size::new(2, 2, 2)));
}

#[test]
fn a_size_that_cannot_fit_in_memory_is_refused_at_once() {
    let table = [
        "--transitions 7",
        "--transitions 6 --bases 5 --places 8",
        "--transitions 5 --bases 6 --places 9 --with absences",
        "--transitions 40 --bases 1 --places 3",
        "--transitions 4000000000",
    ];
    for sizes in table {
        let (code, _, err) = outcome(&mut rpnstep(&format!("hunt return -d co {sizes}")));
        assert!(code == 2 && err.contains("--random"), "{sizes}: {err}");
    }
    assert_eq!(size(&hunt("return -d co --transitions 5").1["size"]), [3, 2, 2]);
}
