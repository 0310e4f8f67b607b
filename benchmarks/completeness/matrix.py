"""Makes the matrix of problems against strategies, searches and peers, and its picture.

Run it from the repository root: python benchmarks/completeness/matrix.py
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from dataclasses import replace
from html import escape
from pathlib import Path

import peers

from nrw.languages.loading import load
from nrw.study import tables
from nrw.study.batch import compare_files
from nrw.study.records import Comparison
from nrw.study.rows import Row
from nrw.study.totals import batch_text

HERE = Path(__file__).resolve().parent
SEARCHES = ("fair", "dfs", "bfs", "iddfs")
STRATEGIES = (
    *("standard", "basic", "innermost", "outermost", "leftmost-outermost"),
    *("lazy", "needed", "weakly-needed", "resolution"),
)
MARKS = {
    "C": ("#08519c", "all found, proved complete"),
    "+": ("#8fc1e3", "all found"),
    "?": ("#f5c451", "missed within the budget"),
    "X": ("#c9340f", "lost for good"),
    "0": ("#d4d4d4", "none to find"),
    "W": ("#000000", "wrong answer"),
}
_CELL, _LEFT, _TOP = 14, 108, 104


def mark(row: Row) -> str:
    if row.wrong or row.is_falsely_complete:
        return "W"
    if row.missed or not row.engine:
        return "X" if row.miss == "for-good" else "?"
    return "C" if row.complete else "+" if row.solutions else "0"


def marks(comparison: Comparison, column: str) -> str:
    """One for each search, or just one for a peer. A dot is a run that does not apply."""
    found = {row.search: mark(row) for row in comparison.rows if row.strategy == column}
    return "".join(
        found.get(search, ".") for search in (SEARCHES if column in STRATEGIES else [""])
    )


def with_peers(comparison: Comparison, names: Sequence[str]) -> Comparison:
    system, text = load(comparison.problem), Path(comparison.problem).read_text("utf-8")
    query = system.notation.read_query(comparison.goal, system)
    rows = filter(None, (peers.peer_row(name, query, text, comparison.goal) for name in names))
    return replace(
        comparison, problem=Path(comparison.problem).name, rows=[*comparison.rows, *rows]
    )


def as_text(comparisons: Sequence[Comparison], columns: Sequence[str]) -> str:
    rows = [[c.problem, *(marks(c, column) for column in columns)] for c in comparisons]
    key = "; ".join(f"{letter} {meaning}" for letter, (_, meaning) in MARKS.items())
    lines = tables.aligned([["problem", *columns], *rows], range(len(columns) + 1))
    return "\n".join([*lines, "", f"Searches, in order: {', '.join(SEARCHES)}. {key}."])


def as_svg(comparisons: Sequence[Comparison], columns: Sequence[str]) -> str:
    parts = []
    squares: dict[str, list[str]] = {}
    for n, comparison in enumerate(comparisons):
        x, name = _LEFT + n * _CELL, escape(comparison.problem.removesuffix(".trs"))
        parts.append(f'<text transform="translate({x + 8} {_TOP - 4}) rotate(-55)">{name}</text>')
        for line, column in enumerate(columns):
            letters = marks(comparison, column)
            side = _CELL - 2 if len(letters) == 1 else _CELL // 2 - 1
            for k, letter in enumerate(letters):
                corner = f"{x + k % 2 * side} {_TOP + line * _CELL + k // 2 * side}"
                squares.setdefault(letter, []).append(f"M{corner}h{side}v{side}h-{side}z")
    for line, column in enumerate(columns):
        y = _TOP + line * _CELL + 10
        parts.append(f'<text x="{_LEFT - 6}" y="{y}" text-anchor="end">{escape(column)}</text>')
    x, y = _LEFT, _TOP + len(columns) * _CELL + 8
    for letter, (colour, meaning) in MARKS.items():
        if letter in squares:
            path = f"{''.join(squares[letter])}M{x} {y}h10v10h-10z"
            parts.append(f'<path fill="{colour}" d="{path}"/>')
            parts.append(f'<text x="{x + 14}" y="{y + 9}">{meaning}</text>')
            x += 34 + 5 * len(meaning)
    parts.append(
        f'<text x="{_LEFT}" y="{y + 26}">The quarters of a square are the searches: fair and dfs '
        "above, bfs and iddfs below. A blank does not apply.</text>"
    )
    width, height = _LEFT + len(comparisons) * _CELL + 50, y + 36
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="10">'
        "\n<title>Which strategy misses what</title>"
        '<rect width="100%" height="100%" fill="#fff"/>\n' + "\n".join(parts) + "\n</svg>\n"
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", default=[HERE / "problems"])
    parser.add_argument("--picture", type=Path, default=HERE.parents[1] / "docs/completeness.svg")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--results", help="record here, and resume from here")
    args = parser.parse_args()
    names = peers.installed()
    for missing in set(peers.PEERS) - set(names):
        print(f"{missing} is not installed, so it has no column", file=sys.stderr)
    compared = compare_files(
        args.problems,
        timeout=5,
        jobs=args.jobs,
        results=args.results,
        on_progress=lambda done, total: print(f"{done}/{total}", end="\r", file=sys.stderr),
    )
    comparisons = [with_peers(comparison, names) for comparison in compared]
    comparisons.sort(
        key=lambda c: ({".pl": 1, ".curry": 2}.get(Path(c.problem).suffix, 0), c.problem)
    )
    columns = [*STRATEGIES, *names]
    print(as_text(comparisons, columns), batch_text(comparisons), sep="\n\n")
    args.picture.write_text(as_svg(comparisons, columns), "utf-8")
    own = [row for c in comparisons for row in c.rows if row.strategy not in names]
    return int(any(map(tables.is_troubled, own)))


if __name__ == "__main__":
    sys.exit(main())
