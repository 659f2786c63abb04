"""The envy graph with its choice of focus."""

import streamlit as st

from pacha.analysis.envy import Envy
from pacha.checking.verdict import Verdict
from pacha.model.matching import Matching
from pacha.text import key, listing
from pacha.work.study import Study
from pages.shared.figures.envy_chart import envy_figure
from pages.shared.widgets import controls
from pages.shared.words import aside


def envy_panel(study: Study, matching: Matching, verdict: Verdict) -> None:
    instance, nouns = study.instance, study.instance.nouns
    envy = study.keep("envy", matching, lambda: Envy(matching))
    rings = [witness for witness in verdict.witnesses if witness.condition == "coalition-free"]
    kinds = {"all": "Everything", "agent": f"One {nouns.agent}", "house": f"One {nouns.house}"}
    kinds |= {"ring": "One ring"} if rings else {}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        focus = st.segmented_control("Show", list(kinds), default="all", required=True, format_func=kinds.__getitem__)
        if focus == "agent" and (name := controls.pick(nouns.agent, instance.agents, "envy-agent", envy.most_envious)):
            view = envy.around_agent(instance.agent_index[key(name)])
        elif focus == "house" and (name := controls.pick(nouns.house, instance.houses, "envy-house", envy.most_envied)):
            view = envy.around_house(instance.house_index[key(name)])
        elif focus == "ring":
            names = [listing([move.agent for move in ring.moves], 4) for ring in rings]
            view = envy.ring(rings[st.selectbox("Ring", range(len(rings)), format_func=names.__getitem__, width=420)])
        else:
            shortest = min(rings, key=lambda ring: len(ring.moves), default=None)
            view = study.keep("envy view", matching, lambda: envy.whole(shortest))
    if view.arcs and not view.is_ring and not envy.on_ring.any():
        aside(f"{view.caption} Every arrow points up, so envy forms no ring.")
    else:
        aside(view.caption)
    if view.arcs:
        controls.chart(envy_figure(view), "The envy graph")
