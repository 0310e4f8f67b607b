"""Whole processes against Maude and SWI-Prolog."""

from __future__ import annotations

import json
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import HERE, NRW, Measured, agree, call, maude, process, ratio_table, table

import nrw

ABOUT_A_SECOND = 0.7
Pair = tuple[str, Measured, Measured]


def lines(run: Measured) -> list[dict[str, object]]:
    return [json.loads(line) for line in str(run.result).splitlines()]


def _spelled_alike(term: object) -> str:
    """The Maude module has its own spelling of `_` and of quotes in names."""
    return re.sub(r"[^A-Za-z0-9(),]", "", str(term))


def _normal_forms(run: Measured) -> list[str]:
    return [_spelled_alike(term) for term in re.findall(r"result \S+: (.*)", str(run.result))]


def rec(folder: Path) -> None:
    def pairs() -> Iterator[Pair]:
        for file in sorted(folder.glob("*.rec")):
            system = nrw.load(file)
            if system.terms:
                ours, theirs = (
                    process(NRW, "reduce", file, "--json"),
                    maude(nrw.convert(system, "maude")),
                )
                forms = [_spelled_alike(line["term"]) for line in lines(ours)]
                agree(file.name, forms, _normal_forms(theirs))
                yield file.stem, ours, theirs

    ratio_table("REC, against Maude", "Maude", pairs(), ABOUT_A_SECOND)


def _prolog_pair(file: Path, goal: str) -> Pair:
    ours = process(NRW, "solve", file, goal, "--json")
    theirs = process("swipl", "-O", "-g", f"forall({goal}, (writeq(X), nl))", "-t", "halt", file)
    answers = [line["bindings"]["X"] for line in lines(ours)[:-1]]  # type: ignore[index]
    agree(file.name, answers, str(theirs.result).split())
    return file.stem, ours, theirs


def prolog() -> None:
    pairs = (_prolog_pair(file, "main(X)") for file in sorted((HERE / "prolog").glob("*.pl")))
    ratio_table("Prolog, against `swipl -O`", "SWI-Prolog", pairs, ABOUT_A_SECOND)


def facts() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "100,000 facts.pl")
        file.write_text("".join(f"edge(n{i}, n{i * 7 % 100_000}, {i}).\n" for i in range(100_000)))
        ratio_table("Loading", "SWI-Prolog", [_prolog_pair(file, "edge(n99999, X, _)")])


def reversal() -> None:
    """Lazily, by `solve`. Both systems are timed from the inside."""
    numbers = "cons(a, cons(b, " * 1500 + "empty" + "))" * 1500
    text = (HERE / "equations/lists.trs").read_text() + f"#instance reverse({numbers})"
    system = nrw.parse(text)
    goal = nrw.Equation(system.terms[0], nrw.Var("R"))
    ours = call(lambda: [answer["R"] for answer in nrw.solve(system, goal, engine="machine")])
    theirs = maude(nrw.convert(system, "maude"))
    agree("reversal", [_spelled_alike(term) for term in ours.result], _normal_forms(theirs))  # type: ignore[attr-defined]
    seconds = int(re.findall(r"in (\d+)ms cpu", str(theirs.result))[-1]) / 1000
    pair = ("3,000 elements", ours, theirs._replace(seconds=seconds))
    ratio_table("Naive reversal by needed narrowing, start-up left out", "Maude", [pair])


_SMALL = {
    "kites.trs": ("add(z, Y) --> Y\nadd(s(X), Y) --> s(add(X, Y))\n", "add(X, Y) =:= s(z)"),
    "ari.ari": ("(format TRS) (fun a 0) (fun f 1) (rule (f a) a)\n", "f(x) = a"),
    "prolog.pl": ("two(X, Y) :- append(X, Y, [1, 2]).\n", "two(X, Y)"),
    "curry.curry": ("final (_ ++ [x]) = x\n", "final (map (+ 1) [1 .. 3])"),
}


def start_up() -> None:
    def rows(folder: str) -> Iterator[tuple[str, float, float | None]]:
        for name, (text, goal) in _SMALL.items():
            Path(folder, name).write_text(text)
            run = process(NRW, "solve", Path(folder, name), goal)
            yield Path(name).stem, run.seconds, run.megabytes

    with tempfile.TemporaryDirectory() as folder:
        table("Start-up: `nrw solve` on a small file", ("Language", "Seconds", "MB"), rows(folder))
