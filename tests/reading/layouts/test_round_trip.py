"""Random instances, written in every layout, read back equal."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pacha.text import ordinal
from tests.reading.helpers import as_csv, lists_of, reading

HOUSE_NAMES = [
    ["Oak", "Café Nord", "Maps, Myths & More", "Lab (wet)", "Art - Design", 'The "Loft"', "Проект Б"],
    [f"Project {n}" for n in (1, 2, 3, 10, 11, 12, 20)],
    ["101", "102", "103", "201", "007", "1.10", "1.1"],
]
AGENT_NAMES = [["Ada", "Bo Li", "O'Neil, Cy", "Zoë", "NA", "王小明"], ["0042", "42", "5000", "s-1", "1.50", "x@y.org"]]


def columns(lists, houses):
    width = max(2, *map(len, lists.values()))
    yield ["Student", *(f"Choice {n + 1}" for n in range(width))]
    yield from ([agent, *(tier[0] for tier in tiers)] for agent, tiers in lists.items())


def one_cell(lists, houses):
    yield ["Student", "Ranking"]
    yield from ([agent, ";".join(tier[0] for tier in tiers)] for agent, tiers in lists.items())


def _grid(lists, houses, heading, cell):
    yield ["Student", *(heading.format(house) for house in houses)]
    for agent, tiers in lists.items():
        rank = {house: r for r, tier in enumerate(tiers, 1) for house in tier}
        yield [agent, *(cell(rank.get(house)) for house in houses)]


def ranks(lists, houses):
    return _grid(lists, houses, "Rank these [{}]", lambda rank: rank or "")


def ordinals(lists, houses):
    return _grid(lists, houses, "{}", lambda rank: ordinal(rank) if rank else "")


def scores(lists, houses):
    return _grid(lists, houses, "Score - {}", lambda rank: 10 - rank / 2 if rank else 0)


def down_the_side(lists, houses):
    head, *rows = zip(*ordinals(lists, houses))
    return [["Project", *head[1:]], *rows]


def long(lists, houses):
    yield ["Student", "Project", "Rank"]
    for agent, tiers in lists.items():
        pairs = [[agent, house, r] for r, tier in enumerate(tiers, 1) for house in tier]
        yield from pairs[::-1] or [[agent, "", ""]]


def preflib(lists, houses):
    yield from (f"# ALTERNATIVE NAME {n}: {house}" for n, house in enumerate(houses, 1))
    for tiers in lists.values():
        yield "1: " + ",".join("{" + ",".join(str(houses.index(h) + 1) for h in tier) + "}" for tier in tiers)


@st.composite
def cohorts(draw, ties):
    houses = draw(st.lists(st.sampled_from(draw(st.sampled_from(HOUSE_NAMES))), min_size=2, unique=True))
    lists = {}
    for agent in draw(st.lists(st.sampled_from(draw(st.sampled_from(AGENT_NAMES))), min_size=2, unique=True)):
        tiers = []
        for house in draw(st.lists(st.sampled_from(houses), unique=True, min_size=0 if lists else 2)):
            if ties and tiers and draw(st.booleans()):
                tiers[-1] = sorted([*tiers[-1], house])
            else:
                tiers.append([house])
        lists[agent] = tiers
    lists = dict(draw(st.permutations(list(lists.items()))))
    return lists, {house: draw(st.integers(0, 30)) for house in houses}


@pytest.mark.parametrize("layout", [columns, one_cell, ranks, ordinals, scores, down_the_side, long, preflib])
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data())
def test_round_trip(layout, data):
    lists, seats = data.draw(cohorts(ties=layout not in (columns, one_cell)))
    delimiter, encoding = (
        data.draw(st.sampled_from(",;\t")),
        data.draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16"])),
    )
    title = data.draw(st.sampled_from([[], [["Answers so far"], []]]))
    if layout is preflib:
        text = "# DATA TYPE: toi\n" + "\n".join(preflib(lists, list(seats)))
        lists = {f"Voter {n}": tiers for n, tiers in enumerate(lists.values(), 1)}
    else:
        text = as_csv([*title, *layout(lists, list(seats))], delimiter)
    instance = reading(
        text.encode(encoding), as_csv([*title, ["Project", "Capacity"], *seats.items()], delimiter)
    ).require()
    assert list(lists_of(instance).items()) == list(lists.items())
    assert dict(zip(instance.houses, instance.capacity.tolist())) == seats
