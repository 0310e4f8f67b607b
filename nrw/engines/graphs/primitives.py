"""The meaning of `nrw.rules.primitives`, and of functions written in Python."""

from __future__ import annotations

from functools import partial
from typing import Any

from nrw.engines.graphs import encapsulation, equality
from nrw.engines.graphs.evaluation import Evaluation, Next, require_true
from nrw.engines.graphs.graph import Function, Graph
from nrw.engines.graphs.normal import normalise
from nrw.errors import NrwError
from nrw.rules import primitives
from nrw.rules.primitives import FALSE, GREATER, LESS, TRUE
from nrw.rules.system import Function as PythonFunction
from nrw.rules.system import System
from nrw.terms import App, Lit, Symbol, Var, variables

_Args = tuple[Graph, ...]


def _apply(evaluation: Evaluation, head: Graph, argument: Graph) -> Next:
    if type(head) is Var:
        return evaluation.wait(evaluation.then(head, _apply, argument))
    if type(head) is Lit:
        shown = evaluation.program.system.notation.show(head)
        raise NrwError(f"{shown} is applied to an argument, and is not a function")
    args = (*head.args, argument)
    function = evaluation.program.function((head.name, len(args)))
    return function(evaluation, args) if function else App(head.name, args)


def _second(evaluation: Evaluation, _: Graph, second: Graph) -> Next:
    return second


def _rigid(evaluation: Evaluation, head: Graph, _: None) -> Next:
    return evaluation.wait(evaluation.then(head, _rigid)) if type(head) is Var else head


def _letrec(evaluation: Evaluation, args: _Args) -> Next:
    evaluation.note_impurity()
    evaluation.heap = evaluation.heap.set(args[0], args[1])
    return args[2]


def _both(evaluation: Evaluation, args: _Args) -> Next:
    evaluation.spark(args[1])
    return evaluation.then(args[0], require_true)


def _test_order(order: App, wanted: bool, evaluation: Evaluation, args: _Args) -> Next:
    evaluation.then(TRUE, _is_order, (order, wanted))
    return equality.compare(evaluation, (*args, None))


def _is_order(evaluation: Evaluation, found: App, test: tuple[App, bool]) -> Next:
    return TRUE if (found is test[0]) == test[1] else FALSE


def _call_python(function: PythonFunction, evaluation: Evaluation, args: _Args) -> Next:
    together = App("", args)
    if together.ground:
        return function(*args)
    evaluation.then(together, _arguments_known, function)
    return normalise(evaluation, together)


def _arguments_known(evaluation: Evaluation, together: Any, function: PythonFunction) -> Next:
    if not together.ground:
        together = evaluation.state.resolve(together)
    if together.ground:
        return function(*together.args)
    evaluation.then(together, _call_again, (function, together.args))
    return evaluation.wait(variables(together)[0])


def _call_again(evaluation: Evaluation, _: Graph, call: tuple[PythonFunction, _Args]) -> Next:
    return _call_python(call[0], evaluation, call[1])


_PRIMITIVES: dict[Symbol, Function] = {
    primitives.FAILED: lambda evaluation, args: None,
    primitives.APPLY: lambda evaluation, args: evaluation.then(args[0], _apply, args[1]),
    primitives.SEQ: lambda evaluation, args: evaluation.then(args[0], _second, args[1]),
    primitives.RIGID: lambda evaluation, args: evaluation.then(args[0], _rigid),
    primitives.NORMAL: lambda evaluation, args: normalise(evaluation, args[0]),
    primitives.LETREC: _letrec,
    primitives.UNIFY: lambda evaluation, args: equality.unify(evaluation, (*args, None)),
    primitives.MATCH: lambda evaluation, args: equality.match(evaluation, (*args, None)),
    primitives.BOTH: _both,
    primitives.EQUAL: lambda evaluation, args: equality.equal(evaluation, (*args, None)),
    primitives.COMPARE: lambda evaluation, args: equality.compare(evaluation, (*args, None)),
    primitives.BELOW: partial(_test_order, LESS, True),
    primitives.AT_MOST: partial(_test_order, GREATER, False),
    primitives.VALUES: encapsulation.values,
    primitives.OUTER: encapsulation.outer,
}


def primitive(system: System, symbol: Symbol) -> Function:
    return _PRIMITIVES.get(symbol) or partial(_call_python, system.functions[symbol])
