//! What a colour set is fit to hold.

use std::collections::BTreeMap;

use crate::ml::{Colour, Shape};
use crate::translate::Role;
use crate::user_cpn::{self, PlaceId};

/// The shape of a token, or of its elements if it is a list.
fn unlisted(colour: &Colour) -> Shape<'_> {
    if let Shape::List(element) = colour.shape() { element.shape() } else { colour.shape() }
}

/// The colour set of the bases, if tokens are pairs of a base list and a bond list, or lists of those.
pub(super) fn base_colour(colour: &Colour) -> Option<&Colour> {
    let Shape::Product(parts) = unlisted(colour) else { return None };
    let [bases, bonds] = parts[..] else { return None };
    let Shape::List(base) = bases.shape() else { return None };
    let Shape::List(bond) = bonds.shape() else { return None };
    matches!(bond.shape(), Shape::Product(ends) if ends.len() == 2).then_some(base)
}

/// Whether its tokens look like those of `role`, whatever their constants are called.
pub(super) fn has_shape_of(colour: &Colour, role: Role) -> bool {
    match role {
        Role::Molecules(_) => base_colour(colour).is_some(),
        Role::History(_) => holds_triples(colour),
        Role::Counter(..) => matches!(colour.shape(), Shape::Int),
    }
}

fn holds_triples(colour: &Colour) -> bool {
    let is_int = |part: &&Colour| matches!(part.shape(), Shape::Int);
    matches!(unlisted(colour), Shape::Product(parts) if parts.len() == 3 && parts.iter().all(is_int))
}

pub(super) fn constants(colour: &Colour) -> Vec<String> {
    let Shape::Constants(constants) = colour.shape() else { return Vec::new() };
    constants.iter().map(ToString::to_string).collect()
}

/// The constants that the molecules in `places` can be made of.
pub(super) fn base_names(
    coloured: &user_cpn::Net,
    places: impl Iterator<Item = PlaceId>,
) -> Vec<String> {
    let colours = places.filter_map(|place| base_colour(coloured.colour(place)));
    let distinct: BTreeMap<_, _> = colours.map(|colour| (&colour.name, colour)).collect();
    distinct.into_values().flat_map(constants).collect()
}
