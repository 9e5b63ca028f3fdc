//! What real files have: the cases in `tests/nets/from-the-wild`, each of which states its answer,
//! declarations that nothing uses, and files that are used.

use std::path::Path;

use rpnstep::internals::file::Origin;
use rpnstep::internals::format::coloured::{ColouredDocument, text_form};

use super::{answer, objections, own, own_errors, put_in_q, sample, state_space};
use crate::support::*;

fn open(path: &Path) -> Result<ColouredDocument, Vec<String>> {
    let origin = Origin::File(path.to_owned());
    ColouredDocument::open(&origin, None).map_err(|findings| messages(&findings))
}

#[test]
fn each_file_loads_in_both_forms_with_the_markings_that_it_states() {
    for (name, markings, edges) in [
        ("guard-commas", 2, 1),
        ("mergesort", 2, 1),
        ("nth-minint", 8, 12),
        ("space-dot", 2, 1),
        ("string-tokens", 2, 1),
        ("unused-fun", 8, 12),
        ("unused-val-type", 8, 12),
        ("unused-var", 8, 12),
        ("use-file", 8, 12),
    ] {
        let xml = sample(&format!("from-the-wild/{name}.cpn"));
        let text = ColouredDocument::parse(text_form(xml.source.clone(), None).unwrap(), None);
        for document in [xml, text.unwrap()] {
            let (found, found_edges, _) = state_space(&document.net);
            assert_eq!((found, found_edges), (markings, edges), "{name}");
            assert_eq!(objections(&document), [""; 0], "{name}");
        }
    }
}

#[test]
fn a_refusal_comes_without_the_errors_and_hints_that_follow_from_it() {
    for (name, error) in [
        ("code-output", "11: the transition `move` has a code segment, which rpnstep does not run"),
        ("time-help", "9: in the place `A`: `INT` needs time, which rpnstep does not run"),
    ] {
        let path = format!("tests/nets/from-the-wild/{name}.cpn");
        assert_eq!(open(Path::new(&path)).unwrap_err(), [error]);
    }
}

/// The declarations start in line 3, and `q` gets what `output` gives.
fn net_with(declarations: &str, output: &str) -> String {
    format!(
        "declarations = '''\ncolset I = int; var x : I;\n{declarations}\n'''
         places = {{ p = {{ colour = 'I', initial = '1' }}, q = 'I' }}
         transitions.t = {{ in.p = 'x', out.q = '{output}' }}"
    )
}

#[test]
fn whatever_is_wrong_with_a_declaration_is_an_error_only_once_the_net_uses_it() {
    for (declaration, error) in [
        ("fun f y = y +;", "3: expected an expression, found `;`"),
        ("fun f y = let val x = in y end;", "3: expected an expression, found `in`"),
        ("fun f y = y + 1073741824;", "3: this number does not fit in 31 bits"),
        ("fun f y = quux y;", "3: unknown name `quux`"),
        ("fun g y = quux y; fun f y = g (g y);", "3: unknown name `quux`"),
        ("fun f (y : GONE) = y;", "3: unknown type `GONE`"),
        ("colset C = list GONE; fun f y = length (C.all ());", "3: unknown colour set `GONE`"),
        ("fun f y = x;", "3: `x` is a variable of the net, which only an inscription can use"),
        ("fun f y = 1; fun f y = (;", "3: expected an expression, found `;`"),
        ("(* fun f y = y;", "3: this comment has no `*)` to end it"),
    ] {
        let unused = own(&net_with(declaration, "x + 1"));
        assert_eq!(put_in_q(&unused), "1`2", "{declaration}");
        let notes = messages(&unused.source.findings(unused.remarks.clone()));
        assert_eq!(notes, [format!("{error}, but the net does not use this declaration")]);
        assert_eq!(own_errors(&net_with(declaration, "f x")), [error]);
    }
}

#[test]
fn the_local_names_of_a_broken_declaration_do_not_reach_the_net() {
    for function in [
        "fun query z = let\n  val w = #[1, 2];\n  val k = 2; val x = z;\nin k end;",
        "fun query z = let val w = (1,;\nval k = 2;\nval x = 0;\nin k;",
        "local val w = ; val k = 2; in fun query z = k end;",
    ] {
        let declarations = format!("val k = 1;\n{function}\nfun f y = y;");
        assert_eq!(put_in_q(&own(&net_with(&declarations, "f (k + x)"))), "1`2", "{function}");
    }
}

#[test]
#[ignore = "long"]
fn an_unused_value_that_does_not_return_leaves_the_others_their_steps() {
    let declarations = "fun spin y = spin y; val a = spin 0; val b = spin 1; val k = 2 + 3;";
    assert_eq!(put_in_q(&own(&net_with(declarations, "k"))), "1`5");
    let after_many = format!("{declarations} {} val one = 0 + 1;", "val c = spin 2;".repeat(6));
    assert_eq!(put_in_q(&own(&net_with(&after_many, "one"))), "1`1");
}

#[test]
fn use_reads_a_file_from_beside_the_net() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let with = |declarations: &str, output: &str| {
        write("net.cpn.toml", &net_with(declarations, output));
        open(&folder.path().join("net.cpn.toml"))
    };
    std::fs::create_dir(folder.path().join("lib")).unwrap();
    write("lib/a.sml", "infix 6 plus;\nuse \"b.sml\";\nfun bad y = y + \"\";\nfun gone y = quux;");
    write("b.sml", "fun a plus b = a + b;");
    write("loop.sml", "use \"loop.sml\"; use \"loop.sml\";");
    write("large.sml", &" ".repeat((8 << 20) - 20).replacen(' ', ";", 1));

    let uses = r#"val folder = "lib\\"; use (folder ^ "a.sml"); val k = 2 plus 3;"#;
    assert_eq!(put_in_q(&with(uses, "x plus k").unwrap()), "1`6");
    assert_eq!(
        with(uses, "gone x").unwrap_err(),
        ["3: in line 4 of lib\\a.sml: unknown name `quux`"]
    );
    assert!(
        objections(&with(uses, "bad x").unwrap())[0]
            .starts_with("3: in line 3 of lib\\a.sml: `\"\"` has type")
    );
    let elsewhere = r#"infix plus; use "C:/models/b.sml";"#;
    assert_eq!(put_in_q(&with(elsewhere, "x plus 1").unwrap()), "1`2");

    for (name, why) in [
        ("none.sml", "there is no file none.sml beside the net"),
        ("lib", "there is no file lib beside the net"),
        ("large.sml", "with it the net passes the limit of 8 MB"),
    ] {
        let uses = format!("use \"{name}\"; fun g y = h y;");
        let error = format!(
            "3: this `use` fails, so what the file declares is missing: {why}; put the file beside the net"
        );
        assert_eq!(with(&uses, "f (g (Lib.h x))").unwrap_err(), [error]);
        // A net that needs nothing from it has always run.
        assert!(objections(&with(&uses, "x").unwrap())[0].contains(why));
    }
    assert!(objections(&with("use \"loop.sml\";", "x").unwrap())[0].contains("at most 100 files"));
}

#[test]
fn places_that_are_one_are_compared_by_colour_set_and_marking_in_both_forms() {
    let blank = sample("judged/fusion-one-blank.cpn");
    let text = text_form(blank.source, None).unwrap().text;
    assert!(text.contains(r#"also = [{ name = "q", colour = "I", initial = "" }]"#), "{text}");
    assert_eq!(objections(&own(&text)).len(), 1);

    let with = |twin: &str| text.replace(r#"colour = "I", initial = """#, twin);
    assert_eq!(objections(&own(&with(r#"colour = "J", initial = "[0 + 1]""#))), [""; 0]);
    for (twin, why) in [
        (r#"colour = "UNIT""#, "their colour sets differ"),
        (r#"colour = "I", initial = "2`1""#, "their initial markings differ"),
    ] {
        assert_eq!(own_errors(&with(twin)), [format!("10: `q` and `p` are one place, but {why}")]);
    }
}

#[test]
fn a_trace_through_a_coloured_net_names_the_binding_wherever_there_is_a_choice() {
    let analyse = "analyse tests/nets/from-the-wild/witness-binding.cpn.toml";
    let (_, out, _) = outcome(&mut rpnstep(analyse));
    assert!(out.contains("1 marking; the nearest is after pick#2 (n = 2)\n"), "{out}");
    assert_eq!(answer(analyse).1["deadlock"]["trace"], serde_json::json!(["pick#2"]));

    // Three tokens move in turn, and the last has no other to choose from.
    let (_, out, _) = outcome(&mut rpnstep("analyse tests/nets/from-the-wild/unused-var.cpn"));
    assert!(out.contains("after move#1 (n = 1) move#1 (n = 2) move\n"), "{out}");
}

#[test]
fn use_and_declare_all_are_written_as_cpn_tools_has_them() {
    let declarations = "use \"a.sml\"; colset Many = int with 1..101 declare all; var n : Many;";
    let (_, xml, _) =
        outcome(rpnstep("export - --to cpn").write_stdin(net_with(declarations, "n")));
    assert!(xml.contains("<ml>\"a.sml\"</ml><layout>use \"a.sml\";</layout></use>"), "{xml}");
    let found = objections(&own(&xml));
    assert!(found.len() == 1 && found[0].contains("has no effect"), "{found:?}");
}
