"""Mending a reading on the sheet itself, and confirming the houses that were found in it."""

import pytest

from pacha.errors import InputError
from pacha.reading.files.source import Source
from pacha.work import found_houses
from pacha.work.sheet_view import CapacitiesView, ChoicesView, with_option
from pacha.work.workspace import Workspace
from tests.reading.helpers import CHOICES, lists_of
from tests.work.test_workspace import from_text


def view_of(work, kind=ChoicesView):
    upload = work.files.draft or work.files.upload
    return kind(upload.reading.account, upload.options)


def roles(view):
    return [view.role(column) for column in range(view.table.width)]


def give(work, column, role, kind=ChoicesView):
    view = view_of(work, kind)
    assert role in view.roles()
    work.reread(view.with_role(column, role))
    assert roles(view_of(work, kind))[column] == role


def test_each_role_can_be_given_and_shows():
    work = from_text(
        "Spring\n\nName,Code,Had,Now,Then\nAda,a1,Ash,Oak,Elm\nBo,b2,Oak,Elm,Ash\n", "Room,Beds\nOak,1\nElm,1\nAsh,1\n"
    )
    assert roles(view_of(work)) == ["Carried along", "Id", "1st choice", "2nd choice", "3rd choice"]
    assert view_of(work).row_kinds() == ["skipped", "header", "data", "data"]
    give(work, 2, "Rule: barred from")
    give(work, 4, "1st choice")
    give(work, 0, "Id")
    assert lists_of(work.study.instance) == {"Ada": [["Elm"], ["Oak"]], "Bo": [["Ash"], ["Elm"]]}
    assert work.study.instance.barred_by_agent() == {0: [2], 1: [0]}
    give(work, 1, "Part of the id")
    give(work, 2, "Carried along")
    assert (work.study.instance.agents, len(work.study.instance.barred)) == (("Ada a1", "Bo b2"), 0)


def test_a_limit_that_was_not_applied_can_be():
    work = from_text(CHOICES, "Room,Beds,Wing,Load\nOak,1,A,1\nElm,2,A,1\nAsh,1,B,5\n")
    assert roles(view_of(work, CapacitiesView)) == ["Name", "Seats", "Not applied", "Not applied"]
    give(work, 2, "Rule: group", CapacitiesView)
    give(work, 3, "Rule: group's limit", CapacitiesView)
    assert work.study.maximum == 2


def test_a_sheet_that_nothing_recognises_can_be_marked_up():
    work = Workspace()
    assert not work.open_boxes(Source("a.csv", b"Pwy,Beth,Faint\nAda,Oak,7\nBo,Elm,3\n"), None)
    work.reread(with_option(work.files.draft.options, "layout", "columns"))
    give(work, 1, "1st choice")
    assert [house.name for house in work.files.draft.reading.account.found_houses] == ["Oak", "Elm"]


def test_nothing_is_solved_until_the_found_houses_are_confirmed():
    work, text = Workspace(), CHOICES + "Di,Oak,Oka,none left\nEd,Elm,Fir,Ash\n"
    work.open_boxes(Source("a.csv", text.encode()), None)

    def table():
        return found_houses.table(work.files.draft.reading.account.found_houses, work.files.draft.options)

    def change(name, **cells):
        draft, [row] = work.files.draft, table().index[table()["name"] == name]
        work.reread(found_houses.with_changes(draft.reading.account.found_houses, draft.options, {row: cells}))

    assert table().iloc[0][["name", "listed", "same"]].tolist() == ["Oka", 1, "Oak"]
    with pytest.raises(InputError, match="no seats yet"):
        work.confirm_houses()
    with pytest.raises(InputError, match="must stay"):
        change("Oak", struck=True)
    change("none left", struck=True)
    change("Fir", same="Elm")
    change("Oak", seats=3)
    work.reread(with_option(work.files.draft.options, "capacity", 1))
    assert work.study is None
    assert work.confirm_houses()
    assert dict(zip(work.study.instance.houses, work.study.instance.capacity.tolist())) == {
        "Oak": 3,
        "Elm": 1,
        "Ash": 1,
    }

    assert not work.reread(agents=Source("a.csv", (text + "Flo,Yew,,\n").encode()))
    assert work.confirm_houses() and "Yew" in work.study.instance.houses
    assert work.reread(houses=Source("h.csv", b"Room,Beds\nOak,9\nElm,9\nAsh,9\nYew,9\n"))
    assert work.study.instance.capacity.tolist() == [9] * 4
