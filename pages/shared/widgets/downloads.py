"""Download buttons. Each file is made on the click, in another thread, so its inputs are bound beforehand."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from pacha.model.matching import Matching
from pacha.planning.plans import Result
from pacha.publishing import tables, workbook
from pacha.publishing.files import to_csv_file
from pacha.work.workspace import Workspace

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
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


def result_buttons(result: Result, work: Workspace) -> None:
    fits = workbook.fits(result.matching.instance)
    st.download_button(
        "Download Excel workbook",
        partial(
            workbook.write,
            result,
            tuple(work.comparison.plans),
            tuple(work.reading_in_words()),
            work.data.study.decisions,
        ),
        "allocation.xlsx",
        XLSX,
        on_click="ignore",
        type="primary",
        icon=":material/download:",
        disabled=not fits,
        help=None if fits else "This is too large for an Excel workbook. Use CSV.",
    )
    with st.popover("Download CSV"):
        for name, make in _TABLES.items():
            csv_button(name, f"{name.lower()}.csv", partial(make, result.matching))
