import streamlit as st

from pages.shared import session
from pages.shared.samples import SAMPLES, sample, template
from pages.shared.widgets import controls
from pages.shared.widgets.downloads import XLSX
from pages.shared.words import headline, note

work = session.workspace()


def move_on() -> None:
    upload = work.files.upload
    if work.files.draft or (upload and upload.reading.notes.notices):
        st.switch_page("pages/data.py")
    st.switch_page("pages/publish.py" if work.verification else "pages/compare.py")


headline("Place as many people as possible, from their ranked choices.")
st.write(
    "Going down a list, or drawing lots, can leave people out for no reason. Pacha shows that beside the best "
    "possible allocation, and gives you what you need to defend the one you choose."
)

choices, capacities = st.columns(2)
files = [
    choices.file_uploader(
        "**Choices**: who wants what", key="agents", help="Excel, ODS, CSV or a survey's export, just as it is."
    ),
    capacities.file_uploader(
        "**Capacities**: how many fit in each", key="houses", help="A name and a number on each row."
    ),
]
with st.container(horizontal=True, vertical_alignment="center"):
    st.caption(
        "One workbook with both sheets will do, and so will a workbook that you published earlier. "
        "Your files stay on the computer that runs Pacha."
    )
    st.download_button(
        "Download a template", template, "template.xlsx", XLSX, on_click="ignore", icon=":material/download:"
    )

if given := [file for file in files if file]:
    batch = [file.file_id for file in given]
    if st.session_state.get("batch") != batch:
        with session.working("Reading"):
            accepted = work.open_boxes(*map(controls.uploaded, files))
        st.session_state.batch = batch
        if accepted or (len(given) == 2 and work.files.draft and work.files.draft.has_sheets):
            move_on()
    if draft := work.files.draft:
        problems = draft.reading.notes.problems
        if len(given) == 1 and draft.has_sheets:
            note("info", "One more step.", [problem.located for problem in problems])
        else:
            note(
                "bad",
                "This cannot be used yet." + " Your earlier data is still in place." * bool(work.study),
                [p.located for p in problems],
            )
        if any(problem.ask for problem in problems):
            st.page_link("pages/data.py", label="Settle this on the Data page", icon=":material/arrow_forward:")

st.subheader("Or try a sample")
for column, (name, (title, description)) in zip(st.columns(len(SAMPLES), border=True), SAMPLES.items()):
    if column.button(title, key=f"sample-{name}", width="stretch"):
        with session.working("Reading"):
            work.open(sample(name))
        st.switch_page("pages/compare.py")
    column.caption(description)
st.caption(
    "The samples are synthetic."
    + " Opening one, or uploading here, replaces the data that is open now." * bool(work.study)
)
