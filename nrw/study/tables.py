"""Comparisons as text for a terminal, and as CSV."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable, Iterable, Sequence

from nrw.study.records import Comparison, Row, shown_text

HEADINGS = (
    *("strategy", "search", "ended", "covered", "missed", "answers"),
    *("wrong", "repeats", "instances", "first", "steps", "frontier"),
)
TEXT_COLUMNS = (0, 1, 2, 4)
LEGEND = (
    "repeats, instances: answers that equal an earlier one, or are an instance of another. "
    "first: steps to the first answer. frontier: most open branches."
)
_MISSES = {"for-good": "for good", "budget": "for budget", "unknown": "so far"}
_MOST_WITNESSES = 3
_CSV_FIELDS = (
    *("problem", "goal", "strategy", "search", "engine", "meaning", "status", "complete"),
    *("answers", "steps", "solutions", "covered", "missed", "miss", "missed_for_good"),
    *("missed_for_budget", "wrong", "unchecked", "repeated", "subsumed", "first_answer"),
    *("peak_frontier", "missed_witness", "wrong_witness", "reason"),
)


def cells(row: Row) -> list[str]:
    """The row under `HEADINGS`."""
    unknown = len(row.missed) - row.missed_for_good - row.missed_for_budget
    counts = {"for-good": row.missed_for_good, "budget": row.missed_for_budget, "unknown": unknown}
    missed = ", ".join(f"{count} {_MISSES[kind]}" for kind, count in counts.items() if count)
    numbers = (row.answers, len(row.wrong), row.repeated, row.subsumed, row.first_answer)
    return [
        *(row.strategy or "-", row.search or "-", "complete" if row.complete else row.status),
        *(f"{row.covered}/{row.solutions}", missed or "-"),
        *("-" if n is None else str(n) for n in (*numbers, row.steps, row.peak_frontier)),
    ]


def findings(comparison: Comparison, wanted: Callable[[Row], bool] | None = None) -> list[str]:
    """A line for each witness or error, with the runs that share it."""
    runs: dict[str, dict[str, list[str]]] = {}
    for row in filter(wanted, comparison.rows):
        for finding in _findings(row):
            runs.setdefault(finding, {}).setdefault(row.strategy, []).append(row.search)

    def named(strategies: dict[str, list[str]]) -> str:
        alike: dict[str, list[str]] = {}
        for strategy, searches in strategies.items():
            every = len(searches) == sum(row.strategy == strategy for row in comparison.rows)
            alike.setdefault("" if every else f" under {', '.join(searches)}", []).append(strategy)
        total = len({row.strategy for row in comparison.rows})
        return "; ".join(
            ("every strategy" if len(names) == total > 1 else ", ".join(names)) + under
            for under, names in alike.items()
        )

    return [f"{named(who)}: {finding}".removeprefix(": ") for finding, who in runs.items()]


def _findings(row: Row) -> Iterable[str]:
    if row.status in ("error", "crashed") or not row.engine:
        yield row.reason
    if row.miss:
        count = {"for-good": row.missed_for_good, "budget": len(row.missed)}.get(row.miss)
        count = count or len(row.missed) - row.missed_for_budget
        witnesses = ", ".join(map(shown_text, row.missed[: min(count, _MOST_WITNESSES)]))
        more = f" and {count - _MOST_WITNESSES} more" if count > _MOST_WITNESSES else ""
        claim = "FALSELY COMPLETE, " if row.is_falsely_complete else ""
        yield f"{claim}missed {_MISSES[row.miss]} {witnesses}{more}"
    for wrong in row.wrong[:_MOST_WITNESSES]:
        answer, instance = shown_text(wrong["answer"]), shown_text(wrong["instance"])
        yield f"WRONG answer {answer}" + (f": {instance} is no solution" * (instance != answer))


def omissions(comparison: Comparison) -> list[str]:
    names: dict[str, list[str]] = {}
    for name, why in comparison.skipped.items():
        names.setdefault(why, []).append(name)
    return [f"{', '.join(alike)}: {why}" for why, alike in names.items()]


def aligned(rows: Sequence[Sequence[str]], left: Sequence[int]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            cell.ljust(width) if index in left else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    ]


def printable(text: str) -> str:
    """Names from a file must not move the cursor."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def comparison_text(comparison: Comparison) -> str:
    table = [cells(row) for row in comparison.rows]
    for above, row in zip(comparison.rows, table[1:], strict=False):
        if row[0] == above.strategy:
            row[0] = ""
    sections = [
        [f"{comparison.problem}: {comparison.goal}"]
        + [f"oracle: {report}" for report in comparison.oracles],
        aligned([HEADINGS, *table], TEXT_COLUMNS),
        findings(comparison),
        [f"not run: {line}" for line in omissions(comparison)],
    ]
    return "\n\n".join("\n".join(map(printable, lines)) for lines in sections if lines)


TOTAL_HEADINGS = (
    *("strategy", "search", "runs", "complete", "all covered", "lost for good"),
    *("falsely complete", "answers", "unchecked", "wrong", "failed"),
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
        for line in findings(c, is_troubled)
    ]
    files = len({comparison.problem for comparison in comparisons})
    sections = [
        [f"goals: {sum(bool(c.goal) for c in comparisons)}, files: {files}"],
        aligned([TOTAL_HEADINGS, *totals(comparisons)], (0, 1)),
        troubles,
    ]
    return "\n\n".join("\n".join(map(printable, lines)) for lines in sections if lines)


def is_troubled(row: Row) -> bool:
    return row.is_falsely_complete or bool(row.wrong) or row.status == "error" or not row.engine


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
