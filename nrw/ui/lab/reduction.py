"""The requests of the Reduce tab."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from nrw.errors import NrwError
from nrw.limits import Budget, LimitReached
from nrw.rewriting.derivation import Rewrite, rule_label
from nrw.rewriting.rewriter import Rewriter
from nrw.rules.quoting import is_larger, quote_rule
from nrw.terms import Position, subterm_at
from nrw.trampoline import trampoline
from nrw.ui.lab.guard import Json, field
from nrw.ui.lab.programs import installed_name, system_of
from nrw.ui.lab.worker import Desk
from nrw.ui.marking import FoldedTerm
from nrw.ui.stepping import Stage, Stepper, short_position

MAX_SYMBOLS_COPIED = 2_000_000
_SECONDS_IN_A_SLICE = 0.2
_SECONDS_TO_LOOK = 3
_BY_HAND = ("hand", "rewrite-system", "nondeterministic-program")


def start(desk: Desk, request: Json) -> Json:
    system = system_of(desk.folder, request)
    desk.activity = Stepper(system, field(request, "term", str))
    return look(desk, request)


def look(desk: Desk, request: Json, coming: Iterable[Rewrite] = ()) -> Json:
    """The last two terms, with the redexes that the mode allows in the last."""
    stepper: Stepper = desk.current()
    view = FoldedTerm(stepper.system.notation, stepper.term, stepper.opened)
    rewriter = stepper.rewriter(Budget(timeout=_SECONDS_TO_LOOK, max_memory=desk.max_memory))
    marks = list(_marks(view, "next", [rewrite.position for rewrite in coming]))
    hiding: set[Position] = set()
    try:
        if request.get("mode") in _BY_HAND:
            outermost = request["mode"] == "nondeterministic-program"
            marks.extend(_redexes(stepper, rewriter, view, outermost, hiding))
        return _state(stepper, view, marks, hiding, rewriter.is_normal(stepper.term))
    except LimitReached:
        remark = f"Not all redexes were found in {_SECONDS_TO_LOOK} s; a condition may not end."
        return _state(stepper, view, marks, hiding, False) | {"remark": remark}


def unfold(desk: Desk, request: Json) -> Json:
    desk.current().opened.add(_position(request))
    return look(desk, request)


def apply(desk: Desk, request: Json) -> Json:
    stepper: Stepper = desk.current()
    position = _position(request)
    rewriter = stepper.rewriter(Budget(max_memory=desk.max_memory))
    try:
        rewrites = trampoline(rewriter.rewrites_at_root(subterm_at(stepper.term, position)))
        chosen = rewrites[field(request, "choice", int)]
    except IndexError:
        raise NrwError("that rule does not apply there") from None
    stepper.take([chosen._replace(position=position)])
    return look(desk, request)


def preview(desk: Desk, request: Json) -> Json:
    stepper: Stepper = desk.current()
    coming = _strategic(desk, request).next_step(stepper.term)
    return look(desk, request, coming) | {"remark": coming and f"next {stepper.describe(coming)}"}


def step(desk: Desk, request: Json) -> Json:
    stepper: Stepper = desk.current()
    if rewrites := _strategic(desk, request).next_step(stepper.term):
        stepper.take(rewrites)
    return look(desk, request)


def run(desk: Desk, request: Json) -> Json:
    stepper: Stepper = desk.current()
    if request.get("fresh"):
        stepper.start_run(_strategic(desk, request))
    is_normal = stepper.continue_run(_SECONDS_IN_A_SLICE)
    return _state(stepper, FoldedTerm(stepper.system.notation, stepper.term), [], set(), is_normal)


def undo(desk: Desk, request: Json) -> Json:
    desk.current().undo()
    return look(desk, request)


def text(desk: Desk, request: Json) -> Json:
    stepper: Stepper = desk.current()
    stages = stepper.stages if request.get("whole") else [Stage(stepper.term)]
    if any(is_larger(stage.term, MAX_SYMBOLS_COPIED) for stage in stages):
        raise NrwError(f"a term of more than {MAX_SYMBOLS_COPIED:,} symbols is too large to copy")
    show = stepper.system.notation.show
    return {"text": "\n".join(f"  {s.how}\n" * bool(s.how) + show(s.term) for s in stages)}


def _position(request: Json) -> Position:
    position = tuple(field(request, "position", list))
    if not all(isinstance(index, int) for index in position):
        raise NrwError("a position is a list of numbers")
    return position


def _strategic(desk: Desk, request: Json) -> Rewriter:
    stepper: Stepper = desk.current()
    name = installed_name("reduction", request.get("strategy"))
    return stepper.rewriter(Budget(max_memory=desk.max_memory), name)


def _marks(view: FoldedTerm, kind: str, positions: Iterable[Position]) -> Iterator[Json]:
    for position in dict.fromkeys(map(view.nearest, positions)):
        start, end = view.span(position)
        yield {"start": start, "end": end, "kind": kind, "position": position}


def _redexes(
    stepper: Stepper, rewriter: Rewriter, view: FoldedTerm, outermost: bool, hiding: set[Position]
) -> Iterator[Json]:
    """The marks of the redexes on show. The folds that hide others are added to `hiding`."""
    barred: set[Position] = set()
    for position, node in (view.shown | view.folded).items():
        if position[:-1] in barred:
            barred.add(position)
        elif position in view.folded:
            if not rewriter.is_normal(node):
                hiding.add(position)
        elif rewrites := trampoline(rewriter.rewrites_at_root(node)):
            rules = [
                {
                    "label": rule_label(stepper.system, r.rule),
                    "text": quote_rule(stepper.system, r.rule),
                }
                for r in rewrites
            ]
            (mark,) = _marks(view, "redex", [position])
            yield mark | {"title": short_position(position), "rules": rules}
            if outermost:
                barred.add(position)


def _state(
    stepper: Stepper, view: FoldedTerm, marks: list[Json], hiding: set[Position], is_normal: bool
) -> Json:
    *earlier, last = stepper.stages[-2:]
    rows = []
    for stage in earlier:
        before = FoldedTerm(stepper.system.notation, stage.term)
        term = {"text": before.text, "marks": list(_marks(before, "contracted", last.positions))}
        rows.append({"term": term, "steps": stage.steps, "then": last.how})
    for mark in _marks(view, "fold", view.folded):
        hides = mark["position"] in hiding
        title = "Unfold: there are redexes inside" if hides else "Unfold"
        marks.append(mark | {"kind": "fold hiding" if hides else "fold", "title": title})
    rows.append({"term": {"text": view.text, "marks": marks}, "steps": last.steps})
    return {"rows": rows, "count": len(stepper.stages), "steps": last.steps, "normal": is_normal}
