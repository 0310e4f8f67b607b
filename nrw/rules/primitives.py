"""The functions that both engines provide to a functional-logic system.

Arguments are lazy and shared. "Evaluate" means to head normal form, which is a constructor, a
literal or an unknown. A function with too few arguments is a constructor, since a symbol is a name
and an arity. A branch in which everything waits is counted as suspended.
"""

from nrw.terms import App

TRUE, FALSE = App("True"), App("False")
LESS, EQUAL_TO, GREATER = App("LT"), App("EQ"), App("GT")
NIL = App("[]")
CONS = ":"

FAILED = ("prim.failed", 0)
APPLY = ("prim.apply", 2)
"""Evaluate the first argument, waiting for an unknown, and give it one more argument."""
SEQ = ("prim.seq", 2)
"""Evaluate the first argument, and be the second."""
RIGID = ("prim.rigid", 1)
"""The argument, once it is not an unknown."""
NORMAL = ("prim.normal", 1)
"""The argument, evaluated all the way down from left to right. Unknowns may remain."""
LETREC = ("prim.letrec", 3)
"""Bind the first argument, an extra variable, to the second unevaluated, and be the third.

The second may mention the first, so the graph can have a cycle.
"""
UNIFY = ("prim.unify", 2)
"""`=:=`: True, or failure."""
MATCH = ("prim.match", 2)
"""`=:<=`: True, or failure. An unknown of the pattern, the first argument, is bound to its part of
the second unevaluated. Where the evaluated pattern has it again, the two parts are unified."""
BOTH = ("prim.both", 2)
"""`&`: True if both sides are, or else failure. While one side waits, the other runs."""
EQUAL = ("prim.equal", 2)
"""`==`, head by head and left to right. Against an unknown the other side is normalised, and then
there is a choice: True by unification, or False with a disequality."""
COMPARE = ("prim.compare", 2)
"""LT, EQ or GT, head by head and left to right, waiting for unknowns. Literals compare by value, an
integer with a float too, and constructors by their order in `System.declarations`."""
BELOW = ("prim.below", 2)
"""Whether `COMPARE` gives LT."""
AT_MOST = ("prim.atMost", 2)
"""Whether `COMPARE` does not give GT."""
VALUES = ("prim.values", 2)
"""The lazy list of the second argument's normal forms, in depth-first order. Choices and bindings
made on the way stay inside. A value leaves as a copy, with new unknowns and their disequalities.
If a branch inside waits, the whole call waits. The first argument, the *scope*, is an extra
variable that is never bound, and only names this search."""
OUTER = ("prim.outer", 2)
"""The second argument, as an argument of the set function whose scope is the first. As much of it
as that search demands is evaluated just outside it, where its choices count. An unknown in it is
waited for. Where it fails, so do the branches inside that demand it. If the search then has no
value at all, its `VALUES` fails and is not the empty list."""

ALL = frozenset(
    {FAILED, APPLY, SEQ, RIGID, NORMAL, LETREC, UNIFY, MATCH, BOTH}
    | {EQUAL, COMPARE, BELOW, AT_MOST, VALUES, OUTER}
)

# These are in `System.functions` like any other. The machine does them itself on small integers.
ADD = ("prim.add", 2)
SUBTRACT = ("prim.subtract", 2)
MULTIPLY = ("prim.multiply", 2)
DIV = ("prim.div", 2)
MOD = ("prim.mod", 2)
QUOT = ("prim.quot", 2)
REM = ("prim.rem", 2)

SATISFIABLE = ("prim.satisfiable", 1)
"""In `System.functions`, and called by `VALUES` alone: False if a list of pairs, which may hold
unknowns, cannot all differ."""
