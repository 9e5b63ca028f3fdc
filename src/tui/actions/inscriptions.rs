//! Working on the inscription in view: its bindings, its text, and ML within it.

use super::Done;
use crate::file::Lines;
use crate::lockstep::{Candidate, Culprit, Spot};
use crate::net::{Move, Step};
use crate::tui::state::app::App;
use crate::words::user::{Pointer, evaluation, no_value};
use crate::workbench::Which;

const NO_TEXT: &str =
    "The generated net is not ML text. :copy makes it that, and :cpn FILE runs your own.";

impl App {
    /// The binding that the translation view shows.
    fn shown_candidate(&self) -> Option<Candidate<'_>> {
        if let Some(culprit) = self.shown_culprit() {
            return culprit.candidate();
        }
        self.session.pair().side().candidate(self.selection.step()?, self.selection.binding())
    }

    /// The move that fires `step` with the binding that is shown, if one of this state is.
    pub(super) fn move_shown(&self, step: Step) -> Result<Move, String> {
        let timeline = self.session.timeline();
        let is_past = self.shown_culprit().is_some_and(|culprit| culprit.depth < timeline.depth());
        if is_past || self.selection.step() != Some(step) {
            return Ok(step.into());
        }
        let Some(candidate) = self.shown_candidate() else { return Ok(step.into()) };
        if candidate.is_disabled() && timeline.enabled().cpn.contains(&step) {
            return Err(format!("Binding {} is disabled. b shows the next.", candidate.index + 1));
        }
        Ok(timeline.pair().move_of(&candidate))
    }

    pub(super) fn next_binding(&mut self) -> Done {
        let side = self.session.pair().side();
        let index = self.selection.binding() + 1;
        let next = self.selection.step().and_then(|step| side.candidate(step, index));
        let next = next.filter(|next| next.count > 1).ok_or("This move has no other binding.")?;
        let mut text = format!("Binding {} of {}.", next.index + 1, next.count);
        if next.is_enabled() {
            text += " Enter fires this one.";
        }
        self.selection = self.selection.with_binding(next.index);
        self.inform(text);
        Ok(())
    }

    pub(super) fn edit_inscription(&mut self) -> Done {
        if self.session.bench.user_net().is_none() {
            return Err(NO_TEXT.to_owned());
        }
        let spot = self.spot_to_edit();
        self.edit(Which::Coloured);
        let Some(editor) = &mut self.editor else { return Ok(()) };
        let Some(spot) = spot else {
            editor.go_to_next_error(&self.session);
            return Ok(());
        };
        let text = &self.session.bench.text(Which::Coloured).shown;
        let offset =
            self.session.bench.running().and_then(|running| running.document.offset(&spot));
        // What is not written yet goes at the end.
        editor.show(Lines::new(text).position(offset.unwrap_or(text.len())));
        self.inform(match Pointer::to(self.session.notation(), &spot) {
            Pointer::Name(name) => {
                format!("This is {name}. Ctrl-O on a name goes to its declaration.")
            }
            Pointer::Lack(lack) => format!("Something is missing here: {lack}."),
        });
        Ok(())
    }

    /// The culprit, or else what disables the selected move, or else its guard. It is `None` where
    /// an error or an objection goes first.
    fn spot_to_edit(&self) -> Option<Spot> {
        // A spot lies in the text that runs, and means nothing in another.
        if self.session.bench.runs_older(Which::Coloured) {
            return None;
        }
        if !self.selection.is_chosen()
            && let Some(spot) = self.session.timeline().culprit().and_then(Culprit::spot)
        {
            return Some(spot);
        }
        if !self.session.verdict().objections.is_empty() {
            return None;
        }
        Some(self.shown_candidate()?.deciding_spot())
    }

    pub(super) fn go_to_declaration(&mut self) -> Done {
        let editor = self.editor.as_mut().filter(|editor| editor.which == Which::Coloured);
        let editor = editor.ok_or("Only a coloured net has declarations.")?;
        let document = self.session.bench.parse_coloured();
        let document = document.map_err(|_| "Mend the errors first; Ctrl-G goes to the next.")?;
        // An inscription often starts with a count or a bracket, which is where `c` leaves the cursor.
        let words = editor.words_from_cursor();
        let name = words.iter().find(|word| word.starts_with(char::is_alphabetic));
        let name = name.ok_or("Put the cursor on a name.")?;
        let Some(span) = document.declaration(name) else {
            return Err(format!("`{name}` is not among your declarations."));
        };
        editor.show(Lines::new(&document.source.text).position(span.start));
        Ok(())
    }

    pub(super) fn evaluate(&mut self, text: &str) -> Done {
        let matched = &self.session.bench.running().ok_or(NO_TEXT)?.matched;
        let value = matched.evaluate(text, self.shown_candidate().as_ref());
        let value = value.map_err(|why| no_value(&why))?;
        self.inform(evaluation(text, &value));
        Ok(())
    }
}
