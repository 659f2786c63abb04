"""How many each allocation places, and in which of their choices."""

from collections.abc import Mapping

import streamlit as st

from pacha.planning.plans import Result
from pacha.work.workspace import Workspace
from pages.shared.figures import charts
from pages.shared.widgets import controls


def show(work: Workspace, results: Mapping[str, Result], _: Result) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader("How many are placed")
        figure = charts.sizes(results, work.data.study.maximum)
        controls.chart(figure, "The number placed by each allocation, against the maximum")
    with right:
        st.subheader("Which choice they get")
        controls.chart(charts.profiles(results), "How many get each rank in each allocation")
