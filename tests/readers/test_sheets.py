import csv
import io
import warnings

import openpyxl
import pandas as pd
import pytest
import xlwt
from helpers import message, numbers

import fscreen_cli

CLEAN = """id,group,n,mean,sd
Größe,a,1007,-9.33,7.16
Größe,b,449,1207.60,5.84
Größe,c,227,8.79,5.68
"""
EXPECTED = ["1007 -9.33 7.16", "449 1207.60 5.84", "227 8.79 5.68"]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("\n", "\r").encode("cp1252"),
        EUROPEAN,
        "sep=;\n" + EUROPEAN.replace("1007", "1.007").replace("1207", "1.207"),
        "Table 1, by age\n\n,,,,\n"
        + CLEAN.replace("\nGröße,b", "\n\n,,,,\nGröße,b")
        + "Source: a survey\n",
        CLEAN.replace("Größe,b", ",b").replace("Größe,c", ",c"),
        CLEAN.replace("Größe,c", "GRÖSSE,c"),
        CLEAN.replace("id,group,n,mean,sd", " ID , Group ,N,M,Std. Dev."),
        CLEAN.replace("id,group,n,mean,sd", "Outcome,Arm,Sample size,Mean (kg),SD (kg)"),
        CLEAN.replace("-9", "−9").replace("1007", '"1,007"').replace("1207", "1\u2009207"),
        CLEAN.replace(",", ", ").replace("\n", ",\n"),
        CLEAN + "Größe,Total,1683,317.7,540.1\n",
    ],
    ids=range(14),
)
def test_files_as_people_save_them(read, content):
    (analysis,) = read("a.csv", content)
    assert (analysis.id, numbers(analysis)) == ("Größe", EXPECTED)


def test_a_guessed_code_page_is_announced_and_can_be_stated(save):
    path = save("a.csv", CLEAN.replace("Größe", "Рост").encode("cp1251"))
    with pytest.warns(UserWarning, match="--encoding"):
        fscreen_cli.batch(path)
    with warnings.catch_warnings(action="error"):
        assert fscreen_cli.batch(path, encoding="cp1251")[0].id == "Рост"


def test_an_ambiguous_separator_is_refused_until_it_is_stated(read):
    text = "group;n;mean;sd\na;9;1,250;2,100\nb;9;3,500;2,200\n"
    assert "1250 or 1.250" in message(read("a.csv", text)[0], "invalid")
    assert numbers(read("a.csv", text, decimal=",")[0]) == ["9 1.250 2.100", "9 3.500 2.200"]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("x,b,9,2²,1", "not a number"),
        ("x,b,9,2,5,1,5", "7 cells"),
        ("x,b,9,,1", "missing"),
        ("x,b,,,", "missing"),
    ],
)
def test_a_bad_row_is_placed_and_costs_no_other_analysis(read, row, words):
    good, bad = read("a.csv", f"{CLEAN}x,a,9,1,1\n{row}\nx,c,9,1,1\n")
    assert (numbers(good), bad.id, bad.source.line) == (EXPECTED, "x", 6)
    assert words in message(bad, "invalid")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id,group,mean,sd\na,b,1,1", "no column for n"),
        ("id,n,mean,sd,SD\na,2,1,1,1", "both mean sd"),
        ("x,y,z\n1,2,3", "No usable header"),
        ("id,name,n,p,r2,t\na,x,50,2,0.3,2\na,y,60,2,0.3,2", "must agree"),
    ],
)
def test_a_sheet_that_cannot_be_used_says_why(read, text, words):
    assert words in message(read("a.csv", text)[0], "invalid")


def test_one_row_for_each_test_with_extra_columns(run, report):
    text = "ID,Term,N,p,R²,t,F,m,DOI\nA,x,50,4,0.3385,2.088,,,10.1/a\nB,x,30,2,0.5,3,,,b\nA,age,,,,,6.02,2,\n"
    first, _ = report("batch", "-", stdin=text)["analyses"]
    assert [(test["name"], test["m"]) for test in first["tests"]] == [("x", 1), ("age", 2)]
    assert first["extra"] == {"DOI": "10.1/a"}
    rows = csv.DictReader(io.StringIO(run("batch", "-", "--format", "csv", stdin=text).stdout))
    assert [row["DOI"] for row in rows] == ["10.1/a", "10.1/a", "b"]


def test_settings_above_the_header_apply_and_a_misspelt_one_is_pointed_out(run, report):
    assert report("batch", "-", stdin="alpha0,0.01\n" + CLEAN)["analyses"][0]["alpha0"] == 0.01
    assert (
        "Did you mean 'alpha0'" in run("batch", "-", stdin=CLEAN.replace("sd", "sd,alhpa0")).stderr
    )


@pytest.mark.parametrize("suffix", ["xlsx", "ods", "xls"])
def test_workbooks(tmp_path, suffix):
    frame, path = pd.read_csv(io.StringIO(CLEAN)), tmp_path / f"a.{suffix}"
    if suffix == "xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("data")
        for row, cells in enumerate([list(frame), *frame.to_numpy().tolist()], 2):
            for column, cell in enumerate(cells, 1):
                sheet.write(row, column, cell)
        book.save(path)
    else:
        frame.to_excel(path, index=False, startrow=2, startcol=1)
    (analysis,) = fscreen_cli.batch(path)
    assert (numbers(analysis), analysis.source.line) == (
        [e.replace(".60", ".6") for e in EXPECTED],
        4,
    )


def test_xlsx_cells_keep_the_zeros_that_their_format_shows(tmp_path):
    book = openpyxl.Workbook()
    for row in [["group", "n", "mean", "sd"], ["a", 9, 7.6, 1.234], ["b", 9, 8, "1,5"]]:
        book.active.append(row)
    for place in ("C2", "C3", "D2"):
        book.active[place].number_format = "0.00"
    book.save(tmp_path / "a.xlsx")
    assert numbers(fscreen_cli.batch(tmp_path / "a.xlsx")[0]) == ["9 7.60 1.234", "9 8.00 1.5"]


def test_a_stray_far_cell_is_refused_before_it_fills_memory(tmp_path):
    book = openpyxl.Workbook()
    book.active["XFD1000000"] = 1
    book.save(tmp_path / "a.xlsx")
    assert "XFD1000000" in message(fscreen_cli.batch(tmp_path / "a.xlsx")[0], "invalid")


def write_ods(path, rows, repeats=1):
    from odf import opendocument, table, text

    sheet = table.Table(name="data")
    for cells in rows:
        row = table.TableRow(numberrowsrepeated=repeats)
        for shown in cells:
            kind = (
                {"valuetype": "float", "value": float(shown)}
                if shown[0].isdigit()
                else {"valuetype": "string"}
            )
            cell = table.TableCell(numbercolumnsrepeated=repeats, **kind)
            cell.addElement(text.P(text=shown))
            row.addElement(cell)
        sheet.addElement(row)
    book = opendocument.OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(sheet)
    book.save(path)
    return path


def test_ods_cells_keep_their_displayed_zeros_and_cannot_repeat_without_limit(tmp_path):
    rows = [["n", "mean", "sd"], ["9", "7.60", "1.0"], ["9", "8", "1.25"]]
    assert numbers(fscreen_cli.batch(write_ods(tmp_path / "a.ods", rows))[0]) == [
        "9 7.60 1.0",
        "9 8 1.25",
    ]
    assert "limit" in message(
        fscreen_cli.batch(write_ods(tmp_path / "b.ods", rows, 10_000))[0], "invalid"
    )


def test_an_unclosed_quote_swallows_no_rows_and_a_closed_one_may_span_lines(read):
    header, first, second, third = CLEAN.splitlines()
    text = f'{header},note\n{first},"stray\n{second},"two\nlines"\n{third},\n'
    assert numbers(read("a.csv", text.replace('"two\nlines"', ""))[0]) == EXPECTED
    assert numbers(read("a.csv", text.replace('"stray', ""))[0]) == EXPECTED
