"""Each seat's worth against solving again."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.instances import skewed, with_ties_and_groups
from pacha.analysis.seat_worth import seat_worth
from pacha.planning.plans import Plan, run
from tests.oracle import Small, solvable, solvable_with_minimums


def score(small):
    return min((small.aim("min-rank", houses) for houses in small.allocations), default=None)


def changed(values, index, by):
    return [value + by * (i == index and value >= 0) for i, value in enumerate(values)]


@pytest.mark.parametrize("source", [solvable, solvable_with_minimums], ids=["any", "minimums"])
@given(st.data())
def test_against_brute_force(source, data):
    small = data.draw(source)
    worth = seat_worth(run(small.build(), Plan()).matching)
    small = small.decided(worth.matching.house.tolist())
    now = score(small)
    # A house that does not run stays as it is.
    more = [replace(small, capacity=changed(small.capacity, h, h not in (small.shut or ()))) for h in small.houses]
    more += [replace(small, limit=changed(small.limit, g, 1)) for g in range(len(small.limit))]
    assert list(zip(worth.placed, worth.ranks)) == [tuple(np.subtract(now, score(each))) for each in more]

    assert score(replace(small, capacity=(small.capacity - worth.empty).tolist())) == now
    for h in small.houses:
        is_full = small.capacity[h] > 0 and not worth.empty[h]
        is_free = is_full and score(replace(small, capacity=changed(small.capacity, h, -1))) == now
        assert worth.replaceable[h] == is_free


@pytest.mark.parametrize("ruled", [False, True])
def test_against_the_solver_on_a_larger_cohort(ruled):
    instance = skewed(300, 8, supply=1.2, length=6)
    instance = with_ties_and_groups(instance) if ruled else instance
    now = run(instance, Plan()).matching
    worth = seat_worth(now)
    more = [replace(instance, capacity=changed(instance.capacity, h, 1)) for h in range(len(instance.houses))]
    more += [replace(instance, limit=changed(instance.limit, g, 1)) for g in range(len(instance.groups))]
    solved = [run(each, Plan()).matching for each in more]
    assert worth.placed.tolist() == [each.size - now.size for each in solved]
    assert worth.ranks.tolist() == [now.rank.sum() - each.rank.sum() for each in solved]
    assert worth.ranks.any()


def test_a_seat_that_was_given_as_a_leftover_is_not_spare():
    instance = Small([{0: 1}, {0: 1}], [1, 3]).build()
    assert [seat_worth(run(instance, Plan(fill=fill)).matching).empty.tolist() for fill in (False, True)] == [
        [0, 3],
        [0, 2],
    ]
