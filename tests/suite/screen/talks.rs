//! A talk keeps the user's captions, their place and its mode through edits.

use std::fs;
use std::path::PathBuf;

use proptest::prelude::*;
use rpnstep::internals::format::scenario::Scenario;
use tempfile::TempDir;

use crate::support::screen::Screen;
use crate::support::tally::{Tally, check_counting};
use crate::support::*;

const NET: &str = "
places = { u = ['a'], v = ['b'], x = [], y = [], z = [] }
transitions.t1 = { in = { u = ['a'], v = ['b'] }, out = { x = ['a-b'] } }
transitions.t2 = { in = { x = ['a-b'] }, out = { y = ['a-b'] } }
transitions.t3 = { in = { y = ['a-b'] }, out = { z = ['a-b'] } }
[[scenarios]]
name = 'talk'
";

const TWO_CAPTIONS: &str = "{ step = 't1', note = 'one' }, { step = 't2', note = 'two' }";

/// The stepper on a file whose scenario is loaded.
struct Lecture {
    screen: Screen,
    net: PathBuf,
    folder: TempDir,
}

impl Lecture {
    fn of(steps: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let net = folder.path().join("net.toml");
        fs::write(&net, format!("{NET}steps = [{steps}]\n")).unwrap();
        let mut screen = Screen::of_file(&net).sized(160, 40);
        screen.command("scenario");
        Self { screen, net, folder }
    }

    /// Changes the file, as another editor would.
    fn replace(&mut self, old: &str, new: &str) -> &mut Screen {
        let text = fs::read_to_string(&self.net).unwrap();
        assert!(text.contains(old));
        fs::write(&self.net, text.replace(old, new)).unwrap();
        self.screen.after(1.0)
    }

    fn run_file(&self) -> PathBuf {
        self.folder.path().join("run.toml")
    }

    fn save(&mut self) -> Scenario {
        _ = fs::remove_file(self.run_file());
        self.screen.command(&format!("save {}", self.run_file().display())).shows("Saved");
        let document = document(&fs::read_to_string(&self.net).unwrap());
        document.scenario(&[], &self.run_file()).unwrap().scenario
    }

    /// Those of the current line.
    fn captions(&mut self) -> Vec<String> {
        self.save().steps.into_iter().filter_map(|step| step.cue.note).collect()
    }

    fn saved_run_replays(&self) -> bool {
        let mut run = rpnstep("run");
        outcome(run.arg(&self.net).arg("--scenario").arg(self.run_file())).0 == 0
    }
}

#[test]
fn a_caption_stays_in_the_talk_and_its_slides_when_another_is_edited() {
    let mut lecture = Lecture::of(TWO_CAPTIONS);
    lecture.screen.command("note FIRST").keys("<Right>").command("note MINE");
    lecture.replace("'two'", "'deux'").shows("MINE").shows("step 1");
    assert_eq!(lecture.captions(), ["FIRST", "MINE", "deux"]);
    let slides = lecture.folder.path().join("talk.html");
    lecture.screen.command(&format!("export html {}", slides.display()));
    assert!(fs::read_to_string(slides).unwrap().contains("MINE"));

    lecture.replace("'talk'", "'renamed'");
    lecture.replace("'deux'", "'zwei'");
    for start_again in ["<End> ", "R:scenario<Enter>"] {
        lecture.screen.keys(start_again);
        assert_eq!(lecture.captions(), ["FIRST", "MINE", "zwei"]);
    }
}

#[test]
fn a_caption_that_has_lost_its_place_is_reported() {
    for (old, new) in [("'two'", "'deux'"), (", { step = 't2', note = 'two' }", "")] {
        let mut lecture = Lecture::of(TWO_CAPTIONS);
        lecture.screen.keys("<End>").command("note MINE");
        lecture.replace(old, new).shows("no place for your caption \"MINE\"");
        lecture.screen.keys("5").shows("MINE");
        assert!(!lecture.captions().contains(&"MINE".to_owned()));
    }
}

#[test]
fn playing_waits_while_a_caption_is_reported() {
    let mut lecture = Lecture::of(TWO_CAPTIONS);
    lecture.screen.keys("<End>").command("note MINE").keys("R");
    lecture.replace("'two'", "'deux'").keys(" ").after(60.0).shows("your caption \"MINE\"");
}

#[test]
fn the_mode_of_a_deleted_cue_goes_with_it() {
    let mode_cue = ", { semantics = 'out-of-causal' }";
    let mut lecture = Lecture::of(&format!("'t1', 't2', {{ refused = '_t1' }}{mode_cue}"));
    lecture.screen.keys("<End>").shows("out-of-causal");
    lecture.replace(mode_cue, "").shows("causal · structural").lacks("wrong");
    assert_eq!(
        lecture.save().choice.mode(),
        rpnstep::Mode::Causal(rpnstep::Dependence::Structural)
    );
    assert!(lecture.saved_run_replays());
}

#[test]
fn an_edit_of_the_mode_of_the_scenario_takes_effect() {
    let mut lecture = Lecture::of("'t1', 't2'");
    lecture.screen.keys("<Right>");
    lecture.replace("steps =", "dependence = 'co'\nsteps =").shows("causal · co").shows("step 1");
    lecture.replace("dependence = 'co'", "").shows("causal · structural").shows("step 1");
}

#[test]
fn a_file_that_is_put_back_right_after_a_save_is_reloaded() {
    let mut lecture = Lecture::of(TWO_CAPTIONS);
    lecture.screen.after(1.0).keys("e# mine<C-s><Esc>");
    lecture.replace("# mine", "").shows("is reloaded");
}

#[test]
fn an_edit_above_the_current_point_does_not_move_it() {
    let mut lecture = Lecture::of(TWO_CAPTIONS);
    lecture.screen.keys("<End>");
    let cue = "{ note = 'new' }, ";
    lecture.replace("steps = [", &format!("steps = [{cue}")).shows("step 2").shows("two");
    lecture.screen.keys("<Left>");
    lecture.replace(cue, "").shows("step 1").shows("one");
}

#[test]
fn saving_says_so_if_the_run_does_not_replay() {
    let folder = tempfile::tempdir().unwrap();
    let save = |name: &str| format!("save {}", folder.path().join(name).display());
    let mut screen = Screen::of("@figure4");
    screen.command("scenario stuck").keys("<End>").command(&save("a")).lacks("replay");
    screen.keys("d").command(&save("b")).shows("but it does not replay under causal");
    Screen::of("@figure1").keys("e#<Enter><Esc>").command(&save("c")).shows("may not replay");
}

const KEYS: [&str; 13] = [
    "<Right>",
    "<Right>",
    "<Right>",
    "<Left>",
    "<Home>",
    "<End>",
    "<Enter>",
    "d",
    "s",
    "R",
    " ",
    ":scenario<Enter>",
    ":fire _t1<Enter>",
];

const ITEMS: [&str; 9] = [
    "'t1'",
    "'t2'",
    "'t3'",
    "'_t1'",
    "{ step = 't2', note = 'written' }",
    "{ note = 'written' }",
    "{ refused = '_t1' }",
    "{ semantics = 'out-of-causal' }",
    "{ dependence = 'co', view = 2 }",
];

/// Inserts, removes or replaces an item of the scenario, in the file or in the editor.
fn edit_randomly(lecture: &mut Lecture, items: &mut Vec<&str>, random: &mut fastrand::Rng) {
    let start = random.usize(..=items.len());
    let end = items.len().min(start + random.usize(..2));
    let new = random.choice(ITEMS).filter(|_| items.len() < 2 || random.u8(..3) > 0);
    items.splice(start..end, new);
    let steps = format!("steps = [{}]\n", items.join(", "));
    if random.bool() {
        fs::write(&lecture.net, format!("{NET}{steps}")).unwrap();
        lecture.screen.after(1.0);
    } else {
        lecture.screen.keys("e<C-End><Up><C-k><C-k>").paste(&steps).keys("<C-s>");
    }
}

#[test]
fn no_caption_leaves_a_talk_unreported_and_no_saved_run_fails_unreported() {
    let carried = Tally::at_least(100, "captions that stayed in the talk");
    let dropped = Tally::at_least(10, "captions that were reported");
    let replayed = Tally::at_least(50, "runs that replay");
    let stopped = Tally::at_least(20, "runs that were reported");
    check_counting(
        300,
        any::<u64>().no_shrink(),
        &[&carried, &dropped, &replayed, &stopped],
        |seed| {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut items = vec![ITEMS[0], ITEMS[4], ITEMS[2]];
            let mut lecture = Lecture::of(&items.join(", "));
            let (mut in_timeline, mut in_talk) = (Vec::<String>::new(), Vec::<String>::new());
            for number in 0..40 {
                match random.u8(..10) {
                    0 | 1 => {
                        let caption = format!("mine{number:02}");
                        if lecture.screen.has("← back") {
                            in_talk.push(caption.clone());
                        }
                        lecture.screen.command(&format!("note {caption}"));
                        in_timeline.push(caption);
                    }
                    2 | 3 => edit_randomly(&mut lecture, &mut items, &mut random),
                    4 => {
                        lecture.save();
                        let is_reported = lecture.screen.has("does not replay");
                        prop_assert_ne!(lecture.saved_run_replays(), is_reported);
                        if is_reported { stopped.count() } else { replayed.count() }
                    }
                    _ => _ = lecture.screen.keys(random.choice(KEYS).unwrap()),
                }
                let screen = &mut lecture.screen;
                let is_replaced = |caption: &String| screen.has(&format!("caption was: {caption}"));
                in_timeline.retain(|caption| !is_replaced(caption));
                in_talk.retain(|caption| !is_replaced(caption));
                for _ in in_talk.extract_if(.., |caption| screen.has(&format!("\"{caption}\""))) {
                    dropped.count();
                }
                screen.keys("<Esc>");
            }
            lecture.screen.command("scenario");
            in_talk.retain(|caption| !lecture.screen.has(&format!("\"{caption}\"")));
            let captions = lecture.captions();
            for caption in in_talk {
                prop_assert!(captions.contains(&caption), "{caption} has left the talk");
                carried.count();
            }
            let saved = fs::read_to_string(lecture.run_file()).unwrap();
            for caption in in_timeline {
                prop_assert!(saved.contains(&caption), "{caption} is not saved");
            }
            Ok(())
        },
    );
}
