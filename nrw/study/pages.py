"""Comparisons as one HTML page that needs no script and no other file."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from html import escape

from nrw.study import tables
from nrw.study.records import Comparison
from nrw.study.rows import Row
from nrw.study.totals import TOTAL_HEADINGS, totals

# Okabe and Ito's colours, which stay apart for colour-blind readers.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
_DASHES = ("none", "7 3", "2 3", "9 3 2 3")
_WIDTH, _HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM = 250, 170, 38, 14, 24, 34
_STYLE = """
:root { color-scheme: light dark }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.5rem } h2 { font-size: 1.1rem; margin: 2rem 0 .4rem }
code, li { font-family: ui-monospace, monospace; font-size: .92em; overflow-wrap: anywhere }
.scroll { overflow-x: auto; margin: .8rem 0 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: .9em }
th, td { padding: .15rem .6rem; text-align: right; white-space: nowrap }
.text { text-align: left } thead, .first { border-top: 1px solid #8886 }
.lost { background: #e69f0030 } .fault { background: #d5000040; font-weight: 600 }
.note { opacity: .75; margin: .2rem 0 } summary { cursor: pointer; padding: .15rem 0 }
.key { margin-right: 1.2rem; white-space: nowrap }
svg text { font-size: 11px; fill: currentColor } svg .title { font-size: 12px; font-weight: 600 }
"""


def page(comparisons: Sequence[Comparison]) -> str:
    if len(comparisons) == 1:
        body = f"<h2>{_title(comparisons[0])}</h2>{section(comparisons[0])}"
    else:
        summed = [("", row) for row in totals(comparisons)]
        body = _table(TOTAL_HEADINGS, summed, (0, 1)) + "".join(
            f"<details{' open' * any(map(tables.is_troubled, c.rows))}>"
            f"<summary>{_title(c)}</summary>{section(c)}</details>\n"
            for c in comparisons
        )
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; style-src 'unsafe-inline'\">"
        f"<title>Which strategy misses what</title><style>{_STYLE}</style></head>\n"
        f"<body><h1>Which strategy misses what</h1>\n{body}"
        f'<p class="note">{escape(tables.LEGEND)}</p></body></html>\n'
    )


def _title(comparison: Comparison) -> str:
    return f"{escape(comparison.problem)}: <code>{escape(comparison.goal)}</code>"


def section(comparison: Comparison) -> str:
    rows = [(_severity(row), tables.cells(row)) for row in comparison.rows]
    findings = tables.findings(comparison.rows)
    notes = [f"Not run: {line}" for line in tables.omissions(comparison.skipped)]
    return "\n".join(
        [
            *(f'<p class="note">Oracle: {escape(str(o))}.</p>' for o in comparison.oracles),
            f"<ul>{''.join(f'<li>{escape(f)}</li>' for f in findings)}</ul>",
            plot(comparison),
            _table(tables.HEADINGS, rows, tables.TEXT_COLUMNS),
            *(f'<p class="note">{escape(note)}</p>' for note in notes),
        ]
    )


def _severity(row: Row) -> str:
    return "fault" if tables.is_troubled(row) else "lost" if row.miss == "for-good" else ""


def _table(
    headings: Sequence[str], rows: Iterable[tuple[str, Sequence[str]]], left: Sequence[int]
) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return "".join(
            f"<{tag}{' class=text' * (index in left)}>{escape(cell)}</{tag}>"
            for index, cell in enumerate(cells)
        )

    body, above = [], None
    for kind, cells in rows:
        body.append(f'<tr class="{kind}{" first" * (cells[0] != above)}">{line("td", cells)}</tr>')
        above = cells[0]
    head = f"<thead><tr>{line('th', headings)}</tr></thead>"
    return f'<div class="scroll"><table>{head}<tbody>{"".join(body)}</tbody></table></div>'


def plot(comparison: Comparison) -> str:
    """Solutions covered against steps: a panel for each strategy, a line for each search."""
    rows = [row for row in comparison.rows if row.engine]
    if not any(row.solutions for row in rows):
        return ""
    searches = list(dict.fromkeys(row.search for row in rows))
    strokes = {
        search: f'fill="none" stroke="{_COLOURS[n % len(_COLOURS)]}" stroke-width="2" '
        f'stroke-dasharray="{_DASHES[n % len(_DASHES)]}"'
        for n, search in enumerate(searches)
    }
    key = "".join(
        f'<span class="key"><svg width="30" height="8"><path d="M0 4H30" {stroke}/></svg> '
        f"{escape(search)}</span> "
        for search, stroke in strokes.items()
    )
    decades = max(1, math.ceil(math.log10(max(row.steps for row in rows) or 1)))
    most = max(row.solutions for row in rows)
    panels = [
        _panel([row for row in rows if row.strategy == strategy], strokes, decades, most)
        for strategy in dict.fromkeys(row.strategy for row in rows)
    ]
    return f"<p>Solutions covered against steps. {key}</p><div>{''.join(panels)}</div>"


def _panel(rows: list[Row], strokes: dict[str, str], decades: int, most: int) -> str:
    right, bottom = _WIDTH - _RIGHT, _HEIGHT - _BOTTOM

    def x(steps: float) -> str:
        return f"{_LEFT + (right - _LEFT) * math.log10(max(steps, 1)) / decades:.1f}"

    def y(covered: int) -> float:
        return round(bottom - (bottom - _TOP - 8) * covered / most, 1)

    name, goal = escape(rows[0].strategy), rows[0].solutions
    parts = [f'<text class="title" x="{_LEFT}" y="14">{name}</text>']
    for power in range(0, decades + 1, 1 + decades // 5):
        label = f"{10**power}" if power < 4 else f"1e{power}"
        parts.append(f'<path d="M{x(10**power)} {_TOP}V{bottom}" stroke="#8883"/>')
        parts.append(
            f'<text x="{x(10**power)}" y="{bottom + 17}" text-anchor="middle">{label}</text>'
        )
    for covered in dict.fromkeys((0, goal)):
        parts.append(f'<path d="M{_LEFT} {y(covered)}H{right}" stroke="#8886"/>')
        parts.append(
            f'<text x="{_LEFT - 6}" y="{y(covered) + 4}" text-anchor="end">{covered}</text>'
        )
    parts.append(f'<text x="{right}" y="{_HEIGHT - 4}" text-anchor="end">steps</text>')
    for number, row in enumerate(rows):
        shift = 2 * number - len(rows) + 1  # Or equal runs would hide each other.
        climbs = "".join(f"H{x(steps)}V{y(covered) + shift}" for steps, covered in row.curve)
        about = escape(f"{row.search}: {row.covered} of {row.solutions} in {row.steps} steps")
        parts.append(
            f"<g {strokes[row.search]}><title>{about}</title>"
            f'<path d="M{_LEFT} {bottom + shift}{climbs}H{x(row.steps)}"/>'
            f'<circle cx="{x(row.steps)}" cy="{y(row.covered) + shift}" r="2" '
            'stroke-dasharray="none"/></g>'
        )
    return (
        f'<svg width="{_WIDTH}" height="{_HEIGHT}" viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" '
        f'aria-label="Solutions covered against steps by {name}">{"".join(parts)}</svg>'
    )
