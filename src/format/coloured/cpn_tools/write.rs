//! A coloured net as one page.

use std::io::{self, Write};

use hashbrown::HashMap;

use super::pieces::{Id, Ink, Look, Spot, Xml, escape};
use super::{Plan, write_declarations};
use crate::format::coloured::Sheet;
use crate::format::side::Side;
use crate::user_cpn::{DraftPlace, DraftTransition};

const HEADER: &str = r#"<?xml version="1.0" encoding="iso-8859-1"?>
<!DOCTYPE workspaceElements PUBLIC "-//CPN//DTD CPNXML 1.0//EN" "http://cpntools.org/DTD/6/cpn.dtd">
<workspaceElements>
<generator tool="CPN Tools" version="4.0.1" format="6"/>
<cpnet>
"#;

pub fn write(out: &mut dyn Write, sheet: &Sheet, plan: Plan) -> io::Result<()> {
    let mut xml = Xml::new(out);
    xml.raw(HEADER)?;
    write_declarations::write(&mut xml, &sheet.declarations)?;
    let page = xml.id();
    xml.raw(&format!("<page id=\"{page}\"><pageattr name=\"Main\"/>\n"))?;
    nodes_and_arcs(&mut xml, sheet, plan)?;
    let instance = xml.id();
    let binder = xml.id();
    let tab = xml.id();
    xml.raw(&format!(
        r#"</page>
<instances><instance id="{instance}" page="{page}"/></instances>
<options><option name="outputdirectory"><value><text>&lt;same as model&gt;</text></value></option></options>
<binders><cpnbinder id="{binder}" x="250" y="30" width="1000" height="700"><sheets><cpnsheet id="{tab}" panx="0.000000" pany="0.000000" zoom="1.000000" instance="{instance}"><zorder><position value="0"/></zorder></cpnsheet></sheets><zorder><position value="0"/></zorder></cpnbinder></binders>
<monitorblock name="Monitors"/>
<IndexNode expanded="true"/>
</cpnet>
</workspaceElements>
"#
    ))
}

/// A node that is in the file, for arcs to refer to.
#[derive(Clone, Copy)]
struct Written {
    id: Id,
    look: Look,
}

/// The transitions are spelled twice, for their nodes and then for their arcs, so that only one is
/// in memory at a time.
fn nodes_and_arcs(xml: &mut Xml, sheet: &Sheet, mut plan: Plan) -> io::Result<()> {
    let mut places = HashMap::new();
    for (place, &look) in sheet.places.iter().zip(&plan.places) {
        places.insert(&*place.name.text, write_place(xml, place, look)?);
    }
    let mut transitions = Vec::new();
    for (transition, &look) in sheet.transitions().zip(&plan.transitions) {
        transitions.push(write_transition(xml, &transition, look)?);
    }
    for (transition, written) in sheet.transitions().zip(transitions) {
        // All the arcs between one place and this transition share one spot for their inscriptions.
        let mut spots = HashMap::new();
        for (side, arcs) in [(Side::Input, &transition.inputs), (Side::Output, &transition.outputs)]
        {
            for arc in arcs {
                let name = &*arc.place.text;
                let place = places[name];
                let spot = match spots.get(name) {
                    Some(&spot) => spot,
                    None => plan.along(written.look.at, place.look.at),
                };
                spots.insert(name, spot);
                write_arc(xml, written, place, side, spot, &arc.inscription.text)?;
            }
        }
    }
    Ok(())
}

fn write_place(xml: &mut Xml, place: &DraftPlace, look: Look) -> io::Result<Written> {
    let id = xml.open("place", "", look, 1)?;
    xml.raw(&format!(
        r#"<text>{}</text><ellipse w="80.000000" h="40.000000"/><token x="-10.000000" y="0.000000"/><marking x="0.000000" y="0.000000" hidden="false"/>"#,
        escape(&place.name.text)
    ))?;
    xml.inscription("type", look.moved(50, -26), &place.colour.text)?;
    xml.inscription("initmark", look.moved(60, 28), &place.initial.text)?;
    xml.raw("\n</place>\n")?;
    Ok(Written { id, look })
}

fn write_transition(
    xml: &mut Xml,
    transition: &DraftTransition,
    look: Look,
) -> io::Result<Written> {
    let id = xml.open("trans", " explicit=\"false\"", look, 1)?;
    xml.raw(&format!(
        r#"<text>{}</text><box w="80.000000" h="40.000000"/><binding x="7.200000" y="-3.000000"/>"#,
        escape(&transition.name.text)
    ))?;
    let guard = &transition.guard.text;
    let distance = 28 + 6 * guard.lines().count() as i32;
    // A reversal lies under its forward transition, so its guard goes below it.
    let upwards = if look.ink == Ink::Black { distance } else { -distance };
    xml.inscription("cond", look.moved(0, upwards), guard)?;
    xml.inscription("time", look.moved(50, 32), "")?;
    xml.inscription("code", look.moved(60, -40), "")?;
    xml.raw("\n</trans>\n")?;
    Ok(Written { id, look })
}

/// The inscription of an input goes just above `spot`, and that of an output just below.
fn write_arc(
    xml: &mut Xml,
    transition: Written,
    place: Written,
    side: Side,
    spot: Spot,
    inscription: &str,
) -> io::Result<()> {
    let (orientation, upwards) = match side {
        Side::Input => ("PtoT", 10),
        Side::Output => ("TtoP", -10),
    };
    // The many arcs of the history are paler than their inscriptions.
    let is_history = place.look.ink != Ink::Black;
    let line_ink = if is_history { Ink::Silver } else { transition.look.ink };
    let text_ink = if is_history { place.look.ink } else { transition.look.ink };
    let attributes = format!(" orientation=\"{orientation}\" order=\"1\"");
    xml.open("arc", &attributes, Look { at: Spot { x: 0, y: 0 }, ink: line_ink }, 1)?;
    xml.raw(&format!(
        r#"<arrowattr headsize="1.200000" currentcyckle="2"/><transend idref="{}"/><placeend idref="{}"/>"#,
        transition.id, place.id
    ))?;
    xml.inscription("annot", Look { at: spot, ink: text_ink }.moved(0, upwards), inscription)?;
    xml.raw("\n</arc>\n")
}
