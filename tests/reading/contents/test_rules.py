"""Rules from columns and sheets."""

import pytest

from pacha.analysis.figures import rules_in_force
from tests.reading.helpers import CHOICES, as_xlsx, lists, notices, reading, refusal, rows_of

GROUPED = "Project,Places,Led by\nOak,1,Dr North\nElm,2,dr north\nAsh,1,Dr South\n"
LIMITS = "Name,Limit\nDr North,2\nDr South,\n"


def limits(instance):
    return {house: (instance.groups[g], instance.limit[g]) for house, g in zip(instance.houses, instance.group_of)}


@pytest.mark.parametrize(
    "files",
    [
        (CHOICES, GROUPED, LIMITS),
        (as_xlsx(A=rows_of(LIMITS), B=rows_of(CHOICES), C=rows_of(GROUPED)), None),
        (CHOICES, as_xlsx(A=rows_of(LIMITS), C=rows_of(GROUPED))),
        (CHOICES, "Project,Places,Supervisor,Supervisor limit\nOak,1,Dr North,2\nElm,2,Dr North,\nAsh,1,Dr South,\n"),
    ],
    ids=["three files", "one workbook", "beside the capacities", "in a column"],
)
def test_group_limits(files):
    assert limits(reading(*files).require()) == {
        "Oak": ("Dr North", 2),
        "Elm": ("Dr North", 2),
        "Ash": ("Dr South", -1),
    }


def test_a_misspelt_group_does_not_escape_its_limit():
    assert 'row 3: "dr nortth" has no limit. Did you mean "Dr North"?' in refusal(
        CHOICES, GROUPED.replace("north", "nortth"), LIMITS
    )
    assert "No limit is given for Dr South" in notices(CHOICES, GROUPED, "Name,Limit\nDr North,2\n")
    assert "groups.csv" in refusal(CHOICES, GROUPED, "Name,Limit\nSomebody,2\n")


@pytest.mark.parametrize(
    "sheet",
    [
        "Name,Current room,Pick 1,Pick 2,pinned,Barred\nAda,Ash,Oak,Elm,,\nBo,,Elm,,Oak,Elm; Ash\n",
        "Name,Your current room?,Current school,Pick 1,Pick 2,Pin,Not allowed\nAda,Ash,High,Oak,Elm,,\nBo,,,Elm,,Oak,Elm;Ash\n",
        "Name,Oak,Elm,Ash,current,pinned,barred\nAda,1,2,,Ash,,\nBo,,1,,,Oak,Elm;Ash\n",
        "Name,Room,Rank,current,pinned,barred\nAda,Oak,1,Ash,,\nAda,Elm,2,Ash,,\nBo,Elm,1,,Oak,Elm;Ash\n",
    ],
)
def test_rule_columns_are_not_choices(sheet):
    assert lists(sheet) == {"Ada": [["Oak"], ["Elm"]], "Bo": [["Elm"]]}
    assert rules_in_force(reading(sheet).require())[["agent", "pinned", "current", "barred"]].values.tolist() == [
        ["Ada", "", "Ash", ""],
        ["Bo", "Oak", "", "Elm; Ash"],
    ]


def test_an_unknown_pin_is_never_dropped():
    assert '"Yew"' in refusal("Name,Pick 1,pinned\nAda,Oak,Yew\n", drop_unknown=True)


def test_clashing_rules_name_people_and_houses():
    assert "Oak has 1 seat, but Ada and Bo are pinned" in refusal("Name,Pick 1,pinned\nAda,Elm,Oak\nBo,Elm,Oak\n")
    told = refusal("Name,Pick 1,current,pinned\nAda,Ash,Oak,\nBo,Oak,Ash,\nCy,Elm,,Ash\n")
    assert "Ada and Bo must have their current room or better, which means Oak and Ash" in told
    assert "pinning Cy" in told


def test_a_roster_adds_those_who_did_not_answer():
    found = reading(CHOICES, roster="Year,Student,current\n2,Di,Ash\n1,bo,\n3,Ada,\n")
    instance = found.require()
    assert instance.agents == ("Ada", "Bo", "Cy", "Di")
    assert instance.details["Year"] == ("3", "1", "", "2")
    assert instance.house_names(instance.current) == ["", "", "", "Ash"]
    assert "Not on this roster, but kept: Cy" in "".join(found.notes.notices)
    assert reading(CHOICES, roster="Di\nAda\n").require().agents == ("Ada", "Bo", "Cy", "Di")
