"""Where `bfs` first answers after B steps, `fair` answers within 20 B + 1,000."""

import random

import pytest

import nrw
from nrw.engines import machine
from support.tally import at_least, tally

ENGINES = ["relational"] + ["machine"] * (not machine.why_unavailable())
MOST_STEPS = {"relational": 4000, "machine": 100_000}


def maze(seed, most_steps):
    """Rooms with doors, each (delay, next room). One way leads out, and the others mostly go on."""
    pick = random.Random(seed)
    width = pick.choice([2, 2, 3, 5, 30])
    delays = pick.choice([[0], [0, 1, 2], [0, 0, 3, 20], [1, 1, 1, 150]])
    length = pick.randint(2, max(2, most_steps.bit_length() // (width - 1).bit_length()))

    def doors(count, *targets):
        return [(pick.choice(delays), pick.choice(targets)) for _ in range(count)]

    rooms = {
        "lost": doors(width, "lost", "lost", "astray"),
        "astray": doors(2, "lost", "ring", "shut"),
        "ring": doors(1, "ring"),
        "shut": [],
    }
    for number in range(length):
        here = rooms[f"room{number}"] = doors(width, "lost", "lost", "lost", "astray", "ring")
        here[pick.randrange(1, width)] = doors(1, f"room{number + 1}")[0]
    return rooms, f"room{length}", width


def written(language, rooms, way_out, width):
    """The maze as a program whose unknown is the list of doors to take."""
    if language == "kites":
        door = "{}(cons(d{}, Ds)) --> wait({}, {}(Ds))"
        lines = ["wait(z, X) --> X", "wait(s(N), X) --> wait(N, X)", "shut(never) --> no"]
        lines, goal = [*lines, f"{way_out}(Ds) --> yes"], "room0(Ds) =:= yes"
    elif language == "prolog":
        door = "{}([d{} | Ds]) :- wait({}), {}(Ds)."
        lines = ["wait(z).", "wait(s(N)) :- wait(N).", "shut(_) :- fail.", f"{way_out}(_)."]
        goal = "room0(Ds)"
    else:
        door = "{} (D{} : ds) = wait {} ({} ds)"
        lines = ["data Door = " + " | ".join(f"D{n}" for n in range(width)), "shut _ = failed"]
        lines += ["wait n x = if n == 0 then x else wait (n - 1) x", f"{way_out} _ = True"]
        goal = "room0 ds where ds free"
    for room, doors in rooms.items():
        for number, (delay, target) in enumerate(doors):
            count = delay if language == "curry" else "s(" * delay + "z" + ")" * delay
            lines.append(door.format(room, number, count, target))
    return nrw.parse("\n".join(lines), language), goal


def steps_to_answer(system, goal, engine, search, max_steps):
    run = nrw.solve(system, goal, engine=engine, search=search, max_steps=max_steps)
    return run.budget.steps if next(run, None) else None


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("language", ["kites", "prolog", "curry"])
@at_least(answered=7, hard=4)
def test_the_bound_holds_in_random_mazes(language, engine):
    most = MOST_STEPS[engine]
    for seed in range(60 if engine == "machine" else 24):
        system, goal = written(language, *maze(seed, most))
        if wide := steps_to_answer(system, goal, engine, "bfs", most):
            assert steps_to_answer(system, goal, engine, "fair", 20 * wide + 1000), seed
            is_hard = wide > most // 20 and not steps_to_answer(system, goal, engine, "dfs", most)
            tally(answered=True, hard=is_hard)


PROPERTIES = nrw.parse("""
    app(cons(X, Xs), Ys) --> cons(X, app(Xs, Ys))    app(nil, Ys) --> Ys
    rev(cons(X, Xs)) --> app(rev(Xs), cons(X, nil))  rev(nil) --> nil
    rot(s(N), cons(X, Xs)) --> rot(N, app(Xs, cons(X, nil)))
    rot(s(N), nil) --> nil                           rot(z, Xs) --> Xs
    flat(node(L, X, R)) --> app(flat(L), cons(X, flat(R)))      flat(leaf) --> nil
    flip(node(L, X, R)) --> node(flip(R), X, flip(L))           flip(leaf) --> leaf
    and(true, X) --> X                               and(false, X) --> false
    eq(s(X), s(Y)) --> eq(X, Y)    eq(s(X), z) --> false
    eq(z, s(Y)) --> false          eq(z, z) --> true
    same(cons(X, Xs), cons(Y, Ys)) --> and(eq(X, Y), same(Xs, Ys))
    same(cons(X, Xs), nil) --> false    same(nil, cons(Y, Ys)) --> false    same(nil, nil) --> true
""")


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "claim",
    [
        "same(Xs, rot(N, Xs))",
        "same(rev(Xs), Xs)",
        "same(rev(app(Xs, Ys)), app(rev(Xs), rev(Ys)))",
        "same(flat(flip(T)), flat(T))",
    ],
)
def test_the_bound_holds_for_counterexamples(claim, engine):
    goal = f"{claim} =:= false"
    wide = steps_to_answer(PROPERTIES, goal, engine, "bfs", 100_000)
    assert steps_to_answer(PROPERTIES, goal, engine, "fair", 20 * wide + 1000)


SHARING = nrw.parse(
    """
wait n x = if n == 0 then x else wait (n - 1) x
after t x | t = x
data N = Z | S N
lost (S n) = lost n ? (lost n ? lost n)
twelve = S (S (S (S (S (S (S (S (S (S (S (S Z)))))))))))
maze n = if n == 0 then True else lost twelve ? (maze (n - 1) ? lost twelve)
payerAnswers t = after t (maze 3) ? wait 10 (after t (lost twelve))
otherAnswers t = after t (lost twelve) ? (after t (lost twelve) ? wait 300 (maze 3))
""",
    "curry",
)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", ["payerAnswers", "otherAnswers"])
def test_the_bound_holds_when_one_branch_does_work_that_another_shares(name, engine):
    goal = f"{name} (wait 400 True)"
    wide = steps_to_answer(SHARING, goal, engine, "bfs", 100_000)
    assert steps_to_answer(SHARING, goal, engine, "fair", 20 * wide + 1000)
    if engine == "machine":
        run = nrw.solve(SHARING, goal, engine=engine)
        assert (list(map(str, run)), run.summary.status) == (["True"], "exhausted")


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("goal", ["loop ; bits(60, _)", "bits(60, _) ; loop"])
def test_an_answer_behind_many_choices_comes_soon_on_either_side_of_a_loop(goal, engine):
    text = "loop :- loop.  bits(N, [B | Bs]) :- N > 0, (B = 0 ; B = 1), M is N - 1, bits(M, Bs)."
    assert steps_to_answer(nrw.parse(text + " bits(0, []).", "prolog"), goal, engine, "fair", 5000)


def test_the_file_of_the_search_can_be_loaded_by_its_path():
    from nrw_strategies.search import fair

    run = nrw.solve(PROPERTIES, "rev(nil) =:= Xs", search=f"{fair.__file__}:fair")
    assert (list(map(str, run)), run.summary.complete) == (["Xs = nil"], True)


def test_shared_arithmetic_starts_no_bfs_that_would_repeat_it_in_every_branch():
    system = nrw.parse("upward n = upward (n + 1) ? n\nreaches k | upward 0 == k = True", "curry")
    run = nrw.solve(system, "reaches 500", engine="relational")
    assert next(run)
    assert not run.budget.has_shared_values


def test_a_deep_choice_under_strict_application_is_linear(monkeypatch):
    monkeypatch.setattr("nrw.engines.graphs.running._MOVES_BETWEEN_PAUSES", 10)  # A tick each.
    system = nrw.parse("from n = n ? (from $! n + 1)", "curry")
    few, many = (
        len(list(nrw.solve(system, f"from 0 =:= {n}", engine="relational", max_answers=1).ticks()))
        for n in (50, 500)
    )
    assert many < 12 * few
