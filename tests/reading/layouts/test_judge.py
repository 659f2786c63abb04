"""Sheets that tempt a recogniser into a wrong reading: each is read rightly, or asked about."""

import shlex

import pytest

from pacha.cli.arguments import parser, reading_options
from pacha.reading.options import Options
from tests.reading.helpers import as_csv, lists, lists_of, notices, reading, refusal, seats

WISHES = {
    "Ida": "Reef Dune Moor",
    "Jon": "Reef Moor Glen",
    "Kit": "Dune Reef Glen",
    "Lou": "Glen Reef Moor",
    "Mel": "Moor Dune Reef",
    "Ned": "Dune Glen Reef",
    "Ola": "Moor Reef Dune",
}
HOUSES = ["Reef", "Dune", "Moor", "Glen"]
CODES = dict(zip(HOUSES, ["41", "17", "23", "9"]))
LISTS = {who: [[house] for house in wish.split()] for who, wish in WISHES.items()}
CODED = {who: [[CODES[house]] for [house] in tiers] for who, tiers in LISTS.items()}
MEALS = ["Stew;Wrap;Pie", "Wrap;Pie;Stew", "Pie;Stew;Wrap", "Stew;Pie;Wrap"]


def sheet(header, row):
    """`row` gives a person's cells from their number, their name and their three houses."""
    rows = [row(n, who, wish.split()) for n, (who, wish) in enumerate(WISHES.items())]
    return as_csv([header.split("|")] * bool(header) + rows)


def ranks(wish, start=1):
    return [wish.index(house) + start if house in wish else "" for house in HOUSES]


def coded(wish):
    return [CODES[house] for house in wish]


GRID = "|".join(HOUSES)
READ = {
    "a year and no header": sheet("", lambda n, who, wish: [who, 9 + n % 2, *wish]),
    "a priority": sheet("id|1st pick|2nd pick|3rd pick|priority", lambda n, who, w: [who, *w, ["high", "low"][n % 2]]),
    "braces": sheet("Name|State|Response 1", lambda n, who, w: [who, "Done", " ".join(f"{{{h}}}" for h in w)]),
    "codes between spaces": sheet("Name|Ranking", lambda n, who, wish: [who, " ".join(wish)]),
    "a numbered list": sheet("Name|List", lambda n, who, w: [who, "\n".join(f"{i}. {h}" for i, h in enumerate(w, 1))]),
    "spaces between the columns": "".join(f"{who} {wish}\n" for who, wish in WISHES.items()),
    "lined up with spaces": "".join(f"{who:6}{'  '.join(wish.split())}\n" for who, wish in WISHES.items()),
    "a title in the corner": sheet(f"Second round, with friends|{GRID}", lambda n, who, wish: [who, *ranks(wish)]),
    "a fact beside a grid": sheet(f"Name|Oedran|{GRID}", lambda n, who, wish: [who, 17 + n, *ranks(wish)]),
    "reasons": sheet(
        "Name|Pick 1|Reason for pick 1|Pick 2|Reason for pick 2|Pick 3",
        lambda n, who, w: [who, w[0], ["Fun", "Near"][n % 2], w[1], ["Near", "Fun"][n % 2], w[2]],
    ),
    "friends": sheet("Name|A|B|C|With 1|With 2", lambda n, who, w: [who, *w, *([*WISHES] * 2)[n + 1 : n + 3]]),
    "a written-in option": sheet(
        "Name|" + "|".join(f"Order them - {h}" for h in [*HOUSES, "Glen - Text"]),
        lambda n, who, wish: [who, *ranks(wish), "Cave" * (n == 2)],
    ),
    "the order of display": sheet(
        "Name|" + "|".join(f"Rank - {how}{h}" for how in ("", "Display Order - ") for h in HOUSES),
        lambda n, who, wish: [who, *ranks(wish), *([1, 2, 3, 4] * 3)[n : n + 4]],
    ),
    "headings between the rows": sheet("Pupil|Pick 1|Pick 2|Pick 3", lambda n, who, w: [who, *w]).replace(
        "Lou", "Class 7B\nLou"
    ),
    "only the last is numbered": sheet("Name|Favourite|Runner-up|Third pick", lambda n, who, wish: [who, *wish]),
    "a block for each year": sheet(
        "Name|" + "|".join(f"Year {year}: choice {n}" for year in (7, 8) for n in (1, 2, 3)),
        lambda n, who, wish: [who, *[""] * (3 * (n % 2)), *wish],
    ),
}


@pytest.mark.parametrize("name", READ)
def test_read_without_a_question(name):
    assert lists(READ[name], None, capacity=2) == LISTS
    assert set(seats(None, READ[name], capacity=2)) == set(HOUSES)
    assert lists(READ[name], "".join(f"{house} 2\n" for house in HOUSES)) == LISTS


def test_numbers_under_numbered_headers_are_the_houses_and_a_declaration_is_not():
    agree = ["I know the rules,I may be moved,These are mine", "I know the rules,These are mine"]
    text = sheet("User|Answer 1|Answer 2|Answer 3|Answer 4", lambda n, who, w: [who, *coded(w), agree[n == 3]])
    assert lists(text, None, capacity=2) == lists(text, None, capacity=2, best="low") == CODED
    assert '"Answer 4"' in notices(text, None, capacity=2)


TWO_QUESTIONS = sheet("Name|Order the meals|Pick 1|Pick 2|Pick 3", lambda n, who, wish: [who, MEALS[n % 4], *wish])
TWO_GRIDS = sheet(
    "Name|Eat [Stew]|Eat [Pie]|" + "|".join(f"Stay (your first choice is safe) [{h}]" for h in HOUSES),
    lambda n, who, wish: [who, 1 + n % 2, 2 - n % 2, *ranks(wish)],
)
ASKED = {
    "a second question": (TWO_QUESTIONS, LISTS),
    "a second grid": (TWO_GRIDS, LISTS),
    "numbers under words": (sheet("Name|Gorau|Wedyn|Olaf", lambda n, who, wish: [who, *coded(wish)]), CODED),
}


@pytest.mark.parametrize("name", ASKED)
def test_each_suggested_flag_gives_the_reading_that_it_shows(name):
    text, expected = ASKED[name]
    [problem] = reading(text, None, capacity=2).notes.problems
    outcomes = []
    for offer in problem.ask.offers:
        options = reading_options(parser().parse_args(["solve", "a", "--capacity=2", *shlex.split(offer.flags)]))
        assert options == Options(capacity=2, **dict(offer.settings))
        outcomes.append(lists(text, None, **vars(options) | {"best": "low"}))
        assert offer.preview[0].startswith("Ida: ")
        assert all(house in offer.preview[0] for tier in outcomes[-1]["Ida"] for house in tier)
    assert len(outcomes) == 2 and outcomes.count(expected) == 1


def test_only_the_chosen_question_gives_houses():
    assert set(seats(None, TWO_GRIDS, capacity=1, question="stay")) == set(HOUSES)
    assert lists(TWO_GRIDS, None, capacity=1, choice_columns=tuple("DEFG")) == LISTS


def test_ranks_with_no_header_name_no_houses():
    text = sheet("", lambda n, who, wish: [who, *(rank or 0 for rank in ranks(wish))])
    assert "header" in refusal(text, None, capacity=2, zero="best")


def test_what_the_officer_states_is_obeyed():
    down = as_csv(zip(HOUSES, *(ranks(wish.split()) for wish in WISHES.values())))
    found = lists(down, None, capacity=2, layout="grid-down", header_row=0, best="low")
    assert found == dict(zip((f"Column {letter}" for letter in "BCDEFGH"), LISTS.values()))
    long = as_csv([who, CODES[h], r, 10 - r] for who, wish in WISHES.items() for r, h in enumerate(wish.split(), 1))
    assert lists(long, None, capacity=1, header_row=0, id_column="A", choice_columns=("B",), rank_column="C") == CODED


def test_a_house_that_sounds_like_a_surveys_column_is_still_a_house():
    text = sheet("Name|Reef|Dune|Moor|Sign language", lambda n, who, wish: [who, *ranks(wish, 0)])
    assert lists(text, None, capacity=1, zero="best")["Lou"] == [["Sign language"], ["Reef"], ["Moor"]]


TICKED = "Name,{}\nIda,Reef;Dune\nJon,Reef\nKit,Reef;Dune;Moor\nLou,Dune;Moor;Glen\nMel,Reef;Moor;Glen\n"
A_COLUMN_EACH = "Name,Rooms,,\nIda,Reef,Dune,\nJon,Reef,,\nKit,Reef,Dune,Moor\nLou,,Dune,Moor\nMel,Reef,Dune,Moor\n"


@pytest.mark.parametrize("text", [TICKED.format("Which rooms?"), TICKED.format("Choices"), A_COLUMN_EACH])
def test_lists_in_one_fixed_order_may_be_ticks(text):
    [problem] = reading(text, None, capacity=1).notes.problems
    assert "--unranked" in problem.flag
    answered = (reading(text, None, **vars(Options(capacity=1).answer(problem.ask, a))) for a in problem.ask.answers)
    assert [lists_of(each.require())["Ida"] for each in answered] == [[["Dune", "Reef"]], [["Reef"], ["Dune"]]]


def test_one_list_out_of_order_shows_a_ranking():
    assert lists(TICKED.format("Choices") + "Ned,Moor;Reef\n", None, capacity=1)["Ida"] == [["Reef"], ["Dune"]]


def test_a_grid_of_ticks_and_tick_boxes_for_each_choice_are_ties():
    ticks = sheet(f"Name|{GRID}", lambda n, who, wish: [who, *("x" * (house in wish) for house in HOUSES)])
    assert lists(ticks, None, capacity=1) == {who: [sorted(wish.split())] for who, wish in WISHES.items()}
    tiers = sheet("Name|Pick [1st]|Pick [2nd]", lambda n, who, wish: [who, ";".join(wish[:2]), wish[2]])
    assert lists(tiers, None, capacity=1)["Ida"] == [["Dune", "Reef"], ["Moor"]]


def test_an_equals_sign_ties_two_houses_of_a_list():
    text = sheet("Name|Ranking", lambda n, who, w: [who, f"{w[0]} > {w[1]} {'=' if n == 1 else '>'} {w[2]}"])
    tied = LISTS | {"Jon": [["Reef"], ["Glen", "Moor"]]}
    assert lists(text, None, capacity=1) == lists(text, "".join(f"{house},2\n" for house in HOUSES)) == tied


SMALL = {
    "the textbook case with no header": ("a1,h1,h2|a2,h1,", {"a1": "h1 h2", "a2": "h1"}),
    "one choice each and no header": ("s1,Reef|s2,Dune|s3,Reef", {"s1": "Reef", "s2": "Dune", "s3": "Reef"}),
    "a long table of first choices": ("id,house,rank|Ida,B,1|Jon,B,1|Kit,A,1", {"Ida": "B", "Jon": "B", "Kit": "A"}),
    "a long table where no name recurs": ("id,Project,Priority|Ida,A,1|Ida,B,2|Jon,C,1|Jon,D,2", {"Ida": "A B", "Jon": "C D"}),
    "numbered names in brackets": ("id,Rank [P1],Rank [P2]|Ida,2,1|Jon,1,2|Kit,1,", {"Ida": "P2 P1", "Jon": "P1 P2", "Kit": "P1"}),
    "lettered choices": ("Wer,Wahl A,Wahl B|Ida,P4,P3|Jon,P2,P1|Kit,P4,P5", {"Ida": "P4 P3", "Jon": "P2 P1", "Kit": "P4 P5"}),
    "few lists among single names": ("id,Choices|Ida,D > E|Jon,A|Kit,B", {"Ida": "D E", "Jon": "A", "Kit": "B"}),
    "choices headed like houses": ("id,P1,P2|s1,P2,P1|s2,P1,P3|s3,P3,P2", {"s1": "P2 P1", "s2": "P1 P3", "s3": "P3 P2"}),
}  # fmt: skip


@pytest.mark.parametrize("name", SMALL)
def test_a_handful_of_rows_is_enough(name):
    text, wanted = SMALL[name]
    found = lists(text.replace("|", "\n"), None, capacity=1)
    assert found == {who: [[house] for house in wish.split()] for who, wish in wanted.items()}


def test_a_comma_under_a_plural_header_is_asked_about():
    text = 'id,Choices\nIda,"Ash, Elm"\nJon,"Ash, Fir"\n'
    assert '"Ash, Elm" can be one name or a list' in refusal(text, None, capacity=1)
    assert lists(text, None, capacity=1, layout="list")["Jon"] == [["Ash"], ["Fir"]]
    assert lists(text, None, capacity=1, layout="columns")["Jon"] == [["Ash, Fir"]]


def test_a_header_of_numbered_houses_is_no_person():
    text = "id,101,102,203\ns1,,,1\ns2,,1,\n"
    assert lists(text, "Room,Beds\n101,1\n102,1\n203,1\n") == {"s1": [["203"]], "s2": [["102"]]}


@pytest.mark.parametrize("houses", ["Project,Capacity\nOak,2\nElm,1\n", None])
def test_somebody_called_max_does_not_make_a_sheet_of_capacities(houses):
    text = "Student,Choice 1\nZoe,Oak\nMax,Oak\nAda,Oak\n"
    found = reading(text, houses)
    assert found.account.choices.file == "agents.csv" and found.account.layout.labels == ["Choice 1"]
