"""What the reader cannot know, it asks; and each answer that it offers settles the question."""

import pytest

from pacha.errors import InputError
from pacha.planning.orders import Order
from pacha.reading.options import Notes, Options
from tests.reading.helpers import CHOICES, HOUSES, as_xlsx, lists, lists_of, notices, reading, refusal, rows_of, seats

ONE_TWO = "Section,Size\n1,5\n2,5\n3,5\n"
TWO_GRIDS = "Name,Am [Oak],Am [Elm],Pm [Oak],Pm [Elm]\nAda,1,2,2,1\n"
TWO_SERIES = "Name,Fall 1,Fall 2,Spring 1,Spring 2\nAda,Oak,Elm,Elm,Oak\n"
TWICE = "Time,Name,Pick 1,Pick 2\n9:00,Ada,Oak,Elm\n9:05,ADA,Elm,Oak\n"
OAK_ELM, ELM_OAK = [["Oak"], ["Elm"]], [["Elm"], ["Oak"]]


@pytest.mark.parametrize(
    ("agents", "houses", "flag", "answer", "expected"),
    [
        ("Name,Oak,Elm\nAda,2,5\n", HOUSES, "--best", "high", ELM_OAK),
        ("Name,Oak,Elm\nAda,2,5\n", HOUSES, "--best", "low", OAK_ELM),
        ("Name,Oak,Elm,Ash\nAda,1,2,2\nBo,2,1,1\n", HOUSES, "--best", "high", [["Ash", "Elm"], ["Oak"]]),
        ("Name,Room,Rank\nAda,Oak,0\nAda,Elm,1\n", HOUSES, "--zero", "best", OAK_ELM),
        ("Name,Rate [Oak],Rate [Elm]\nAda,1,2\n", HOUSES, "--best", "low", OAK_ELM),
        ("Name,Oak,Elm,Ash\nAda,1,2,X\nBo,3,1,2\n", HOUSES, "--rename", "0", OAK_ELM),
        ("Name,Top choice,Pick 1\nAda,Oak,Elm\n", HOUSES, "--choice-columns", "Top choice → Pick 1", OAK_ELM),
        (TWO_GRIDS, HOUSES, "--question", "Pm", ELM_OAK),
        (TWO_SERIES, HOUSES, "--question", "Spring 1", ELM_OAK),
        ("Name,Fall,Spring\nAda,Oak;Elm,Elm;Oak\n", HOUSES, "--question", "Fall", OAK_ELM),
        (TWICE, HOUSES, "--duplicates", "first", OAK_ELM),
        (TWICE, HOUSES, "--duplicates", "last", ELM_OAK),
        ("Name,Room,Rank\nAda,Oak,1\nAda,Elm,2\nAda,Oak,3\n", HOUSES, "--duplicates", "last", ELM_OAK),
        ("Name,Pick 1,Pick 2\nAda,Oakk,Elm\n", HOUSES, "--rename", "Oak", OAK_ELM),
        ("Name,Pick 1,Pick 2\nAda,Oakk,Elm\n", HOUSES, "--drop-unknown", "", [["Elm"]]),
        ("Name,List\nAda,Oak;Ellm\nBo,Oak;Ash\n", HOUSES, "--rename", "Elm", OAK_ELM),
        ("Name,Rank [Oakk],Rank [Elm],Rank [Ash]\nAda,1,2,\n", HOUSES, "--rename", "Oak", OAK_ELM),
        ("Name,Ash,Elm,Acorn\nAda,,2,1\nBo,1,2,\n", HOUSES, "--rename", "Oak", OAK_ELM),
        ("Name,Rank [Oak],Rank [Elm]\nAda,top,2\nBo,1,2\n", HOUSES, "--rename", "1", OAK_ELM),
        ("Name,Pick 1,Pick 2\nAda,Oak,Elm\n,Elm,Oak\nBo,Oak,\n", HOUSES, "--leave-out", "row 3", OAK_ELM),
        ("Name,Room\nAda,Oak\nAda,Elm\n", HOUSES, "--layout", "long", OAK_ELM),
        ("Student,1,2,3\nAda,2,3,1\n", ONE_TWO, "--layout", "grid", [["3"], ["1"], ["2"]]),
        ("Student,1,2,3\nAda,2,3,1\n", ONE_TWO, "--layout", "columns", [["2"], ["3"], ["1"]]),
        ("Name,Pick 1,Pick 2\nAda,Oak,Elm\n", None, "--capacity", "3", OAK_ELM),
        (
            "Name,Pick 1,Pick 2\nAda,Oak,Elm\n",
            "Room,Floor,Berths\nOak,1,2\nElm,3,1\n",
            "--capacity-column",
            "Berths",
            OAK_ELM,
        ),
        ("Name,Pick 1,Pick 2\nAda,Oak,Elm\n", "Room,Beds\nOak,lots\nElm,1\n", "--seats", "9", OAK_ELM),
    ],
)
def test_a_question_and_its_answer(agents, houses, flag, answer, expected):
    [problem] = reading(agents, houses).notes.problems
    assert flag in problem.flag
    assert not problem.ask.answers or answer in problem.ask.answers
    answered = reading(agents, houses, **vars(Options().answer(problem.ask, answer)))
    assert next(iter(lists_of(answered.require()).values())) == expected


def test_which_sheet():
    book = as_xlsx(Rooms=rows_of(HOUSES), Fall=rows_of(CHOICES), Spring=rows_of(TWO_SERIES)[:1] + rows_of(CHOICES)[1:2])
    assert '"Fall" or "Spring"' in refusal(book, None)
    assert len(lists(book, None, sheet="fall")) == 3


def test_all_problems_come_at_once_with_the_rows_that_excel_shows():
    agents = 'Title\n\nName,Note,Pick 1,Pick 2\nAda,"two\nlines",Oak,Elmm\n\nBo,,Ashe,elmm\nBo,,Oak,\nBo,,Ash,\n'
    told = refusal(agents, "sep=;\nRoom;Beds\nOak;1\nElm;-2\nAsh;\n", duplicates="")
    assert 'houses.csv, row 3: Elm has capacity "-2"' in told
    assert "houses.csv, row 4: Ash has no capacity" in told
    assert 'agents.csv, row 6, row 7 and row 8: "Bo" answered 3 times' in told
    assert 'agents.csv, row 4 and row 6: There is no room called "Elmm". Did you mean "Elm"?' in told


def test_a_workbook_problem_names_its_sheet_and_row():
    book = as_xlsx(
        Rooms=rows_of(HOUSES), Answers=[[], [], ["", "Name", "Pick 1"], ["", "Ada", "Oak"], ["", "Bo", "Yew"]]
    )
    assert 'sheet "Answers", row 5: There is no room called "Yew"' in refusal(book, None)


def test_a_first_row_that_is_empty_or_misspelt_is_not_taken_for_the_header():
    assert lists("Wer,Was,Dann\nAda,,\nBo,Oak,Elm\n") == {"Ada": [], "Bo": OAK_ELM}
    assert 'row 2: There is no room called "Oakk"' in refusal("Wer,Was,Dann\nAda,Oakk,Ellm\nBo,Oak,Elm\nCy,Oak,Elm\n")
    assert 'called "Yew"' in refusal("Name,Pick 1,Pick 2,Pick 3\nAda,Oak,Elm,Yew\nBo,Oak,Elm,\n")


def test_nothing_is_dropped_or_merged_without_a_notice():
    assert "exact repeat" in notices("Time,Name,Pick 1\n9:00,Ada,Oak\n9:05,Ada,Oak\n")
    assert "row 2: Only the last answer counts" in notices(TWICE, duplicates="last")
    assert '"Yew"' in notices("Name,Pick 1,Pick 2\nAda,Yew,Oak\n", drop_unknown=True)
    assert "counts once, at its best rank: Ada" in notices("Name,Pick 1,Pick 2\nAda,Oak,Oak\n")
    assert "row 5: Taken as a total" in notices(CHOICES, HOUSES + "Total,4\n")
    assert '"Bo" is left out' in notices(CHOICES, leave_out=("Bo",))


def test_a_numbered_list_that_is_out_of_order():
    assert "row 2: The list is not written in the order" in refusal("Name,List\nAda,2. Elm;1. Oak\nBo,1. Elm;2. Oak\n")
    assert lists("Name,List\nAda,2. Elm;1. Oak\nBo,1. Oak;2. Elm\n") == {"Ada": ELM_OAK, "Bo": OAK_ELM}


def test_namesakes_can_both_stay():
    assert list(lists(TWICE, keep={"ada": "both"})) == ["Ada (row 2)", "ADA (row 3)"]


@pytest.mark.parametrize(
    "houses",
    [
        "Oak,1\nElm,1200\nAsh,0\n",
        "1;Oak\n1200;Elm\n0;Ash\n",
        'Room,Beds\nOak,1\nElm,"1,200"\nAsh,0\n',
        "Room;Beds\nOak;1,0\nElm;1.200,0\nAsh;0,0\n",
        "Room,Beds\nOak,1.0E+00\nElm,1.2e3\nAsh,0e0\n",
        "Room,Beds\nOak,１\nElm,1 200\nAsh,0 beds\n",
        "No.,Title,Room,Min,Max\n1,North,Oak,0,1\n2,South,Elm,0,1200\n3,East,Ash,0,0\n",
        "Rooms 2027\nExported,2026\n\nYstafell,Lle\n(name),(count)\nOak,1\nElm,1200\n\nAsh,0\n,1201\n",
        "Oak,Elm,Ash\n1,1200,0\n",
        "Room,Max rent,Size (m2),Beds\nOak,400,12,1\nElm,500,30,1200\nAsh,450,9,0\n",
        "Room ID,Title,Number of students\n1,Oak,1\n2,Elm,1200\n,Subtotal,1201\n3,Ash,0\n",
        "Room,Beds\nOak,1\nElm,1200\nAsh,0\noak,1\nSumme,1201\n",
    ],
)
def test_capacities(houses):
    assert seats(houses) == {"Oak": 1, "Elm": 1200, "Ash": 0}


def test_a_last_house_whose_seats_happen_to_equal_the_rest_is_no_total():
    assert seats(HOUSES + "A,0\nB,0\nC,0\nYew,4\n")["Yew"] == 4


def test_a_capacity_that_can_be_read_in_two_ways():
    houses = "Room;Beds\nOak;1.000\nElm;2.000\nAsh;1.000\n"
    assert "--decimal" in refusal(CHOICES, houses)
    assert seats(houses, decimal="comma")["Elm"] == 2000
    assert seats(houses, decimal="point")["Elm"] == 2


def ordered(values, order="column:When", **spelling):
    sheet = "Name;When;Pick 1\n" + "".join(f"p{i};{value};Oak\n" for i, value in enumerate(values))
    return Order.parse(order, "1", **spelling).queue(reading(sheet).require(), Notes()).tolist()


@pytest.mark.parametrize(
    "values",
    [
        ["9", "100", "-3"],
        ["9,5", "10,25", "0,75"],
        ["1,200.5", "12,000", "950"],
        ["9%", "85%", "7.5%"],
        ["2026-09-01T10:00:00Z", "2026-09-01 09:30:00-02:00", "2026-09-01 11:00:00+02:00"],
        ["2026/09/01 11:45:46 a.m. CET", "2026/09/01 1:02:00 p.m. CET", "2026/09/01 12:10:00 a.m. CET"],
        ["1/10/2026", "2/10/2026", "30/9/2026"],
        ["10/1/26 9:00", "10/1/26 10:00", "9/30/26 23:00"],
        ["3 März 2026", "1 Oct 2026", "Feb 28, 2026"],
        ["Year 9", "Year 10", "Year 8"],
        ["A", "A-", "A+"],
        ["2", "", "1"],
    ],
)
def test_order_by_a_column(values):
    assert ordered(values) == [2, 0, 1]


def test_descending_order_still_puts_blanks_last():
    assert ordered(["2", "", "1", "3"], "column:-when") == [3, 0, 2, 1]


def test_day_or_month_first_is_asked_only_when_it_matters():
    assert ordered(["01/02/2026", "01/01/2026"]) == [1, 0]
    with pytest.raises(InputError, match=r'"01/02/2026".*--dates day-first\|month-first'):
        ordered(["01/02/2026", "02/01/2026"])
    assert ordered(["01/02/2026", "02/01/2026"], dates="day-first") == [1, 0]
    assert ordered(["01/02/2026", "02/01/2026"], dates="month-first") == [0, 1]


def test_a_stray_word_among_numbers_is_named():
    with pytest.raises(InputError, match=r'"absent" \(p2\)'):
        ordered(["70", "8", "absent"])
