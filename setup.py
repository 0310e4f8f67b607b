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
    # Inlining what is not marked can cost that loop some percent after an edit far from it.
    "-fno-inline-functions",
]
AMALGAMATE = runpy.run_path("nrw/engines/machine/amalgamate.py")
MODULE = AMALGAMATE["module_name"]()
IS_CHECKED = MODULE == "_checked"
if IS_CHECKED and "--inplace" not in sys.argv:
    sys.exit("NRW_CHECKED is for tests: it works only with `setup.py build_ext --inplace`")


def machine() -> list[Extension]:
    from Cython.Build import cythonize

    source = Path(f"build/machine/{MODULE}.py")
    text = AMALGAMATE["amalgamation"]()
    if not source.exists() or source.read_text("utf-8") != text:
        source.parent.mkdir(parents=True, exist_ok=True)
        source.write_text(text, "utf-8")
    flags = [] if sys.platform == "win32" else [*GCC_FLAGS, *["-Og"] * IS_CHECKED]
    extension = Extension(
        f"nrw.engines.machine.{MODULE}", [source.as_posix()], extra_compile_args=flags
    )
    (compiled,) = cythonize([extension], compiler_directives=DIRECTIVES, quiet=True)
    compiled.optional = not IS_CHECKED  # With no C compiler, the other engines do the work.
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
    # A wheel takes whatever it finds in the usual folder.
    options={"build": {"build_base": "build/checked"}} if IS_CHECKED else {},
)
