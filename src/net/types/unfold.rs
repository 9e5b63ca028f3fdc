//! From the net as it is written to the plain net that it means.

use hashbrown::{HashMap, HashSet};

use super::bindings::{Bindings, Found, find_bindings};
use super::inventory::Inventory;
use super::symbols::{Symbol, WrittenNet};
use super::template::Template;
use super::typed::{Binding, Typed, Unfolding};
use crate::net::collector::quoted;
use crate::net::{
    BaseId, Collector, DraftTransition, Issue, Label, NameKind, Names, Net, PlaceId, Problem,
    Transition, TransitionId, TypeId,
};

/// The limit on the items of all the input arcs of the unfolded net.
const MOST_ITEMS: usize = 1_000_000;

/// `tokens` names the bases of `written` that are neither a type nor a variable. The first error
/// is returned, and warnings go to `warnings`.
pub fn unfold(
    written: Net,
    tokens: Names<BaseId>,
    types: Names<TypeId>,
    drafts: &[DraftTransition],
    warnings: &mut Collector,
) -> Result<Net, Box<Problem>> {
    let places = written.places.clone();
    let written = WrittenNet::new(written);

    let inventory = Inventory::new(&written, tokens, &types);
    let templates = read_templates(&written, drafts, &types)?;
    let initial = initial_labels(&written, &inventory);
    let initial_place = initial_places(&written, &inventory);
    let Found { bindings, extent } = find_bindings(&templates, &inventory, &initial)?;
    let unfolded = unfold_transitions(&templates, bindings, &inventory, warnings)?;
    let anonymous = anonymous_types(&templates, &inventory);

    let typed = Typed {
        written,
        types,
        tokens: inventory.by_type,
        anonymous,
        unfoldings: unfolded.unfoldings,
        bindings: unfolded.bindings,
        extent,
    };
    let net = Net::assemble(
        places,
        unfolded.names,
        inventory.names,
        unfolded.transitions,
        initial,
        initial_place,
    );
    Ok(Net { typed: Some(Box::new(typed)), ..net })
}

fn read_templates<'a>(
    written: &WrittenNet,
    drafts: &'a [DraftTransition],
    types: &Names<TypeId>,
) -> Result<Vec<Template<'a>>, Box<Problem>> {
    let transitions = drafts.iter().zip(written.transitions());
    transitions
        .map(|(draft, transition)| Template::new(draft, transition, written, types))
        .collect()
}

/// `M_0(p)` for each place.
fn initial_labels(written: &WrittenNet, inventory: &Inventory) -> Vec<Label> {
    written.initial().map(|label| label.replaced(|symbol| inventory.token(symbol))).collect()
}

/// Where each token starts.
fn initial_places(written: &WrittenNet, inventory: &Inventory) -> Vec<PlaceId> {
    inventory.names.ids().map(|token| written.initial_place(inventory.symbol(token))).collect()
}

/// The first three have an entry for each binding, and `unfoldings` one for each template.
#[derive(Default)]
struct UnfoldedTransitions {
    names: Names<TransitionId>,
    transitions: Vec<Transition>,
    bindings: Vec<Binding>,
    unfoldings: Vec<Unfolding>,
}

/// Makes a named transition of each binding of each template.
fn unfold_transitions(
    templates: &[Template],
    bindings: Vec<Bindings>,
    inventory: &Inventory,
    warnings: &mut Collector,
) -> Result<UnfoldedTransitions, Box<Problem>> {
    let mut unfolded = UnfoldedTransitions::default();
    let mut items = 0;
    for (index, (template, bindings)) in templates.iter().zip(bindings).enumerate() {
        if bindings.is_empty() {
            warnings.push(template.problem(Issue::NoBinding));
        }
        let first = unfolded.bindings.len();
        let mut made = HashMap::new();
        for tokens in bindings {
            let name = template.name_with(&tokens, inventory);
            if unfolded.names.id(&name).is_some() {
                let issue = Issue::DeclaredTwice(NameKind::Transition, quoted(&name));
                return Err(Box::new(Problem::new(issue, &template.name.span)));
            }
            items += template.most_items(inventory);
            if items > MOST_ITEMS {
                return Err(Box::new(template.problem(Issue::TooManyItems)));
            }
            let transition = template.transition_with(&tokens, inventory);
            // Arcs that differ as they are written can be equal once their wildcards are spelled
            // out. Saved runs may have either name.
            if let Some(&equal) = made.get(&transition) {
                unfolded.names.add_alias(&name, equal);
                continue;
            }
            made.insert(transition.clone(), unfolded.names.add(&name));
            unfolded.transitions.push(transition);
            unfolded.bindings.push(Binding { written: TransitionId::new(index), tokens });
        }
        let bindings = first..unfolded.bindings.len();
        unfolded.unfoldings.push(Unfolding { variables: template.variables.clone(), bindings });
    }
    Ok(unfolded)
}

/// For each token: its type, unless it has none or some transition names it.
fn anonymous_types(templates: &[Template], inventory: &Inventory) -> Vec<Option<TypeId>> {
    let mut named = HashSet::<Symbol>::new();
    for label in templates.iter().flat_map(|template| template.written.input_labels()) {
        named.extend(label.bases());
        // An absent bond does not bring its bases.
        named.extend(label.bonds().flatten());
    }
    let anonymous_type = |token| {
        if named.contains(&inventory.symbol(token)) { None } else { inventory.type_of(token) }
    };
    inventory.names.ids().map(anonymous_type).collect()
}
