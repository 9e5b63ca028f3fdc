//! SML/NJ judges the evaluator. `.ci/run` installs it and runs these.

use std::process::{Command, Stdio};

use fastrand::Rng;

use super::{evaluate, program};

pub const SAMPLES: &str = include_str!("../../judges/expressions.sml");

/// Asks whether each expression equals what we make of it, or raises what we say it does.
fn judge(expressions: &[String]) {
    let declarations = SAMPLES.split("(* ---- *)").next().unwrap();
    let (program, mut script) = (program(declarations), declarations.to_owned());
    let ours: Vec<_> = expressions.iter().map(|text| evaluate(&program, text)).collect();
    for (number, (text, ours)) in expressions.iter().zip(&ours).enumerate() {
        let test = match ours {
            Ok(value) => format!("({text}) = ({value}) handle _ => false"),
            Err(why) => {
                let name =
                    why.strip_prefix("it raises ").unwrap_or_else(|| panic!("{text}: {why}"));
                format!(
                    "(({text}); false) handle e => exnName e = \"{}\"",
                    name.split('(').next().unwrap()
                )
            }
        };
        script += &format!("val _ = print (if {test} then \"\\nagrees {number}\\n\" else \"\");\n");
    }
    let file = tempfile::Builder::new().suffix(".sml").tempfile().unwrap();
    std::fs::write(&file, script).unwrap();
    let output = Command::new("sml")
        .arg(file.path())
        .stdin(Stdio::null())
        .output()
        .expect("SML/NJ is installed");
    let output = String::from_utf8_lossy(&output.stdout);
    let errors: Vec<_> = output.lines().filter(|line| line.contains("Error")).collect();
    let disputed: Vec<_> = (0..)
        .zip(expressions.iter().zip(ours))
        .filter(|(number, _)| !output.contains(&format!("\nagrees {number}\n")))
        .take(5)
        .collect();
    assert!(disputed.is_empty(), "{errors:#?} {disputed:#?}");
}

#[test]
#[ignore = "needs SML/NJ"]
fn sml_nj_agrees_on_the_samples() {
    let expressions: Vec<_> =
        SAMPLES.split("(* ---- *)\n").nth(1).unwrap().lines().map(str::to_owned).collect();
    assert!(expressions.len() > 240);
    judge(&expressions);
}

#[test]
#[ignore = "needs SML/NJ"]
fn sml_nj_agrees_on_generated_expressions() {
    let mut random = Rng::with_seed(2021);
    judge(
        &(0..1200)
            .map(|at| expression(&mut random, TYPES[at % TYPES.len()], 4, &[]))
            .collect::<Vec<_>>(),
    );
}

/// Integer, boolean, list of integers, string, pair of an integer and a list, optional integer.
pub const TYPES: [char; 6] = ['I', 'B', 'L', 'S', 'P', 'O'];

/// In a form, `$I` is an expression of that type, and `$I+xL` one that can use `x`, a list.
/// Operators stand without brackets, so that precedence decides.
fn forms(of: char) -> &'static [&'static str] {
    match of {
        'I' => &[
            "$I + $I * $I",
            "$I - $I - $I",
            "$I div $I + $I",
            "$I * $I mod $I",
            "~ $I",
            "length $L",
            "hd $L",
            "#1 $P",
            "List.nth ($L, $I)",
            "foldl (fn (x, y) => $I+xI+yI) $I $L",
            "foldr (fn (x, y) => $I+xI+yI) $I $L",
            "valOf $O",
            "getOpt ($O, $I)",
            "String.size $S",
            "Int.max ($I, $I)",
            "Int.quot ($I, $I) - Int.rem ($I, $I)",
        ],
        'B' => &[
            "$I < $I + $I",
            "$I >= $I orelse $B andalso $B",
            "$B andalso $B orelse $B",
            "not $B",
            "$L = $L",
            "$I :: $L <> $L",
            "$P = $P",
            "$S <= $S ^ $S",
            "null $L",
            "List.exists (fn x => $B+xI) $L",
            "List.all (fn y => $B+yI) $L",
            "$O = $O",
        ],
        'L' => &[
            "[$I, $I]",
            "$I + $I :: $I :: $L",
            "$L ^^ $L ^^ $L",
            "rev $L",
            "tl $L",
            "#2 $P",
            "map (fn x => $I+xI) $L",
            "List.filter (fn y => $B+yI) $L",
            "List.take ($L, $I)",
            "List.drop ($L, $I)",
            "List.mapPartial (fn x => $O+xI) $L",
            "ListPair.map (fn (x, y) => $I+xI+yI) ($L, $L)",
            "walk (foldl insert Leaf $L)",
        ],
        'S' => &[
            "$S ^ $S",
            "Int.toString $I",
            "concat (map Int.toString $L)",
            "substring ($S, $I, $I)",
            "implode (rev (explode $S))",
        ],
        'P' => &["($I, $L)", "{2 = $L, 1 = $I}", "valOf (List.getItem $L)"],
        _ => &[
            "SOME $I",
            "List.find (fn x => $B+xI) $L",
            "Option.map (fn y => $I+yI) $O",
            "Int.fromString $S",
        ],
    }
}

/// Forms of any type, which is `T`.
const CONTROL: [&str; 9] = [
    "if $B then $T else $T",
    "let val (x, z) = $P in $T+xI+zL end",
    "let fun f x z = $T+xI+zL in f $I $L end",
    "case $L of [] => $T | [x] => $T+xI | z as x :: y :: _ => $T+xI+yI+zL",
    "case $O of SOME 0 => $T | SOME x => $T+xI | NONE => $T",
    "(fn {a = y, b = z} => $T+yI+zL) {b = $L, a = $I}",
    "$T handle Div => $T | Empty => $T | Code x => $T+xI",
    "if $B then $T else raise Code $I",
    "$T handle _ => $T",
];

pub fn expression(random: &mut Rng, of: char, depth: u32, scope: &[(char, char)]) -> String {
    if depth == 0 || random.u8(..8) == 0 {
        let names: Vec<_> = scope.iter().filter(|name| name.1 == of).collect();
        let leaves: &[&str] = match of {
            _ if !names.is_empty() && random.bool() => {
                return names[random.usize(..names.len())].0.into();
            }
            'I' => &["0", "1", "1", "2", "3", "7", "~1", "~4", "40000"],
            'B' => &["true", "false"],
            'L' => &["([] : int list)", "[1]", "[2, 1]", "[3, ~1, 2, 3]"],
            'S' => &["\"\"", "\"12\"", "\"abc\""],
            'P' => &["(1, [2])"],
            _ => &["(NONE : int option)", "(SOME 2)"],
        };
        return random.choice(leaves).unwrap().to_string();
    }
    let form = if random.u8(..4) == 0 {
        random.choice(CONTROL)
    } else {
        random.choice(forms(of)).copied()
    };
    let mut parts = form.unwrap().split('$');
    let mut text = parts.next().unwrap().to_owned();
    for part in parts {
        let (wanted, mut rest, mut scope) =
            (part.chars().next().unwrap(), &part[1..], scope.to_vec());
        while let [b'+', name, of, ..] = *rest.as_bytes() {
            scope.push((name.into(), of.into()));
            rest = &rest[3..];
        }
        text += &(expression(random, if wanted == 'T' { of } else { wanted }, depth - 1, &scope)
            + rest);
    }
    format!("({text})")
}
