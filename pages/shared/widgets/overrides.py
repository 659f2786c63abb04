"""Changing how the files are read."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from pacha import limits
from pacha.reading.files.decoding import CODE_PAGES
from pacha.reading.files.delimited import SEPARATORS
from pacha.reading.options import LAYOUTS, NO_COLUMN, Options
from pacha.rules.table import PERSON_RULES
from pacha.work.intake import Upload
from pacha.work.workspace import Workspace
from pages.shared.widgets.controls import bound, shortlist, upload_once
from pages.shared.widgets.questions import answer_label

_FOLLOWERS = {
    "sheet": ("header_row", "layout", "id_column", "choice_columns", "question", "rank_column"),
    "header_row": ("id_column", "choice_columns", "rank_column"),
    "houses_sheet": ("houses_header_row", "house_column", "capacity_column", "group_column"),
    "houses_header_row": ("house_column", "capacity_column", "group_column"),
}
"""Options that name parts of what another option chose, and so lapse when that one changes."""


def overrides(work: Workspace, upload: Upload) -> None:
    account, options = upload.reading.account, upload.options
    found = account.as_options()

    def reread(options: Options) -> None:
        work.reread(options)

    def binding(option: str, shown: Any) -> dict[str, Any]:
        def change(value: Any) -> None:
            changes = {name: getattr(Options(), name) for name in (option, *_FOLLOWERS.get(option, ()))}
            if value not in (None, []):
                changes[option] = tuple(value) if isinstance(value, list) else value
            reread(replace(options, **changes))

        return bound(f"option-{option}", shown, change)

    def set_rule_column(rule: str, column: str | None) -> None:
        reread(replace(options, rule_columns={**options.rule_columns, rule: column or NO_COLUMN}))

    def in_force(option: str) -> Any:
        given = getattr(options, option)
        return getattr(found, option) if given in ("", (), None) else given

    def choose(label: str, option: str, offered: list[str]) -> None:
        if offered:
            shown = in_force(option) if in_force(option) in offered else None
            st.selectbox(
                label,
                offered,
                None,
                lambda a: "(none)" if a == NO_COLUMN else answer_label(option, a),
                placeholder="Automatic",
                **binding(option, shown),
            )

    def number(label: str, option: str, hint: str) -> None:
        st.number_input(label, 0, limits.CAPACITY, None, placeholder=hint, **binding(option, in_force(option)))

    columns, house_columns = account.labels, account.seat_labels
    choices, rules, capacities = st.columns(3)
    with choices:
        st.markdown("**Choices**")
        choose("Sheet", "sheet", account.sheets_beside(account.choices))
        number("Header row (0 for none)", "header_row", "Automatic")
        choose("Layout", "layout", list(LAYOUTS))
        choose("Id column", "id_column", columns)
        chosen = [label for label in in_force("choice_columns") or () if label in columns]
        st.multiselect(
            "Choice columns, best first", columns, placeholder="Automatic", **binding("choice_columns", chosen)
        )
        choose("Rank column", "rank_column", columns if in_force("layout") == "long" else [])
        choose("Direction", "best", ["low", "high"] if in_force("layout") not in ("columns", "list") else [])
    with rules:
        st.markdown("**People**")
        for rule in PERSON_RULES:
            shown = {**found.rule_columns, **options.rule_columns}.get(rule)
            column = bound(f"option-{rule}", shown if shown in columns else None, partial(set_rule_column, rule))
            st.selectbox(f"Column for {rule}", columns, None, placeholder="None", **column)
        people = shortlist(
            upload.reading.instance.agents if upload.reading.instance else (),
            "Search for somebody to leave out",
            "leave-out",
        )
        st.multiselect(
            "Leave out",
            list(dict.fromkeys([*options.leave_out, *people])),
            placeholder="Nobody",
            select_all=False,
            **binding("leave_out", list(options.leave_out)),
        )
        st.markdown("**Text files**")
        choose("Encoding", "encoding", list(CODE_PAGES))
        choose("Separator", "separator", list(SEPARATORS))
    with capacities:
        st.markdown("**Capacities**")
        choose("Sheet of capacities", "houses_sheet", account.sheets_beside(account.capacities or account.choices))
        number("Header row of capacities", "houses_header_row", "Automatic")
        choose("Name column", "house_column", house_columns)
        choose("Capacity column", "capacity_column", house_columns)
        choose("Group column", "group_column", house_columns and [NO_COLUMN, *house_columns])
        number("One capacity for all", "capacity", "None")
    st.button("Forget my answers and read afresh", on_click=partial(reread, Options()), disabled=options == Options())


def replacements(work: Workspace) -> None:
    st.caption("Your answers, changes and comparisons are kept, except where the new file says otherwise.")
    for column, (role, label) in zip(st.columns(2), (("agents", "New choices"), ("houses", "New capacities"))):
        with column:
            upload_once(label, f"replace-{role}", lambda source, role=role: work.reread(**{role: source}))  # type: ignore[misc]
