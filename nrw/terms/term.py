"""Terms. They are immutable, may share subterms, and nothing here recurses on their depth."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import Any, TypeAlias, TypeVar, final
from weakref import WeakValueDictionary

from nrw.display import repr_html
from nrw.limits import STRIDE, joined, poll

Symbol: TypeAlias = tuple[str, int]
"""A name and an arity. One name with two arities is two symbols."""

T = TypeVar("T")

_MOST_SYMBOLS_IN_A_REPR = 100_000

_serials = count(1)
_named: WeakValueDictionary[str, Var] = WeakValueDictionary()

# A lone surrogate is in no decoded text, so no symbol's name can be a literal's.
_LITERAL = "\ud800"


@final
class Var:
    """A variable. Two made from one name are the same object; `fresh` makes a new one."""

    __slots__ = ("__weakref__", "name", "serial")
    name: str
    serial: int
    """0 for a named variable; fresh ones count up, so that they can be ordered by age."""
    ground = False
    _repr_html_ = repr_html

    def __new__(cls, name: str) -> Var:
        variable = _named.get(name)
        if variable is None:
            variable = _named[name] = object.__new__(cls)
            variable.name, variable.serial = name, 0
        return variable

    def __repr__(self) -> str:
        return f"{self.name}_{self.serial}" if self.serial else self.name

    def __reduce__(self) -> tuple[Any, ...]:
        return (fresh if self.serial else Var), (self.name,)


def fresh(name: str = "") -> Var:
    """A variable that differs from every other. The name is only a hint for printing."""
    variable = object.__new__(Var)
    variable.name, variable.serial = name, next(_serials)
    return variable


class App:
    """A symbol applied to arguments. A constant has none."""

    __slots__ = ("_hash", "args", "ground", "name")
    ground: bool
    _repr_html_ = repr_html

    def __init__(self, name: str, args: tuple[Term, ...] = ()) -> None:
        self.name = name
        self.args = args
        self._hash = 0
        for arg in args:
            if not arg.ground:
                self.ground = False
                break
        else:
            self.ground = True

    @property
    def symbol(self) -> Symbol:
        return self.name, len(self.args)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, App):
            return NotImplemented
        pairs: list[tuple[Term, Term]] = [(self, other)]
        compared: set[tuple[int, int]] = set()
        work = 0
        while pairs:
            left, right = pairs.pop()
            if left is right:
                continue
            if isinstance(left, Var) or isinstance(right, Var):
                return False
            if left.name != right.name or len(left.args) != len(right.args):
                return False
            if len(left.args) > 1:  # Only here can shared subterms make the work exponential.
                if (id(left), id(right)) in compared:
                    continue
                compared.add((id(left), id(right)))
            if left.args:
                pairs.extend(zip(left.args, right.args, strict=True))
                if not (work := work + 1) % STRIDE:
                    poll()
        return True

    def __hash__(self) -> int:
        if self._hash:
            return self._hash
        pending, work = [self], 0
        while pending:
            if not (work := work + 1) % STRIDE:
                poll()
            term = pending[-1]
            unhashed = [arg for arg in term.args if isinstance(arg, App) and not arg._hash]
            if unhashed:
                pending.extend(unhashed)
            else:
                term._hash = hash((term.name, term.args)) or 1
                pending.pop()
        return self._hash

    def __str__(self) -> str:
        return prefix_text(self, _plain_name)

    def __repr__(self) -> str:
        """Cut short, since debuggers and tracebacks ask for it, whatever the term's size."""
        return prefix_text(self, _plain_name, most=_MOST_SYMBOLS_IN_A_REPR)

    def __reduce__(self) -> tuple[Any, ...]:
        rows: list[Any] = []

        def add(row: object) -> int:
            rows.append(row)
            return len(rows) - 1

        fold(self, add, lambda t, args: add(t if isinstance(t, Lit) else (t.name, *args)))
        return _from_rows, (rows,)


class Lit(App):
    """A number, a Prolog string or a Curry character: a constant that carries a value."""

    __slots__ = ("value",)

    def __init__(self, value: int | float | str) -> None:
        self.value = value
        # Hexadecimal takes linear time and has no limit on digits.
        self.name = _LITERAL + (hex(value) if isinstance(value, int) else repr(value))
        self.args = ()
        self.ground = True
        self._hash = 0

    def __reduce__(self) -> tuple[Any, ...]:
        return Lit, (self.value,)


Term: TypeAlias = Var | App


def _from_rows(rows: list[Any]) -> Term:
    terms: list[Term] = []
    for row in rows:
        is_application = isinstance(row, tuple)
        terms.append(App(row[0], tuple(terms[i] for i in row[1:])) if is_application else row)
    return terms[-1]


def _plain_name(term: Term) -> str:
    if isinstance(term, Lit):
        return repr(term.value)
    return repr(term) if isinstance(term, Var) else term.name


def prefix_text(
    term: Term, spell: Callable[[Term], str], comma: str = ", ", most: int | None = None
) -> str:
    """Write `f(a, b)`. `spell` gives the text of a variable or of a term's root symbol.

    After `most` symbols, each argument that is left is written as `...`.
    """
    return joined(_prefix_pieces(term, spell, comma, most))


def _prefix_pieces(
    term: Term, spell: Callable[[Term], str], comma: str, most: int | None
) -> Iterator[str]:
    pending: list[Term | str] = [term]
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            yield item
        elif most is not None and (most := most - 1) < 0:
            yield "..."
        elif isinstance(item, App) and item.args:
            yield spell(item) + "("
            pending.append(")")
            for arg in item.args[:0:-1]:
                pending += (arg, comma)
            pending.append(item.args[0])
        else:
            yield spell(item)


def fold(term: Term, on_var: Callable[[Var], T], on_app: Callable[[App, Sequence[T]], T]) -> T:
    """Compute a value bottom-up and left to right, once for each shared subterm."""
    done: dict[int, T] = {}
    pending, work = [(term, False)], 0
    while pending:
        if not (work := work + 1) % STRIDE:
            poll()
        node, ready = pending.pop()
        if id(node) in done:
            continue
        if isinstance(node, Var):
            done[id(node)] = on_var(node)
        elif ready or not node.args:
            done[id(node)] = on_app(node, [done[id(arg)] for arg in node.args])
        else:
            pending.append((node, True))
            pending.extend([(arg, False) for arg in reversed(node.args)])
    return done[id(term)]


def subterms(term: Term) -> Iterator[Term]:
    """Every occurrence of a subterm, outermost and leftmost first."""
    pending, work = [term], 0
    while pending:
        node = pending.pop()
        yield node
        if isinstance(node, App) and node.args:
            pending.extend(reversed(node.args))
            if not (work := work + 1) % STRIDE:
                poll()


def variables(*terms: Term) -> list[Var]:
    """The variables of some terms, each once, in order of appearance."""
    found: list[Var] = []
    seen: set[int] = set()
    pending, work = list(reversed(terms)), 0
    while pending:
        node = pending.pop()
        if not node.ground and id(node) not in seen:
            seen.add(id(node))
            if isinstance(node, Var):
                found.append(node)
            else:
                pending.extend(reversed(node.args))
                if not (work := work + 1) % STRIDE:
                    poll()
    return found


def occurrences(*terms: Term) -> Counter[Var]:
    """How often each variable occurs in some terms, in order of appearance."""
    open_terms = (term for term in terms if not term.ground)
    return Counter(node for term in open_terms for node in subterms(term) if isinstance(node, Var))


def symbols(*terms: Term) -> list[Symbol]:
    """The symbols of some terms, each once, in order of appearance. Literals are left out."""
    found: dict[Symbol, None] = {}
    seen: set[int] = set()
    pending = list(reversed(terms))
    while pending:
        node = pending.pop()
        if type(node) is App and id(node) not in seen:
            seen.add(id(node))
            found[node.name, len(node.args)] = None
            pending.extend(reversed(node.args))
    return list(found)


def size(term: Term) -> int:
    """How many symbols and variables it takes to write the term."""
    return fold(term, lambda _: 1, lambda _, sizes: 1 + sum(sizes))


def repeated_variable(term: Term) -> Var | None:
    """The first variable that occurs twice, or None if the term is linear."""
    seen: set[Var] = set()
    for node in subterms(term):
        if isinstance(node, Var):
            if node in seen:
                return node
            seen.add(node)
    return None
