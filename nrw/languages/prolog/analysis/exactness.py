"""When each predicate that nrw provides is exact. One that is not named here is doubted.

A call is exact if its answers cover every instance of it that succeeds by itself. `atom(X)` is not:
it fails, and `atom(a)` succeeds. A call that raises an error loses nothing, since the run ends.

Most predicates state modes, and are exact if one of them is met. A mode has one character for each
argument:

    +   must be ground at the call
    n   must be ground, or new: made of variables that nothing has touched, so that no instance of
        the goal binds them. It is ground afterwards
    -   ground afterwards
    =   ground afterwards if any argument marked so is
    <   ground afterwards if one marked = is
    ?   nothing is needed and nothing is known
"""

from __future__ import annotations

from enum import Enum, auto
from typing import TypeAlias

from nrw.languages.prolog.builtins.arithmetic import COMPARISONS
from nrw.languages.prolog.builtins.inspection import ROOT_TESTS
from nrw.languages.prolog.builtins.order import ORDERINGS
from nrw.languages.prolog.builtins.output import WRITING
from nrw.terms import Symbol


class Exact(Enum):
    NEVER = auto()
    IF_ITS_CLAUSES_ARE = auto()
    """They are analysed as a program's own are, and so are the helpers, named `$...`."""
    IF_ITS_GOALS_ARE = auto()
    """It has a case of its own in `completeness`."""


Statement: TypeAlias = Exact | tuple[str, ...]


def _symbols(text: str) -> list[Symbol]:
    """From words such as `once/1` and `call/1-8`."""
    found = []
    for word in text.split():
        name, _, arities = word.rpartition("/")
        found += [(name, arity) for arity in range(int(arities[0]), int(arities[-1]) + 1)]
    return found


def _modes(names: dict[str, str]) -> dict[Symbol, Statement]:
    split = {tuple(modes.split(" ")): text.split() for modes, text in names.items()}
    return {(name, len(modes[0])): modes for modes, each in split.items() for name in each}


_ON_TERMS = _modes(
    {
        "": "true",
        "+": " ".join(ROOT_TESTS) + " is_list ground",
        "++": " ".join(ORDERINGS) + " =@= \\=@= subsumes_term is_of_type must_be",
        "-++": "compare",
        "==": "= =.. permutation",
        "??": "dif clause",
        "?-": "length",
        "?--": "functor",
        "-=<": "arg nth0 nth1",
        "-=<<": "nth0 nth1",
        "+-": "sort msort keysort list_to_set copy_term term_variables flatten $bags",
        "+--": "numbervars",
        "++-": "ord_union include exclude convlist predsort",
        "++--": "partition $free_variables",
        "++---": "partition",
        "--+-": "sort",
        "--": " ".join(COMPARISONS) + " is succ atom_length string_length",
        "---": "plus between numlist string_code",
        "----": "split_string",
        # A result that is given may be any kind of text: `string_upper(a, 'A')` succeeds too.
        "-n": "number_codes number_string string_upper string_lower text_to_string",
        "nn": "string_codes code_type",
        "nnn": "string_concat",
        "----n": "sub_string",
    }
)
_MAKING_ATOMS = _modes(
    {
        "-": "current_predicate",
        "--": "char_code atomic_list_concat concat_atom current_prolog_flag",
        "---": "current_op",
        "+-": "predicate_property",
        "-??": "atom_to_term",
        "??+": "format",
        "-n": "number_chars upcase_atom downcase_atom",
        "n-": "atom_number",
        "n--": "atomic_list_concat concat_atom",
        "nn": "atom_codes atom_chars atom_string name string_chars string_to_atom char_type",
        "nnn": "atom_concat",
        "----n": "sub_atom",
        "+n ?+": "term_to_atom term_string",
    }
)
_UNREPEATABLE = """
    halt/0-1 random/1 random_between/3 random_member/2 random_permutation/2 statistics/2 get_time/1
"""
UNREPEATABLE = frozenset(_symbols(_UNREPEATABLE))
_NEVER = _UNREPEATABLE + "!/0 catch/3 $grammar_body/4"
_BY_GOALS = r"""
    ,/2 ;/2 ->/2 *->/2 \+/1 \=/2 fail/0 false/0 throw/1 $error/2 $unknown/1 call/1-8 :/2-6 ^/2
    >>/2-8 not/1 once/1 ignore/1 assertion/1 time/1 forall/2 foreach/2 phrase/2-3 findall/3-4
    bagof/3 setof/3 aggregate/3 aggregate_all/3-4 maplist/2-5 foldl/4-6 scanl/4 map_list_to_pairs/3
"""
_ASSOCIATIONS = """
    empty_assoc/1 get_assoc/3 put_assoc/4 del_assoc/4 min_assoc/3 max_assoc/3 del_min_assoc/4
    del_max_assoc/4 gen_assoc/3 list_to_assoc/2 assoc_to_list/2 assoc_to_keys/2 assoc_to_values/2
"""
_BY_CLAUSES = """
    |/2 otherwise/0 repeat/0 apply/2 ?=/2 unify_with_occurs_check/2 acyclic_term/1 sub_term/2
    compound_name_arguments/3 compound_name_arity/3 current_output/1 divmod/4 type_error/2
    domain_error/2 instantiation_error/1

    append/2-3 prefix/2 member/2 memberchk/2 proper_length/2 same_length/2 reverse/2 last/2 nextto/3
    select/3-4 selectchk/3 delete/3 subtract/3 intersection/3 union/3 subset/2 is_set/1 sum_list/2
    sumlist/2 max_list/2 min_list/2 max_member/2 min_member/2 clumped/2 pairs_keys_values/3
    pairs_keys/2 pairs_values/2 transpose_pairs/2 group_pairs_by_key/2

    list_to_ord_set/2 ord_empty/1 ord_memberchk/2 ord_union/2 ord_union/4 ord_add_element/3
    ord_insert/3 ord_del_element/3 ord_subtract/3 ord_intersection/3 ord_symdiff/3 ord_intersect/2
    ord_subset/2 ord_disjoint/2

    blank/2 blanks/2 white/2 whites/2 nonblank/3 nonblanks/3 digit/3 digits/3 integer/3 number/3
    string/3 string_without/4 remainder/3 eos/2
"""
STATEMENTS: dict[Symbol, Statement] = {
    **{symbol: ("?" * symbol[1],) for symbol in WRITING},
    **_ON_TERMS,
    **_MAKING_ATOMS,
    **dict.fromkeys(_symbols(_NEVER), Exact.NEVER),
    **dict.fromkeys(_symbols(_BY_GOALS), Exact.IF_ITS_GOALS_ARE),
    **dict.fromkeys(_symbols(_BY_CLAUSES + _ASSOCIATIONS), Exact.IF_ITS_CLAUSES_ARE),
}

PASSED: dict[Symbol, str] = {
    **dict.fromkeys(_symbols("include/3 exclude/3 partition/4"), "+"),
    **dict.fromkeys(_symbols("convlist/3 partition/5"), "+n"),
    ("predsort", 3): "n++",
}
"""Beside its mode, each needs its closure to be exact on arguments that are ground or new."""

COMMON_NAMES = ("[|]", "-", "<", "=", ">", ",", ";", "$VAR", "user_output", "phrase")
"""The names that any predicate may put in a term, though the program does not write them."""
_WITH_TREES = frozenset(_symbols(_ASSOCIATIONS))


def names_made_by(symbol: Symbol) -> tuple[str, ...] | None:
    """Those beside `COMMON_NAMES` that a predicate may make up. None if it may make any."""
    if symbol not in STATEMENTS or symbol in _MAKING_ATOMS:
        return None
    return ("t",) if symbol in _WITH_TREES else ()
