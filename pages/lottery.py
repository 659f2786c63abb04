from collections.abc import Iterator
from functools import partial

import numpy as np
import streamlit as st

from pacha import limits
from pacha.analysis.odds import Draws, Odds, chances, contrast, default_draws
from pacha.mechanisms.methods import METHODS
from pacha.notes import Notes
from pacha.planning.orders import Order
from pacha.planning.plans import Plan
from pages.shared import session
from pages.shared.figures import charts
from pages.shared.figures.shares import spread
from pages.shared.widgets import controls
from pages.shared.widgets.downloads import csv_button
from pages.shared.words import aside, headline, say

MOMENT = 0.25
"""Seconds of drawing between two looks."""
QUICK_AGENTS = 5000
"""Up to this many, the chances under a maximum are drawn without being asked for."""

work, study = session.with_data("See what luck does over many lotteries.")
instance, nouns = study.instance, study.instance.nouns
results = session.results(work, study)
answer = st.empty()

tiered = {r.plan.order.name: r.plan.order for r in results.values() if r.plan.order.kind == "column"}
orders = {f"Within tiers: {name}": order for name, order in tiered.items()} | {"Everybody together": Order("lottery")}
with st.container(horizontal=True, vertical_alignment="bottom"):
    draws = st.number_input(
        "Draws",
        1,
        limits.DRAWS,
        default_draws(instance),
        1000,
        key=f"draws-{work.generation}",
        persist_state="session",
        width=170,
    )
    st.text_input(
        "Lottery seed",
        width=170,
        max_chars=200,
        **controls.bound("seed", work.comparison.seed, work.comparison.set_seed),
    )
    tiers_help = "To shuffle within priority tiers, add an ordering by a column on the Compare page."
    order = orders[
        st.selectbox(
            "Shuffle", list(orders), key=f"tiers-{len(orders)}", persist_state="session", width=340, help=tiers_help
        )
    ]


def begun(method: str, total: int) -> Draws:
    """The draws under this method, which carry on from where an earlier visit left them."""
    seed, slot = work.comparison.seed, "maximum draws" if METHODS[method].places_most else "draws"
    with session.working("Preparing the draws"):
        return study.keep(
            slot,
            (method, total, seed, order),
            lambda: Draws(instance, total, seed, order.tiers(instance, Notes()), study.search, method),
        )


def as_they_come(drawing: Draws) -> Iterator[Odds]:
    """The odds after a moment, whenever the draws have doubled, and at the end. A bar shows the progress."""
    bar, shown = st.empty(), 0
    while shown < drawing.total:
        odds = drawing.advance(MOMENT)
        done = len(odds.sizes)
        if done < drawing.total:
            bar.progress(done / drawing.total, f"Drawing… {done:,} of {drawing.total:,} so far")
        if done >= min(2 * shown, drawing.total):
            shown = done
            yield odds
    bar.empty()


marks = {name.removeprefix("Greedy · "): r.matching.size for name, r in results.items() if r.plan.method == "greedy"}
status, picture = st.container(), st.empty()
with status:
    for odds in as_they_come(begun("greedy", draws)):
        with answer:
            headline(odds.summary(study.maximum))
        with picture:
            controls.chart(charts.luck(odds.sizes, study.maximum, marks, nouns.agents), "How many each draw placed")

with st.container(horizontal=True, vertical_alignment="center"):
    for word, number in (("best", int(odds.sizes.argmax())), ("worst", int(odds.sizes.argmin()))):
        if st.button(f"Send the {word} draw to Compare ({odds.sizes[number]:,} placed)"):
            origin = f"{word} of {draws:,} draws (picked, not drawn)"
            work.comparison.add(Plan("greedy", Order.listed(instance, odds.shuffles.queue(number), origin)))
            st.switch_page("pages/compare.py")
    aside("A draw that you pick is no longer a fair lottery, and is labelled so.")

st.subheader(f"Each {nouns.agent}'s chances")
leading = work.comparison.leading_maximum
with st.container(horizontal=True, vertical_alignment="bottom"):
    wanted = st.toggle(
        "Beside Greedy, show a maximum whose ties go by lottery",
        len(instance.agents) <= QUICK_AGENTS,
        key=f"under-maximum-{work.generation}",
        persist_state="session",
    )
    if wanted:
        maxima = [method for method in METHODS if METHODS[method].places_most]
        method = st.selectbox(
            "Kind of maximum",
            maxima,
            maxima.index(leading.method if leading else study.first_method),
            lambda m: METHODS[m].name,
            key=f"odds-method-{work.generation}",
            persist_state="session",
            width=300,
        )
        usual, slot = default_draws(instance, method), f"maximum-draws-{work.generation}"
        total = st.number_input("Its draws", 1, limits.DRAWS, usual, 100, key=slot, persist_state="session", width=170)
under_maximum = None
with st.container():
    if wanted:
        session.searched(study, ("decision", method), "Preparing the draws", partial(METHODS[method].decide, instance))
        sentence = st.empty()
        for under_maximum in as_they_come(begun(method, total)):
            with sentence:
                say(contrast(odds, under_maximum))
        assert under_maximum
        both = {"Greedy": odds, METHODS[method].name: under_maximum}
        left, right = st.columns(2, gap="large")
        with left:
            figure = spread({name: each.placed for name, each in both.items()}, "Chance of a place", nouns.agents)
            controls.chart(figure, "Everybody's chance of a place")
        with right:
            figure = spread({name: each.first for name, each in both.items()}, "Chance of a first choice", nouns.agents)
            controls.chart(figure, "Everybody's chance of a first choice")

table = study.keep("chances", (odds, under_maximum), lambda: chances(odds, under_maximum))
with st.container(horizontal=True, vertical_alignment="bottom"):
    found = np.flatnonzero(controls.searched(study, "odds-search"))
    csv_button("Download the chances", "chances.csv", lambda: table)
    aside("The lowest chances under Greedy come first.")
margin = st.column_config.NumberColumn("±", format="percent", help="The margin of error, with 95% confidence.")
columns: dict[str, object] = {"agent": instance.id_header}
for column, heading in (("placed", "A place"), ("first_choice", "First choice")):
    for prefix, lottery in (("", "Greedy"), ("maximum_", "maximum"))[: 1 + wanted]:
        share = st.column_config.ProgressColumn(f"{heading}: {lottery}", format="percent", min_value=0, max_value=1)
        columns |= {prefix + column: share, f"{prefix}{column}_margin": margin}
worst_first = found[np.lexsort((odds.first[found], odds.placed[found]))]
controls.table(table.iloc[worst_first][list(columns)].round(3), "chances", columns)
