from functools import partial

import streamlit as st

from pacha.amending.differences import in_brief
from pacha.amending.moves import Moves, in_a_sentence
from pacha.analysis.figures import Figures
from pacha.model.terms import POLICIES
from pacha.publishing import workbook
from pacha.text import capital, count
from pages.shared import session
from pages.shared.widgets import controls
from pages.shared.widgets.downloads import XLSX, csv_button
from pages.shared.widgets.late_changes import change_forms
from pages.shared.widgets.policies import policy_cards
from pages.shared.words import aside, headline, note, say

INVITATION = "Take late changes without reshuffling everybody."

work = session.workspace()
if not (study := work.study):
    headline(INVITATION)
    say("People withdraw, others turn up late, and something is cancelled. Start from what you told everybody.")
    controls.upload_once("The workbook that you published", "late-upload", work.restore)
    st.page_link("pages/start.py", label="To publish one, first upload your sheets", icon=":material/arrow_forward:")
    st.stop()

answer = st.container()
if not (work.late and work.late.is_settled):
    work.follow(controls.choose_result(work, study, "The allocation that you published"))
late = work.late
assert late
published, step = late.published, late.now
amended = f", after {count(len(published.history) - 1, 'amendment')}" if published.amendment else ""
say(f"Starting from “{published.plan.name}”{amended}. {Figures.of(published.matching)}")
if work.verification and work.verification.findings:
    note("bad", f"{work.verification.summary} This starts from a fresh replay, which may not be what people were told.")
if work.has_left_the_published:
    note("warn", "The other pages now have other data, or another allocation. This page still starts from this one.")
    with st.container(horizontal=True):
        st.button("Start from the one in use now", on_click=work.forget_late_changes)
        save = partial(workbook.write, published, (), late.reading)
        st.download_button("Download this one's workbook", save, "allocation.xlsx", XLSX, on_click="ignore")
with st.expander("Start from another workbook", type="compact"):
    controls.upload_once("The workbook that you published", "late-upload", work.restore)
    aside("It replaces the data that is open now.")
    if published.amendment and not late.entered:
        st.button("Take back the last amendment", on_click=work.take_back_amendment)

change_forms(late)
if not step.differences:
    with answer:
        headline(INVITATION)
    if late.entered:
        note("info", "That changes nothing: everything is as it was published.", step.cautions)
        st.button("Undo the last step", icon=":material/undo:", on_click=late.undo)
    st.stop()

note("info", f"{capital(in_brief(step.differences, step.instance))}.", step.differences)
if step.cautions:
    note("warn", "Please check:", step.cautions)
with st.container(horizontal=True):
    st.button("Undo the last step", icon=":material/undo:", on_click=late.undo)
    csv_button("Download the list of changes", "changes.csv", step.table)

st.subheader("Choose how to take them in")
with session.working("Trying the three policies"):
    outcomes = {policy: step.outcome(policy) for policy in POLICIES}
with answer:
    headline(in_a_sentence([each for each in outcomes.values() if isinstance(each, Moves)]))
policy_cards(work, outcomes)
