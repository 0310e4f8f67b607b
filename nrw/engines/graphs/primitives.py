"""The meaning of `nrw.rules.primitives`, and of functions written in Python."""

from __future__ import annotations

from functools import partial

from nrw.engines.graphs import encapsulation, equality
from nrw.engines.graphs.evaluation import Evaluation, Next
from nrw.engines.graphs.graph import Args, Function, Graph, constructed, put_off
from nrw.engines.graphs.normal import normalise
from nrw.engines.graphs.threads import require_true, spark, wait_in
from nrw.errors import NrwError
from nrw.rules import primitives
from nrw.rules.primitives import FALSE, GREATER, LESS, TRUE
from nrw.rules.system import Function as PythonFunction
from nrw.rules.system import System
from nrw.terms import App, Lit, Symbol, Term, Var, variables


def _apply(evaluation: Evaluation, head: Term, argument: Graph) -> Next:
    if type(head) is Var:
        return wait_in(evaluation, head, _apply, argument)
    if type(head) is Lit:
        shown = evaluation.program.system.notation.show(head)
        raise NrwError(f"{shown} is applied to an argument, and is not a function")
    args = (*head.args, argument)
    function = evaluation.program.function((head.name, len(args)))
    return function(evaluation, args) if function else constructed(head.name, args)


def _second(evaluation: Evaluation, _: Term, second: Graph) -> Next:
    return second


def _rigid(evaluation: Evaluation, head: Term, _: None) -> Next:
    return wait_in(evaluation, head, _rigid, None) if type(head) is Var else head


def _letrec(evaluation: Evaluation, args: Args) -> Next:
    evaluation.note_impurity()
    assert not isinstance(args[0], App)
    value = args[1]
    if isinstance(value, Var):  # As a call, a variable that is its own value waits for itself.
        value = put_off(lambda _, inner: inner[0], value, evaluation.owner)
    evaluation.heap = evaluation.heap.set(args[0], value)
    return args[2]


def _both(evaluation: Evaluation, args: Args) -> Next:
    spark(evaluation, args[1])
    return evaluation.then(args[0], require_true, None)


def _test_order(order: App, wanted: bool, evaluation: Evaluation, args: Args) -> Next:
    evaluation.then(TRUE, _is_order, (order, wanted))
    return equality.compare(evaluation, (args[0], args[1], None))


def _is_order(evaluation: Evaluation, found: Term, test: tuple[App, bool]) -> Next:
    return TRUE if (found is test[0]) == test[1] else FALSE


def _call_python(function: PythonFunction, evaluation: Evaluation, args: Args) -> Next:
    together = constructed("", args)
    if together.ground:
        return function(*args)
    evaluation.then(together, _arguments_known, function)
    return normalise(evaluation, together)


def _arguments_known(evaluation: Evaluation, together: Term, function: PythonFunction) -> Next:
    if not together.ground:
        together = evaluation.state.resolve(together)
    assert isinstance(together, App)
    if together.ground:
        return function(*together.args)
    return wait_in(evaluation, variables(together)[0], _call_again, (function, together.args))


def _call_again(evaluation: Evaluation, _: Term, call: tuple[PythonFunction, Args]) -> Next:
    return _call_python(call[0], evaluation, call[1])


_PRIMITIVES: dict[Symbol, Function] = {
    primitives.FAILED: lambda evaluation, args: None,
    primitives.APPLY: lambda evaluation, args: evaluation.then(args[0], _apply, args[1]),
    primitives.SEQ: lambda evaluation, args: evaluation.then(args[0], _second, args[1]),
    primitives.RIGID: lambda evaluation, args: evaluation.then(args[0], _rigid, None),
    primitives.NORMAL: lambda evaluation, args: normalise(evaluation, args[0]),
    primitives.LETREC: _letrec,
    primitives.UNIFY: lambda branch, args: equality.unify(branch, (args[0], args[1], None)),
    primitives.MATCH: lambda branch, args: equality.match(branch, (args[0], args[1], None)),
    primitives.BOTH: _both,
    primitives.EQUAL: lambda branch, args: equality.equal(branch, (args[0], args[1], None)),
    primitives.COMPARE: lambda branch, args: equality.compare(branch, (args[0], args[1], None)),
    primitives.BELOW: partial(_test_order, LESS, True),
    primitives.AT_MOST: partial(_test_order, GREATER, False),
    primitives.VALUES: encapsulation.values,
    primitives.OUTER: encapsulation.outer,
}


def primitive(system: System, symbol: Symbol) -> Function:
    return _PRIMITIVES.get(symbol) or partial(_call_python, system.functions[symbol])
