"""Showing sentences. Streamlit's own alerts and captions render Markdown, so users' text goes only through these."""

import re
from collections.abc import Sequence
from html import escape
from typing import Literal

import streamlit as st

Tone = Literal["good", "info", "warn", "bad"]
_MARKS = {"good": "✓ ", "info": "", "warn": "! ", "bad": "✗ "}
_MOST_LINES = 30


def as_label(text: str) -> str:
    """Users' text for a widget's label, with every mark that Markdown could act on escaped."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))


def headline(text: str) -> None:
    st.html(f'<h1 class="pacha-headline">{escape(text)}</h1>')


def lead(text: str) -> None:
    """The answer that a part of a page opens with."""
    st.html(f'<p class="pacha-lead">{escape(text)}</p>')


def say(text: str) -> None:
    st.html(f'<p class="pacha-text">{escape(text)}</p>')


def aside(text: str) -> None:
    st.html(f'<p class="pacha-small">{escape(text)}</p>')


def note(tone: Tone, text: str, lines: Sequence[object] = ()) -> None:
    """A tinted box, with a list under the sentence."""
    shown = [*lines[:_MOST_LINES], *([f"… and {len(lines) - _MOST_LINES:,} more."] * (len(lines) > _MOST_LINES))]
    items = f"<ul>{''.join(f'<li>{escape(str(line))}</li>' for line in shown)}</ul>" if lines else ""
    role = "alert" if tone == "bad" else "status"
    st.html(f'<div class="pacha-note pacha-{tone}" role="{role}"><p>{_MARKS[tone]}{escape(text)}</p>{items}</div>')
