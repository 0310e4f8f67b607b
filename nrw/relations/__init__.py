"""Relational programming on Python values, with kanren's variables and goals.

Each goal made here also runs inside `kanren.run`, and `run`, `lall`, `lany` and `conde` take
kanren's goals.
"""

from unification import var

from nrw.relations.goals import conde, eq, lall, lany, neq, relation, run
from nrw.relations.predicates import function, with_predicates
from nrw.relations.programs import narrowo, proveo, rewriteo, solveo
from nrw.relations.values import String, Struct, decoder, encoder, from_term, to_term

__all__ = [
    "String",
    "Struct",
    "conde",
    "decoder",
    "encoder",
    "eq",
    "from_term",
    "function",
    "lall",
    "lany",
    "narrowo",
    "neq",
    "proveo",
    "relation",
    "rewriteo",
    "run",
    "solveo",
    "to_term",
    "var",
    "with_predicates",
]
