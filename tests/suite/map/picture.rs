//! The map in the stepper, and as a figure.

use std::collections::HashSet;

use crate::support::families::lanes;
use crate::support::screen::Screen;
use crate::support::*;

fn mapped(net: &str, mode: &str, width: u16, height: u16) -> Screen {
    let mut screen = Screen::of(net).sized(width, height);
    screen.command(mode).keys("6").finish_search();
    screen
}

/// The names of the markings that have a box.
fn boxes(screen: &Screen) -> HashSet<String> {
    let text = screen.text();
    let picture =
        text.lines().skip(2).take_while(|line| !line.contains("● now")).collect::<String>();
    let words = picture.split(|c: char| !c.is_ascii_alphanumeric());
    words.filter(|word| word.starts_with('M')).map(str::to_owned).collect()
}

#[test]
fn figure_4_shows_what_only_reversing_reaches() {
    let mut screen = mapped("@figure4", "dependence co", 80, 24);
    insta::assert_snapshot!(screen.text());
    screen.shows("_t2");
    assert_eq!((boxes(&screen).len(), screen.text().matches('┏').count()), (7, 2));
    screen.keys("jjjjj").shows("M5: only reversing reaches it").shows("p3: a─b; p4: c─d");
    screen.keys("<Enter>").shows("●M5").shows("t4 › _t2").shows("claims: d never enters p4");
}

#[test]
fn figure_3a_shows_whole_on_a_large_screen() {
    for mode in ["dependence structural", "dependence co", "semantics out-of-causal"] {
        assert_eq!(boxes(&mapped("@figure3a", mode, 140, 40)).len(), 19, "{mode}");
    }
}

#[test]
fn a_map_that_does_not_fit_shows_the_neighbourhood_of_the_current_marking() {
    let mut screen = mapped(&lanes(3, 5), "dependence co", 80, 24);
    screen.shows("Map: 217 markings; showing the nearest").shows("●M0");
    screen.command("fire t0_1 t0_2 t0_3 t1_1 t1_2 t2_1").shows("●M");
    assert!(!boxes(&screen).contains("M0") && boxes(&screen).len() > 3);
}

#[test]
fn it_is_made_only_when_asked_for_and_follows_the_mode() {
    let mut screen = Screen::of("@figure4");
    screen.after(0.0).lacks("Mapping").keys("6").finish_search().shows("Map: 5 markings");
    screen.keys("dd").lacks("Map: 5").comes_to_show("Map: 7 markings");
}

#[test]
fn stepping_does_not_wait_for_it_and_esc_keeps_what_there_is() {
    let mut screen = Screen::of(&lanes(12, 9));
    screen.keys("6").command("fire t0_1").shows("step 1").shows("The map is being made");
    screen.after(0.0).keys("<Esc>").finish_search().shows(", incomplete");
}

#[test]
fn playing_pauses_at_a_broken_claim() {
    let mut screen = Screen::of("@figure4");
    screen.lacks("✗").keys(" ");
    for minute in 1..10 {
        screen.after(60.0 * f64::from(minute));
    }
    screen
        .shows("✗ 2 claims: d never enters p4 step 5")
        .lacks("playing")
        .keys(" ")
        .lacks("✗")
        .shows("playing");
}

#[test]
fn claims_are_checked_and_their_traces_loaded() {
    let mut screen = Screen::of("@figure4");
    screen.command("claims").finish_search().shows("holds d never enters p4").keys("<Esc>dd");
    screen.command("claims").finish_search().shows("FAILS d never enters p4");
    screen.keys("w").shows("a marking that breaks \"d never enters p4\"").shows("step 5");
    Screen::of("@figure1").command("claims").shows("This net makes no claim.");
}

#[test]
fn differ_goes_to_the_reversal_that_only_one_mode_allows() {
    let mut screen = Screen::of("@figure4");
    screen.command("differ co").finish_search().shows("step 4").shows("Why: _t2 under causal, co");
    screen.command("differ").finish_search().shows("step 2").shows("out-of-causal allows _t1");
    screen.command("differ structural").shows("is the mode in force");
    screen.command("differ custom").shows("is none of this net's other modes");
}

#[test]
fn the_figure_has_one_arrow_for_a_step_and_its_reversal() {
    let (code, figure, _) = outcome(&mut rpnstep("export @figure4 -d co --to map-dot"));
    let count = |text| figure.matches(text).count();
    assert_eq!((code, count("fillcolor"), count("style=dashed")), (0, 2, 0), "{figure}");
    let way_in = figure.lines().find(|line| line.contains("m4 -> m5")).unwrap();
    assert!(count(" -> ") == 6 && way_in.contains(">_t2<") && way_in.contains("color"), "{figure}");
    let (_, figure, _) = outcome(&mut rpnstep("export @catalysis -s out-of-causal --to map-dot"));
    assert!(figure.contains("style=dashed"), "{figure}");
}
