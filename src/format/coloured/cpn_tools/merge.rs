//! The pages of a CPN Tools file, merged into one net.

use hashbrown::{HashMap, HashSet};

use super::nodes::{id, inscription, name, page_name, spelled, subpage};
use crate::file::{Diagnostic, MOST_MESSAGES};
use crate::format::side::Side;
use crate::format::xml::Element;
use crate::user_cpn::{Draft, DraftArc, DraftPlace, DraftTransition, Limit, Naming, Text, Twin};
use crate::words::join;

/// How many subpages can lie one within another.
const MOST_DEPTH: usize = 32;

/// A label of a transition that rpnstep does not run.
struct Unsupported {
    tag: &'static str,
    what: &'static str,
    /// What an editor fills in by itself, without its blanks. It has no effect.
    harmless: &'static [&'static str],
}

const UNSUPPORTED: [Unsupported; 4] = [
    Unsupported { tag: "time", what: "a time delay", harmless: &[] },
    Unsupported { tag: "priority", what: "a priority", harmless: &["P_NORMAL", "1000"] },
    Unsupported {
        tag: "code",
        what: "a code segment",
        harmless: &["input();output();action();", "input();output();action()"],
    },
    Unsupported { tag: "channel", what: "a channel", harmless: &[] },
];

/// The places and transitions of `net`. The error is one that ends the reading. Any others are
/// added to `diagnostics`.
pub(super) fn merge_pages(
    net: &Element,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Draft, Diagnostic> {
    let mut merger = Merger {
        pages: net.all("page").map(|page| (id(page), page)).collect(),
        fusion_of: fusion_sets(net),
        ..Merger::default()
    };
    let transitions = net.all("page").flat_map(|page| page.all("trans"));
    let subpages: HashSet<_> = transitions.filter_map(subpage).collect();
    for top_page in net.all("page").filter(|page| !subpages.contains(id(page))) {
        merger.page(top_page, &Positions::new(), 0)?;
    }
    for unseen in net.all("page").filter(|page| !merger.seen.contains(id(page))) {
        diagnostics.push(Diagnostic::error("this page is a subpage of itself", &unseen.span));
    }
    diagnostics.append(&mut merger.errors);
    Ok(merger.finish())
}

/// The name of the fusion set of each place that is in one, by the place's id.
fn fusion_sets(net: &Element) -> HashMap<&str, &str> {
    let mut fusion_of = HashMap::new();
    for set in net.all("fusion") {
        let Some(name) = set.attribute("name") else { continue };
        for member in set.all("fusion_elm").filter_map(|member| member.attribute("idref")) {
            fusion_of.insert(member, name);
        }
    }
    fusion_of
}

/// Positions among the merged net's places, by an id or a name in the file.
type Positions<'a> = HashMap<&'a str, usize>;

/// What a transition of a page has become.
#[derive(Clone, Copy)]
enum Merged<'a> {
    Transition { node: &'a Element, at: usize },
    Subpage,
}

/// An arc names its place, so it waits until namesakes have been told apart.
struct PendingArc {
    transition: usize,
    place: usize,
    side: Side,
    inscription: Text,
}

#[derive(Default)]
struct Merger<'a> {
    pages: HashMap<&'a str, &'a Element>,
    fusion_of: HashMap<&'a str, &'a str>,
    /// The place of each fusion set.
    fused: Positions<'a>,
    /// Each twin so far, by its place and by where the file names it. A page can have many instances.
    twins: HashSet<(usize, usize)>,
    /// The ids of the pages that have an instance.
    seen: HashSet<&'a str>,
    draft: Draft,
    /// The name of the page of each place, and of each transition.
    place_pages: Vec<&'a str>,
    transition_pages: Vec<&'a str>,
    arcs: Vec<PendingArc>,
    /// The elements of all instances so far. Subpages can multiply them far past the file's size.
    visited: usize,
    errors: Vec<Diagnostic>,
}

impl<'a> Merger<'a> {
    fn report(&mut self, message: impl std::fmt::Display, at: &Element) {
        if self.errors.len() <= MOST_MESSAGES {
            self.errors.push(Diagnostic::error(message, &at.span));
        }
    }

    /// Adds one instance of `page`. `sockets` has the place that each of its ports is.
    fn page(
        &mut self,
        page: &'a Element,
        sockets: &Positions,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        self.visited += 1 + page.children.len();
        if depth > MOST_DEPTH {
            let message = "subpages are nested deeper than the limit of 32, or in a loop";
            return Err(Diagnostic::error(message, &page.span));
        }
        Limit::Arcs.admit(self.visited).map_err(|limit| Diagnostic::error(limit, &page.span))?;
        self.seen.insert(id(page));
        let page_name = page_name(page);
        let mut places = Positions::new();
        for node in page.all("place") {
            let socket = sockets.get(id(node)).copied();
            places.insert(id(node), self.place(node, socket, page_name));
        }
        let mut transitions = HashMap::new();
        for node in page.all("trans") {
            let merged = match subpage(node) {
                Some(subpage) => {
                    self.substitute(node, subpage, &places, depth)?;
                    Merged::Subpage
                }
                None => Merged::Transition { node, at: self.transition(node, page_name) },
            };
            transitions.insert(id(node), merged);
        }
        for arc in page.all("arc") {
            let end = |tag| arc.child(tag)?.attribute("idref");
            let transition = end("transend").and_then(|id| transitions.get(id));
            let place = end("placeend").and_then(|id| places.get(id));
            match (transition, place) {
                (Some(&Merged::Transition { node, at }), Some(&place)) => {
                    self.arc(arc, node, at, place)
                }
                // The arcs of a substitution transition only show its sockets.
                (Some(Merged::Subpage), Some(_)) => {}
                _ => {
                    self.report("this arc does not join a place and a transition of its page", arc)
                }
            }
        }
        for constraint in page.all("constraints").flat_map(|all| &all.children) {
            let message = format!(
                "the page `{page_name}` has a Declare constraint, which rpnstep does not run"
            );
            self.report(message, constraint);
        }
        Ok(())
    }

    /// Adds an instance of `subpage` for the transition `node`, whose page has `places`.
    fn substitute(
        &mut self,
        node: &'a Element,
        subpage: &str,
        places: &Positions,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        let Some(&page) = self.pages.get(subpage) else {
            let message = format!("the subpage of `{}` is not in the file", name(node).text);
            return Err(Diagnostic::error(message, &node.span));
        };
        let assigned =
            node.child("subst").and_then(|subst| subst.attribute("portsock")).unwrap_or_default();
        let mut sockets = Positions::new();
        for (a, b) in assigned.split(['(', ')']).filter_map(|pair| pair.split_once(',')) {
            // A pair is taken in either order: its socket is the one that is on this page.
            if let Some(&socket) = places.get(b.trim()) {
                sockets.insert(a.trim(), socket);
            } else if let Some(&socket) = places.get(a.trim()) {
                sockets.insert(b.trim(), socket);
            } else {
                self.report(format!("a socket of `{}` is not on its page", name(node).text), node);
            }
        }
        self.page(page, &sockets, depth + 1)
    }

    /// The position of the place that `node` is: its socket, that of its fusion set, or a new one.
    fn place(&mut self, node: &'a Element, socket: Option<usize>, page_name: &'a str) -> usize {
        let place = DraftPlace {
            name: name(node),
            colour: inscription(node, "type"),
            initial: inscription(node, "initmark"),
            twins: Vec::new(),
        };
        let listed_in = self.fusion_of.get(id(node)).copied();
        let fusion_set = listed_in.or_else(|| node.child("fusioninfo")?.attribute("name"));
        if let Some(socket) = socket {
            // A port takes its socket's marking, whatever it states.
            if fusion_set.is_some() {
                let socket = &self.draft.places[socket].name.text;
                let port = place.name.text;
                self.report(
                    format!(
                        "`{port}` and `{socket}` are one place, but only one is in a fusion set"
                    ),
                    node,
                );
            } else if place.colour.text != self.draft.places[socket].colour.text {
                self.add_twin(
                    socket,
                    Twin { name: place.name, colour: place.colour, initial: None },
                );
            }
            return socket;
        }
        let new = self.draft.places.len();
        if let Some(set) = fusion_set {
            if let Some(&first) = self.fused.get(set) {
                self.fuse(place, first);
                return first;
            }
            self.fused.insert(set, new);
        }
        self.place_pages.push(page_name);
        self.draft.places.push(place);
        new
    }

    /// A fusion set has one marking for all its members, and any of them can state it.
    fn fuse(&mut self, member: DraftPlace, at: usize) {
        let DraftPlace { name, colour, mut initial, .. } = member;
        let first = &mut self.draft.places[at];
        if first.initial.is_blank() && !initial.is_blank() {
            // The place takes the marking, and its twin keeps the blank to compare it with.
            std::mem::swap(&mut first.initial, &mut initial);
        }
        if colour.text != first.colour.text
            || without_blanks(&initial) != without_blanks(&first.initial)
        {
            self.add_twin(at, Twin { name, colour, initial: Some(initial) });
        }
    }

    /// Only the ML can tell whether the two are alike, so they are compared once it is compiled.
    fn add_twin(&mut self, place: usize, twin: Twin) {
        if self.twins.insert((place, twin.name.span.start)) {
            self.draft.places[place].twins.push(twin);
        }
    }

    /// Adds the transition without its arcs, and returns its position.
    fn transition(&mut self, node: &Element, page_name: &'a str) -> usize {
        let name = name(node);
        for Unsupported { tag, what, harmless } in UNSUPPORTED {
            let written = without_blanks(&inscription(node, tag));
            if !written.is_empty() && !harmless.contains(&written.as_str()) {
                let message = format!(
                    "the transition `{}` has {what}, which rpnstep does not run",
                    name.text
                );
                let label = node.child(tag).and_then(|label| label.child("text"));
                self.report(message, label.unwrap_or(node));
            }
        }
        self.transition_pages.push(page_name);
        self.draft.transitions.push(DraftTransition {
            name,
            guard: inscription(node, "cond"),
            inputs: Vec::new(),
            outputs: Vec::new(),
        });
        self.draft.transitions.len() - 1
    }

    /// `node` is the element of `transition`.
    fn arc(&mut self, arc: &Element, node: &Element, transition: usize, place: usize) {
        let inscription = inscription(arc, "annot");
        let orientation = arc.attribute("orientation").unwrap_or_default().to_lowercase();
        let sides: &[Side] = match orientation.as_str() {
            "ptot" => &[Side::Input],
            "ttop" => &[Side::Output],
            "bothdir" => &[Side::Input, Side::Output],
            other => {
                let message = format!(
                    "the {other} arc between `{}` and `{}` is of a kind that rpnstep does not run",
                    self.draft.places[place].name.text,
                    name(node).text
                );
                self.report(message, arc);
                // Read on as an input arc, so that its variables are not called unbound as well.
                if inscription.text.trim().is_empty() { &[] } else { &[Side::Input] }
            }
        };
        for &side in sides {
            self.arcs.push(PendingArc {
                transition,
                place,
                side,
                inscription: inscription.clone(),
            });
        }
    }

    fn finish(self) -> Draft {
        let mut draft = Draft { naming: Naming::Short, ..self.draft };
        tell_apart(
            draft.places.iter_mut().map(|place| &mut place.name).collect(),
            &self.place_pages,
        );
        tell_apart(
            draft.transitions.iter_mut().map(|t| &mut t.name).collect(),
            &self.transition_pages,
        );
        for PendingArc { transition, place, side, inscription } in self.arcs {
            let arc = DraftArc { place: draft.places[place].name.clone(), inscription };
            match side {
                Side::Input => draft.transitions[transition].inputs.push(arc),
                Side::Output => draft.transitions[transition].outputs.push(arc),
            }
        }
        draft
    }
}

fn without_blanks(text: &Text) -> String {
    join(text.text.split_whitespace(), "")
}

/// Namesakes become `Page/name`, and then `Page/2/name`. `pages` has the page of each name.
fn tell_apart(names: Vec<&mut Text>, pages: &[&str]) {
    let mut in_net = HashMap::<_, usize>::new();
    for name in &names {
        *in_net.entry(name.text.clone()).or_default() += 1;
    }
    let mut on_page = HashMap::<_, usize>::new();
    for (name, page) in names.into_iter().zip(pages) {
        if in_net[&name.text] == 1 {
            continue;
        }
        let page = spelled(page);
        let nth = on_page.entry((page.clone(), name.text.clone())).or_default();
        *nth += 1;
        let instance = if *nth > 1 { format!("/{nth}") } else { String::new() };
        name.text = format!("{page}{instance}/{}", name.text).into();
    }
}
