import numpy as np
import streamlit as st

from pacha import limits
from pacha.analysis.odds import Odds, default_draws, simulate
from pacha.notes import Notes
from pacha.planning.orders import Order
from pacha.planning.plans import Plan
from pages.shared import session
from pages.shared.figures import charts
from pages.shared.widgets import controls
from pages.shared.widgets.downloads import csv_button
from pages.shared.words import aside, headline

work, study = session.with_data("See what luck does over many lotteries.")
instance, nouns = study.instance, study.instance.nouns
results = session.results(work, study)
answer = st.container()

tiered = {r.plan.order.name: r.plan.order for r in results.values() if r.plan.order.kind == "column"}
orders = {f"Within tiers: {name}": order for name, order in tiered.items()} | {"Everybody together": Order("lottery")}
with st.container(horizontal=True, vertical_alignment="bottom"):
    draws = st.number_input(
        "Draws",
        1,
        limits.DRAWS,
        default_draws(instance),
        1000,
        key=f"draws-{work.generation}",
        persist_state="session",
        width=170,
    )
    st.text_input(
        "Lottery seed",
        width=170,
        max_chars=200,
        **controls.bound("seed", work.comparison.seed, work.comparison.set_seed),
    )
    tiers_help = "To shuffle within priority tiers, add an ordering by a column on the Compare page."
    order = orders[
        st.selectbox(
            "Shuffle", list(orders), key=f"tiers-{len(orders)}", persist_state="session", width=340, help=tiers_help
        )
    ]


def draw() -> Odds:
    bar, shown = st.progress(0.0, "Drawing…"), 0

    def advance(share: float) -> None:
        nonlocal shown
        if int(100 * share) > shown:
            shown = int(100 * share)
            bar.progress(share, f"Drawing… {round(share * draws):,} of {draws:,}")

    odds = simulate(instance, draws, work.comparison.seed, order.tiers(instance, Notes()), advance, study.search)
    bar.empty()
    return odds


with st.container():
    odds = study.keep("odds", (draws, work.comparison.seed, order), draw)
with answer:
    headline(odds.summary(study.maximum))
marks = {name.removeprefix("Greedy · "): r.matching.size for name, r in results.items() if r.plan.method == "greedy"}
controls.chart(charts.luck(odds.sizes, study.maximum, marks, nouns.agents), "How many each draw placed")

with st.container(horizontal=True, vertical_alignment="center"):
    for word, number in (("best", int(odds.sizes.argmax())), ("worst", int(odds.sizes.argmin()))):
        if st.button(f"Send the {word} draw to Compare ({odds.sizes[number]:,} placed)"):
            origin = f"{word} of {draws:,} draws (picked, not drawn)"
            work.comparison.add(Plan("greedy", Order.listed(instance, odds.shuffles.queue(number), origin)))
            st.switch_page("pages/compare.py")
    aside("A draw that you pick is no longer a fair lottery, and is labelled so.")

st.subheader(f"Each {nouns.agent}'s chances, worst first")
with st.container(horizontal=True, vertical_alignment="bottom"):
    found = np.flatnonzero(controls.searched(study, "odds-search"))
    csv_button("Download the chances", "chances.csv", odds.to_frame)
chances = study.keep("chances", odds, odds.to_frame).iloc[found[np.lexsort((odds.first[found], odds.placed[found]))]]
margin = st.column_config.NumberColumn(
    "Give or take", format="percent", help="The margin of error, with 95% confidence."
)
controls.table(
    chances[["agent", "placed", "placed_margin", "first_choice", "first_choice_margin"]].round(3),
    "chances",
    {
        "agent": instance.id_header,
        "placed": st.column_config.ProgressColumn("Chance of a place", format="percent", min_value=0, max_value=1),
        "placed_margin": margin,
        "first_choice": st.column_config.ProgressColumn(
            "Chance of a first choice", format="percent", min_value=0, max_value=1
        ),
        "first_choice_margin": margin,
    },
)
