"""The primitives of lazy evaluation, as bytecode or as rules of their own."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.compiler.assembler import Assembler, Frame, Label
from nrw.engines.machine.compiler.lazy import OPERATIONS, RELATIONS, compile_rules, general_case
from nrw.engines.machine.compiler.matching import give_itself
from nrw.engines.machine.compiler.program import Program, fixed_name, private
from nrw.engines.machine.requests import Server, call_function
from nrw.rules import primitives
from nrw.rules.control import compound
from nrw.rules.rule import Rule
from nrw.rules.system import System
from nrw.terms import App, Lit, Symbol, Term, Var

_PAIR = (0, 1)


def _start(code: Assembler) -> Label:
    code.register(4)
    start = Label()
    code.place(start)
    return start


def _unify(_: Program, code: Assembler) -> None:
    start = _start(code)
    code.evaluate(0)
    code.evaluate(1)
    code.leave(op.STRICT_HEADS, Frame(2, start, _PAIR), uses=_PAIR)


def _normal(_: Program, code: Assembler) -> None:
    start, last = _start(code), Label()
    code.evaluate(0)
    code.leave(op.NORMAL_ARGUMENTS, Frame(1, start, [0]), Frame(1, last, [0]), uses=[0])
    code.place(last)
    code.leave(op.SEAL, uses=[0])


def _settle(program: Program, code: Assembler) -> None:
    """Normalise until it lasts: a functional pattern can bind an unknown to a call afterwards."""
    term, settled = code.call(program.routine(1, _normal), [0]), Label()
    code.emit(op.CONTAINS, term, layout.HAS_CALL, settled, uses=[term])
    code.tail_call(program.routine(1, _settle), [term])
    code.place(settled)
    code.give(term)


def _next_pair(program: Program, code: Assembler, at: Label, start: Label, same: int) -> None:
    """After one pair of arguments, with its result in register 2, go on to the next or be done."""
    code.place(at)
    code.require_not(op.SAME, 2, program.constant_word(layout.atom(same)), start)
    code.give(2)


def _settle_or_doubt(program: Program, code: Assembler, pair: int) -> None:
    """Normalise what an unknown is compared with.

    If that fails or narrows, the unknown's other constructors, which need no such value to give
    False, are lost. So it counts as suspended until it has ended without a binding or a choice.
    """
    settled = Label()
    code.emit(op.CONTAINS, pair, layout.HAS_CALL, settled, uses=[pair])
    code.emit(op.DOUBT, 1)
    before = code.produce(op.BINDINGS)
    code.call(program.routine(1, _settle), [pair])
    code.require_same(before, code.produce(op.BINDINGS), settled)
    code.emit(op.DOUBT, -1)
    code.place(settled)


def _equal(program: Program, code: Assembler) -> None:
    start, after_pair, differ, distinct = _start(code), Label(), Label(), Label()
    true, false = program.constant_word(layout.TRUE_WORD), program.constant_word(layout.FALSE_WORD)
    code.evaluate(0)
    code.evaluate(1)
    code.emit(op.EQUAL_HEADS, Frame(2, after_pair, _PAIR), uses=_PAIR)
    both = code.build(layout.STRUCT, layout.header(layout.TUPLE, 2), _PAIR)
    _settle_or_doubt(program, code, both)
    code.require_same(0, 1, distinct)
    code.give(true)
    code.place(distinct)
    code.try_else(differ)
    code.emit(op.UNIFY, 0, 1, uses=_PAIR)
    code.give(true)
    code.place_alternative(differ)
    code.emit(op.DIFFER, 0, 1, uses=_PAIR)
    code.give(false)
    _next_pair(program, code, after_pair, start, layout.TRUE)


def _compare(program: Program, code: Assembler) -> None:
    start, after_pair = _start(code), Label()
    for register, rigid in ((0, False), (1, False), (0, True), (1, True)):
        code.evaluate(register, rigid)
    code.leave(op.COMPARE_HEADS, Frame(2, after_pair, _PAIR), uses=_PAIR)
    _next_pair(program, code, after_pair, start, layout.EQUAL)


def _match(program: Program, code: Assembler) -> None:
    start, evaluated = _start(code), Label()
    code.emit(op.PUSH, program.landmark(layout.AT_MATCH, Frame(0, evaluated, [1])))
    code.give(0)
    code.place(evaluated)
    code.emit(op.MATCH_UNKNOWN, uses=_PAIR)
    code.evaluate(1)
    code.leave(op.MATCH_HEADS, Frame(2, start, _PAIR), uses=_PAIR)


def _apply(_: Program, code: Assembler) -> None:
    code.evaluate(0, rigid=True)
    code.leave(op.APPLY, uses=_PAIR)


def _rigid(_: Program, code: Assembler) -> None:
    code.evaluate(0, rigid=True)
    code.give(0)


def _letrec(_: Program, code: Assembler) -> None:
    code.emit(op.TIE)
    code.give(2)


def _attempt(program: Program, code: Assembler) -> None:
    """DONE(value), or STUCK(the rest of the work, whether it bound anything) if it must wait."""
    bindings, done = code.produce(op.BINDINGS), Label()
    code.emit(op.PUSH, program.landmark(layout.AT_ATTEMPT, Frame(0, done, [bindings])))
    code.give(0)
    code.place(done)
    code.give_new(layout.DONE, [0])


def _wait(_: Program, code: Assembler) -> None:
    """Wait once, and then be the argument."""
    woken = Label()
    code.emit(op.PUSH, Frame(code.register(), woken))
    code.leave(op.WAIT)
    code.place(woken)
    code.give(0)


def _search(program: Program, code: Assembler) -> None:
    """Look for the values of register 1 after the first few. `close_bag` describes the result."""
    ended, satisfiable = Label(), Label()
    code.try_else(ended, is_barrier=True)
    code.emit(op.OPEN_BAG, 2, uses=[0, 2])
    frame = program.landmark(layout.AT_VALUES, Frame(0, Label()))
    code.call_under(frame, program.routine(1, _settle), [1])
    pairs = code.produce(op.DISEQUALITIES)
    code.require_not(op.SAME, pairs, program.constant_word(layout.NIL_WORD), satisfiable)
    holds = code.call(program.routine(1, _satisfiable), [pairs])
    code.require_same(holds, program.constant_word(layout.TRUE_WORD), op.FAIL_AT)
    code.place(satisfiable)
    code.leave(op.COLLECT, 0, uses=[0])
    code.place_alternative(ended)
    code.give(code.produce(op.CLOSE_BAG))


def _satisfiable(program: Program, code: Assembler) -> None:
    """Ask about the disequalities that wait on the unknowns of some pairs."""

    def serve(server: Server, words: list[int]) -> None:
        pairs: list[tuple[Term, Term]] = []
        server.runtime.read(words, {}, pairs)
        listed: Term = primitives.NIL
        for pair in pairs:
            listed = App(primitives.CONS, (App("", pair), listed))
        holds = program.system.functions[primitives.SATISFIABLE](listed) == primitives.TRUE
        server.runtime.give(layout.TRUE_WORD if holds else layout.FALSE_WORD)

    code.leave(op.PYTHON, program.service(serve), 1, uses=[0])


def _argument(program: Program, code: Assembler) -> None:
    """Evaluate what a search needs from outside, and give True even if that fails."""
    was_in_one = code.produce(op.ENTER_ARGUMENT)
    frame = program.landmark(layout.AT_ARGUMENT, Frame(0, Label(), [was_in_one]))
    code.call_under(frame, program.symbol(primitives.RIGID), [0])
    code.emit(op.LEAVE_ARGUMENT, was_in_one, uses=[was_in_one])
    code.give(program.constant_word(layout.TRUE_WORD))


def _python_function(program: Program, code: Assembler, symbol: Symbol, original: Symbol) -> None:
    arguments, ground, woken = range(symbol[1]), Label(), Label()
    packed = code.build(layout.STRUCT, layout.header(layout.TUPLE, symbol[1]), arguments)
    packed = code.call(program.routine(1, _settle), [packed])
    code.emit(op.CONTAINS, packed, layout.HAS_UNKNOWN, ground, uses=[packed])
    code.emit(op.PUSH, Frame(code.register(), woken))
    code.leave(op.WAIT_WITHIN, packed, uses=[packed])
    code.place(woken)
    code.tail_call(program.symbol(symbol), arguments)
    code.place(ground)
    service = program.service(partial(call_function, program.system.functions[original]))
    code.leave(op.PYTHON, service, symbol[1], uses=arguments)


_ATTEMPT, _WAIT, _SEARCH = (private("attempt"), 1), (private("wait"), 1), (private("search"), 3)
_YIELD, _ARGUMENT = (private("yield"), 1), (private("argument"), 1)
_BYTECODE: dict[Symbol, Callable[[Program, Assembler], None]] = {
    (fixed_name(layout.STRICT_EQUAL), 2): _unify,
    (fixed_name(layout.RESUME), 3): lambda _, code: code.leave(op.RESUME_FRAMES),
    primitives.UNIFY: _unify,
    primitives.NORMAL: _settle,
    primitives.MATCH: _match,
    primitives.COMPARE: _compare,
    primitives.APPLY: _apply,
    primitives.RIGID: _rigid,
    primitives.LETREC: _letrec,
    primitives.FAILED: lambda _, code: code.leave(op.NO_VALUE),
    (fixed_name(layout.FAILURE), 1): lambda _, code: code.leave(op.FAIL_AGAIN),
    primitives.OUTER: lambda _, code: code.leave(op.OUTER_HEAD),
    _ARGUMENT: _argument,
    general_case(primitives.EQUAL): _equal,
    _ATTEMPT: _attempt,
    _WAIT: _wait,
    _YIELD: lambda _, code: code.leave(op.YIELD),
    _SEARCH: _search,
}


@cache
def _support() -> System:
    """The primitives that are rules. A rule from a primitive to itself gets its inline code."""

    p, true, false = primitives, primitives.TRUE, primitives.FALSE
    a, b, rest, n, scope = map(Var, ("A", "B", "Rest", "N", "Scope"))
    both, seq, compare, argument, values, attempt, wait, search = (
        partial(compound, name)
        for name, _ in (p.BOTH, p.SEQ, p.COMPARE, _ARGUMENT, p.VALUES, _ATTEMPT, _WAIT, _SEARCH)
    )
    first, second, conjoin, values_from, after, append, is_less, not_greater = (
        partial(compound, private(name))
        for name in ("first", "second", "and", "from", "after", "append", "<", "<=")
    )
    done, stuck, all_found, more, needs, waits = (
        partial(compound, fixed_name(symbol)) for symbol in range(layout.DONE, layout.MUST_WAIT + 1)
    )
    cons, step_aside, yielded = partial(compound, p.CONS), partial(compound, _YIELD[0]), p.LESS
    equations: list[tuple[Term, Term]] = [
        *((App(name, (a, b)), App(name, (a, b))) for name, _ in (*OPERATIONS, *RELATIONS, p.SEQ)),
        (App(general_case(p.BELOW)[0], (a, b)), is_less(compare(a, b))),
        (App(general_case(p.AT_MOST)[0], (a, b)), not_greater(compare(a, b))),
        *((is_less(o), true if o is p.LESS else false) for o in (p.LESS, p.EQUAL_TO, p.GREATER)),
        *((not_greater(o), true) for o in (p.LESS, p.EQUAL_TO)),
        (not_greater(p.GREATER), false),
        (both(a, b), first(attempt(a), b)),
        (first(done(a), b), conjoin(a, b)),
        *((first(stuck(a, bound), b), second(attempt(b), a)) for bound in (true, false)),
        (first(stuck(a, yielded), b), step_aside(both(b, a))),
        (second(stuck(b, yielded), a), step_aside(both(a, b))),
        (second(done(b), a), conjoin(b, a)),
        (second(stuck(b, true), a), both(a, b)),
        (second(stuck(b, false), a), wait(both(a, b))),
        (conjoin(true, true), true),
        (values(scope, a), values_from(scope, a, Lit(0))),
        (values_from(scope, a, n), after(search(scope, a, n), scope, a)),
        (after(all_found(b, n), scope, a), b),
        (after(more(b, n), scope, a), append(b, values_from(scope, a, n))),
        (after(needs(b, n), scope, a), seq(argument(b), values_from(scope, a, n))),
        (after(waits(b, n), scope, a), wait(values_from(scope, a, n))),
        (append(p.NIL, b), b),
        (append(cons(a, rest), b), cons(a, append(rest, b))),
    ]
    return System(
        [Rule(lhs, rhs) for lhs, rhs in equations],
        functions=dict.fromkeys(
            [*primitives.ALL, *OPERATIONS, _ATTEMPT, _WAIT, _YIELD, _SEARCH, _ARGUMENT], App
        ),
    )


def compile_lazily(program: Program, code: Assembler, symbol: Symbol) -> None:
    system = program.system
    is_ours = system.is_primitive(symbol) or symbol[0].startswith(private(""))
    if not is_ours and system.is_defined(symbol):
        compile_rules(program, code, symbol, system)
    elif not is_ours:
        give_itself(program, code, symbol)
    elif symbol in _BYTECODE:
        _BYTECODE[symbol](program, code)
    elif symbol in _support().definitions:
        compile_rules(program, code, symbol, _support(), cost=0)
    else:
        _python_function(program, code, symbol, (symbol[0].removeprefix(private("")), symbol[1]))


def compile_by_need(program: Program, code: Assembler, symbol: Symbol) -> None:
    """For reduction, where a call that no rule matches stays as it is."""
    compile_rules(program, code, symbol, program.system, may_be_stuck=True)


def solve_equations(program: Program, code: Assembler) -> None:
    """Unify registers 1 and 2, and answer with register 0."""
    root = program.landmark(layout.AT_ROOT, Frame(code.register(), Label()))
    code.call_under(root, layout.STRICT_EQUAL, [1, 2])
    code.leave(op.ANSWER, uses=[0])


def evaluate_fully(program: Program, code: Assembler) -> None:
    """Answer with the normal form of register 0."""
    root = program.landmark(layout.AT_ROOT, Frame(0, Label()))
    code.call_under(root, program.routine(1, _settle), [0])
    code.leave(op.ANSWER, uses=[0])
