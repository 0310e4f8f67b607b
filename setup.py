"""What pyproject.toml cannot say: the packages' folders, and how the machine is compiled."""

import runpy
import sys
from pathlib import Path

from setuptools import Extension, find_packages, setup

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "cdivision": True,
    "infer_types": True,
}
GCC_FLAGS = [
    "-O2",
    "-g0",
    "-fwrapv",
    # A loop over a few arguments is faster as written than as vector code or a call of memcpy.
    "-fno-tree-vectorize",
    "-fno-builtin-memmove",
    # What the inner loop marks as inline must be, long as that loop is.
    "--param=max-inline-insns-single=800",
    "--param=large-function-growth=1000",
]


def machine() -> list[Extension]:
    from Cython.Build import cythonize

    source = Path("build/machine/_compiled.py")
    text = runpy.run_path("nrw/engines/machine/amalgamate.py")["amalgamation"]()
    if not source.exists() or source.read_text("utf-8") != text:
        source.parent.mkdir(parents=True, exist_ok=True)
        source.write_text(text, "utf-8")
    flags = [] if sys.platform == "win32" else GCC_FLAGS
    extension = Extension(
        "nrw.engines.machine._compiled", [source.as_posix()], extra_compile_args=flags
    )
    (compiled,) = cythonize([extension], compiler_directives=DIRECTIVES, quiet=True)
    compiled.optional = True  # Without a C compiler the relational engine does the work.
    return [compiled]


setup(
    packages=[
        *find_packages(include=["nrw", "nrw.*"]),
        "nrw_strategies",
        *(f"nrw_strategies.{name}" for name in find_packages("strategies")),
    ],
    package_dir={"nrw": "nrw", "nrw_strategies": "strategies"},
    package_data={"nrw": ["py.typed", "**/*.pyi", "library/**/*", "ui/lab/page/**/*"]},
    ext_modules=machine(),
)
