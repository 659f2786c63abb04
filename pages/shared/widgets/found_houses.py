"""The table of the houses that were found in the choices, where there is no sheet of capacities."""

from dataclasses import replace

import streamlit as st

from pacha import limits
from pacha.work import found_houses
from pacha.work.intake import Upload
from pacha.work.workspace import Workspace
from pages.shared.session import attempt
from pages.shared.widgets import controls
from pages.shared.words import aside, note


def houses_table(work: Workspace, upload: Upload) -> bool:
    """Returns whether the officer has just confirmed it, and the data is now in use."""
    houses, options = upload.reading.account.found_houses, upload.options
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for_all = controls.bound("seats-for-all", options.capacity, lambda n: work.reread(replace(options, capacity=n)))
        st.number_input(
            "Seats in each", 0, limits.CAPACITY, None, placeholder="One number for all", width=220, **for_all
        )
        is_confirmed = upload is work.files.draft and st.button("These are right: use them", type="primary")
    if suspects := [house.name for house in houses if house.meant is not None and house.name not in options.rename]:
        note("warn", "These look like slips or like no choice, so they are merged or struck out below:", suspects)
    names = [house.name for house in houses]
    is_short = len(names) <= controls.MOST_OPTIONS

    def change(changes: controls.Changes) -> None:
        work.reread(found_houses.with_changes(houses, options, changes))

    controls.editor(
        controls.rows_named(found_houses.table(houses, options), "name", "found"),
        "found",
        ["seats", "same", "struck"],
        {
            "name": "Name",
            "listed": "Listed by",
            "seats": controls.seats_column("Seats"),
            "same": st.column_config.SelectboxColumn("Same as", options=names) if is_short else "Same as",
            "struck": st.column_config.CheckboxColumn("Strike out"),
        },
        change,
        scope=str(hash(tuple(names))),
    )
    aside("Double-click a cell to give one its own seats, or to merge two spellings. Strike out what is no choice.")
    if is_confirmed and not (attempt(work.confirm_houses) and work.files.draft is None):
        st.rerun()
    return is_confirmed
