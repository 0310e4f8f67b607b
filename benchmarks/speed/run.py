"""Runs nrw beside Maude, SWI-Prolog and kanren, checks that the results agree, and prints ratios.

From the repository root: python benchmarks/speed/run.py [--rec FOLDER] [GROUP...]
"""

from __future__ import annotations

import argparse
import shutil
import sys
from pathlib import Path

import equations
import measure
import processes
import searches

GROUPS = {
    "reversal": processes.reversal,
    "prolog": processes.prolog,
    "facts": processes.facts,
    "equations": equations.equations,
    "fairness": searches.fairness,
    "sharing": searches.sharing,
    "growth": searches.growth,
    "start-up": processes.start_up,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"of rec, {', '.join(GROUPS)}; all by default")
    parser.add_argument("--rec", type=Path, metavar="FOLDER", help="a folder of REC files")
    parser.add_argument("--repeats", type=int, default=measure.REPEATS, help="the best one counts")
    options = parser.parse_args()
    measure.REPEATS = options.repeats
    groups = {"rec": lambda: processes.rec(options.rec), **GROUPS} if options.rec else GROUPS
    if missing := [tool for tool in ("maude", "swipl", "time") if not shutil.which(tool)]:
        parser.error(f"install {' and '.join(missing)} first")
    if unknown := set(options.groups) - groups.keys():
        parser.error("rec needs --rec FOLDER" if "rec" in unknown else f"no group {min(unknown)}")
    try:
        for name in options.groups or groups:
            groups[name]()
    except measure.Disagreement as disagreement:
        sys.exit(f"the results differ on {disagreement}")


if __name__ == "__main__":
    main()
