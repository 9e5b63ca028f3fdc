//! Molecules as chemists write them, and the numbers of tokens.

use std::collections::{BTreeSet, HashMap};

use proptest::prelude::*;
use rpnstep::{Net, Stepper};

use crate::support::generate::config;
use crate::support::screen::Screen;
use crate::support::*;

const FULL: &str = "bind1 bind2 bind3 bind4";

/// The place that starts with `items`, as `run` prints it.
fn formula(items: &str) -> String {
    Run::of(&format!("[places]\np = '{items}'"), STRUCTURAL, "").marking()["p: ".len()..].to_owned()
}

#[test]
fn branches_are_in_brackets_and_a_ring_has_a_number_on_both_ends() {
    let table = [
        ("c-a-b", "b-a-c"),
        ("a-b-c, b-d", "a-b(-c)-d"),
        // The longest chain is the one that is not in brackets.
        ("a-c, b-x-c-d-e", "b-x-c(-a)-d-e"),
        ("a-b-c-a", "a[1]-b-c[1]"),
        ("a-b-c-a, c-d", "d-c[1]-a-b[1]"),
        ("a-b-c-d-a, a-c", "a[1][2]-b-c[1]-d[2]"),
    ];
    for (items, expected) in table {
        assert_eq!(formula(items), expected);
    }
}

#[test]
fn the_longest_molecule_that_a_net_can_have_is_written() {
    let chain = Vec::from_iter((0..4096).map(|number| format!("a{number:04}"))).join("-");
    assert_eq!(formula(&chain), chain);
}

/// The bases of some formulas in the order of their mentions, and their bonds. A base is one letter.
fn read(formulas: &str) -> (Vec<char>, BTreeSet<[char; 2]>) {
    let mut bases = Vec::new();
    let mut bonds = BTreeSet::new();
    let mut current = None;
    let mut branches = Vec::new();
    let mut rings = HashMap::new();
    let mut letters = formulas.chars();
    let mut bond = |a: char, b: char| assert!(bonds.insert([a.min(b), a.max(b)]));
    while let Some(letter) = letters.next() {
        match letter {
            '-' | ' ' => {}
            ',' => current = None,
            '(' => branches.push(current),
            ')' => current = branches.pop().unwrap(),
            '[' => {
                let number: String = letters.by_ref().take_while(|&next| next != ']').collect();
                match rings.remove(&number) {
                    Some(other) => bond(other, current.unwrap()),
                    None => _ = rings.insert(number, current.unwrap()),
                }
            }
            base => {
                if let Some(before) = current.replace(base) {
                    bond(before, base);
                }
                bases.push(base);
            }
        }
    }
    assert!(branches.is_empty() && rings.is_empty());
    (bases, bonds)
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn a_formula_has_each_base_once_and_reads_back_as_its_bonds(pairs in prop::collection::vec((0..9u8, 0..9u8), 0..16)) {
        let letter = |number: u8| char::from(b'a' + number);
        let distinct = pairs.into_iter().filter(|(a, b)| a != b);
        let bonds: BTreeSet<_> = distinct.map(|(a, b)| [letter(a.min(b)), letter(a.max(b))]).collect();
        let items: String = bonds.iter().map(|[a, b]| format!("{a}-{b}, ")).collect();
        let (mut bases, found) = read(&formula(&(items + "a, b, c, d, e, f, g, h, i")));
        bases.sort_unstable();
        prop_assert_eq!((String::from_iter(bases), found), ("abcdefghi".to_owned(), bonds));
    }
}

#[test]
fn the_screen_sets_a_number_apart_from_a_type_that_ends_in_a_digit() {
    let mut screen = Screen::of("@haemoglobin").sized(140, 40);
    screen.command(&format!("fire {FULL}")).shows("O2·1─Hb(─O2·2)(─O2·3)═O2·4");
    for view in ["1", "2", "3", "5"] {
        screen.keys(view).lacks("O21").lacks("O24");
    }
    screen.command("fire _bind4:O2·1").shows("O2·2─Hb×(─O2·3)─O2·4");
    Screen::of("@pens").shows("ink1").lacks("ink·1");
}

#[test]
fn a_bond_that_has_just_closed_a_ring_is_marked() {
    let closing = "places.p = 'a-b-c'\ntransitions.t = { in.p = 'a, c', out.p = 'a-c' }";
    Screen::of(closing).sized(140, 40).keys("<Enter>").shows("a[1]─b─c═[1]");
}

#[test]
fn figures_have_the_formula_with_the_number_as_a_subscript() {
    let figure = |format: &str| {
        outcome(&mut rpnstep(&format!("export @haemoglobin --to {format} --after {FULL}"))).1
    };
    assert!(figure("tikz").contains(r"\textit{O2}$_{1}$$-$\textit{Hb}($-$\textit{O2}$_{2}$)"));
    assert!(figure("dot").contains("O2<sub>1</sub>&#8722;Hb(&#8722;O2<sub>2</sub>)"));
    assert!(figure("html").contains("created Hb-O2·4"));
    for format in ["tikz", "dot", "svg", "html", "beamer"] {
        assert!(!figure(format).contains("O21"), "{format}");
    }
}

#[test]
fn the_api_and_the_json_keep_names_and_chains() {
    let mut stepper = Stepper::new(&Net::open("@haemoglobin").unwrap(), MARKING);
    for step in FULL.split(' ') {
        stepper.fire(step).unwrap();
    }
    assert_eq!(stepper.molecules("Hb4").unwrap(), ["(O21-Hb-O22 O23-Hb-O24)"]);
    assert!(stepper.enabled().contains(&"_bind4:O24".to_owned()));
    let ring = Stepper::new(&Net::parse("[places]\np = 'a-b-c-a'").unwrap(), MARKING);
    assert_eq!(ring.molecules("p").unwrap(), ["a-b-c-a"]);

    let json = outcome(&mut rpnstep(&format!("run @haemoglobin --json {FULL} bind4"))).1;
    assert!(json.contains(r#""bases":["Hb","O21","O22","O23","O24"]"#) && !json.contains('·'));
}

#[test]
fn a_formula_in_a_net_is_refused_with_the_way_to_write_it() {
    for formula in ["a-b(-c)-d", "a[1]-b-c[1]"] {
        let found = errors("n.toml", format!("[places]\np = '{formula}'"));
        assert!(found[0].contains("as chains that share a base"), "{found:?}");
    }
}
