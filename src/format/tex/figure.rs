//! One state as a TikZ figure, on a page of its own size.

use std::io::{self, Write};

use super::text::FONTS;
use super::tikz;
use crate::format::picture::{Contents, Picture};

const OPENING: &str = r"\newsavebox\rpnfigure
\begin{document}
\begin{lrbox}{\rpnfigure}%";

const CLOSING: &str = r"\end{lrbox}
% One page, the size of the figure.
\ifLuaTeX\let\pdfpagewidth\pagewidth\let\pdfpageheight\pageheight\fi
\pdfpagewidth=\dimexpr\wd\rpnfigure+8pt\relax
\pdfpageheight=\dimexpr\ht\rpnfigure+\dp\rpnfigure+8pt\relax
\hoffset=\dimexpr4pt-1in\relax \voffset=\hoffset
\shipout\box\rpnfigure
\end{document}";

/// The text width of LaTeX's article class.
const TEXT_WIDTH_CM: f32 = 12.1;

pub fn write(out: &mut dyn Write, picture: &Picture, state: &Contents) -> io::Result<()> {
    writeln!(
        out,
        "% To use the figure in a paper, copy the tikzpicture; it needs only the tikz package."
    )?;
    let width = tikz::size(picture).width;
    if width > TEXT_WIDTH_CM {
        writeln!(
            out,
            "% It is about {width:.0} cm wide. To scale it to the text, put it in \\resizebox{{\\textwidth}}{{!}}{{...}}."
        )?;
    }
    writeln!(out, "\\documentclass{{article}}\n\\usepackage{{tikz}}\n{FONTS}\n{OPENING}")?;
    writeln!(out, "\\begin{{tikzpicture}}[{}]", tikz::options(picture))?;
    tikz::write_nodes(out, picture, state)?;
    tikz::write_arcs(out, picture)?;
    writeln!(out, "\\end{{tikzpicture}}%\n{CLOSING}")
}
