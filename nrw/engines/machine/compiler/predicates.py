"""What a Prolog goal's symbol means: clauses, a control construct, an instruction or Python."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial

from nrw.engines.machine import layout
from nrw.engines.machine import opcodes as op
from nrw.engines.machine.compiler.assembler import Assembler, Frame, Label
from nrw.engines.machine.compiler.bodies import CUT_TO, INLINE, NOW, compile_clause
from nrw.engines.machine.compiler.indexing import compile_predicate
from nrw.engines.machine.compiler.program import Program, private
from nrw.engines.machine.requests import call_predicate, next_solution, throw
from nrw.rules import control
from nrw.rules.control import CUT, compound, conjunction
from nrw.rules.query import Query
from nrw.rules.rule import Rule
from nrw.terms import App, Lit, Symbol, Term, Var

_CALL = ("call", 1)
_INTERPRET = (private("interpret"), 2)
_AS_BODY = (private("as body"), 2)
_SUMS = {("succ", 2), ("plus", 3)}
_INSTRUCTIONS = {
    ("functor", 3): (op.FUNCTOR,),
    ("arg", 3): (op.ARG,),
    ("=..", 2): (op.UNIV,),
    ("copy_term", 2): (op.COPY_TERM,),
    ("is_list", 1): (op.IS_LIST,),
    ("sort", 2): (op.SORT, 1, 0),
    ("msort", 2): (op.SORT, 0, 0),
}


@cache
def _converter() -> list[Rule]:
    """`control.as_body` as clauses."""
    a, b, c, d, body = map(Var, ("A", "B", "C", "D", "Body"))

    def convert(goal: Term, result: Term = body) -> App:
        return compound(_AS_BODY[0], goal, result)

    def clause(goal: Term, *goals: Term) -> Rule:
        return Rule(convert(goal), conjunction(goals))

    def gives(name: str, *parts: Term) -> App:
        return compound("=", body, compound(name, *parts))

    names = {",": ",", ";": ";", "|": ";", "->": "->", "*->": "*->"}
    return [
        clause(a, compound("var", a), CUT, gives("call", a)),
        clause(compound(":", a, b), compound("nonvar", a), CUT, convert(b)),
        clause(compound("\\+", a), CUT, convert(a, c), gives("\\+", c)),
        *(
            clause(compound(old, a, b), CUT, convert(a, c), convert(b, d), gives(new, c, d))
            for old, new in names.items()
        ),
        Rule(convert(a, a), control.TRUE),
    ]


@cache
def _interpreter() -> list[Rule]:
    """Clauses that run a body made at run time, with the level that it cuts to."""
    a, b, c, level = Var("A"), Var("B"), Var("C"), Var("Level")

    def run(goal: Term) -> App:
        return compound(_INTERPRET[0], goal, level)

    def clause(goal: Term, body: Term) -> Rule:
        return Rule(run(goal), conjunction([CUT, body]))

    call = compound("call", a)
    return [
        clause(compound(",", a, b), conjunction([run(a), run(b)])),
        clause(CUT, compound(CUT_TO[0], level)),
        *(
            clause(
                compound(";", compound(n, a, b), c),
                compound(";", compound(n, call, run(b)), run(c)),
            )
            for n in ("->", "*->")
        ),
        clause(compound(";", a, b), compound(";", run(a), run(b))),
        *(clause(compound(n, a, b), compound(n, call, run(b))) for n in ("->", "*->")),
        Rule(run(a), call),
    ]


def _sum(parameters: list[Var]) -> Term:
    """A body for `succ` or `plus` where the last argument is the only unknown."""
    first, second = parameters[0], parameters[1] if len(parameters) == 3 else Lit(1)
    tests = [compound("integer", first), compound("integer", second), compound(">=", first, Lit(0))]
    result = compound("is", parameters[-1], compound("+", first, second))
    return conjunction([*tests, compound("var", parameters[-1]), CUT, result])


def _ask_python(
    program: Program, code: Assembler, symbol: Symbol, goal_name: str | None = None
) -> None:
    """With `goal_name`, the predicate gets the whole goal as its one argument."""
    predicate = program.system.predicates[symbol if goal_name is None else control.UNKNOWN]
    function = predicate
    if goal_name is not None:
        function = lambda *args: [args for _ in predicate(App(goal_name, args))]  # noqa: E731
    code.leave(op.PYTHON, program.service(partial(call_predicate, function)), symbol[1])
    code.leave(op.PYTHON, program.service(next_solution), 1)


def _catch(program: Program, code: Assembler) -> None:
    code.emit(op.TRY, op.FAIL_AT, 1, 0)
    serial = code.produce(op.NOW)
    frame = program.landmark(layout.AT_CATCH, Frame(0, Label(), [1, 2, serial]))
    code.call_under(frame, program.symbol(_CALL), [0])
    code.emit(op.LEAVE_CATCH, serial)
    code.give(0)


def _throw(program: Program, code: Assembler) -> None:
    code.leave(op.PYTHON, program.service(partial(throw, program.system)), 1)


def _dif(program: Program, code: Assembler) -> None:
    code.emit(op.DIFFER, 0, 1)
    code.give(program.constant_word(layout.TRUE_WORD))


def _compare(program: Program, code: Assembler) -> None:
    ill_typed = Label()
    code.emit(op.TYPE, 0, layout.IS_UNBOUND, ill_typed)
    outcome = code.produce(op.STANDARD_ORDER, 1, 2)
    signs = {layout.IS_LESS: "<", layout.IS_EQUAL: "=", layout.IS_GREATER: ">"}
    labels = {layout.small(bit): Label() for bit in signs}
    code.case(outcome, 0, labels, op.FAIL_AT, op.FAIL_AT)
    for sign, label in zip(signs.values(), labels.values(), strict=True):
        code.place(label)
        code.emit(op.UNIFY, 0, program.constant(App(sign)))
        code.give(program.constant_word(layout.TRUE_WORD))
    code.place(ill_typed)
    _ask_python(program, code, ("compare", 3))


_BYTECODE: dict[Symbol, Callable[[Program, Assembler], None]] = {
    ("catch", 3): _catch,
    ("dif", 2): _dif,
    ("compare", 3): _compare,
    ("throw", 1): _throw,
}


def compile_goal_symbol(program: Program, code: Assembler, symbol: Symbol) -> None:
    system, (name, arity) = program.system, symbol
    parameters = [Var(f"X{i}") for i in range(arity)]
    head: list[tuple[Term, int]] = [(parameter, i) for i, parameter in enumerate(parameters)]
    if symbol in system.definitions:
        compile_predicate(program, code, system.definitions[symbol], cost=1)
    elif symbol in INLINE:
        compile_clause(program, code, head, compound(name, *parameters))
    elif symbol in control.CONNECTIVES:
        body, level = Var("Body"), Var("Level")
        goals = [compound(_AS_BODY[0], compound(name, *parameters), body), compound(NOW[0], level)]
        goals.append(compound(_INTERPRET[0], body, level))
        compile_clause(program, code, head, conjunction(goals))
    elif symbol == _AS_BODY:
        compile_predicate(program, code, _converter(), cost=0)
    elif symbol == _INTERPRET:
        compile_predicate(program, code, _interpreter(), cost=0)
    elif name == "call" and arity:
        code.emit(op.CALL_GOAL, arity - 1)
        code.tail_call(program.symbol((private("not callable"), 1)), [0])
    elif symbol == (private("not callable"), 1):
        _ask_python(program, code, control.UNKNOWN)
    elif symbol in _BYTECODE:
        _BYTECODE[symbol](program, code)
    elif symbol in _INSTRUCTIONS and symbol in system.predicates:
        code.emit(*_INSTRUCTIONS[symbol])
        _ask_python(program, code, symbol)
    elif symbol in _SUMS and symbol in system.predicates:
        unusual = Label()
        compile_clause(program, code, head, _sum(parameters), otherwise=unusual)
        code.place(unusual)
        _ask_python(program, code, symbol)
    elif symbol == ("keysort", 2) and symbol in system.predicates:
        code.emit(op.SORT, 0, program.header(("-", 2)))
        _ask_python(program, code, symbol)
    elif system.rules_for(symbol):
        compile_predicate(program, code, system.rules_for(symbol), cost=1)
    else:
        _ask_python(program, code, symbol, None if symbol in system.predicates else name)


def prove_query(program: Program, code: Assembler, query: Query) -> None:
    """Prove the goal, and answer with register 0, which holds the unknowns."""
    unknowns, goal = App(private("answer"), query.unknowns), query.expression or control.TRUE
    write = partial(compile_clause, program, head=[(unknowns, 0)], body=goal)
    code.call_under(Frame(code.register(), Label()), program.anonymous(1, write), [0])
    code.leave(op.ANSWER, uses=[0])
