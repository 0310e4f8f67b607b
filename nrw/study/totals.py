"""Many comparisons together: their totals for a terminal, and their rows as CSV."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Sequence

from nrw.study.records import Comparison
from nrw.study.rows import Row, shown_text
from nrw.study.tables import aligned, findings, is_troubled, paragraphs

TOTAL_HEADINGS = (
    *("strategy", "search", "runs", "complete", "all covered", "lost for good"),
    *("falsely complete", "answers", "unchecked", "wrong", "failed"),
)
_CSV_FIELDS = (
    *("problem", "goal", "strategy", "search", "engine", "meaning", "status", "complete"),
    *("answers", "steps", "solutions", "covered", "missed", "miss", "missed_for_good"),
    *("missed_for_budget", "wrong", "unchecked", "repeated", "subsumed", "first_answer"),
    *("peak_frontier", "missed_witness", "wrong_witness", "reason"),
)


def totals(comparisons: Sequence[Comparison]) -> list[list[str]]:
    """The rows under `TOTAL_HEADINGS`: one for each strategy and search, and one for all."""
    groups: dict[tuple[str, str], list[Row]] = {}
    everything = [row for comparison in comparisons for row in comparison.rows]
    for row in everything:
        groups.setdefault((row.strategy or "(no run)", row.search), []).append(row)
    return [
        [*names, *map(str, _counts(rows))]
        for names, rows in [*groups.items(), (("all", ""), everything)]
    ]


def _counts(rows: list[Row]) -> list[int]:
    return [
        len(rows),
        sum(row.complete for row in rows),
        sum(row.solutions > 0 and not row.missed for row in rows),
        sum(row.miss == "for-good" for row in rows),
        sum(row.is_falsely_complete for row in rows),
        sum(row.answers for row in rows),
        sum(row.unchecked for row in rows),
        sum(len(row.wrong) for row in rows),
        sum(row.status == "error" or not row.engine for row in rows),
    ]


def batch_text(comparisons: Sequence[Comparison]) -> str:
    """The totals, and each problem on which something went wrong."""
    troubles = [
        f"{c.problem}: {c.goal}: {line}" if c.goal else line
        for c in comparisons
        for line in findings(c.rows, is_troubled)
    ]
    files = len({comparison.problem for comparison in comparisons})
    sections = [
        [f"goals: {sum(bool(c.goal) for c in comparisons)}, files: {files}"],
        aligned([TOTAL_HEADINGS, *totals(comparisons)], (0, 1)),
        troubles,
    ]
    return paragraphs(sections)


def csv_text(comparisons: Iterable[Comparison]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, _CSV_FIELDS, extrasaction="ignore")
    writer.writeheader()
    for comparison in comparisons:
        for row in comparison.json_rows():
            missed, wrong = row["missed"], row["wrong"]
            row |= {"missed": len(missed), "wrong": len(wrong)}
            row["missed_witness"] = shown_text(missed[0]) if missed else ""
            row["wrong_witness"] = shown_text(wrong[0]["answer"]) if wrong else ""
            writer.writerow({name: _inert(value) for name, value in row.items()})
    return text.getvalue()


def _inert(value: object) -> object:
    """A spreadsheet would run a goal such as `+(x, y) = 0` as a formula."""
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, str):
        return value
    is_formula = value.startswith(("\t", "\r", "\n")) or value.lstrip().startswith(
        tuple("=+-@＝＋－＠")
    )
    return f"'{value}" if is_formula else value
