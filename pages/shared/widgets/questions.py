"""Settling an upload's problems by clicking."""

from dataclasses import replace

import streamlit as st

from pacha.errors import Ask, Problem
from pacha.reading.options import LAYOUTS
from pacha.text import count
from pacha.work.intake import Upload
from pacha.work.workspace import Workspace
from pages.shared.session import attempt
from pages.shared.words import aside, headline, say

_MOST_SHOWN = 25
ANSWERS = {
    "best": {"low": "Ranks: the lowest number is best", "high": "Scores: the highest number is best"},
    "zero": {"best": "0 is the best rank", "refused": "0 means not wanted"},
    "keep": {"first": "Keep the first answer", "last": "Keep the last answer", "both": "These are different people"},
    "duplicates": {"first": "Keep the first", "last": "Keep the last"},
    "decimal": {"point": "Decimal point: 1,234.5", "comma": "Decimal comma: 1.234,5"},
    "dates": {"day-first": "Day first: 31/12", "month-first": "Month first: 12/31"},
    "layout": {name: text.format(house="option").capitalize() for name, text in LAYOUTS.items()},
    "rename": {"": "(drop this choice)"},
}


def answer_label(option: str, answer: str) -> str:
    return f"Leave out {answer}" if option == "leave_out" else ANSWERS.get(option, {}).get(answer, answer)


def questions(work: Workspace, draft: Upload) -> None:
    problems = draft.reading.notes.problems
    headline(f"{count(len(problems), 'thing')} to settle before these files can be used.")
    if work.study:
        aside("Until then, the other pages show your earlier data.")
    with st.container(horizontal=True):
        _bulk_answers(work, draft)
        if st.button("Discard these files" if draft.is_new else "Go back to how it was"):
            work.files.discard_draft()
            st.rerun()
    for number, problem in enumerate(problems[:_MOST_SHOWN]):
        with st.container(border=True, gap="xsmall", key=f"problem-{number}"):
            aside(problem.place)
            say(problem.text)
            if problem.ask:
                _answer(work, draft, problem, problem.ask)
    if len(problems) > _MOST_SHOWN:
        aside(f"{len(problems) - _MOST_SHOWN:,} more will appear as you settle these.")


def _bulk_answers(work: Workspace, draft: Upload) -> None:
    asks = [problem.ask for problem in draft.reading.notes.problems if problem.ask]
    misspelt = [ask for ask in asks if ask.option == "rename" and "" in ask.answers]
    suggested = {ask.subject: ask.suggested for ask in misspelt if ask.suggested}
    offers = {
        f"Accept all {len(suggested)} suggested spellings": (
            len(suggested),
            {"rename": {**draft.options.rename, **suggested}},
        ),
        "Drop every unknown choice": (len(misspelt), {"drop_unknown": True}),
        "Keep everybody's last answer": (sum(ask.option == "keep" for ask in asks), {"duplicates": "last"}),
    }
    for label, (settled, change) in offers.items():
        if settled > 1:
            st.button(label, on_click=work.reread, args=(replace(draft.options, **change),))  # type: ignore[arg-type]


def _answer(work: Workspace, draft: Upload, problem: Problem, ask: Ask) -> None:
    key = f"answer-{hash(problem)}"

    def settle(ask: Ask, value: str | None) -> None:
        if value is not None:
            attempt(lambda: work.reread(draft.options.answer(ask, value)))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        if ask.answers:
            index = ask.answers.index(ask.suggested) if ask.suggested else 0 if len(ask.answers) == 1 else None
            st.selectbox(
                "Answer",
                ask.answers,
                index,
                lambda a: answer_label(ask.option, a),
                key,
                width=360,
                label_visibility="collapsed",
            )
        else:
            st.text_input("Answer", key=key, placeholder="Type a number", width=200, label_visibility="collapsed")
        st.button("Apply", key=f"{key}-apply", type="primary", on_click=lambda: settle(ask, st.session_state[key]))
        if ask.option == "keep":
            st.button("Leave this person out", key=f"{key}-out", on_click=settle, args=(Ask("leave_out"), ask.subject))
