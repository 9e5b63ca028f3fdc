//! `:laws`.

use crate::support::screen::Screen;

#[test]
fn the_laws_of_the_mode_are_listed_and_w_loads_each_breach_into_view_7() {
    let mut screen = Screen::of("@figure4");
    screen.command("dependence co").command("laws").finish_search();
    screen.shows("The laws under co").shows("safety FAILS: after t1 t2 t3 t4, t2 can be reversed");
    screen.keys("w").shows("step 4").shows("Execution 2: t2").shows("a breach of safety");
    screen.keys("www").shows("step 5").shows("a breach of home");
}

#[test]
fn all_modes_make_a_table_and_a_breach_is_loaded_in_its_own_mode() {
    let mut screen = Screen::of("@figure3a");
    screen.command("laws all --law safety,liveness").finish_search();
    screen
        .shows("safety liveness")
        .shows("backtracking holds FAILS")
        .shows("out-of-causal FAILS holds");
    screen.keys("w").shows("backtracking step 2").shows("held back by t4");
    screen.keys("w").shows("structural step 3");
}

#[test]
fn the_bars_follow_the_run_that_breaks_exact() {
    let mut screen = Screen::of("@no-exact-relation");
    screen.command("laws exact").finish_search().keys("w").shows("step 6");
    screen.keys("w").shows("step 3").shows("what bars the pair (t1,t4)");
}

#[test]
fn a_rule_is_judged_and_a_slip_in_the_request_is_named() {
    let mut screen = Screen::of("@figure4");
    screen.command("laws custom").shows("Not judged: custom dependence needs");
    screen.command("laws saftey").shows("`saftey` is none of safety, liveness");
    screen.command("rule in(t) meets in(u)").command("laws safety 100").finish_search();
    screen.shows("The laws under custom").shows("FAILS").shows("rule in(t) meets in(u)");
    screen.command("laws -d co --law=home,return --max-states 1,000").finish_search();
    screen.shows("The laws under co").shows("return holds").lacks("square");
}

#[test]
fn the_scenario_plays_the_run_that_bars_the_pairs_and_the_one_that_needs_them() {
    let mut screen = Screen::of("@no-exact-relation");
    screen.command("scenario").keys("<Right><Right><Right><Right>");
    screen.shows("held back by t4, which it did not cause");
    screen.keys("<End>").shows("No fixed relation does both").shows("step 8");
}
