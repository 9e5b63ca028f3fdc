//! SML/NJ judges type inference: we must object exactly where it refuses. `.ci/run` runs these.

use std::process::{Command, Stdio};

use fastrand::Rng;
use rpnstep::internals::ml::Program;

use super::program;
use super::sml::{SAMPLES, TYPES, expression};

/// What SML/NJ prints for `units`. Each is a file, so that an error ends only that one.
fn sml(units: impl Iterator<Item = String>) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut script = String::new();
    for (number, unit) in units.enumerate() {
        std::fs::write(folder.path().join(format!("{number}.sml")), unit).unwrap();
        script += &format!("val _ = use \"{number}.sml\" handle _ => ();\n");
    }
    std::fs::write(folder.path().join("all.sml"), script).unwrap();
    let output = Command::new("sml")
        .args(["-Ccompiler-mc.error-redundant=false", "-Cprint.linewidth=1000", "all.sml"])
        .current_dir(&folder)
        .stdin(Stdio::null())
        .output()
        .expect("SML/NJ is installed");
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// Whether the declarations of `text` all have a type. `None` if they have an error of another kind.
fn has_type(common: &Program, text: &str) -> Option<bool> {
    let mut program = common.clone();
    program.declare(&text.into(), &mut |_| unreachable!());
    let mut type_errors = 0;
    for (declared, _) in program.declarations(&[]) {
        if declared.problems.iter().any(|problem| !problem.issue.is_shown_at_use()) {
            return None;
        }
        type_errors +=
            declared.objections.iter().filter(|found| !found.grounds.matters_unused()).count();
    }
    Some(type_errors == 0)
}

/// Returns how many programs both accept, and how many both refuse.
fn judge(programs: impl Iterator<Item = String>) -> (usize, usize) {
    let declarations = SAMPLES.split("(* ---- *)").next().unwrap();
    let common = program(declarations);
    let ours: Vec<_> =
        programs.filter_map(|text| Some((has_type(&common, &text)?, text))).collect();
    // The body of a functor is checked and not run.
    let units = ours.iter().map(|(_, text)| format!("functor F () = struct {text} end;"));
    let output = sml(std::iter::once(declarations.to_owned()).chain(units));
    let is_of_another_kind =
        |line: &&str| line.contains("syntax error") || line.contains("unbound variable");
    if let Some(line) = output.lines().find(is_of_another_kind) {
        let unit: usize = line.split('.').next().unwrap().parse().unwrap();
        panic!("{line}: {}", ours[unit - 1].1);
    }
    let said: Vec<_> = output.split("[opening ").skip(3).collect();
    assert_eq!(said.len(), ours.len());
    let mut theirs = Vec::new();
    let mut disputed = Vec::new();
    // A few programs crash the compiler, which then gives no verdict.
    for (verdict, said) in ours.iter().zip(said).filter(|(_, said)| !said.contains("Compiler bug"))
    {
        let is_accepted = said.contains("functor F");
        theirs.push(is_accepted);
        if is_accepted != verdict.0 {
            disputed.push(verdict);
        }
    }
    assert!(
        disputed.is_empty(),
        "{} in all: {:#?}",
        disputed.len(),
        &disputed[..disputed.len().min(8)]
    );
    let accepted = theirs.iter().filter(|&&accepted| accepted).count();
    println!("{accepted} accepted, {} refused", theirs.len() - accepted);
    (accepted, theirs.len() - accepted)
}

fn well_typed(random: &mut Rng, at: usize) -> String {
    format!("val it = {}", expression(random, TYPES[at % TYPES.len()], 3, &[]))
}

#[test]
#[ignore = "needs SML/NJ"]
fn sml_nj_accepts_the_well_typed_programs_and_so_do_we() {
    let mut random = Rng::with_seed(184);
    assert_eq!(judge((0..600).map(|at| well_typed(&mut random, at))), (600, 0));
}

/// One word of `text` gives way to another.
fn with_slip(random: &mut Rng, text: &str) -> String {
    const SWAPS: [&[&str]; 3] = [
        &["0", "1", "2", "3", "7", "true", "false", "\"\"", "\"abc\"", "nil", "NONE", "Red", "hd"],
        &["+", "*", "::", "^", "^^", "=", "<", "<=", "<>", "o"],
        &["hd", "tl", "rev", "length", "not", "null", "valOf", "SOME", "#1", "#2", "walk", "map"],
    ];
    let spaced = text.replace('(', "( ").replace(')', " )").replace(',', " ,");
    let mut words: Vec<_> = spaced.split(' ').collect();
    for _ in 0..100 {
        // The first three words are `val it =`.
        let at = random.usize(3..words.len());
        // Around an `=` there may be a label or the head of a declaration.
        let may_bind =
            words.get(at + 1) == Some(&"=") || (words[at] == "=" && words[at - 1] != ")");
        if let Some(kin) = SWAPS.iter().find(|kin| kin.contains(&words[at]))
            && !may_bind
        {
            words[at] = random.choice(kin.iter()).unwrap();
            break;
        }
    }
    words.join(" ")
}

#[test]
#[ignore = "needs SML/NJ"]
fn after_one_slip_we_object_exactly_where_sml_nj_refuses() {
    let mut random = Rng::with_seed(4);
    let (accepted, refused) = judge((0..1200).map(|at| {
        let text = well_typed(&mut random, at);
        with_slip(&mut random, &text)
    }));
    assert!(accepted > 200 && refused > 500, "{accepted} {refused}");
}

/// In a form, `$` is a term, `$x` one that can use `x`, `?` a type and `!` declarations of `f`.
const TERMS: [&str; 30] = [
    "fn x => $x",
    "fn y => $y",
    "fn x => $x",
    "fn (x, y) => $xy",
    "fn {a = x, ...} => $x",
    "fn (x : ?) => $x",
    "fn [] => $ | x :: y => $xy",
    "$ $",
    "$ $",
    "$, $",
    "$; $",
    "[$, $]",
    "{a = $, b = $}",
    "SOME $",
    "$ :: $",
    "$ = $",
    "$ < $",
    "#1 $",
    "#2 $",
    "#a $",
    "$ : ?",
    "if true then $ else $",
    "case $ of x as SOME y => $xy | _ => $",
    "$ handle Code x => $x",
    "let ! in $f end",
    "let ! in (f $f, f $f) end",
    "let ! in (f 1, f \"\") end",
    "let ! in (1 :: f, \"\" :: f) end",
    "let ! in f (1, $f) end",
    "let exception E of ? in raise E $ end",
];

const LEAVES: [&str; 14] = [
    "1",
    "\"\"",
    "#\"c\"",
    "[]",
    "NONE",
    "(rev [])",
    "(#1)",
    "(op <)",
    "(op =)",
    "hd",
    "Leaf",
    "twice",
    "Bad",
    "(raise Bad)",
];

const DECLARATIONS: [&str; 12] = [
    "val f = $",
    "val f = $",
    "fun f x = $x",
    "fun f x = $fx",
    "fun f (x, y) = $xy",
    "fun f x = $gx and g y = $fy",
    "val rec f : ? = fn x => $fx",
    "val (f, _) = ($, $)",
    "val f : ? = $",
    "local val g = $ in val f = $g end",
    "datatype 'a t = T of ? | U fun f x = ($x; T x = U)",
    "type 'a t = ? * 'a fun f (x : int t) = $x",
];

const WRITTEN_TYPES: [&str; 10] =
    ["int", "'a", "'a", "''b", "? list", "? * ?", "? -> ?", "{a : ?, b : ?}", "? tree", "point"];

/// It is made with no regard to types, so it reaches the corners of inference.
fn expand(random: &mut Rng, form: &str, depth: u32, names: &str) -> String {
    let mut text = String::new();
    let mut rest = form.chars().peekable();
    while let Some(c) = rest.next() {
        match c {
            '$' => {
                let mut names = names.to_owned();
                names.extend(std::iter::from_fn(|| rest.next_if(char::is_ascii_lowercase)));
                text += &term(random, depth, &names);
            }
            '?' => {
                let choices = if depth == 0 { &WRITTEN_TYPES[..4] } else { &WRITTEN_TYPES };
                let written = random.choice(choices).unwrap();
                text += &format!("({})", expand(random, written, depth.saturating_sub(1), names));
            }
            '!' => {
                let declaration = random.choice(DECLARATIONS).unwrap();
                text += &expand(random, declaration, depth, names);
            }
            _ => text.push(c),
        }
    }
    text
}

fn term(random: &mut Rng, depth: u32, names: &str) -> String {
    if depth > 0 && random.u8(..4) > 0 {
        let form = random.choice(TERMS).unwrap();
        return format!("({})", expand(random, form, depth - 1, names));
    }
    match random.choice(names.as_bytes()) {
        Some(&name) if random.u8(..4) > 0 => char::from(name).to_string(),
        _ => random.choice(LEAVES).unwrap().to_owned(),
    }
}

#[test]
#[ignore = "needs SML/NJ"]
fn on_any_program_we_object_exactly_where_sml_nj_refuses() {
    let mut random = Rng::with_seed(273);
    let count = std::env::var("PROPTEST_CASES").map_or(4000, |cases| cases.parse().unwrap());
    let forms = ["!", "!", "! val it = $f", "! val it = (f 1, f \"\")"];
    let (accepted, refused) = judge((0..count).map(|at| {
        let depth = random.u32(1..4);
        expand(&mut random, forms[at % forms.len()], depth, "")
    }));
    assert!(accepted > count / 8 && refused > count / 8, "{accepted} {refused}");
}

/// A name with no type passes for any, so nothing that follows from its slip is reported.
#[test]
#[ignore = "long"]
fn a_program_with_a_type_draws_no_objection_when_the_names_that_it_uses_have_none() {
    let sound = program(SAMPLES.split("(* ---- *)").next().unwrap());
    let mut slipped = sound.clone();
    let slips =
        "local val _ = fn () => 1 + true in val hd = hd and twice = twice type point = int * int
        datatype 'a tree = Leaf exception Bad and Code of int end";
    slipped.declare(&slips.into(), &mut |_| unreachable!());
    let before = slipped.declarations(&[]).count();
    let mut random = Rng::with_seed(21);
    let mut typed = 0;
    for _ in 0..3000 {
        let depth = random.u32(1..4);
        let text = expand(&mut random, "! val it = $f", depth, "");
        let mut program = slipped.clone();
        program.declare(&text.as_str().into(), &mut |_| unreachable!());
        if has_type(&sound, &text) == Some(true) {
            typed += 1;
            for (declared, _) in program.declarations(&[]).skip(before) {
                assert_eq!(declared.objections, [], "{text}");
            }
        }
    }
    assert!(typed > 300, "{typed}");
}

/// The members that `basis.sml` declares, with their structures.
fn basis_names() -> Vec<String> {
    let mut names = Vec::new();
    for block in include_str!("../../../src/ml/library/basis.sml").split("\nstructure ").skip(1) {
        let words: Vec<_> = block.split_whitespace().collect();
        for pair in words.windows(3).filter(|pair| ["fun", "val", "and"].contains(&pair[0])) {
            let member = if pair[1] == "op" { pair[2] } else { pair[1] };
            names.push(format!("{}.{member}", words[0]));
        }
    }
    names
}

#[test]
#[ignore = "needs SML/NJ"]
fn each_function_of_the_basis_has_the_type_that_it_has_in_sml_nj() {
    let program = Program::new();
    let ty = |text: &str| program.expression(text).ok()??.ty;
    let names: Vec<_> = basis_names().into_iter().filter(|name| ty(name).is_some()).collect();
    assert!(names.len() > 130, "{}", names.len());
    let units = names.iter().enumerate().map(|(at, name)| format!("val v{at} = fn () => {name};"));
    let output = sml(units);
    let mut disputed = Vec::new();
    for (at, name) in names.iter().enumerate() {
        let start = format!("val v{at} = fn : ");
        let theirs = output.lines().find_map(|line| Some(line.split_once(&start)?.1));
        let ours = ty(&format!("fn () => {name}"));
        if theirs != ours.as_deref() {
            disputed.push(format!("{name}: {theirs:?} {ours:?}"));
        }
    }
    assert!(disputed.is_empty(), "{disputed:#?}");
}
