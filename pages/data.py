import streamlit as st

from pacha.analysis.figures import demand, most_pressed, usable_seats
from pacha.model.edits import Edits
from pacha.reading.describe import examples, how_read
from pacha.text import count
from pacha.work.intake import Upload
from pages.shared import session
from pages.shared.figures import charts
from pages.shared.widgets import controls
from pages.shared.widgets.overrides import overrides, replacements
from pages.shared.widgets.questions import questions
from pages.shared.words import headline, note, say

MOST_BARS = 15


def reading_controls(upload: Upload) -> None:
    if upload.sources:
        with (panel := st.expander("Change how the files are read", key="overrides", on_change="rerun")):
            if panel.open:
                overrides(work, upload)
        with st.expander("Replace a file"):
            replacements(work)


work = session.workspace()
if draft := work.files.draft:
    questions(work, draft)
    reading_controls(draft)
    st.stop()

work, study = session.with_data("See how your sheets were read.")
assert work.files.upload
instance, notes = study.instance, work.files.upload.reading.notes
nouns, seats = instance.nouns, usable_seats(instance)

agents, houses = count(len(instance.agents), nouns.agent), count(len(instance.houses), nouns.house)
headline(f"{agents}, and {count(seats, 'seat')} in {houses}.")
if instance.has_limits:
    say(f"The limits on {nouns.groups} allow {seats:,} of the {int(instance.capacity.sum()):,} seats to be used.")
if seats < len(instance.agents):
    say(f"At least {len(instance.agents) - seats:,} must go without, whatever the method.")
note("good", how_read(instance, work.files.upload.reading.account), examples(instance))
if notes.notices:
    note("warn", "Please check:", notes.notices)
reading_controls(work.files.upload)
if st.button("Compare allocations", type="primary", icon=":material/arrow_forward:"):
    st.switch_page("pages/compare.py")

picture, numbers = st.columns(2, gap="large")
with picture:
    st.subheader("Demand against seats" + f": the {MOST_BARS} most pressed" * (len(instance.houses) > MOST_BARS))
    controls.chart(charts.demand(most_pressed(instance, MOST_BARS)), "First choices, lower choices and seats")
with numbers:
    st.subheader("Capacities")
    controls.editor(
        controls.rows_named(demand(instance).drop(columns="group"), "house", "capacities"),
        "capacities",
        ["capacity"],
        {
            "house": nouns.house.capitalize(),
            "capacity": controls.seats_column("Seats"),
            "first": "First choices",
            "listed": "Listed by",
        },
        lambda changes: work.edit(Edits(capacity=controls.by_name(changes, instance.houses, "capacity"))),
    )
    st.caption("Double-click a number of seats to change it. Every result follows at once.")
    if len(work.data.edits):
        st.button(f"Undo my {count(len(work.data.edits), 'change')}", on_click=work.undo_edits)
