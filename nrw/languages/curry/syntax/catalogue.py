"""Which of the Curry systems' modules and functions nrw has, and why it lacks the others."""

from __future__ import annotations

from nrw.errors import NrwError
from nrw.languages.curry.syntax.lexer import words

ALWAYS_VISIBLE = (
    "Prelude",
    "Data.List",
    "Data.Maybe",
    "Data.Char",
    "Control.Search.SetFunctions",
    "Control.Search.Unsafe",
)

_OTHER_NAMES = {
    "Prelude": "",
    "Data.List": "List",
    "Data.Maybe": "Maybe",
    "Data.Char": "Char",
    "Data.Either": "Either",
    "Data.Function": "Function Data.Tuple Data.Tuple.Extra",
    "Control.Search.SetFunctions": "Control.SetFunctions SetFunctions",
    "Control.Search.Unsafe": "Control.Search.AllValues Control.AllValues Control.Findall Findall"
    " Control.AllSolutions AllSolutions",
    "Test.Prop": "Test.EasyCheck",
    "Combinatorial": "",
    "Constraint": "",
    "Float": "",
    "Integer": "",
}
BUNDLED = {name: file for file, others in _OTHER_NAMES.items() for name in (file, *others.split())}
"""The file for each name under which a module has been distributed."""

_ELSEWHERE = words(
    "AbstractCurry CHR CLP Control Curry Data Database Debug FlatCurry Graphics HTML Language"
    " Network Numeric System Test Text XML Array Assertion CLPB CLPFD CLPR Dequeue Directory"
    " Distribution FiniteMap GUI Global IO IOExts Parser Ports Profile Random Read ReadNumeric"
    " ReadShowTerm RedBlackTree SearchTree Sort Time Traversal Unsafe DaVinci NamedSocket Nat"
    " Socket Tk"
)

IO = words(
    "getChar getLine getContents interact putChar putStr putStrLn print readFile writeFile"
    " appendFile ioError userError catch doSolve done mapIO mapIO_ sequenceIO sequenceIO_ foldIO"
    " liftIO forIO forIO_ getAllValues getOneValue getAllSolutions getOneSolution getAllFailures"
    " getSearchTree getSomeValue getSome values2list printValues returns sameReturns toError"
    " toIOError unsafePerformIO"
)
_MONADIC = words(
    ">>= >> =<< >=> liftA2 return pure <*> <* *> <|> <$ fail liftM liftM2 sequence sequence_ mapM"
    " mapM_ forM forM_ foldM when unless"
)
_BY_TYPE = words(
    "toEnum minBound maxBound mempty mappend mconcat reads readsPrec readList readParen lex"
)
_SEARCH_OPERATORS = words("try best once solveAll browse browseList unpack")


class Unsupported(NrwError):
    """A feature that is refused only when a goal reaches the function that uses it."""


def is_elsewhere(module: str) -> bool:
    return module.partition(".")[0] in _ELSEWHERE


def why_unsupported(name: str) -> str | None:
    if name in IO:
        return f"{name} is not supported: nrw has no IO"
    if name in _MONADIC:
        return f"{name} is not supported: nrw has no IO or other monads"
    if name in _BY_TYPE:
        return f"{name} is not supported: its meaning depends on a type, and nrw infers none"
    if name in _SEARCH_OPERATORS:
        return f"{name} is not defined, and the old search operator is not supported: use allValues"
    return None
