"""A LaTeX fragment with booktabs tables, ready to paste into a review."""

import re
import unicodedata
from collections.abc import Iterable
from typing import TextIO

from fscreen_cli.analysis.results import Analysis
from fscreen_cli.reports.formats import Context
from fscreen_cli.reports.pages import lay_out
from fscreen_cli.reports.phrases import Grid
from fscreen_cli.reports.safety import visible

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi varsigma "
    "sigma tau upsilon phi chi psi omega"
)
_MATH = {
    **{chr(0x3B1 + i): name for i, name in enumerate(_GREEK.split()) if name != "-"},
    "Δ": "Delta",
    "Σ": "Sigma",
    "Ω": "Omega",
    "µ": "mu",
    "≤": "leq",
    "≥": "geq",
    "±": "pm",
    "×": "times",
    "·": "cdot",
    "≠": "neq",
    "≈": "approx",
}
_ESCAPES = {
    **{char: "\\" + char for char in "&%$#_{}"},
    **{char: f"{{{char}}}" for char in "[]*`:"},  # \\[ and \\* would be read as options of \\
    **{char: f"$\\{name}$" for char, name in _MATH.items()},
    **{char: f"${char}$" for char in "<>|"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    '"': "''",
    "−": "$-$",
}
_PLAIN_TEX_KNOWS = "–—‘’“”°²³¹ßæÆøØłŁœŒ§†‡"
_ACCENTS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
_ROWS_PER_TABLE = 35
_LONG_LABEL = 24


def write(results: Iterable[Analysis], out: TextIO, context: Context) -> None:
    out.write("% Needs \\usepackage{booktabs}\n")
    lay_out(results, _LatexPage(out), context)


def _character(char: str) -> str:
    if char in _ESCAPES:
        return _ESCAPES[char]
    base, *marks = list(unicodedata.normalize("NFD", char))
    is_accented = char < "\u0180" and base.isascii() and all(mark in _ACCENTS for mark in marks)
    if char.isascii() or is_accented or char in _PLAIN_TEX_KNOWS:
        return char
    # pdfLaTeX stops at other characters; XeLaTeX and LuaLaTeX can set them.
    return f"\\ifdefined\\Umathchar {char}\\else (U+{ord(char):04X})\\fi{{}}"


def _escape(text: str) -> str:
    escaped = "".join(map(_character, unicodedata.normalize("NFC", visible(text))))
    escaped = re.sub(r"(?<!\{:\})\{:\}(?!\{:\})", ":", escaped).replace("--", "-{}-")
    return re.sub(r"(?:^|(?<=[ }]))(?<!\{\})-(?=\d)", "$-$", escaped)


class _LatexPage:
    def __init__(self, out: TextIO) -> None:
        self.out = out

    def title(self, name: str, place: str) -> None:
        source = f" ({_escape(place)})" if place else ""
        self.out.write(f"\\noindent\\textbf{{{_escape(name)}}}{source}\\par\\nopagebreak\n")

    def lines(self, texts: list[str], *, quiet: bool = False) -> None:
        size = "\\footnotesize " if quiet else ""
        self.out.writelines(f"{{{size}\\noindent {_escape(text)}\\par}}\n" for text in texts)

    def table(self, grid: Grid) -> None:
        is_long = max(len(row[0]) for row in grid.rows) > _LONG_LABEL
        columns = ["r" if column in grid.right else "l" for column in range(1, len(grid.header))]
        spec = (r"p{0.24\linewidth}" if is_long else "l") + "".join(columns)
        header, *rows = (
            " & ".join(map(_escape, row)) + r" \\" for row in [grid.header, *grid.rows]
        )
        for start in range(0, len(rows), _ROWS_PER_TABLE):  # a tabular cannot cross pages
            lines = [rf"{{\noindent\footnotesize\begin{{tabular}}{{@{{}}{spec}@{{}}}}", r"\toprule"]
            lines += [header, r"\midrule", *rows[start : start + _ROWS_PER_TABLE], r"\bottomrule"]
            self.out.write("\n".join(lines) + "\n\\end{tabular}\\par}\n")

    def gap(self) -> None:
        self.out.write("\\medskip\n")
