"""One table in each document format."""

import docx
import pytest
from helpers import message, numbers

import fscreen_cli

EXPECTED = ["20 -1.20 se0.31", "21 0.40 se0.28", "22 0.90 se0.30"]
DOCUMENTS = {
    "a.md": """**Table 2.** Change

| | A<br>(n = 20) | *B* (n = 21)[^1] | C (N=22)^a^ |
|:--|--|--|--|
| **Change** | &minus;1.20 $\\pm$ 0.31\\* | 0.40 ± 0.28<sup>2</sup> | 0.90~b~ ± 0.30 |

Note. Mean ± SE.
""",
    "simple.md": """Table 2. Change, mean (SE)

           A (n = 20)     B (n = 21)    C (n = 22)
  -------- -------------- ------------- -------------
  Change   -1.20 (0.31)   0.40 (0.28)   0.90 (0.30)
""",
    "grid.md": """Table 2. Change, mean (SE)
\n+--------+--------------+-------------+-------------+
|        | A (n = 20)   | B (n = 21)  | C (n = 22)  |
+========+==============+=============+=============+
| Change | -1.20 (0.31) | 0.40 (0.28) | 0.90 (0.30) |
+--------+--------------+-------------+-------------+
""",
    "multiline.md": """Table 2. Change, mean (SE)
\n  ------------------------------------------
           A          B          C
           (n = 20)   (n = 21)   (n = 22)
  -------- ---------- ---------- ----------
  Change   -1.20      0.40       0.90
           (0.31)     (0.28)     (0.30)

  Women    9          10         11
  ------------------------------------------
""",
    "console.txt": """Table 2
\n                    A             B            C
  n                    20           21           22
  Change (mean (SE)) -1.20 (0.31)  0.40 (0.28)  0.90 ( 0.30)
""",
    "a.tex": r"""\newcommand{\mn}{$-$}
\begin{table}\caption{Table 2: \emph{Change}} % 9.9 & 9.9
\begin{tabular}{l*{3}{r@{$\,\pm\,$}l}}\toprule
 & \multicolumn{2}{c}{A ($n=20$)} & \multicolumn{2}{c}{\makecell{B\\(n = 21)}} & \multicolumn{2}{c}{C (n=22)\tnote{1}} \\[2pt]
\cmidrule(lr){2-7} \textbf{Change} & \mn1.20 & 0.31$^{**}$ & \phantom{-}0.40 & 0.28 & 0.90 & 0.30\textsuperscript{2} \\
\bottomrule\end{tabular}
\begin{tablenotes}\item Mean $\pm$ SE.\end{tablenotes}\end{table}""",
    "long.tex": r"""\begin{longtable}{lccc}\caption{Table 2. Mean (SE)}\\
 & A & B & C \\ \multirow{1}{*}{} & N=20 & N=21 & N=22 \\ \endfirsthead
 & A & B & C \\ \endhead
\multicolumn{4}{l}{continued} \\ \endfoot \endlastfoot
Change & $-1.20$ (0.31) & 0.40~(0.28) & 0.90 (0.30) \\
\end{longtable}""",
    "a.html": """<table><caption>Table 2</caption>
<thead><tr><th rowspan=2><th>A<th>B<th>C
<tr><th>n = 20<th>n = 21<th>n = 22</thead><tbody>
\n<tr><td>Change<td>&minus;1.20 (0.31)<td>0.40 (0.28)<td>0.90 <del>7</del>(0.30)
<tfoot><tr><td colspan=4>Mean (SE); *p<0.05</table>""",
    "a.nxml": """<?xml version="1.0"?><!DOCTYPE article PUBLIC "-//NLM//DTD" "absent.dtd">
<article><table-wrap><label>Table 2</label><table><thead>
<tr><th/><th>A<break/>(<italic>n</italic> = 20)</th><th>B (n = 21)</th><th>C (n = 22)</th></tr>
</thead><tbody>
<tr><td>Change<xref ref-type="table-fn">1</xref></td><td>&minus;1.20 &plusmn; 0.31</td><td>0.40 ± 0.28</td><td>0.90 ± 0.30</td></tr>
</tbody></table><table-wrap-foot><fn><label>1</label><p>Mean ± SE.</p></fn></table-wrap-foot></table-wrap></article>""",
    "wide.csv": """Table 2. Change
\n,A (n = 20),,B (n = 21),,C (n = 22),
,Mean,SE,Mean,SE,Mean,SE
Change,-1.20,0.31,0.40,0.28,0.90,0.30
""",
}


@pytest.mark.parametrize("name", DOCUMENTS)
def test_each_format_from_a_file_and_from_stdin(read, report, name):
    (analysis,) = read(name, DOCUMENTS[name])
    assert (analysis.id, numbers(analysis)) == ("Change", EXPECTED)
    assert [group.name for group in analysis.groups] == ["A", "B", "C"]
    assert analysis.source.table == "Table 2"
    assert "1.20" in DOCUMENTS[name].split("\n")[analysis.source.line - 1]
    assert report("batch", "-", stdin=DOCUMENTS[name])["summary"]["ok"] == 1


def test_docx(tmp_path):
    document = docx.Document()
    document.add_paragraph("Table 2. Change")
    table = document.add_table(3, 4)
    table.cell(0, 0).merge(table.cell(1, 0)).text = "Outcome"
    table.cell(0, 1).merge(table.cell(0, 3)).text = "Arm"
    for column, (name, values) in enumerate(zip("ABC", EXPECTED, strict=True), 1):
        n, mean, se = values.replace("se", "").split()
        table.cell(1, column).text = f"{name}\n(n = {n})"
        table.cell(2, column).text = f"{mean} ± {se}"
        table.cell(2, column).paragraphs[0].add_run("1").font.superscript = True
    table.cell(2, 0).text = "Change"
    document.add_paragraph("Values are mean ± SEM.")
    document.save(tmp_path / "a.docx")
    (analysis,) = fscreen_cli.batch(tmp_path / "a.docx")
    assert (numbers(analysis), analysis.source.table, analysis.source.row) == (
        EXPECTED,
        "Table 2",
        3,
    )


def test_entities_are_neither_fetched_nor_silently_dropped(read, save):
    secret = save("secret.txt", "SECRET")
    subset = f'[<!ENTITY x SYSTEM "{secret.as_uri()}">]>'
    (analysis,) = read(
        "a.xml",
        DOCUMENTS["a.nxml"].replace('"absent.dtd">', f'"x" {subset}').replace("&minus;", "&x;"),
    )
    assert analysis.status == "skipped"
    assert "SECRET" not in message(analysis, "skipped")


@pytest.mark.parametrize(
    ("name", "text", "status", "words"),
    [
        ("a.xml", "<article><table-wrap><graphic/></table-wrap></article>", "skipped", "image"),
        ("a.xml", DOCUMENTS["a.nxml"][:300], "invalid", "well-formed"),
        ("a.html", "<table><tr><td colspan=999999999>x</table>", "invalid", "limit"),
        (
            "a.xml",
            DOCUMENTS["a.nxml"].replace(
                "<article>", "<article><abstract>A crossover trial</abstract>"
            ),
            "skipped",
            "crossover",
        ),
    ],
    ids=["image", "cut", "span", "crossover"],
)
def test_documents_without_a_result_say_why(read, name, text, status, words):
    assert words in message(read(name, text)[0], status)


def test_a_footnote_is_not_the_next_tables_caption(read):
    table = "| | A (n=9) | B (n=9) | C (n=9) |\n|-|-|-|-|\n| {} | 1 ± 2 | 2 ± 2 | 3 ± 2 |\n\n"
    text = table.format("TG†") + "† Median (IQR).\n\n" + table.format("BMI")
    assert [analysis.status == "skipped" for analysis in read("a.md", text)] == [True, False]


@pytest.mark.parametrize("ending", ["", ","])
def test_a_trailing_separator_does_not_hide_the_p_column(read, ending):
    rows = [",A (n=20),B (n=20),C (n=20),p", "Age (mean (SD)),50 (5),55 (5),60 (5),0.90"]
    (analysis,) = read("a.csv", "".join(f"{row}{ending}\n" for row in rows))
    assert "0.90" in message(analysis, "mismatch")
