"""Puts a problem to SWI-Prolog, kanren and Maude, and holds their answers against the oracle.

SWI-Prolog and kanren get Prolog programs as they are, and constructor systems flattened into
clauses. Maude narrows unconditional rewrite systems with `vu-narrow`.
"""

from __future__ import annotations

import multiprocessing
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

from nrw.languages.loading import parse
from nrw.rules.query import Query
from nrw.running.requests import as_query
from nrw.running.solving import solve
from nrw.study.coverage import Finds, Judge, claim_of
from nrw.study.flattening import as_prolog
from nrw.study.oracle.judge import Claim, row_of
from nrw.study.records import Settings
from nrw.study.rows import Row
from nrw.terms import (
    App,
    Term,
    Var,
    canonical,
    fold,
    fresh,
    prefix_text,
    substitute,
    symbols,
)

SECONDS, INFERENCES, ANSWERS = 2.0, 100_000, Settings().max_answers


class Clause(NamedTuple):
    head: App
    body: list[App]


class Reply(NamedTuple):
    answers: list[Sequence[Term]]
    status: str


def _is_strict(query: Query) -> bool:
    is_value = query.system.is_constructor_term
    return all(e.strict or (e.right.ground and is_value(e.right)) for e in query.equations)


def _in_prolog(query: Query, text: str, goal: str) -> tuple[str, str] | None:
    """The program and the goal as they are, or translated."""
    if query.system.semantics == "clauses":
        return text, goal
    return as_prolog(query) if query.system.semantics == "rewriting" and _is_strict(query) else None


def _output(command: list[str], program: str, suffix: str) -> str:
    """What the command prints about the program before it ends or its time is up."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, f"problem{suffix}")
        file.write_text(program)
        try:
            printed = subprocess.run(
                [*command, str(file)],
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=SECONDS,
            ).stdout
        except subprocess.TimeoutExpired as late:
            printed = late.stdout or b""
    return printed.decode()


def swi_prolog(query: Query, text: str, goal: str) -> Reply | None:
    if (problem := _in_prolog(query, text, goal)) is None:
        return None
    text, goal = problem
    shown = f"answer({', '.join(['_', *map(repr, query.unknowns)])})"
    driver = f"""
        main :- set_prolog_flag(occurs_check, true),
            call_with_inference_limit(
                forall(limit({ANSWERS}, ({goal})), (write_canonical({shown}), nl, flush_output)),
                {INFERENCES}, Ending),
            writeln(Ending).
    """
    printed = _output(["swipl", "-q", "-g", "main", "-t", "halt"], text + driver, ".pl")
    facts = "".join(f"{line}.\n" for line in re.findall(r"(?m)^(answer\(.*)\n", printed))
    heads = (fact.lhs for fact in parse(facts, "prolog").rules)
    answers: list[Sequence[Term]] = [head.args[1:] for head in heads if isinstance(head, App)]
    if printed.endswith(("!\n", "true\n")):
        return Reply(answers, "answer-limit" if len(answers) == ANSWERS else "exhausted")
    return Reply(answers, "step-limit" if printed.endswith("exceeded\n") else "timeout")


def _literals(body: Term) -> list[App]:
    assert isinstance(body, App)
    if body.symbol == (",", 2):
        return [*_literals(body.args[0]), *_literals(body.args[1])]
    return [] if body.symbol == ("true", 0) else [body]


def kanren(query: Query, text: str, goal: str) -> Reply | None:
    if (problem := _in_prolog(query, text, goal)) is None:
        return None
    query = as_query(parse(problem[0], "prolog"), problem[1])
    assert query.expression is not None
    clauses = [Clause(_literals(rule.lhs)[0], _literals(rule.rhs)) for rule in query.system.rules]
    goals = _literals(query.expression)
    known = {("=", 2), *(clause.head.symbol for clause in clauses)}
    if any(call.symbol not in known for call in [*goals, *(c for _, b in clauses for c in b)]):
        return None
    # In a process of its own, since a silent branch never gives control back.
    ours, theirs = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.Process(
        target=_run_kanren, args=((clauses, goals, query.unknowns), theirs)
    )
    process.start()
    answers: list[Sequence[Term]] = []
    try:
        ours.recv()
        deadline = time.monotonic() + SECONDS
        while ours.poll(max(0, deadline - time.monotonic())):
            if isinstance(message := ours.recv(), str):
                return Reply(answers, message)
            answers.append(message)
        return Reply(answers, "timeout")
    finally:
        process.kill()
        process.join()


def _run_kanren(problem: tuple[list[Clause], list[App], Sequence[Var]], out: Connection) -> None:
    from kanren import conde, eq, lall, var
    from unification import reify

    clauses, goals, unknowns = problem

    def encode(term: Term, scope: dict[Var, Any]) -> Any:
        return fold(term, lambda v: scope.setdefault(v, var()), lambda t, args: (t.name, *args))

    def decode(value: Any, scope: dict[Any, Var]) -> Term:
        if not isinstance(value, tuple):
            return scope.setdefault(value, fresh())
        return App(value[0], tuple(decode(arg, scope) for arg in value[1:]))

    def call(literal: Any) -> Any:
        def alternatives() -> Iterator[list[Any]]:
            for head, body in clauses:
                if head.symbol == (literal[0], len(literal) - 1):
                    scope: dict[Var, Any] = {}
                    yield [
                        eq(encode(head, scope), literal),
                        *(call(encode(b, scope)) for b in body),
                    ]

        def delayed(state: Any) -> Iterator[Any]:
            yield from conde(*alternatives())(state)

        return eq(*literal[1:]) if literal[0] == "=" else delayed

    scope: dict[Var, Any] = {}
    goal = lall(*(call(encode(each, scope)) for each in goals))
    shown, count = encode(App("", tuple(unknowns)), scope), 0
    out.send("started")
    try:
        for state in islice(goal({}), ANSWERS):
            answer = decode(reify(shown, state), {})
            assert isinstance(answer, App)
            out.send(answer.args)
            count += 1
        out.send("answer-limit" if count == ANSWERS else "exhausted")
    except RecursionError:
        out.send("recursion-limit")


def maude(query: Query, text: str, goal: str) -> Reply | None:
    system = query.system
    if system.semantics != "rewriting" or any(
        r.conditions or r.extra_variables for r in system.rules
    ):
        return None
    left, right = (App("sides", tuple(e[side] for e in query.equations)) for side in (0, 1))
    start = App("equal", (left, right))
    used = dict.fromkeys([*system.signature, *symbols(start)])
    names = {symbol: f"c{number}" for number, symbol in enumerate(used)}

    def written(term: Term) -> str:
        return prefix_text(term, lambda t: f"{t!r}:T" if isinstance(t, Var) else names[t.symbol])

    target = App("equal", (Var("VALUE"), Var("VALUE")))
    lines = [
        "mod PROBLEM is sort T .",
        *(f"op {name} : {'T ' * arity}-> T ." for (_, arity), name in names.items()),
        *(f"rl {written(rule.lhs)} => {written(rule.rhs)} [narrowing] ." for rule in system.rules),
        "endm",
        f"vu-narrow [{ANSWERS}] {written(start)} =>* {written(target)} .",
        "quit",
    ]
    unbuffered = ["stdbuf", "-o0"] if shutil.which("stdbuf") else []  # Or a kill loses an answer.
    printed = _output(
        [*unbuffered, "maude", "-no-banner", "-no-wrap"], "\n".join(lines) + "\n", ".maude"
    )
    meanings = {name: symbol[0] for symbol, name in names.items()}
    solutions = re.findall(
        r"accumulated substitution:\n(.*?)variant unifier:\n(.*?)\n\n", printed + "\n", re.S
    )
    answers: list[Sequence[Term]] = []
    for accumulated, unifier in solutions:
        first, then = _maude_bindings(accumulated, meanings), _maude_bindings(unifier, meanings)
        terms = [substitute(first[unknown], then) for unknown in query.unknowns]
        must_be_data = [*terms, *[then[Var("VALUE")]] * all(e.strict for e in query.equations)]
        if all(map(system.is_constructor_term, must_be_data)):
            answers.append(terms)
    if re.search("No (more solutions|solution)", printed):
        return Reply(answers, "exhausted")
    return Reply(answers, "answer-limit" if len(solutions) == ANSWERS else "timeout")


def _maude_bindings(text: str, meanings: dict[str, str]) -> dict[Var, Term]:
    bindings = {}
    for name, value in re.findall(r"(\S+):T --> (.*)", text):
        open_calls: list[tuple[str, list[Term]]] = [("", [])]
        for token in re.findall(r"[^\s(),]+\(?|\)", value):
            if token.endswith("("):
                open_calls.append((meanings[token[:-1]], []))
            elif token == ")":
                symbol, args = open_calls.pop()
                open_calls[-1][1].append(App(symbol, tuple(args)))
            else:
                is_variable = token.endswith(":T")
                open_calls[-1][1].append(Var(token[:-2]) if is_variable else App(meanings[token]))
        bindings[Var(name)] = open_calls[0][1][0]
    return bindings


Peer = Callable[[Query, str, str], Reply | None]
PEERS: dict[str, tuple[Peer, str | None]] = {
    "SWI-Prolog": (swi_prolog, "swipl"),
    "kanren": (kanren, None),
    "Maude": (maude, "maude"),
}
"""Each with the command that it needs."""


def installed() -> list[str]:
    return [name for name, (_, command) in PEERS.items() if not command or shutil.which(command)]


def peer_row(name: str, query: Query, text: str, goal: str) -> Row | None:
    """None if the problem cannot be put to this peer."""
    reply = PEERS[name][0](query, text, goal)
    if reply is None:
        return None
    rows = (canonical(row_of(terms)) for terms in reply.answers)
    claims = [Claim(row) for row in rows if isinstance(row, App)]
    # Clauses evaluate each argument once, which is call-time choice.
    call_time = name != "Maude"
    own = solve(query.system, query, sharing=call_time, max_steps=1000, max_answers=ANSWERS)
    judge = Judge(query, call_time, [Finds(list(map(claim_of, own))), Finds(claims)])
    missed = [judge.shown(solution) for solution in judge.missed_by(claims)]
    is_lost = reply.status == "exhausted"
    return Row(
        name,
        "",
        reply.status,
        len(claims),
        engine=name,
        meaning=judge.report.meaning,
        solutions=len(judge.solutions),
        covered=len(judge.solutions) - len(missed),
        missed=missed,
        miss=None if not missed else "for-good" if is_lost else "unknown",
        missed_for_good=len(missed) * is_lost,
        wrong=judge.wrong(claims),
    )
