//! The two file forms, and what is wrong with a file.

use rpnstep::internals::format::export::Target;
use rpnstep::internals::workbench::export_alone;

use super::*;

fn converted(text: &str, target: Target) -> String {
    let mut bytes = Vec::new();
    export_alone(&own(text), target.into()).unwrap().write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

const EVERYTHING: &str = r#"format = 1
declarations = '''
val n = 2;
colset U = unit with e;
colset B = bool with (no, yes);
colset I = int with ~1..n - 1;
colset S = string with "a".."c" and 1..2;
colset T = string;
colset E = with z | y;
colset D = index d with 1..n;
colset P = product E * B;
colset R = record late : E * early : D;
colset L = list I with 0..1;
colset N = union Num : I + Nothing;
colset Odd = subset I by (fn i => i mod 2 = 1);
colset Few = subset I with [1, 0];
colset A = E;
var i, j : I;
(* <żółw> & *)
fun less (a, b) = a < b andalso "\"" <> "'";
'''

[places]
"é p" = { colour = "I", initial = "I.all ()" }
q = { colour = "T", initial = '"<\\>"' }

[transitions.t]
guard = '''
less (i, j)
andalso true'''
in."é p" = ["i", "j"]
out."é p" = "i"
"#;

#[test]
fn the_forms_convert_into_each_other() {
    let xml = converted(EVERYTHING, Target::Cpn);
    assert!(xml.is_ascii());
    assert_eq!(converted(&xml, Target::CpnToml), EVERYTHING.replace("é p", "é_p"));
    assert_eq!(state_space(&own(&xml).net), (4, 5, 1));
}

fn xml(pages: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"iso-8859-1\"?>\n<workspaceElements><cpnet><globbox><color><id>I</id><int/></color>\
         <var><type><id>I</id></type><id>x</id></var></globbox>\n{pages}</cpnet></workspaceElements>"
    )
}

fn place(id: &str, initial: &str, more: &str) -> String {
    format!(
        "<place id='{id}'><text>{}</text><type><text>I</text></type><initmark><text>{initial}</text></initmark>{more}</place>\n",
        id.trim_end_matches('2')
    )
}

fn transition(id: &str, more: &str) -> String {
    format!("<trans id='{id}'><text>{id}</text>{more}</trans>\n")
}

fn arc(way: &str, place: &str, transition: &str, text: &str) -> String {
    format!(
        "<arc orientation='{way}'><transend idref='{transition}'/><placeend idref='{place}'/><annot><text>{text}</text></annot></arc>\n"
    )
}

fn page(name: &str, parts: &[String]) -> String {
    format!("<page id='{name}'><pageattr name='{name}'/>\n{}</page>\n", parts.concat())
}

/// A token goes from `a` to `b` to `c`, each time through an instance of one subpage, which has a
/// place of its own and reads a fused one.
fn hierarchy() -> String {
    let subst = |from, to| format!("<subst subpage='Sub' portsock='(in,{from})(out,{to})'/>");
    let fused = "<fusioninfo name='shared'/>";
    let top = [
        place("a", "1", ""),
        place("b", "", ""),
        place("c", "", ""),
        place("key", "7", fused),
        transition("first", &subst("a", "b")),
        transition("second", &subst("b", "c")),
        arc("PtoT", "a", "first", ""),
    ];
    let sub = [
        place("in", "99", "<port type='In'/>"),
        place("out", "", "<port type='Out'/>"),
        place("once", "0", ""),
        place("key2", "7", fused),
        transition("go", ""),
        arc("PtoT", "in", "go", "x"),
        arc("TtoP", "out", "go", "x"),
        arc("PtoT", "once", "go", "0"),
        arc("BOTHDIR", "key2", "go", "7"),
    ];
    xml(&(page("Sub", &sub) + &page("Top", &top)))
}

#[test]
fn pages_ports_fusion_sets_and_double_arcs_make_one_net() {
    let net = own(&hierarchy()).net;
    assert_eq!(
        net.places().map(|place| net.place_name(place)).collect::<Vec<_>>(),
        ["a", "b", "c", "key", "Sub/once", "Sub/2/once"]
    );
    assert_eq!(
        net.transitions().map(|t| net.transition_name(t)).collect::<Vec<_>>(),
        ["Sub/go", "Sub/2/go"]
    );
    assert_eq!(state_space(&net), (3, 2, 1));
    assert_eq!(state_space(&own(&converted(&hierarchy(), Target::CpnToml)).net), (3, 2, 1));
}

#[test]
fn what_is_not_run_is_refused_by_name_and_place() {
    let label = |tag: &str, text: &str| format!("<{tag}><text>{text}</text></{tag}>");
    let parts = [
        place("p", "1", ""),
        transition("slow", &label("time", "@+5")),
        transition("urgent", &label("priority", "P_HIGH")),
        transition("coded", &label("code", "action print \"x\"")),
        transition(
            "plain",
            &(label("priority", "P_NORMAL") + &label("code", "input ();\noutput ();\naction\n();")),
        ),
        arc("Inhibitor", "p", "plain", ""),
        arc("Reset", "p", "plain", ""),
        arc("TtoP", "p", "plain", "discrete (1, 6)"),
        arc("TtoP", "p", "slow", "1 @+ 2"),
    ];
    assert_eq!(
        own_errors(&xml(&page("Top", &parts))),
        [
            "5: the transition `slow` has a time delay, which rpnstep does not run",
            "6: the transition `urgent` has a priority, which rpnstep does not run",
            "7: the transition `coded` has a code segment, which rpnstep does not run",
            "12: the inhibitor arc between `p` and `plain` is of a kind that rpnstep does not run",
            "13: the reset arc between `p` and `plain` is of a kind that rpnstep does not run",
            "14: in the arc from `plain` to `p`: `discrete` needs random values, which rpnstep does not run",
            "15: in the arc from `slow` to `p`: `@+` needs time, which rpnstep does not run",
        ]
    );
}

#[test]
fn a_declaration_is_refused_only_where_it_is_used() {
    let unused = "colset T = int timed; colset R = real; var r : R; globref count = 0; val half = 0.5; val bad = hd [];
        fun roll () = boundInt.ran (); fun indirect () = roll (); fun log s = TextIO.output (TextIO.stdOut, s);
        signature S = sig val f : int end; structure M :> S = struct val f = 1 end; fun tick () = inc count; fun ends";
    let text = edited(FIGURE2, &[("fun ends", unused)]);
    assert_eq!(report(&beside("@figure2", STRUCTURAL, &text), 10).states, 3);
    for (used, why) in [
        ("indirect ()", "`boundInt.ran` needs random values, which rpnstep does not run"),
        ("tick ()", "`inc` needs references, which rpnstep does not run"),
        ("log 1", "`TextIO.output` needs input or output, which rpnstep does not run"),
        ("r", "`R` needs real numbers, which rpnstep does not run"),
        ("M.f", "`M` needs functors or abstract types, which rpnstep does not run"),
        ("bad", "`bad` cannot be evaluated: it raises Empty"),
        ("l1 @ l2", "`@` needs time, which rpnstep does not run; CPN ML appends lists with ^^"),
    ] {
        assert_eq!(
            own_errors(&edited(&text, &[("\"n2-1\"", &format!("\"{used}\""))])),
            [format!("46: in the arc from `tr1` to `h12`: {why}")]
        );
    }
    assert_eq!(
        own_errors(&edited(&text, &[("\"boundInt\"", "\"T\"")])),
        ["36: in the place `h12`: `T` needs time, which rpnstep does not run"]
    );
}

#[test]
fn all_errors_come_at_once_and_none_follows_from_another() {
    let edits = [
        ("xs bs = List.filter", "xs bs = List.filtr"),
        ("fun top j [] = 0", "fun top j [] = (0"),
        ("[mem x1 a]", "[mem x1 a,]"),
        ("p4 = { colour = \"Molecule\"", "p4 = { colour = \"Molecul\""),
        ("\"0\"", "\"9\""),
        ("p2 = \"(x2,y2)\"", "p9 = \"(x2,y2)\""),
        ("h1 = \"forget l1\"", "h1 = \"\\tforget \\\"\\u00e9\\\" l9\""),
    ];
    insta::assert_snapshot!(read_own(edited(FIGURE2, &edits)).unwrap_err().to_string());
}

#[test]
fn a_pasted_space_or_quote_in_ml_is_named() {
    let space = "an unusual space, U+00A0; delete it, or type a plain space";
    let table = [
        ("[mem x1 a]", "[mem x1\u{a0}a]", space),
        ("fun top j [] = 0", "fun top j []\u{a0}= 0", space),
        ("fun top j [] = 0", "fun top j [] = 0\u{200b}", "an unusual space, U+200B"),
        ("[mem x1 a]", "[“a” = “a”]", "curly quotes, as word processors type them; ML needs"),
    ];
    for (old, new, message) in table {
        let errors = own_errors(&edited(FIGURE2, &[(old, new)]));
        assert!(errors.len() == 1 && errors[0].contains(message), "{errors:?}");
    }
}

#[test]
fn an_error_in_xml_points_into_its_escaped_text() {
    let text = xml(&page("Top", &[place("p", "if 1 &lt; 2\nthen &quot;é&quot; else nosuch", "")]));
    let findings = read_own(&text).unwrap_err();
    assert_eq!(&text[findings.diagnostics[0].span.clone().unwrap()], "nosuch");
    assert_eq!(messages(&findings), ["5: in the initial marking of `p`: unknown name `nosuch`"]);
}

#[test]
fn entities_are_never_expanded_or_fetched() {
    for entity in ["\"1\"", "SYSTEM \"secret.txt\""] {
        let text = xml(&page("Top", &[place("p", "&e;", "")])).replace(
            "<workspaceElements>",
            &format!("<!DOCTYPE w [<!ENTITY e {entity}>]><workspaceElements>"),
        );
        assert!(own_errors(&text)[0].starts_with("4: this is not one of XML's own entities"));
    }
}

#[test]
fn damaged_and_oversized_files_are_refused() {
    let looping = page("A", &[transition("t", "<subst subpage='A'/>")]);
    let doubling: String = (0..30)
        .map(|n| {
            page(
                &format!("P{n}"),
                &["a", "b"].map(|id| transition(id, &format!("<subst subpage='P{}'/>", n + 1))),
            )
        })
        .collect();
    let places: String = (0..50_001).map(|n| format!("p{n} = 'I'\n")).collect();
    for (text, expected) in [
        (xml(&looping), "this page is a subpage of itself"),
        (
            xml(&(looping + &page("Top", &[transition("t", "<subst subpage='A'/>")]))),
            "deeper than the limit of 32",
        ),
        (xml(&(doubling + &page("P30", &[]))), "more than the limit of 500,000 arcs"),
        (
            xml(&page("Top", &[arc("PtoT", "p", "t", "x")])),
            "does not join a place and a transition",
        ),
        (xml(&"<a>".repeat(1000)), "100 within each other"),
        (xml("<page>"), "not well-formed XML"),
        (xml("")[..100].to_owned(), "XML"),
        ("<html/>".to_owned(), "not a CPN Tools file"),
        ("[places]\np = ['a']".to_owned(), "there are no `declarations`"),
        (format!("declarations = ''\n[places]\n{places}"), "more than the limit of 50,000 places"),
    ] {
        assert!(own_errors(&text)[0].contains(expected), "{expected}: {:?}", own_errors(&text));
    }
}

#[test]
fn both_forms_are_read_in_any_encoding() {
    let text = xml(&page("Top", &[place("café", "1", "")]));
    let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let wide = |text: &str| {
        format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    for bytes in
        [latin, text.clone().into_bytes(), wide(&text), wide(&converted(&text, Target::CpnToml))]
    {
        let document = read_own(bytes).unwrap();
        assert_eq!((&*document.net.draft.places[0].name.text, document.remarks.len()), ("café", 0));
    }
}

#[test]
fn check_reads_a_coloured_net_alone_and_other_commands_say_where_it_goes() {
    for file in
        ["figure2.cpn", "figure2.cpn.toml"].map(|file| format!("tests/nets/paper-style/{file}"))
    {
        let expected = format!(
            "{file}: a well-formed coloured net\n  size           7 places, 4 transitions, 30 arcs\n"
        );
        assert_eq!(outcome(&mut rpnstep(&format!("check {file}"))), (0, expected, String::new()));
        let (code, _, err) = outcome(&mut rpnstep(&format!("verify {file}")));
        assert!(
            code == 2
                && err.contains("rpnstep NET --cpn FILE")
                && err.matches("error").count() == 1,
            "{err}"
        );
    }
}

#[test]
fn a_reversing_net_stays_one_whatever_its_file_is_called() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["net.cpn", "net.cpn.toml"] {
        std::fs::write(folder.path().join(name), document("@single").source.text).unwrap();
        assert!(
            outcome(rpnstep(&format!("check {name}")).current_dir(&folder))
                .1
                .contains("bond-creating")
        );
    }
}
