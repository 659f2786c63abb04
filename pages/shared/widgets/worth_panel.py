"""Where one more seat improves the ranks, and which seats could go."""

from functools import partial

import streamlit as st

from pacha.work.study import Study
from pacha.work.workspace import Workspace
from pages.shared import session
from pages.shared.figures import charts
from pages.shared.widgets import controls
from pages.shared.words import aside, say

MOST_BARS = 12


def worth_panel(work: Workspace, study: Study) -> None:
    instance, nouns = study.instance, study.instance.nouns
    plan = work.comparison.best_average
    if study.first_method != plan.method and plan not in study.outcomes:
        label = "Work out what each seat is worth. With this many choices, it may take a while."
        if not st.toggle(label, key=f"worth-{work.generation}", persist_state="session"):
            return
    task = "Working out what each seat is worth"
    worth = study.keep(
        "worth", plan, lambda: session.searched(study, ("worth", plan), task, partial(study.seat_worth, plan))
    )

    more, fewer = st.columns(2, gap="large")
    with more:
        st.subheader("Where one more seat improves the ranks")
        say(worth.gain_sentence())
        if len(gains := worth.gains):
            controls.chart(charts.seat_gains(gains.head(MOST_BARS)), "The ranks gained from one more seat")
            aside("Somebody who goes from their 3rd choice to their 1st gains 2 ranks. Each seat is counted by itself.")
        if len(gains) > MOST_BARS:
            with (panel := st.expander(f"All {len(gains):,}", key="all-gains", on_change="rerun", type="compact")):
                if panel.open:
                    controls.table(gains, "gains", {"house": "Where", "capacity": "Seats now", "gain": "Ranks gained"})
    with fewer:
        st.subheader("Seats that could go at no cost")
        say(worth.spare_sentence())
        if len(spare := worth.spare):
            labels = {
                "house": nouns.house.capitalize(),
                "capacity": "Seats",
                "spare": "Could go",
                "listed": "Listed by",
            }
            controls.table(spare[list(labels)], "spare", labels)
        say(worth.replaceable_sentence())
    same = f", with the same {nouns.houses} running" * instance.has_minimums
    aside(f"Both are for “{plan.name}”{same}. Another method may use other seats.")
