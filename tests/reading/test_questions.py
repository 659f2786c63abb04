"""What the reader cannot know, it asks; and each answer that it offers settles the question."""

import pytest

from pacha.reading.options import Options
from tests.reading.helpers import CHOICES, HOUSES, as_xlsx, lists, lists_of, notices, reading, refusal, rows_of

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
