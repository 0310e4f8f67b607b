"""A term's text with its far parts folded, and where in that text each position is."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable

from nrw.rules.notation import Notation
from nrw.terms import App, Position, Term, Var, replace_at

SYMBOLS_SHOWN = 240
# Ordinary names, which every printer can write, stand in for what is put into the text afterwards.
_FOLD = Var("Folded0part0")
_PROBE = Var("Probed0part0")


class FoldedTerm:
    """About so many symbols from the top, and as many again from each opened position."""

    def __init__(self, notation: Notation, term: Term, opened: Collection[Position] = ()) -> None:
        self._notation = notation
        self.shown: dict[Position, Term] = {}
        """The whole subterm at each position whose root is in the text, parents first."""
        self.folded: dict[Position, Term] = {}
        waiting: list[tuple[Position, Term, list[int]]] = [((), term, [SYMBOLS_SHOWN])]
        for position, node, allowance in waiting:
            allowance = [SYMBOLS_SHOWN] if position in opened else allowance
            args = node.args if isinstance(node, App) else ()
            if args and allowance[0] <= 0:
                self.folded[position] = node
                continue
            allowance[0] -= len(args)
            self.shown[position] = node
            waiting += [((*position, i), arg, allowance) for i, arg in enumerate(args, 1)]
        built: dict[Position, Term] = dict.fromkeys(self.folded, _FOLD)
        for position, node in reversed(self.shown.items()):
            if isinstance(node, App) and node.args:
                places = range(1, len(node.args) + 1)
                node = App(node.name, tuple(built.pop((*position, i)) for i in places))
            built[position] = node
        self._top = built[()]
        self.text = self._show(self._top)

    def _show(self, term: Term) -> str:
        return self._notation.show(term).replace(self._notation.show(_FOLD), "…")

    def nearest(self, position: Position) -> Position:
        """The position itself, or the fold that hides it."""
        if position in self.shown:
            return position
        return next(fold for fold in self.folded if position[: len(fold)] == fold)

    def span(self, position: Position) -> tuple[int, int]:
        return span(self._show, self._top, self.text, position)


def span(show: Callable[[Term], str], term: Term, text: str, position: Position) -> tuple[int, int]:
    """Where a subterm is in the term's text.

    It is what changes when the subterm is replaced, so no printer has to track positions.
    """
    other = show(replace_at(term, position, _PROBE)).replace(_PROBE.name, "\0")
    start = _agreement(text, other)
    return start, len(text) - _agreement(text[start:][::-1], other[::-1])


def highlighted(
    show: Callable[[Term], str],
    term: Term,
    positions: Iterable[Position],
    marked: Callable[[str], str],
    plain: Callable[[str], str] = str,
) -> str:
    """The term's text, with the subterms at these positions `marked`, and the rest `plain`."""
    text, pieces, done = show(term), [], 0
    for position in positions:
        try:
            start, end = span(show, term, text, position)
        except IndexError:  # It is folded away, or a step's own substitution brings it in.
            continue
        if done <= start:
            pieces += [plain(text[done:start]), marked(text[start:end])]
            done = end
    return "".join([*pieces, plain(text[done:])])


def _agreement(one: str, other: str) -> int:
    """For how many characters the two start alike."""
    differences = (n for n, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differences, min(len(one), len(other)))
