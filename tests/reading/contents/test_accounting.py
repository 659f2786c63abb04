"""Everything in the files has a role, is named as not applied, or is asked about."""

import pytest

from pacha.reading.options import Options
from tests.reading.contents.test_rules import limits
from tests.reading.helpers import (
    CHOICES,
    HOUSES,
    LISTS,
    as_xlsx,
    edited_xlsx,
    lists,
    notices,
    reading,
    refusal,
    rows_of,
    seats,
)

LED = "Room,Beds,Tutor\nOak,1,North\nElm,2,North\nAsh,1,South\n"


def book(edit=lambda book: None, **sheets):
    sheets = {"Answers": CHOICES, "Rooms": LED} | sheets
    return edited_xlsx(as_xlsx(**{name: rows_of(text) for name, text in sheets.items()}), edit)


def test_other_columns_of_the_capacities_are_named():
    assert 'Not applied: columns "Day" and "Tutor"' in notices(
        CHOICES, LED.replace(",N", ",Mon,N").replace(",S", ",Fri,S").replace(",T", ",Day,T")
    )
    assert "Not applied" not in notices(CHOICES, LED, "Tutor,Limit\nNorth,2\nSouth,1\n")
    assert 'the seats given for "Yew"' in notices(CHOICES, seats={"Yew": "3"})


def test_other_sheets_are_named_hidden_or_not():
    def hide(book):
        book["Loads"].sheet_state = "hidden"

    told = notices(book(hide, Loads="Tutor,Limit\nNorth,1\n", Notes="Return by Friday"), None)
    assert '"Loads": Not applied: this hidden sheet. It looks like limits' in told
    assert '"Notes": Not applied: this sheet' in told
    assert '"Staff": Not applied' in notices(book(Staff="Tutor,Phone\nNorth,4401\nSouth,4402\n"), None)


def test_a_sheet_with_two_columns_of_limits_is_asked_about():
    file = book(Staff="Tutor,Max rooms,Max students\nNorth,1,2\nSouth,1,\n")
    [problem] = reading(file, None).notes.problems
    assert problem.ask.answers == ("Max rooms", "Max students", "-")
    assert limits(reading(file, None, limit_column="Max students").require())["Elm"] == ("North", 2)
    assert '"Staff": Not applied' in notices(file, None, limit_column="-")


def test_hidden_rows_and_columns_count_and_are_named():
    def hide(book):
        book["Answers"].row_dimensions[3].hidden = book["Rooms"].row_dimensions[4].hidden = True
        book["Answers"].column_dimensions["D"].hidden = True

    told = notices(book(hide), None)
    assert lists(book(hide), None) == LISTS
    assert ["it counts: Bo" in told, "it counts: Ash" in told, 'it is read: "Choice 3"' in told] == [True] * 3


def merging(*ranges):
    return lambda book: [book["Rooms"].merge_cells(cells) for cells in ranges]


def test_a_merged_cell_holds_for_all_its_rows():
    rooms = "Room,Beds,Tutor,Tutor limit\nOak,1,North,2\nElm,2,,\nAsh,1,South,1\n"
    assert limits(reading(book(merging("C2:C3", "D2:D3"), Rooms=rooms), None).require())["Elm"] == ("North", 2)
    assert "for each, or for them together" in refusal(book(merging("B2:B3")), None, capacity=1)


@pytest.mark.parametrize(
    ("sheet", "cell", "told"),
    [
        ("Answers", "A3", "The id is"),
        ("Answers", "C3", "This is"),
        ("Rooms", "B3", "capacity of Elm is"),
        ("Rooms", "C3", "group is"),
    ],
)
@pytest.mark.parametrize(("content", "fault"), [("#N/A", "the error #N/A"), ("=Z9", "a formula with no stored value")])
def test_a_cell_with_no_value_is_never_a_blank(sheet, cell, told, content, fault):
    file = book(lambda book: book[sheet].__setitem__(cell, content))
    assert f"{told} {fault}" in refusal(file, None, drop_unknown=True, capacity=3)


@pytest.mark.parametrize(
    "houses",
    [
        "Room,Team,Beds\nOak,red,1\nElm,red,2\nAsh,red,1\nOak,blue,3\n",
        "Room,Tîm,Beds\nOak,a,2\nOak,b,2\nElm,a,2\nAsh,a,1\n",
        "Room,Number of teams,Students per team\nOak,2,2\nElm,1,2\nAsh,1,1\n",
    ],
)
def test_the_seats_of_teams_are_added_up(houses):
    assert seats(houses) == {"Oak": 4, "Elm": 2, "Ash": 1}
    assert "added up" in notices(CHOICES, houses)


def test_rows_that_differ_in_anything_else_are_asked_about():
    houses = "Room,Updated,Beds\nOak,May,2\nOak,June,2\nElm,May,2\nAsh,May,1\n"
    [problem] = reading(CHOICES, houses).notes.problems
    assert ('differ in "Updated"' in problem.text, problem.ask.answers) == (True, ("4", "2"))
    assert seats(houses, seats={"Oak": "4"})["Oak"] == 4


def test_teams_under_different_limits_are_not_pooled():
    houses = "Room,Team,Beds,Tutor\nOak,a,1,North\nOak,b,1,South\nElm,a,2,North\nAsh,a,1,South\n"
    instance = reading(CHOICES, houses, "Tutor,Limit\nNorth,1\nSouth,1\n").require()
    assert [limits(instance)[team][0] for team in ("Oak (a)", "Oak (b)")] == ["North", "South"]


def test_the_names_are_the_column_that_the_choices_use():
    houses = "ID,team,title,max\n" + "".join(f"{n},{team},Study {n}x,1\n" for team in "ab" for n in (5, 12, 30))
    assert seats(houses, 'User,List\nada,"12,5"\nbo,"30,12"\n') == {"5": 2, "12": 2, "30": 2}


NAMESAKES = "Name,Class,Comment,Pick 1\nSam,7A,,Oak\nKim,7A,soon,Elm\nSam,9C,,Elm\nKim,,later,Ash\n"


def test_namesakes_are_not_merged_as_repeats():
    [problem] = reading(NAMESAKES, duplicates="last").notes.problems
    assert '"Sam" answered 2 times, with differences in "Class" ("7A" and "9C")' in problem.text
    assert lists(NAMESAKES, duplicates="last", keep={"Sam": "last"}) == {"Sam": [["Elm"]], "Kim": [["Ash"]]}
    assert list(lists(NAMESAKES, duplicates="last", keep={"Sam": "both"})) == ["Sam (row 2)", "Sam (row 4)", "Kim"]


@pytest.mark.parametrize(
    "grid",
    [
        "Name,Oak,Elm,Ash\nAda,1,2,3\nBo,2,1,\nCy,2,3,1\n,,,\nSeats,1,2,1\n",
        "Room,Capacity,Ada,Bo,Cy,Di\nOak,1,1,2,2,1\nElm,2,2,1,3,2\nAsh,1,3,,1,\n",
    ],
)
def test_a_grid_may_hold_its_own_seats(grid):
    assert seats(None, grid) == {"Oak": 1, "Elm": 2, "Ash": 1}
    assert lists(grid, None).items() >= LISTS.items()


MANY = "Name,1st,2nd,3rd\n" + "".join(f"p{n},Robotics,Ecology,Drama\nq{n},Drama,Robotics,Ecology\n" for n in range(3))


@pytest.mark.parametrize(
    ("row", "name", "meant"),
    [
        ("Ecology,zzz,zzz", "zzz", ""),
        ("Drama,Ecology,No third choice", "No third choice", ""),
        ("Robotcs,Drama,", "Robotcs", "Robotics"),
    ],
)
def test_with_no_capacities_padding_and_slips_are_asked_about(row, name, meant):
    text = f"{MANY}r,{row}\n"
    [problem] = reading(text, None, capacity=1).notes.problems
    assert (problem.ask.subject, problem.ask.answers) == (name, (meant, name))
    houses = [set(seats(None, text, **vars(Options(capacity=1).answer(problem.ask, a)))) for a in problem.ask.answers]
    assert houses == [{"Robotics", "Ecology", "Drama"}, {"Robotics", "Ecology", "Drama", name}]


def test_with_no_capacities_seats_can_be_given_by_name_and_a_total_names_no_house():
    assert seats(None, CHOICES + "Total,3,3,2\n", capacity=1, seats={"elm": "2"}) == seats(HOUSES)


@pytest.mark.parametrize(
    "houses",
    [
        "Ward,Beds,Hospital,Hospital limit\nOak,1,North,2\nElm,2,North,2\nAsh,1,South,1\n",
        "Ward,Beds,Mentor,,Mentor,Max mentees\nOak,1,North,,South,1\nElm,2,North,,North,2\nAsh,1,South\n",
    ],
    ids=["named after its column", "in a table at the side"],
)
def test_limits_wherever_they_stand(houses):
    assert limits(reading(CHOICES, houses).require()) == {"Oak": ("North", 2), "Elm": ("North", 2), "Ash": ("South", 1)}
