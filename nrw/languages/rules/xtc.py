"""XTC, the XML format of the Termination Problem Database."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from nrw.languages.rules import problems
from nrw.languages.rules.problems import Problem
from nrw.languages.source import Source
from nrw.rules.rule import Condition
from nrw.rules.system import System
from nrw.terms import Term, Var
from nrw.trampoline import Recursion, trampoline

_REFUSED = {
    "relrules": problems.RELATIVE,
    "lambda": problems.HIGHER_ORDER,
    "application": problems.HIGHER_ORDER,
    "higherOrderSignature": problems.HIGHER_ORDER,
}


@dataclass(slots=True, eq=False, repr=False)
class _Element:
    tag: str
    start: int
    children: list[_Element] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def all(self, tag: str) -> list[_Element]:
        return [child for child in self.children if child.tag == tag]


def _document(source: Source) -> _Element:
    """The tree of elements with their places. An entity is refused before it could be used."""
    text = source.text.lstrip()
    skipped = source.text[: len(source.text) - len(text)]
    parser = expat.ParserCreate()
    parser.buffer_text = True
    unclosed = [_Element("", 0)]

    def offset(line: int, column: int) -> int:
        first = len(skipped) if line == 1 else source.line_start(line + skipped.count("\n"))
        return min(first + column, len(source.text))

    def here() -> int:
        return offset(parser.CurrentLineNumber, parser.CurrentColumnNumber)

    def open_element(tag: str, _attributes: object) -> None:
        element = _Element(tag.rpartition(":")[2], here())
        unclosed[-1].children.append(element)
        unclosed.append(element)

    def refuse_entity(name: str, *_details: object) -> NoReturn:
        raise source.error(f"the XML entity {name} is refused: entities are never expanded", here())

    parser.StartElementHandler = open_element
    parser.EndElementHandler = lambda _tag: unclosed.pop()
    parser.CharacterDataHandler = lambda piece: unclosed[-1].pieces.append(piece)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        message = f"this is not well-formed XML: {expat.ErrorString(error.code)}"
        if len(unclosed) > 1:
            message += f"; expected more of <{unclosed[-1].tag}>, or </{unclosed[-1].tag}>"
        raise source.error(message, offset(error.lineno, error.offset)) from None
    return unclosed[0]


def read(source: Source) -> System:
    return _Reader(source).system()


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.problem = Problem()

    def system(self) -> System:
        root = self.only(self.limited(_document(self.source), "problem"), "problem")
        self.limited(root, "trs", "strategy", "startterm", "status", "metainformation")
        trs = self.only(root, "trs")
        self.limited(trs, "rules", "signature", "comment", "conditiontype")
        for signature in trs.all("signature"):
            for symbol in self.limited(signature, "funcsym").children:
                self.declare(symbol)
        for rule in self.limited(self.only(trs, "rules"), "rule").children:
            self.add_rule(rule, trs)
        for strategy in root.all("strategy"):
            if strategy.text.upper() not in ("FULL", "NONE"):
                self.fail(problems.strategy_refusal(strategy.text), strategy)
        return self.problem.system(self.source)

    def fail(self, message: str, element: _Element) -> NoReturn:
        raise self.source.error(message, element.start)

    def limited(self, element: _Element, *tags: str) -> _Element:
        """The element, if it holds no text and only these children."""
        for child in element.children:
            if child.tag not in tags:
                wanted = " or ".join(f"<{tag}>" for tag in tags)
                self.fail(_REFUSED.get(child.tag, f"expected {wanted}, found <{child.tag}>"), child)
        if element.text:
            self.fail(f"expected <{tags[0]}> in <{element.tag}>, found text", element)
        return element

    def only(self, element: _Element, tag: str) -> _Element:
        found = element.all(tag)
        if len(found) != 1:
            self.fail(f"expected one <{tag}> in <{element.tag}>, found {len(found)}", element)
        return found[0]

    def name(self, element: _Element) -> str:
        if element.children or not element.text:
            self.fail(f"expected a name in <{element.tag}>", element)
        return element.text

    def declare(self, symbol: _Element) -> None:
        self.limited(symbol, "name", "arity", "theory", "replacementmap")
        name, arity = self.name(self.only(symbol, "name")), self.only(symbol, "arity")
        self.problem.declare_arity(name, arity.text, self.source, arity.start)
        for theory in symbol.all("theory"):
            self.fail(f"{name} has the theory {theory.text}: {problems.THEORY}", theory)
        for allowed in symbol.all("replacementmap"):
            if {e.text for e in allowed.children} != {str(n + 1) for n in range(int(arity.text))}:
                self.fail(problems.REPLACEMENT_MAP, allowed)

    def add_rule(self, rule: _Element, trs: _Element) -> None:
        lhs, rhs = self.sides(self.limited(rule, "lhs", "rhs", "conditions"))
        conditions = []
        for group in rule.all("conditions"):
            for condition in self.limited(group, "condition").children:
                left, right = self.sides(self.limited(condition, "lhs", "rhs"))
                kind = self.only(trs, "conditiontype")
                if kind.text not in ("ORIENTED", "JOIN"):
                    self.fail(problems.condition_refusal(kind.text), kind)
                conditions.append(
                    Condition(left, right, "join" if kind.text == "JOIN" else "oriented")
                )
        self.problem.add_rule(lhs, rhs, conditions, self.source, rule.start)

    def sides(self, element: _Element) -> list[Term]:
        return [trampoline(self.term(self.only(element, side))) for side in ("lhs", "rhs")]

    def term(self, holder: _Element) -> Recursion[Term]:
        if len(self.limited(holder, "funapp", "var").children) != 1:
            self.fail(f"expected one <funapp> or <var> in <{holder.tag}>", holder)
        element = holder.children[0]
        if element.tag == "var":
            return Var(self.name(element))
        name = self.name(self.only(self.limited(element, "name", "arg"), "name"))
        args = []
        for argument in element.all("arg"):
            args.append((yield self.term(argument)))
        return self.problem.application(name, tuple(args), self.source, element.start)
