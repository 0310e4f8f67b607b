"""A definitional tree without or-nodes proves that a function is inductively sequential."""

from __future__ import annotations

from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.rules.trees import Branch, Leaf, Tree
from nrw.terms import App, Symbol, Term


def is_sequential_tree(system: System, function: Symbol, tree: Tree | None) -> bool:
    """Whether each rule reaches a leaf of its own, by tests of just its constructors.

    Its left side is then a linear pattern of constructors that overlaps no other.
    """
    # A rule goes down the tree with the parts of its left side by slot, and None for those tested.
    rows: list[tuple[Rule, list[Term | None]]] = [
        (rule, list(rule.lhs.args))
        for rule in system.rules_for(function)
        if isinstance(rule.lhs, App)
    ]
    pending = [(tree, rows)]
    while pending:
        node, rows = pending.pop()
        if isinstance(node, Leaf) and len(rows) == 1:
            rule, parts = rows[0]
            untested = {slot: part for slot, part in enumerate(parts) if part is not None}
            if rule is not node.rule or untested != {n: v for v, n in node.slots.items()}:
                return False
        elif isinstance(node, Branch):
            cases: dict[Symbol, list[tuple[Rule, list[Term | None]]]] = {}
            for rule, parts in rows:
                part = parts[node.slot] if 0 <= node.slot < len(parts) else None
                if not isinstance(part, App):
                    return False
                parts[node.slot] = None
                parts += part.args
                cases.setdefault(part.symbol, []).append((rule, parts))
            if cases.keys() != node.cases.keys() or any(map(system.is_defined, cases)):
                return False
            pending += [(case.tree, cases[symbol]) for symbol, case in node.cases.items()]
        else:
            return False
    return not system.variable_rules
