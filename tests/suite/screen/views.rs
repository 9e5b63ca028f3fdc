//! The diagram, the molecules, the comparison and the translation.

use insta::assert_snapshot;

use crate::support::families::Family;
use crate::support::net;
use crate::support::screen::Screen;

#[test]
fn the_diagram_of_a_ring() {
    assert_snapshot!(Screen::of("@ring").keys("2<Enter><Enter><Enter>").text());
}

#[test]
fn nodes_do_not_move_between_steps() {
    let corners = |screen: &Screen| -> Vec<_> {
        let cells = screen.buffer.content[80..80 * 15].iter().enumerate();
        cells.filter(|(_, cell)| "╭┌┏".contains(cell.symbol())).map(|(at, _)| at).collect()
    };
    let mut screen = Screen::of("@figure4");
    let before = corners(screen.keys("2"));
    assert!(before.len() > 10);
    (0..8).for_each(|_| assert_eq!(corners(screen.keys("<Enter>")), before));
}

#[test]
fn a_large_diagram_follows_the_selection_and_pans() {
    let mut screen = Screen::of(&Family::Chain.text(30));
    screen.keys("2").shows("╭q0─╮").keys(&"<Enter>".repeat(20)).shows("│t21├").lacks("╭q0─╮");
    screen
        .keys("<Tab><PageUp><PageUp><PageUp>")
        .shows("╭q0─╮")
        .keys("<BackTab><Enter>")
        .shows("┤t22│");
    screen.keys("z").lacks("Moves").keys("<Down><Enter>").shows("t21");
}

#[test]
fn a_branched_molecule_shows_each_bond_and_the_one_that_changed() {
    let net = "[places]\np = 'a-b-c, b-d, e'\n[transitions.t]\nin.p = 'a, e, !a-e'\nout.p = 'a-e'";
    let mut screen = Screen::of(net);
    screen
        .shows("a─b(─c)─d e [({a,b,c,d},{a─b,b─c,")
        .shows("b─d}),({e},{})]")
        .keys("2")
        .shows("a──b──c d")
        .shows("╰─────╯");
    screen
        .keys("<Enter>")
        .shows("c──b──a══e d")
        .shows("╰────────╯")
        .keys("<Enter>")
        .shows("c──b──a╌╌e d");
}

#[test]
fn the_comparison_makes_the_papers_point_on_figure_3a() {
    let mut screen = Screen::of("@figure3a");
    assert_snapshot!(screen.command("fire t1 t2 t3 t4 t5").keys("3<Up><Up>").text());
    screen
        .keys("l")
        .shows("Why: _t3 under causal, marking")
        .shows("t4, t5 came later, and do not depend on it.");
    screen.keys("<Up>").shows("a─c meets both post(t2) = {a,c} and post(t3) = {a}.");
}

#[test]
fn the_translation_of_a_blocked_reversal() {
    assert_snapshot!(
        Screen::of("@figure3a")
            .sized(140, 40)
            .command("fire t1 t2 t3 t1")
            .keys("4<Down><Down>")
            .text()
    );
}

#[test]
fn the_translation_shows_each_arc_with_its_value_and_decodes_any_history() {
    let mut screen = Screen::of("@three-times").sized(140, 50);
    screen
        .command("fire t1 t2 t1 t3 t1")
        .keys("4")
        .shows("CPN for _t1 (the paper's tr_1)")
        .shows("tests 2 of P_SHP (dependent pairs)");
    screen
        .shows("h_12 ← h_12 - 1 = 3")
        .shows("r=3: 3 + (4−3) + (4−3) = 5")
        .shows("H(t1) = {1,3,5} ✓ as in the RPN");
}

#[test]
fn the_dependence_matrix_follows_the_marking() {
    Screen::of("@figure1").keys("d4").shows("t1 · ● ·").command("fire t1 t2 t3").shows("t1 ● ● ●");
}

#[test]
fn the_places_of_parted_pieces_are_named_in_the_order_drawn() {
    Screen::of("@robot").command("fire pick release").keys("2").shows("done, idle part1╌╌robot");
    let mut screen = Screen::of("@water").sized(140, 40);
    screen.command("scenario proton").keys("<Right>2").shows("hydroxide, hydronium H2──O1╌╌H1");
    screen.shows("H1×═O2(─H3)─H4");
}

#[test]
fn a_long_message_takes_its_row_from_the_moves_and_not_from_the_diagram() {
    let mut screen = Screen::of("@figure4");
    screen.command("scenario stuck").command("goto 5").keys("2");
    screen.command("reach --reverse-only p5: d").finish_search().shows("starts over");
    screen.shows("╭──p5───╮").shows("╭──p4───╮").shows("just fired ──────────────────────────────");
}

#[test]
fn the_diagram_keeps_the_step_just_taken_in_view_beside_the_selected_one() {
    let mut screen = Screen::of("@figure3a");
    screen.command("scenario flow").keys("<End>2").shows("┃t3┃").shows("│t5│").shows("╭──p1───╮");
}

const FIGURES: [&str; 6] =
    ["@figure1", "@figure2", "@figure3a", "@figure3b", "@figure3c", "@figure4"];

#[test]
fn each_of_the_papers_figures_shows_whole_at_80_by_24() {
    for figure in FIGURES {
        let net = net(figure);
        let mut screen = Screen::of(figure);
        screen.keys("2");
        for _ in 0..4 {
            let text = screen.keys("<Enter>").text();
            let (diagram, rest) = text.split_once("just fired").unwrap();
            let border = rest.lines().next().unwrap();
            assert!(!border.contains("more") && !diagram.contains('…'), "{text}");
            assert!(net.places.iter().all(|place| diagram.contains(place)), "{text}");
        }
    }
}

#[test]
fn under_a_tall_diagram_the_moves_take_one_line_and_the_molecules_are_a_key_away() {
    let mut screen = Screen::of("@figure3a");
    screen.keys("2").shows("▸ t1 move a to p2 ↑↓ t4 t6").lacks("Molecules");
    screen.keys("<Down><Enter><BackTab>").shows("[Molecules]").shows("b══d");
    screen.keys("<Tab>").lacks("Molecules").shows("┃t4┠");
}

#[test]
fn at_80_by_24_every_enabled_move_shows_its_four_rules_and_its_arcs() {
    for figure in FIGURES {
        let mut screen = Screen::of(figure);
        screen.keys("4");
        for _ in 0..6 {
            let text = screen.keys("<Enter>").text();
            assert!(text.contains("Output arcs") && text.contains(" ← "), "{text}");
            let at = |number| text.rfind(&format!(" {number}: ")).expect(&text);
            assert!([1, 2, 3, 4].map(at).is_sorted(), "{text}");
        }
    }
}

#[test]
fn a_long_true_guard_is_folded_until_its_pane_has_the_keys() {
    let mut screen = Screen::of("@figure3a");
    screen.command("semantics backtracking").command("fire t6").keys("4");
    screen.shows("tests 5 of P_CHP (all pairs)").shows("Tab shows 8 true conjuncts");
    screen.lacks("hasTriple").keys("<Tab>").shows("✓ hasTriple ((h_16, 1, 6), h_6)");
    screen.keys("<BackTab><Left>").command("fire t1 t2 t3").keys("<Down><Down><Down><Down><Down>");
    screen.shows("CPN for _t2").shows("✗ hasTriple ((h_23, 3, 2), h_2)").lacks("✓ hasTriple");
}

#[test]
fn a_rule_without_a_conjunct_says_why() {
    let mut screen = Screen::of("@single");
    screen.keys("4").shows("rule 4: no test, as it has one output place");
    screen.keys("<Enter>").shows("condition 2: no test, as nothing depends on it");
    screen.command("variant printed-guard").shows("condition 1: no test, as this variant leaves");
    screen.command("semantics out-of-causal").shows("condition 3: no test, as this mode lacks it");
}

#[test]
fn a_large_step_view_shows_the_whole_state_of_the_papers_figures() {
    for figure in FIGURES {
        let mut screen = Screen::of(figure).sized(140, 40);
        let text = screen.keys("<Enter><Enter><Enter>").lacks("Guard").lacks("tr_").text();
        assert!(!text.lines().any(|line| line.ends_with(" more ╯")), "{text}");
    }
}
