"""A term held open at one subterm, so that a step there does not cost the depth of the term."""

from __future__ import annotations

from collections.abc import Container

from nrw.terms import App, Position, Symbol, Term


def _with_argument(parent: App, index: int, argument: Term) -> App:
    args = parent.args
    if args[index - 1] is argument:
        return parent
    return App(parent.name, (*args[: index - 1], argument, *args[index:]))


class Focus:
    """`subterm` is current. The parents still hold the old one until the focus moves up."""

    def __init__(self, term: Term, watchful: Container[Symbol] = ()) -> None:
        self.subterm = term
        self.parents: list[App] = []
        self._indices: list[int] = []
        self._watchful = watchful
        self.first_watchful: int | None = None
        """The depth of the highest parent whose symbol is one of `watchful`."""

    @property
    def position(self) -> Position:
        return tuple(self._indices)

    @property
    def whole(self) -> Term:
        term = self.subterm
        for parent, index in zip(reversed(self.parents), reversed(self._indices), strict=True):
            term = _with_argument(parent, index, term)
        return term

    def descend(self, position: Position) -> None:
        for index in position:
            parent = self.subterm
            assert isinstance(parent, App)
            if self.first_watchful is None and parent.symbol in self._watchful:
                self.first_watchful = len(self.parents)
            self.parents.append(parent)
            self._indices.append(index)
            self.subterm = parent.args[index - 1]

    def rise_to(self, depth: int) -> None:
        while len(self.parents) > depth:
            self.subterm = _with_argument(self.parents.pop(), self._indices.pop(), self.subterm)
        if self.first_watchful is not None and self.first_watchful >= depth:
            self.first_watchful = None
