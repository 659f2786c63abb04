from dataclasses import replace

from hypothesis import given

from pacha.analysis.bottlenecks import bottlenecks, proof
from tests.oracle import Small, solvable


def maximum(small):
    return max(len(houses) - houses.count(-1) for houses in small.allocations)


def one_more(values, i):
    return [value + (j == i and value >= 0) for j, value in enumerate(values)]


@given(solvable)
def test_the_extra_seat_lists_match_solving_again(small):
    found, now = bottlenecks(small.build()), maximum(small)
    assert found.maximum == now
    houses = [
        h for h in range(len(small.capacity)) if maximum(replace(small, capacity=one_more(small.capacity, h))) > now
    ]
    groups = [g for g in range(len(small.limit)) if maximum(replace(small, limit=one_more(small.limit, g))) > now]
    assert (found.helpful_houses.tolist(), found.helpful_groups.tolist()) == (houses, groups)


@given(solvable)
def test_each_shortage_is_a_proof_and_together_they_explain_everybody(small):
    found = bottlenecks(small.build())
    for shortage in found.shortages:
        wanted = {h for a in shortage.agents for h in range(len(small.capacity)) if small.may_have(a, h)}
        assert wanted == set(shortage.houses)
        assert shortage.seats == max(sum(houses[a] != -1 for a in shortage.agents) for houses in small.allocations)
        assert shortage.seats < len(shortage.agents)
    shortfall = sum(len(shortage.agents) - shortage.seats for shortage in found.shortages)
    assert shortfall + len(found.without_choices) == len(small.ranks) - found.maximum


def test_in_words():
    instance = Small([{0: 1}, {0: 1, 1: 2}, {1: 1}, {2: 1}], [1, 1, 1, 5]).build()
    found = bottlenecks(instance)
    [shortage] = found.shortages
    assert (
        proof(instance, shortage)
        == "These 3 people listed only these 2 options, which have 2 seats. So 1 must go without."
    )
    assert found.unwanted.tolist() == [3]
