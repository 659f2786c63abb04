"""Plotly figures, one to a function. Plotly renders HTML in labels, so every name goes through `safe`."""

import textwrap
from collections.abc import Mapping
from html import escape
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from pacha.analysis.comparison import outcome_counts
from pacha.arrays import Longs
from pacha.planning.plans import Result
from pacha.text import shorten

TEAL, SLATE, RED, AMBER, INK, FAINT = "#0f6b66", "#7d8fa6", "#b93a2b", "#d9a441", "#1d2733", "#e3e8ec"
_RANK_COLOURS = ("#0b4f4b", "#17827b", "#55b0a7", "#97d1c9", "#c7e6e1", "#dfe3d0")
_OTHER_OUTCOMES = {
    "Pinned or kept, not listed": ("#b9c4d2", "."),
    "Leftover seat": ("#f0d9a6", "|"),
    "Unplaced": ("#eab0a8", "/"),
}


def safe(text: str, width: int = 0) -> str:
    lines = textwrap.wrap(text, width, max_lines=3, placeholder="…") if width else [text]
    return "<br>".join(escape(line, quote=False).replace("%{", "%&#123;") for line in lines)


def styled(figure: go.Figure, height: int, **layout: Any) -> go.Figure:
    figure.update_layout(
        template="none",
        height=height,
        margin={"l": 10, "r": 15, "t": 30, "b": 10},
        font={"family": '"Source Sans", "Source Sans Pro", system-ui, sans-serif', "size": 14, "color": INK},
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal", "font": {"size": 13}},
        paper_bgcolor="white",
        plot_bgcolor="white",
        dragmode=False,
    )
    figure.update_xaxes(automargin=True, gridcolor=FAINT, zeroline=False)
    figure.update_yaxes(automargin=True, gridcolor=FAINT, zeroline=False, ticklabelstandoff=6)
    return figure.update_layout(**layout)


def rows_axis(names: list[str], width: int) -> dict[str, Any]:
    """An axis with a row per name, first at the top. Rows are numbers, so that no name is parsed or merged."""
    labels = [safe(name, width) for name in names]
    return {"tickvals": list(range(len(names))), "ticktext": labels, "autorange": "reversed", "showgrid": False}


def _whole_numbers(most: float) -> dict[str, Any]:
    return {"tickformat": ",d"} | ({"dtick": 1} if most < 8 else {})


def sizes(results: Mapping[str, Result], maximum: int) -> go.Figure:
    placed = [result.matching.size for result in results.values()]
    short = [maximum - size for size in placed]
    figure = go.Figure()
    figure.add_bar(
        x=placed,
        orientation="h",
        marker_color=[SLATE if gap else TEAL for gap in short],
        text=[f"{size:,} ({gap:,} short)" if gap else f"{size:,}" for size, gap in zip(placed, short)],
        textposition="inside",
        textfont={"color": "white", "size": 15, "weight": 600},
        hovertemplate="%{x:,} placed<extra></extra>",
    )
    figure.add_bar(
        x=short,
        orientation="h",
        marker={"color": "#fcecea", "pattern": {"shape": "/", "fgcolor": RED, "solidity": 0.2}},
        hovertemplate="%{x:,} short of the maximum<extra></extra>",
    )
    figure.add_vline(maximum, line={"color": INK, "dash": "dash", "width": 1.5})
    figure.add_annotation(
        x=maximum, y=1, yref="paper", text=f"Maximum: {maximum:,}", showarrow=False, xanchor="right", yanchor="bottom"
    )
    xaxis = _whole_numbers(maximum) | {"range": [0, max(1, maximum) * 1.01]}
    return styled(
        figure,
        110 + 52 * len(placed),
        barmode="stack",
        showlegend=False,
        xaxis=xaxis,
        yaxis=rows_axis(list(results), 24),
        margin_t=55,
    )


def profiles(results: Mapping[str, Result]) -> go.Figure:
    matchings = [result.matching for result in results.values()]
    agents = max(len(matching.house) for matching in matchings)
    figure = go.Figure()
    for i, (name, counts) in enumerate(outcome_counts(matchings).items()):
        colour, pattern = _OTHER_OUTCOMES.get(name) or (_RANK_COLOURS[i], "")
        figure.add_bar(
            x=counts,
            orientation="h",
            name=name.removesuffix(" choice"),
            marker={"color": colour, "line": {"color": "white", "width": 1}},
            marker_pattern={"shape": pattern, "fillmode": "overlay", "fgcolor": "white", "solidity": 0.2},
            text=[f"{n:,}" if n else "" for n in counts],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont_color="white" if i < 2 and not pattern else INK,
            hovertemplate=f"{name}: %{{x:,}}<extra></extra>",
        )
    return styled(
        figure,
        110 + 52 * len(matchings),
        barmode="stack",
        showlegend=True,
        uniformtext={"minsize": 11, "mode": "hide"},
        xaxis=_whole_numbers(agents),
        yaxis=rows_axis(list(results), 24),
        margin_t=55,
        legend={"itemwidth": 30, "tracegroupgap": 0},
    )


def demand(table: pd.DataFrame) -> go.Figure:
    names = [shorten(name, 30) for name in table["house"]]
    figure = go.Figure()
    figure.add_bar(x=table["first"], orientation="h", name="First choices", marker_color=TEAL)
    figure.add_bar(x=table["listed"] - table["first"], orientation="h", name="Lower choices", marker_color="#b5dcd6")
    most = max(1, int(table["listed"].max()))
    figure.add_scatter(
        x=np.minimum(table["capacity"], 1.2 * most),
        y=list(range(len(names))),
        customdata=table["capacity"],
        mode="markers",
        name="Seats",
        marker={"symbol": "diamond", "size": 11, "color": AMBER, "line": {"color": INK, "width": 1}},
        hovertemplate="%{customdata:,}",
    )
    layout = {"barmode": "stack", "hovermode": "y unified", "xaxis": _whole_numbers(most), "yaxis": rows_axis(names, 0)}
    return styled(figure, max(200, 80 + 24 * len(names)), **layout)


def seat_gains(table: pd.DataFrame) -> go.Figure:
    bar = go.Bar(
        x=table["gain"],
        orientation="h",
        marker_color=TEAL,
        texttemplate="%{x:,}",
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    xaxis = _whole_numbers(table["gain"].max()) | {"title": "Ranks gained in all, from one more seat"}
    names = [shorten(name, 30) for name in table["house"]]
    return styled(go.Figure(bar), 90 + 28 * len(names), xaxis=xaxis, yaxis=rows_axis(names, 0), margin_t=5)


def luck(draws: Longs, maximum: int, marks: Mapping[str, int], agents: str) -> go.Figure:
    """A histogram of the draws' sizes, with a line for the maximum and for each of the officer's orderings."""
    labels: dict[int, list[str]] = {maximum: ["Maximum"]}
    for name, size in marks.items():
        labels.setdefault(size, []).append(name)
    low, high = min(int(draws.min()), *labels), maximum
    width = max(1, int(np.ptp(draws)) // 40, (high - low) // 150)
    bins, counts = np.unique((draws - low) // width, return_counts=True)
    figure = go.Figure()
    figure.add_bar(
        x=low + bins * width + (width - 1) / 2,
        y=counts,
        width=0.9 * width,
        marker_color=SLATE,
        hovertext=[f"{low + b * width:,}" + (f" to {low + (b + 1) * width - 1:,}" * (width > 1)) for b in bins],
        hovertemplate="%{y:,} draws placed %{hovertext}<extra></extra>",
    )
    # Each label points away from the nearer edge, and passes over the lines of the labels under it.
    leftwards = sorted((size for size in labels if size - low > (high - low) / 3 or size == high), reverse=True)
    for row, size in enumerate([*leftwards, *sorted(set(labels) - set(leftwards))]):
        colour, top, names = TEAL if size == maximum else INK, 1 - 0.075 * row, labels[size]
        line = {"color": colour, "dash": "solid" if size == maximum else "dot", "width": 2}
        figure.add_shape(type="line", x0=size, x1=size, y0=0, y1=top, yref="paper", line=line)
        figure.add_annotation(
            x=size,
            y=top,
            yref="paper",
            text=safe(f"{shorten('; '.join(names), 70)}: {size:,}"),
            showarrow=False,
            xanchor="right" if size in leftwards else "left",
            borderpad=3,
            yanchor="top",
            font_color=colour,
            bgcolor="rgba(255,255,255,0.85)",
        )
    margin = max(1, 0.03 * (high - low))
    xaxis = _whole_numbers(high - low) | {
        "title": f"{agents.capitalize()} placed",
        "range": [low - margin, high + margin],
        "showgrid": False,
    }
    yaxis = {"title": "Draws", "range": [0, counts.max() / max(0.4, 0.98 - 0.075 * len(labels))], "tickformat": ",d"}
    return styled(figure, 380, xaxis=xaxis, yaxis=yaxis)
