//! From a transition of an `mrpn` file to one of our nets with types.

use hashbrown::{HashMap, HashSet};

use super::reader::{Reader, item};
use crate::format::items::Presence;
use crate::net::{DraftArc, DraftItem, DraftTransition, MOST_VARIABLES, Word};

/// Renames the variables, whose names are like those of our tokens, and spells out what the file
/// leaves implicit: the bonds that break, and those that must be absent.
pub(super) fn finish(reader: &mut Reader, transition: &mut DraftTransition) {
    let types = variable_types(reader, std::mem::take(&mut transition.vars));
    rename_variables(reader, transition, &types);
    transition.breaks = omitted_bonds(transition);
    for at in 0..transition.inputs.len() {
        let absences = unlisted_bonds(&transition.inputs[at], &transition.outputs);
        transition.inputs[at].items.extend(absences);
    }
}

/// The type of each variable, by its name.
fn variable_types(reader: &mut Reader, vars: Vec<[Word; 2]>) -> HashMap<String, Word> {
    let mut types = HashMap::<String, Word>::new();
    for [name, type_name] in vars {
        match types.get(&name.text) {
            Some(known) if known.text == type_name.text => {}
            Some(_) => {
                reader
                    .report(format!("the variable `{}` has two types", name.text), &type_name.span);
            }
            None => {
                types.insert(name.text, type_name);
            }
        }
    }
    types
}

/// The only variable of a type takes the type's name. Any other gets a prime, and is declared.
fn rename_variables(
    reader: &mut Reader,
    transition: &mut DraftTransition,
    types: &HashMap<String, Word>,
) {
    let mut count_by_type = HashMap::<&str, usize>::new();
    for type_name in types.values() {
        *count_by_type.entry(&type_name.text).or_default() += 1;
    }
    let mut declared = HashSet::new();
    let arcs = transition.inputs.iter_mut().chain(&mut transition.outputs);
    for variable in arcs.flat_map(|arc| &mut arc.items).flat_map(|item| &mut item.chain) {
        let Some(type_name) = types.get(&variable.text) else {
            reader.report(format!("the variable `{}` has no type", variable.text), &variable.span);
            continue;
        };
        if count_by_type[type_name.text.as_str()] == 1 {
            variable.text.clone_from(&type_name.text);
            continue;
        }
        variable.text.push('\'');
        let is_first_use = declared.insert(variable.text.clone());
        if is_first_use {
            transition.vars.push([variable.clone(), type_name.clone()]);
        }
    }
}

/// The bonds that the inputs have and the outputs do not.
fn omitted_bonds(transition: &DraftTransition) -> Vec<DraftItem> {
    let kept: HashSet<_> = bonds(&transition.outputs).map(sorted_ends).collect();
    bonds(&transition.inputs).filter(|bond| !kept.contains(&sorted_ends(bond))).cloned().collect()
}

/// The simulators choose no two tokens for one input arc that have a bond which its label lacks. A
/// bond that the transition creates needs no absence, since forward rule 3 says the same.
fn unlisted_bonds(input: &DraftArc, outputs: &[DraftArc]) -> Vec<DraftItem> {
    let mentioned = input.items.iter().filter(|item| item.chain.len() == 2);
    let settled: HashSet<_> = mentioned.chain(bonds(outputs)).map(sorted_ends).collect();

    let mut seen = HashSet::new();
    let required = input.items.iter().filter(|item| !item.absent).flat_map(|item| &item.chain);
    // A transition with more variables is refused later, and must not be paired up first.
    let variables: Vec<_> =
        required.filter(|word| seen.insert(&word.text)).take(MOST_VARIABLES).collect();

    let mut absences = Vec::new();
    for (at, &a) in variables.iter().enumerate() {
        for &b in &variables[at + 1..] {
            let absence = item(Presence::Absent, vec![a.clone(), b.clone()]);
            if !settled.contains(&sorted_ends(&absence)) {
                absences.push(absence);
            }
        }
    }
    absences
}

fn bonds(arcs: &[DraftArc]) -> impl Iterator<Item = &DraftItem> {
    arcs.iter().flat_map(|arc| &arc.items).filter(|item| !item.absent && item.chain.len() == 2)
}

fn sorted_ends(bond: &DraftItem) -> [&str; 2] {
    let a = bond.chain[0].text.as_str();
    let b = bond.chain[1].text.as_str();
    [a.min(b), a.max(b)]
}
