import csv
import io
from pathlib import Path

import pytest

from tests.cli.test_cli import pacha  # noqa: F401
from tests.publishing.helpers import setting, sheets
from tests.reading.helpers import edited_xlsx

HEADER = "agent,house,rank,Year\n"


@pytest.fixture
def run(pacha):  # noqa: F811
    """Ada has Elm, her second choice, and Bo has Café."""
    assert pacha("solve a.csv h.csv --output r.xlsx")[0] == 0
    Path("new.csv").write_text("Student,Year,Choice 1,Choice 2\nAda,1,Café,Elm\nCy,3,Elm,\n", "utf-8")
    Path("more.csv").write_text("Room,Beds\nCafé,1\nElm,2\n", "utf-8")
    return pacha


@pytest.mark.parametrize(
    ("flags", "rows"),
    [
        ("", "Ada,Elm,2,1\nBo,Café,1,2\n"),
        ("--leave-out Bo", "Ada,Elm,2,1\n"),
        ("--leave-out Bo --policy upgrade", "Ada,Café,1,1\n"),
        ("--seats Café=0", "Ada,Elm,2,1\nBo,,,2\n"),
        ("new.csv", "Ada,Elm,2,1\nCy,,,3\n"),
        ("new.csv --leave-out Bo --leave-out Cy", "Ada,Elm,2,1\n"),
        ("new.csv --policy fewest-moves", "Ada,Café,1,1\nCy,Elm,1,3\n"),
        ("new.csv more.csv", "Ada,Elm,2,1\nCy,Elm,1,3\n"),
        ("new.csv more.csv --seats Elm=0", "Ada,Café,1,1\nCy,,,3\n"),
    ],
)
def test_amend(run, flags, rows):
    assert run(f"amend r.xlsx {flags}")[:2] == (0, HEADER + rows)


def test_amend_twice_then_verify_and_explain(run):
    status, _, said = run("amend r.xlsx new.csv --output r2.xlsx")
    assert status == 0 and "Bo has withdrawn." in said and "Cy is new, and has no place." in said
    assert run("amend r2.xlsx --seats Elm=2 --output r3.xlsx")[0] == run("verify r3.xlsx")[0] == 0
    everybody, changed = (list(csv.reader(io.StringIO(run(f"explain r3.xlsx {f}")[1]))) for f in ("", "--changed"))
    assert everybody[0] == ["agent", "house", "rank", "message", "Year"] and changed == everybody[::2]
    assert "we can now place you" in changed[1][3]
    assert run("explain r3.xlsx --opening {Student}: --output m.xlsx")[0] == 0
    found = sheets(Path("m.xlsx").read_bytes())
    assert found["Messages"][1][3].startswith("Ada:\n") and found["Waiting lists"][1][:3] == ("Café", 1, "Ada")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("amend r.xlsx --leave-out Zed", 'no student "Zed"'),
        ("amend r.xlsx new.csv --leave-out Zed", 'no "Zed" to leave out'),
        ("amend r.xlsx --seats Elm=many", "whole number"),
        ("amend r.xlsx --seats Fir=1", 'no room "Fir"'),
        ("amend r.xlsx --best low", "nothing to read"),
        ("amend r.xlsx new.csv --capacity 5", "would have no effect"),
        ("amend r.xlsx --output r.xlsx", "would be overwritten"),
        ("explain r.xlsx --output r.xlsx", "would be overwritten"),
        ("explain r.xlsx --changed", "never amended"),
        ("explain r.xlsx --close {Nope}", "no such column"),
        ("amend a.csv", "not a result workbook"),
        ("amend altered.xlsx", "was altered"),
        ("explain altered.xlsx", "was altered"),
    ],
)
def test_bad_input(run, line, message):
    Path("altered.xlsx").write_bytes(edited_xlsx(Path("r.xlsx").read_bytes(), setting("Allocation", "B2", "Café")))
    status, printed, said = run(line)
    assert (status, printed) == (2, "") and message in said
