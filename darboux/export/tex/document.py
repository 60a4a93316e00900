"""The frame that all LaTeX handouts share: the page, the colours and the heading."""

from collections.abc import Iterable

from darboux.export.subject import Subject
from darboux.export.tex.text import escape

LINE_WIDTH = 495.0  # This is in points, between the margins below.
_COLOURS = ("1A82C4", "D55E00", "009E73", "CC79A7", "E69F00", "56B4E9")  # The app has the same.
_PREAMBLE = r"""\documentclass[10pt]{article}
\usepackage[a4paper,hmargin=18mm,top=16mm,bottom=20mm,footskip=9mm]{geometry}
\usepackage{amsmath,array,booktabs,longtable,xcolor}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\fboxsep}{2pt}
\definecolor{accent}{HTML}{2456C7}
\definecolor{alert}{HTML}{C2185B}
\newcommand{\faint}[1]{\textcolor{black!65}{#1}}
\newcommand{\zero}{{\color{black!35}0}}
\newcommand{\ratio}[2]{\dfrac{#1}{#2}\rule[-2.1ex]{0pt}{5.7ex}}
\newcommand{\stack}[1]{\begin{array}[t]{@{}r@{}}#1\end{array}}
\newcommand{\cyrillic}[1]{{\font\letters=wncyr10 \letters\symbol{#1}}}
% A column of type N holds formulas, and has the width that it is given.
\newcommand{\aligning}{}
\newcolumntype{N}[1]{>{\aligning\arraybackslash$\bgroup}p{#1}<{\egroup$}}
% A heading moves to the next page if little room is left under it.
\newcommand{\topic}[1]{\par\bigskip\ifdim\dimexpr\pagegoal-\pagetotal<45mm\newpage\fi
  {\large\bfseries\boldmath\color{accent}#1}\par\nopagebreak}
"""


def document(parts: Iterable[str], preamble: str = "") -> str:
    """Join paragraphs into a whole file for pdflatex."""
    colours = "".join(
        rf"\definecolor{{factor{s}}}{{HTML}}{{{code}}}" + "\n"
        for s, code in enumerate(_COLOURS, start=1)
    )
    body = "\n\n".join(parts)
    return f"{_PREAMBLE}{colours}{preamble}\\begin{{document}}\n{body}\n\\end{{document}}\n"


def colour(s: int) -> str:
    """Name the colour of L⁽ˢ⁾."""
    return f"factor{(s - 1) % len(_COLOURS) + 1}"


def heading(title: str, subject: Subject, corner: str = "") -> str:
    """Write the title, which is LaTeX, over the matrix, the start and the arithmetic."""
    facts = [rf"\faint{{{label}}} & {escape(text)} \\" for label, text in subject.facts().items()]
    return "\n".join(
        [
            rf"{{\LARGE\bfseries\boldmath {title}}}\hfill {corner}\par",
            r"\begin{tabular}{@{}p{20mm}@{}>{\raggedright\arraybackslash}p{154mm}@{}}",
            r"\toprule",
            *facts,
            r"\bottomrule",
            r"\end{tabular}",
        ]
    )
