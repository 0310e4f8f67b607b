"""Maude and SWI-Prolog load what we write, and compute what we compute."""

import re
import shutil
import subprocess
from contextlib import suppress
from dataclasses import replace
from random import Random

import pytest

from nrw.errors import NrwError
from nrw.languages.loading import load, parse
from nrw.languages.rules.writers import convert
from nrw.rules.rule import Rule
from nrw.running.reducing import reduce
from nrw.terms import App, Var
from support.formats import CORPUS, ODD_NAMES, SAMPLES, needs_corpus, random_program

PEERS = [
    pytest.param(target, marks=pytest.mark.skipif(not shutil.which(tool), reason=f"no {tool}"))
    for target, tool in (("maude", "maude"), ("prolog", "swipl"))
]
# Each file is loaded into a module of its own.
PROLOG_MAIN = (
    "current_prolog_flag(argv, Files), forall(member(F, Files), (load_files(F:F, []),"
    " forall((current_predicate(F:answer/1), F:answer(X)), (write(X), nl))))"
)


def run(target, texts, folder):
    """What the peer prints, which must be with no warning."""
    paths = [folder / f"{n}.txt" for n in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(re.sub(r"(?m)^result\d*\((?=\w+\) :- term\d)", "answer(", text), "utf-8")
    command = ["maude", "-no-banner", "-no-wrap", "-no-advise"]
    if target == "prolog":
        command = ["swipl", "-q", "-g", PROLOG_MAIN, "-t", "halt", "--"]
    done = subprocess.run(
        [*command, *paths], stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=60
    )
    assert done.stderr == ""
    return re.findall(r"(?m)^result \S+ (.*)" if target == "maude" else ".+", done.stdout)


def with_plain_results(system):
    """The system with its terms' values spelt in names that no writer has to change."""
    rules = []
    for n, (name, arity) in enumerate(s for s in system.signature if not system.is_defined(s)):
        parts = tuple(Var(f"X{i}") for i in range(arity))
        spelt = App(f"c{n}", tuple(App("spelt", (part,)) for part in parts))
        rules.append(Rule(App("spelt", (App(name, parts),)), spelt))
    terms = [App("spelt", (App(f"term{n}"),)) for n in range(len(system.terms))]
    rules += [Rule(App(f"term{n}"), term) for n, term in enumerate(system.terms)]
    return replace(system, rules=[*system.rules, *rules], terms=terms, declarations={})


@pytest.mark.parametrize("target", PEERS)
def test_the_same_results(target, tmp_path):
    conditional = parse(SAMPLES["ari"].replace("süc", "s"), "ari")
    systems = [
        parse(SAMPLES["rec"], "rec"),
        replace(
            conditional, terms=[conditional.notation.read_term("+(s(0), s(0))", conditional)[1]]
        ),
        *(random_program(Random(seed), ODD_NAMES) for seed in range(70)),
    ]
    systems = [with_plain_results(system) for system in systems]
    ours = [reduce(s, term, engine="relational").term for s in systems for term in s.terms]
    theirs = run(target, [convert(system, target) for system in systems], tmp_path)
    assert [text.replace(" ", "") for text in theirs] == [repr(t).replace(" ", "") for t in ours]


@needs_corpus
@pytest.mark.parametrize("target", PEERS)
def test_the_corpus_loads(target, tmp_path):
    texts = []
    for path in [*CORPUS.glob("ari/*/*.ari"), *CORPUS.glob("rec/*.rec")]:
        with suppress(NrwError):
            texts.append(convert(replace(load(path), terms=()), target))
    assert len(texts) > 100
    assert run(target, texts, tmp_path) == []
