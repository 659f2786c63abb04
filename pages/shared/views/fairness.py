"""How groups of people fare in each allocation."""

from collections.abc import Mapping

import streamlit as st

from pacha.analysis import fairness
from pacha.planning.plans import Result
from pacha.work.workspace import Workspace
from pages.shared.figures.shares import by_group
from pages.shared.widgets import controls
from pages.shared.widgets.downloads import csv_button
from pages.shared.words import aside, lead


def show(work: Workspace, results: Mapping[str, Result], _: Result) -> None:
    study, instance = work.data.study, work.data.instance
    answer = st.container()
    headers = [None, *instance.details]
    number = st.selectbox(
        "Group by",
        range(len(headers)),
        format_func=lambda i: headers[i] or "Position in the sheet",
        key=f"group-by-{work.generation}",
        persist_state="session",
        width=320,
    )
    split = study.keep("split", headers[number], lambda: fairness.split_by(instance, headers[number]))
    matchings = {name: result.matching for name, result in results.items()}
    with answer:
        lead(fairness.widest_gap(split, matchings))
    controls.chart(by_group(split, matchings), "The share of each group that is placed, and that has its first choice")
    aside(fairness.caution(split))
    table = fairness.table(split, matchings)
    st.dataframe(table, hide_index=True)
    csv_button("Download these figures", "groups.csv", lambda: table)
