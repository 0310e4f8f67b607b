"""Pieces of HTML. Styles are inline and colours translucent, to suit any notebook and theme."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

from nrw.ui.outlines import Entry

MOST_ROWS = 200
GREEN, RED, AMBER = "#22aa6633", "#ee444430", "#f5b40040"
_STATES = {"answer": GREEN, "rule": GREEN, "failed": RED, "or": AMBER, "suspended": AMBER}
_CODE = "font-family:ui-monospace,monospace;white-space:pre-wrap;overflow-wrap:anywhere"


def as_code(html: str) -> str:
    return f'<span style="{_CODE}">{html}</span>'


def code(text: str) -> str:
    return as_code(escape(text))


def faint(text: str) -> str:
    return f'<span style="opacity:.7">{escape(text)}</span>'


def bold(text: str) -> str:
    return f"<b>{escape(text)}</b>"


def tinted(html: str, colour: str) -> str:
    return f'<span style="background:{colour};border-radius:4px;padding:1px 4px">{html}</span>'


def lines(*parts: str) -> str:
    """Each part that is not empty on a line of its own. `tex2jax_ignore` keeps `$` as text."""
    body = "".join(f"<div>{part}</div>" for part in parts if part)
    return f'<div class="tex2jax_ignore mathjax_ignore" style="line-height:1.6">{body}</div>'


def table(rows: Iterable[Sequence[str]]) -> str:
    cell = '<td style="text-align:left;vertical-align:top;padding:2px 8px">{}</td>'
    body = "".join(f"<tr>{''.join(map(cell.format, row))}</tr>" for row in rows)
    return f"<table>{body}</table>" if body else ""


def left_out(count: int, what: str) -> str:
    """What to say when only `MOST_ROWS` of so many are shown."""
    return faint(f"… and {count - MOST_ROWS:,} more {what}") if count > MOST_ROWS else ""


def outline(entries: Sequence[Entry]) -> str:
    """A tree whose every branch can be folded, with no script."""
    below: list[list[str]] = [[] for _ in entries]
    html = ""
    for index, (parent, label, edge, state) in reversed(list(enumerate(entries))):
        html = tinted(code(label), _STATES[state]) if state in _STATES else code(label)
        html += " " + faint(f"({state})") if state in ("open", "failed", "suspended") else ""
        html = f"{faint(edge)} &ensp;{html}" if edge else html
        if below[index]:
            children = "".join(reversed(below[index]))
            html = (
                f'<details open><summary style="display:list-item">{html}</summary>'
                '<div style="margin-left:.3em;padding-left:1em;border-left:1px solid #8886">'
                f"{children}</div></details>"
            )
        if parent is not None:
            below[parent].append(f"<div>{html}</div>")
    return html
