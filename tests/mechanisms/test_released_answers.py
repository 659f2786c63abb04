"""Answers that published workbooks rest on. The digests are those of release 1.0.0: never make them again."""

import hashlib
from itertools import count

import numpy as np
import pytest

from pacha.model.instance import Instance
from pacha.model.lists import Lists
from pacha.planning.orders import Order
from pacha.planning.plans import Plan, run


def cohort(agents, houses, seats, longest):
    """Strict lists and two columns to order by. All chance comes from SHA-256, which no library can change."""
    counter = count()

    def below(bound):
        return int(hashlib.sha256(f"{agents} {houses} {next(counter)}".encode()).hexdigest(), 16) % bound

    pairs = [(a, below(1 + below(houses)), place) for a in range(agents) for place in range(1 + below(longest))]
    return Instance(
        tuple(f"a{a}" for a in range(agents)),
        tuple(f"h{h}" for h in range(houses)),
        [below(2 * seats + 1) for _ in range(houses)],
        Lists.from_pairs(agents, *np.array(pairs).T),
        details={
            "mark": [f"{below(12)}.{below(3)}" if below(9) else "" for _ in range(agents)],
            "sent": [f"{13 + below(15)}/{1 + below(12)}/2026" for _ in range(agents)],
        },
    )


def digest(method, shapes):
    orders = [
        Order(),
        Order("reverse"),
        Order("lottery", "2027"),
        Order("column", "2027", "mark", descending=True),
        Order("column", "2027", "sent"),
    ]
    found = hashlib.sha256()
    for shape in shapes:
        instance = cohort(*shape)
        for order in orders:
            seated = run(instance, Plan(method, order, fill=True)).matching.seated
            found.update(",".join(instance.house_names(seated)).encode())
    return found.hexdigest()[:16]


SHAPES = {
    "small": [(agents, agents // 2, 2, 4) for agents in range(6, 60)],
    "one seat": [(400, 400, 1, 6), (3000, 2500, 1, 10)],
    "many seats": [(500, 25, 20, 4), (5000, 300, 15, 8)],
    "long lists": [(150, 150, 1, 120)],
}
RELEASED = {
    ("maximum", "small"): "843afcd0f96e49f8",
    ("maximum", "one seat"): "23528e9964b3b587",
    ("maximum", "many seats"): "ddae589a8cb40ed2",
    ("maximum", "long lists"): "673244a0f3b0eacb",
    ("greedy", "small"): "be619072c552c3a4",
    ("min-rank", "small"): "df5233873a268365",
    ("most-firsts", "small"): "c24c418904b4b6e3",
    ("generous", "small"): "52cdd4d3016c2378",
    ("queue-maximum", "small"): "3e673c4137bebb3c",
}


@pytest.mark.parametrize(("method", "shapes"), RELEASED)
def test_strict_lists_give_the_released_answers(method, shapes):
    assert digest(method, SHAPES[shapes]) == RELEASED[method, shapes]
