"""The envy graph as a Plotly figure."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from pacha.analysis.envy import Arc, EnvyView
from pacha.analysis.layers import lay_out
from pacha.arrays import Floats
from pacha.text import shorten
from pages.shared.figures.charts import AMBER, INK, RED, SLATE, TEAL, safe, styled

_STEPS = np.linspace(0, 1, 13)[:, None]
_CLEARANCE = 15
"""Pixels between a node's centre and an arrow's end."""


def envy_figure(view: EnvyView) -> go.Figure:
    # Points are in pixels on axes of equal scale, so that arrows can stop short of the nodes.
    grid = np.array(lay_out(view), float)
    columns, rows = np.ptp(grid, axis=0)
    scale = (120, 120) if view.is_ring else (min(190, 1000 / max(columns, 1)), np.clip(640 / max(rows, 1), 84, 140))
    points = (grid - grid.min(axis=0)) * scale
    figure = go.Figure()
    heaviest = max(arc.weight for arc in view.arcs)
    styles: dict[tuple[bool, int], list[Arc]] = {}
    for arc in view.arcs:
        styles.setdefault((arc.on_ring, round(3 * (arc.weight - 1) / max(3, heaviest - 1))), []).append(arc)
    for (on_ring, thickness), arcs in sorted(styles.items()):
        curves = [_curve(points, arc, view.is_ring) for arc in arcs]
        is_first = (on_ring, thickness) == min(style for style in styles if style[0] == on_ring)
        _add_arrows(figure, curves, [arc.detail for arc in arcs], on_ring, thickness, is_first)

    figure.add_scatter(
        x=points[:, 0],
        y=points[:, 1],
        mode="markers",
        hovertext=[safe(node.detail, 60) for node in view.nodes],
        hoverinfo="text",
        marker={
            "size": [24 if node.in_focus else 18 for node in view.nodes],
            "symbol": ["star" if node.in_focus else "circle" for node in view.nodes],
            "color": [AMBER if node.in_focus else TEAL for node in view.nodes],
            "line": {"color": INK, "width": 1},
            "opacity": 1,
        },
        showlegend=False,
    )
    # Arrowheads arrive from below, so labels go above. They are opaque, so that no line strikes one through.
    label: dict[str, Any] = {"showarrow": False, "yanchor": "bottom", "yshift": 10, "borderpad": 0}
    label |= {"bgcolor": "white", "font_size": 12}
    labels = [
        label | {"x": x, "y": y, "text": f"{safe(shorten(node.label, 28), 14)}<br>{node.state}"}
        for node, (x, y) in zip(view.nodes, points)
    ]
    width, height = points.max(axis=0)
    xaxis = {"visible": False, "range": [-60, width + 60]}
    yaxis = {"visible": False, "range": [height + 25, -70], "scaleanchor": "x"}
    return styled(
        figure, int(height) + 140, annotations=labels, xaxis=xaxis, yaxis=yaxis, showlegend=True, hovermode="closest"
    )


def _curve(points: Floats, arc: Arc, is_ring: bool) -> Floats:
    """Points along an arc. It bends to pass other nodes, and to part from an arc that runs the other way."""
    tail, head = points[arc.tail], points[arc.head]
    along = head - tail
    length = np.hypot(*along)
    side = np.array([along[1], -along[0]]) / length
    others = np.delete(points, [arc.tail, arc.head], axis=0)

    def bent(bend: float) -> Floats:
        control = (tail + head) / 2 + bend * side
        start, end = (p + _CLEARANCE * (control - p) / np.hypot(*(control - p)) for p in (tail, head))
        return (1 - _STEPS) ** 2 * start + 2 * _STEPS * (1 - _STEPS) * control + _STEPS**2 * end

    def room(bend: float) -> float:
        curve = bent(bend)
        dense = np.concatenate([curve, (curve[1:] + curve[:-1]) / 2])
        return min(22.0, float(np.linalg.norm(dense[:, None] - others, axis=2).min(initial=22)))

    bends = (0.2, 0.3, 0.45) if arc.on_ring or is_ring else (0, 0.15, -0.15, 0.28, -0.28, 0.45, -0.45)
    return bent(max((bend * min(length, 420) for bend in bends), key=room))


def _add_arrows(
    figure: go.Figure, curves: list[Floats], details: list[str], on_ring: bool, thickness: int, in_legend: bool
) -> None:
    colour = RED if on_ring else SLATE
    name = "Envy within a ring (dashed)" if on_ring else "Envy"
    gap = np.full((1, 2), np.nan)
    lines = np.concatenate([part for curve in curves for part in (curve, gap)])
    figure.add_scatter(
        x=lines[:, 0],
        y=lines[:, 1],
        mode="lines",
        line={"color": colour, "width": 1.3 + on_ring + thickness, "dash": "6px,3px" if on_ring else "solid"},
        hovertext=[safe(detail, 60) for detail in details for _ in range(len(_STEPS) + 1)],
        hoverinfo="text",
        name=name,
        legendgroup=name,
        showlegend=in_legend,
    )
    tips = np.array([curve[-1] for curve in curves])
    heading = tips - [curve[-2] for curve in curves]
    angle = np.degrees(np.arctan2(heading[:, 0], -heading[:, 1]))
    marker = {"symbol": "arrow", "angle": angle, "size": 11 + 2 * thickness + on_ring, "color": colour}
    figure.add_scatter(
        x=tips[:, 0], y=tips[:, 1], mode="markers", marker=marker, hoverinfo="skip", legendgroup=name, showlegend=False
    )
