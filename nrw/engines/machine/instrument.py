"""Turns the runtime's source into the checked build's: see `runtime/bounds.py` for the checks.

`p[i]` becomes `to_read(m, p, i, place)[0]` wherever the annotations make `p` a pointer. A function
that lacks the machine `m` gets it as its first argument. `setup.py` runs this file by path.
"""

from __future__ import annotations

import ast
from collections.abc import Iterable, Mapping

POINTERS = ("Words", "Scratch")
ALLOCATORS = ("malloc", "realloc", "free")
CASTS = ("cells", "word_at")
"""These touch no memory, and the checks themselves use them."""


def _declared(nodes: Iterable[ast.AST]) -> dict[str, str]:
    """The types of the variables that these nodes declare."""
    types = {}
    for node in nodes:
        if isinstance(node, ast.arg) and node.annotation:
            types[node.arg] = ast.unparse(node.annotation)
        elif isinstance(node, ast.AnnAssign):
            types[ast.unparse(node.target)] = ast.unparse(node.annotation)
    return types


def _expression(text: str) -> ast.expr:
    return ast.parse(text, mode="eval").body


class _Instrumenter(ast.NodeTransformer):
    def __init__(self, modules: Mapping[str, ast.Module]) -> None:
        nodes = [node for module in modules.values() for node in module.body]
        functions = [node for node in nodes if isinstance(node, ast.FunctionDef)]
        self.fields = _declared(n for c in nodes if isinstance(c, ast.ClassDef) for n in c.body)
        self.results = {f.name: ast.unparse(f.returns) for f in functions if f.returns}
        self.lacking = {
            function.name
            for function in functions
            if "m" not in _declared(function.args.args) and function.name not in CASTS
        }
        self.variables: dict[str, str] = {}
        self.file = self.machine = ""

    def type_of(self, node: ast.expr) -> str | None:
        match node:
            case ast.Name(name):
                return self.variables.get(name)
            case ast.Attribute(attr=name):
                return self.fields.get(name)
            case ast.Call(ast.Name(name)):
                return self.results.get(name)
            case ast.BinOp(left):
                return self.type_of(left)
        return None

    def check(self, name: str, access: str, pointer: ast.expr, number: ast.expr) -> ast.expr:
        place = ast.Constant(f"{access} at {self.file}:{pointer.lineno}".encode())
        return ast.Call(ast.Name(name), [_expression(self.machine), pointer, number, place], [])

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        self.variables = _declared(ast.walk(node))
        is_method = node.args.args[0].arg == "self"
        self.machine = "self" if node.name == "__dealloc__" else "self.m" if is_method else "m"
        if not is_method and node.name in self.lacking:
            node.args.args.insert(0, ast.arg("m", ast.Name("Machine")))
        return self.generic_visit(node)

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        kind = self.type_of(node.value)
        self.generic_visit(node)
        if kind not in POINTERS:
            return node
        access = "write" if isinstance(node.ctx, ast.Store) else "read"
        name = "to_scratch" if kind == "Scratch" else f"to_{access}"
        return ast.Subscript(self.check(name, access, node.value, node.slice), ast.Constant(0))

    def visit_Call(self, node: ast.Call) -> ast.AST:
        name = ast.unparse(node.func)
        self.generic_visit(node)
        if name in ALLOCATORS:
            node.func = ast.Name(f"checked_{name}")
        elif name in self.lacking:
            node.args.insert(0, _expression(self.machine))
        elif name in ("memcpy", "memset"):
            for i, pointer in enumerate(node.args[:2]):
                if self.type_of(pointer) in POINTERS:
                    node.args[i] = self.check("to_copy", name, pointer, node.args[2])
        return node

    def visit_Assign(self, node: ast.Assign) -> list[ast.AST]:
        """The inner loop keeps the heap's top in a variable, so the checks need their own copy."""
        targets = [ast.unparse(part) for t in node.targets for part in getattr(t, "elts", [t])]
        notes = [ast.parse(f"m.top = {top}").body[0] for top in targets if top in ("hp", "m.hp")]
        return [self.generic_visit(node), *notes]


def instrument(modules: Mapping[str, ast.Module]) -> None:
    """Rewrite these modules, which are given by their files' names."""
    instrumenter = _Instrumenter(modules)
    for file, module in modules.items():
        instrumenter.file = file
        instrumenter.visit(module)
