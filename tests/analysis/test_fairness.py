from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from pacha.analysis import fairness
from pacha.model.matching import Matching
from tests.oracle import Small, with_allocation


def split_of(cells):
    instance = replace(Small([{0: 1}] * len(cells), [1]).build(), details={"X": cells})
    split = fairness.by_column(instance, "X")
    return list(zip(split.labels, split.sizes.tolist()))


@given(with_allocation(), st.data())
def test_the_table_against_counting(case, data):
    small, houses = case
    cells = [data.draw(st.sampled_from(["Law", "Art", "Maths"])) for _ in small.agents]
    instance = small.build()
    instance = replace(instance, details={**instance.details, "X": cells})
    table = fairness.table(fairness.by_column(instance, "X"), {"one": Matching(instance, np.array(houses))})
    expected = []
    for value in sorted(set(cells)):
        members = [a for a in small.agents if cells[a] == value]
        firsts = sum(small.ranks[a].get(houses[a]) == 1 for a in members)
        expected.append([value, "one", len(members), sum(houses[a] != -1 for a in members), firsts])
    assert table.to_numpy().tolist() == expected


def test_values_sort_naturally_and_many_are_gathered():
    assert split_of(["Year 10", "", "Year 2", "year 2"]) == [("Year 2", 2), ("Year 10", 1), ("(blank)", 1)]
    bands = [("1 to 5", 5), ("6 to 10", 5), ("11 to 15", 5), ("16 to 20", 5), ("(blank)", 1)]
    assert split_of([*map(str, range(20, 0, -1)), ""]) == bands
    assert split_of([f"Town {n}" for n in range(30)])[-1] == ("21 other values", 21)


def test_sheet_order_favours_the_top_of_the_sheet():
    instance = Small([{0: 1}] * 8, [2]).build()
    said = fairness.widest_gap(fairness.by_position(instance), {"G": Matching(instance, np.array([0, 0] + [-1] * 6))})
    assert said == "The widest gap is under “G”: 100% of “No. 1 to 2” are placed, against 0% of “No. 3 to 4”."


def test_a_handful_does_not_make_the_widest_gap_and_nearly_all_is_not_all():
    instance = replace(Small([{0: 1}] * 411, [500]).build(), details={"X": ["Art"] * 400 + ["Law"] * 10 + ["Maths"]})
    matching = Matching(instance, np.array([-1] + [0] * 404 + [-1] * 6))
    said = fairness.widest_gap(fairness.by_column(instance, "X"), {"G": matching})
    assert said.endswith("groups of 5 or more is under “G”: >99% of “Art” are placed, against 50% of “Law”.")
