"""Where to draw the nodes of an envy view."""

import math
from statistics import fmean

import numpy as np

from pacha.analysis.envy import EnvyView
from pacha.checking.graph import adjacency, components

WIDTH = 11
"""The most nodes side by side."""

Point = tuple[float, float]


def lay_out(view: EnvyView) -> list[Point]:
    """A point for each node, at least a unit apart, with y growing downwards.

    Every arc that is on no ring points up. Separate pieces of the graph are set side by side, in shelves.
    """
    size = len(view.nodes)
    if view.is_ring:
        radius, angles = max(1.0, size / 6), [2 * math.pi * i / size for i in range(size)]
        return [(radius * math.sin(angle), -radius * math.cos(angle)) for angle in angles]
    tail, head = np.array([(arc.tail, arc.head) for arc in view.arcs], int).reshape(-1, 2).T
    strong = components(*adjacency(size, tail, head)[:2]).tolist()
    weak = components(*adjacency(size, np.append(tail, head), np.append(head, tail))[:2])
    pieces = [
        _layers(sorted(np.flatnonzero(weak == piece).tolist(), key=strong.__getitem__), view) for piece in set(weak)
    ]

    points: list[Point] = [(0, 0)] * size
    left = top = bottom = 0
    for layers in sorted(pieces, key=lambda layers: (-len(layers), -sum(map(len, layers)))):
        width = max(map(len, layers))
        if left + width > WIDTH:
            left, top = 0, bottom
        for depth, layer in enumerate(layers):
            for i, node in enumerate(layer):
                points[node] = (left + (i + 0.5) * width / len(layer), top + depth)
        left, bottom = left + width, max(bottom, top + len(layers))
    return points


def _layers(nodes: list[int], view: EnvyView) -> list[list[int]]:
    """Layers for one piece, whose nodes come envied first. Each is put under those that it points to."""
    layers: list[list[int]] = []
    depth: dict[int, int] = {}
    neighbours: dict[int, list[int]] = {node: [] for node in nodes}
    for arc in view.arcs:
        if arc.tail in neighbours:
            neighbours[arc.tail].append(arc.head)
            neighbours[arc.head].append(arc.tail)
    for node in nodes:
        level = max((depth[other] + 1 for other in neighbours[node] if other in depth), default=0)
        while level < len(layers) and len(layers[level]) == WIDTH:
            level += 1
        layers += [[]] if level == len(layers) else []
        layers[level].append(node)
        depth[node] = level

    # Moving each node towards the mean of its neighbours removes most crossings.
    across = {node: (i + 0.5) / len(layer) for layer in layers for i, node in enumerate(layer)}
    for layer in (*layers, *layers[::-1]) * 3:
        layer.sort(key=lambda node: fmean(across[other] for other in neighbours[node] or [node]))
        across |= {node: (i + 0.5) / len(layer) for i, node in enumerate(layer)}
    return layers
