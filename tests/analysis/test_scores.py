"""What the cards say, against every allocation."""

from hypothesis import given

from pacha.analysis.scores import PLACED, scores
from pacha.planning.orders import Order
from pacha.planning.plans import Plan, run
from pacha.work.study import Study
from tests.oracle import Small, with_queue


@given(with_queue())
def test_a_card_says_by_how_many_it_misses_the_maximum(case):
    small, queue = case
    study = Study(small.build())
    results = [study.outcome(Plan(method, Order.listed(study.instance, queue))) for method in ("greedy", "min-rank")]
    most = max(len(houses) - houses.count(-1) for houses in small.allocations)
    greedy, best = scores(results, study.maximum)
    short = most - sum(house != -1 for house in results[0].matching.house)
    assert greedy.size_line == (f"Places {short} fewer than could be" if short else "Places as many as can be")
    assert best.size_line == "Places as many as can be"
    assert (PLACED in best.best, PLACED in greedy.best) == (short > 0, False)


def test_the_best_of_each_row_is_marked_unless_all_are_equal():
    instance = Small([{0: 1, 1: 2}, {0: 1}], [1, 1]).build()
    greedy, best = scores([run(instance, Plan(method)) for method in ("greedy", "min-rank")], 2)
    assert (greedy.best, best.best) == ({"Mean rank", "Worst rank"}, {"Placed", "Unplaced"})
    assert [greedy.shown(row) for row in greedy.figures] == ["1", "1", "1", "1.00", "1", "1"]


def test_a_leftover_seat_does_not_hide_the_shortfall():
    [filled] = scores([run(Small([{0: 1, 1: 2}, {0: 1}], [1, 1]).build(), Plan("greedy", fill=True))], 2)
    assert (filled.shown("Unplaced"), filled.size_line) == ("0", "Places 1 fewer by choice than could be")
