"""Boxes and arrows as DOT. Kinds of box differ in outline and caption as well as in colour."""

from __future__ import annotations

import html
import re
import textwrap
from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

Kind: TypeAlias = Literal["start", "inner", "or", "rule", "result", "dead", "cut", "suspended"]

_CODE = "DejaVu Sans Mono,Menlo,Consolas,monospace"
_PROSE = "DejaVu Sans,Helvetica,Arial,sans-serif"
_INK, _FAINT, _LINE, _MARK = "#1f2933", "#52606d", "#7b8794", "#b4430a"
_COLUMNS, _MOST_LINES = 44, 8


class Box(NamedTuple):
    text: str
    kind: Kind = "inner"
    caption: str = ""
    marked: str = ""
    """A word of the text to set in bold."""
    result: str = ""
    """A line in bold under the text."""


class Arrow(NamedTuple):
    source: int
    target: int
    text: str = ""
    caption: str = ""


class _Look(NamedTuple):
    style: str
    outline: str
    fill: str
    more: str = ""


_LOOKS: dict[Kind, _Look] = {
    "start": _Look("rounded,filled", "#24478f", "#dfe9fb", "penwidth=1.8"),
    "inner": _Look("rounded,filled", "#8195bd", "#f1f5fc"),
    "or": _Look("filled", "#6b46a8", "#f3edfc", "shape=hexagon, margin=0.03"),
    "rule": _Look("filled", "#1f7a4d", "#e8f6ee"),
    "result": _Look("rounded,filled", "#17663f", "#e0f4e8", "peripheries=2"),
    "dead": _Look("filled", "#a8322d", "#fdeeec"),
    "cut": _Look("rounded,filled,dashed", "#8a5a00", "#fff8e3", "penwidth=1.3"),
    "suspended": _Look("rounded,filled,dotted", "#6b46a8", "#f3edfc", "penwidth=1.6"),
}


def _escaped(text: str) -> str:
    """Text that Graphviz shows as it is. It would read `\\N` as the node's name."""
    return html.escape(text, quote=False).replace("\\", "\\\\").replace("]", "&#93;")


def _lines(text: str, columns: int) -> list[str]:
    printable = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[: 10 * columns])
    lines = textwrap.wrap(printable, columns, break_on_hyphens=False)
    return lines if len(lines) <= _MOST_LINES else [*lines[: _MOST_LINES - 1], "..."]


def _rows(text: str, opening: str = "", closing: str = "", columns: int = _COLUMNS) -> list[str]:
    return [f"{opening}{_escaped(line)}{closing}" for line in _lines(text, columns)]


def _caption(text: str, colour: str, columns: int = _COLUMNS, points: int = 9) -> list[str]:
    font = f'<font face="{_PROSE}" point-size="{points}" color="{colour}">'
    return _rows(text, font, "</font>", columns)


def _table(rows: Sequence[str], padding: int = 1) -> str:
    cells = "".join(f"<tr><td>{row}</td></tr>" for row in rows)
    table = f'<<table border="0" cellspacing="0" cellpadding="{padding}">{cells}</table>>'
    return table if rows else '""'


def _marked(line: str, word: str) -> str:
    parts = (
        re.split(rf"(?<![\w'.]){re.escape(word)}(?![\w'])", line, maxsplit=1) if word else [line]
    )
    mark = f'<font color="{_MARK}"><b>{_escaped(word)}</b></font>'
    # A viewer drops a plain space at the edge of a run of text.
    return mark.join(map(_escaped, parts)).replace("</font> ", "</font>&#160;")


def _box(number: int, box: Box) -> str:
    look = _LOOKS[box.kind]
    rows = [_marked(line, box.marked) for line in _lines(box.text, _COLUMNS)]
    rows += _rows(box.result, "<b>", "</b>") + _caption(box.caption, look.outline)
    attributes = f'class="{box.kind}", style="{look.style}", color="{look.outline}"'
    attributes += f', fillcolor="{look.fill}"' + (f", {look.more}" if look.more else "")
    return f"  n{number} [{attributes}, label={_table(rows)}];"


def _arrow(arrow: Arrow) -> str:
    rows = _rows(arrow.text, columns=28) + _caption(arrow.caption, _FAINT, 28, 8)
    return f"  n{arrow.source} -> n{arrow.target} [label={_table(rows, 2)}];"


def write_dot(
    title: str, notes: Sequence[str], boxes: Sequence[Box], arrows: Sequence[Arrow]
) -> str:
    heading = _caption(title, _INK, 72, 14)
    heading += [row for note in notes for row in _caption(note, _FAINT, 90, 10)]
    is_forest = len({arrow.target for arrow in arrows}) == len(arrows)
    return "\n".join(
        [
            "digraph nrw {",
            f"  graph [labelloc=t, label={_table([*heading, ' '], 2)}];",
            '  graph [bgcolor=white, pad=0.25, nodesep=0.35, ranksep=0.3, tooltip=" "];',
            *(["  graph [ordering=out];"] if is_forest else []),
            f'  node [shape=box, margin="0.13,0.06", height=0.3, fontname="{_CODE}", fontsize=11,'
            f' fontcolor="{_INK}"];',
            f'  edge [color="{_LINE}", arrowsize=0.7, fontname="{_CODE}", fontsize=9.5,'
            f' fontcolor="{_INK}"];',
            *(_box(number, box) for number, box in enumerate(boxes)),
            *map(_arrow, arrows),
            "}\n",
        ]
    )
