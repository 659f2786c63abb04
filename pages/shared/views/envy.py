"""The envy in two allocations, side by side."""

from collections.abc import Mapping

import streamlit as st

from pacha.analysis.wishes import Wishes
from pacha.planning.plans import Result
from pacha.work.workspace import Workspace
from pages.shared.views.pair import pair_boxes
from pages.shared.widgets.envy_panel import wishes_picture
from pages.shared.words import lead


def show(work: Workspace, results: Mapping[str, Result], _: Result) -> None:
    panels = {}
    sides = pair_boxes(work, results)[: len(results)]
    for column, side, (name, box) in zip(st.columns(2), ("On the left", "On the right"), sides):
        panels[side] = Wishes.of(results[name].matching)
        with column:
            lead(panels[side].sentence())
            st.selectbox(side, **box)
    wishes_picture(panels, "compare-envy")
