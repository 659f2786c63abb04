"""The result workbook: what it holds, that it reads back whole, and that edits are caught."""

import hashlib
import io
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pacha.analysis.figures import rules_in_force
from pacha.errors import InputError
from pacha.mechanisms.methods import METHODS
from pacha.model.edits import Edits
from pacha.model.matching import Matching
from pacha.notes import Notes
from pacha.planning.orders import Order
from pacha.planning.plans import Plan, run
from pacha.publishing import workbook
from pacha.publishing.files import to_csv, to_csv_file
from pacha.publishing.fingerprint import fingerprint
from pacha.publishing.verify import verify
from pacha.reading.contents.allocation import read_allocation
from pacha.reading.files.source import Source
from tests.oracle import Small, solvable
from tests.reading.helpers import as_csv, edited_xlsx, lists_of, reading

CHOICES = "Student,Grade,Pick 1,Pick 2,barred\nAda,70,Oak,Elm,\nBo,60,Oak,Elm,Ash\nCy,60,Ash,,\nDi,50,Ash,,\n"
HOUSES = "Room,Beds,Block\nOak,1,North\nElm,1,North\nAsh,1,\nYew,0,\n"
GROUPS = "Block,Limit\nNorth,2\n"
LOTTERY = Plan("min-rank", Order("lottery", "2027"))
AWKWARD = [
    "=1+1",
    "'=x",
    "+44 1",
    "-x",
    "@b",
    "007",
    "1.10",
    "NA",
    "<r>a</r>",
    "<b>&amp;",
    "_x0041_",
    "{=A1}",
    "a;b",
    'q"',
    "é🙂",
]


def published(plan=LOTTERY):
    return workbook.write(run(reading(CHOICES, HOUSES, GROUPS).require(), plan))


def verified(content):
    return verify(Source("result.xlsx", content))


def sheets(content):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(content))}


def test_contents():
    book = sheets(published(Plan("greedy", Order("column", "2027", "Grade", descending=True))))
    assert book["Allocation"][:3] == [
        ("agent", "house", "rank", "Grade"),
        ("Ada", "Oak", 1, "70"),
        ("Bo", "Elm", 2, "60"),
    ]
    assert [row[0::4] for row in book["Rosters"][1:]] == [("Oak", "Ada"), ("Elm", "Bo"), ("Ash", "Cy"), ("Yew", None)]
    assert book["Unplaced"][1:] == [("Di", "Ash", "50")]
    assert ("placed", 3) in book["Summary"]
    assert book["Queue"][1] == (1, "Ada", hashlib.sha256(b"2027:Ada").hexdigest())
    assert dict(book["Record"]).items() >= {"format version": "1", "method": "greedy", "seed": "2027"}.items()


@settings(max_examples=settings().max_examples // 5)
@given(solvable, st.sampled_from(list(METHODS)), st.booleans(), st.permutations(AWKWARD))
def test_everything_reads_back_and_text_stays_text(small, method, fill, names):
    agents, houses = tuple(names[: len(small.ranks)]), tuple(names[-len(small.capacity) :])
    instance = replace(small.build(), agents=agents, houses=houses, details={names[7]: agents[::-1], "rank": agents})
    result = run(instance, Plan(method, Order.listed(instance, small.agents[::-1]), fill))
    compared = [LOTTERY, Plan.improving(result.matching)]
    content = workbook.write(result, compared)
    report = verified(content)
    restored = report.result.matching
    assert (report.findings, report.result.plan, report.compared) == ([], result.plan, compared)
    assert restored.to_frame().equals(result.matching.to_frame())
    assert lists_of(restored.instance) == lists_of(instance)
    assert rules_in_force(restored.instance).equals(rules_in_force(instance))
    for part in ("capacity", "group_of", "limit"):
        assert np.array_equal(getattr(restored.instance, part), getattr(instance, part))
    assert {
        cell.data_type for sheet in openpyxl.load_workbook(io.BytesIO(content)) for row in sheet for cell in row
    } <= {"s", "n"}
    for file in (content, to_csv_file(result.matching.to_frame())):
        found = read_allocation(instance, Source("allocation", file), Notes())
        assert np.array_equal(found.seated, result.matching.seated) and np.array_equal(
            found.house, result.matching.house
        )


def test_csv_guards_what_a_spreadsheet_would_run():
    instance = reading(as_csv([["Name", "Pick 1", "=Note"], ["=1+1", "Oak", "-5"], ["@b", "Elm", "-x"]])).require()
    assert (
        to_csv(run(instance, Plan()).matching.to_frame()) == "agent,house,rank,'=Note\n'=1+1,Oak,1,-5\n'@b,Elm,1,'-x\n"
    )


def setting(sheet, cell, value):
    return lambda book: book[sheet].__setitem__(cell, value)


def in_record(item, value):
    def edit(book):
        next(row for row in book["Record"] if row[0].value == item)[1].value = value

    return edit


@pytest.mark.parametrize(
    ("edit", "told"),
    [
        (setting("Allocation", "B2", "Ash"), "Ada has Ash"),
        (setting("Allocation", "B2", "Nowhere"), '"Nowhere" is not a known name'),
        (setting("Allocation", "C2", 9), '"Allocation", row 2'),
        (setting("Rosters", "E2", "Di"), '"Rosters", row 2'),
        (setting("Summary", "B3", 4), '"Summary", row 3'),
        (setting("Queue", "C2", "00"), '"Queue", row 2'),
        (setting("Choices", "E2", "Ash"), "input was altered"),
        (setting("Capacities", "B5", 1), "input was altered"),
        (setting("Capacities", "B5", "many"), '"many"'),
        (setting("Groups", "B2", 3), "input was altered"),
        (setting("Barred", "B2", "Yew"), "input was altered"),
        (setting("Details", "B2", "99"), "input was altered"),
        (in_record("seed", "2028"), "Queue|differs"),
        (in_record("method", "best"), "no method"),
        (lambda book: book["Unplaced"].delete_rows(2), "lacks 1 row"),
        (lambda book: book.remove(book["Choices"]), '"Choices" is missing'),
    ],
)
def test_an_edit_is_reported(edit, told):
    findings = "\n".join(verified(edited_xlsx(published(), edit)).findings)
    assert any(words in findings for words in told.split("|"))


def test_saving_again_or_sorting_a_sheet_alters_nothing():
    def reverse_rows(book):
        for name in ("Allocation", "Capacities", "Details"):
            rows = list(book[name].values)[1:]
            book[name].delete_rows(2, len(rows))
            for row in rows[::-1]:
                book[name].append(row)

    assert verified(edited_xlsx(published(), reverse_rows)).findings == []


@pytest.mark.parametrize(("houses", "is_as_good"), [([1, 0, 2], True), ([0, -1, 1], False)])
def test_another_version_may_give_an_equally_good_allocation(houses, is_as_good):
    instance = Small([{0: 1, 1: 2}, {0: 1, 1: 2}, {1: 1, 2: 2}], [1, 1, 1]).build()
    content = workbook.write(replace(run(instance, Plan()), matching=Matching(instance, np.array(houses))))
    assert verified(content).findings
    older = verified(edited_xlsx(content, in_record("product version", "0.9")))
    assert ("different but equally good" in older.summary) == (not older.findings) == is_as_good
    assert (older.result.matching.house.tolist() == houses) == is_as_good


def test_what_cannot_be_opened_is_refused():
    with pytest.raises(InputError, match="format version is 2"):
        verified(edited_xlsx(published(), in_record("format version", "2")))
    with pytest.raises(InputError, match="not a result workbook"):
        verified(CHOICES.encode())


def test_the_fingerprint_follows_the_content_alone():
    instance = reading(CHOICES, HOUSES, GROUPS).require()
    head, *rows = CHOICES.splitlines()
    assert fingerprint(reading("\n".join([head, *rows[::-1]]), HOUSES, GROUPS).require()) == fingerprint(instance)
    edits = [Edits(), Edits(pinned={"Ada": "Oak"}), Edits(current={"Ada": "Oak"}), Edits(group={"Ash": "North"})]
    assert len({fingerprint(edit.applied_to(instance)) for edit in edits}) == len(edits)


def test_format_1_still_opens_whole():
    """The file holds the synthetic supervisors sample, as release 1.0.0 published it. Never write it again."""
    report = verified((Path(__file__).parent / "format-1.xlsx").read_bytes())
    matching = report.result.matching
    assert report.findings == []
    assert (matching.size, len(matching.instance.groups), len(rules_in_force(matching.instance))) == (48, 6, 4)
    assert [plan.order.kind for plan in report.compared] == ["file", "reverse", "column", "list", "file"]
