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
    sides = dict(zip(("On the left", "On the right"), pair_boxes(work, results)[: len(results)]))
    panels = {side: Wishes.of(results[name].matching) for side, (name, _box) in sides.items()}
    for column, wishes in zip(st.columns(2), panels.values()):
        with column:
            lead(wishes.sentence())
    for column, (side, (_name, box)) in zip(st.columns(2), sides.items()):
        column.selectbox(side, **box)
    wishes_picture(panels, "compare-envy")
