"""Pictures of envy: the audit's graph with its choice of focus, and the wishes of one allocation or two."""

from collections.abc import Mapping

import streamlit as st

from pacha.analysis.envy import Envy, EnvyView
from pacha.analysis.wishes import HeatMaps, Wishes, graph_rows, most_envied
from pacha.checking.verdict import Verdict
from pacha.model.matching import Matching
from pacha.text import key, listing
from pacha.work.study import Study
from pages.shared.figures.envy_chart import envy_figure
from pages.shared.figures.wishes_chart import graphs, heat_maps
from pages.shared.widgets import controls
from pages.shared.words import aside


def envy_panel(study: Study, matching: Matching, verdict: Verdict) -> None:
    instance, nouns = study.instance, study.instance.nouns
    envy = study.keep("envy", matching, lambda: Envy(matching))
    whole = study.keep("envy view", matching, envy.whole)
    rings = [witness for witness in verdict.witnesses if witness.condition == "coalition-free"]
    kinds = {"all": "Everybody with a place"} if whole else {}
    kinds |= {"wishes": "Every wish", "agent": f"One {nouns.agent}", "house": f"One {nouns.house}"}
    kinds |= {"ring": "One ring"} if rings else {}
    view: EnvyView | None = None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        focus = st.segmented_control(
            "Show", list(kinds), default=next(iter(kinds)), required=True, format_func=kinds.__getitem__
        )
        if focus == "agent" and (name := controls.pick(nouns.agent, instance.agents, "envy-agent", envy.most_envious)):
            view = envy.around_agent(instance.agent_index[key(name)])
        elif focus == "house" and (name := controls.pick(nouns.house, instance.houses, "envy-house", envy.most_envied)):
            view = envy.around_house(instance.house_index[key(name)])
        elif focus == "ring":
            names = [listing([move.agent for move in ring.moves], 4) for ring in rings]
            view = envy.ring(rings[st.selectbox("Ring", range(len(rings)), format_func=names.__getitem__, width=420)])
        elif focus != "wishes":
            view = whole
    if view is None:
        wishes = Wishes.of(matching)
        aside(wishes.sentence())
        wishes_picture({"Would rather have it": wishes}, "audit-envy")
        return
    is_layered = bool(view.arcs) and not view.is_ring and not envy.on_ring.any()
    aside(view.caption + " Every arrow points up, so envy forms no ring." * is_layered)
    if view.arcs:
        controls.chart(envy_figure(view), "The envy graph")


def wishes_picture(panels: Mapping[str, Wishes], key: str) -> None:
    """Graphs where they can be read, and heat maps otherwise. The panels' names head the table's columns."""
    wishes = list(panels.values())
    if not any(len(each.agent) for each in wishes):
        return
    instance = wishes[0].matching.instance
    nouns, rows = instance.nouns, graph_rows(wishes)
    if rows and not st.toggle("As a heat map", key=key, persist_state="session"):
        aside(
            f"An arrow leads to the {nouns.house} that somebody would rather have; they envy whoever holds it. "
            "“2/3” means 2 of 3 seats taken, and a solid square is full. "
            f"Those who have no arrow{' on either side' * (len(wishes) > 1)} are left out."
            + " Somebody who is needed to keep a minimum may have to pass up a free seat."
            * instance.has_floors
        )
        controls.chart(graphs(panels, *rows), "Who would rather have what")
    else:
        aside(
            "There are too many arrows to read, so this is a heat map. "
            * (rows is None)
            + f"A wish is one {nouns.agent} preferring one {nouns.house} to what they have. Darker is more; "
            "point at a cell for its number."
        )
        controls.chart(heat_maps(HeatMaps.of(wishes)), "How many would rather have what, by what they hold")
    aside(f"How many would rather have each {nouns.house} than what they got:")
    columns = {"house": nouns.house.capitalize(), "capacity": "Seats"}
    controls.table(most_envied(wishes, list(panels)), f"{key}-table", columns)
