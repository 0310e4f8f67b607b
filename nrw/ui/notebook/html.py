"""The HTML of each kind of object. Whatever is huge is folded, and nothing is run to show it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from html import escape
from itertools import islice

from nrw.proofs.report import Report
from nrw.rewriting.derivation import Derivation, TraceStep
from nrw.rules.quoting import abridged, quote_rule
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.rules.trees import Branch, Leaf, Or, Tree
from nrw.running.answers import Answer, Summary
from nrw.running.exploring import NarrowingTree
from nrw.running.reducing import Reduction
from nrw.running.reduction_graph import ReductionGraph
from nrw.running.solving import Run
from nrw.study import tables
from nrw.study.records import Comparison
from nrw.terms import App, Position, Term, Var
from nrw.ui.marking import highlighted
from nrw.ui.notebook import markup
from nrw.ui.notebook.dispatch import render, renderer
from nrw.ui.notebook.markup import MOST_ROWS, bold, code, faint, left_out, lines, table, tinted
from nrw.ui.outlines import definitional_entries, narrowing_entry, short_answer
from nrw.ui.output import ENDINGS

_SYMBOLS_SHOWN = 1000
_SYMBOLS_IN_A_STEP = 200
_MOST_REDEXES = 10
_COLOURS = {"yes": markup.GREEN, "no": markup.RED, "unknown": markup.AMBER}
_NO_SYSTEM = System([])
"""Terms, rules and trees do not know their language, so they are written in prefix form."""


@renderer(object, "html")
def _anything(shown: object) -> str:
    return lines(code(str(shown)))


@renderer(Var, "html")
@renderer(App, "html")
def _term(term: Term) -> str:
    return lines(code(repr(abridged(term, _SYMBOLS_SHOWN))))


@renderer(Rule, "html")
def _rule(rule: Rule) -> str:
    return lines(code(quote_rule(_NO_SYSTEM, rule)))


@renderer(System, "html")
def _system(system: System) -> str:
    numbered = enumerate(system.rules[:MOST_ROWS], 1)
    rules = table((faint(str(n)), code(quote_rule(system, rule))) for n, rule in numbered)
    return lines(bold(system.name), rules, left_out(len(system.rules), "rules"))


@renderer(Leaf, "html")
@renderer(Branch, "html")
@renderer(Or, "html")
def _definitional_tree(tree: Tree) -> str:
    entries = list(islice(definitional_entries(_NO_SYSTEM, tree), MOST_ROWS + 1))
    rest = faint("… and more nodes") if len(entries) > MOST_ROWS else ""
    return lines(markup.outline(entries[:MOST_ROWS]), rest)


@renderer(Answer, "html")
def _answer(answer: Answer) -> str:
    derivation = "" if answer.derivation is None else render(answer.derivation)
    return lines(tinted(code(short_answer(answer, _SYMBOLS_SHOWN)), markup.GREEN), derivation)


@renderer(Summary, "html")
def _summary(summary: Summary) -> str:
    counts, _, conclusion = str(summary).partition("\n")
    colour = _COLOURS["yes" if summary.complete else "unknown"]
    return lines(escape(counts), tinted(escape(conclusion), colour))


@renderer(Run, "html")
def _run(run: Run) -> str:
    if run.status != "running":
        return render(run.summary)
    return lines(code(repr(run)), faint("Iterate over the run to search for its answers."))


def _with_redexes(show: Callable[[Term], str], term: Term, positions: Sequence[Position]) -> str:
    top, redexes = abridged(term, _SYMBOLS_IN_A_STEP), positions[:_MOST_REDEXES]
    text = highlighted(show, top, redexes, lambda r: tinted(escape(r), markup.AMBER), escape)
    return markup.as_code(text)


def _step(derivation: Derivation, step: TraceStep) -> str:
    short = step._replace(
        rewrites=tuple(r._replace(matcher={}) for r in step.rewrites[:_MOST_REDEXES]),
        substitution={v: abridged(t, _SYMBOLS_IN_A_STEP) for v, t in step.substitution.items()},
    )
    return "<br>".join(map(faint, derivation.describe(short)))


@renderer(Derivation, "html")
def _derivation(derivation: Derivation) -> str:
    rows = [
        (faint(str(n)), _with_redexes(derivation.show, term, s.positions), _step(derivation, s))
        for n, (term, s) in enumerate(islice(derivation.with_sources(), MOST_ROWS))
    ]
    gap = left_out(len(derivation), "steps")
    last = faint(str(len(derivation))), _with_redexes(derivation.show, derivation.result, ()), ""
    return lines(table([*rows, *[("", gap, "")] * bool(gap), last]))


@renderer(Reduction, "html")
def _reduction(reduction: Reduction) -> str:
    ending = ENDINGS.get(reduction.status, "normal form")
    how = faint(f"{ending}; steps: {reduction.steps:,} ({reduction.strategy}, {reduction.engine})")
    if reduction.derivation is not None:
        return lines(render(reduction.derivation), how)
    return lines(
        code(reduction.system.notation.show(abridged(reduction.term, _SYMBOLS_SHOWN))), how
    )


@renderer(NarrowingTree, "html")
def _narrowing_tree(tree: NarrowingTree) -> str:
    entries = [narrowing_entry(tree, node) for node in tree.nodes[:MOST_ROWS]]
    return lines(markup.outline(entries), left_out(len(tree.nodes), "nodes"), render(tree.summary))


@renderer(ReductionGraph, "html")
def _reduction_graph(graph: ReductionGraph) -> str:
    rows = []
    for node in graph.nodes[:MOST_ROWS]:
        targets = ", ".join(dict.fromkeys(str(edge.target.id) for edge in node.edges))
        end = {"normal-form": "normal form", "open": "(cut off)", "inner": ""}[node.state]
        term = code(graph.show(node, _SYMBOLS_IN_A_STEP))
        rows.append((faint(str(node.id)), term, faint(f"→ {targets} {end}" if targets else end)))
    return lines(table(rows), left_out(len(graph.nodes), "terms"))


@renderer(Report, "html")
def _report(report: Report) -> str:
    rows = (
        (
            escape(name),
            tinted(escape(answer), _COLOURS.get(answer, "none")),
            "<br>".join(map(faint, why)),
        )
        for name, answer, why in report.rows()
    )
    return lines(bold(report.title), table(rows))


@renderer(Comparison, "html")
def _comparison(comparison: Comparison) -> str:
    rows = [[*map(escape, tables.cells(row))] for row in comparison.rows]
    return lines(
        f"{bold(comparison.problem)} {code(comparison.goal)}",
        *(faint(f"Oracle: {oracle}.") for oracle in comparison.oracles),
        *map(code, tables.findings(comparison.rows)),
        table([[*map(bold, tables.HEADINGS)], *rows]),
        *(faint(f"Not run: {name}: {why}") for name, why in comparison.skipped.items()),
    )
