"""Download buttons. Each file is made on the click, in another thread, so its inputs are bound beforehand."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from pacha.model.matching import Matching
from pacha.planning.plans import Result
from pacha.publishing import tables, workbook
from pacha.publishing.files import to_csv_file
from pacha.publishing.package import Progress
from pacha.work.workspace import Workspace
from pages.shared import session

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_LABEL = "Download Excel workbook"
_SLOW_FROM = 30_000
"""With this many people, writing the workbook takes about a second."""
_CLICK = """<script>(function click(tries) {
    const button = document.querySelector(".st-key-workbook button");
    button ? button.click() : tries && setTimeout(click, 100, tries - 1);
})(100)</script>"""
_TABLES: dict[str, Callable[[Matching], pd.DataFrame]] = {
    "Allocation": Matching.to_frame,
    "Rosters": tables.rosters,
    "Unplaced": tables.unplaced,
    "Summary": tables.summary,
}


def csv_button(label: str, name: str, make: Callable[[], pd.DataFrame]) -> None:
    st.download_button(
        label, lambda: to_csv_file(make()), name, "text/csv", on_click="ignore", icon=":material/download:"
    )


def _workbook_button(content: bytes | Callable[[], bytes], fits: bool = True) -> None:
    st.download_button(
        _LABEL,
        content,
        "allocation.xlsx",
        XLSX,
        key="workbook",
        on_click="ignore",
        type="primary",
        icon=":material/download:",
        disabled=not fits,
        help=None if fits else "This is too large for an Excel workbook. Use CSV.",
    )


def _slow_workbook_button(write: Callable[[Progress], bytes]) -> None:
    """A download button can show no progress. So a plain one makes the file, and then clicks the real one."""
    place = st.empty()
    if not place.button(_LABEL, key="write-workbook", type="primary", icon=":material/download:"):
        return
    with place.container(width=260), session.measured("Writing the workbook") as progress:
        content = write(progress)
    with place.container(width="content"):
        _workbook_button(content)
        st.html(_CLICK, unsafe_allow_javascript=True)


def result_buttons(result: Result, work: Workspace) -> None:
    instance, plans, reading = result.matching.instance, tuple(work.comparison.plans), tuple(work.reading_in_words())
    write = partial(workbook.write, result, plans, reading, work.data.study.decisions)
    fits = workbook.fits(instance)
    if fits and len(instance.agents) >= _SLOW_FROM:
        _slow_workbook_button(write)
    else:
        _workbook_button(write, fits)
    with st.popover("Download CSV"):
        for name, make in _TABLES.items():
            csv_button(name, f"{name.lower()}.csv", partial(make, result.matching))
