"""What each turn of Greedy says, against every allocation."""

from hypothesis import given

from pacha.analysis import turns
from pacha.analysis.chains import Chains
from pacha.planning.orders import Order
from pacha.planning.plans import Plan, run
from tests.oracle import Small, with_queue


@given(with_queue())
def test_every_obstacle_is_real(case):
    small, queue = case
    instance = small.build()
    result = run(instance, Plan("greedy", Order.listed(instance, queue)))
    houses = result.matching.house.tolist()
    small = small.decided(houses)
    for number, a in enumerate(queue.tolist(), 1):
        earlier = {*queue[: number - 1].tolist(), *small.pinned}
        so_far = [houses[b] for b in earlier]
        turn = turns.turn(result, number)
        assert turns.number_of(result, a) == number
        assert set(turn.full) == {h for h in so_far if h != -1 and so_far.count(h) == small.capacity[h]}
        later = enumerate(queue[number:].tolist(), number + 1)
        missing = (n for n, b in later if b not in small.pinned and small.rank(b, houses[b]) != 1)
        assert turns.next_setback(result, number) == next(missing, None)
        for option in turn.options:
            h, rank, own = option.house, small.rank(a, option.house), small.rank(a, houses[a])
            is_possible = any(
                other[a] == h and all(other[b] == houses[b] for b in earlier) for other in small.allocations
            )
            truth = {
                turns.TAKEN: h == houses[a],
                turns.AS_GOOD: rank == own,
                turns.NOT_NEEDED: rank > own,
                turns.FULL: so_far.count(h) == small.capacity[h],
                turns.AT_LIMIT: so_far.count(h) < small.capacity[h] and not small.fits([*so_far, h]),
                turns.BARRED: (a, h) in small.barred,
                turns.NOT_ELIGIBLE: not small.is_eligible(a, h),
                turns.CLOSED: small.capacity[h] == 0,
                turns.NOT_RUNNING: h in small.not_running(houses),
                turns.HELD_BACK: not is_possible and any((small.current, small.minimum, small.must_run)),
            }
            assert truth[option.state] and option.taken == so_far.count(h)


def test_the_textbook_case_in_words():
    result = run(Small([{0: 1, 1: 2}, {0: 1}], [1, 1]).build(), Plan("greedy"))
    assert turns.turn(result, 1).sentence == "Turn 1: a0 takes h0, their 1st choice."
    assert turns.turn(result, 2).sentence == "Turn 2: a1 finds h0 full, and is left out."
    assert [turns.next_setback(result, number, left_out=True) for number in (1, 2)] == [2, None]
    chains = Chains.between(result.matching, run(result.matching.instance, Plan()).matching)
    said, moves = turns.remedy(turns.turn(result, 2), chains, "M")
    assert "“M” places a1 too" in said and moves[0] == "a0 moves from h0 (1st choice) to h1 (2nd choice)."
