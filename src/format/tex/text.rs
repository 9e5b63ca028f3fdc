//! Names and prose as LaTeX, in which no character of the user's is a command.

use crate::format::picture::{Piece, Text};
use crate::words::join;

/// It goes in the preamble of every document.
pub const FONTS: &str = r"\usepackage{iftex}
\ifPDFTeX
  \makeatletter
  % Without Latin Modern, the letters that only it has lose their marks.
  \IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{\let\TextSymbolUnavailable\@gobble}
  % pdflatex stops at a letter that it has no font for. Show it as ? instead.
  \def\UTFviii@undefined@err#1{?}\makeatother
\else
  \usepackage{fontspec}
  % For another script, name a font that has it, as in \setmainfont{DejaVu Serif}
\fi";

/// From α to ω. TeX has them as mathematics in every engine, but seldom as text.
const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi \
    mathit{o} pi rho varsigma sigma tau upsilon varphi chi psi omega";

/// What a caption on Petri nets is likely to have, and pdflatex lacks as text.
#[rustfmt::skip]
const SYMBOLS: [(char, &str); 29] = [
    ('✓', r"\checkmark"), ('✗', r"\times"), ('−', "-"), ('─', "-"), ('≠', r"\neq"), ('≤', r"\leq"),
    ('≥', r"\geq"), ('∈', r"\in"), ('∉', r"\notin"), ('∅', r"\emptyset"), ('∪', r"\cup"),
    ('∩', r"\cap"), ('⊆', r"\subseteq"), ('⊂', r"\subset"), ('∀', r"\forall"), ('∃', r"\exists"),
    ('∧', r"\wedge"), ('∨', r"\vee"), ('⇒', r"\Rightarrow"), ('⇔', r"\Leftrightarrow"),
    ('↔', r"\leftrightarrow"), ('⇝', r"\rightsquigarrow"), ('∞', r"\infty"), ('Γ', r"\Gamma"),
    ('Δ', r"\Delta"), ('Π', r"\Pi"), ('Σ', r"\Sigma"), ('Ω', r"\Omega"), ('·', r"\cdot"),
];

const LONGEST_LINE: usize = 2_000;
const LONGEST_WORD: usize = 24;

fn letter(c: char) -> String {
    if c.is_ascii_alphanumeric() {
        return c.to_string();
    }
    let greek = ('α'..='ω').zip(GREEK.split(' ')).find(|&(greek, _)| greek == c);
    if let Some((_, name)) = greek {
        return format!("$\\{name}$");
    }
    match c {
        '_' | '&' | '%' | '$' | '#' | '{' | '}' => format!("\\{c}"),
        // Two in a row would become a dash or a quotation mark.
        '-' | '\'' | '`' => format!("{{{c}}}"),
        '\\' => r"\textbackslash{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '<' => r"\textless{}".to_owned(),
        '>' => r"\textgreater{}".to_owned(),
        '|' => r"\textbar{}".to_owned(),
        _ => match SYMBOLS.iter().find(|&&(symbol, _)| symbol == c) {
            Some((_, command)) => format!("${command}$"),
            None => c.to_string(),
        },
    }
}

/// A caption or a heading. Each word is on a line of its own where the text is long, since TeX
/// limits the length of a line.
pub fn prose(text: &str) -> String {
    let space = if text.len() > LONGEST_LINE { "\n" } else { " " };
    let word = |word: &str| {
        let letters: Vec<_> = word.chars().map(letter).collect();
        // A word that is wider than the frame must be able to break, or it would run off.
        join(letters.chunks(LONGEST_WORD).map(<[String]>::concat), "\\allowbreak%\n")
    };
    // Two commas in a row would become a quotation mark.
    join(text.split(' ').filter(|word| !word.is_empty()).map(word), space).replace(",,", ",{},{}")
}

fn letters(text: &str) -> String {
    text.chars().map(letter).collect()
}

pub fn notation(text: &Text) -> String {
    let piece = |piece: &Piece| match piece {
        Piece::Name { stem, index } if index.is_empty() => format!("\\textit{{{}}}", letters(stem)),
        Piece::Name { stem, index } => format!("\\textit{{{}}}$_{{{index}}}$", letters(stem)),
        Piece::Bond => "$-$".to_owned(),
        Piece::Upright(text) => letters(text),
        Piece::Absent(text) => format!("$\\overline{{\\mbox{{{}}}}}$", notation(text)),
    };
    text.0.iter().map(piece).collect()
}
