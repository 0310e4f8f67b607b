"""nrw against itself: what fairness costs, what sharing saves, and how cost grows with size."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from equations import colouring, sorting, system_of
from measure import HERE, NRW, Measured, agree, in_turns, process, ratio_table, table

import nrw

_CURRY = """
fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
inEachBranch k = let shared = fib 30 in anyOf [1 .. k] + shared

queens n = place [1 .. n] []
place [] qs = qs
place (r : rs) qs | safe q 1 qs = place rest (q : qs) where (q, rest) = pick (r : rs)
pick (x : xs) = (x, xs) ? (let (y, ys) = pick xs in (y, x : ys))
safe _ _ [] = True
safe q d (p : ps) = q /= p + d && q /= p - d && safe q (d + 1) ps
"""


def _all_answers(system: nrw.System, goal: str, search: str) -> Callable[[], object]:
    return lambda: sorted(map(str, nrw.solve(system, goal, search=search)))


def fairness() -> None:
    queens = nrw.load(HERE / "prolog/queens.pl")
    strip = colouring(21_000)
    problems = [
        ("twelve queens, Prolog", queens, "queens(12, Qs)"),
        ("cryptarithm, Prolog", nrw.load(HERE / "prolog/cryptarithm.pl"), "money(Sum)"),
        ("twelve queens, Curry", nrw.parse(_CURRY, "curry"), "queens 12"),
        ("permutation sort of 19", system_of(sorting(19)), sorting(19).goal),
        (strip.name, system_of(strip), strip.goal),
    ]

    def pairs() -> Iterator[tuple[str, Measured, Measured]]:
        for name, system, goal in problems:
            fair, dfs = in_turns(*(_all_answers(system, goal, s) for s in ("fair", "dfs")))
            agree(name, fair.result, dfs.result)
            yield name, fair, dfs

    ratio_table("Fair search on finite spaces, against our own dfs", "dfs", pairs())


def sharing() -> None:
    system = nrw.parse(_CURRY, "curry")
    pairs = (
        (search, *in_turns(*(_all_answers(system, f"inEachBranch {k}", search) for k in (100, 1))))
        for search in ("fair", "dfs")
    )
    ratio_table("`fib 30` shared by 100 branches, against one branch", "one branch", pairs)  # type: ignore[arg-type]


_POWERS = "ten --> " + "suc(" * 10 + "zero" + ")" * 10 + "\neven(zero) --> true\n"
_POWERS += "even(suc(suc(N))) --> even(N)\n"


def _power(exponent: int) -> str:
    return "mul(" * exponent + "suc(zero)" + ", ten)" * exponent


def growth() -> None:
    works = [
        ("X + 1 = N, machine", "add(_X, suc(zero)) =:= {}", "machine", 5),
        ("X + 1 = N, relational", "add(_X, suc(zero)) =:= {}", "relational", 3),
        ("a loop over N, machine", "even({}) =:= true", "machine", 6),
    ]

    def rows(file: Path) -> Iterator[tuple[object, ...]]:
        for name, goal, engine, smallest in works:
            for exponent in range(smallest, smallest + 3):
                run = process(NRW, "solve", file, goal.format(_power(exponent)), "--engine", engine)
                yield name, f"{10**exponent:,}", run.seconds, run.megabytes

    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "powers.trs")
        file.write_text((HERE / "equations/peano.trs").read_text() + _POWERS)
        table("Growth, whole process", ("Work", "N", "Seconds", "MB"), rows(file))
