"""The one linear program that the search for weights needs, solved exactly."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import gcd, lcm

from nrw.limits import Budget

_CONSTANT = -1


def most_positive(forms: Sequence[Mapping[int, int]], unknowns: int, budget: Budget) -> list[int]:
    """Natural numbers that make no linear form negative, and every one positive that can be.

    Each form gets a margin of at most 1 by which it is positive, and the simplex method maximises
    their sum. Solutions can be added and scaled, so at the optimum each margin is 0 or 1.
    """
    rows: dict[int, dict[int, Fraction]] = {}  # Each basic variable, in terms of the others.
    objective: dict[int, Fraction] = {}
    for number, form in enumerate(forms):
        margin = unknowns + number
        objective[margin] = Fraction(1)
        excess = {unknown: Fraction(k) for unknown, k in form.items() if k}
        rows[margin + len(forms)] = {**excess, margin: Fraction(-1)}
        rows[margin + 2 * len(forms)] = {_CONSTANT: Fraction(1), margin: Fraction(-1)}
    # Taking the lowest variable each time is Bland's rule, which cannot cycle.
    while gains := [v for v, k in objective.items() if k > 0 and v != _CONSTANT]:
        entering = min(gains)
        affected = [basic for basic, row in rows.items() if entering in row]
        _, leaving = min(
            (rows[basic].get(_CONSTANT, 0) / -rows[basic][entering], basic)
            for basic in affected
            if rows[basic][entering] < 0
        )
        pivot = rows.pop(leaving)
        pivot[leaving] = Fraction(-1)
        divisor = -pivot.pop(entering)
        rows[entering] = {variable: k / divisor for variable, k in pivot.items()}
        for row in (objective, *(rows[basic] for basic in affected if basic != leaving)):
            budget.step()
            factor = row.pop(entering)
            for variable, k in rows[entering].items():
                row[variable] = row.get(variable, 0) + factor * k
                if not row[variable]:
                    del row[variable]
    values = [rows.get(unknown, {}).get(_CONSTANT, Fraction(0)) for unknown in range(unknowns)]
    scale = lcm(*(value.denominator for value in values))
    whole = [int(value * scale) for value in values]
    common = gcd(*whole) or 1
    return [value // common for value in whole]
