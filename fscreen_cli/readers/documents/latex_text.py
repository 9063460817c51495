"""The text of LaTeX fragments, and the brace matching that reading tables needs."""

import re
from collections.abc import Iterator

from pylatexenc import latex2text

from fscreen_cli.readers.documents.inline import UNREADABLE, raised

_CONTEXT = latex2text.get_default_latex_context_db()
_CONVERTER = latex2text.LatexNodes2Text(_CONTEXT, strict_latex_spaces=True)
_SYNTAX = re.compile(r"\\begin\s*\{|\\end\s*\{|\\tabularnewline|\\.|[{}&]", re.S)
# Macros that only set the look, by how many arguments go with them.
_LAYOUT = {
    0: "hline toprule midrule bottomrule addlinespace centering raggedright raggedleft small tiny "
    "footnotesize scriptsize normalsize bfseries itshape bf it em rm noindent arraybackslash "
    "tablename thetable makecell shortstack thead num tablenum mbox textbf textit emph textsc "
    "textrm textsf texttt textnormal mathbf mathrm mathit boldmath ensuremath strut par relax "
    "displaystyle hfill ignorespaces pagebreak nopagebreak hdashline Hline vtop vbox",
    1: "cline cmidrule hhline phantom hphantom vphantom cellcolor rowcolor color textcolor label "
    "vspace noalign cite citep citet rotatebox parbox sout st arrayrulecolor",
    2: "rule setlength fontsize",
    3: "specialrule",
}
_ARGUMENTS = {name: count for count, names in _LAYOUT.items() for name in names.split()}
_RAISING = ("textsuperscript", "tnote", "sym", "tmark", "footnotemark", "tablefootnote", "footnote")
_CHARACTERS = {
    "pm": "±",
    "textpm": "±",
    "textminus": "-",
    "textless": "<",
    "textgreater": ">",
    "textbar": "|",
    "textasciicircum": "^",
    "textquotesingle": "'",
    "newline": "\n",
    "linebreak": "\n",
    "hbox": " ",
}
_SPACES = ("quad", "qquad", "enspace", "hspace")
_MACRO = re.compile(r"\\([A-Za-z]+)\*?|\^|\\\\(?:\[[^\]]*\])?|\\.", re.S)
_OPTIONS = re.compile(r"(?:\[[^\]]*\])*")
_TRIMMED_RULE = re.compile(r"(?:\[[^\]]*\])?(?:\([^)]*\))?")


def argument(text: str, start: int) -> tuple[str, int]:
    """The braced group at `start`, after any [options], and the position after it."""
    opening = re.compile(r"\s*(?:\[[^\]]*\]\s*)*\{").match(text, start)
    if not opening:
        return "", start
    depth = 1
    for token in re.compile(r"\\.|[{}]", re.S).finditer(text, opening.end()):
        depth += {"{": 1, "}": -1}.get(token[0], 0)
        if not depth:
            return text[opening.end() : token.start()], token.end()
    return text[opening.end() :], len(text)


def split_outside_groups(text: str, *separators: str) -> Iterator[tuple[int, str]]:
    """Each part, with its offset."""
    depth = start = 0
    for token in _SYNTAX.finditer(text):
        if token[0] in separators and not depth:
            yield start, text[start : token.start()]
            start = token.end()
        # \begin{ opens both a brace and an environment, and \end{ closes the environment.
        step = 2 if token[0].startswith("\\begin") else {"{": 1, "}": -1}.get(token[0], 0)
        depth = max(depth + step, 0)
    yield start, text[start:]


def plain_text(source: str) -> str:
    source = re.sub(
        r"\\(begin|end)\{(tabular|minipage|center)\}(\[\w\])?(\{(?:[^{}]|\{[^{}]*\})*\})?",
        " ",
        source,
    )
    try:
        text = _without_layout(source.strip()).replace("$", "")
        if re.search(r"[\\{}~_]|--", text):
            text = str(_CONVERTER.latex_to_text(re.sub(r"(?<!\\)_", "", text)))
    except Exception:  # pylatexenc, and deep nesting, fail in several ways on broken input
        return UNREADABLE
    return text.replace("\0", "$")


def _without_layout(source: str) -> str:
    parts, position = [], 0
    while found := _MACRO.search(source, position):
        parts.append(source[position : found.start()])
        name, position = found[1], found.end()
        if found[0] == "^" or name in _RAISING:
            content, position = _raised_content(source, position)
            parts.append(raised(_without_layout(content)) if len(content) < 40 else "")
        elif name in _ARGUMENTS or name in _SPACES:
            options = (_TRIMMED_RULE if name == "cmidrule" else _OPTIONS).match(source, position)
            position = options.end() if options else position
            for _ in range(_ARGUMENTS.get(name, name == "hspace")):
                _, position = argument(source, position)
            parts.append("\u00a0\u00a0" if name in _SPACES else "")
        elif name is None:
            parts.append("\n" if found[0].startswith("\\\\") else found[0].replace("\\$", "\0"))
        elif name in _CHARACTERS:
            parts.append(_CHARACTERS[name])
        else:
            is_known = _CONTEXT.get_macro_spec(name) or name in ("begin", "end", "item")
            parts.append(found[0] if is_known else UNREADABLE)
    return "".join([*parts, source[position:]]).lstrip(" \n")


def _raised_content(source: str, position: int) -> tuple[str, int]:
    content, end = argument(source, position)
    if end == position and (
        bare := re.compile(r"\[(\w+)\]|\\[A-Za-z]+|\S").match(source, position)
    ):
        return bare[1] or bare[0], bare.end()
    return content, end
