"""Counts the steps that a choice takes when its branches need one costly value.

Usage: python benchmarks/sharing/run.py
"""

from pathlib import Path

import nrw
from nrw import machine

SIZE = 12
BRANCHES = (1, 10, 100)


def steps(system: nrw.System, goal: str, engine: str, search: str) -> int:
    run = nrw.solve(system, goal, engine=engine, search=search)
    list(run)
    return run.summary.steps


def main() -> None:
    system = nrw.load(Path(__file__).with_name("shared.curry"))
    engines = ["relational"] if machine.why_unavailable() else ["machine", "relational"]
    print("| Engine | Search | Function |", " | ".join(f"n = {n}" for n in BRANCHES), "|")
    print("| --- " * (3 + len(BRANCHES)) + "|")
    for engine in engines:
        for search in ("fair", "dfs"):
            for function in ("before", "after", "unshared"):
                counts = [steps(system, f"{function} {SIZE} {n}", engine, search) for n in BRANCHES]
                cells = " | ".join(f"{count:,}" for count in counts)
                print(f"| {engine} | {search} | `{function}` | {cells} |", flush=True)


if __name__ == "__main__":
    main()
