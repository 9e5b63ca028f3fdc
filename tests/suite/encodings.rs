//! Files as people really save them.

use rpnstep::internals::file::encoding;
use rpnstep::internals::format::document::Document;
use rpnstep::internals::format::toml;

use crate::support::generate::config;
use crate::support::*;

const CLEAN: &str = r#"# A comment
semantics = "causal"
dependence = "marking"

[places]
"café" = ["é", "b"]
q = []

[transitions.t]
in = { "café" = ["é", "b", "!é-b"] }
out = { q = ["é-b"] }
irreversible = true
"#;

fn written(document: &Document) -> String {
    let mut text = Vec::new();
    toml::write::net(&mut text, document, document.choice, false).unwrap();
    String::from_utf8(text).unwrap()
}

fn saved_forms() -> Vec<(&'static str, Vec<u8>)> {
    let (marked, windows) =
        (format!("\u{feff}{CLEAN}"), format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")));
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        ("a byte-order mark", marked.clone().into()),
        ("CRLF", CLEAN.replace('\n', "\r\n").into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("UTF-16 as Windows saves it", utf16(&windows, u16::to_le_bytes)),
        ("UTF-16, big-endian", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(CLEAN, u16::to_le_bytes)),
        ("UTF-16, big-endian, without a mark", utf16(CLEAN, u16::to_be_bytes)),
        ("UTF-32", marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
    ]
}

#[test]
fn every_form_reads_as_the_clean_file_does() {
    let edits = [
        ("\n", "\r\r\n"),
        ("é-b", "é - b"),
        ("é-b", "é–b"),
        ("é-b", "é−b"),
        ("é-b", "b-é"),
        ("!", "¬"),
        ("!", "!\u{a0}"),
        ("é\", \"b\"]\nq", "e\u{301}\", \"b\"]\nq"),
        ("{ \"café\"", "{ \"cafe\u{301}\""),
        ("[places]", "[PLACES]"),
        ("[transitions", "[Transitions"),
        ("in =", "IN ="),
        ("\"marking\"", "\"Marking\""),
        ("true", "True"),
        ("[\"é\", \"b\", \"!é-b\"]", "\"é, b, !é-b\""),
        ("out = { q = [\"é-b\"] }", "out.q = \"é-b\""),
        (
            "out = { q = [\"é-b\"] }\nirreversible = true",
            "irreversible = true\n[transitions.t.out]\nq = [\"é-b\"]",
        ),
        ("true\n", "true\n\u{1a}"),
    ];
    let edited = edits.map(|(old, new)| {
        assert!(CLEAN.contains(old));
        (new, CLEAN.replace(old, new).into_bytes())
    });
    for (form, bytes) in saved_forms().into_iter().chain(edited) {
        let document =
            read("n.toml", &bytes).unwrap_or_else(|findings| panic!("{form}: {findings}"));
        assert_eq!(
            (written(&document), remarks(&document)),
            (written(&self::document(CLEAN)), vec![]),
            "{form}"
        );
    }
}

#[test]
fn each_form_is_written_back_byte_for_byte() {
    for (form, bytes) in
        saved_forms().into_iter().chain([("a code page", b"# \xbf\xf3\xb3w \x81\r\n".to_vec())])
    {
        let decoded = encoding::decode(&bytes).unwrap();
        assert_eq!(decoded.encoding.encode(&decoded.text), bytes, "{form}");
    }
}

#[test]
fn each_line_keeps_its_own_end_and_a_new_line_gets_the_usual_one() {
    let decoded = encoding::decode(b"a\r\nb\nc\rd\ne\r\nf\n").unwrap();
    let table = [
        ("a\nb\nc\nd\ne\nf\n", "a\r\nb\nc\rd\ne\r\nf\n"),
        ("new\na\nb\nc\nd\ne\nf\nlast\n", "new\na\r\nb\nc\rd\ne\r\nf\nlast\n"),
        ("b\ne\n", "b\ne\r\n"),
        ("A\nb\nc\nd\nE\nf", "A\r\nb\nc\rd\nE\r\nf"),
        ("a\nb\nc\n\nd\n", "a\r\nb\nc\r\rd\n"),
    ];
    for (edited, written) in table {
        assert_eq!(String::from_utf8(decoded.encoding.encode(edited)).unwrap(), written);
    }
}

proptest::proptest! {
    #![proptest_config(config(2_000))]

    #[test]
    fn mixed_line_ends_never_change_a_text(old in "[ab\r\n]{0,30}", new in "[ab\n]{0,30}") {
        let decoded = encoding::decode(old.as_bytes()).unwrap();
        if !old.contains("\r\r\n") {
            assert_eq!(decoded.encoding.encode(&decoded.text), old.as_bytes());
        }
        assert_eq!(encoding::decode(&decoded.encoding.encode(&new)).unwrap().text, new);
    }
}

#[test]
fn a_code_page_in_prose_gets_a_note() {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
    // In Shift JIS the second byte of 表 is a backslash.
    let table = [
        (WINDOWS_1252, "Un réseau réversible à deux étapes"),
        (WINDOWS_1250, "Sieć odwracalna, w której żółw łączy się z resztą"),
        (WINDOWS_1251, "Обратимая сеть с двумя переходами"),
        (SHIFT_JIS, "これは可逆なペトリネットの表"),
    ];
    for (code_page, prose) in table {
        let text = format!("description = \"{prose}\"\n[places]\np = 'a' # {prose}");
        let bytes = code_page.encode(&text).0;
        let document = read("n.toml", &bytes).unwrap();
        assert_eq!(
            (document.description.as_deref(), document.source.encoding.encode(&text)),
            (Some(prose), bytes.to_vec())
        );
        assert!(remarks(&document)[0].starts_with(&format!(
            "1: this line is in a legacy code page, and is read as {}",
            code_page.name()
        )));
    }
    let stray =
        read("n.toml", &["name = 'Nétô-Loçsörâ ".as_bytes(), b"\xeb'\n[places]"].concat()).unwrap();
    assert_eq!((stray.name.as_deref(), stray.remarks.len()), (Some("Nétô-Loçsörâ ë"), 1));
    assert_eq!(remarks(&read("n.lp", b"holds(p,a,0). % \xe9").unwrap()).len(), 1);
}

#[test]
fn an_ambiguous_file_is_refused_with_the_cause_and_the_line() {
    const LEGACY: &str =
        "this is in a legacy code page, so its letters are ambiguous; save the file as UTF-8";
    let table: [(&str, &[u8], &str); 16] = [
        (
            "n.toml",
            "[places]\np = [“a”]".as_bytes(),
            "2: curly quotes, as word processors type them; TOML needs straight quotes: \"",
        ),
        ("n.toml", b"[places]\np = ['\xe9']", &format!("2: {LEGACY}")),
        ("n.toml", b"[places]\nname = '\xe9'", &format!("2: {LEGACY}")),
        ("n.lp", b"\nholds(p,\"\xe9\",0).", &format!("2: {LEGACY}")),
        (
            "n.toml",
            b"[places]\nP = 'a'\nq = []\n[transitions.t]\nin.p = 'a'\nout.q = 'a'",
            "5: unknown place `p`; names are case-sensitive: did you mean `P`?",
        ),
        (
            "n.toml",
            b"[places]\np = 'Raf-1'",
            "2: `Raf-1` reads as a bond, but `1` is not a legal name for a base; a hyphen cannot be part of a base's name: write `Raf_1`",
        ),
        (
            "n.toml",
            "[places]\nżółw = []".as_bytes(),
            "2: TOML needs quotes around text that is not ASCII; write \"żółw\"",
        ),
        (
            "n.toml",
            "[places]\np\u{a0}= []".as_bytes(),
            "2: an unusual space, U+00A0; delete it, or type a plain space",
        ),
        (
            "n.toml",
            b"% facts\nptarc(p,t,a).",
            "2: these are answer-set facts, not TOML; rename the file so that it ends in .lp",
        ),
        (
            "n.lp",
            b"[places]\np = 'a'",
            "1: this is TOML, not answer-set facts; rename the file so that it ends in .toml",
        ),
        (
            "n.toml",
            b"<?xml version=\"1.0\"?>\n<workspaceElements>",
            "1: this is XML, as in a CPN Tools file; a coloured net goes beside a reversing one: rpnstep NET --cpn FILE",
        ),
        ("n.toml", b"```toml\n[places]", "1: a Markdown code fence; delete this line"),
        ("n.toml", b"", "the file is empty"),
        ("n.toml", b"\xef\xbb\xbf \r\n", "the file is empty"),
        ("n.toml", b"\x7fELF\x02\x01\x01\0\0\0", "this is a binary file, not text"),
        (
            "n.toml",
            b"[[scenarios]]\nsteps = []",
            "there is no [places] table, so this is not a net; a saved run goes with its net: rpnstep NET --scenario FILE",
        ),
    ];
    for (file, bytes, error) in table {
        assert_eq!(errors(file, bytes), [error]);
    }
    assert_eq!(
        outcome(&mut rpnstep("check src")),
        (2, String::new(), "error: src: this is a folder, not a file\n".to_owned())
    );
}
