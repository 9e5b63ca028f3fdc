//! A coloured net as one page.

use std::io::{self, Write};

use hashbrown::HashMap;

use super::pieces::{Look, Xml, escape};
use super::{Plan, write_declarations};
use crate::format::coloured::Sheet;
use crate::user_cpn::DraftTransition;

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
    let (instance, binder, sheet) = (xml.id(), xml.id(), xml.id());
    xml.raw(&format!(
        r#"</page>
<instances><instance id="{instance}" page="{page}"/></instances>
<options><option name="outputdirectory"><value><text>&lt;same as model&gt;</text></value></option></options>
<binders><cpnbinder id="{binder}" x="250" y="30" width="1000" height="700"><sheets><cpnsheet id="{sheet}" panx="0.000000" pany="0.000000" zoom="1.000000" instance="{instance}"><zorder><position value="0"/></zorder></cpnsheet></sheets><zorder><position value="0"/></zorder></cpnbinder></binders>
<monitorblock name="Monitors"/>
<IndexNode expanded="true"/>
</cpnet>
</workspaceElements>
"#
    ))
}

fn nodes_and_arcs(xml: &mut Xml, sheet: &Sheet, mut plan: Plan) -> io::Result<()> {
    let mut places = HashMap::new();
    for (place, &look) in sheet.places.iter().zip(&plan.places) {
        places.insert(place.name.text.clone(), (xml.open("place", "", look, 1)?, look));
        xml.raw(&format!(
            r#"<text>{}</text><ellipse w="80.000000" h="40.000000"/><token x="-10.000000" y="0.000000"/><marking x="0.000000" y="0.000000" hidden="false"/>"#,
            escape(&place.name.text)
        ))?;
        xml.inscription("type", look.moved(50, -26), &place.colour.text)?;
        xml.inscription("initmark", look.moved(60, 28), &place.initial.text)?;
        xml.raw("\n</place>\n")?;
    }

    let mut transitions = Vec::new();
    for (DraftTransition { name, guard, .. }, &look) in sheet.transitions().zip(&plan.transitions) {
        transitions.push((xml.open("trans", " explicit=\"false\"", look, 1)?, look));
        xml.raw(&format!(
            r#"<text>{}</text><box w="80.000000" h="40.000000"/><binding x="7.200000" y="-3.000000"/>"#,
            escape(&name.text)
        ))?;
        let outwards = (28 + 6 * guard.text.lines().count() as i32)
            * if look.colour == "Black" { 1 } else { -1 };
        xml.inscription("cond", look.moved(0, outwards), &guard.text)?;
        xml.inscription("time", look.moved(50, 32), "")?;
        xml.inscription("code", look.moved(60, -40), "")?;
        xml.raw("\n</trans>\n")?;
    }

    for (transition, (id, look)) in sheet.transitions().zip(transitions) {
        let mut middles = HashMap::new();
        let sides = [("PtoT", &transition.inputs, 10), ("TtoP", &transition.outputs, -10)];
        for (orientation, arc, dy) in
            sides.into_iter().flat_map(|(way, arcs, dy)| arcs.iter().map(move |arc| (way, arc, dy)))
        {
            let (place_id, place_look) = places[&arc.place.text];
            let colour = if place_look.colour == "Black" { look.colour } else { "Silver" };
            let at = *middles
                .entry(&arc.place.text)
                .or_insert_with(|| plan.along(look.at, place_look.at));
            let middle =
                Look { at, colour: if colour == "Silver" { place_look.colour } else { colour } };
            xml.open(
                "arc",
                &format!(" orientation=\"{orientation}\" order=\"1\""),
                Look { at: (0, 0), colour },
                1,
            )?;
            xml.raw(&format!(
                r#"<arrowattr headsize="1.200000" currentcyckle="2"/><transend idref="{id}"/><placeend idref="{place_id}"/>"#
            ))?;
            xml.inscription("annot", middle.moved(0, dy), &arc.inscription.text)?;
            xml.raw("\n</arc>\n")?;
        }
    }
    Ok(())
}
