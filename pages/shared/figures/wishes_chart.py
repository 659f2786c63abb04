"""Envy in one allocation or several, side by side: as graphs with the same rows, or as heat maps with one scale."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import plotly.graph_objects as go

from pacha.analysis.comparison import outcome
from pacha.analysis.wishes import HeatMaps, Wishes
from pacha.arrays import NONE, Array
from pacha.text import count, named, ordinal, shorten, titled
from pages.shared.figures.charts import INK, RED, SLATE, TEAL, safe, styled

_ROW, _PEOPLE, _HOUSES = 21, 0.28, 0.57
"""A row's height in pixels, and how far across a panel its two columns of nodes stand."""
_MUTED = "#66727e"
_LINES = {
    "Would rather have: their 1st choice": {"color": TEAL, "width": 2},
    "A lower choice": {"color": SLATE, "width": 1},
    "Wanted by somebody unplaced": {"color": RED, "width": 1.3, "dash": "5px,3px"},
}


def graphs(panels: Mapping[str, Wishes], agents: Array, houses: Array) -> go.Figure:
    """People on the left and what they would rather have on the right, so that no line crosses a label."""
    rows = max(len(agents), len(houses))
    height = rows * (_ROW if rows > 8 else 2 * _ROW)
    agent_y, house_y = (
        {item: (i + 0.5) * height / len(items) for i, item in enumerate(items.tolist())} for items in (agents, houses)
    )
    traces: list[dict[str, Any]] = []
    for x, wishes in enumerate(panels.values()):
        traces += _arrows(wishes, x, agent_y, house_y)
        traces += [_people(wishes, x + _PEOPLE, agent_y), _houses(wishes, x + _HOUSES, house_y)]
    keys = [{"x": [None], "y": [None], "mode": "lines", "name": name, "line": line} for name, line in _LINES.items()]
    dividers = [
        {"type": "line", "x0": x, "x1": x, "y0": 0, "y1": height, "line": {"color": "#cfd6dc", "width": 1}}
        for x in range(1, len(panels))
    ]
    return styled(
        go.Figure([*(trace | {"showlegend": False} for trace in traces), *keys]),
        height + 50,
        margin={"l": 0, "r": 0, "t": 40, "b": 10},
        xaxis={"visible": False, "range": [0, len(panels)]},
        yaxis={"visible": False, "range": [height, 0]},
        shapes=dividers,
        legend={"itemclick": False, "itemdoubleclick": False},
        hovermode="closest",
    )


def _arrows(wishes: Wishes, x: int, agent_y: dict[int, float], house_y: dict[int, float]) -> list[dict[str, Any]]:
    style = np.where(wishes.matching.house[wishes.agent] == NONE, 2, wishes.rank > 1)
    traces = []
    for number, line in enumerate(_LINES.values()):
        pairs = list(zip(wishes.agent[style == number].tolist(), wishes.house[style == number].tolist()))
        head = {"symbol": "arrow", "angleref": "previous", "size": [0, 9, 0] * len(pairs), "standoff": 6}
        traces.append(
            {
                "x": [x + _PEOPLE, x + _HOUSES, None] * len(pairs),
                "y": [y for a, h in pairs for y in (agent_y[a], house_y[h], None)],
                "mode": "lines+markers",
                "line": line,
                "marker": head | {"color": line["color"], "opacity": 1, "line": {"width": 0}},
                "hoverinfo": "skip",
            }
        )
    return traces


def _people(wishes: Wishes, x: float, agent_y: dict[int, float]) -> dict[str, Any]:
    matching, instance = wishes.matching, wishes.matching.instance
    labels, details, symbols, colours = [], [], [], []
    for a in agent_y:
        name, mine = titled(instance.nouns.agent, instance.agents[a]), wishes.agent == a
        is_out = matching.house[a] == NONE
        held = "leftover" if matching.filled[a] else "unplaced" if is_out else f"has {ordinal(int(matching.rank[a]))}"
        wanted = [f"{instance.houses[h]} ({ordinal(int(r))})" for h, r in zip(wishes.house[mine], wishes.rank[mine])]
        labels.append(f"{safe(shorten(name, 15))} · {held} ")
        rather = f" Would rather have {', '.join(wanted)}." * bool(wanted)
        details.append(safe(f"{name}: {outcome(matching, a)}.{rather}", 70))
        symbols.append("x" if is_out else "circle" if wanted else "circle-open")
        colours.append(RED if is_out else INK if wanted else _MUTED)
    return _nodes(x, agent_y, labels, details, symbols, colours) | {"textposition": "middle left"}


def _houses(wishes: Wishes, x: float, house_y: dict[int, float]) -> dict[str, Any]:
    matching, instance, load = wishes.matching, wishes.matching.instance, wishes.matching.loads[0]
    labels, details = [], []
    for h in house_y:
        name, holders = titled(instance.nouns.house, instance.houses[h]), np.flatnonzero(matching.house == h)
        seats, who = f"{load[h]:,}/{instance.capacity[h]:,}", named(instance.agents, holders[:50], 8)
        # The holders are named where they fit, since they are the ones who are envied.
        short = ", ".join(instance.agents[a] for a in holders[:4])
        fits = 0 < len(holders) < 4 and min(len(name), 22) + len(short) <= 29
        remark = wishes.obstacle(h) or short * fits
        labels.append(" " + safe(f"{shorten(name, 22)} · {seats}" + f": {remark}" * bool(remark)))
        details.append(safe(f"{name}: {seats} seats taken" + f", by {who}" * (0 < len(holders) <= 50), 70))
    symbols = ["square" if load[h] >= instance.capacity[h] else "square-open" for h in house_y]
    return _nodes(x, house_y, labels, details, symbols, [INK] * len(labels)) | {"textposition": "middle right"}


def _nodes(
    x: float, y: dict[int, float], labels: list[str], details: list[str], symbols: list[str], colours: list[str]
) -> dict[str, Any]:
    return {
        "x": [x] * len(y),
        "y": list(y.values()),
        "mode": "markers+text",
        "text": labels,
        "textfont": {"size": 13, "color": colours},
        "marker": {"symbol": symbols, "size": 9, "color": colours},
        "hovertext": details,
        "hoverinfo": "text",
    }


def heat_maps(maps: HeatMaps) -> go.Figure:
    """The shade follows the logarithm of a count, so that one large cell does not blank the rest."""
    rows, columns = maps.rows, maps.columns
    most = max(2, *(int(counts.max()) for counts in maps.counts))
    has_numbers = len(columns) * len(maps.counts) * max(2, len(str(most))) <= 96
    font = {"size": 12 if len(columns) * len(maps.counts) <= 48 else 11}
    traces, layout, width = [], {}, 1 / len(maps.counts)
    for panel, counts in enumerate(maps.counts):
        details = [
            [
                safe(f"{count(n, 'wish')} for {column}, from those who have {row}", 70) if n else ""
                for column, n in zip(columns, line)
            ]
            for row, line in zip(rows, counts.tolist())
        ]
        traces.append(
            go.Heatmap(
                z=np.where(counts, np.log10(np.maximum(counts, 1)), np.nan),
                text=np.where(counts, counts.astype(str), "") if has_numbers else None,
                texttemplate="%{text}" if has_numbers else None,
                hovertext=details,
                hoverinfo="text",
                hoverongaps=False,
                coloraxis="coloraxis",
                xaxis=f"x{panel + 1}",
                xgap=1,
                ygap=1,
            )
        )
        layout[f"xaxis{panel + 1}"] = _axis(columns, font) | {
            "domain": [panel * width + 0.012, (panel + 1) * width - 0.012],
            "range": [-0.5, len(columns) - 0.5],
            "side": "top",
            "tickangle": -90,
            "title": {"text": "… would rather have", "font": {"size": 13}, "standoff": 10},
        }
    ticks = [n for power in range(8) for n in (10**power, 3 * 10**power)[: 1 + (most < 1000)] if n < most / 1.5] + [
        most
    ]
    bar = {"tickvals": np.log10(ticks), "ticktext": [f"{n:,}" for n in ticks], "title": "Wishes"}
    shades = {"colorscale": ["#cfe9e5", "#3d9f96", "#062e2b"], "cmin": 0, "cmax": np.log10(most)}
    return styled(
        go.Figure(traces, layout),
        170 + max(160, len(rows) * (20 if has_numbers or len(rows) < 25 else 14)),
        yaxis=_axis(rows, font)
        | {
            "range": [len(rows) - 0.5, -0.5],
            "title": {"text": "Those who have …", "font": {"size": 13}, "standoff": 12},
        },
        coloraxis=shades
        | {"colorbar": bar | {"thickness": 10, "len": 190, "lenmode": "pixels", "y": 1, "yanchor": "top"}},
        plot_bgcolor="#f7f9fa",
    )


def _axis(names: list[str], font: dict[str, int]) -> dict[str, Any]:
    labels = [safe(shorten(name, 24)) for name in names]
    return {"tickvals": list(range(len(names))), "ticktext": labels, "tickfont": font, "showgrid": False}
