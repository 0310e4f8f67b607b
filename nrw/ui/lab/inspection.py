"""The requests that only read a program: its errors, properties, trees and coded form."""

from __future__ import annotations

from contextlib import suppress
from itertools import islice

from nrw.errors import NrwError
from nrw.proofs import overlapping
from nrw.rules.quoting import is_larger, symbol_name
from nrw.rules.system import System
from nrw.running import registry
from nrw.study.problems import stated_goals
from nrw.terms import App, Symbol, Term, substitute, variables
from nrw.ui.lab.guard import Json, field
from nrw.ui.lab.programs import format_of, name_of, problem, system_of, text_of
from nrw.ui.lab.worker import Desk
from nrw.ui.outlines import definitional_entries

SECONDS_TO_CHECK = 3
MAX_CODED_SYMBOLS = 2_000_000
_MOST_LISTED = 50
_MOST_TREE_NODES = 2000
_LARGEST_SUGGESTED = 100_000

_ABOUT_CLAUSES: Json = {
    "properties": "These are Prolog clauses. Overlaps, termination, confluence, the KiTES "
    "modes and definitional trees belong to rewrite rules. Narrow shows a goal's SLD tree.",
    "noReduction": "Prolog clauses have no terms to reduce. Narrow runs a goal step by step.",
    "noCoding": "The coded standard form is for rewrite rules, and these are Prolog clauses.",
}
_ABOUT_SHARING: Json = {
    "properties": "These are the properties of the rewrite rules that the Curry program "
    "becomes. The KiTES modes do not apply to it.",
    "reduction": "Steps here copy arguments, so each copy may choose differently. Narrow "
    "evaluates with Curry's sharing, and with arithmetic and the other built-in operations.",
}


def read(desk: Desk, request: Json) -> Json:
    """What the page needs to know of a program, or the problem that keeps it from being read."""
    name, format = name_of(request), None
    try:
        format = format_of(request)
        system = system_of(desk.folder, request)
    except NrwError as error:
        return {"format": format, "problem": problem(error, name)}
    modes = _modes(system)
    has_clauses = not system.language.rewrites
    terms = (t for t in system.terms[:_MOST_LISTED] if not is_larger(t, _LARGEST_SUGGESTED))
    warnings = islice(dict.fromkeys(system.warnings), _MOST_LISTED)
    narrowing = [n for n in registry.names("narrowing") if _resolves(n) == has_clauses]
    return {
        "format": format,
        "semantics": system.semantics,
        "rewrites": system.language.rewrites,
        "ruleWord": system.notation.rule_word,
        "rules": len(system.rules),
        "warnings": [problem(notice, name) for notice in warnings],
        "goals": stated_goals(text_of(request))[:_MOST_LISTED],
        "terms": [system.notation.show(term) for term in terms] or _calls(system),
        "functions": [] if has_clauses else list(_functions(system)),
        "modes": modes,
        "reductionModes": _reduction_modes(modes),
        "remarks": _remarks(system),
        "plugins": {
            "narrowing": ["auto", *narrowing],
            "reduction": ["auto", *registry.names("reduction")],
            "search": ["auto"] * has_clauses + registry.names("search"),
        },
        "sides": [
            {"search": "auto" if has_clauses else "fair"},
            {"strategy": "outermost", "search": "fair"} if modes else {"search": "dfs"},
        ],
    }


def _remarks(system: System) -> Json:
    if not system.language.rewrites:
        return _ABOUT_CLAUSES
    return _ABOUT_SHARING if system.language.has_call_time_choice else {}


def _calls(system: System) -> list[str]:
    """Terms to try where the file gives none: its left sides, filled with a constant."""
    constants = [App(s[0]) for s in system.signature if not s[1] and not system.is_defined(s)]
    if system.language.has_built_ins or not constants:
        return []
    sides = [rules[-1].lhs for rules in islice(system.definitions.values(), _MOST_LISTED)]
    calls = (substitute(side, dict.fromkeys(variables(side), constants[0])) for side in sides)
    return [system.notation.show(c) for c in calls if not is_larger(c, _LARGEST_SUGGESTED)]


def _resolves(name: str) -> bool:
    from nrw.engines.strategy import Resolution

    with suppress(NrwError):  # A broken plug-in stays on the list, and says so when it is chosen.
        return isinstance(registry.find("narrowing", name).value, Resolution)
    return False


def _modes(system: System) -> list[Json]:
    if system.language.has_built_ins:
        return []
    return [
        {"value": mode, "name": mode.replace("-", " "), "answer": f.answer, "reason": f.reason}
        for mode, f in overlapping.modes(system).items()
    ]


def _reduction_modes(modes: list[Json]) -> list[Json]:
    """The KiTES modes. Where there is no program mode, a strategy can still be watched."""
    offered = []
    for mode in modes:
        barred = mode["answer"] != "yes"
        label = mode["name"].capitalize() + " (not allowed)" * barred
        offered.append(
            {"value": mode["value"], "label": label, "disabled": barred, "title": mode["reason"]}
        )
    if not modes or modes[0]["answer"] != "yes":
        offered.append({"value": "hand", "label": "By hand"})
    if not modes or modes[-1]["answer"] != "yes":
        offered.append({"value": "strategy", "label": "By a strategy"})
    return offered


def _functions(system: System) -> dict[str, Symbol]:
    return {f"{symbol_name(symbol)}/{symbol[1]}": symbol for symbol in system.definitions}


def check(desk: Desk, request: Json) -> Json:
    from nrw.proofs.report import check as report_on

    system = system_of(desk.folder, request)
    report = report_on(system, timeout=SECONDS_TO_CHECK, max_memory=desk.max_memory)
    pairs = report.critical_pairs
    is_cut = len(pairs) > _MOST_LISTED or not report.has_all_critical_pairs
    return {
        "properties": [
            {"name": name, "answer": answer, "reason": "\n".join(lines)}
            for name, answer, lines in report.rows()
            if not name.startswith(("mode ", "critical pairs"))
        ],
        "pairs": [report.show_pair(pair) for pair in pairs[:_MOST_LISTED]],
        "morePairs": is_cut and "There are more: nrw check --all lists them.",
    }


def definitional_tree(desk: Desk, request: Json) -> Json:
    system, name = system_of(desk.folder, request), field(request, "function", str)
    symbol = _functions(system).get(name)
    trees = list(islice(system.trees(symbol), _MOST_LISTED)) if symbol else []
    if not trees:
        raise NrwError(
            f"{name} has no definitional tree, as a left side of it repeats a variable or has a "
            "function among its arguments."
        )
    tree = trees[min(max(field(request, "choice", int), 0), len(trees) - 1)]
    entries = list(islice(definitional_entries(system, tree), _MOST_TREE_NODES))
    remark = None
    if len(entries) == _MOST_TREE_NODES:
        remark = f"Only the top {_MOST_TREE_NODES:,} nodes are drawn."
    elif any(entry.state == "or" for entry in entries):
        remark = f"{name} is not inductively sequential: at an or-node every child is tried."
    return {"nodes": [e._asdict() for e in entries], "count": len(trees), "remark": remark}


def encode(desk: Desk, request: Json) -> Json:
    from nrw.languages.rules import coded
    from nrw.languages.rules.kites import KitesNotation

    system, term = system_of(desk.folder, request), None
    if text := field(request, "term", str).strip():
        system, term = system.notation.read_term(text, system)
    data, standard, kites = (
        coded.encode(system, term),
        coded.standard_form(system, term),
        KitesNotation(),
    )

    def written(part: Term) -> str:
        if is_larger(part, MAX_CODED_SYMBOLS):
            raise NrwError(f"the coded form has over {MAX_CODED_SYMBOLS:,} symbols: use nrw encode")
        return kites.show(part)

    lines = [*map(kites.show_rule, standard.rules)]
    lines += [f"#instance {kites.show(instance)}" for instance in standard.terms]
    forms = {
        "Coded rules": written(data.rules),
        "Coded instance": data.instance and written(data.instance),
        "Standard form": "\n".join(lines),
        "Symbols": ", ".join(f"f{n} = {symbol_name(s)}" for n, s in enumerate(data.symbols)),
    }
    return {"forms": [{"title": title, "text": text} for title, text in forms.items() if text]}
