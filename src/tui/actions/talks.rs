//! Keeping a talk, with the user's captions and their place in it, through changes of its text.

use super::Done;
use crate::file::caption;
use crate::format::scenario::Scenario;
use crate::lockstep::NodeId;
use crate::net::ModeChoice;
use crate::tui::state::app::{App, Message};
use crate::tui::state::player::Script;
use crate::tui::state::talk::{Captioned, Talk};
use crate::words::join;

impl App {
    /// Adds `scenario` to the timeline, with the captions that the user gave an `earlier` version.
    /// Returns the node that it was saved at.
    pub(super) fn plant(
        &mut self,
        scenario: &Scenario,
        opening: ModeChoice,
        earlier: Option<&Talk>,
    ) -> NodeId {
        let tree = self.session.timeline().tree();
        let captioned = match earlier {
            Some(talk) => talk.carry_captions(tree, scenario),
            None => Captioned { scenario: scenario.clone(), dropped: Vec::new() },
        };
        let whole = captioned.scenario.with_whole_names(self.session.net(), opening);
        let saved_at = whole.plant(self.session.tree_mut(), opening);
        self.player.load(Some(Script::Future));
        self.player.dropped_captions.extend(captioned.dropped);
        if scenario.at.is_some() {
            return saved_at;
        }
        let bench = &self.session.bench;
        let is_same = |own: &Scenario| {
            own.name == scenario.name && own.entries(opening) == scenario.entries(opening)
        };
        let future = self.session.timeline().tree().future(NodeId::START);
        self.player.talk = Some(Talk {
            scenario: scenario.clone(),
            opening,
            default: bench.document().choice,
            is_in_text: bench.scenarios().any(is_same),
            line: std::iter::once(NodeId::START).chain(future).collect(),
        });
        saved_at
    }

    /// Replays the timeline on an edited net. If the loaded scenario was edited too, this goes to
    /// the same point of its new text.
    pub(super) fn adopt_with_talk(&mut self) -> Done {
        let adopted = self.adopt();
        let Some(edited) = self.edited_scenario() else { return adopted };
        let Some(talk) = self.player.talk.take() else { return adopted };
        let default = self.session.bench.document().choice;
        let opening = if edited.choice == talk.scenario.choice && default == talk.default {
            talk.opening
        } else {
            edited.choice.over(self.session.chosen.choice)
        };
        let has_same_rules = edited.choice == talk.scenario.choice
            && edited.rule == talk.scenario.rule
            && edited.variant == talk.scenario.variant;
        if has_same_rules && edited.entries(opening) == talk.scenario.entries(talk.opening) {
            self.player.talk = Some(Talk { scenario: edited, opening, default, ..talk });
            return adopted;
        }
        self.renew_talk(&talk, &edited, opening)
    }

    /// The loaded scenario as the text now has it, if need be under another name.
    fn edited_scenario(&self) -> Option<Scenario> {
        let talk = self.player.talk.as_ref().filter(|talk| talk.is_in_text)?;
        let bench = &self.session.bench;
        let entries = talk.scenario.entries(talk.opening);
        let named = bench.scenarios().find(|own| own.name == talk.scenario.name);
        let renamed = || bench.scenarios().find(|own| own.entries(talk.opening) == entries);
        Some(named.or_else(renamed)?.clone().within(&bench.document().source.origin))
    }

    fn renew_talk(&mut self, talk: &Talk, edited: &Scenario, opening: ModeChoice) -> Done {
        let target = self.session.timeline().target();
        let tree = self.session.timeline().tree();
        let position = talk.passes(tree, target).then(|| tree.position(target));
        let had_set_mode = talk.line.iter().any(|&node| tree.entry(node).mode.is_some());
        self.plant(edited, opening, Some(talk));
        let Some((position, renewed)) = position.zip(self.player.talk.as_ref()) else {
            // The user is on a branch of their own, which must stay the current line.
            self.session.want(target);
            return self.replay();
        };
        let node = talk.same_point(position, renewed);

        let chosen = self.session.chosen;
        let of_cue = self.session.timeline().tree().mode(node).map(ModeChoice::from);
        let rules = &mut self.session.bench.rules;
        if had_set_mode || of_cue.is_some() || edited.choice != talk.scenario.choice {
            rules.choice = of_cue.unwrap_or_default().over(opening);
        }
        if edited.variant != talk.scenario.variant {
            rules.variant = edited.variant.unwrap_or(chosen.variant);
        }
        if edited.rule != talk.scenario.rule {
            let rule = edited.rule.clone().or(self.session.chosen_rule.clone());
            self.session.bench.give_rule(rule);
        }
        self.session.want(node);
        let replayed = self.replay();
        self.reselect();
        self.follow_view(target);
        replayed
    }

    /// Comes after all else that a key or a reload does, so that no other message hides it.
    pub(in crate::tui) fn tell_dropped_captions(&mut self) {
        let dropped = std::mem::take(&mut self.player.dropped_captions);
        if dropped.is_empty() {
            return;
        }
        let quoted = join(dropped.iter().map(|note| format!("\"{}\"", caption(note))), ", ");
        let what = if dropped.len() == 1 { "caption" } else { "captions" };
        let mut text =
            format!("The edited scenario has no place for your {what} {quoted}; see view 5.");
        if let Some(Message::Error(other)) = &self.message {
            text += &format!(" {other}");
        }
        self.complain(text);
        // The next step of a demo would wipe the message.
        self.player.pause();
    }
}
