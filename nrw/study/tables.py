"""The rows of one comparison as text."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence

from nrw.study.rows import Row, shown_text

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


def findings(rows: Sequence[Row], wanted: Callable[[Row], bool] | None = None) -> list[str]:
    """A line for each witness or error, with the runs that share it."""
    runs: dict[str, dict[str, list[str]]] = {}
    for row in filter(wanted, rows):
        for finding in _findings(row):
            runs.setdefault(finding, {}).setdefault(row.strategy, []).append(row.search)

    def named(strategies: dict[str, list[str]]) -> str:
        alike: dict[str, list[str]] = {}
        for strategy, searches in strategies.items():
            every = len(searches) == sum(row.strategy == strategy for row in rows)
            alike.setdefault("" if every else f" under {', '.join(searches)}", []).append(strategy)
        total = len({row.strategy for row in rows})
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


def omissions(skipped: Mapping[str, str]) -> list[str]:
    names: dict[str, list[str]] = {}
    for name, why in skipped.items():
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


def paragraphs(sections: Iterable[Sequence[str]]) -> str:
    return "\n\n".join("\n".join(map(printable, lines)) for lines in sections if lines)


def table_lines(rows: Sequence[Row]) -> list[str]:
    table = [cells(row) for row in rows]
    for above, row in zip(rows, table[1:], strict=False):
        if row[0] == above.strategy:
            row[0] = ""
    return aligned([HEADINGS, *table], TEXT_COLUMNS)


def is_troubled(row: Row) -> bool:
    return row.is_falsely_complete or bool(row.wrong) or row.status == "error" or not row.engine
