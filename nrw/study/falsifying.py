"""Searches small confluent, terminating systems for one on which a strategy goes wrong."""

from __future__ import annotations

import random
import shlex
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from nrw.engines.plan import Plan
from nrw.engines.strategy import Resolution
from nrw.errors import NrwError
from nrw.languages.loading import parse
from nrw.limits import DEFAULT_MEMORY
from nrw.proofs.confluence import confluent
from nrw.proofs.termination import terminates
from nrw.rules.query import Query
from nrw.rules.system import System
from nrw.running.planning import plan
from nrw.running.registry import find
from nrw.running.requests import as_query
from nrw.study.comparison import goal_text, run_to_end
from nrw.study.coverage import Judge
from nrw.study.flattening import as_prolog
from nrw.study.records import Settings
from nrw.study.rows import Shown, shown_text

if TYPE_CHECKING:
    from nrw.study.samples import Sample

DEFAULT_TRIES, DEFAULT_STEPS, DEFAULT_SECONDS = 500, 150, 60.0

_RUN = Settings(timeout=1.0, max_answers=30, size=7, candidates=120)
_PROOF_SECONDS = 0.5
_SAMPLES_FOR_A_TRY = 20
"""After this many samples for each try that was asked for, the strategy is taken to refuse most."""


class Counterexample(NamedTuple):
    rules: str
    goal: str
    format: str
    missed: Shown | None = None
    wrong: Shown | None = None
    complete: bool = False
    """Whether the run said that it had found every solution."""


@dataclass(frozen=True)
class Falsification:
    """As text, a counterexample is a file that runs."""

    strategy: str
    counterexample: Counterexample | None
    tried: int
    seed: int
    options: str = ""
    """What `nrw solve` needs to repeat the run."""

    def as_json(self) -> dict[str, Any]:
        found = self.counterexample
        fields = {k: v for k, v in found._asdict().items() if v is not None} if found else {}
        return {"falsified": bool(found), **fields, "tried": self.tried, "seed": self.seed}

    def __str__(self) -> str:
        found = self.counterexample
        if found is None:
            return f"No counterexample to {self.strategy} in {self.tried} tries (seed {self.seed})."
        if found.missed is not None:
            claim = ", and says that it is complete" * found.complete
            fault = f"loses the solution {shown_text(found.missed)}{claim}"
        else:
            fault = f"gives the wrong answer {shown_text(found.wrong or {})}"
        comments = [
            f"{self.strategy} {fault} (seed {self.seed}).",
            f"nrw solve FILE {shlex.quote(found.goal)} {self.options}",
            f"try: {found.goal}",
        ]
        mark = "%" if found.format == "prolog" else "//"
        lines = (f"{mark} {' '.join(comment.splitlines())}" for comment in comments)
        return "\n".join([*lines, found.rules.rstrip()])


class _Enough(KeyboardInterrupt):
    """The one kind of exception that hypothesis lets through at once."""


def falsify(
    strategy: object,
    *,
    search: object = None,
    engine: str = "auto",
    sharing: bool = True,
    seed: int | None = None,
    tries: int = DEFAULT_TRIES,
    claimed: bool = False,
    max_steps: int = DEFAULT_STEPS,
    timeout: float = DEFAULT_SECONDS,
    max_memory: int = DEFAULT_MEMORY,
    stop: threading.Event | None = None,
) -> Falsification:
    """Look for a solution that the strategy loses for good, or an answer that is wrong.

    With `claimed`, a loss counts only if the run says that it is complete. `max_steps` and
    `max_memory` bound each run, and `timeout` the whole search.
    """
    stop = stop or threading.Event()
    deadline = time.monotonic() + timeout
    seed = random.randrange(1_000_000) if seed is None else seed
    plugin = None if strategy == "auto" else find("narrowing", strategy)
    procedure = None if search is None else find("search", search)
    as_clauses = plugin is not None and isinstance(plugin.value, Resolution)
    planned = partial(
        plan, strategy=plugin or "auto", search=procedure, engine=engine, sharing=sharing
    )
    settings = replace(_RUN, max_steps=max_steps, max_memory=max_memory)
    judged: dict[Sample, Counterexample | None] = {}
    failing: list[Sample] = []
    refusals: list[NrwError] = []
    tried = 0

    def fails(sample: Sample) -> bool:
        nonlocal tried
        if sample not in judged:
            is_done = tried >= tries and not failing
            if is_done or stop.is_set() or time.monotonic() > deadline:
                raise _Enough
            judged[sample] = None
            try:
                problem = _problem(sample, as_clauses)
                made = problem and planned(problem[0])
            except NrwError as refusal:
                refusals.append(refusal)
                return False
            if problem and made:
                tried += not failing
                judged[sample] = _fault(made, problem[1], settings, claimed, stop)
                failing.extend([sample] if judged[sample] else [])
        return judged[sample] is not None

    with suppress(KeyboardInterrupt):
        _search(fails, seed, tries * _SAMPLES_FOR_A_TRY)
        if failing:
            _drop_rules(min(failing, key=_length), fails)
    if refusals and not tried:
        raise refusals[-1]
    name = plugin.name if plugin else "auto"
    options = ["--strategy", name, *(["--search", procedure.name] if procedure else [])]
    options += ["--engine", engine] * (engine != "auto") + ["--no-sharing"] * (not sharing)
    smallest = judged[min(failing, key=_length)] if failing else None
    return Falsification(name, smallest, tried, seed, shlex.join(options))


def _length(sample: Sample) -> int:
    return len(repr(sample))


def _search(fails: Callable[[Sample], bool], seed: int, most: int) -> None:
    import hypothesis
    from hypothesis.configuration import set_hypothesis_home_dir

    from nrw.study.samples import samples

    settings = hypothesis.settings(
        max_examples=most,
        database=None,
        deadline=None,
        derandomize=False,
        suppress_health_check=list(hypothesis.HealthCheck),
        phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
        verbosity=hypothesis.Verbosity.quiet,
    )

    def condition(sample: Sample) -> bool:
        try:
            return fails(sample)
        except Exception as error:  # Hypothesis would take it for the failure, and shrink it.
            raise _Enough from error

    try:
        with tempfile.TemporaryDirectory() as folder, suppress(hypothesis.errors.NoSuchExample):
            set_hypothesis_home_dir(folder)  # Or it would leave its caches in the user's folder.
            hypothesis.find(samples(), condition, settings=settings, random=random.Random(seed))
    except _Enough as enough:
        raise enough.__cause__ or enough from None
    finally:
        set_hypothesis_home_dir(None)


def _drop_rules(sample: Sample, fails: Callable[[Sample], bool]) -> None:
    """Hypothesis shrinks the choices that made the rules, and so keeps some that do nothing."""
    for rule in reversed(sample.rules):
        fewer = sample._replace(rules=tuple(other for other in sample.rules if other is not rule))
        if fewer.rules and fails(fewer):
            sample = fewer


def _problem(sample: Sample, as_clauses: bool) -> tuple[Query, Counterexample] | None:
    """The sample as it is read back from its text, if it is confluent and terminating."""
    system = System(sample.rules)
    if not (all(proof(system, timeout=_PROOF_SECONDS) for proof in (terminates, confluent))):
        return None
    query = as_query(system, sample.goal)
    if not as_clauses:
        text = "".join(f"{system.notation.show_rule(rule)}\n" for rule in system.rules)
        goal, format = goal_text(query), "kites"
    elif translated := as_prolog(query):
        (text, goal), format = translated, "prolog"
    else:
        return None
    read = parse(text, format)
    return read.notation.read_query(goal, read), Counterexample(text, goal, format)


def _fault(
    made: Plan, problem: Counterexample, settings: Settings, claimed: bool, stop: threading.Event
) -> Counterexample | None:
    run = run_to_end(made, settings, stop)
    if run.summary.status == "error":
        raise NrwError(f"{run.summary.reason}; on the goal {problem.goal} with\n{problem.rules}")
    problem = problem._replace(complete=run.summary.complete)
    counts = run.summary.complete if claimed else run.summary.status == "exhausted"
    settings = settings if counts else replace(settings, candidates=0)
    judge = Judge(made.facts.query, made.shares, [run.finds], settings)
    if wrong := judge.wrong(run.claims):
        return problem._replace(wrong=wrong[0]["answer"])
    missed = judge.missed_by(run.claims) if counts else []
    return problem._replace(missed=judge.shown(missed[0])) if missed else None
