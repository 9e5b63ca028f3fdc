//! The pages of a CPN Tools file, merged into one net.

use hashbrown::{HashMap, HashSet};

use super::read_declarations::{self, text};
use crate::file::{Diagnostic, MOST_MESSAGES, Source};
use crate::format::xml::{self, Element};
use crate::user_cpn::{Draft, DraftArc, DraftPlace, DraftTransition, Limit, Text};
use crate::words::join;

/// Of subpages, one within another.
const MOST_DEPTH: usize = 32;

pub(in crate::format) fn read(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> Option<Draft> {
    let root = xml::parse(&source.text).map_err(|error| diagnostics.push(error)).ok()?;
    let Some(net) = root.child("cpnet") else {
        diagnostics.push(Diagnostic::error(
            "there is no <cpnet> here, so this is not a CPN Tools file",
            &root.span,
        ));
        return None;
    };
    let members = net.all("fusion").flat_map(|set| {
        set.all("fusion_elm")
            .filter_map(|member| member.attribute("idref").zip(set.attribute("name")))
    });
    let mut merger = Merger {
        pages: net.all("page").map(|page| (id(page), page)).collect(),
        fusion_of: members.collect(),
        ..Merger::default()
    };
    net.all("globbox")
        .for_each(|block| read_declarations::read(block, &mut merger.draft.declarations));
    let substitutions = net.all("page").flat_map(|page| page.all("trans")).filter_map(subpage);
    let subpages: HashSet<_> = substitutions.collect();
    let mut top_pages = net.all("page").filter(|page| !subpages.contains(id(page)));
    if let Err(stop) = top_pages.try_for_each(|page| merger.page(page, &HashMap::new(), 0)) {
        diagnostics.push(stop);
        return None;
    }
    let unseen = net.all("page").filter(|page| !merger.seen.contains(id(page)));
    diagnostics.extend(
        unseen.map(|page| Diagnostic::error("this page is a subpage of itself", &page.span)),
    );
    diagnostics.append(&mut merger.errors);
    Some(merger.finish())
}

fn id(element: &Element) -> &str {
    element.attribute("id").unwrap_or_default()
}

fn subpage(transition: &Element) -> Option<&str> {
    transition.child("subst")?.attribute("subpage")
}

/// As CPN Tools spells it in ML: with `_` for each break or space.
fn spelled(name: &str) -> String {
    join(name.split_whitespace(), "_")
}

fn name(node: &Element) -> Text {
    match node.child("text").filter(|name| !name.text.is_empty()) {
        Some(name) => Text { text: spelled(&name.text).into(), span: name.text_span.clone() },
        None => Text { text: id(node).into(), span: node.span.clone() },
    }
}

fn inscription(node: &Element, tag: &str) -> Text {
    let own = node.child(tag).and_then(|label| label.child("text").or(label.child("id")));
    own.map_or_else(|| Text { span: node.span.clone(), ..Text::default() }, text)
}

#[derive(Default)]
struct Merger<'a> {
    pages: HashMap<&'a str, &'a Element>,
    fusion_of: HashMap<&'a str, &'a str>,
    /// The position of each fusion set's place.
    fused: HashMap<&'a str, usize>,
    seen: HashSet<&'a str>,
    draft: Draft,
    /// The page of each place, and of each transition.
    homes: [Vec<&'a str>; 2],
    /// Each with its transition, its place, and whether it is an input.
    arcs: Vec<(usize, usize, bool, Text)>,
    visited: usize,
    errors: Vec<Diagnostic>,
}

impl<'a> Merger<'a> {
    fn report(&mut self, message: String, at: &Element) {
        if self.errors.len() <= MOST_MESSAGES {
            self.errors.push(Diagnostic::error(message, &at.span));
        }
    }

    /// One instance of `page`. `sockets` has the place that each of its ports is.
    fn page(
        &mut self,
        page: &'a Element,
        sockets: &HashMap<&str, usize>,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        self.visited += 1 + page.children.len();
        if depth > MOST_DEPTH {
            return Err(Diagnostic::error(
                "subpages are nested deeper than the limit of 32, or in a loop",
                &page.span,
            ));
        }
        Limit::Arcs.admit(self.visited).map_err(|limit| Diagnostic::error(limit, &page.span))?;
        self.seen.insert(id(page));
        let home = page
            .child("pageattr")
            .and_then(|attributes| attributes.attribute("name"))
            .unwrap_or(id(page));
        let places: HashMap<_, _> = page
            .all("place")
            .map(|place| (id(place), self.place(place, sockets.get(id(place)).copied(), home)))
            .collect();
        let mut transitions = HashMap::new();
        for node in page.all("trans") {
            let merged = match subpage(node) {
                Some(subpage) => self.substitute(node, subpage, &places, depth).map(|()| None)?,
                None => Some(self.transition(node, home)),
            };
            transitions.insert(id(node), (node, merged));
        }
        for arc in page.all("arc") {
            let end = |tag| arc.child(tag)?.attribute("idref");
            match end("transend")
                .and_then(|id| transitions.get(id))
                .zip(end("placeend").and_then(|id| places.get(id)))
            {
                Some((&(node, Some(t)), &place)) => self.arc(arc, node, t, place),
                // The arcs of a substitution transition only show its sockets.
                Some(_) => {}
                None => self.report(
                    "this arc does not join a place and a transition of its page".to_owned(),
                    arc,
                ),
            }
        }
        for constraint in page.all("constraints").flat_map(|all| &all.children) {
            self.report(
                format!("the page `{home}` has a Declare constraint, which rpnstep does not run"),
                constraint,
            );
        }
        Ok(())
    }

    fn substitute(
        &mut self,
        node: &'a Element,
        subpage: &str,
        places: &HashMap<&str, usize>,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        let page = self.pages.get(subpage).copied();
        let page = page.ok_or_else(|| {
            Diagnostic::error(
                format!("the subpage of `{}` is not in the file", name(node).text),
                &node.span,
            )
        })?;
        let assigned =
            node.child("subst").and_then(|subst| subst.attribute("portsock")).unwrap_or_default();
        let mut sockets = HashMap::new();
        for (a, b) in assigned.split(['(', ')']).filter_map(|pair| pair.split_once(',')) {
            let mut readings = [(a.trim(), b.trim()), (b.trim(), a.trim())].into_iter();
            match readings.find_map(|(port, socket)| Some((port, *places.get(socket)?))) {
                Some((port, socket)) => _ = sockets.insert(port, socket),
                None => self
                    .report(format!("a socket of `{}` is not on its page", name(node).text), node),
            }
        }
        self.page(page, &sockets, depth + 1)
    }

    fn place(&mut self, node: &'a Element, socket: Option<usize>, home: &'a str) -> usize {
        let own = DraftPlace {
            name: name(node),
            colour: inscription(node, "type"),
            initial: inscription(node, "initmark"),
        };
        let set = self
            .fusion_of
            .get(id(node))
            .copied()
            .or_else(|| node.child("fusioninfo")?.attribute("name"));
        let Some(at) = socket.or_else(|| self.fused.get(set?).copied()) else {
            self.fused.extend(set.map(|set| (set, self.draft.places.len())));
            self.homes[0].push(home);
            self.draft.places.push(own);
            return self.draft.places.len() - 1;
        };
        let (first, bare) =
            (&mut self.draft.places[at], |text: &Text| join(text.text.split_whitespace(), ""));
        // A port takes its socket's marking, and a fusion set has one for all its members.
        if socket.is_none() && first.initial.is_blank() {
            first.initial = own.initial.clone();
        }
        let differing = match () {
            _ if socket.is_some() && set.is_some() => Some("only one is in a fusion set"),
            _ if own.colour.text != first.colour.text => Some("their colour sets differ"),
            _ if socket.is_none()
                && !own.initial.is_blank()
                && bare(&own.initial) != bare(&first.initial) =>
            {
                Some("their initial markings differ")
            }
            _ => None,
        };
        if let Some(message) = differing.map(|why| {
            format!("`{}` and `{}` are one place, but {why}", own.name.text, first.name.text)
        }) {
            self.report(message, node);
        }
        at
    }

    fn transition(&mut self, node: &Element, home: &'a str) -> usize {
        // What an editor fills in by itself has no effect.
        let labels = [
            ("time", "a time delay", &[][..]),
            ("priority", "a priority", &["P_NORMAL", "1000"]),
            (
                "code",
                "a code segment",
                &["input();output();action();", "input();output();action()"],
            ),
            ("channel", "a channel", &[]),
        ];
        for (tag, what, harmless) in labels {
            let written = join(inscription(node, tag).text.split_whitespace(), "");
            if !written.is_empty() && !harmless.contains(&written.as_str()) {
                let message = format!(
                    "the transition `{}` has {what}, which rpnstep does not run",
                    name(node).text
                );
                self.report(
                    message,
                    node.child(tag).and_then(|label| label.child("text")).unwrap_or(node),
                );
            }
        }
        self.homes[1].push(home);
        self.draft.transitions.push(DraftTransition {
            name: name(node),
            guard: inscription(node, "cond"),
            inputs: Vec::new(),
            outputs: Vec::new(),
        });
        self.draft.transitions.len() - 1
    }

    fn arc(&mut self, arc: &Element, node: &Element, t: usize, place: usize) {
        let orientation = arc.attribute("orientation").unwrap_or_default().to_lowercase();
        let sides: &[bool] = match orientation.as_str() {
            "ptot" => &[true],
            "ttop" => &[false],
            "bothdir" => &[true, false],
            other => {
                let (place, t) = (&self.draft.places[place].name.text, name(node).text);
                self.report(format!("the {other} arc between `{place}` and `{t}` is of a kind that rpnstep does not run"), arc);
                // Read on as an input arc, so that its variables are not called unbound as well.
                if inscription(arc, "annot").text.trim().is_empty() { &[] } else { &[true] }
            }
        };
        self.arcs
            .extend(sides.iter().map(|&is_input| (t, place, is_input, inscription(arc, "annot"))));
    }

    fn finish(self) -> Draft {
        let Self { mut draft, homes, arcs, .. } = self;
        tell_apart(draft.places.iter_mut().map(|place| &mut place.name).collect(), &homes[0]);
        tell_apart(draft.transitions.iter_mut().map(|t| &mut t.name).collect(), &homes[1]);
        for (t, place, is_input, inscription) in arcs {
            let transition = &mut draft.transitions[t];
            let side = if is_input { &mut transition.inputs } else { &mut transition.outputs };
            side.push(DraftArc { place: draft.places[place].name.clone(), inscription });
        }
        draft
    }
}

/// Namesakes become `Page/name`, and then `Page/2/name`.
fn tell_apart(names: Vec<&mut Text>, homes: &[&str]) {
    let (mut counts, mut given) = (HashMap::<_, usize>::new(), HashMap::<_, usize>::new());
    names.iter().for_each(|name| *counts.entry(name.text.clone()).or_default() += 1);
    for (name, home) in names.into_iter().zip(homes).filter(|(name, _)| counts[&name.text] > 1) {
        let nth = given.entry((spelled(home), name.text.clone())).or_default();
        *nth += 1;
        let instance = if *nth > 1 { format!("/{nth}") } else { String::new() };
        name.text = format!("{}{instance}/{}", spelled(home), name.text).into();
    }
}
