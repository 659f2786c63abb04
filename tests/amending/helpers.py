"""Random late changes to small problems, and what the oracle makes of them."""

import hashlib
from dataclasses import replace

import numpy as np
from hypothesis import assume
from hypothesis import strategies as st

from pacha.amending.amend import amend
from pacha.errors import InputError
from pacha.model.terms import POLICIES
from pacha.planning.orders import Order
from pacha.planning.plans import Plan, run
from tests.oracle import Late, problems, small_of, with_minimums

_any = (problems(False, 5) | problems(True, 5) | with_minimums(5)).filter(lambda small: small.allocations)
# The policies differ only where several people have somewhere else to go.
cohorts = _any.filter(lambda small: sum(len(own) > 1 for own in small.ranks) > 2) | _any
policies = st.sampled_from(list(POLICIES))


def publish(draw, method):
    instance = draw(cohorts).build()
    listed = Order.listed(instance, draw(st.permutations(range(len(instance.agents)))))
    order = draw(st.sampled_from([Order("lottery", "7"), listed, Order(), Order("reverse")]))
    return run(instance, Plan(method, order, draw(st.booleans())))


def change(draw, instance):
    """Any mixture of people going, coming and choosing again, and of seats and rules changing."""
    old = small_of(instance)
    house = st.sampled_from(old.houses)

    def some(keys, values, most=2):
        return draw(st.just({}) | st.dictionaries(keys, values, max_size=most))

    def choices():
        listed = draw(st.lists(house, unique=True, min_size=1, max_size=3))
        is_tied = draw(st.booleans())
        return {h: max(1, i + 1 - is_tied) for i, h in enumerate(listed)}

    gone = draw(st.sets(st.sampled_from(old.agents), max_size=2))
    kept = [a for a in old.agents if a not in gone]
    row = {a: i for i, a in enumerate(kept)}
    ranks = [old.ranks[a] for a in kept] + [
        choices() for _ in range(draw(st.integers(not kept, min(2, 6 - len(kept)))))
    ]
    agent = st.sampled_from(range(len(ranks)))
    for a in some(agent, st.none(), 1):
        ranks[a] = choices()

    def carried(rule):
        return {row[a]: value for a, value in rule.items() if a in row}

    rarely = st.sampled_from([False] * 5 + [True])
    new = replace(
        old,
        ranks=ranks,
        current=some(agent, house, 1) if draw(rarely) else carried(old.current),
        pinned=some(agent, house, 1) if draw(rarely) else carried(old.pinned),
        barred={(row[a], h) for a, h in old.barred if a in row} | set(some(agent, house, 1).items()),
        year=dict.fromkeys(range(len(kept), len(ranks)), 8) | carried(old.year),
        capacity=list(old.capacity),
        limit=[draw(st.integers(1, 3)) if draw(rarely) else limit for limit in old.limit],
        must_run=old.must_run | ({draw(house)} if draw(rarely) else set()),
    )
    for h, seats in some(house, st.sampled_from([1, 0, 2, 3])).items():
        new.capacity[h], new.minimum[h] = seats, min(new.minimum[h], seats)
    newest = max(int(name[1:]) for name in instance.agents)
    names = [instance.agents[a] for a in kept] + [f"a{newest + 1 + i}" for i in range(len(ranks) - len(kept))]
    try:
        return replace(new.build(), agents=tuple(names))
    except InputError:
        assume(False)


def amended(draw, before):
    try:
        return amend(before, change(draw, before.matching.instance), draw(policies))
    except InputError:
        assume(False)


def late_of(before, instance):
    published, old = before.matching, before.matching.instance
    row = {name: a for a, name in enumerate(instance.agents)}
    seats = [(row[old.agents[a]], a) for a in before.queue if old.agents[a] in row and published.seated[a] != -1]
    emptied = np.flatnonzero(before.amendment.terms.ran & (old.capacity > 0)).tolist() if before.amendment else []
    return Late(
        small_of(instance),
        {now: int(published.seated[a]) for now, a in seats},
        {now for now, a in seats if published.seated[a] not in dict(old.stated.of(a)) or old.pinned[a] != -1},
        {*published.seated.tolist(), *np.flatnonzero(old.must_run).tolist(), *emptied} - {-1},
    )


def queue_of(before, instance):
    names, order = list(instance.agents), before.plan.order
    if order.kind == "lottery":
        names.sort(key=lambda name: hashlib.sha256(f"{order.seed}:{name}".encode()).hexdigest())
    elif order.kind == "list":
        published = [before.matching.instance.agents[a] for a in before.queue]
        names = [name for name in published if name in names] + [name for name in names if name not in published]
    return [instance.agents.index(name) for name in names][:: -1 if order.kind == "reverse" else 1]


def held_or_chosen(result):
    """Everybody's house, with the leftover seats that are held but not those just handed out."""
    matching, held = result.matching, result.amendment.terms.held
    is_held = (matching.seated == held) & (held != -1)
    return tuple(np.where(is_held, held, matching.house).tolist())
