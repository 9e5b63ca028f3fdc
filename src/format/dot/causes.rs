//! The causes of a run as a Graphviz figure. A reversal that goes against them stands out.

use std::io::{self, Write};

use super::{FILL, LINE, text, typeset};
use crate::net::ExecutionId;
use crate::rpn::{Causes, Judgement, Tie, Via};
use crate::words::Notation;
use crate::words::causes::Telling;

pub fn write(out: &mut dyn Write, causes: &Causes) -> io::Result<()> {
    let telling = Telling { causes, notation: Notation::drawn(causes.net()) };
    writeln!(out, "digraph causes {{\n  nodesep=0.4; ranksep=0.2;")?;
    let caption = text(&format!("Reversals are judged under {}.", causes.mode()));
    writeln!(out, "  label=<{caption}>; fontname=\"Times-Roman\";")?;
    writeln!(out, "  node [shape=box, style=rounded, fontname=\"Times-Italic\"];")?;
    writeln!(out, "  edge [fontname=\"Times-Italic\", arrowsize=0.7];")?;
    for k in causes.executions() {
        write_execution(out, telling, k)?;
    }
    for k in causes.executions() {
        for Tie { other, via } in causes.causes(k) {
            let look = if matches!(via, Via::Absence(..)) { ", style=dashed" } else { "" };
            let label = typeset(&telling.via(other, via));
            writeln!(out, "  e{} -> e{} [label=< {label} >{look}];", other.number(), k.number())?;
        }
    }
    writeln!(out, "}}")
}

fn write_execution(out: &mut dyn Write, telling: Telling, k: ExecutionId) -> io::Result<()> {
    let name = typeset(&telling.execution(k));
    let mut label = format!("<b>{name}</b><br/>{}", typeset(&telling.deed(k)));
    let judgement = telling.causes.judge(telling.causes.mode(), k);
    if let Some(wording) = telling.wordings(judgement).first() {
        label += &format!("<br/><font face=\"Times-Roman\">{}</font>", typeset(wording));
    }
    let look = match judgement {
        Judgement::InSpite | Judgement::HeldBack(_) => {
            format!(", style=\"rounded,filled\", fillcolor={FILL}, color={LINE}, penwidth=2")
        }
        Judgement::Free | Judgement::Waits | Judgement::Irreversible => String::new(),
    };
    writeln!(out, "  e{} [label=<{label}>{look}];", k.number())
}
