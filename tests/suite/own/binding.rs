//! Finding bindings, and firing them.

use rpnstep::internals::ml::Value;
use rpnstep::internals::user_cpn::{Engine, Examination, TransitionId};

use super::{own, own_errors, state_space};

const DECLARATIONS: &str = "colset I = int; colset Small = int with 1..3; colset B = bool; colset L = list I;
    colset P = product I * I; colset R = record a : I * b : B; colset N = union Num : I + Nothing; colset U = unit;
    var x, y : I; var s : Small; var ok : B; var l : L;";

/// One place `p` and one transition, whose keys are on the lines of `transition`.
fn text(colour: &str, initial: &str, transition: &str) -> String {
    format!(
        "declarations = '''{DECLARATIONS}'''\nplaces.p = {{ colour = '{colour}', initial = '{initial}' }}\n[transitions.t]\n{transition}"
    )
}

/// Each binding with what it leaves in `p`, or the fault.
fn firings(colour: &str, initial: &str, transition: &str) -> String {
    let net = own(&text(colour, initial, transition)).net;
    let t = TransitionId(0);
    let engine = Engine::new(net.clone());
    let bindings = match engine.examine(t) {
        Examination::Enabled(bindings) => bindings,
        Examination::Disabled(_) => return "disabled".to_owned(),
        Examination::Faulty(fault) => return fault.cause.to_string(),
    };
    let firing = |binding| {
        let values: Vec<_> = net.values(t, binding).map(|(_, value)| value.to_string()).collect();
        let after = match engine.effect(t, binding) {
            Ok(effect) => {
                let mut after = engine.clone();
                after.fire(effect);
                Value::sum(net.tokens(after.held(net.places().next().unwrap())))
            }
            Err(fault) => fault.cause.to_string(),
        };
        format!("{} -> {after}", values.join(" "))
    };
    bindings.iter().map(firing).collect::<Vec<_>>().join(" | ")
}

#[test]
fn patterns_bind_and_multiplicities_count() {
    for (colour, initial, transition, expected) in [
        ("I", "1`2 ++ 2`1", "in.p = 'x'", "1 -> 1`1++1`2 | 2 -> 2`1"),
        ("I", "1`2 ++ 2`1", "in.p = '2`x'", "1 -> 1`2"),
        ("I", "1`2 ++ 2`1", "in.p = ['x', 'y']", "1 1 -> 1`2 | 1 2 -> 1`1 | 2 1 -> 1`1"),
        ("I", "1`2 ++ 1`1", "in.p = '1`x ++ 1`(x + 1)'", "1 -> empty"),
        ("I", "[2, 1]", "in.p = '[x, y]'\nguard = 'x < y'", "1 2 -> empty"),
        ("I", "1`3 ++ 1`4", "in.p = 's'", "3 -> 1`4"),
        ("I", "1", "in.p = '2'", "disabled"),
        ("P", "1`(1,2) ++ 1`(2,2) ++ 1`(3,2)", "in.p = '(x,x)'", "2 -> 1`(1,2)++1`(3,2)"),
        ("P", "1`(1,2) ++ 1`(1,3)", "in.p = '(x, x + 2)'", "1 -> 1`(1,2)"),
        ("L", "1`[] ++ 1`[4,5]", "in.p = 'x :: l'\nout.p = 'l'", "4 [5] -> 1`[]++1`[5]"),
        ("R", "{a = 1, b = true}", "in.p = '{b = ok, a = x}'", "true 1 -> empty"),
        ("N", "1`Nothing ++ 1`(Num 3)", "in.p = 'Num x'", "3 -> 1`Nothing"),
        ("U", "2`()", "in.p = ''", " -> 1`()"),
    ] {
        assert_eq!(firings(colour, initial, transition), expected, "{transition}");
    }
}

#[test]
fn a_guard_binds_and_a_small_colour_set_is_tried_whole() {
    for (transition, expected) in [
        ("in.p = 'x'\nguard = '[y = x + 1]'\nout.p = 'y'", "5 6 -> 1`6"),
        ("in.p = 'x'\nguard = '[y > 0, x * 2 = y]'", "5 10 -> empty"),
        ("guard = '[y = x + 1, x = 3]'", "4 3 -> 1`5"),
        ("guard = '(x, y) = (1, 2) andalso x < y'", "1 2 -> 1`5"),
        ("in.p = 'x'\nguard = 's = x'", "disabled"),
        ("out.p = 's'\nguard = 's <> 2'", "1 -> 1`1++1`5 | 3 -> 1`3++1`5"),
        ("guard = '[x = s * s, x > 4]'", "9 3 -> 1`5"),
        ("in.p = 'if ok then 1`5 else empty'", "false -> 1`5 | true -> empty"),
        ("in.p = 'x'\nguard = 'let val d = x * 2 in d > 5 andalso d < 8 end'", "disabled"),
    ] {
        assert_eq!(firings("I", "5", transition), expected, "{transition}");
    }
}

#[test]
fn on_a_place_of_lists_the_type_tells_a_token_from_a_multiset() {
    for (output, left) in [
        ("[]", "1`[]"),
        ("1`[]", "1`[]"),
        ("empty", "1`[]"),
        ("empty : L ms", "empty"),
        ("tl l", "1`[]"),
        ("[l, l]", "2`[1]"),
        ("Small.all ()", "1`[1,2,3]"),
        ("filter null (1`l)", "empty"),
    ] {
        assert_eq!(
            firings("L", "[1]", &format!("in.p = 'l'\nout.p = '{output}'")),
            format!("[1] -> {left}")
        );
    }
}

#[test]
fn only_a_failure_that_could_matter_is_a_fault() {
    for (initial, transition, expected) in [
        ("1`[]", "in.p = 'l'\nguard = 'hd l = 1'", "it raises Empty"),
        ("1`[]", "in.p = 'l'\nguard = '[l <> [], hd l = 1]'", "disabled"),
        ("1`[]", "in.p = 'l'\nguard = '[l <> [], x > 0, x = hd l]'", "disabled"),
        ("1`[]", "in.p = ['l', '[x]']\nguard = 'hd l = 1'", "disabled"),
        ("1`[]", "in.p = ['l', '[7]']\nguard = 'hd l = 1'", "disabled"),
        ("1`[]", "in.p = 'l'\nguard = 'length l'", "0 is not true or false"),
        ("1`[]", "in.p = '(x, y)'", "[] is not a tuple of 2"),
        ("1`[]", "in.p = 'l'\nout.p = '3'", "[] -> 3 is not of the type of L"),
    ] {
        assert_eq!(firings("L", initial, transition), expected, "{transition}");
    }
    assert_eq!(
        firings("Small", "3", "in.p = 's'\nout.p = 's + 1'"),
        "3 -> 4 is outside the colour set Small"
    );
}

#[test]
#[ignore = "long"]
fn the_search_for_bindings_is_bounded() {
    let many = "List.tabulate (400, fn n => n)";
    assert_eq!(firings("I", many, "in.p = ['x', 'y']"), "it has more than 100,000 bindings to try");
    let slow = "in.p = 'x'\nguard = 'length (List.tabulate (50000, fn n => x)) = 0'";
    assert_eq!(
        firings("I", many, slow),
        "its inscriptions take more than 50 million steps together"
    );
}

#[test]
fn a_variable_that_nothing_binds_is_an_error_on_loading() {
    let help = "and I is too large to try all of it; put it in a pattern on an input arc, or add `y = …` to the guard";
    for transition in
        ["in.p = 'x'\nout.p = 'y'", "in.p = 'y + 1'", "guard = 'y > 3'", "guard = 'y = y + 1'"]
    {
        assert_eq!(
            own_errors(&text("I", "1", transition)),
            [format!("5: in the transition `t`: nothing binds the variable `y`, {help}")]
        );
    }
}

/// No two neighbours eat at once, so the markings are the independent sets of a ring of five.
#[test]
fn five_philosophers_have_eleven_markings() {
    let net = own("declarations = '''colset P = index p with 0..4; colset F = int with 0..4; var who : P;
        fun forks (p i) = 1`i ++ 1`((i + 1) mod 5);'''
        [places]\nthink = { colour = 'P', initial = 'P.all ()' }\neat = 'P'\nfree = { colour = 'F', initial = 'F.all ()' }
        [transitions]\ntake = { in = { think = 'who', free = 'forks who' }, out = { eat = 'who' } }
        put = { out = { think = 'who', free = 'forks who' }, in = { eat = 'who' } }");
    assert_eq!(state_space(&net.net), (11, 30, 0));
}

#[test]
fn a_list_or_string_of_bounded_length_is_a_small_colour_set() {
    for (colset, size, guard) in [
        ("list B with 0..2", 7, "length v = 2"),
        (r#"string with "a".."b" and 1..2"#, 6, "String.size v = 2"),
    ] {
        let declarations = format!("colset B = bool; colset S = {colset}; var v : S;");
        let guard = format!("[{guard}, S.size () = {size}]");
        let text = format!(
            "declarations = '{declarations}'\n[places]\n[transitions.t]\nguard = '{guard}'"
        );
        let found = Engine::new(own(&text).net).examine(TransitionId(0));
        assert!(matches!(found, Examination::Enabled(bindings) if bindings.len() == 4), "{colset}");
    }
}
