import pytest

import nrw
from support.curry import answers

FILES = {
    "Shapes.curry": "module Shapes (Shape(..), Secret, size, (<+>), module Util.Twice) where\n"
    "import Util.Twice\ninfixr 5 <+>\ndata Shape = Dot | Line Int\ndata Secret = Secret\n"
    "size Dot = helper\nsize (Line n) = n\nhelper = 0\na <+> b = a - b",
    "Util/Twice.curry": "module Util.Twice where\nimport Util.Base\ntwice x = two * x",
    "Util/Base.lcurry": "Two.\n\n> two = 2",
    "Other.curry": "size _ = 7\nlast = 8",
    "Ping.curry": "import Pong",
    "Pong.curry": "import Ping",
}


@pytest.fixture
def load(tmp_path):
    (tmp_path / "Util").mkdir()
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return lambda text, **options: nrw.parse(text, "curry", folder=tmp_path, **options)


@pytest.mark.parametrize(
    ("program", "goal", "value"),
    [
        ("import Shapes\nhelper = 5", "(size Dot, helper, twice 2, 9 <+> 4 <+> 1)", "(0,5,4,6)"),
        ("import Shapes\nimport qualified Other as O", "(size Dot, O.size Dot)", "(0,7)"),
        ("import Shapes hiding (size)\nimport Other", "(size Dot, last)", "(7,8)"),
        ("import Shapes (Shape(Line))", "Line 1", "Line 1"),
        ("import qualified Data.List as L", "L.sort (L.map negate [1, 2])", "[-2,-1]"),
        ("import List\nimport Prelude hiding (id)\nid = nub", "id [1, 1]", "[1]"),
    ],
)
def test_imports(load, program, goal, value):
    assert answers(load(program), goal) == [value]


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("import Shapes\nf = helper", "helper is not defined"),
        ("import Shapes\nf = Secret", "Secret is not defined"),
        ("import Shapes (Shape(Line))\nf = Dot", "Dot is not defined"),
        ("import qualified Other\nf = size", "did you mean Other.size"),
        ("import Shapes (sise)", "Shapes does not export sise; did you mean size"),
        ("import Shapes\nimport Other\nf = size", "ambiguous: write Shapes.size or Other.size"),
        ("import Ping", "Ping imports Pong imports Ping"),
    ],
)
def test_faults(load, program, message):
    with pytest.raises(nrw.NrwError, match=message):
        load(program)


def test_imports_stay_inside_the_root(load, tmp_path):
    with pytest.raises(nrw.NrwError, match="is outside"):
        load("import Other", root=tmp_path / "Util")


def test_the_program_function_by_function(load):
    system = load(
        "import Other\ndata Tree a = Leaf | Node [Tree a] (a -> Int)\ntype Pair a = (a, a)\n"
        "size :: Eq a => Tree (Maybe a) -> Int\nsize t = case t of { Leaf -> 0; _ -> 1 }"
    )
    functions, (tree, pair) = nrw.curry_program(system)
    assert list(functions) == ["size", "Other.size", "last"]
    assert functions["Other.size"][:2] == ("Other", "size")
    size = functions["size"]
    assert size.signature == "Tree (Maybe a) -> Int"
    assert [*size.rules, *size.helpers["size.case1"]] == list(system.rules[:3])
    assert tree.constructors == {"Leaf": (), "Node": ("[Tree a]", "a -> Int")}
    assert (pair.parameters, pair.synonym_for) == (("a",), "(a, a)")
    assert system.declarations["Node", 2] == (("[]", "->"), "Tree", True)


def test_only_curry_has_functions_and_types():
    with pytest.raises(nrw.NrwError, match="not a Curry program"):
        nrw.curry_program(nrw.parse("a --> b"))
