//! What building a net finds, and which of that is worth saying.

use std::ops::Range;

use hashbrown::HashSet;

use crate::ml::{self, DeclarationId, Declared, Feature, Program, Review, Span, Usage};
use crate::user_cpn::{Grounds, Issue, Located, Note, Objection, Problem, Text};

/// A text that something may be said of.
#[derive(Clone, Copy)]
pub(super) struct Within<'a> {
    /// What the text is, as in "the guard of `t1`".
    node: Option<&'a str>,
    pub text: &'a Text,
}

impl<'a> Within<'a> {
    pub fn new(node: &'a str, text: &'a Text) -> Self {
        Self { node: Some(node), text }
    }

    pub fn no_node(text: &'a Text) -> Self {
        Self { node: None, text }
    }

    pub fn at<T>(self, what: T, span: Span) -> Located<T> {
        Located { what, node: self.node.map(str::to_owned), text: self.text.clone(), span }
    }

    pub fn whole<T>(self, what: T) -> Located<T> {
        self.at(what, 0..self.text.text.len())
    }
}

/// Each list ends a little past `most`.
pub(super) struct Report {
    most: usize,
    problems: Vec<Problem>,
    pub objections: Vec<Objection>,
    pub notes: Vec<Located<Note>>,
    /// The declarations that the net uses, of those with which something is wrong.
    roots: Vec<DeclarationId>,
    /// The problems that are no errors by themselves, but would explain an unknown name.
    losses: Vec<Problem>,
    /// What has been refused so far, so that one timed colour set is not named on every arc.
    refused: HashSet<String>,
}

impl Report {
    pub fn up_to(most: usize) -> Self {
        Self {
            most,
            problems: Vec::new(),
            objections: Vec::new(),
            notes: Vec::new(),
            roots: Vec::new(),
            losses: Vec::new(),
            refused: HashSet::new(),
        }
    }

    pub fn has_problems(&self) -> bool {
        !self.problems.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.problems.len() > self.most
    }

    pub fn problem(&mut self, problem: Problem) {
        match &problem.what {
            Issue::Ml(ml::Issue::Follows(root)) => self.roots.push(*root),
            Issue::Ml(ml::Issue::Unsupported { name, .. } | ml::Issue::TypeAsColour(name))
                if !self.refused.insert(name.clone()) => {}
            _ if self.is_full() => {}
            _ => self.problems.push(problem),
        }
    }

    pub fn objection(&mut self, objection: Objection) {
        // A double arc, and a page with several instances, have their texts more than once.
        let is_again = |known: &Objection| {
            known.text.span == objection.text.span
                && known.span == objection.span
                && known.what == objection.what
        };
        if self.objections.len() <= self.most && !self.objections.iter().any(is_again) {
            self.objections.push(objection);
        }
    }

    pub fn note(&mut self, note: Located<Note>) {
        if self.notes.len() <= self.most {
            self.notes.push(note);
        }
    }

    pub fn suspect(&mut self, declaration: DeclarationId) {
        self.roots.push(declaration);
    }

    /// Takes what CPN Tools would make of the inscription `within`, but for the names it reuses.
    pub fn review(&mut self, within: Within, review: &mut Review) {
        self.roots.append(&mut review.suspects);
        for ml::Objection { grounds, span } in review.objections.drain(..) {
            self.objection(within.at(Grounds::Ml(grounds), span));
        }
    }

    /// The first mismatch of types among the objections in `range`, as an error.
    pub fn type_error_among(&self, range: Range<usize>) -> Option<Problem> {
        self.objections[range].iter().find_map(|Located { what, node, text, span }| {
            let Grounds::Ml(grounds @ ml::Grounds::Mismatch { .. }) = what else { return None };
            let what = Issue::IllTyped(grounds.clone().into());
            Some(Located { what, node: node.clone(), text: text.clone(), span: span.clone() })
        })
    }

    /// A variable of the wrong colour set is one slip, on however many arcs it stands.
    fn drop_repeats(&mut self, program: &Program) {
        let mut seen = HashSet::new();
        self.objections.retain(|objection| match &objection.what {
            Grounds::Ml(ml::Grounds::Mismatch { quote, expected, .. })
                if program.declared(quote).is_some() =>
            {
                seen.insert((quote.clone(), expected.clone()))
            }
            _ => true,
        });
    }

    /// It must come after every inscription, since those tell which declarations are used.
    pub fn add_declarations(&mut self, program: &Program, texts: &[Text]) {
        self.drop_repeats(program);
        for (declared, usage) in program.declarations(&std::mem::take(&mut self.roots)) {
            self.add_slips(declared, usage, texts);
            for ml::Objection { grounds, span } in &declared.objections {
                if let ml::Grounds::MissingFile(why) = grounds {
                    self.losses.push(located(
                        Issue::MissingFile(why.clone()),
                        declared,
                        span,
                        texts,
                    ));
                }
                if usage == Usage::Used || grounds.matters_unused() {
                    self.objection(located(Grounds::Ml(grounds.clone()), declared, span, texts));
                }
            }
            for span in &declared.repeated {
                let name = declared.passage.text[span.clone()].to_owned();
                self.note(located(Note::VariableTwice(name), declared, span, texts));
            }
        }
    }

    fn add_slips(&mut self, declared: &Declared, usage: Usage, texts: &[Text]) {
        let mut slips = declared.problems.iter().filter(|problem| !problem.issue.is_shown_at_use());
        if usage == Usage::Used {
            for ml::Problem { issue, span } in slips {
                self.problem(located(Issue::Ml(issue.clone()), declared, span, texts));
            }
        } else if let Some(ml::Problem { issue, span }) = slips.next() {
            self.note(located(Note::Unused(issue.clone()), declared, span, texts));
            if *issue == ml::Issue::OpenComment {
                self.losses.push(located(Issue::Ml(issue.clone()), declared, span, texts));
            }
        }
    }

    /// Leaves out the problems that follow from another.
    pub fn into_problems(self) -> Vec<Problem> {
        let Self { mut problems, losses, .. } = self;
        if !losses.is_empty() && problems.iter().any(|problem| is_unknown_name(&problem.what)) {
            problems.retain(|problem| !is_unknown_name(&problem.what));
            problems.extend(losses);
        }
        // Once a colour set is refused as timed, its time stamps are no news.
        let is_operator = |name: &str| !name.starts_with(char::is_alphabetic);
        if problems
            .iter()
            .any(|problem| needs_time(&problem.what).is_some_and(|name| !is_operator(name)))
        {
            problems.retain(|problem| !needs_time(&problem.what).is_some_and(is_operator));
        }
        problems
    }
}

/// A name in a structure that is not known counts as needing a library.
fn is_unknown_name(issue: &Issue) -> bool {
    matches!(
        issue,
        Issue::Ml(
            ml::Issue::Unknown { .. } | ml::Issue::Unsupported { feature: Feature::Library, .. }
        )
    )
}

/// The name that is refused for it.
fn needs_time(issue: &Issue) -> Option<&str> {
    match issue {
        Issue::Ml(ml::Issue::Unsupported { name, feature: Feature::Time }) => Some(name),
        _ => None,
    }
}

/// What lies in a file that is used is shown at the `use`, with its line there.
fn located<T>(what: T, declared: &Declared, span: &Span, texts: &[Text]) -> Located<T> {
    let passage = &declared.passage;
    let text = &texts[passage.position];
    let Some(file) = &passage.file else { return Within::no_node(text).at(what, span.clone()) };
    let node = format!("line {} of {}", passage.line(span.start), file.name);
    Within::new(&node, text).at(what, file.span.clone())
}
