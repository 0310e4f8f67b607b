"""Join the runtime's modules into the one that Cython compiles.

One module lets the C compiler inline across the files. Its name is no source file's, so it hides
none, and it carries a digest of its sources, so that a stale build is noticed. `setup.py` runs this
file by path: it imports nothing of ours.
"""

from __future__ import annotations

import os
import zlib
from pathlib import Path

HERE = Path(__file__).parent
CONSTANTS = [HERE / "layout.py", HERE / "opcodes.py"]
C_TYPES = {
    "Word": "longlong",
    "Words": "p_longlong",
    "Scratch": "p_longlong",
    "Bytes": "p_char",
    "Real": "double",
    "Flag": "bint",
}
PYTHON_TYPES = ("Name", "Number", "Ordered", "IsCall", "Pairs")


def module_name() -> str:
    """The checked build has a name of its own, so that neither is ever taken for the other."""
    return "_checked" if os.environ.get("NRW_CHECKED") else "_compiled"


def _modules() -> list[Path]:
    # The class comes first, as the functions' signatures name it.
    return sorted((HERE / "runtime").glob("[!_]*.py"), key=lambda p: (p.stem != "state", p.stem))


def source_digest() -> int:
    return zlib.crc32(b"".join(path.read_bytes() for path in [*CONSTANTS, *_modules()]))


def amalgamation() -> str:
    import ast
    import runpy

    spelling = {name: f"cython.{c_type}" for name, c_type in C_TYPES.items()}
    spelling |= dict.fromkeys(PYTHON_TYPES, "object")
    for path in CONSTANTS:
        for name, value in runpy.run_path(str(path)).items():
            if isinstance(value, int):
                # Cython takes a bare literal of more than 32 bits for a Python object.
                wide = f"cython.cast(cython.longlong, {value})"
                spelling[name] = str(value) if value < 1 << 31 else wide

    def make_c_function(function: ast.FunctionDef) -> None:
        result = ast.unparse(function.returns) if function.returns else ""
        decorators = ["cython.cfunc", *map(ast.unparse, function.decorator_list)]
        if isinstance(function.body[bool(ast.get_docstring(function))], ast.Return):
            decorators.append("cython.inline")
        if result in (*C_TYPES, "None") and "exceptval" not in "".join(decorators):
            decorators.append("cython.exceptval(check=False)")
        function.decorator_list = [ast.parse(text, mode="eval").body for text in decorators]
        if result == "None":
            function.returns = ast.parse("cython.void", mode="eval").body

    class Fold(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.AST:
            return ast.parse(spelling[node.id], mode="eval").body if node.id in spelling else node

        def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
            if isinstance(node.value, ast.Name) and node.value.id in ("op", "layout"):
                return self.visit_Name(ast.Name(node.attr))
            return self.generic_visit(node)

        def visit_Module(self, node: ast.Module) -> ast.AST:
            for function in node.body:
                if isinstance(function, ast.FunctionDef):
                    make_c_function(function)
            return self.generic_visit(node)

        def visit_Call(self, node: ast.Call) -> ast.AST:
            is_for_mypy = isinstance(node.func, ast.Name) and node.func.id == "cast"
            folded: ast.AST = self.visit(node.args[1]) if is_for_mypy else self.generic_visit(node)
            return folded

        def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST | None:
            is_joined = (node.module or "").startswith(("nrw.engines.machine", "__future__"))
            return None if is_joined else node

    modules = {path.name: ast.parse(path.read_text("utf-8")) for path in _modules()}
    bounds = modules.pop("bounds.py")
    if module_name() == "_checked":
        runpy.run_path(str(HERE / "instrument.py"))["instrument"](modules)
        modules["bounds.py"] = bounds
    parts = [ast.unparse(Fold().visit(module)) for module in modules.values()]
    return "\n".join([*parts, f"SOURCE_DIGEST = {source_digest()}\n"])
