import streamlit as st

from pacha.analysis.comparison import outcome
from pacha.analysis.reasons import letter, reasons
from pacha.text import count, key
from pages.shared import session
from pages.shared.widgets import controls
from pages.shared.words import aside, headline

work, study = session.with_data("Tell anybody why they did not get a better choice.")
instance = study.instance
answer = st.container()
with st.container(horizontal=True, vertical_alignment="bottom"):
    result = controls.choose_result(work, study)
    worst_off = study.keep("worst off", None, lambda: int(result.matching.standing.argmax()))
    name = controls.pick(instance.nouns.agent, instance.agents, f"asker-{work.generation}", worst_off)
if name is None:
    aside("Nobody matches that search.")
    st.stop()

agent = instance.agent_index[key(name)]
with session.working("Finding the reasons"):
    found = study.keep("reasons", (result, agent), lambda: reasons(result, agent))
with answer:
    missed = f"missed {count(len(found), 'better choice')}" if found else "listed nothing better"
    has = f"has {outcome(result.matching, agent)}" if result.matching.seated[agent] >= 0 else "is unplaced"
    headline(f"{name} {has}, and {missed}.")
st.subheader("What you can send them")
st.code(letter(result, agent, found), language=None, wrap_lines=True)
aside(f"It names nobody else. The method was “{result.plan.about.name}”: {result.plan.about.promise(instance)}")
