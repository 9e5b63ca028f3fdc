//! Maps with few markings and very many states, and what a limit leaves of them.

use std::sync::Arc;

use rpnstep::Mode;
use rpnstep::internals::explore::{Progress, Tokens, map};
use rpnstep::internals::net::Net;

use crate::support::families::{Family, tokens};
use crate::support::*;

/// With `most` as the limit, it is complete only if no search stores more.
fn complete_markings(net: &Arc<Net>, mode: Mode, most: usize) -> Option<usize> {
    let map = map(net, mode, Tokens::Alike, most, &Progress::default());
    map.is_complete().then(|| map.all().len())
}

/// From none to all of the tokens have gone.
#[test]
fn a_hundred_alike_tokens_need_no_more_states_than_markings() {
    let net = net(&tokens(100));
    for mode in net.modes() {
        assert_eq!(complete_markings(&net, mode, 101), Some(101), "{mode}");
    }
}

/// Those that start in `q` cannot go back, since no execution stands for them.
#[test]
fn a_collective_reversal_needs_an_execution_however_many_tokens_wait() {
    let net = net(&tokens(50).replace("q = []", "q = '50 A'"));
    assert_eq!(complete_markings(&net, COLLECTIVE, 10_000), Some(51));
}

#[test]
fn a_chain_out_of_causal_order_has_a_marking_for_each_place() {
    let chain = Family::Chain.text(22);
    assert_eq!(complete_markings(&net(&chain), OUT_OF_CAUSAL, 23), Some(23));
    let carrying_two = chain.replace("'a0'", "'a-b'");
    assert_eq!(complete_markings(&net(&carrying_two), OUT_OF_CAUSAL, 23), Some(23));
}

#[test]
fn a_time_limit_shows_what_a_limit_on_states_does() {
    for limit in ["--max-states 100000", "--time-limit 60"] {
        let mut command = rpnstep(&format!("map - -s collective {limit}"));
        let (code, out, _) = outcome(command.write_stdin(tokens(100)));
        assert!(code == 0 && out.contains("101 markings, and there are no others"), "{out}");
    }
}

#[test]
fn a_larger_limit_never_shows_fewer_markings() {
    for name in ["@figure3b", "@figure4", "@erk", "@water", "@pens", "@pairs"] {
        let net = net(name);
        for mode in net.modes() {
            let mut shown = (0, false);
            for most in (1..40).chain([100, 1_000, 10_000]) {
                let map = map(&net, mode, Tokens::Alike, most, &Progress::default());
                let (markings, is_complete) = shown;
                assert!(map.all().len() >= markings, "{name}, {mode}, {most}");
                assert!(map.is_complete() || !is_complete, "{name}, {mode}, {most}");
                shown = (map.all().len(), map.is_complete());
            }
        }
    }
}

/// The two molecules in `q` differ only two bonds away from the token that `t` takes.
#[test]
fn a_large_molecule_in_a_binding_hides_no_difference_between_the_others() {
    let star: String = (0..250).map(|arm| format!("A1-n{arm}, ")).collect();
    let net = net(&format!(
        "types = ['A', 'B', 'C']
        places = {{ p = '{star}', q = 'B1-C1-d, B2-C2-e', r = [], s = [] }}
        transitions.t = {{ in = {{ p = 'A', q = 'B' }}, out = {{ r = 'A', s = 'B' }} }}"
    ));
    assert_eq!(complete_markings(&net, Mode::default(), 100), Some(3));
}

/// This net has millions of outlines, which without a limit would all be searched before any state.
#[test]
fn a_costly_phase_does_not_keep_the_cheap_ones_waiting() {
    let bond = "[transitions.bond]\nin = { q = 'a', r = 'b' }\nout.q0 = 'a-b'\n";
    let chain = Family::Chain.text(22).replace("q0 = 'a0'\n", "q = 'a'\nr = 'b'\nq0 = []\n");
    let chain = chain.replace("'a0'", "'a'");
    let net = net(&chain.replace("[transitions.t1]", &format!("{bond}[transitions.t1]")));
    // Both are at home, or `a-b` is in one of 23 places, or `a` alone is in one of the last 22.
    assert_eq!(complete_markings(&net, OUT_OF_CAUSAL, usize::MAX), Some(1 + 23 + 22));
}
