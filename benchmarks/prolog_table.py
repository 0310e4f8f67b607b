"""How long a table of facts takes to load and look one up, as a ratio to SWI-Prolog.

Each figure is the least processor time of a whole process over several runs.
"""

from __future__ import annotations

import os
import subprocess
import tempfile
from pathlib import Path

FACTS, RUNS = 100_000, 3
ROWS = {
    "constants": "row(n{0}, m{1}).",
    "nested": "row(n{0}, person('Name {1}', date({2}, 2, 3), [a, b, {0}])).",
    "operators": "row(n{0}, m{1}-{2}).",
}
GOAL = f"row(n{FACTS - 1}, X)"


def seconds(command: list[str]) -> float:
    before = os.times()
    subprocess.run(command, check=True, capture_output=True)
    after = os.times()
    return after.children_user + after.children_system - sum(before[2:4])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.pl")
        for name, row in ROWS.items():
            path.write_text("".join(row.format(n, 7 * n, n % 97) + "\n" for n in range(FACTS)))
            ours, theirs = (
                min(seconds(command) for _ in range(RUNS))
                for command in (
                    ["nrw", "solve", str(path), GOAL],
                    ["swipl", "-q", "-g", GOAL, "-t", "halt", str(path)],
                )
            )
            print(f"{name:10} nrw {ours:.2f} s, swipl {theirs:.2f} s, ratio {ours / theirs:.1f}")


if __name__ == "__main__":
    main()
